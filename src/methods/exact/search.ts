import type { Control } from '../../model/control.js';
import { callPlugin, PluginError } from '../../model/errors.js';
import type { SearchSettings } from '../../model/options.js';
import type { Problem } from '../../plugin/definition.js';
import { evaluatorOf } from '../../plugin/evaluator.js';
import type { Oracle } from '../../pricing/oracle.js';
import type { Search } from '../../tree/search.js';
import { type HeuristicTask, isHeuristicTask, workForHeuristic } from '../heuristic.js';
import { columnFinish } from './finish/column-finish.js';
import { FinishDriver } from './finish/driver.js';
import { MasterNode } from './master-node.js';
import { type Node, ROOT, type State } from './state.js';
import { Workspace } from './workspace.js';

/** A plug-in's task for another thread, with the name of the oracle if it is not the finish's. */
type Task = HeuristicTask | { readonly oracle?: string; readonly task: never };

/** Branch-and-price, as a search for the tree to drive. */
export function createExactSearch(
  problem: Extract<Problem, { kind: 'grouping' }>,
  oracles: readonly Oracle<unknown>[],
  settings: SearchSettings,
): Search<State> {
  const { definition, instance } = problem;
  const workspace = new Workspace(definition, instance, oracles, settings);
  const lister = oracles.find((oracle) => oracle.enumerate);
  const finish = new FinishDriver(workspace, (node) =>
    settings.enumeration
      ? (definition.finish ?? (lister ? columnFinish(workspace.grouping, node, lister) : null))
      : null,
  );

  function work(task: Task, control: Control): unknown {
    if (isHeuristicTask(task)) return workForHeuristic(definition, task, control);
    const name = task.oracle === undefined ? 'The enumeration finish' : `Oracle "${task.oracle}"`;
    const plugin =
      task.oracle === undefined
        ? (definition.finish ?? lister)
        : oracles.find(({ name }) => name === task.oracle);
    if (!plugin?.work) throw new PluginError(`${name} calls parallel but has no work method.`);
    return callPlugin(name, () => plugin.work?.(task.task, control));
  }

  return {
    integral: workspace.grouping.integral,
    evaluate: evaluatorOf(problem).evaluate,
    root: () => ({ bound: -Infinity, state: ROOT }),
    process: (node: Node, context) => {
      const { state } = node;
      if (state.kind === 'list') return finish.searchList({ ...node, state }, context);
      if (state.kind === 'widening') return finish.widen({ ...node, state }, context);
      return new MasterNode(workspace, finish, { ...node, state }, context).process();
    },
    work,
    dispose: () => workspace.dispose(),
  };
}
