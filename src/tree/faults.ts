import { hasLoadedHighs } from '../highs/runtime.js';
import { whyUnavailable } from '../highs/unavailable.js';
import { InputError, PluginError, SolverFault, WorkerLost } from '../model/errors.js';

/** How often a node is tried before it is given up. */
export const ATTEMPTS = 3;

/** A worker cannot have the problem of the solve. None of its work counts, and it is given no more. */
export class WorkerUnfit extends Error {
  override readonly name = 'WorkerUnfit';
}

/** By name, since the error has come from another thread. */
export function isUnfit(error: unknown): error is Error {
  return error instanceof Error && error.name === 'WorkerUnfit';
}

/** Whether the same work may succeed on a fresh solver. A RuntimeError is a trap in WebAssembly. */
export function isFault(error: unknown): error is Error {
  return (
    error instanceof SolverFault ||
    error instanceof WorkerLost ||
    (error instanceof Error && error.name === 'RuntimeError') ||
    whyUnavailable(error) !== null
  );
}

/** Throws if the error shows that HiGHS cannot be loaded at all. Repeating the work would then prove nothing. */
export function requireHighs(error: Error): void {
  const unavailable = whyUnavailable(error);
  if (unavailable && !hasLoadedHighs()) throw new SolverFault(unavailable, { cause: error });
}

export function faultWarning(error: Error, failures: number): string {
  const unavailable = whyUnavailable(error);
  if (unavailable) return unavailable;
  const sequel =
    failures < ATTEMPTS
      ? 'Its work is repeated.'
      : `After ${ATTEMPTS} attempts that part is given up, and its bound still counts.`;
  return `A ${error instanceof WorkerLost ? 'worker' : 'solver'} failed (${error.message}). ${sequel}`;
}

/** An error as plain data: cloning would lose its class. */
export interface PackedError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
}

export type Reply<Value> = { readonly value: Value } | { readonly error: PackedError };

export async function packReply<Value>(work: () => Promise<Value>): Promise<Reply<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    return { error: { name, message, stack } };
  }
}

export function unpackReply<Value>(reply: Reply<Value>): Value {
  if ('value' in reply) return reply.value;
  const { name, message, stack } = reply.error;
  const Class =
    [InputError, PluginError, SolverFault, WorkerLost].find((known) => known.name === name) ?? Error;
  throw Object.assign(new Class(message), { name, stack });
}
