import { type NotedSource, readSource } from '../io/source.js';
import { InputError, PluginError } from '../model/errors.js';
import type { InputSource } from '../model/input.js';
import type { FlagValues, Problem, ProblemFactory } from '../plugin/definition.js';
import { describeFault, isInputError } from './faults.js';
import { tell } from './host.js';
import { type InstanceFlags, instanceOptionsOf } from './instance-flags.js';
import { problemFlagsOf } from './problem-flags.js';
import { problemHint } from './problem-hint.js';

/** A file that has been read and found sound. */
export interface InstanceFile {
  /** As given on the command line. */
  readonly path: string;
  /** The one line that says what was read. */
  readonly description: string;
  /** The reader's doubts. */
  readonly warnings: string[];
  readonly problem: Problem;
  /** The same instance with another k. */
  withK(k: number): Problem;
}

export async function readInstance(
  factory: ProblemFactory<unknown>,
  path: string,
  flags: InstanceFlags,
): Promise<InstanceFile> {
  const options = instanceOptionsOf(factory.definition, flags);
  const own = problemFlagsOf(factory.definition, flags);
  const source: NotedSource = await readSource(path, options);
  const problem = parse(factory, source, own);
  const { name, notes, warnings } = source;
  return {
    path,
    description: `Read ${name}${notes.length > 0 ? `: ${notes.join('; ')}` : ''}`,
    warnings,
    problem,
    withK: (k) => (k === options.k ? problem : parse(factory, source.withK(k), own)),
  };
}

/** Says what was read. Warnings show even where that does not. */
export function announce(file: InstanceFile, { quiet }: { readonly quiet?: boolean }): void {
  if (!quiet) tell(file.description);
  for (const warning of file.warnings) tell(`Warning: ${warning}`);
}

/** Reads all files before any is solved, and names every bad one at once. */
export async function readInstances(
  factory: ProblemFactory<unknown>,
  paths: readonly string[],
  flags: InstanceFlags,
): Promise<InstanceFile[]> {
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) {
    throw new InputError('Standard input (-) can be read only once.');
  }
  const files: InstanceFile[] = [];
  const faults = new Set<string>();
  for (const path of paths) {
    try {
      files.push(await readInstance(factory, path, flags));
    } catch (error) {
      if (!isInputError(error)) throw error;
      faults.add(describeFault(error));
    }
  }
  if (faults.size > 0) throw new InputError([...faults].join('\nbnp: '));
  return files;
}

function parse(factory: ProblemFactory<unknown>, source: InputSource, flags: FlagValues): Problem {
  const { definition } = factory;
  if (!definition.read) return factory(source.json());
  try {
    return factory(definition.read(source, flags));
  } catch (cause) {
    if (isInputError(cause)) {
      throw definition.name === 'biclique' ? new InputError(cause.message + problemHint(source.text)) : cause;
    }
    throw new PluginError(`The reader of ${definition.name} threw on ${source.name}: ${String(cause)}`, {
      cause,
    });
  }
}
