import type { Branching } from './decision.js';

/** A way to branch. */
export interface Candidate {
  readonly branching: Branching;
  /** How much of the LP solution the milder of the two decisions forbids, weighted by the duals at stake. */
  readonly score: number;
}

/** LP values nearer than this to a whole number count as whole. */
export const FRACTION = 1e-6;

/** The distance to the nearest whole number. */
export function fractionality(value: number): number {
  return Math.abs(value - Math.round(value));
}
