import { groupsIn } from '../model/column.js';
import { type Control, parallelOf } from '../model/control.js';
import { callPlugin, InputError, PluginError } from '../model/errors.js';
import type { Solution } from '../model/group.js';
import type { Problem } from '../plugin/definition.js';
import type { Heuristic, HeuristicRequest, Relaxation } from '../plugin/heuristic.js';
import type { Contracted } from '../pricing/oracle.js';
import type { TreeContext } from '../tree/search.js';

/** Where and how a heuristic is run. */
export interface HeuristicCall<Instance> {
  readonly stage: HeuristicRequest<Instance>['stage'];
  readonly view: Contracted<Instance> & { readonly demands?: readonly number[] };
  readonly relaxation?: Relaxation | null;
  /** Choices left out get the heuristic's defaults. */
  readonly options?: Readonly<Record<string, string>>;
  /**
   * Maps a solution of the view to original items.
   * Default: `view.superNodes` is expanded at stage `node`.
   */
  readonly restore?: (solution: Solution) => Solution;
  /** The values of master variables, as entries of a solution. */
  readonly entriesFor?: (values?: Readonly<Record<string, number>>) => Solution;
}

/** What `runHeuristic` passes to `parallel`. The search's `work` must hand it to `workForHeuristic`. */
export interface HeuristicTask {
  readonly heuristic: string;
  readonly task: unknown;
}

/** Runs one heuristic within a node, and offers its solutions to the tree. */
export async function runHeuristic<Instance, State>(
  heuristic: Heuristic<Instance>,
  context: TreeContext<State>,
  call: HeuristicCall<Instance>,
): Promise<void> {
  const { stage, view, relaxation = null } = call;
  const restore = call.restore ?? ((solution) => (stage === 'node' ? expand(view, solution) : solution));
  const defaults = Object.entries(heuristic.options ?? {}).map(([name, values]) => [name, values[0]]);
  const request: HeuristicRequest<Instance> = {
    instance: view.instance,
    superNodes: view.superNodes,
    apart: view.apart,
    demands: view.demands,
    stage,
    best: stage === 'node' ? null : groupsIn(context.best()),
    relaxation,
    options: { ...Object.fromEntries(defaults), ...call.options },
    shouldStop: context.shouldStop,
    secondsLeft: context.secondsLeft,
    pause: context.pause,
    random: context.random,
    ...parallelOf(context, (task) => ({ heuristic: heuristic.name, task })),
    offer: (solution, values) => {
      try {
        const groups = restore(solution);
        context.offer(values && call.entriesFor ? [...groups, ...call.entriesFor(values)] : groups);
      } catch (cause) {
        if (!(cause instanceof InputError || cause instanceof PluginError)) throw cause;
        throw new PluginError(`Heuristic '${heuristic.name}': ${cause.message}`, { cause });
      }
    },
  };
  await context.during('primalHeuristics', () =>
    callPlugin(`Heuristic '${heuristic.name}'`, () => heuristic.run(request)),
  );
}

export function isHeuristicTask(task: unknown): task is HeuristicTask {
  return typeof task === 'object' && task !== null && 'heuristic' in task && 'task' in task;
}

/** Does a task that one of the problem's `heuristics` or `methods` gave to `parallel`. */
export function workForHeuristic(
  definition: Problem['definition'],
  { heuristic: name, task }: HeuristicTask,
  control: Control,
): Promise<unknown> {
  const { heuristics = [], methods = [] } = definition;
  const heuristic = [...heuristics, ...methods].find((other) => other.name === name && other.work);
  return callPlugin(`Heuristic '${name}'`, () => {
    if (!heuristic?.work) throw new PluginError(`Heuristic '${name}' calls parallel but has no work method.`);
    return heuristic.work(task as never, control);
  });
}

function expand({ superNodes }: Contracted<unknown>, solution: Solution): Solution {
  const itemsOf = (superNode: number): readonly number[] => {
    if (!superNodes[superNode]) throw new InputError(`${superNode} is no super-node.`);
    return superNodes[superNode];
  };
  return solution.map((group) => ({ ...group, items: group.items.flatMap(itemsOf) }));
}

/** The problem before any decision. A search problem has no super-nodes. */
export function wholeView<Instance>({
  kind,
  definition,
  instance,
}: Problem<Instance>): HeuristicCall<Instance>['view'] {
  const items = kind === 'grouping' ? definition.items(instance) : 0;
  const length = typeof items === 'number' ? items : items.length;
  const demands = kind === 'grouping' ? definition.demands?.(instance) : undefined;
  return { instance, superNodes: Array.from({ length }, (_, item) => [item]), apart: [], demands };
}
