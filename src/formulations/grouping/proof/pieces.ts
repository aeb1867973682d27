import { Contraction } from '../../../branching/ryan-foster/contraction.js';
import type { Subproblem } from '../subproblem.js';

/**
 * A node's super-nodes in the order of a certificate, which calls them pieces. They start in the order of the items,
 * and the one that "together" or "in" makes goes to the end.
 */
export function pieceOrder({ grouping, decisions, superNodeOf }: Subproblem): number[] {
  const contraction = new Contraction(grouping);
  const { heads, extraRows } = contraction;
  let rows = heads.filter((item) => grouping.demand(item) > 0);
  for (const decision of decisions) {
    const nextCopy = grouping.size + extraRows.length;
    contraction.apply(decision);
    if (decision.kind !== 'together' && decision.kind !== 'in') continue;
    const made = heads[nextCopy] ?? heads[decision.kind === 'in' ? decision.item : decision.pair[0]];
    rows = [...rows.filter((row) => heads[row] === row && row !== made), made];
  }
  // Fixed groups may have used some up.
  return rows.map((row) => superNodeOf[row]).filter((superNode) => superNode >= 0);
}
