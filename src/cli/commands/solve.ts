import { type Command, Option } from 'commander';
import { refuseTwoReadings } from '../../io/source.js';
import { isSameFile } from '../../io/write-file.js';
import { InputError } from '../../model/errors.js';
import type { Result } from '../../model/result.js';
import { MODELS } from '../file-kinds.js';
import {
  checkKind,
  checkOutputs,
  forceFlag,
  inputsOf,
  outputFlag,
  sidePathsOf,
  writeOutput,
} from '../files.js';
import { catchSignals, signalled, tell } from '../host.js';
import { addInstanceFlags, type InstanceFlags } from '../instance-flags.js';
import { announce, type InstanceFile, readInstances, requireOne } from '../instances.js';
import { INTRODUCTION } from '../introduction.js';
import { addMethodFlags } from '../method-flags.js';
import { loadProblem, problemOfFiles } from '../modules.js';
import { addProblemFlags } from '../problem-flags.js';
import { repeatable } from '../repeated-flags.js';
import { runSolve } from '../run.js';
import { shortNames, withoutFolders } from '../short-names.js';
import { addSolveFlags, type SolveFlags, solveOptionsOf } from '../solve-flags.js';
import { type OutputFlags, SolveOutput } from '../solve-output.js';
import { type Start, startFrom, startOf } from '../start.js';
import { tableRequest } from '../table-files.js';
import { nonEmpty } from '../values.js';

interface Flags extends Omit<InstanceFlags, 'k'>, SolveFlags, OutputFlags {
  readonly k?: number | number[];
  /** Given by `bnp compare`: the time limit does not count the start of the process. */
  readonly wholeLimit?: boolean;
}

const EXAMPLES = `
Examples:
  bnp solve graph.dat
  bnp solve edges.csv -k 5 --output groups.csv --report report.html
  bnp solve edges.csv -k 5 --table groups=clusters.csv --table added-edges=added.csv
  bnp solve edges.csv -k 2..10 --time-limit 30 --table items=groups-by-k.csv
  bnp solve data/*.dat --root-only --csv > roots.csv
  bnp solve model.lp --decomposition model.dec --output best.sol
  bnp solve graph.col --problem coloring --json
  bnp solve graph.dat --pricing ./my-oracle.js,mip
  bnp solve hard.dat --checkpoint hard.bnp --resume hard.bnp`;

export async function define(command: Command, args: readonly string[]): Promise<void> {
  command
    .description(
      'Finds the best solution and proves it optimal. At a limit, or on Ctrl-C, it reports the best solution ' +
        'and a valid bound. Several files, or a range of k, give one table.\n\n' +
        INTRODUCTION,
    )
    .argument('<FILE...>', 'an instance, or - for standard input');
  addInstanceFlags(command, { range: true });
  addSolveFlags(command);
  const table = new Option(
    '--table <NAME=FILE.csv>',
    'write a table of the solution, in a range for every k: items, groups, or one of the problem such as added-edges; may be repeated',
  );
  command
    .optionsGroup('Output:')
    .option('--json', 'print each result as one line of JSON')
    .addOption(new Option('--csv', 'print the table of results as CSV').conflicts('json'))
    .addOption(
      outputFlag(
        'write the result as .json, or the solution as .csv or in a format of the problem, such as .sol',
      ),
    )
    .addOption(repeatable(table, (text) => [tableRequest(text)]))
    .option('--report <FILE.html>', 'write a page that shows the result and the search', nonEmpty)
    .addOption(forceFlag())
    .addOption(new Option('--whole-limit').hideHelp())
    .option('-q, --quiet', 'no log; warnings and errors still show')
    .addHelpText('after', EXAMPLES)
    .action(run);
  await addMethodFlags(command, args);
  await addProblemFlags(command, args);
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  const range = Array.isArray(flags.k) ? flags.k : null;
  const factory = await loadProblem(flags.problem ?? problemOfFiles(paths));
  checkFiles(paths, flags, inputsOf(paths, flags, factory.definition));
  const [firstK] = [flags.k].flat();
  const files = await readInstances(factory, paths, { ...flags, k: firstK });
  if (flags.report ?? flags.checkpoint ?? flags.resume ?? flags.certificate ?? flags.rootMaster)
    requireOne(files);
  const shape = { files: files.length > 1, range: range !== null, rootOnly: flags.rootOnly ?? false };
  const output = new SolveOutput(
    flags,
    shape,
    files.map(({ problem }) => problem),
  );
  const options = solveOptionsOf(command, files[0].problem);
  await output.checkKinds();
  if (flags.rootMaster && options.rootMaster)
    await checkKind('--root-master', flags.rootMaster, MODELS[options.rootMaster], flags.force);
  const toEmpty = await checkProofFiles(flags);
  const nameOf = shortNames(files.map(({ path }) => path));
  const named = [...paths, ...sidePathsOf(factory.definition, flags)];
  const jobs = jobsOf(files, range);
  catchSignals();
  let last: Result | null = null;
  let master: string | null | undefined;
  try {
    for (const { file, k } of jobs) {
      const isFirstOfFile = k === range?.[0];
      const problem = k === undefined ? file.problem : file.withK(k);
      const start: Start = isFirstOfFile
        ? await startOf(flags.start, file.path, k ?? firstK, problem, flags.encoding)
        : startFrom(last, problem);
      if (isFirstOfFile) announce(file, flags);
      if (!flags.quiet && range) tell(`k = ${k}`);
      for (const path of toEmpty) writeOutput(path, '');
      const description = withoutFolders(file.description, named);
      last = await output.record({ file: nameOf(file.path), description, k, problem }, async (extra) => {
        // In a series each solve gets the whole limit, so that the rows can be compared.
        const spent = shape.files || shape.range || flags.wholeLimit ? 0 : process.uptime();
        const timeLimit = options.timeLimit && Math.max(0, options.timeLimit - spent);
        const solved = await runSolve(problem, { ...options, ...extra, ...start, timeLimit }, flags);
        const asGiven = { ...solved.provenance.options, timeLimit: options.timeLimit };
        const { master: text, ...root } = solved.root;
        master = text;
        const result = { ...solved, root, provenance: { ...solved.provenance, options: asGiven } };
        const warnings = file.warnings.map((warning) => withoutFolders(warning, named));
        return warnings.length > 0 ? { ...result, warnings } : result;
      });
      if (signalled()) break;
    }
  } finally {
    await output.end(jobs.length);
  }
  if (flags.rootMaster && master) writeOutput(flags.rootMaster, master);
  else if (flags.rootMaster) tell(`Warning: The root had no LP, so ${flags.rootMaster} is not written.`);
  output.requireWritten();
}

function jobsOf(
  files: readonly InstanceFile[],
  range: number[] | null,
): { file: InstanceFile; k?: number }[] {
  return files.flatMap((file) => range?.map((k) => ({ file, k })) ?? { file });
}

function checkFiles(paths: readonly string[], flags: Flags, inputs: readonly (string | undefined)[]): void {
  const { output = [], table = [], report, checkpoint, resume, certificate } = flags;
  if ((checkpoint || resume || certificate) && (paths.length > 1 || Array.isArray(flags.k))) {
    throw new InputError(
      `A ${certificate ? 'certificate' : 'checkpoint'} holds one solve: it goes with neither several files nor a range of k.`,
    );
  }
  if (flags.rootMaster && (paths.length > 1 || Array.isArray(flags.k)))
    throw new InputError('--root-master writes one LP: give one file and one k.');
  refuseTwoReadings([...paths, flags.start]);
  if (report && paths.length > 1) throw new InputError('--report shows one instance: give one file.');
  const results = output.map((path) => ['--output', path] as const);
  const views = [
    ...table.map(({ name, path }) => [`--table ${name}`, path] as const),
    ['--report', report] as const,
    ['--root-master', flags.rootMaster] as const,
  ];
  const others = [...views, ['--checkpoint', checkpoint], ['--certificate', certificate]] as const;
  checkOutputs([...results, ...others], inputs);
  // The result may replace the solution that it starts from, since it is never worse.
  if (flags.start) checkOutputs(others, [flags.start]);
  // Only the checkpoint may replace the file that is resumed.
  if (resume) checkOutputs([...results, ...views, ['--certificate', certificate]], [resume]);
}

/** The library never replaces a file of another kind. Returns those that --force lets us empty for it. */
async function checkProofFiles({ checkpoint, certificate, resume, force }: Flags): Promise<string[]> {
  const toEmpty: string[] = [];
  if (checkpoint && !(resume && isSameFile(checkpoint, resume))) {
    const { isCheckpoint } = await import('../../tree/checkpoint/file.js');
    const kind = { noun: 'a checkpoint', recognises: () => isCheckpoint(checkpoint) };
    if (await checkKind('--checkpoint', checkpoint, kind, force)) toEmpty.push(checkpoint);
  }
  if (certificate && !resume) {
    const { isCertificate } = await import('../../run/certificate-file.js');
    const kind = { noun: 'a certificate', recognises: () => isCertificate(certificate) };
    if (await checkKind('--certificate', certificate, kind, force)) toEmpty.push(certificate);
  }
  return toEmpty;
}
