import { PluginError } from '../../../model/errors.js';
import { isNode } from '../../../platform/index.js';
import type { Oracle, OracleSession } from '../../oracle.js';
import type { Conversation } from './conversation.js';
import { ABILITIES, checkProgram, type Program, type ProgramOracleOptions } from './program.js';

const programs = new WeakMap<object, Program>();

/**
 * An oracle that keeps a program running on each thread, and speaks JSON lines to it. `command` is the executable
 * and its arguments. No shell is involved.
 */
export function programOracle<Instance = unknown>(
  name: string,
  command: readonly string[],
  options: ProgramOracleOptions = {},
): Oracle<Instance> {
  const program = { ...options, name, command };
  checkProgram(program, options);
  const oracle: Oracle<Instance> = {
    ...Object.fromEntries(ABILITIES.map((ability) => [ability, options[ability]])),
    name,
    module: options.module,
    exact: options.exact ?? true,
    unfit: () => (isNode ? null : 'a browser cannot start a program'),
    openSession: (instance) => openProgram(program, instance),
    price() {
      throw new PluginError(`Oracle "${name}" runs a program: call price on what its openSession returns.`);
    },
  };
  programs.set(oracle, program);
  return oracle;
}

/** What an oracle of `programOracle` was made from. Undefined for any other oracle. */
export function programOf(oracle: object): Program | undefined {
  return programs.get(oracle);
}

export function oracleOf<Instance>({ name, command, ...options }: Program): Oracle<Instance> {
  return programOracle(name, command, options);
}

/** The program starts at the first call, which a thread may never make. */
function openProgram(program: Program, instance: unknown): OracleSession<unknown> {
  let conversation: Promise<Conversation> | undefined;
  let closed = false;
  return {
    async price(request) {
      if (closed) return { columns: [] };
      conversation ??= import('./conversation.js').then(
        ({ Conversation }) => new Conversation(program, instance),
      );
      return (await conversation).price(request);
    },
    async close() {
      closed = true;
      await (await conversation?.catch(() => undefined))?.close();
    },
  };
}
