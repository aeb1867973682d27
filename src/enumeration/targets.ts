import type { Workspace } from '../master/workspace.js';
import { times } from '../model/cost-unit.js';
import type { SearchNode } from '../tree/search.js';
import type { EarlierList, WideningState } from './state.js';

/** The first target lies this share of the bound above it. */
const FIRST_WIDTH = 0.002;
/** The same where short lists are made in no time. */
const QUICK_WIDTH = 1e-4;
/**
 * Each list should be this many times as long as the last, but at least this long, as shorter
 * ones cost no less.
 */
const GROWTH = 5;
const SHORT_LIST_BYTES = 400_000;
/** The most that a width is multiplied by, and the factor where nothing is known of the lists' growth. */
const MOST_WIDENING = 3;
const BLIND_WIDENING = 1.6;
/** A step is stretched by up to this factor if that reaches the incumbent and so saves a round. */
const STRETCH = 1.7;
/** The same for the first step of a finish that thins, where a wide list costs little more than a narrow one. */
const FIRST_THINNED_STRETCH = 2.5;
/** A step is shortened so that the list fits the budget, but to no less than this share. */
const SHORTEST = 0.3;
/** With no incumbent there may be no solution, and no target would be the last. */
const BLIND_ROUNDS = 15;

/**
 * The next target of the root's enumeration, at most `highest`. Lists grow about exponentially with the
 * target, so aiming at a poor incumbent at once would blow the list up, while all earlier rounds together
 * cost little. Null if it is time to give up.
 */
export function nextTarget(
  { bound, state: { proof, earlier } }: SearchNode<WideningState>,
  highest: number,
  { problem, settings }: Workspace,
  {
    costSize,
    quick,
    thinned,
  }: { readonly costSize: number; readonly quick: boolean; readonly thinned: boolean },
): number | null {
  const gap = highest - proof.bound;
  if (gap === Infinity && earlier.length >= BLIND_ROUNDS) return null;
  const width = earlier.at(-1)?.width ?? 0;
  const [paced, fitting] =
    earlier.length > 0
      ? stepsAfter(earlier, settings.enumerationBytes)
      : [(quick ? QUICK_WIDTH : FIRST_WIDTH) * Math.abs(proof.bound), Infinity];
  // The cost of a thinned list grows far more slowly than its whole length would.
  const blind = thinned && fitting < paced ? (BLIND_WIDENING - 1) * width : 0;
  const step = Math.max(paced, blind, gap < Infinity ? gap / 100 : QUICK_WIDTH * costSize);
  const longest = thinned || fitting < SHORTEST * step ? Infinity : fitting;
  const stretch = thinned && earlier.length === 0 ? FIRST_THINNED_STRETCH : STRETCH;
  if (gap <= width + Math.min(stretch * step, longest)) return highest;
  const target = proof.bound + width + Math.min(step, longest);
  const { costUnit: unit } = problem;
  if (unit === 0) return Math.min(highest, target);
  // A bound that is a multiple already may carry a rounding error.
  return Math.min(highest, times(Math.max(Math.floor(target / unit), Math.ceil(bound / unit - 1e-7)), unit));
}

/** The step that keeps the pace of growth, and the longest whose list should fit the budget. */
function stepsAfter(earlier: readonly EarlierList[], budget: number): [number, number] {
  const last = earlier[earlier.length - 1];
  const rate = growthRate(earlier);
  if (rate === 0) return [(BLIND_WIDENING - 1) * last.width, Infinity];
  const wanted = Math.max(GROWTH * last.bytes, GROWTH * (last.effort ?? 0), SHORT_LIST_BYTES);
  const paced = Math.log(wanted / last.bytes) / rate;
  return [Math.min((MOST_WIDENING - 1) * last.width, paced), Math.log(budget / last.bytes) / rate];
}

/** What a list of this width will take if lists go on growing as they did; 0 if nothing is known. */
export function expectedBytes(earlier: readonly EarlierList[], width: number): number {
  const last = earlier.at(-1);
  return last
    ? Math.min(Number.MAX_VALUE, last.bytes * Math.exp(growthRate(earlier) * (width - last.width)))
    : 0;
}

/** How much the logarithm of the last list's bytes grew for each unit of width; 0 if it did not. */
function growthRate(earlier: readonly EarlierList[]): number {
  const last = earlier[earlier.length - 1];
  const before = earlier.at(-2) ?? { width: 0, bytes: last.bytes / GROWTH };
  const grew = before.bytes > 0 && last.bytes > before.bytes && last.width > before.width;
  return grew ? Math.log(last.bytes / before.bytes) / (last.width - before.width) : 0;
}
