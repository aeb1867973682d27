"""Prices bin packing: finds the bin whose duals have the highest sum, by branch and bound."""
import json
import sys


def best_bin(duals, weights, apart, capacity):
    order = sorted((s for s in range(len(duals)) if duals[s] > 0), key=lambda s: weights[s] / duals[s])
    best = (0, [])

    def extend(group, value, room, start):
        nonlocal best
        best = max(best, (value, group))
        for place, s in enumerate(order[start:], start):
            if weights[s] > 0 and value + room * duals[s] / weights[s] <= best[0]:
                return  # No super-node from here on is worth more for its weight.
            if weights[s] <= room and not any((s, other) in apart for other in group):
                extend(group + [s], value + duals[s], room - weights[s], place + 1)

    extend([], 0, capacity, 0)
    return best


for message in map(json.loads, sys.stdin):
    if message["kind"] == "instance":
        instance = message["instance"]
    elif message["kind"] == "node":
        weights = [sum(instance["weights"][item] for item in items) for items in message["superNodes"]]
        apart = {pair for a, b in message["apart"] for pair in [(a, b), (b, a)]}
    elif message["kind"] == "price":
        value, group = best_bin(message["duals"], weights, apart, instance["capacity"])
        reduced_cost = 1 - value - message["groupDual"]
        columns = [{"group": group}] if group and reduced_cost < -message["tolerance"] else []
        print(json.dumps({"id": message["id"], "columns": columns, "bound": reduced_cost}), flush=True)
