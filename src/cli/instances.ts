import type { NotedSource } from '../io/noted-source.js';
import { nameOf, readSource, refuseTwoReadings } from '../io/source.js';
import { InputError } from '../model/errors.js';
import type { Problem, ProblemFactory } from '../plugin/definition.js';
import { descriptionOf, problemFlagsOf, problemFrom, sideFilesOf } from '../plugin/read.js';
import { describeFault } from './faults.js';
import { printable } from '../report/text.js';
import { mayBlock } from './files.js';
import { send, tell } from './host.js';
import { type InstanceFlags, instanceOptionsOf } from './instance-flags.js';
import { problemHint } from './problem-hint.js';

/** A file that has been read and found sound. */
export interface InstanceFile {
  /** As given on the command line, with `#` and the name of the instance if the file has several. */
  readonly path: string;
  /** The one line that says what was read. */
  readonly description: string;
  /** Of a problem's own reader. */
  readonly warnings: string[];
  readonly problem: Problem;
  /** The same instance with another k. */
  withK(k: number): Problem;
}

/** For a command that takes one instance. */
export async function readInstance(
  factory: ProblemFactory<unknown>,
  path: string,
  flags: InstanceFlags,
): Promise<InstanceFile> {
  const files = await readFile(factory, path, flags);
  requireOne(files);
  return files[0];
}

/** Refuses a file that has turned out to hold several instances. */
export function requireOne(files: readonly InstanceFile[]): void {
  if (files.length === 1) return;
  const [, path, name] = /^(.*)#(.*)$/s.exec(files[0].path) ?? [];
  throw new InputError(`${path} holds ${files.length} instances; choose one, as in --instance ${name}.`);
}

async function readFile(
  factory: ProblemFactory<unknown>,
  path: string,
  flags: InstanceFlags,
): Promise<InstanceFile[]> {
  const options = instanceOptionsOf(factory.definition, flags);
  const own = problemFlagsOf(factory.definition, flags);
  const hint = factory.definition.name === 'biclique' ? problemHint : undefined;
  const fileOf = (source: NotedSource): InstanceFile => {
    const problem = problemFrom(source, factory, own, hint);
    const { warnings, instances, picked } = source;
    const part = instances.length > 1 ? `#${picked}` : '';
    return {
      path: path + part,
      description: descriptionOf(source, part),
      warnings,
      problem,
      withK: (k) => (k === options.k ? problem : problemFrom(source.withK(k), factory, own, hint)),
    };
  };
  const source = await readSource(path, options, sideFilesOf(factory.definition, flags));
  const first = fileOf(source);
  const others = options.instance === undefined ? source.instances.slice(1) : [];
  return [first, ...others.map((name) => fileOf(source.withInstance(name)))];
}

/** Says what was read. Warnings show even where that does not. */
export function announce(file: InstanceFile, { quiet }: { readonly quiet?: boolean }): void {
  if (!quiet) tell(file.description);
  for (const warning of file.warnings) tell(`Warning: ${warning}`);
}

/** However short a time limit is, reading gets this long, so that a small file always gives a result. */
const LEAST_SECONDS = 2;

/** Ends the command if reading the file takes longer than `limit`. */
export async function withinLimit<Content>(
  path: string,
  limit: number | undefined,
  read: () => Promise<Content>,
): Promise<Content> {
  if (limit === undefined) return read();
  const text = `bnp: The time limit ended while ${nameOf(path)} was read. Give a longer --time-limit.\n`;
  send({
    type: 'deadline',
    seconds: Math.max(LEAST_SECONDS, limit),
    text: printable(text),
    mayBlock: mayBlock(path),
  });
  return read().finally(() => send({ type: 'deadline-met' }));
}

/** Reads all files before any is solved, and names every bad one at once. Each may take the whole `timeLimit`. */
export async function readInstances(
  factory: ProblemFactory<unknown>,
  paths: readonly string[],
  flags: InstanceFlags & { readonly timeLimit?: number },
): Promise<InstanceFile[]> {
  refuseTwoReadings(paths);
  const files: InstanceFile[] = [];
  const faults = new Set<string>();
  for (const path of paths) {
    const spent = paths.length > 1 ? 0 : process.uptime();
    const seconds = flags.timeLimit === undefined ? undefined : flags.timeLimit - spent;
    try {
      files.push(...(await withinLimit(path, seconds, () => readFile(factory, path, flags))));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.add(describeFault(error));
    }
  }
  if (faults.size > 0) throw new InputError([...faults].join('\nbnp: '));
  return files;
}
