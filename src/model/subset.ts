import type { Pair } from './group.js';

/**
 * A rank-1 cut over up to five items. Walk a column's items in order, and add the weight of each of these to a count. Each time the count
 * reaches the divisor, the coefficient rises by 1 and the count falls by the divisor. The count returns to 0 where it is forgotten.
 */
export interface Subset {
  readonly items: readonly number[];
  /** For each item, and below the divisor. Default: 1 each, and 2. */
  readonly weights?: readonly number[];
  readonly divisor?: number;
  /** The items at which the count is remembered; null for all. */
  readonly memory: readonly number[] | null;
  /** If given, it is remembered only over these steps from one item to the next, in either direction unless they are `directed`. */
  readonly steps?: readonly Pair[];
  readonly directed?: boolean;
  /** Σ weight · demand / divisor, rounded down. Default 1. */
  readonly most?: number;
}

export interface PricedCut extends Subset {
  readonly penalty: number;
}

/** Whether it is a cut of three single items, which is all that a user's oracle knows. */
export function isTriple({ weights, steps }: Subset): boolean {
  return !weights && !steps;
}

/** Whether a cut's count lasts from one place of a column to a later one. */
export type Lasts = (items: readonly number[], from: number, to: number) => boolean;

const rules = new WeakMap<readonly number[], Lasts>();

/** Null if it always does. */
export function lastingOf({ memory, steps, directed }: Subset): Lasts | null {
  if (!memory) return null;
  let lasts = rules.get(memory);
  if (lasts) return lasts;
  const size = memory.reduce((most, item) => Math.max(most, item), 0) + 1;
  const remembered = new Uint8Array(size);
  for (const item of memory) remembered[item] = 1;
  const taken =
    steps && new Set(steps.flatMap(([a, b]) => (directed ? [a * size + b] : [a * size + b, b * size + a])));
  lasts = (items, from, to) => {
    for (let place = from + 1; place < to; place++)
      if (items[place] >= size || remembered[items[place]] === 0) return false;
    if (taken)
      for (let place = from; place < to; place++)
        if (!taken.has(items[place] * size + items[place + 1])) return false;
    return true;
  };
  rules.set(memory, lasts);
  return lasts;
}
