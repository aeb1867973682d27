import type { MasterSolution } from '../../master/restricted-master.js';
import type { Relaxation } from '../../plugin/heuristic.js';
import type { Effort } from '../effort.js';
import { dive, heuristicsOf, relaxationOf, runHeuristics } from '../solutions.js';
import type { Outcome } from '../state.js';
import type { Visit } from '../visit.js';
import { RootPolicy } from './policy.js';
import { startOfRoot } from './start.js';
import { checkTrimming } from './trimming.js';

/** Up to this many items the root LP is solved even where it could be skipped, for its value. */
const QUICK_MASTER = 64;
const DISCREPANCIES = 2;

/** At the root: a solution and good duals before the first LP, a thorough search for solutions after it. */
export class RootEffort implements Effort {
  private current: RootPolicy | null = null;
  private ranHeuristics = false;

  constructor(private readonly visit: Visit) {}

  async begin(): Promise<Outcome | null> {
    const { visit } = this;
    const { node, context, workspace } = visit;
    const start = await startOfRoot(visit);
    if (node.bound >= context.cutoff() && !workspace.settings.rootOnly) return visit.close('bound');
    if (context.shouldStop()) return visit.suspend();
    await visit.open(start);
    return start.guess ? this.finishFromGuess(start.guess) : null;
  }

  policy(): RootPolicy {
    const { visit } = this;
    if (this.current?.generation === visit.generation) return this.current;
    return (this.current = new RootPolicy(visit, (lp) =>
      this.improveIncumbent(() => relaxationOf(visit, lp)),
    ));
  }

  onConverged({ value }: MasterSolution): void {
    this.visit.context.record('relaxation', value);
  }

  async lookForSolutions(solution: MasterSolution): Promise<void> {
    const { visit } = this;
    checkTrimming(visit.subproblem, solution);
    await this.improveIncumbent(() => relaxationOf(visit, solution));
    // A problem's own finish, from its own heuristics' solution, gets there sooner than a dive.
    if (visit.node.state.proof || (visit.solver.definition.finish && this.ranHeuristics)) return;
    await dive(visit, solution, 2 * visit.generation.iterations + 200, DISCREPANCIES);
  }

  suspend(): Outcome {
    return this.visit.suspend(this.policy().state);
  }

  /** Runs the problem's heuristics, once. A root that has a proof from an earlier visit ran them then. */
  private async improveIncumbent(relaxation: () => Relaxation): Promise<void> {
    const { visit } = this;
    if (this.ranHeuristics || heuristicsOf(visit).length === 0 || visit.node.state.proof) return;
    this.ranHeuristics = true;
    await runHeuristics(visit, 'root', relaxation());
  }

  /** Goes from guessed duals straight to the finish, if pricing confirms that they are nearly optimal. */
  private async finishFromGuess(guess: Relaxation): Promise<Outcome | null> {
    const { visit } = this;
    const { workspace, context, generation, subproblem, solver } = visit;
    const { settings, grouping } = workspace;
    if (settings.rootOnly || grouping.size <= QUICK_MASTER || !solver.finish.existsFor(subproblem))
      return null;
    const confirmed = await this.policy().confirm(() => this.improveIncumbent(() => guess));
    if (visit.pruned()) return visit.close('bound');
    if (context.shouldStop()) return this.suspend();
    const attempt = confirmed && (await solver.finish.attempt(visit.node.state, generation.proof, context));
    return attempt && 'fate' in attempt ? attempt : null;
  }
}
