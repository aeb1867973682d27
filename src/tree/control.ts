import type { Control } from '../model/control.js';
import { createRandom } from '../model/random.js';
import { nextTurn } from '../platform/index.js';
import { now, type Signals } from './signals.js';

/** How long timers and messages may wait for a computing thread. */
const PAUSE_MILLISECONDS = 30;
const TICK_MILLISECONDS = 25;

/**
 * The control of one thread. `tick` is called many times a second, from `shouldStop` and `pause`, so that
 * periodic duties are done even while the event loop is blocked.
 */
export function createControl(signals: Signals, seed: number, tick?: () => void): Control {
  let nextPause = now() + PAUSE_MILLISECONDS;
  let nextTick = 0;
  const readClock = (): number => {
    const time = now();
    if (time >= nextTick) {
      nextTick = time + TICK_MILLISECONDS;
      tick?.();
    }
    return time;
  };
  const rest = async (): Promise<void> => {
    await nextTurn();
    nextPause = now() + PAUSE_MILLISECONDS;
  };
  return {
    shouldStop: () => signals.stopped(readClock()),
    secondsLeft: () => signals.secondsLeft(),
    pause: () => (readClock() >= nextPause ? rest() : undefined),
    random: createRandom(seed),
  };
}
