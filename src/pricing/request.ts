import type { Control, Parallel } from '../model/control.js';
import { PluginError } from '../model/errors.js';
import { priceOf } from '../model/prices.js';
import { MOST_COLUMNS } from './best-groups.js';
import type { Oracle, PricingRequest, PricingSpace } from './oracle.js';

/** What sets one pricing problem apart from the others of its node. Values have the problem's own sense. */
export type PricingTerms = Pick<
  PricingRequest<unknown>,
  'duals' | 'groupDual' | 'tolerance' | 'feasibility' | 'goal' | 'starts'
> &
  Partial<Pick<PricingRequest<unknown>, 'prices' | 'penalty' | 'cuts' | 'limited' | 'relaxes' | 'wanted'>>;

export function createRequest<Instance>(
  space: PricingSpace<Instance>,
  terms: PricingTerms,
  { shouldStop, secondsLeft, pause, random, threads, parallel, workers }: Control & Parallel,
): PricingRequest<Instance> {
  const {
    duals,
    groupDual,
    tolerance,
    feasibility,
    goal,
    starts,
    prices = null,
    penalty = null,
    wanted = MOST_COLUMNS,
  } = terms;
  const { instance, superNodes, apart, sense, type, minSize, maxSize, copies, ordered, variables } = space;
  const { itemsOf, choices, measure, zeros } = space;
  const { cuts = [], limited = false, relaxes = false } = terms;
  const sign = sense === 'min' ? 1 : -1;
  const free = (group: readonly number[], data?: unknown): number | null =>
    space.cost(group, data) === null ? null : 0;
  const cost = feasibility ? free : space.cost;

  const reducedCost = (group: readonly number[], data?: unknown): number | null => {
    let value = cost(group, data);
    if (value === null) return null;
    for (const node of group) value -= duals[node];
    return value - groupDual - (prices ? priceOf(measure(group, data), prices) : 0);
  };
  const improves = (value: number | null): boolean => value !== null && sign * value < -tolerance;

  // Written out, since spreading three objects takes longer than a small knapsack.
  return {
    instance,
    superNodes,
    apart,
    sense,
    type,
    minSize,
    maxSize,
    copies,
    ordered,
    variables,
    itemsOf,
    choices,
    measure,
    zeros,
    cuts,
    limited,
    relaxes,
    space,
    duals,
    groupDual,
    prices,
    penalty,
    tolerance,
    feasibility,
    goal,
    wanted,
    starts,
    cost,
    reducedCost,
    improves,
    shouldStop,
    secondsLeft,
    pause,
    random,
    threads,
    parallel,
    workers,
  };
}

/** Has an oracle's tasks done on this thread, as copies. */
export function inPlace(oracle: Oracle<unknown>, control: Control): Parallel {
  const work = async (task: unknown): Promise<unknown> => {
    if (!oracle.work) throw new PluginError(`Oracle "${oracle.name}" calls parallel but has no work method.`);
    return oracle.work(structuredClone(task) as never, control);
  };
  return {
    threads: 1,
    parallel: <Answer>(tasks: readonly unknown[]) => Promise.all(tasks.map(work)) as Promise<Answer[]>,
  };
}
