import { packColumns } from '../../../enumeration/column-list.js';
import { ColumnSearch } from '../../../enumeration/column-search.js';
import { solveIntegerMaster } from '../../../master/integer-master.js';
import type { Workspace } from '../../../master/workspace.js';
import { type Column, totalCost } from '../../../model/column.js';
import type { Proof } from '../../../model/duals.js';
import { isValid } from '../../../model/features.js';
import type { Solution } from '../../../model/group.js';
import { Prices } from '../../../model/prices.js';
import type { NodeControl } from '../../../tree/search.js';
import { isSolution } from '../evaluate.js';
import type { Subproblem } from '../subproblem.js';

/** The longest list for the plain search, and its basic steps: about as long as a few LPs take. */
const SEARCH_COLUMNS = 5000;
const SEARCH_STEPS = 2e6;
/** The longest list for a MIP, and the nodes that it may take. */
const MIP_COLUMNS = 300;
const MIP_NODES = 1000;

/**
 * Tries to find the best solution among all the columns that a node has left, with no further LP. Returns whether
 * it did. Large demands call for a MIP: branching settles one copy at a time.
 */
export async function searchShortList(
  node: Subproblem,
  workspace: Workspace,
  proof: Proof,
  context: NodeControl,
): Promise<boolean> {
  const { grouping } = node;
  const { listed: columns = [] } = workspace;
  const cutoff = (): number => workspace.cutoff(context);
  if (!isValid('set-search', node)) {
    const options = {
      cutoff: cutoff(),
      nodeLimit: MIP_NODES,
      trimmed: true,
      isSolution: (groups: Solution) => isSolution(grouping, groups),
      offer: context.offer,
    };
    if (columns.length > MIP_COLUMNS || !isValid('list-mip', node)) return false;
    const bound = await solveIntegerMaster(grouping, node, columns, context, options);
    return (
      bound !== null && (grouping.integral || bound === Infinity || workspace.settlesFor(bound, context))
    );
  }
  return (
    columns.length <= SEARCH_COLUMNS &&
    searchSets(
      node,
      columns,
      { proof, prices: new Prices(grouping, node, proof.duals), cutoff, steps: SEARCH_STEPS },
      context,
    )
  );
}

/** Searches columns without copies for so many basic steps. Returns whether that was all. */
export function searchSets(
  node: Subproblem,
  columns: readonly Column[],
  { proof, prices, cutoff, steps }: { proof: Proof; prices: Prices; cutoff: () => number; steps: number },
  context: NodeControl,
): boolean {
  const { grouping } = node;
  // The search ignores the extra rows. Its costs are then lower bounds, and its solutions only candidates.
  const list = packColumns(node, columns, proof, prices);
  const offer = (_: Solution, chosen: readonly number[]): void => {
    const solution = [...node.fixed, ...chosen.map((column) => columns[(list.places as Int32Array)[column]])];
    if (totalCost(solution) < context.incumbent() && isSolution(grouping, solution)) context.offer(solution);
  };
  return new ColumnSearch(list, { cutoff, offer }, { bound: list.base, step: null }).advance(steps);
}
