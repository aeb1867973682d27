import type { EarlierList, Node, WideningState } from './state.js';

/** The first target lies this share of the bound above it. */
const FIRST_WIDTH = 0.002;
/** Each list should be this many times as long as the last, but at least this long: shorter ones cost no less. */
const GROWTH = 5;
const SHORT_LIST = 20_000;
/** The most that a width is multiplied by, and the factor where nothing is known of the lists' growth. */
const MOST_WIDENING = 3;
const BLIND_WIDENING = 1.6;
/** A step is stretched by up to this factor if that reaches the incumbent and so saves a round. */
const STRETCH = 1.7;

/**
 * The next target of the root's enumeration, at most `highest`. Lists grow about exponentially with the target,
 * so aiming at a poor incumbent at once would blow the list up, while all earlier rounds together cost little.
 */
export function nextTarget(
  { bound, state }: Node<WideningState>,
  highest: number,
  integral: boolean,
): number {
  const { proof, earlier } = state;
  const gap = highest - proof.bound;
  const width = earlier.at(-1)?.width ?? 0;
  const step = Math.max(
    earlier.length > 0 ? stepAfter(earlier) : FIRST_WIDTH * Math.abs(proof.bound),
    gap / 100,
  );
  if (gap <= width + STRETCH * step) return highest;
  const target = proof.bound + width + step;
  return Math.min(highest, integral ? Math.max(Math.round(target), Math.ceil(bound)) : target);
}

function stepAfter(earlier: readonly EarlierList[]): number {
  const last = earlier[earlier.length - 1];
  const before = earlier.at(-2) ?? { width: 0, size: Math.min(100, last.size / 2) };
  if (!(before.size > 0 && last.size > before.size && last.width > before.width)) {
    return (BLIND_WIDENING - 1) * last.width;
  }
  const rate = Math.log(last.size / before.size) / (last.width - before.width);
  return Math.min(
    (MOST_WIDENING - 1) * last.width,
    Math.log(Math.max(GROWTH, SHORT_LIST / last.size)) / rate,
  );
}
