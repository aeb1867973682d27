import { bnpScript, measure } from './process.js';

/** A run that is still going this long after its stop is killed. */
const patienceSeconds = 10;

/**
 * Runs `bnp solve` and stops it: by `{ timeLimit }`, which counts from the start of the process, or by
 * `{ interruptAfter }` seconds from when the file is read. Gives the seconds that reading took, how long the
 * process outlasted the stop or the reading, whichever was later, and the `result` or else the `fault`.
 */
export async function stopSolve(args, { timeLimit, interruptAfter }) {
  const start = performance.now();
  const clock = () => (performance.now() - start) / 1000;
  const timers = [];
  const after = (seconds, action) => timers.push(setTimeout(action, 1000 * seconds));
  let [readAt, stopAt] = [Infinity, Infinity];

  function onRead(child) {
    readAt = clock();
    stopAt = timeLimit === undefined ? readAt + interruptAfter : Math.max(readAt, timeLimit);
    after(stopAt - readAt + patienceSeconds, () => child.kill('SIGKILL'));
    if (timeLimit !== undefined) return;
    after(interruptAfter, () => {
      stopAt = clock();
      child.kill('SIGINT');
    });
  }

  // The log's first line says what was read.
  const onStart = (child) => child.stderr.once('data', () => onRead(child));
  const limit = timeLimit === undefined ? [] : ['--time-limit', timeLimit];
  const outcome = await measure(bnpScript(), ['solve', ...args, ...limit, '--json'], { onStart }).catch(
    (fault) => ({ fault }),
  );
  const lateSeconds = Math.max(0, clock() - stopAt);
  timers.forEach(clearTimeout);
  const { stdout, fault } = outcome;
  return { readSeconds: readAt, lateSeconds, fault, result: stdout && JSON.parse(stdout) };
}
