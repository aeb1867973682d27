import type { Control, Parallel } from '../../../plugin/api.js';
import type { Stoppable } from '../../shared/lookout.js';
import { sharedWords } from '../lists.js';
import { type Collector, searchPiece } from './kernel.js';
import { type Piece, planSearch } from './plan.js';
import type { Query } from './query.js';

/** Polls, of about 0.2 ms each, after which a search is worth cutting up for threads and pauses. */
const QUICK_POLLS = 100;
/** A part is cut into at most this many pieces. */
const MAX_PIECES = 512;
/** After so many polls a search is worth sending to other machines, in so many slices for each of their threads. */
const [LOCAL_POLLS, SLICES_PER_THREAD] = [1000, 16];

/** The pieces of a search that threads take in turn. It is cloned to each; the counters are shared. */
export interface Schedule {
  readonly query: Query;
  readonly pieces: readonly Piece[];
  /** The next piece, how many are done, the polls so far, and the poll at which to give up. */
  readonly counters: Int32Array;
  /** The step from one piece to the next. Default 1. */
  readonly stride?: number;
  /** From this poll on, no further piece is begun. */
  readonly until?: number;
}

/** What one thread has found in a schedule, and the counters as it has left them. */
export interface Share<Found> {
  readonly found: Found;
  readonly counters: Int32Array;
}

const [NEXT, DONE, POLLS, DEADLINE] = [0, 1, 2, 3];
const NEVER = 2 ** 31 - 1;
/** Polls are counted no further, so that no counter overflows. */
const MOST_POLLS = 2 ** 29;

/**
 * Searches whole parts while that is quick, calling `onDone` after each, and schedules the rest. What the
 * collector took since the last `onDone` will be found again.
 */
export function searchQuickly(
  query: Query,
  collector: Collector,
  control: Stoppable,
  onDone?: () => void,
): Schedule | null {
  const { parts } = planSearch(query, collector.threshold);
  let polls = 0;
  for (const [index, part] of parts.entries()) {
    if (!searchPiece(query, part, collector, () => ++polls > QUICK_POLLS || control.shouldStop())) {
      return { query, pieces: parts.slice(index).flatMap(cut), counters: countersFrom(0) };
    }
    onDone?.();
  }
  return null;
}

function countersFrom(piece: number): Int32Array {
  const counters = sharedWords(4);
  [counters[NEXT], counters[DEADLINE]] = [piece, NEVER];
  return counters;
}

function cut(part: Piece): Piece[] {
  const width = Math.ceil(part.to / MAX_PIECES);
  return Array.from({ length: Math.ceil(part.to / width) }, (_, index) => ({
    ...part,
    from: index * width,
    to: (index + 1) * width,
  }));
}

/**
 * Has all threads search a schedule, and a long one the workers. They share no counters, so each task of theirs is a slice
 * of the pieces. `taskFor` makes a task whose answer is a Share.
 */
export async function searchInParallel<Found>(
  schedule: Schedule,
  request: Control & Parallel,
  taskFor: (schedule: Schedule) => unknown,
  take: (found: Found) => void,
): Promise<void> {
  const { pieces, counters } = schedule;
  const workers = counters[DEADLINE] === NEVER ? request.workers?.() : undefined;
  const task = taskFor({ ...schedule, until: workers && LOCAL_POLLS });
  for (const { found } of await request.parallel<Share<Found>>(Array(request.threads).fill(task)))
    take(found);
  if (!workers) return;
  const stride = Math.min(pieces.length - counters[NEXT], SLICES_PER_THREAD * workers.threads);
  const end = counters[NEXT] + stride;
  const sendSlices = async (): Promise<void> => {
    while (counters[NEXT] < end && !isGivenUp(schedule, request)) {
      const slice = taskFor({ ...schedule, stride, counters: countersFrom(counters[NEXT]++) });
      const [share] = await workers.parallel<Share<Found>>([slice]);
      counters[DONE] += share.counters[DONE];
      counters[POLLS] = Math.min(MOST_POLLS, counters[POLLS] + share.counters[POLLS]);
      if (share.counters[DEADLINE] < NEVER) giveUpAfter(schedule, 0);
      take(share.found);
    }
  };
  // A second slice waits for each thread, so that none idles while its answer travels.
  await Promise.all(Array.from({ length: 2 * workers.threads }, sendSlices)).finally(() =>
    giveUpAfter(schedule, 0),
  );
}

const isGivenUp = ({ counters }: Schedule, control: Control): boolean =>
  Atomics.load(counters, POLLS) >= Atomics.load(counters, DEADLINE) || control.shouldStop();

/** One thread's share of a schedule: takes pieces until none is left or the search is given up. */
export async function searchScheduled(
  schedule: Schedule,
  collector: Collector,
  control: Control,
  onDone?: (piece: number) => void,
): Promise<void> {
  const { query, pieces, counters, stride = 1, until = Infinity } = schedule;
  const interrupted = (): boolean => {
    // A search that was given a deadline must still reach it.
    if (pollsSoFar(schedule) < MOST_POLLS || Atomics.load(counters, DEADLINE) < NEVER)
      Atomics.add(counters, POLLS, 1);
    return isGivenUp(schedule, control);
  };
  while (!isGivenUp(schedule, control) && pollsSoFar(schedule) < until) {
    const index = Atomics.add(counters, NEXT, stride);
    if (index >= pieces.length) return;
    if (!searchPiece(query, pieces[index], collector, interrupted)) return giveUpAfter(schedule, 0);
    onDone?.(index);
    Atomics.add(counters, DONE, 1);
    await control.pause();
  }
}

/** Ends the search on all threads once they have polled this often in all, if not sooner. */
export function giveUpAfter({ counters }: Schedule, polls: number): void {
  Atomics.store(counters, DEADLINE, Math.min(polls, Atomics.load(counters, DEADLINE)));
}

export function pollsSoFar({ counters }: Schedule): number {
  return Atomics.load(counters, POLLS);
}

export function isComplete({ pieces, counters }: Schedule): boolean {
  return Atomics.load(counters, DONE) === pieces.length;
}
