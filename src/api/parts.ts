// A problem that falls into independent parts. In one tree, their branchings would multiply, so each gets a solve of its own.
import { evaluatorOf, groupingOf } from '../formulations/evaluator.js';
import { callPlugin, PluginError } from '../model/errors.js';
import { isValid } from '../model/features.js';
import type { Solution } from '../model/group.js';
import { wantsRelaxation } from '../model/options.js';
import { uses } from '../model/techniques.js';
import type { Part, Problem } from '../plugin/definition.js';
import type { Plan } from '../run/open-search.js';
import type { TreeManager, TreeOutcome } from '../tree/manager.js';
import type { Signals } from '../tree/signals.js';
import type { Certificate, Certifying } from './certificate.js';
import type { SolveOptions } from './options.js';

/** Each part first gets so many nodes, so that a hard one does not leave the others without a solution. */
const FIRST_NODES = 200;

interface Progress extends Part<unknown> {
  /** Minimised. */
  bound: number;
  best?: Solution;
  isDone: boolean;
}

export type SolvePart = (
  part: Problem,
  options: SolveOptions,
  certificate?: Certifying,
) => Promise<TreeOutcome>;

/** Empty unless the problem is to be solved part by part. */
export async function partsOf({ problem, settings }: Plan): Promise<readonly Part<unknown>[]> {
  if (problem.kind !== 'grouping' || !problem.definition.split || !uses(settings, 'splitting')) return [];
  // What is shown of the master is about the whole problem.
  if (settings.method !== 'exact' || settings.traceIterations || wantsRelaxation(settings)) return [];
  const grouping = groupingOf(problem);
  if (!isValid('splitting', grouping) || grouping.constraints.length > 0) return [];
  const { definition, instance } = problem;
  const parts = (await callPlugin("The problem's split", () => definition.split?.(instance))) ?? [];
  if (parts.length < 2) return [];
  const items = parts.flatMap((part) => part.items).sort((a, b) => a - b);
  if (items.length !== grouping.size || items.some((item, place) => item !== place))
    throw new PluginError("The problem's split must put each item into one part.");
  return parts;
}

/** Gives the manager the sum of the parts' bounds, and the union of their solutions. */
export async function solveParts(
  whole: Problem,
  given: readonly Part<unknown>[],
  options: SolveOptions,
  tree: { manager: TreeManager; signals: Signals; certificate?: Certificate; warn(message: string): void },
  solve: SolvePart,
): Promise<void> {
  const { manager, signals } = tree;
  const { sign } = evaluatorOf(whole);
  const parts = given.map((part): Progress => ({
    ...part,
    bound: -Infinity,
    best: within(part, manager.solution),
    isDone: false,
  }));
  const raise = (part: Progress, bound: number): void => {
    part.bound = Math.max(part.bound, bound);
    manager.assume(bound === Infinity ? bound : parts.reduce((sum, each) => sum + each.bound, 0));
    manager.tick();
  };
  let nodesLeft = options.nodeLimit ?? Infinity;
  for (const nodes of [FIRST_NODES, Infinity]) {
    const open = parts.filter(({ isDone }) => !isDone);
    for (const [place, part] of open.entries()) {
      // Even when time is up, each part's first solution is needed.
      if (nodesLeft <= 0 || (part.best && signals.stopped())) continue;
      const problem = { ...whole, instance: part.instance } as Problem;
      const isLast = parts.every((other) => other === part || other.isDone);
      const nodeLimit = Math.min(isLast ? Infinity : nodes, nodesLeft);
      const certificate = tree.certificate?.ofPart(parts.indexOf(part), parts.length);
      const own: SolveOptions = {
        ...options,
        ...OF_THE_WHOLE,
        disable: [...(options.disable ?? []), 'merging', 'splitting'],
        checkOracles: options.checkOracles === false ? false : undefined,
        timeLimit: signals.secondsLeft() / (open.length - place),
        nodeLimit: nodeLimit < Infinity ? nodeLimit : undefined,
        start: part.best && evaluatorOf(problem).toLabels(part.best),
        onProgress(event) {
          if (event.type === 'warning') tree.warn(event.message);
          if (event.type === 'bounds')
            raise(part, sign * (event[sign === 1 ? 'lowerBound' : 'upperBound'] ?? -sign * Infinity));
        },
      };
      const outcome = await solve(problem, own, certificate);
      certificate?.proved(outcome.lower);
      nodesLeft -= outcome.tally.nodes;
      part.best = outcome.best?.solution;
      part.isDone = outcome.stoppedBy === null || outcome.stoppedBy === 'gap';
      if (parts.every(({ best }) => best)) manager.offer(parts.flatMap(inTheWhole));
      manager.count(outcome.tally);
      raise(part, outcome.lower);
      if (outcome.lower === Infinity) return;
    }
  }
}

const OF_THE_WHOLE: SolveOptions = {
  certificate: undefined,
  checkpoint: undefined,
  resume: undefined,
  cutoff: undefined,
  startTypes: undefined,
  startData: undefined,
  traceNodes: undefined,
};

function inTheWhole({ items, types, best = [] }: Progress): Solution {
  return best.map(({ items: own, type = 0, data, count }) => ({
    items: own.map((item) => items[item]),
    type: types[type],
    data,
    count,
  }));
}

function within({ items, types }: Part<unknown>, solution: Solution | undefined): Solution | undefined {
  const placeOf = new Map(items.map((item, place) => [item, place]));
  return solution
    ?.filter((group) => placeOf.has(group.items[0]))
    .map(({ items: own, type = 0, data, count }) => ({
      items: own.map((item) => placeOf.get(item) as number),
      type: types.indexOf(type),
      data,
      count,
    }));
}
