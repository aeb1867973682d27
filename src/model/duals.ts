import type { Column } from './group.js';

/**
 * Duals of the minimising master. They are kept by original item, so that they carry over from node to node;
 * a super-node's dual is the sum over its items.
 */
export interface Duals {
  readonly items: Float64Array;
  /** For each group type, the dual of its count row. */
  readonly types: Float64Array;
}

/** A proved Lagrangian bound, with what it follows from. */
export interface Proof {
  readonly duals: Float64Array;
  /** For each group type, a lower bound on the net cost of any group that the node allows. */
  readonly pricingBounds: readonly number[];
  readonly bound: number;
}

/** A column's cost less its items' duals. */
export function netCost({ items, cost }: Column, duals: Float64Array): number {
  return cost - sumOver(items, duals);
}

export function sumOver(items: readonly number[], values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < items.length; index++) sum += values[items[index]];
  return sum;
}

export function superNodeDuals(
  superNodes: readonly (readonly number[])[],
  duals: Float64Array,
): Float64Array {
  const sums = new Float64Array(superNodes.length);
  for (let node = 0; node < sums.length; node++) sums[node] = sumOver(superNodes[node], duals);
  return sums;
}
