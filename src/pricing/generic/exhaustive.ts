import type { GroupingRules } from '../../model/rules.js';
import type { EnumerationRequest, Oracle, PricingAnswer, PricingRequest } from '../oracle.js';
import { BestGroups } from './best-groups.js';
import { type CostFacts, SubsetSearch } from './subset-search.js';

/** One call gives up after this many groups: all those of 24 items, or some seconds of work. */
const MOST_EVALUATIONS = 2 ** 24;
/** What a call that only wants columns spends on finding better ones, and a probe on finding any. */
const BRIEF_EVALUATIONS = 20_000;
const SLICE = 1000;

/** Runs a search until it ends, the solve stops, the budget is spent or `enough` says so. */
async function run(
  search: SubsetSearch,
  request: PricingRequest<unknown>,
  enough: () => boolean,
): Promise<void> {
  while (!search.finished && search.evaluations < MOST_EVALUATIONS && !enough() && !request.shouldStop()) {
    search.advance(SLICE);
    await request.pause();
  }
}

async function price(request: PricingRequest<unknown>, facts: CostFacts): Promise<PricingAnswer> {
  const found = new BestGroups(request.tolerance);
  let best = 0;
  const search = new SubsetSearch(request, facts, true, (group, reducedCost) => {
    found.consider(group, reducedCost);
    best = Math.min(best, reducedCost);
    search.limit = best - Number.EPSILON;
  });
  search.limit = -Number.EPSILON;
  const mayStop = (): boolean => request.goal === 'probe' || (request.goal === 'columns' && found.count > 0);
  await run(search, request, () => search.evaluations >= BRIEF_EVALUATIONS && mayStop());
  const bound = Math.min(best, search.openBound());
  const sign = request.sense === 'min' ? 1 : -1;
  return { columns: found.columns(), bound: Number.isFinite(bound) ? sign * bound + 0 : null };
}

async function enumerate(request: EnumerationRequest<unknown>, facts: CostFacts): Promise<boolean> {
  let full = false;
  const search = new SubsetSearch(request, facts, false, (group) => {
    full ||= !request.add(group);
  });
  search.limit = request.slack;
  await run(search, request, () => full);
  return search.finished && !full;
}

/**
 * An exact oracle for any problem, which tries every group that the rules do not let it rule out. Where there
 * are too many it gives up, and claims only the bound of its unfinished search, if it has one.
 */
export function exhaustiveOracle<Instance>(
  rules: GroupingRules<Instance>,
  instance: Instance,
): Oracle<Instance> {
  const [lowest, highest] = rules.costRange?.(instance) ?? [-Infinity, Infinity];
  const factsOf = ({ feasibility }: PricingRequest<Instance>): CostFacts => ({
    monotone: rules.usage === 'at-least-once',
    lowestCost: feasibility ? 0 : rules.sense === 'min' ? lowest : -highest,
  });
  return {
    name: 'exhaustive',
    exact: true,
    pricesFeasibility: true,
    price: (request) => price(request, factsOf(request)),
    enumerate: (request) => enumerate(request, factsOf(request)),
  };
}
