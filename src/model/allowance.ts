import type { Control } from './control.js';

/**
 * A control that also stops after so many seconds. With `isDone`, which counts work, it does so only once that is done too,
 * so a busy machine gets through no less of it.
 */
export function within(seconds: number, control: Control, isDone = (): boolean => true): Control {
  const end = performance.now() + 1000 * seconds;
  const left = (): number => (isDone() ? Math.max(0, end - performance.now()) / 1000 : Infinity);
  return {
    ...control,
    secondsLeft: () => Math.min(left(), control.secondsLeft()),
    shouldStop: () => left() === 0 || control.shouldStop(),
  };
}
