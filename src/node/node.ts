import { branch, earlyCandidates } from './branch.js';
import { CountSearch } from './counts.js';
import { Cutting } from './cutting.js';
import type { Effort } from './effort.js';
import { generateColumns } from './relaxation.js';
import type { Outcome } from './state.js';
import type { Visit } from './visit.js';

/** Branch-and-price at one node. The root differs from the others only in its effort. */
export async function solveNode(visit: Visit, effort: Effort): Promise<Outcome> {
  const { workspace, context } = visit;

  const early = await effort.begin();
  if (early) return early;

  let lp = await generateColumns(visit, effort);
  if ('fate' in lp) return lp;

  const first = lp.solution;
  const counted = await CountSearch.at(visit, first)?.run(() => effort.lookForSolutions(first));
  if (counted) return counted;

  // The problem's own cuts leave pricing as easy as it was, and may spare the search for solutions.
  const cutting = new Cutting(visit, effort.cutRounds);
  while (await cutting.next(lp.solution, 'own')) {
    lp = await generateColumns(visit, effort);
    if ('fate' in lp) return lp;
  }

  const { solution } = lp;
  await context.during('primalHeuristics', () => effort.lookForSolutions(solution));
  if (visit.pruned()) return visit.close('bound');

  const urgent = earlyCandidates(visit, solution);
  if (urgent.length > 0) return branch(visit, { solution }, visit.node.state.failedGap, urgent);

  while (await cutting.next(lp.solution, 'all')) {
    lp = await generateColumns(visit, effort, (solution) => cutting.willDo(solution));
    if ('fate' in lp) return lp;
    if (!visit.isAtTop) continue;
    // Cuts bring the LP nearer to a solution, and a better solution rules out more variables.
    const cut = lp.solution;
    await context.during('primalHeuristics', () => visit.solver.formulation.searchNode(visit, cut));
    if (visit.pruned()) return visit.close('bound');
  }
  if (workspace.settings.rootOnly) return visit.close('unproved');
  if (context.shouldStop()) return effort.suspend();

  const finish = await context.during('finish', () => effort.finish());
  if ('fate' in finish) return finish;
  if (finish.nodes) return { ...visit.suspend(), nodes: finish.nodes };

  return lp.whole
    ? visit.close('unproved')
    : context.during('branching', () => branch(visit, lp, finish.failedGap));
}
