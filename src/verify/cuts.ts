// Rank-1 cuts. Give some items a weight each. The groups of a solution hold at most Σ weight · demand of that weight together. So the
// numbers of times that each holds a whole divisor of it sum to at most as many as that total does.
import { exactly, expectLength, Fields, quotient, Rejected, sum } from './fields.js';
import { itemNamed, type Region } from './region.js';
import type { RankOneCut } from './rules.js';

/** The cuts of a step. A list of four numbers is short for a cut on three items. */
export function cutsIn(step: Fields): Fields[] {
  return step.list('cuts').map((entry) => {
    if (!Array.isArray(entry)) return new Fields(entry);
    expectLength(entry, 4, 'numbers in a cut');
    return new Fields({ items: entry.slice(0, 3), weights: [1, 1, 1], divisor: 2, dual: entry[3] });
  });
}

/** With the upper limit of its row. */
export function rankOneCut(region: Region, cut: Fields): RankOneCut & { readonly upper: number } {
  const items = cut.wholes('items').map((name) => itemNamed(region, name));
  const [weights, divisor] = [cut.wholes('weights'), cut.whole('divisor')];
  expectLength(weights, items.length, 'weights in a cut');
  if (new Set(items).size < items.length || weights.some((weight) => weight < 1 || weight >= divisor))
    throw new Rejected(
      `the cut on ${items.join(', ')} is not valid: it needs different items, with weights from 1 to below its divisor`,
    );
  const upper = quotient(exactly(sum(items.map((item, at) => weights[at] * region.demands[item]))), divisor);
  return {
    items,
    weights,
    divisor,
    penalty: -cut.whole('dual'),
    upper,
    remembers: memoryOf(region, cut, items),
  };
}

function memoryOf({ demands }: Region, cut: Fields, items: readonly number[]): RankOneCut['remembers'] {
  if (!cut.has('memory')) return () => true;
  const memory = new Set([-1, ...items, ...cut.wholes('memory')]);
  const key = (a: number, b: number): number => Math.min(a, b) * demands.length + Math.max(a, b);
  const steps = new Set(cut.rows('steps').map(([a, b]) => key(a, b)));
  return (from, to) =>
    memory.has(from) &&
    memory.has(to) &&
    (steps.size === 0 || from < 0 || to < 0 || steps.has(key(from, to)));
}

/** Gives what the cuts add to the net cost of a group with these items. */
export function penalizer(cuts: readonly RankOneCut[]): (items: readonly number[]) => number {
  const cutsOf = byItem(cuts);
  const sums = cuts.map(() => 0);
  return (items) => {
    let total = 0;
    for (const item of items) {
      for (const { cut, weight } of cutsOf[item] ?? []) {
        if ((sums[cut] += weight) < cuts[cut].divisor) continue;
        sums[cut] -= cuts[cut].divisor;
        total += cuts[cut].penalty;
      }
    }
    for (const item of items) for (const { cut } of cutsOf[item] ?? []) sums[cut] = 0;
    return exactly(total);
  };
}

/** For each item, the places of the cuts that it is in, with its weight there. */
export function byItem(cuts: readonly RankOneCut[]): ({ cut: number; weight: number }[] | undefined)[] {
  const cutsOf: { cut: number; weight: number }[][] = [];
  cuts.forEach(({ items, weights }, cut) =>
    items.forEach((item, at) => (cutsOf[item] ??= []).push({ cut, weight: weights[at] })),
  );
  return cutsOf;
}
