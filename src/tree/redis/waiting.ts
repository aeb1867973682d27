// A command waits for as long as the server is gone, so every wait needs an end of its own.
import { setTimeout as sleep } from 'node:timers/promises';

/** The work's result, or undefined as soon as the signal is aborted. */
export function unlessAborted<Value>(signal: AbortSignal, work: Promise<Value>): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    if (signal.aborted) giveUp();
    else signal.addEventListener('abort', giveUp);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}

/** The work's result, or undefined if it takes longer. */
export function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value | undefined> {
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), milliseconds);
  return unlessAborted(late.signal, work).finally(() => clearTimeout(timer));
}

export async function aborted(signal: AbortSignal): Promise<void> {
  await unlessAborted(signal, new Promise(() => {}));
}

/** Sleeps, and wakes early if the signal is aborted. */
export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await sleep(milliseconds, null, { signal }).catch(() => {});
}

/** Runs `step` again and again, never two at once, until the signal is aborted. */
export async function repeat(
  milliseconds: number,
  signal: AbortSignal,
  step: () => Promise<void>,
  onError: (error: Error) => void,
): Promise<void> {
  while (!signal.aborted) {
    await step().catch((error: Error) => signal.aborted || onError(error));
    await pause(milliseconds, signal);
  }
}
