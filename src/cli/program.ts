import { Command } from 'commander';
import { HIGHS_VERSION, VERSION } from '../model/version.js';
import { tuneEngine } from './engine.js';
import { pageWidth, print, tell } from './host.js';
import { INTRODUCTION } from './introduction.js';
import { refuseRepeatedFlags } from './repeated-flags.js';

interface CommandModule {
  /** Gives the command its arguments, flags, help and action. `args` are those that follow its name. */
  define(command: Command, args: readonly string[]): void | Promise<void>;
}

/** A run loads only the command that it names. */
const commands: Record<string, { summary: string; load: () => Promise<CommandModule> }> = {
  solve: {
    summary: 'find the best solution and prove it optimal',
    load: () => import('./commands/solve.js'),
  },
  check: {
    summary: 'recompute the feasibility and the objective of a solution',
    load: () => import('./commands/check.js'),
  },
  verify: {
    summary: 'check the certificate of a proof, without the solver',
    load: () => import('./commands/verify.js'),
  },
  compare: {
    summary: 'compare configurations of the solver on many instances',
    load: () => import('./commands/compare.js'),
  },
  decompose: {
    summary: 'list the ways to split a linear model into blocks',
    load: () => import('./commands/decompose.js'),
  },
  generate: { summary: 'write a random instance', load: () => import('./commands/generate.js') },
  export: { summary: 'write a compact model as LP or MPS', load: () => import('./commands/export.js') },
  worker: {
    summary: 'search subtrees for solves on other machines',
    load: () => import('./commands/worker.js'),
  },
};

const EXAMPLES = `
Examples:
  bnp solve edges.csv -k 5 --output groups.csv --report report.html
  bnp solve model.lp --output best.sol
  bnp generate random --seed 1 --output graph.dat
  bnp solve graph.dat --output result.json
  bnp check graph.dat result.json
  bnp solve ratings.csv --columns movieId,userId -k 10 --time-limit 60

Run "bnp COMMAND --help" for the flags of a command.`;

/** Parses the arguments and runs the command. Help, the version and bad usage throw a CommanderError. */
export async function runProgram(given: readonly string[]): Promise<void> {
  const args = given[0] === 'help' ? [...given.slice(1), '--help'] : given;
  const program = createProgram();
  for (const [name, { summary, load }] of Object.entries(commands)) {
    const command = program.command(name).summary(summary);
    if (name === args[0]) await (await load()).define(command, args.slice(1));
  }
  refuseRepeatedFlags(program);
  await program.parseAsync(args, { from: 'user' });
}

function createProgram(): Command {
  return new Command('bnp')
    .description(
      `Splits items into groups, or solves a linear model, and proves that no solution is better.\n\n${INTRODUCTION}`,
    )
    .version(`${VERSION} (highs ${HIGHS_VERSION})`)
    .helpCommand(false)
    .addHelpText('after', EXAMPLES)
    .hook('preAction', tuneEngine)
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: (text) => tell(text.trimEnd()),
      outputError: (text, write) => write(text.replace(/^error:/, 'bnp:')),
      getOutHelpWidth: () => pageWidth,
      getErrHelpWidth: () => pageWidth,
    });
}
