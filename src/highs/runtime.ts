import type { Highs } from 'highs';

let runtime: Promise<Highs> | null = null;

/** This thread's HiGHS, loaded on first use. */
export function loadHighs(): Promise<Highs> {
  runtime ??= import('highs').then((highs) => (highs.default as unknown as () => Promise<Highs>)());
  return runtime;
}

/** After a fault, makes the next `loadHighs` start a fresh WebAssembly instance. */
export function discardHighs(): void {
  runtime = null;
}
