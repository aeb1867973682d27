import { type Evaluator, evaluatorOf, givenSolution, originOf } from '../formulations/evaluator.js';
import { endSpareThreads } from '../highs/spare-threads.js';
import { callPlugin, InputError } from '../model/errors.js';
import type { Solution } from '../model/group.js';
import { wantsRelaxation } from '../model/options.js';
import type { Result } from '../model/result.js';
import { cpuSeconds, threadObstacle } from '../platform/index.js';
import { sharedBuffer } from '../platform/memory.js';
import type { Problem } from '../plugin/definition.js';
import { withWhatHolds } from '../plugin/derive.js';
import { openExecutors } from '../run/executors.js';
import { mergeEqualItems } from '../run/merge.js';
import { searchOpener } from '../run/open-search.js';
import { planOf, refuseNestedSolve } from '../run/portable-plan.js';
import { provenanceOf } from '../run/provenance.js';
import { decompositionFigures, raceOf } from '../run/race.js';
import { resultOf } from '../run/result.js';
import { settingsOf } from '../run/settings.js';
import { createControl } from '../tree/control.js';
import { Journal } from '../tree/journal.js';
import { TreeManager, type TreeOutcome } from '../tree/manager.js';
import { now, Signals } from '../tree/signals.js';
import { SearchHolder } from '../tree/source.js';
import { SECONDS_OF } from '../tree/stopwatch.js';
import { addCount } from '../tree/tally.js';
import type { Certifying } from './certificate.js';
import { checkOptions, checkProblem, defaultThreads, type SolveOptions } from './options.js';
import { OracleTests } from './oracle-tests.js';
import { partsOf, type SolvePart, solveParts } from './parts.js';
import { presolvedOf, trivialSolution } from './presolve.js';
import { treeOptions } from './tree-options.js';

/**
 * Finds the best solution and proves it or, at a limit, gives the best one found and a valid bound. It prints
 * nothing. It rejects with an InputError for unfit input, and a PluginError if a plug-in breaks its contract.
 */
export function solve<Instance>(
  problem: Problem<Instance>,
  options: SolveOptions<NoInfer<Instance>> = {},
): Promise<Result> {
  return solveWithFlag(problem, options, new Int32Array(sharedBuffer(4)));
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
  const { signal } = options;
  const interrupt = (): void => void Atomics.store(stopFlag, 0, 1);
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  try {
    const definition = withWhatHolds(problem.definition);
    return await run({ ...problem, definition } as Problem, options as SolveOptions, signals, start);
  } finally {
    signal?.removeEventListener('abort', interrupt);
    await endSpareThreads();
  }
}

async function run(
  problem: Problem,
  options: SolveOptions,
  signals: Signals,
  start: number,
  asPart?: { certificate?: Certifying; onOutcome(outcome: TreeOutcome): void },
): Promise<Result> {
  const cpuBefore = cpuSeconds();
  const evaluator = evaluatorOf(problem);
  const { sign } = evaluator;
  const first = startOf(evaluator, options);
  const settings = settingsOf(problem, options);
  const certificate = options.certificate
    ? await (await import('./certificate.js')).Certificate.of(options.certificate, problem, options)
    : undefined;
  const certifying = certificate ?? asPart?.certificate;
  const given = await planOf(problem, certifying?.restrict(settings) ?? settings, options.pricing);
  const merged = certifying?.allowsMerging === false ? null : mergeEqualItems(given, options.pricing);
  const plan = merged ? await planOf(merged.problem, given.settings, options.pricing) : given;
  const provenance = provenanceOf(problem, plan, options, defaultThreads(), () => signals.stopped());
  const { traceNodes = 0, onProgress } = options;
  const journal = new Journal({ start, sign, traceNodes, onProgress }, signals);
  const { warn } = journal;
  const tests = new OracleTests(options, signals, journal);
  await tests.inFull(plan);
  const { threads: allThreads = defaultThreads() } = options;
  const race = await raceOf(plan, options.seed ?? 1, allThreads > 1 || options.redis !== undefined);
  // HiGHS takes one of the threads.
  const forRace = Number(race !== undefined && allThreads > 1 && !threadObstacle());
  const holder = await SearchHolder.open(race?.open ?? searchOpener(plan));
  let executors: Awaited<ReturnType<typeof openExecutors>> | undefined;
  try {
    await tests.before(holder.search);
    executors = await openExecutors(
      plan,
      {
        ...options,
        defaultThreads: defaultThreads() - forRace,
        threads: options.threads && options.threads - forRace,
      },
      signals,
      warn,
    );
    const { snapshot, store } =
      options.checkpoint || options.resume
        ? await (await import('../run/checkpoints.js')).openCheckpoints(given, merged, options, warn)
        : {};
    certificate?.open(merged, snapshot, options, warn);
    const tree = {
      ...treeOptions(options, evaluator),
      finishRoot: wantsRelaxation(plan.settings),
      store,
      rival: race,
      certificate: certifying,
      lastResort: () => trivialSolution(plan, createControl(signals, 0)),
      audit: (stopped: boolean) => tests.after(holder.search, stopped),
    };
    const blocks = holder.search.blocks?.();
    if (blocks) journal.emit({ type: 'decomposition', ...blocks });
    const manager = new TreeManager(holder, signals, journal, tree, executors);
    const isOver = snapshot?.open.length === 0;
    // A certificate cannot go back to a root that it has split.
    const isSplit = certificate && snapshot?.open.some(({ depth }) => depth > 0);
    const parts = isOver || isSplit ? [] : await partsOf(plan);
    if (snapshot) manager.resume(snapshot, parts.length > 0);
    manager.offer(first && merged ? merged.toMerged(first) : first);
    for (const each of await presolvedOf(plan, isOver, () => createControl(signals, tree.seed))) {
      manager.offer(each.solution);
      manager.assume(certifying?.boundOf(plan.problem, each) ?? sign * each.bound);
    }
    const prepared = journal.seconds - tests.seconds;
    if (parts.length > 0)
      await solveParts(
        plan.problem,
        parts,
        options,
        { manager, signals, certificate, warn },
        outcomeOf(signals),
      );
    const outcome = await manager.run();
    asPart?.onOutcome(outcome);
    addCount(outcome.tally, SECONDS_OF.presolve, prepared);
    addCount(outcome.tally, SECONDS_OF.oracleTests, tests.seconds);
    const { seconds } = journal;
    const threads = forRace + (outcome.alone ? 1 : (executors.helpers?.threads ?? 1));
    const run = {
      seconds,
      seed: tree.seed,
      threads,
      provenance,
      ...(options.cutoff !== undefined && { cutoff: options.cutoff }),
      ...(problem.kind === 'model' && {
        decomposition: decompositionFigures(plan, outcome, holder.search.blocks?.()),
      }),
    };
    const result = resultOf(
      outcome,
      plan,
      { sign, toLabels: (merged ?? evaluator).toLabels },
      run,
      cpuBefore && (cpuSeconds() as number) - cpuBefore,
    );
    certificate?.conclude(result);
    const details = await detailsOf(problem, result);
    return details === undefined ? result : { ...result, details };
  } finally {
    const closed = Promise.all([holder.dispose(), executors?.close()]);
    certificate?.close();
    await closed;
  }
}

/** Solves a part of a problem, under the same interrupt as the whole. */
function outcomeOf({ memory }: Signals): SolvePart {
  return async (part, options, certificate) => {
    const start = now();
    const signals = Signals.create(start + 1000 * (options.timeLimit ?? Infinity), memory.interrupt);
    const outcomes: TreeOutcome[] = [];
    await run(part, options, signals, start, { certificate, onOutcome: (outcome) => outcomes.push(outcome) });
    return outcomes[0];
  };
}

function detailsOf(problem: Problem, { groups }: Result): unknown {
  const origin = groups && originOf(groups);
  if (problem.kind !== 'grouping' || !origin) return undefined;
  return callPlugin("The problem's details", () =>
    problem.definition.details?.(problem.instance, origin.groups),
  );
}

function startOf(
  { evaluate, fromLabels }: Evaluator,
  { start, startTypes, startData }: SolveOptions,
): Solution | undefined {
  try {
    return start && evaluate(fromLabels(givenSolution(start, startTypes, startData))).solution;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The start is no feasible solution. ${error.message}`);
  }
}
