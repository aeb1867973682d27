import type { Candidate } from '../branching/candidate.js';
import { listCandidates } from '../branching/candidates.js';
import { columnCandidate } from '../branching/rules/columns.js';
import { trimCover } from '../branching/trim-cover.js';
import type { MasterSolution } from '../master/restricted-master.js';
import { nearestWhole, offerIfSolution } from '../primal/rounding.js';
import { type Effort, NODE_RADIUS } from './effort.js';
import type { Outcome } from './state.js';
import type { Visit } from './visit.js';

/** An LP solution that neither closes its node nor is whole, with the ways to cut it off. */
export interface Fractional {
  readonly solution: MasterSolution;
  readonly candidates: readonly Candidate[];
}

/** Generates columns, and ends the node if the LP settles it. */
export async function generateColumns(visit: Visit, effort: Effort): Promise<Fractional | Outcome> {
  const { workspace, context } = visit;
  for (;;) {
    const { generation } = visit;
    const ending = await generation.run(effort.policy());
    workspace.iterations.nodes += generation.iterations;
    if (ending.kind === 'infeasible' || generation.bound === Infinity) {
      return { fate: 'infeasible', bound: Infinity };
    }
    // What looks hopeless or unconverged may only suffer from a scale that was chosen too early.
    let { center } = generation.parts.dualControl;
    if (ending.kind === 'solved') {
      const { solution } = ending;
      const candidates = candidatesOrSolution(visit, solution);
      if (!candidates) return visit.close('unproved');
      const rescaled = workspace.rescale(context);
      if (visit.converged(solution)) effort.onConverged?.(solution);
      if (!rescaled || visit.converged(solution)) return judge(visit, { solution, candidates });
      center = solution.duals.rows;
    } else {
      if (visit.pruned()) return visit.close('bound');
      if (context.shouldStop()) return effort.suspend();
      if (!workspace.rescale(context)) return visit.close('unproved');
    }
    await visit.open({ center, radius: NODE_RADIUS, columns: [] });
  }
}

/** An LP solution with nothing to branch on is whole, and is offered. Null if neither works. */
function candidatesOrSolution(
  { subproblem, context }: Visit,
  { support, duals }: MasterSolution,
): Candidate[] | null {
  const candidates = listCandidates(subproblem, support, duals.rows);
  if (candidates.length > 0) return candidates;
  if (offerIfSolution(subproblem.grouping, nearestWhole(subproblem, trimCover(subproblem, support)), context))
    return [];
  // Only the LP's tolerance let it meet a side constraint. Settling its columns one by one removes it.
  const used = support.find(({ value }) => value > 0.5);
  return used ? [columnCandidate(used.column, Math.round(used.value), 1)] : null;
}

function judge(visit: Visit, lp: Fractional): Fractional | Outcome {
  const { workspace, context } = visit;
  const whole = lp.candidates.length === 0;
  const converged = visit.converged(lp.solution);
  if (visit.pruned()) return visit.close(whole ? 'solved' : 'bound');
  // With real costs, a whole LP solution that pricing confirms is optimal although no rounding says so.
  if (whole) return visit.close(converged && !workspace.grouping.integral ? 'solved' : 'unproved');
  // Pricing proved nothing, and found nothing that could beat the incumbent.
  if (!converged && lp.solution.value >= workspace.cutoff(context)) return visit.close('unproved');
  return lp;
}
