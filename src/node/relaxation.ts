import type { MasterSolution } from '../master/restricted-master.js';
import { BLIND_RADIUS, type Effort, NODE_RADIUS } from './effort.js';
import type { Outcome } from './state.js';
import type { Visit } from './visit.js';

/** An LP solution that does not settle its node. */
export interface Fractional {
  readonly solution: MasterSolution;
  /** Set if it is whole after all, and only rounding errors keep the bound below its cost. Just a list can settle that. */
  readonly whole?: true;
}

/**
 * Generates columns, and ends the node if the LP settles it. Where the policy breaks off, the effort secures a bound first. An LP solution that
 * `willDo` is returned as it is, and proves nothing.
 */
export async function generateColumns(
  visit: Visit,
  effort: Effort,
  willDo?: (solution: MasterSolution) => boolean,
): Promise<Fractional | Outcome> {
  const { workspace, context } = visit;
  for (;;) {
    const { generation } = visit;
    const ending = await generation.run(effort.policy(), willDo);

    if (ending.kind === 'slow') {
      await effort.secure?.(ending.solution);
      continue;
    }
    workspace.iterations.nodes += generation.iterations;
    if (ending.kind === 'rough') return ending;
    if (ending.kind === 'infeasible' || generation.bound === Infinity) {
      return { fate: 'infeasible', bound: Infinity };
    }
    // What looks hopeless or unconverged may only suffer from a scale that was chosen too early.
    let { center } = generation.parts.dualControl;
    if (ending.kind === 'solved') {
      const { solution } = ending;
      // The last cuts made pricing too slow, and will be taken back.
      if (generation.parts.oracles.overran && !visit.pruned()) return { solution };
      const whole = visit.solver.formulation.offerIfWhole(visit.subproblem, solution, context, true);
      const rescaled = workspace.rescale(context);
      if (visit.converged(solution)) effort.onConverged?.(solution);
      if (!rescaled || (workspace.problem.integral ? visit.converged(solution) : visit.pruned()))
        return judge(visit, { solution }, whole);
      center = solution.duals.rows;
    } else if (ending.kind === 'unscaled') center = center.map(() => 0);
    else {
      if (visit.pruned()) return visit.close('bound');
      if (context.shouldStop()) return effort.suspend();
      if (!workspace.rescale(context)) return visit.close('unproved');
    }
    await visit.open({
      center,
      radius: ending.kind === 'unscaled' ? BLIND_RADIUS : NODE_RADIUS,
      columns: [],
    });
  }
}

function judge(visit: Visit, lp: Fractional, whole: boolean): Fractional | Outcome {
  const { workspace, context } = visit;
  if (visit.pruned()) return visit.close(whole ? 'solved' : 'bound');
  if (!whole && lp.solution.value < workspace.cutoff(context)) return lp;
  // The LP holds nothing better than the incumbent, but the bound falls short of showing it.
  if (workspace.problem.integral)
    return visit.converged(lp.solution) ? { ...lp, ...(whole && { whole }) } : visit.close('unproved');
  return visit.close(workspace.settlesFor(visit.bound, context) ? (whole ? 'solved' : 'bound') : 'unproved');
}
