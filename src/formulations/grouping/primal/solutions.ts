import type { MasterSolution } from '../../../master/restricted-master.js';
import { rowsOf } from '../../../model/column.js';
import { superNodeDuals } from '../../../model/duals.js';
import { isValid } from '../../../model/features.js';
import type { Solution } from '../../../model/group.js';
import type { SearchSettings } from '../../../model/options.js';
import { uses } from '../../../model/techniques.js';
import { dive, rootDiveEffort, searchKnownColumns } from '../../../node/solutions.js';
import type { Visit } from '../../../node/visit.js';
import type { Problem } from '../../../plugin/definition.js';
import type { Heuristic, Relaxation } from '../../../plugin/heuristic.js';
import { runHeuristic, wholeView } from '../../../primal/heuristic.js';
import { isSolution } from '../evaluate.js';
import type { GroupLists } from '../finish/lists.js';
import { entriesOf } from '../master-variables.js';
import type { Subproblem } from '../subproblem.js';
import { checkTrimming } from '../trimming.js';
import { completeGreedily } from './greedy.js';
import { searchNeighborhood } from './neighborhood.js';
import { offerIfSolution, roundSolution } from './rounding.js';
import { singletons } from './trivial.js';

/** The share of nodes below the root at which the problem's heuristics run. */
const HEURISTIC_SHARE = 0.1;

type GroupVisit = Visit<Subproblem>;

/** Looks for the solutions of a grouping, on one thread. */
export class GroupHeuristics {
  private readonly own: readonly Heuristic<unknown>[];
  /** The visits of the root in which the problem's own have seen an LP. */
  private readonly improved = new WeakSet<GroupVisit>();

  constructor(
    private readonly problem: Extract<Problem, { kind: 'grouping' }>,
    private readonly lists: GroupLists,
    settings: SearchSettings,
  ) {
    this.own = (uses(settings, 'problem-heuristics') && problem.definition.heuristics) || [];
  }

  /** Runs the problem's own heuristics. */
  async run(
    visit: GroupVisit,
    stage: 'start' | 'root' | 'node',
    relaxation: Relaxation | null,
  ): Promise<void> {
    const { node, context, subproblem } = visit;
    if (this.own.length === 0 || !isValid('problem-heuristics', subproblem)) return;
    const view = stage === 'node' ? subproblem : wholeView(this.problem);
    const entriesFor = (values?: Readonly<Record<string, number>>): Solution =>
      entriesOf(subproblem.grouping.variables, values);
    for (const heuristic of this.own) {
      if (node.bound < context.cutoff())
        await runHeuristic(heuristic, context, { stage, view, relaxation, entriesFor });
    }
  }

  /** Runs them at the root, once. A root that has a proof from an earlier visit ran them then. */
  async improve(visit: GroupVisit, relaxation: () => Relaxation): Promise<void> {
    if (this.improved.has(visit) || this.own.length === 0 || visit.node.state.proof) return;
    this.improved.add(visit);
    await this.run(visit, 'root', relaxation());
  }

  async searchRoot(visit: GroupVisit, solution: MasterSolution, finishFollows: boolean): Promise<void> {
    const { workspace, subproblem, node, context } = visit;
    checkTrimming(subproblem, solution);
    await this.improve(visit, () => relaxationOf(visit, solution));
    const unaided = this.own.length === 0;
    // From its own heuristics' solution, a problem's own finish or its cuts get there sooner than a dive.
    const { finish, separate } = this.problem.definition;
    if (!node.state.proof && !((finish ?? separate) && this.improved.has(visit))) {
      if (unaided && uses(workspace.settings, 'rounding') && isValid('greedy', subproblem))
        roundSolution(subproblem, solution, context);
      const before = context.incumbent();
      await searchNearby(visit, this.lists, solution);
      const effort = rootDiveEffort(visit, finishFollows);
      if (!effort.hasty || context.incumbent() === before) await dive(visit, solution, effort);
    }
    // The finish, where it follows, searches better columns than the known ones.
    if (unaided && !finishFollows)
      await searchKnownColumns(visit, solution, {
        isSolution: (groups) => isSolution(subproblem.grouping, groups),
        offer: context.offer,
      });
  }

  async searchNode(visit: GroupVisit, solution: MasterSolution): Promise<void> {
    if (this.own.length > 0 && (visit.isAtTop || visit.context.random.real() <= HEURISTIC_SHARE))
      await this.run(visit, 'node', relaxationOf(visit, solution));
  }
}

/** The master as heuristics see it. */
export function relaxationOf(
  { subproblem, generation }: GroupVisit,
  { support, duals }: MasterSolution,
): Relaxation {
  // At the root each item is its own super-node, also one without demand.
  const atRoot = subproblem.decisions.length === 0;
  const values = new Map(support.map(({ column, value }) => [column, value]));
  const columns = [...generation.parts.master.known].map((column) => ({
    items: atRoot ? column.items : subproblem.superNodesIn(rowsOf(column)),
    type: column.type,
    data: column.data,
    value: values.get(column) ?? 0,
  }));
  columns.sort((a, b) => b.value - a.value);
  return {
    columns,
    duals: atRoot
      ? duals.rows.slice(0, subproblem.grouping.size)
      : superNodeDuals(subproblem.members, duals.rows),
  };
}

/** Where the problem's own heuristics gave no solution: singletons, and a greedy pass. */
export function findFirstSolution({ workspace: { settings }, subproblem, context }: GroupVisit): void {
  const { grouping } = subproblem;
  if (context.best() || context.shouldStop() || !uses(settings, 'greedy') || !isValid('greedy', subproblem))
    return;
  for (const solution of [singletons(grouping), completeGreedily(grouping, [], context)]) {
    if (solution) offerIfSolution(grouping, solution, context);
  }
}

/** Searches the neighbourhood of the LP solution, where lists are made in no time. */
async function searchNearby(
  visit: GroupVisit,
  { lister, areQuick }: GroupLists,
  solution: MasterSolution,
): Promise<void> {
  const { workspace, context, subproblem, generation } = visit;
  if (
    !areQuick ||
    !lister ||
    !generation.proof ||
    visit.pruned() ||
    !uses(workspace.settings, 'neighborhood')
  )
    return;
  const limits = { firstWidth: 1e-3 * workspace.costSize(context), cutoff: () => workspace.cutoff(context) };
  await searchNeighborhood(subproblem, lister, solution, generation.proof, limits, context);
}
