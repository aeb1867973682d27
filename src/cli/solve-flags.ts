import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../model/errors.js';
import { type Technique, TECHNIQUE_NAMES } from '../model/techniques.js';
import type { SolveOptions } from '../api/options.js';
import type { Problem } from '../plugin/definition.js';
import { settingsOf, usesOracles } from '../run/settings.js';
import { formatOf } from './files.js';
import { methodOptionsOf } from './method-flags.js';
import { repeatable } from './repeated-flags.js';
import {
  anyNumber,
  fraction,
  listOf,
  nonEmpty,
  positiveNumber,
  seconds,
  seed,
  valued,
  wholeNumber,
} from './values.js';

/** What the flags of `addSolveFlags` parse to. */
export interface SolveFlags extends Omit<SolveOptions, 'start' | 'rootMaster'> {
  readonly pricing?: string[];
  readonly start?: string;
  readonly rootMaster?: string;
  readonly enumerationMemory?: number;
}

const pricingFlags = [
  new Option(
    '--pricing <A,B>',
    'the chain of oracles: names, paths of modules, or "program:COMMAND"',
  ).argParser(oneChain),
  new Option('--no-enumeration', 'close nodes by branching alone'),
  new Option('--enumeration-memory <MB>', 'the budget of one list of the enumeration finish (default: 512)')
    .argParser(positiveNumber)
    .conflicts('enumeration'),
  new Option('--no-cuts', 'add no cuts'),
  new Option('--no-stabilization', 'price with the plain duals of the master'),
  new Option('--no-strong-branching', 'branch on a pair without trying others'),
  new Option('--check-oracles', 'first test the oracles thoroughly'),
  new Option('--no-check-oracles', 'skip the short test of your own oracles'),
  new Option('--root-solution', "add the root LP's columns and duals to the JSON result"),
  valued('--root-master <FILE>', "write the root's last master LP as .lp or .mps"),
];

const treeFlags = [
  repeatable(
    new Option('--disable <A,B>', `do without these techniques: ${TECHNIQUE_NAMES.join(', ')}`),
    listOf(technique),
  ),
  new Option('--no-heuristics', 'run no primal heuristics'),
  new Option('--node-order <ORDER>', 'default: best-bound').choices(['best-bound', 'depth-first']),
  valued(
    '--max-open-nodes <N>',
    'go depth first while so many nodes are open (default: 100000)',
    wholeNumber(0),
  ),
];

const rootOnly = new Option('--root-only', 'stop after the root node');
const nodeLimit = valued('--node-limit <N>', 'stop after so many nodes', wholeNumber(1));
const redis = new Option('--redis <URL>', 'hand subtrees to "bnp worker" processes through Redis');

const GROUPS = {
  'Method:': [
    valued('--method <NAME>', "exact (default), compact, or one of the problem's heuristics"),
    valued('--model <NAME>', 'the model of --method compact'),
    valued('--start <FILE>', 'a solution to start from: any file that "bnp check" reads'),
    valued('--cutoff <VALUE>', 'seek only solutions that are at least this good', anyNumber),
  ],
  'The exact method:': [...pricingFlags, ...treeFlags],
  'Limits and resources:': [
    rootOnly,
    valued('--time-limit <SECONDS>', 'stop after so long; in a table, for each row', seconds),
    valued('--gap <FRACTION>', 'stop at this gap: 0.01 is 1%', fraction),
    nodeLimit,
    valued('--threads <N>', 'default: all cores, at most 8', wholeNumber(1, 256)),
    valued('--seed <N>', 'default: 1', seed),
  ],
  'Long proofs:': [
    valued('--checkpoint <FILE>', 'save the search at intervals, at a limit and on Ctrl-C'),
    valued('--checkpoint-interval <SECONDS>', 'default: 60', positiveNumber),
    valued('--resume <FILE>', 'go on from a checkpoint'),
    new Option('--same-rules', "resume after a change to your problem's code that left its rules alone"),
    valued('--certificate <FILE>', 'write the proof for "bnp verify"; as gzip if FILE ends in .gz'),
    redis,
  ],
};

/** The flags that are options of `solve` as they stand. */
const PASSED_ON = Object.values(GROUPS)
  .flatMap((flags) => flags.map((flag) => flag.attributeName()))
  .filter((key) => key !== 'start' && key !== 'enumerationMemory');

export function addSolveFlags(command: Command): void {
  for (const [heading, flags] of Object.entries(GROUPS)) {
    command.optionsGroup(heading);
    for (const flag of flags) command.addOption(flag);
  }
}

/** The options for `solve`. Refuses a flag that the problem or the method would ignore. */
export function solveOptionsOf(command: Command, problem: Problem): SolveOptions {
  const flags = command.opts<SolveFlags>();
  const { method = 'exact', model, enumerationMemory, rootMaster } = flags;
  const methodOptions = methodOptionsOf(command);
  settingsOf(problem, { method, model, methodOptions });
  for (const flag of unfitFlags(problem, method)) {
    if (command.getOptionValueSource(flag.attributeName()) !== 'cli') continue;
    const target = method === 'exact' ? `the problem ${problem.definition.name}` : `--method ${method}`;
    throw new InputError(`${flag.long} does not apply to ${target}.`);
  }
  if (flags.checkpointInterval !== undefined && flags.checkpoint === undefined) {
    throw new InputError('--checkpoint-interval needs --checkpoint.');
  }
  return {
    ...Object.fromEntries(PASSED_ON.map((key) => [key, command.getOptionValue(key)])),
    method,
    methodOptions,
    enumerationBytes: enumerationMemory && Math.ceil(enumerationMemory * 2 ** 20),
    rootMaster: rootMaster ? formatOf('--root-master', rootMaster, ['lp', 'mps']) : undefined,
  };
}

function unfitFlags(problem: Problem, method: string): Option[] {
  if (usesOracles(problem, method)) return [];
  if (method === 'exact') return pricingFlags;
  return [...pricingFlags, ...treeFlags, redis, ...(method === 'compact' ? [] : [rootOnly, nodeLimit])];
}

function technique(name: string): Technique {
  if (TECHNIQUE_NAMES.includes(name as Technique)) return name as Technique;
  throw new InvalidArgumentError(`There is no technique "${name}". They are: ${TECHNIQUE_NAMES.join(', ')}.`);
}

function oneChain(text: string, earlier: string[] | undefined): string[] {
  if (!earlier) return listOf(nonEmpty)(text);
  throw new InvalidArgumentError('Give one chain, with commas between its oracles, or use "bnp compare".');
}
