import { exactly, quotient, ruleOutOverflow, sum } from '../fields.js';
import type { Pricing } from '../rules.js';
import { piecesToTry } from './all-groups.js';

/** A sum over a group: `fixed`, and `perItem` for each copy of an item. */
export interface Additive {
  readonly fixed: number;
  readonly perItem?: ArrayLike<number>;
}

/** The groups whose weights, none of them negative, sum to at most the capacity. An infinite one never fits. */
export interface Knapsack {
  readonly capacity: number;
  readonly weights: ArrayLike<number>;
  readonly cost: Additive;
  /** By place. */
  readonly variables?: ReadonlyMap<number, Additive>;
  readonly data?: unknown;
}

/** About the most entries in the table of bounds. */
const TABLE = 4_000_000;

/** Depth-first search for the groups that are worth enough. */
export function searchKnapsack(knapsack: Knapsack, request: Pricing): void {
  const { capacity, weights, cost, variables = [], data } = knapsack;
  const { scale, prices, threshold, visit, penalty, tick } = request;
  if (capacity < 0) return;
  const priced = [
    [-scale, cost] as const,
    ...Array.from(variables, ([at, each]) => [prices[at] ?? 0, each] as const),
  ];
  const worthOf = (amountOf: (additive: Additive) => number): number =>
    priced.reduce((total, [price, additive]) => exactly(total + exactly(price * amountOf(additive))), 0);
  const base = worthOf(({ fixed }) => fixed);
  const fitting = request.pieces.flatMap(({ items, copies, profit, rivals }, place) => {
    // A sum that passes 2⁵³ is rounded, and stays far above the capacity.
    const weight = sum(items.map((item) => weights[item]));
    if (weight > capacity) return [];
    return {
      place,
      rivals,
      weight,
      profit: profit + sum(items.map((item) => worthOf(({ perItem }) => perItem?.[item] ?? 0))),
      copies: weight > 0 ? Math.min(copies, quotient(capacity, weight)) : copies,
    };
  });
  const pieces = piecesToTry(fitting, request, data).sort((a, b) => b.weight - a.weight);
  ruleOutOverflow(
    sum(pieces.map(({ profit, copies }) => Math.abs(profit) * copies)) + Math.abs(base) + Math.abs(threshold),
  );

  // best[first][room] is the most profit of the pieces from `first` on, if no pair is apart. Weights count in whole
  // units, rounded down: what fits a room still fits then, so the table is an upper bound.
  const unit = Math.max(1, Math.ceil((capacity * (pieces.length + 1)) / TABLE));
  const best = [new Float64Array(quotient(capacity, unit) + 1)];
  for (const { weight, profit, copies } of pieces.toReversed()) {
    const row = best[0].slice();
    // Any number of copies is a sum of some of the batches 1, 2, 4, … and the rest.
    for (let left = copies, batch = 1; left > 0; left -= batch, batch = Math.min(2 * batch, left)) {
      const size = batch * quotient(weight, unit);
      for (let room = row.length - 1; room >= size; room--)
        row[room] = Math.max(row[room], row[room - size] + batch * profit);
    }
    best.unshift(row);
  }

  const group: number[] = [];
  /** Visits all profitable bins that add pieces from `first` on to `group`. */
  function extend(first: number, room: number, gained: number): void {
    tick();
    const needed = threshold - base + penalty(group) - gained;
    if (needed < 0 && group.length > 0) visit(group, data);
    const size = group.length;
    for (let next = first; next < pieces.length && best[next][quotient(room, unit)] > needed; next++) {
      const { place, weight, profit, copies, rivals } = pieces[next];
      if (rivals.some((rival) => group.includes(rival))) continue;
      for (let count = 1; count <= copies && count * weight <= room; count++) {
        group.push(place);
        const left = room - count * weight;
        if (count * profit + best[next + 1][quotient(left, unit)] > needed)
          extend(next + 1, left, gained + count * profit);
      }
      group.length = size;
    }
  }
  extend(0, capacity, 0);
}
