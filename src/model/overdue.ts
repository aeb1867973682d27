import type { Awaitable, Control } from './control.js';

const POLL_MILLISECONDS = 50;

/**
 * About half a second. Polls are counted, not time, so that a plug-in that computes is not taken for one
 * that hangs.
 */
const POLLS_AFTER_STOP = 10;

/** The value, or `fallback` if it has still not come a moment after the work should have stopped. */
export function unlessOverdue<Value>(
  value: Awaitable<Value>,
  fallback: Value,
  { shouldStop, secondsLeft }: Pick<Control, 'shouldStop' | 'secondsLeft'>,
): Awaitable<Value> {
  if (!(value instanceof Promise)) return value;
  let timer: ReturnType<typeof setInterval>;
  const overdue = new Promise<Value>((resolve, reject) => {
    let polls = 0;
    timer = setInterval(() => {
      try {
        if (shouldStop() && ++polls >= POLLS_AFTER_STOP) resolve(fallback);
      } catch (error) {
        reject(error);
      }
    }, POLL_MILLISECONDS);
    // Without a time limit, a promise that nothing can settle must not keep the process alive for ever.
    if (secondsLeft() === Infinity) timer.unref?.();
  });
  return Promise.race([value, overdue]).finally(() => clearInterval(timer));
}
