import type { Highs } from 'highs';
import { SolverFault } from '../model/errors.js';
import { whyUnavailable } from './unavailable.js';

let runtime: Promise<Highs> | null = null;

/** This thread's HiGHS, loaded on first use. Rejects with a SolverFault that says why it cannot load. */
export function loadHighs(): Promise<Highs> {
  return (runtime ??= load());
}

async function load(): Promise<Highs> {
  try {
    const create = (await import('highs')).default as unknown as (options: object) => Promise<Highs>;
    // What HiGHS would print of a failure is in its exception too.
    return await create({ printErr: () => undefined });
  } catch (cause) {
    throw new SolverFault(whyUnavailable(cause) ?? `HiGHS cannot load: ${String(cause)}`, { cause });
  }
}

/** After a fault, makes the next `loadHighs` start a fresh WebAssembly instance. */
export function discardHighs(): void {
  runtime = null;
}
