import type { Oracle } from './oracle.js';

/** The oracles of one search on one thread. */
export interface OpenOracles {
  readonly oracles: readonly Oracle<unknown>[];
  /** Null if none of them holds anything. */
  readonly close: (() => Promise<unknown>) | null;
}

/** Each oracle that has `openSession` is replaced by one that prices with what that gives. */
export function openOracles(given: readonly Oracle<unknown>[], instance: unknown): OpenOracles {
  const opened = given.map((oracle) => oracle.openSession?.(instance));
  const oracles = given.map((oracle, index): Oracle<unknown> => {
    const own = opened[index];
    return own ? Object.assign(Object.create(oracle), { price: own.price.bind(own) }) : oracle;
  });
  const close = (): Promise<unknown> => Promise.allSettled(opened.map(async (own) => own?.close()));
  return { oracles, close: opened.some(Boolean) ? close : null };
}
