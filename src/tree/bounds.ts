import { times } from '../model/cost-unit.js';
import type { Bounds } from '../model/result.js';

/** Real costs that differ by less than this share count as equal. */
const RELATIVE_TOLERANCE = 1e-9;

/** How far rounding errors may have lifted a bound above a whole number. */
function guard(value: number): number {
  return Math.min(0.5, 1e-6 + RELATIVE_TOLERANCE * Math.abs(value));
}

/** What every cost of a search is a whole multiple of; 0 if costs are real. */
export function unitOf({
  integral,
  costUnit = 1,
}: {
  readonly integral: boolean;
  readonly costUnit?: number;
}): number {
  return integral ? costUnit : 0;
}

/** The least raw bound that shows that a part cannot beat the incumbent. */
export function cutoffOf(incumbent: number, unit: number): number {
  if (incumbent === Infinity) return Infinity;
  return unit
    ? incumbent - unit + unit * guard(incumbent / unit)
    : incumbent - RELATIVE_TOLERANCE * Math.abs(incumbent);
}

/** The cost of an imagined incumbent that every solution of at most `cutoff` beats, by more than any tolerance. */
export function ceilingOf(cutoff: number, unit: number): number {
  return unit
    ? times(Math.floor(cutoff / unit + guard(cutoff / unit) / 1000) + 1, unit)
    : cutoff + 1e-5 * (Math.abs(cutoff) || 1);
}

/** What is known of the least cost. It is proved when both are equal; both Infinity means infeasible. */
export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

/** What follows from the incumbent and the least raw bound of all that is still open. */
export function intervalOf(bound: number, incumbent: number, unit: number): Interval {
  if (bound >= cutoffOf(incumbent, unit)) return { lower: incumbent, upper: incumbent };
  return {
    lower: unit ? times(Math.ceil(bound / unit - guard(bound / unit)), unit) : bound,
    upper: incumbent,
  };
}

/** Infinity where no gap is defined. */
export function gapOf({ lower, upper }: Interval): number {
  if (upper === Infinity) return Infinity;
  return lower === upper ? 0 : (upper - lower) / Math.abs(upper);
}

/** A value as users get it: null unless finite, and never −0. */
export function reported(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

/** The interval in the problem's own sense. */
export function boundsOf(interval: Interval, sign: 1 | -1): Bounds {
  const [lower, upper] = sign === 1 ? [interval.lower, interval.upper] : [-interval.upper, -interval.lower];
  return { lowerBound: reported(lower), upperBound: reported(upper), gap: reported(gapOf(interval)) };
}
