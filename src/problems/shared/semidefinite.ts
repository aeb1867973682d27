import type { Goal, Pausing } from './depth-first.js';

/**
 * A semidefinite relaxation held as one short vector for each variable, and solved by coordinate ascent. The
 * vectors only suggest multipliers: a bound comes from `certify` alone, and holds however poor they are.
 */
export interface LowRankRelaxation {
  /** Improves each vector once, unless a stop comes first. Returns their value, which tends to the relaxation's optimum. */
  sweep(): number;
  /**
   * A proved bound from the vectors' multipliers, raised at a cost of up to `excess` above their value.
   * Infinity if that is too little to make the Lagrangian concave.
   */
  certify(excess: number, shouldStop: () => boolean): number;
}

/** How far a step goes past the best point for one vector. Over-relaxation saves most of the sweeps. */
export const OVERSHOOT = 0.6;

const MOST_SWEEPS = 60;

/** Tries to prove that nothing is above the floor. Gives Infinity once the vectors settle above it. */
export function boundToPrune(relaxation: LowRankRelaxation, goal: Goal): number {
  const floor = goal.floor();
  let previous = -Infinity;
  let patience = 0.1;
  for (let sweep = 1; sweep <= MOST_SWEEPS && !goal.shouldStop(); sweep++) {
    const value = relaxation.sweep();
    const room = floor - value;
    const change = Math.abs(value - previous);
    if (-room > 2 * change) break;
    if (change < patience * room) {
      const bound = relaxation.certify(0.95 * room, goal.shouldStop);
      if (bound <= floor) return bound;
      patience /= 4;
    }
    previous = value;
  }
  return Infinity;
}

/** Solves the relaxation from a cold start, to a small share of its distance from the floor. */
export function* boundClosely(relaxation: LowRankRelaxation, goal: Goal): Pausing<number> {
  let value = -Infinity;
  let progress = Infinity;
  let lastChange = Infinity;
  const distance = (): number => Math.abs(value - goal.floor());
  for (let sweep = 0; sweep < 2 * MOST_SWEEPS && progress >= 0.002 * distance(); sweep++) {
    if (goal.shouldStop()) return Infinity;
    const previous = value;
    value = relaxation.sweep();
    // A value that swings about its limit can stand still for one sweep, so the last change still counts.
    const change = Math.abs(value - previous);
    progress = Math.max(change, lastChange);
    lastChange = change;
    yield Infinity;
  }
  let excess = (value < goal.floor() ? 0.7 : 0.04) * distance() + 1e-10 * Math.abs(value);
  let best = Infinity;
  for (let attempt = 0; attempt < 12 && !goal.shouldStop(); attempt++, excess *= 3) {
    const bound = relaxation.certify(excess, goal.shouldStop);
    // Unlike Math.min, this passes over NaN, which weights so small that their squares vanish can give.
    if (bound < best) best = bound;
    if (best <= value + 3 * excess) break;
    yield Infinity;
  }
  return best;
}
