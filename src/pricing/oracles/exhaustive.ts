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
  const monotone = rules.usage === 'at-least-once';
  const oracle = searchOracle<Instance>('exhaustive', function* (request, sink) {
    const lowestCost = request.feasibility ? 0 : rules.sense === 'min' ? lowest : -highest;
    const search = new SubsetSearch(request, { monotone, lowestCost }, sink);
    while (!search.advance(EVALUATIONS_PER_STEP)) {
      yield search.openGain();
      if (search.evaluations > MOST_EVALUATIONS) return false;
    }
    return true;
  });
  return { ...oracle, pricesFeasibility: true };
}
