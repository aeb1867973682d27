// Finds out, before anything is solved, which runs a comparison consists of and whether all can start.
import { readFileSync, statSync } from 'node:fs';
import { modelOf, STATED } from '../../formulations/blocks/build.js';
import { grouped } from '../../io/messages.js';
import { InputError } from '../../model/errors.js';
import { hashOf } from '../../model/hash.js';
import { defaultThreads } from '../../api/options.js';
import { fileOf, moduleUrl } from '../../platform/index.js';
import type { Problem } from '../../plugin/definition.js';
import { fileFlagsOf, problemFlagsOf, sideFilesOf } from '../../plugin/read.js';
import { PROGRAM_PREFIX, programFrom, SCRIPT } from '../../pricing/oracles/program/program.js';
import { codeIn } from '../../run/code.js';
import { planOf } from '../../run/portable-plan.js';
import { instanceHash, resolvedOptions } from '../../run/provenance.js';
import { settingsOf } from '../../run/settings.js';
import { inputsOf } from '../files.js';
import { type InstanceFile, readInstances } from '../instances.js';
import { type InstanceFlags, instanceOptionsOf } from '../instance-flags.js';
import { loadProblem, problemOfFiles } from '../modules.js';
import { shortNames } from '../short-names.js';
import { type SolveFlags, solveOptionsOf } from '../solve-flags.js';
import { startOf } from '../start.js';
import { type Config, flagsOf, type GivenFlags, parseFlags } from './configs.js';
import type { Spool } from './spool.js';

const MOST_RUNS = 100_000;

/** A run that is asked for. */
export interface Job {
  /** Equal for runs that can stand for each other. */
  readonly run: string;
  readonly file: string;
  readonly config: string;
  readonly seed: number;
  /** The hash of the instance. */
  readonly instance: string | null;
  /** Equal for runs that must agree on the optimum. */
  readonly subject: string | null;
  /** For `bnp solve`. */
  readonly args: readonly string[];
}

export interface Request {
  readonly paths: readonly string[];
  readonly configs: readonly Config[];
  readonly common: GivenFlags;
  /** Default: the seed of each configuration. */
  readonly seeds?: readonly number[];
  /** Gets each instance when it has been read. */
  readonly onRead: (file: InstanceFile) => void;
}

export interface Experiment {
  /** For each file and seed, the job of each configuration. */
  readonly trials: Job[][];
  /** All files that the runs read or write. */
  readonly files: (string | undefined)[];
}

export async function experimentOf(request: Request, spool: Spool): Promise<Experiment> {
  const { configs, seeds } = request;
  const paths = await spool.keepAll([...new Set(request.paths)]);
  const readings = new Map<string, InstanceFile[]>();
  const trials = new Map<string, Job[][]>();
  const used: Experiment['files'] = [];
  let count = 0;
  for (const config of configs) {
    const blame = (error: unknown): never => {
      const isOwn = error instanceof InputError && config.words.length > 0;
      throw isOwn ? new InputError(`${config.name}: ${error.message}`) : error;
    };
    const given = await flagsOf(config, request.common).catch(blame);
    const choice = given.get('problem')?.[0].slice('--problem='.length);
    const factory = await loadProblem(choice ?? problemOfFiles(request.paths));
    const { definition } = factory;
    const words = await spool.keepIn([...given.values()].flat(), fileFlagsOf(definition));
    const { command } = await parseFlags(words).catch(blame);
    const flags = command.opts<InstanceFlags & SolveFlags>();
    if (flags.resume)
      throw new InputError(
        '--resume does not go with compare, whose runs start anew. --runs continues a comparison.',
      );
    if (seeds && flags.seed !== undefined)
      throw new InputError(`${config.name}: --seed is given for all configurations already.`);
    used.push(
      ...inputsOf(request.paths, flags, definition),
      flags.start,
      flags.checkpoint,
      flags.certificate,
      flags.rootMaster,
    );

    const reading = hashOf([
      flags.problem,
      instanceOptionsOf(definition, flags),
      problemFlagsOf(definition, flags),
      sideFilesOf(definition, flags),
    ]);
    const files = readings.get(reading) ?? (await readInstances(factory, paths, flags));
    if (!readings.has(reading)) files.forEach(request.onRead);
    readings.set(reading, files);
    if ((count += files.length * (seeds?.length ?? 1)) > MOST_RUNS)
      throw new InputError(`A comparison may have at most ${grouped(MOST_RUNS)} runs.`);

    const nameOf = shortNames(files.map(({ path }) => path));
    const code = codeOf(flags);
    for (const { path, problem } of files) {
      const options = await (async () => {
        const own = solveOptionsOf(command, problem);
        const plan = await planOf(problem, settingsOf(problem, own), own.pricing);
        const start = await startOf(flags.start, path, flags.k, problem, flags.encoding);
        return resolvedOptions(plan, { ...own, ...start, threads: own.threads ?? defaultThreads() });
      })().catch(blame);
      // The path of one of a file's several instances ends in its name.
      const source =
        paths.find((each) => each === path) ?? paths.findLast((each) => path.startsWith(`${each}#`)) ?? path;
      const part =
        source === path || given.has('instance') ? [] : [`--instance=${path.slice(source.length + 1)}`];
      const [file, instance] = [nameOf(path), instanceHash(problem)];
      const subject = subjectHash(problem, instance);
      const ofFile = trials.get(file) ?? [];
      trials.set(file, ofFile);
      (seeds ?? [Number(options.seed)]).forEach((seed, place) => {
        const run = hashOf([instance ?? file, { ...options, seed }, code]);
        const args = [...words, ...part, ...(seeds ? [`--seed=${seed}`] : []), '--', source];
        (ofFile[place] ??= []).push({ run, file, config: config.name, seed, instance, subject, args });
      });
    }
  }
  return { trials: [...trials.values()].flat(), files: used };
}

/** A model's file has one optimum, whatever its decomposition. */
function subjectHash(problem: Problem, instance: string | null): string | null {
  return problem.kind === 'model' && STATED in problem.definition ? hashOf(modelOf(problem).model) : instance;
}

/** The text of the user's modules and scripts, and of what they import. Two versions of an oracle have one name, and are not the same run. */
function codeOf({ problem, pricing = [] }: InstanceFlags & SolveFlags): string {
  const named = [problem ?? '', ...pricing].flatMap((choice) =>
    choice.startsWith(PROGRAM_PREFIX) ? programFrom(choice.slice(PROGRAM_PREFIX.length)).command : choice,
  );
  const files = named
    .filter((word) => SCRIPT.test(word) || /^\.+[/\\]/.test(word))
    .map((word) => fileOf(moduleUrl(word)));
  return hashOf(
    files.map((file) =>
      file?.exists && statSync(file.path).isFile() ? [readFileSync(file.path), codeIn(file.path)] : null,
    ),
  );
}
