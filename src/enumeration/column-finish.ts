import type { Subproblem } from '../branching/subproblem.js';
import type { Solution } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';
import type { Finish, ListRequest } from '../plugin/finish.js';
import type { Oracle } from '../pricing/oracle.js';
import { type ColumnList, listColumns } from './column-list.js';
import { ColumnSearch, type ColumnStep } from './column-search.js';

/** Up to this many groups, a search over any list beats branching on pairs. */
const FEW_GROUPS = 4;
/** With more groups, a longer list is hopeless, and a shorter one must pass a trial. */
const MOST_COLUMNS_FOR_MANY = 200_000;
/** Some milliseconds of search. */
const SLICE = 3e6;
const TRIAL_SLICES = 10;
/** The share of the search that a trial must get through. */
const PROMISING = 1 / 200;

/** Whether a short search suggests that the whole one will end soon. */
async function passesTrial(
  list: ColumnList,
  request: ListRequest<unknown>,
  costOf: (solution: Solution) => number,
  step: number,
): Promise<boolean> {
  let cutoff = request.target + step / 1000;
  const offer = (solution: Solution): void => {
    cutoff = Math.min(cutoff, costOf(solution) - 0.999 * step);
  };
  const search = new ColumnSearch(list, { cutoff: () => cutoff, offer }, { bound: list.base, step: null });
  for (let slice = 0; slice < TRIAL_SLICES && !request.shouldStop(); slice++) {
    if (search.advance(SLICE)) return true;
    await request.pause();
  }
  return search.progress() >= PROMISING;
}

/**
 * The finish for any problem with an oracle that can enumerate. It lists the columns within the gap and
 * searches for the best solution among them. That search has only the duals to bound it, so it declines the
 * deep trees that solving an LP at each node handles better.
 */
export function columnFinish<Instance>(
  grouping: Grouping<Instance>,
  subproblem: Subproblem<Instance>,
  oracle: Oracle<Instance>,
): Finish<Instance, ColumnList, ColumnStep> {
  const groups = grouping.types.reduce((sum, _, type) => sum + subproblem.countRange(type)[1], 0);
  const costOf = (solution: Solution): number =>
    subproblem
      .expand(solution)
      .reduce((sum, { items, type = 0 }) => sum + (grouping.cost(items, type) ?? Infinity), 0);
  return {
    async list(request) {
      const few = groups <= FEW_GROUPS;
      const list = await listColumns(
        grouping,
        subproblem,
        oracle,
        request,
        few ? Infinity : MOST_COLUMNS_FOR_MANY,
      );
      return list && (few || (await passesTrial(list, request, costOf, grouping.integral ? 1 : 0)))
        ? list
        : null;
    },
    explore(list, node, context) {
      const search = new ColumnSearch(list, context, node);
      // Coming back to a part takes a pass over the list, which must not outweigh the search.
      const finished = search.advance(SLICE + 10 * list.count, context.nodeLimit);
      return { children: finished ? [] : search.remainder(), nodes: search.nodes };
    },
  };
}
