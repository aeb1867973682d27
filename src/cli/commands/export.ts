import type { Command } from 'commander';
import { SIGN_TURNED } from '../../highs/write-mps.js';
import { exportModel } from '../../run/export.js';
import { checkOutputs, formatOf, inputsOf, writeOutput } from '../files.js';
import { tell } from '../host.js';
import { addInstanceFlags, type InstanceFlags } from '../instance-flags.js';
import { announce, readInstance } from '../instances.js';
import { loadProblem } from '../modules.js';
import { addProblemFlags } from '../problem-flags.js';
import { nonEmpty } from '../values.js';

interface Flags extends InstanceFlags {
  readonly model?: string;
  readonly output: string;
  readonly quiet?: boolean;
}

const EXAMPLES = `
Examples:
  bnp export graph.dat --model assignment --output graph.mps
  bnp export graph.dat --model quadratic --output graph.lp
  bnp export items.txt --problem similarity-groups --sizes 5,5 --model star --output items.lp`;

export function define(command: Command, args: readonly string[]): Promise<void> {
  command
    .description('Writes a compact model of an instance, for a MIP solver. Quadratic models are LP only.')
    .argument('<FILE>', 'an instance, or - for standard input');
  addInstanceFlags(command);
  command
    .optionsGroup('Output:')
    .option('--model <NAME>', "one of the problem's compact models (default: its first)", nonEmpty)
    .requiredOption('-o, --output <FILE>', 'a name that ends in .lp or .mps', nonEmpty)
    .option('-q, --quiet', 'do not say what was read')
    .addHelpText('after', EXAMPLES)
    .action(run);
  return addProblemFlags(command, args);
}

async function run(path: string, flags: Flags): Promise<void> {
  const format = formatOf('--output', flags.output, ['lp', 'mps']);
  checkOutputs({ '--output': flags.output }, inputsOf([path], flags));
  const file = await readInstance(await loadProblem(flags.problem), path, flags);
  const { problem } = file;
  announce(file, flags);
  writeOutput(flags.output, exportModel(problem, flags.model ?? null, format));
  if (format === 'mps' && problem.definition.sense === 'max') {
    tell(`Warning: ${SIGN_TURNED} An .lp file keeps the sign.`);
  }
}
