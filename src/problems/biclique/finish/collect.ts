import type { Control, ListRequest } from '../../../plugin/api.js';
import { rivalsOf } from '../../shared/rivals.js';
import { bestCluster } from '../closure/cluster.js';
import type { Collector } from '../closure/kernel.js';
import {
  isComplete,
  pollsSoFar,
  type Schedule,
  searchInParallel,
  searchQuickly,
  searchScheduled,
  type Share,
} from '../closure/pieces.js';
import type { Query } from '../closure/query.js';
import { sharedWords } from '../lists.js';
import { wordsOf } from './set-list.js';

/** Which closed sets of a query are recorded. */
export interface Wanted {
  /** Those with a higher profit. */
  readonly threshold: number;
  /** The most words of records. */
  readonly words: number;
  /** A further limit for a search that is not over at once, by the sets that it has found so far. 0 ends it. */
  readonly wordsIfLong?: (sets: number) => number;
}

/** One thread's part of a long search. */
export interface CollectTask {
  readonly threshold: number;
  readonly schedule: Schedule;
  /** The words that all threads together may still record. */
  readonly room: Int32Array;
}

/** What a search has recorded, in an order that no thread has a bearing on. */
export interface Collected {
  readonly batches: Int32Array[];
  /** How long it took, in polls of the kernel. A quick search counts as none. Other machines count the same. */
  readonly polls: number;
}

type Batch = readonly [piece: number, records: Int32Array];

/** Records the sets of one piece after another, until there is no room. */
class Recorder implements Collector {
  threshold: number;
  readonly pollsByPiece = true;
  count = 0;
  private words = new Int32Array(1024);
  private length = 0;
  /** The room that the records since the last flush take. */
  private taken = 0;
  private readonly rivals: (readonly number[])[];

  constructor(
    private readonly query: Query,
    threshold: number,
    private readonly room: Int32Array,
  ) {
    this.threshold = threshold;
    this.rivals = rivalsOf(query.prices.length, query.apart);
  }

  take(members: Int32Array, reach: number): void {
    if (!this.wants(members, reach)) return;
    this.count++;
    const end = this.length + 1 + members.length;
    if (end > this.words.length) {
      const larger = new Int32Array(2 * end);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[this.length] = reach;
    for (let word = 0; word < members.length; word++) this.words[this.length + 1 + word] = members[word];
    const { instance } = this.query;
    this.taken += instance.edgeCosts
      ? wordsOf(instance, this.words.subarray(this.length, end))
      : end - this.length;
    this.length = end;
    if (this.taken > Atomics.load(this.room, 0)) this.threshold = Infinity;
  }

  /** Takes out what was recorded since the last time. */
  flush(): Int32Array {
    const records = sharedWords(this.length);
    records.set(this.words.subarray(0, this.length));
    Atomics.sub(this.room, 0, this.taken);
    this.length = this.taken = 0;
    return records;
  }

  private wants(members: Int32Array, reach: number): boolean {
    const { query } = this;
    return (
      query.apart.length === 0 || bestCluster(query, this.rivals, members, reach).profit > this.threshold
    );
  }
}

/** Null if the sets are too many, or time has run out. */
export async function collect(
  query: Query,
  wanted: Wanted,
  request: ListRequest<unknown>,
): Promise<Collected | null> {
  const room = sharedWords(1).fill(wanted.words);
  const recorder = new Recorder(query, wanted.threshold, room);
  const batches: Int32Array[] = [];
  const schedule = searchQuickly(query, recorder, request, () => batches.push(recorder.flush()));
  if (recorder.threshold === Infinity || (schedule && request.shouldStop())) return null;
  if (!schedule) return { batches, polls: 0 };
  const words = Math.min(wanted.words, wanted.wordsIfLong?.(recorder.count) ?? Infinity);
  if (words === 0) return null;
  let left = room[0] - (wanted.words - words);
  const later: Batch[] = [];
  await searchInParallel<Batch[]>(
    schedule,
    request,
    (part): CollectTask => ({ threshold: wanted.threshold, schedule: part, room: sharedWords(1).fill(left) }),
    (found) => {
      for (const [, records] of found) left -= wordsOf(query.instance, records);
      later.push(...found);
    },
  );
  // Threads that fill their last pieces at once can overdraw the room together.
  if (!isComplete(schedule) || left < 0) return null;
  for (const [, records] of later.sort((a, b) => a[0] - b[0])) batches.push(records);
  return { batches, polls: pollsSoFar(schedule) };
}

export async function collectShare(task: CollectTask, control: Control): Promise<Share<Batch[]>> {
  const recorder = new Recorder(task.schedule.query, task.threshold, task.room);
  const batches: Batch[] = [];
  await searchScheduled(task.schedule, recorder, control, (piece) => batches.push([piece, recorder.flush()]));
  const found = recorder.threshold < Infinity ? batches.filter(([, records]) => records.length > 0) : [];
  return { found, counters: task.schedule.counters };
}
