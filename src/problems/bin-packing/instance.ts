export const MAX_ITEMS = 20_000;
/** With this limit on weights and on the capacity, all sums of weights are exact. */
export const MAX_WEIGHT = 1e11;

/** Items, numbered from 0, to be packed into bins of one capacity. All numbers are whole. */
export interface BinPackingInstance {
  /** At least 1. */
  readonly capacity: number;
  /** None is negative. One above the capacity makes the instance infeasible. */
  readonly weights: readonly number[];
  /** Null where the items are just numbered. */
  readonly labels: readonly string[] | null;
}

export function weightOf({ weights }: BinPackingInstance, items: readonly number[]): number {
  return items.reduce((sum, item) => sum + weights[item], 0);
}

/** The items by falling weight. */
export function heaviestFirst({ weights }: BinPackingInstance): number[] {
  return [...weights.keys()].sort((a, b) => weights[b] - weights[a]);
}
