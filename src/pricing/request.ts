import type { Control, Parallel } from '../model/control.js';
import type { PricingRequest, PricingSpace } from './oracle.js';

/** What sets one pricing problem apart from the others of its node. Values have the problem's own sense. */
export type PricingTerms = Pick<
  PricingRequest<unknown>,
  'duals' | 'groupDual' | 'tolerance' | 'feasibility' | 'goal' | 'starts'
>;

export function createRequest<Instance>(
  space: PricingSpace<Instance>,
  terms: PricingTerms,
  { shouldStop, secondsLeft, pause, random, threads, parallel }: Control & Parallel,
): PricingRequest<Instance> {
  const { duals, groupDual, tolerance } = terms;
  const sign = space.sense === 'min' ? 1 : -1;
  const free = (group: readonly number[]): number | null => (space.cost(group) === null ? null : 0);
  const cost = terms.feasibility ? free : space.cost;

  const reducedCost = (group: readonly number[]): number | null => {
    let value = cost(group);
    if (value === null) return null;
    for (const node of group) value -= duals[node];
    return value - groupDual;
  };
  const improves = (value: number | null): boolean => value !== null && sign * value < -tolerance;

  const control = { shouldStop, secondsLeft, pause, random, threads, parallel };
  return { ...space, ...terms, ...control, space, cost, reducedCost, improves };
}
