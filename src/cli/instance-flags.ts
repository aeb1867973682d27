import { type Command, Option } from 'commander';
import { InputError } from '../model/errors.js';
import type { InstanceOptions } from '../model/input.js';
import { kebabCase, OWN_OPTIONS } from '../model/side-files.js';
import type { Problem } from '../plugin/definition.js';
import { takesOption } from '../plugin/read.js';
import { problemFlag } from './modules.js';
import { repeatable } from './repeated-flags.js';
import { anyNumber, countOrRange, listOf, nonEmpty, valued, wholeNumber } from './values.js';

type Key = keyof InstanceOptions;

/** What the flags of `addInstanceFlags` parse to. */
export interface InstanceFlags extends InstanceOptions {
  readonly problem?: string;
}

const oneOf = (flags: string, help: string, choices: string[]): Option =>
  new Option(flags, help).choices(choices);

/** Repeats add up. A message's advice starts with what was given before, which then counts once. */
const columnList = (flags: string, help: string): Option =>
  repeatable(new Option(flags, `${help}; may be repeated`), listOf(nonEmpty)).argParser(
    (list, earlier: string[] = []) => {
      const names = listOf(nonEmpty)(list);
      return earlier.every((name, at) => name === names[at]) ? names : [...earlier, ...names];
    },
  );

/** Flags that say which instance a file stands for. Each row's long name is its key in kebab case. */
const instanceFlags = {
  k: valued('-k, --k <N>', 'the most groups; overrides the k of the file', wholeNumber(1)),
  sizes: valued('--sizes <N,N>', 'the size of each group', listOf(wholeNumber(1))),
  weights: valued('--weights <FILE>', 'a table of item and weight'),
  categories: valued('--categories <FILE>', 'a table of item and category; a group takes one item of each'),
  decomposition: valued('--decomposition <FILE>', "a model's blocks, as .dec, .blk or .block"),
  master: repeatable(
    new Option('--master <PATTERN>', "a model's master rows by name, as in 'assign_*'; may be repeated"),
    (pattern) => [nonEmpty(pattern)],
  ),
  minValue: valued('--min-value <N>', 'the least rating or count that is an edge', anyNumber),
  sheet: valued('--sheet <NAME>', 'the sheet of an .xlsx workbook, by name or number'),
  instance: valued('--instance <NAME>', 'one of the instances of a file, by name or number'),
};

/** Flags that settle how a file is read. */
const readingFlags: Record<Exclude<Key, keyof typeof instanceFlags>, Option> = {
  columns: columnList(
    '--columns <A,B>',
    "a table's columns by heading or number, in order or as ROLE=HEADING",
  ),
  ignore: columnList('--ignore <A,B>', 'columns that do not count'),
  format: valued('--format <NAME>', "one of the problem's formats"),
  header: new Option('--header', 'the first row names the columns'),
  delimiter: valued('--delimiter <CHAR>', 'what separates cells: any text, "tab" or "space"'),
  split: valued('--split <CHAR>', 'what separates labels within a cell: any text, "space" or "none"'),
  missing: valued('--missing <TEXT>', 'what stands for no value, such as NA; or "empty", "above" or "none"'),
  alike: oneOf('--alike <RULE>', 'whether labels such as News and NEWS are one', ['same', 'different']),
  hidden: oneOf('--hidden <RULE>', "a workbook's hidden rows", ['read', 'skip']),
  values: oneOf('--values <KIND>', 'what the figures of pairs are', ['similarities', 'distances']),
  decimal: oneOf('--decimal <MARK>', 'the decimal mark', ['point', 'comma']),
  encoding: valued('--encoding <NAME>', 'such as windows-1252 or utf-16le; default: UTF-8'),
  skip: valued('--skip <N>', 'lines to drop from the top', wholeNumber(0)),
  comment: valued('--comment <TEXT>', 'what starts a comment line, or "none"'),
  clientsFrom: oneOf('--clients-from <FIRST>', 'the first client of a .dat file', ['1', 'n+1']),
  symmetrize: oneOf('--symmetrize <RULE>', 'how to combine two similarities of one pair', [
    'mean',
    'min',
    'max',
    'sum',
  ]),
};

const allFlags: Record<Key, Option> = { ...instanceFlags, ...readingFlags };

/** With `range`, -k also takes a range, and then parses to a list. */
export function addInstanceFlags(command: Command, { range = false } = {}): void {
  const help = "the most groups, or a range to solve in turn; overrides the file's k";
  const k = range ? valued('-k, --k <N|N..M>', help, countOrRange) : instanceFlags.k;
  command.optionsGroup('Instance:').addOption(problemFlag());
  for (const flag of Object.values({ ...instanceFlags, k })) command.addOption(flag);
  command.optionsGroup('Reading (a message names the one that a file needs):');
  for (const flag of Object.values(readingFlags)) {
    command.addOption(flag);
    if (flag === readingFlags.header) command.option('--no-header', 'the first row is data');
  }
}

/** Adds the flags that say how the file of a problem's flag is read. A message names them, and `--help` does not. */
export function addOwnReadingFlags(command: Command, flag: string): void {
  const prefix = kebabCase(flag);
  for (const key of OWN_OPTIONS) {
    const { flags, description, parseArg } = allFlags[key];
    const name = flags.replace('--', `--${prefix}-`);
    const option =
      key === 'columns' || key === 'ignore' ? columnList(name, '') : new Option(name, description);
    command.addOption(Object.assign(option, { parseArg }).hideHelp());
  }
  command.addOption(new Option(`--no-${prefix}-header`).hideHelp());
}

/** The options for the problem's reader. Refuses a flag that the reader would ignore. */
export function instanceOptionsOf(definition: Problem['definition'], flags: InstanceFlags): InstanceOptions {
  const own = definition.instanceOptions ?? [];
  const given = (Object.keys(allFlags) as Key[]).filter(
    (key) => flags[key] !== undefined && !definition.flags?.[key],
  );
  const unfit = given.find((key) => !takesOption(definition, key));
  if (unfit) {
    const others = own.length > 0 ? ` Its own flags are: ${own.map(flagName).join(', ')}.` : '';
    throw new InputError(`${flagName(unfit)} does not apply to the problem ${definition.name}.${others}`);
  }
  return Object.fromEntries(given.map((key) => [key, flags[key]]));
}

function flagName(key: Key): string {
  return allFlags[key].short ?? allFlags[key].long ?? key;
}
