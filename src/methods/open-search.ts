import { discardHighs } from '../highs/runtime.js';
import { InputError } from '../model/errors.js';
import type { SearchSettings } from '../model/options.js';
import type { Problem } from '../plugin/definition.js';
import type { Oracle } from '../pricing/oracle.js';
import type { Search } from '../tree/search.js';
import type { OpenSearch } from '../tree/source.js';

/** All that decides how nodes are processed. */
export interface Plan {
  readonly problem: Problem;
  readonly settings: SearchSettings;
  /** Empty unless the method is branch-and-price. */
  readonly oracles: readonly Oracle<unknown>[];
}

export function searchOpener(plan: Plan): OpenSearch {
  return (afterFault) => {
    if (afterFault) discardHighs();
    return openSearch(plan);
  };
}

/** Methods are imported on demand, so that a solve loads only its own. */
async function openSearch({ problem, settings }: Plan): Promise<Search<unknown>> {
  if (settings.method === 'exact' && problem.kind === 'search') {
    return (await import('./own-search.js')).createOwnSearch(problem, settings);
  }
  if (settings.method === 'compact')
    return (await import('./compact.js')).createCompactSearch(problem, settings);
  if (settings.method !== 'exact') {
    return (await import('./heuristic.js')).createHeuristicSearch(problem, settings);
  }
  throw new InputError(`The method ${settings.method} is not available.`);
}
