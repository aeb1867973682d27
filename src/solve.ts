import { availableParallelism } from 'node:os';
import { type Plan, searchOpener } from './methods/open-search.js';
import { addressOf, planOf, refuseNestedSolve } from './methods/portable-plan.js';
import { resultOf } from './methods/result.js';
import { settingsOf } from './methods/settings.js';
import { InputError } from './model/errors.js';
import type { Solution } from './model/group.js';
import type { Result } from './model/result.js';
import { checkOptions, checkProblem, type SolveOptions } from './options.js';
import type { Problem } from './plugin/definition.js';
import { type Evaluator, evaluatorOf, type LabelGroups } from './plugin/evaluator.js';
import { TreeManager, type TreeOptions } from './tree/manager.js';
import { now, Signals } from './tree/signals.js';
import { SearchHolder } from './tree/source.js';
import { ThreadPool } from './tree/thread-pool.js';

const MOST_DEFAULT_THREADS = 8;

/**
 * Finds the best solution and proves it or, at a limit, gives the best one found and a valid bound. It prints
 * nothing. It rejects with an InputError for unfit input, and a PluginError if a plug-in breaks its contract.
 */
export function solve<Instance>(
  problem: Problem<Instance>,
  options: SolveOptions<NoInfer<Instance>> = {},
): Promise<Result> {
  return solveWithFlag(problem, options, new Int32Array(1));
}

/** As `solve`, and also stops, as for a signal, once another thread sets the shared `stopFlag[0]` to 1. */
export async function solveWithFlag<Instance>(
  problem: Problem<Instance>,
  options: SolveOptions<NoInfer<Instance>>,
  stopFlag: Int32Array,
): Promise<Result> {
  const start = now();
  refuseNestedSolve();
  checkProblem(problem);
  checkOptions(options);
  const signals = Signals.create(start + 1000 * (options.timeLimit ?? Infinity), stopFlag);
  return run(problem as Problem, options as SolveOptions, signals, start);
}

async function run(
  problem: Problem,
  options: SolveOptions,
  signals: Signals,
  start: number,
): Promise<Result> {
  const evaluator = evaluatorOf(problem);
  const { sign } = evaluator;
  const first = options.start && startOf(evaluator, options.start);
  const plan = await planOf(problem, settingsOf(problem, options), options.pricing);
  const tree = treeOptions(options, start, sign);
  const pool = poolFor(plan, options, signals);
  const holder = await SearchHolder.open(searchOpener(plan));
  try {
    const manager = new TreeManager(holder, signals, tree, { executor: pool, helpers: pool });
    manager.assume(-Infinity, first);
    const presolved = problem.definition.presolve?.(problem.instance);
    if (presolved) manager.assume(sign * presolved.bound, presolved.solution);
    const outcome = await manager.run();
    const seconds = (now() - start) / 1000;
    return resultOf(outcome, plan, evaluator, { seconds, seed: tree.seed, threads: pool?.threads ?? 1 });
  } finally {
    holder.dispose();
    await pool?.close();
  }
}

function startOf({ evaluate, fromLabels }: Evaluator, groups: LabelGroups): Solution {
  try {
    return evaluate(fromLabels(groups)).solution;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The start is no feasible solution. ${error.message}`);
  }
}

function treeOptions(options: SolveOptions, start: number, sign: 1 | -1): TreeOptions {
  const { seed = 1, gap = 0, nodeLimit = Infinity, rootOnly = false, traceNodes = 0 } = options;
  const { maxOpenNodes = 100_000, signal, onProgress } = options;
  const budget = options.nodeOrder === 'depth-first' ? 0 : maxOpenNodes;
  return { start, sign, seed, gap, nodeLimit, rootOnly, budget, traceNodes, signal, onProgress };
}

function poolFor(plan: Plan, options: SolveOptions, { memory }: Signals): ThreadPool | undefined {
  const threads = options.threads ?? Math.min(availableParallelism(), MOST_DEFAULT_THREADS);
  if (threads === 1) return undefined;
  const address = addressOf(plan, options.pricing);
  if ('module' in address) return new ThreadPool(threads, { address, memory });
  const message = `${address.obstacle}, so it runs on one thread. Export it, with module: import.meta.url.`;
  if (options.threads) options.onProgress?.({ type: 'warning', message });
  return undefined;
}
