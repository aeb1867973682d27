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
type Lasts = (items: readonly number[], from: number, to: number) => boolean;

const rules = new WeakMap<readonly number[], Lasts>();

/** Null if it always does. */
function lastingOf({ memory, steps, directed }: Subset): Lasts | null {
  if (!memory) return null;
  let lasts = rules.get(memory);
  if (lasts) return lasts;
  const size = memory.reduce((most, item) => Math.max(most, item), 0) + 1;
  // By item, its place in the memory, from 1; and by two such places, whether the count lasts over that step.
  const places = new Uint16Array(size);
  memory.forEach((item, place) => (places[item] = place + 1));
  const width = memory.length + 1;
  const taken = steps && new Uint8Array(width * width);
  for (const [a, b] of steps ?? []) {
    (taken as Uint8Array)[places[a] * width + places[b]] = 1;
    if (!directed) (taken as Uint8Array)[places[b] * width + places[a]] = 1;
  }
  lasts = (items, from, to) => {
    for (let at = from + 1, last = places[items[from]]; at <= to; at++) {
      const next = items[at] < size ? places[items[at]] : 0;
      if (taken ? taken[last * width + next] === 0 : next === 0 && at < to) return false;
      last = next;
    }
    return true;
  };
  rules.set(memory, lasts);
  return lasts;
}

/** Finds a column's coefficients in many cuts, in one walk along its items. */
export class SubsetCounter {
  /** After `count`: the place of each cut, as often as its coefficient says. */
  readonly hits: number[] = [];
  /** For each item, the place of each cut that it is in, followed by its weight there. */
  private readonly cutsOf: (number[] | undefined)[] = [];
  /** For each cut; with where the column at hand last met it, and its count there. */
  private readonly lasting: (Lasts | null)[];
  private readonly divisors: number[];
  private readonly metAt: number[];
  private readonly counts: number[];
  private clock = 0;

  constructor(subsets: readonly Subset[]) {
    subsets.forEach(({ items, weights }, place) =>
      items.forEach((item, index) => (this.cutsOf[item] ??= []).push(place, weights?.[index] ?? 1)),
    );
    this.lasting = subsets.map(lastingOf);
    this.divisors = subsets.map(({ divisor = 2 }) => divisor);
    this.metAt = subsets.map(() => -1);
    this.counts = subsets.map(() => 0);
  }

  /** The sum of the coefficients, which is how many `hits` it has written. */
  count(items: readonly number[]): number {
    const { cutsOf, metAt, lasting, counts, divisors, hits, clock: start } = this;
    this.clock += items.length;
    let found = 0;
    for (let place = 0; place < items.length; place++) {
      const cuts = items[place] < cutsOf.length ? cutsOf[items[place]] : undefined;
      for (let index = 0; cuts && index < cuts.length; index += 2) {
        const cut = cuts[index];
        let count = cuts[index + 1];
        if (
          metAt[cut] >= start &&
          counts[cut] > 0 &&
          (lasting[cut]?.(items, metAt[cut] - start, place) ?? true)
        )
          count += counts[cut];
        if (count >= divisors[cut]) {
          count -= divisors[cut];
          hits[found++] = cut;
        }
        counts[cut] = count;
        metAt[cut] = start + place;
      }
    }
    return found;
  }
}
