import type { EventEmitter } from 'node:events';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { lengthOf } from '../io/lengths.js';
import { InputError, PluginError } from '../model/errors.js';
import { kebabCase, OWN_OPTIONS } from '../model/side-files.js';
import { builtInProblems } from '../problems/index.js';
import { addOwnReadingFlags } from './instance-flags.js';
import { DEFAULT_PROBLEM, loadProblem, problemIn, problemOfFiles } from './modules.js';
import { anyNumber, anyWholeNumber, nonEmpty } from './values.js';

function length(text: string): number | string {
  if (text.trim() !== '' && /^[\d.e+-]+$/i.test(text)) return anyNumber(text);
  if (lengthOf(text)) return text;
  throw new InvalidArgumentError('Give a number, or a length such as 2.4m, 1/8in or "8ft 6in".');
}

const PARSERS = { integer: anyWholeNumber, number: anyNumber, string: nonEmpty, file: nonEmpty, length };
const PLACEHOLDERS: Readonly<Record<string, string>> = { string: ' <TEXT>', file: ' <FILE>', boolean: '' };

export const longName = (key: string): string => `--${kebabCase(key)}`;

const isTaken = (command: Command, key: string): boolean =>
  key === 'help' ||
  command.options.some((other) => other.long === longName(key) || other.attributeName() === key);

/** Whether a key can name one more flag of the command. */
export const isFreeFlag = (command: Command, key: string): boolean =>
  /^(?!no[A-Z])[a-z][a-zA-Z\d]*$/.test(key) && !isTaken(command, key);

/** Without --problem: the built-in problems that have all the given flags that the command lacks, if any are. */
export async function problemsOfFlags(command: Command, args: readonly string[]): Promise<string[]> {
  const unknown = args
    .flatMap((arg) => /^--[^=]+/.exec(arg) ?? [])
    .filter((long) => long !== '--help' && !command.options.some((option) => option.long === long));
  if (unknown.length === 0 || problemIn(args) !== undefined) return [];
  const fitting: string[] = [];
  for (const [name, load] of Object.entries(builtInProblems)) {
    const own = Object.entries((await load()).definition.flags ?? {}).flatMap(([key, { type }]) => [
      longName(key),
      ...(type === 'file' ? OWN_OPTIONS.map((option) => `${longName(key)}-${option}`) : []),
    ]);
    if (unknown.every((long) => own.includes(long.replace(/^--no-(?=.+-header$)/, '--')))) fitting.push(name);
  }
  return fitting;
}

export function refuseFlagsOf(problems: readonly string[]): never {
  throw new InputError(`These flags need --problem ${problems.join(' or --problem ')}.`);
}

/** A problem may use these names for flags of its own, as the p-median example does with --instance. */
const GIVING_WAY = [
  '--min-value',
  '--split',
  '--missing',
  '--sheet',
  '--instance',
  '--ignore',
  '--hidden',
  '--alike',
  '--values',
  '--decomposition',
  '--master',
];

export function dropOption(command: Command, long: string): void {
  Object.assign(command, { options: command.options.filter((option) => option.long !== long) });
  (command as unknown as EventEmitter).removeAllListeners(`option:${long.slice(2)}`);
}

/** Adds the flags that the problem named by --problem declares, or else the default one. Call it once the command has its own. */
export async function addProblemFlags(
  command: Command,
  args: readonly string[],
  implied?: string,
): Promise<void> {
  let choice = problemIn(args) ?? implied;
  const fitting = choice === undefined ? await problemsOfFlags(command, args) : [];
  if (fitting.includes(DEFAULT_PROBLEM) || (choice === undefined && args.includes('--help'))) {
    choice = DEFAULT_PROBLEM;
    command.hook('preAction', () => void (problemOfFiles(command.args) && refuseFlagsOf([DEFAULT_PROBLEM])));
  } else if (fitting.length > 0) refuseFlagsOf(fitting);
  // The command itself reports a problem that cannot be loaded, once its other flags have been checked.
  const factory = choice === undefined ? null : await loadProblem(choice).catch(() => null);
  if (!factory?.definition.flags) return;
  const { name, flags } = factory.definition;
  command.optionsGroup(`The problem ${name}:`);
  for (const [key, { description, type, choices, default: value }] of Object.entries(flags)) {
    const long = longName(key);
    if (GIVING_WAY.includes(long)) dropOption(command, long);
    if (!isFreeFlag(command, key)) {
      const cause = isTaken(command, key)
        ? `bnp ${command.name()} has ${long} itself`
        : 'it needs a name like maxLoad, not starting with "no"';
      throw new PluginError(`The problem ${name} cannot have the flag ${key}: ${cause}.`);
    }
    const option = new Option(long + (PLACEHOLDERS[type] ?? ' <N>'), description);
    if (choices) option.choices(choices);
    else if (type !== 'boolean') option.argParser<number | string>(PARSERS[type]);
    command.addOption(option.default(value));
    if (type === 'file') addOwnReadingFlags(command, key);
  }
}
