import { withoutCredentials } from './credentials.js';

/** Bad input or usage. The message names the place and the cause, and is fit to show without a stack. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(message = '', options?: { readonly cause?: unknown }) {
    super(withoutCredentials(String(message)), options);
  }
}

/** A problem, oracle or heuristic broke its contract or threw. No result that relied on it is reported. */
export class PluginError extends Error {
  override readonly name = 'PluginError';

  constructor(message = '', options?: { readonly cause?: unknown }) {
    super(withoutCredentials(String(message)), options);
  }
}

/** The program of an oracle crashed, hung or broke the protocol, and has been ended. */
export class ProgramError extends PluginError {}

/** HiGHS aborted or ended in an unexpected status. The work is worth repeating on a fresh solver. */
export class SolverFault extends Error {
  override readonly name = 'SolverFault';
}

/** A worker died, or lost its task. The work is worth repeating. */
export class WorkerLost extends Error {
  override readonly name = 'WorkerLost';
}

/**
 * `bnp` runs from a bundle, while a user's module imports the package's files. So that they agree, `instanceof` takes
 * the errors of any copy of this package. A user's own subclass is tested as usual.
 */
function recogniseCopies(
  kind: typeof PluginError | typeof InputError | typeof SolverFault | typeof WorkerLost,
  name: string,
): void {
  const mark = Symbol.for(`branch-and-price.${name}`);
  Object.defineProperty(kind.prototype, mark, { value: true });
  Object.defineProperty(kind, Symbol.hasInstance, {
    value(this: unknown, error: unknown): boolean {
      return this === kind ? mark in Object(error) : Function.prototype[Symbol.hasInstance].call(this, error);
    },
  });
}

for (const [name, kind] of Object.entries({
  InputError,
  PluginError,
  ProgramError,
  SolverFault,
  WorkerLost,
})) {
  recogniseCopies(kind, name);
}

/**
 * Runs a plug-in's code. Any exception but our own, which name their cause, gets the plug-in's
 * name and its stack.
 */
export async function callPlugin<Value>(who: string, action: () => Value): Promise<Awaited<Value>> {
  try {
    return await action();
  } catch (cause) {
    if ([InputError, PluginError, SolverFault, WorkerLost].some((kind) => cause instanceof kind)) throw cause;
    const detail = cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
    throw new PluginError(`${who} threw: ${detail}`, { cause });
  }
}
