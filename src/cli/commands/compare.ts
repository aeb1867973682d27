import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { counted, grouped } from '../../io/messages.js';
import { InputError } from '../../model/errors.js';
import { PROGRAM_PREFIX, programFrom } from '../../pricing/oracles/program/program.js';
import type { Run, Trial } from '../../report/comparison/runs.js';
import { COLUMNS, ROW_KINDS } from '../../report/comparison/tables.js';
import { type Config, configOf, type GivenFlags, recordFlags } from '../compare/configs.js';
import { type Experiment, experimentOf } from '../compare/jobs.js';
import { FORMATS, printTables, type TableFlags } from '../compare/print.js';
import { Runner } from '../compare/runner.js';
import { RUNS } from '../compare/runs-file.js';
import { Spool } from '../compare/spool.js';
import { COMPARISON } from '../file-kinds.js';
import { checkKind, checkOutputs, forceFlag, formatOf, writeOutput } from '../files.js';
import { catchSignals, print, tell } from '../host.js';
import { addInstanceFlags } from '../instance-flags.js';
import type { InstanceFile } from '../instances.js';
import { addMethodFlags } from '../method-flags.js';
import { addProblemFlags, dropOption } from '../problem-flags.js';
import { repeatable } from '../repeated-flags.js';
import { addSolveFlags } from '../solve-flags.js';
import { listOf, nonEmpty, rangeOf, seed, valued } from '../values.js';

interface Flags extends TableFlags {
  readonly config?: Config[];
  readonly pricing?: string[][];
  readonly seed?: number[];
  readonly timeLimit?: number;
  readonly runs?: string;
  readonly report?: string;
  readonly force?: boolean;
  readonly quiet?: boolean;
}

const EXAMPLES = `
Examples:
  bnp compare data/*.dat --config default= --config plain=--no-stabilization --seed 1..3 --runs runs.jsonl
  bnp compare data/*.dat --config "tree=--no-enumeration --no-cuts" --time-limit 60 --rows file --latex
  bnp compare data/*.col --problem coloring --config a= --config b=--no-cuts --report profile.html
  bnp compare graph.dat --pricing local-search,closure --pricing ./my-oracle.js,mip`;

const seeds = (text: string): number[] => [...new Set(listOf(rangeOf(seed))(text).flat())];

export async function define(command: Command, args: readonly string[]): Promise<void> {
  command
    .description(
      'Solves each file with each configuration and seed, each time in a new process, and prints what they ' +
        'achieve. The flags of bnp solve hold for every configuration that does not give them itself.',
    )
    .argument('<FILE...>', 'an instance, or - for standard input');
  const keys = COLUMNS.map(({ key }) => key);
  const format = (name: (typeof FORMATS)[number], help: string): Option =>
    new Option(`--${name}`, help).conflicts(FORMATS.filter((other) => other !== name));
  const comparison = [
    repeatable(
      new Option('--config <NAME=FLAGS>', 'a name, and flags of bnp solve; give it once for each'),
      (text) => [configOf(text)],
    ),
    repeatable(
      new Option(
        '--pricing <A,B>',
        'a chain of oracles; without --config, give it once for each chain to compare at the root',
      ),
      (text) => [listOf(nonEmpty)(text)],
    ),
    valued('--seed <N|N..M>', 'a seed or a range, or several with commas (default: 1)', seeds),
    valued('--runs <FILE.jsonl>', 'append each run to this file, and skip those that it has'),
  ];
  const output = [
    new Option('--rows <KIND>', 'print only the table with a row for each of these')
      .choices(ROW_KINDS)
      .conflicts('json'),
    new Option('--show <A,B>', `the columns to print: ${keys.join(', ')}`).conflicts('json').argParser(
      listOf((key) => {
        if (keys.includes(key)) return key;
        throw new InvalidArgumentError(`There is no column "${key}". They are: ${keys.join(', ')}.`);
      }),
    ),
    format('csv', 'print one table as CSV'),
    format('markdown', 'print the tables as Markdown'),
    format('latex', 'print the tables as LaTeX'),
    format('json', 'print each run, with its whole result, as one line of JSON'),
    valued('--report <FILE.html>', 'write a page with a performance profile and the time by phase'),
    forceFlag(),
    new Option('-q, --quiet', 'no progress; warnings and errors still show'),
  ];
  addInstanceFlags(command);
  addSolveFlags(command);
  for (const long of ['--pricing', '--seed']) dropOption(command, long);
  for (const flag of comparison) command.addOption(flag.helpGroup('Comparison:'));
  for (const flag of output) command.addOption(flag.helpGroup('Output:'));
  await addMethodFlags(command, args);
  await addProblemFlags(command, args);
  const given = recordFlags(command);
  command.addHelpText('after', EXAMPLES).action((paths: string[], flags: Flags) => {
    const own = [...comparison, ...output].map((flag) => flag.attributeName());
    const isCommon = (key: string): boolean =>
      key === 'pricing' ? Boolean(flags.config) : !own.includes(key);
    return run(paths, flags, new Map([...given].filter(([key]) => isCommon(key))));
  });
}

/** A choice of `--pricing` without what should not be shared: a program's arguments, and a module's folder. */
function shownChoice(choice: string): string {
  if (choice.startsWith(PROGRAM_PREFIX))
    return PROGRAM_PREFIX + programFrom(choice.slice(PROGRAM_PREFIX.length)).name;
  return choice.startsWith('./') ? choice : basename(choice);
}

function configsOf({ config, pricing }: Flags): Config[] {
  if (config) {
    if (pricing && pricing.length > 1)
      throw new InputError(
        'With --config, give each chain in a configuration, as in --config "mip=--pricing mip".',
      );
    const twice = config.find(({ name }, place) => config.findIndex((other) => other.name === name) < place);
    if (twice) throw new InputError(`Two configurations are named "${twice.name}".`);
    return config;
  }
  const names = pricing?.map((chain) => chain.map(shownChoice).join(',')) ?? [];
  const chains = pricing?.map((chain, place) => ({
    name: names.indexOf(names[place]) < place ? `${names[place]} (${place + 1})` : names[place],
    words: ['--root-only', `--pricing=${chain.join(',')}`],
  }));
  return chains ?? [{ name: 'default', words: [] }];
}

async function run(paths: string[], flags: Flags, common: GivenFlags): Promise<void> {
  const { runs, report, force, quiet } = flags;
  if (report) formatOf('--report', report, ['html', 'htm']);
  const spool = new Spool(flags.timeLimit);
  const warnings = new Set<string>();
  const relay = (line: string): void => {
    if (!warnings.has(line)) tell(spool.asGiven(line));
    if (line.startsWith('Warning:')) warnings.add(line);
  };
  const onRead = (file: InstanceFile): void => {
    if (!quiet) relay(file.description);
    for (const warning of file.warnings) relay(`Warning: ${warning}`);
  };
  try {
    const experiment = await experimentOf(
      { paths, configs: configsOf(flags), common, seeds: flags.seed, onRead },
      spool,
    );
    checkOutputs(
      [
        ['--runs', runs],
        ['--report', report],
      ],
      experiment.files,
    );
    if (report) await checkKind('--report', report, COMPARISON, force);
    if (runs && (await checkKind('--runs', runs, RUNS, force))) writeOutput(runs, '');
    await conduct(experiment, flags, relay);
  } catch (error) {
    throw error instanceof InputError ? new InputError(spool.asGiven(error.message)) : error;
  } finally {
    spool.remove();
  }
}

async function conduct({ trials }: Experiment, flags: Flags, relay: (line: string) => void): Promise<void> {
  const jobs = trials.flat();
  const ofChains = !flags.config && flags.pricing !== undefined;
  const printLine = (run: Run): void => {
    const { iterations, columns } = run.statistics;
    if (flags.json)
      print(`${JSON.stringify(ofChains ? { ...run, chain: run.config, iterations, columns } : run)}\n`);
  };
  const runner = new Runner(jobs, flags, printLine, relay);
  const { done, failures, contradictions } = runner;
  catchSignals();
  try {
    await runner.run();
  } finally {
    const runs = jobs.flatMap((job) => done.get(job) ?? []);
    const whole = trials
      .map((trial) => trial.map((job) => done.get(job)))
      .filter((trial): trial is Run[] => !trial.includes(undefined));
    // The bounds of a root that was stopped are still worth seeing.
    const stopped = ofChains && runner.interrupted ? [runner.interrupted] : [];
    stopped.forEach(printLine);
    if (!flags.quiet) tell('');
    if (!flags.json)
      await printTables({ runs: [...runs, ...stopped], comparable: whole.flat(), ofChains }, flags);
    const remarks = [...contradictions.values()];
    if (done.size < jobs.length) {
      const failed = failures.size > 0 ? `, and ${counted(failures.size, 'run')} failed` : '';
      const means = ofChains ? '' : ' Means are over the files and seeds that every configuration has run.';
      const again = flags.runs ? ' The same command runs the others.' : '';
      remarks.unshift(
        `${grouped(done.size)} of ${counted(jobs.length, 'run')} finished${failed}.${means}${again}`,
      );
    }
    for (const remark of remarks) tell(`bnp: ${remark}`);
    if (flags.report) await writeReport(flags.report, whole, remarks);
  }
  if (contradictions.size + failures.size === 0) return;
  const isBadInput = contradictions.size === 0 && [...failures.values()].every((end) => end === 2);
  process.exitCode = isBadInput ? 2 : 1;
}

async function writeReport(
  path: string,
  trials: readonly Trial[],
  remarks: readonly string[],
): Promise<void> {
  if (trials.length === 0) return tell(`Warning: There is nothing to compare, so ${path} is not written.`);
  const { renderComparison } = await import('../../report/html/comparison.js');
  writeOutput(path, renderComparison(trials, remarks));
}
