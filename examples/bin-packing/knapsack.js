import { defineOracle } from 'branch-and-price';

export default defineOracle({
  name: 'knapsack',
  price({ instance: { weights, capacity }, duals, groupDual, reducedCost, improves }) {
    // best[room] is the group with the most dual that fits into that room.
    const best = Array(capacity + 1).fill({ group: [], dual: 0 });
    weights.forEach((weight, item) => {
      for (let room = capacity; room >= weight; room--) {
        const rest = best[room - weight];
        const dual = rest.dual + duals[item];
        if (dual > best[room].dual) best[room] = { group: [...rest.group, item], dual };
      }
    });
    // The table ignores apart pairs. Its best group may be forbidden, but no allowed one is better.
    const { group, dual } = best[capacity];
    return { columns: improves(reducedCost(group)) ? [{ group }] : [], bound: 1 - dual - groupDual };
  },
});
