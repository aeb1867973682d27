import type { ProgressListener } from '../model/options.js';
import type { Result } from '../model/result.js';
import type { SolveOptions } from '../options.js';
import type { Problem } from '../plugin/definition.js';
import { solveWithFlag } from '../solve.js';
import { send, stopFlag, tell } from './host.js';

/** The log cannot show more than a few lines a second, so rounds of column generation are thinned out. */
const SECONDS_BETWEEN_ROUNDS = 0.1;

/** One solve that obeys signals and feeds the live log. Warnings are shown even where the log is not. */
export async function runSolve(
  problem: Problem,
  options: SolveOptions,
  { quiet }: { readonly quiet?: boolean },
): Promise<Result> {
  const log = logListener();
  const onProgress: ProgressListener = (event) => {
    options.onProgress?.(event);
    if (event.type === 'warning') tell(`Warning: ${event.message}`);
    else if (!quiet) log(event);
  };
  if (!quiet) send({ type: 'log-start', sense: problem.definition.sense });
  try {
    return await solveWithFlag(problem, { ...options, onProgress }, stopFlag);
  } finally {
    send({ type: 'log-end' });
    if (!quiet) tell('');
  }
}

function logListener(): ProgressListener {
  let nextRoundAt = 0;
  return (event) => {
    if (event.type === 'node') return;
    if (event.type === 'iteration') {
      if (event.seconds < nextRoundAt) return;
      nextRoundAt = event.seconds + SECONDS_BETWEEN_ROUNDS;
    }
    send({ type: 'log-event', event });
  };
}
