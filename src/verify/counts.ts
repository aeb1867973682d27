// Any duals limit the numbers of groups of each type: Σ floor · count, with what the rows pay, is at most scale · cost.
import { Rejected } from './fields.js';
import type { Limits } from './rules.js';

/** Σ weight · count ≤ most. */
export interface CountRow {
  readonly weights: readonly bigint[];
  readonly most: bigint;
}

type Range = readonly [bigint, bigint];

/** Throws if some whole counts within their limits meet all rows. It halves their ranges until the rows leave no room. */
export function ruleOutCounts(given: readonly CountRow[], counts: readonly Limits[], tick: () => void): void {
  const rows = [...given, ...given.slice(1).flatMap((row) => eliminations(given[0], row))];
  const open = [counts.map(({ lower, upper }): Range => [BigInt(lower), BigInt(upper)])];
  for (let ranges = open.pop(); ranges; ranges = open.pop()) {
    tick();
    if (!rows.every((row) => narrow(ranges, row))) continue;
    const widths = ranges.map(([low, high]) => (low < high ? Number(high - low) : Infinity));
    const type = widths.indexOf(Math.min(...widths));
    const [low, high] = ranges[type];
    const middle = low + (high - low) / 2n;
    if (low < high) open.push(ranges.with(type, [low, middle]), ranges.with(type, [middle + 1n, high]));
    else if (rows.every((row) => narrow(ranges, row)))
      throw new Rejected(`its duals allow the counts ${ranges.map(([count]) => count).join(', ')}`);
  }
}

/** The sums of positive multiples of two rows in which some type has no weight. */
function eliminations(first: CountRow, second: CountRow): CountRow[] {
  return first.weights.flatMap((b, type) => {
    const a = -second.weights[type];
    if (a <= 0n || b <= 0n) return [];
    const weights = first.weights.map((weight, other) => a * weight + b * second.weights[other]);
    return { weights, most: a * first.most + b * second.most };
  });
}

/** Takes from each range the counts that would break the row. Says whether any are left. */
function narrow(ranges: Range[], { weights, most }: CountRow): boolean {
  const room = weights.reduce(
    (rest, weight, type) => rest - weight * ranges[type][Number(weight < 0n)],
    most,
  );
  if (room < 0n || ranges.some(([low, high]) => low > high)) return false;
  weights.forEach((weight, type) => {
    const [low, high] = ranges[type];
    if (weight > 0n && low + room / weight < high) ranges[type] = [low, low + room / weight];
    if (weight < 0n && high + room / weight > low) ranges[type] = [high + room / weight, high];
  });
  return true;
}
