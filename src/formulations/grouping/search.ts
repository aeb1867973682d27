import { repairColumns, splitsCopies } from '../../branching/ryan-foster/repair.js';
import { FinishDriver } from '../../enumeration/driver.js';
import { Workspace } from '../../master/workspace.js';
import type { Column } from '../../model/column.js';
import type { Control } from '../../model/control.js';
import { callPlugin, PluginError } from '../../model/errors.js';
import type { SearchSettings } from '../../model/options.js';
import { wantsRelaxation } from '../../model/options.js';
import { uses } from '../../model/techniques.js';
import type { Formulation } from '../../node/formulation.js';
import { branchAndPrice } from '../../node/search.js';
import type { Context, Node } from '../../node/state.js';
import type { Solver, Visit } from '../../node/visit.js';
import type { Problem } from '../../plugin/definition.js';
import { openOracles } from '../../pricing/open.js';
import type { Oracle } from '../../pricing/oracle.js';
import { type HeuristicTask, isHeuristicTask, workForHeuristic } from '../../primal/heuristic.js';
import type { TreeSearch } from '../../tree/search.js';
import { evaluatorOf, groupingOf } from '../evaluator.js';
import { candidatesOf } from './branching/candidates.js';
import { describeDecision } from './branching/describe.js';
import { distrust } from './check/distrust.js';
import { GroupCostScale } from './cost-scale.js';
import { GroupLists, type KeptList } from './finish/lists.js';
import { describeColumn, describeDuals } from './inspect.js';
import { GroupPricing } from './pricing/links.js';
import { diveSteps, restOf } from './primal/diving.js';
import { offerIfWhole } from './primal/rounding.js';
import { GroupHeuristics, relaxationOf } from './primal/solutions.js';
import { Certifier } from './proof/certifier.js';
import { Recorder } from './proof/recorder.js';
import { GroupSeparation } from './separation.js';
import { BOUNDER, startOfRoot } from './start.js';
import type { Subproblem } from './subproblem.js';
import { Subproblems } from './subproblems.js';

/** A plug-in's task for another thread, with the name of the oracle if it is not the finish's or the bounder's. */
type Task = HeuristicTask | { readonly oracle?: string; readonly bounder?: true; readonly task: never };

/** Branch-and-price on a grouping. */
export function createGroupingSearch(
  problem: Extract<Problem, { kind: 'grouping' }>,
  chain: readonly Oracle<unknown>[],
  settings: SearchSettings,
): TreeSearch {
  const { definition } = problem;
  const grouping = groupingOf(problem);
  const { oracles, close } = openOracles(chain, problem.instance);
  const subproblems = new Subproblems(grouping, settings.certified);
  const firstExact = oracles.findIndex(({ exact }) => exact);
  const pricing = new GroupPricing(
    grouping,
    firstExact <= 0 || uses(settings, 'heuristic-pricing') ? oracles : oracles.slice(firstExact),
    // A root bound that is reported should not depend on how far pricing has relaxed.
    grouping.repeats && !grouping.hasDemands && uses(settings, 'relaxed-paths') && !wantsRelaxation(settings),
  );
  const workspace = new Workspace(grouping, pricing.chain(), settings, () => new GroupCostScale(grouping));
  const lister = oracles.find((oracle) => oracle.enumerate);
  const certifier = settings.certified ? new Certifier(new Recorder(), grouping.costUnit) : undefined;
  const lists = new GroupLists(workspace, subproblems, definition.finish, lister, certifier?.recorder);
  const separation = new GroupSeparation(definition, grouping, oracles, certifier?.recorder);
  const heuristics = new GroupHeuristics(problem, lists, settings);
  const formulation: Formulation<Subproblem, Visit<Subproblem>> = {
    under: (scope) => subproblems.under(scope),
    startRoot: (visit) => startOfRoot(definition, heuristics, visit),
    improveEarly: (visit, solution) => heuristics.improve(visit, () => relaxationOf(visit, solution)),
    searchRoot: (visit, solution, finishFollows) => heuristics.searchRoot(visit, solution, finishFollows),
    searchNode: (visit, solution) => heuristics.searchNode(visit, solution),
    offerIfWhole,
    diveSteps,
    rests: (node, columns) => columns.flatMap((column) => restOf(node, column) ?? []),
    separation,
    candidates: (visit, solution) => candidatesOf(definition, visit, solution),
    splitsCountFirst: grouping.ordered && grouping.masterVariables.length === 0,
    canTry: (node, decision) => decision.kind !== 'fix' && !splitsCopies(node, decision),
    repair: (node, decision, used, known) =>
      repairColumns(node, splitsCopies(node, decision) ? known : used, decision),
    describeDecision: (node, decision) => describeDecision(decision, grouping, (row) => node.itemOf(row)),
    describeColumn: (column) => describeColumn(grouping, column),
    describeDuals: (duals) => describeDuals(grouping, duals),
    get labels() {
      return grouping.labels;
    },
  };
  const solver: Solver<Subproblem> = {
    formulation,
    workspace,
    finish: new FinishDriver(workspace, lists),
    onVisit: (visit) => certifier?.watch(visit),
    onCounts: certifier && ((...terms) => certifier.recorder.counts(...terms)),
    onCountSplit: certifier && ((...terms) => certifier.splitOnCount(...terms)),
  };
  const search = branchAndPrice(solver, definition.name);
  const { evaluate } = evaluatorOf(problem);

  function work(task: Task, control: Control): unknown {
    if (isHeuristicTask(task)) return workForHeuristic(definition, task, control);
    const [name, plugin] = task.bounder
      ? [BOUNDER, definition.bounder]
      : task.oracle === undefined
        ? ['The enumeration finish', definition.finish ?? lister]
        : [`Oracle "${task.oracle}"`, oracles.find(({ name }) => name === task.oracle)];
    if (!plugin?.work) throw new PluginError(`${name} calls parallel but has no work method.`);
    return callPlugin(name, () => plugin.work?.(task.task, control));
  }

  return {
    ...search,
    evaluate(solution) {
      const found = evaluate(solution);
      pricing.claims.test(found.solution as readonly Column[]);
      separation.pool.test(found.solution as readonly Column[]);
      return found;
    },
    ...distrust(definition, subproblems, chain, oracles, pricing.claims),

    process: (node: Node, context: Context) =>
      certifier?.process(node, context, search.process) ?? search.process(node, context),
    work,
    common: () => (definition.finish?.portable ? lists.kept : undefined),
    adopt: (kept: KeptList) => void (lists.kept = kept),
    ...(close && { close }),
    dispose() {
      workspace.dispose();
      lists.dispose();
    },
  };
}
