// From a file's text to a problem, for the command and for the library alike.
import type { NotedSource } from '../io/noted-source.js';
import { InputError, PluginError } from '../model/errors.js';
import type { InstanceOptions } from '../model/input.js';
import { OWN_OPTIONS, ownKey, type SideFile } from '../model/side-files.js';
import type { FlagValues, Problem, ProblemFactory } from './definition.js';

/** These act before a problem's reader does, so that no problem has to list them. */
const FOR_EVERY_PROBLEM: readonly string[] = [
  'encoding',
  'decimal',
  'skip',
  'comment',
  'sheet',
  'missing',
  'ignore',
  'hidden',
  'alike',
] satisfies (keyof InstanceOptions)[];

export function takesOption({ instanceOptions = [] }: Problem['definition'], key: string): boolean {
  return [...instanceOptions, ...FOR_EVERY_PROBLEM].includes(key);
}

/** The values of a problem's own flags, among all that were given. */
export function problemFlagsOf({ flags = {} }: Problem['definition'], given: object): FlagValues {
  return Object.fromEntries(
    Object.entries(flags).map(([key, flag]) => [key, (given as FlagValues)[key] ?? flag.default]),
  );
}

/** The names of a problem's flags of the type `file`. */
export function fileFlagsOf({ flags = {} }: Problem['definition']): string[] {
  return Object.keys(flags).filter((key) => flags[key].type === 'file');
}

/** The files that those flags name, by flag. */
export function sideFilesOf(definition: Problem['definition'], given: object): Record<string, SideFile> {
  const values = problemFlagsOf(definition, given);
  const optionsOf = (flag: string): InstanceOptions =>
    Object.fromEntries(OWN_OPTIONS.map((option) => [option, (given as FlagValues)[ownKey(flag, option)]]));
  return Object.fromEntries(
    fileFlagsOf(definition)
      .filter((flag) => values[flag] !== undefined)
      .map((flag) => [flag, { name: String(values[flag]), options: optionsOf(flag) }]),
  );
}

/** A refusal ends with what `hint` says of the text, and with the reader's warnings up to then. */
export function problemFrom(
  source: NotedSource,
  factory: ProblemFactory<unknown>,
  flags: FlagValues,
  hint?: (text: string) => string,
): Problem {
  const { definition } = factory;
  if (!definition.read) return factory(source.json());
  try {
    return factory(definition.read(source, flags));
  } catch (cause) {
    if (cause instanceof InputError) {
      const warnings = source.warnings.map((warning) => `\nWarning: ${warning}`);
      throw new InputError(cause.message + (hint?.(source.text) ?? '') + warnings.join(''));
    }
    throw new PluginError(`The reader of ${definition.name} threw on ${source.name}: ${String(cause)}`, {
      cause,
    });
  }
}

/** The one line that says what was read. `part` names one of a file's several instances. */
export function descriptionOf({ name, notes }: NotedSource, part = ''): string {
  return `Read ${name}${part}${notes.length > 0 ? `: ${notes.join('; ')}` : ''}`;
}
