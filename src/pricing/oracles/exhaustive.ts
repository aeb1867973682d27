import type { GroupingRules } from '../../model/rules.js';
import type { Oracle } from '../oracle.js';
import { searchOracle } from '../search-oracle.js';
import { SubsetSearch } from './subset-search.js';

/** One call gives up after this many evaluations: all groups of 24 items, or some seconds of work. */
const MOST_EVALUATIONS = 2 ** 24;
const EVALUATIONS_PER_STEP = 2000;

/**
 * An exact oracle for any problem, which tries every group that the rules do not let it rule out. Where there
 * are too many it gives up, and claims only the bound of its unfinished search, if it has one.
 */
export function exhaustiveOracle<Instance>(
  rules: GroupingRules<Instance>,
  instance: Instance,
): Oracle<Instance> {
  const [lowest, highest] = rules.costRange?.(instance) ?? [-Infinity, Infinity];
  const monotone = (rules.usages?.(instance) ?? [rules.usage]).every((usage) => usage === 'at-least-once');
  const oracle = searchOracle<Instance>('exhaustive', function* (request, sink) {
    const plainFloor = request.feasibility ? 0 : rules.sense === 'min' ? lowest : -highest;
    const search = new SubsetSearch(
      request,
      { monotone, lowestCost: request.prices ? -Infinity : plainFloor },
      sink,
    );
    while (!search.advance(EVALUATIONS_PER_STEP)) {
      yield search.openGain();
      if (search.evaluations > MOST_EVALUATIONS) return false;
    }
    return search.complete;
  });
  return {
    ...oracle,
    pricesFeasibility: true,
    pricesCopies: true,
    pricesVariables: true,
    unfit: () => unlistedData(rules),
  };
}

/** Why a generic oracle cannot make the groups of a problem; null if it can. */
export function unlistedData({ data }: Pick<GroupingRules<never>, 'data'>): string | null {
  return data === true ? "the problem's data is no function that lists the choices" : null;
}
