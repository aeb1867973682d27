import type { Command } from 'commander';
import { check, type Verdict } from '../../api/check.js';
import { refuseTwoReadings } from '../../io/source.js';
import { InputError } from '../../model/errors.js';
import type { Problem } from '../../plugin/definition.js';
import { withoutNoise } from '../../report/text.js';
import { print } from '../host.js';
import { addInstanceFlags, type InstanceFlags } from '../instance-flags.js';
import { announce, readInstance } from '../instances.js';
import { isBuiltIn, loadProblem, problemOfFiles } from '../modules.js';
import { addProblemFlags, problemsOfFlags, refuseFlagsOf } from '../problem-flags.js';
import { readSolution, type SavedSolution, solutionFor } from '../saved-solution.js';
import { ownFormat, readOwnSolution } from '../solution-formats.js';

interface Flags extends InstanceFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** A feasible solution is still rejected, with a reason, if its file makes a false claim. */
type Finding = Verdict & { readonly reason?: string };

const REJECTED = 1;

const EXAMPLES = `
Examples:
  bnp check graph.dat result.json
  bnp check edges.csv groups.csv -k 5
  bnp check model.lp best.sol
  bnp solve graph.dat --json | bnp check graph.dat -`;

export async function define(command: Command, args: readonly string[]): Promise<void> {
  command
    .description(
      'Recomputes the feasibility and the objective of a solution from the instance, and exits with 1 if it ' +
        'is infeasible or its file claims otherwise. It does not repeat the proof of optimality.',
    )
    .argument('<FILE>', 'the instance')
    .argument('<SOLUTION>', 'a result as JSON, CSV of item and group, or a file in a format of the problem');
  addInstanceFlags(command);
  command
    .optionsGroup('Output:')
    .option('--json', 'print the verdict as JSON')
    .option('-q, --quiet', 'do not say what was read')
    .addHelpText('after', EXAMPLES);
  // Without --problem the result names the problem, but its flags must be known before that is read.
  const implied = await problemsOfFlags(command, args);
  command.action((path: string, solutionPath: string, flags: Flags) =>
    run(path, solutionPath, implied.length === 1 ? { ...flags, problem: implied[0] } : flags, implied),
  );
  await addProblemFlags(command, args, implied[0]);
}

/** `implied` are the problems whose own flags were given without --problem. */
async function run(
  path: string,
  solutionPath: string,
  flags: Flags,
  implied: readonly string[],
): Promise<void> {
  refuseTwoReadings([path, solutionPath]);
  const choice = flags.problem ?? problemOfFiles([path]);
  const given = choice === undefined ? null : await loadProblem(choice);
  const isOwn = given && ownFormat(given.definition, solutionPath);
  const selection = { file: flags.instance ? `${path}#${flags.instance}` : path, k: flags.k };
  const saved: SavedSolution = isOwn
    ? { groups: null }
    : await readSolution(solutionPath, selection, flags.encoding);
  // A path in a solution file is never loaded: only the command line names code to run.
  const named = saved.problem !== undefined && isBuiltIn(saved.problem) ? saved.problem : undefined;
  const factory = given ?? (await loadProblem(named));
  const { name } = factory.definition;
  if (implied.length > 0 && !implied.includes(name)) refuseFlagsOf(implied);
  if (saved.problem !== undefined && saved.problem !== name) {
    throw new InputError(
      `${solutionPath} is a result of ${saved.problem}, not of ${name}. Give its --problem.`,
    );
  }
  const file = await readInstance(factory, path, flags);
  const { problem } = file;
  announce(file, flags);
  const finding = judge(problem, (await readOwnSolution(problem, solutionPath)) ?? saved);
  const accepted = finding.reason === undefined;
  if (flags.json) print(`${JSON.stringify({ accepted, ...finding })}\n`);
  else if (accepted && finding.feasible)
    print(`Feasible, with the objective ${withoutNoise(finding.objective)}.\n`);
  else print(`Rejected: ${finding.reason}\n`);
  if (!accepted) process.exitCode = REJECTED;
}

function judge(problem: Problem, saved: SavedSolution): Finding {
  if (saved.groups === null) return { feasible: false, reason: 'The result holds no solution.' };
  const verdict = check(problem, solutionFor(problem, saved));
  return verdict.feasible ? { ...verdict, reason: falseClaim(saved, verdict.objective, problem) } : verdict;
}

function falseClaim(saved: SavedSolution, objective: number, problem: Problem): string | undefined {
  const parts = saved.values ? (saved.groups?.length ? 'groups and values' : 'values') : 'groups';
  const exact = Number.isInteger(objective) && Number.isInteger(saved.objective);
  // Other solvers write a model's values with few digits.
  const tolerance = (problem.kind === 'model' ? 1e-6 : 1e-9) * Math.max(1, Math.abs(objective));
  if (Math.abs((saved.objective ?? objective) - objective) > (exact ? 0 : tolerance)) {
    return `The file claims the objective ${saved.objective}, but the ${parts} give ${withoutNoise(objective)}.`;
  }
  const [sign, bound] = problem.definition.sense === 'min' ? [1, saved.lowerBound] : [-1, saved.upperBound];
  if (sign * ((bound ?? objective) - objective) > tolerance) {
    return `The file claims the bound ${bound}, but its own ${parts} give ${withoutNoise(objective)}.`;
  }
  return undefined;
}
