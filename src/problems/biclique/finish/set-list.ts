import type { Control, ListRequest } from '../../../api.js';
import { sharedBuffer } from '../../../api.js';
import { rivalsOf } from '../../shared/rivals.js';
import { bestCluster } from '../closure/cluster.js';
import type { Collector } from '../closure/kernel.js';
import { isComplete, type Schedule, searchQuickly, searchScheduled } from '../closure/pieces.js';
import { fitsKernel } from '../closure/plan.js';
import { pricesOf, type Query, roundoffOf } from '../closure/query.js';
import type { BicliqueInstance } from '../instance.js';

/** The closed sets of clients that a solution within the target can use. */
export interface SetList {
  /** Tells its clones from other lists. It has no bearing on the search. */
  readonly id: number;
  readonly instance: BicliqueInstance;
  /** The prices under which the list was made. */
  readonly prices: Float64Array;
  /**
   * In shared memory, by rising reach, `stride` words a set: its number of clients, then the bitset of services that it can
   * serve. So the lowest bit of a record's word is service `32 * word - 1 - Math.clz32(bits & -bits)`.
   */
  readonly records: Int32Array;
  readonly stride: number;
  /** A hash of the records, by which a saved node knows its list again. */
  readonly signature: number;
}

/** The services that a set can serve. */
export function membersOf({ records, stride, prices }: SetList, set: number): number[] {
  return [...prices.keys()].filter((service) => (records[set * stride + 1 + (service >> 5)] >>> service) & 1);
}

/** One thread's part of a long listing. */
export interface ListTask {
  readonly schedule: Schedule;
  readonly threshold: number;
  /** The words that all threads together may still record. */
  readonly room: Int32Array;
}

/** The search holds the list, and nine bytes for each set, in the 4 GB of a WebAssembly memory. */
const MOST_WORDS = 4e8;

type Batch = readonly [piece: number, records: Int32Array];

/** Records the sets of one piece after another, until there is no room. */
class Recorder implements Collector {
  private words = new Int32Array(1024);
  private length = 0;
  private readonly rivals: (readonly number[])[];

  constructor(
    private readonly query: Query,
    public threshold: number,
    private readonly room: Int32Array,
  ) {
    this.rivals = rivalsOf(query.prices.length, query.apart);
  }

  take(members: Int32Array, reach: number): void {
    const { query } = this;
    if (query.apart.length > 0 && bestCluster(query, this.rivals, members, reach).profit <= this.threshold)
      return;
    const end = this.length + 1 + members.length;
    if (end > Atomics.load(this.room, 0)) return void (this.threshold = Infinity);
    if (end > this.words.length) {
      const larger = new Int32Array(2 * end);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[this.length] = reach;
    for (let word = 0; word < members.length; word++) this.words[this.length + 1 + word] = members[word];
    this.length = end;
  }

  /** Takes out what was recorded since the last time. */
  flush(): Int32Array {
    const records = sharedWords(this.length);
    records.set(this.words.subarray(0, this.length));
    Atomics.sub(this.room, 0, this.length);
    this.length = 0;
    return records;
  }
}

/**
 * A solution costs the bound, plus for each cluster what its profit lacks of the best profit. So one that
 * meets the target has only clusters within target − bound of the best, and no member that loses more than
 * that.
 */
export async function listSets(request: ListRequest<BicliqueInstance>): Promise<SetList | null> {
  const { instance, apart, duals, floors, bound, target, bytes } = request;
  if (!fitsKernel(instance)) return null;
  const margin = 1e-7 * Math.max(Math.abs(target), Math.abs(bound), 1e-6) + roundoffOf(instance);
  const slack = Math.max(0, target - bound) + margin;
  const query = { instance, apart, prices: pricesOf(instance, duals), slack };
  const threshold = Math.max(0, -floors[0]) - slack;
  const room = sharedWords(1).fill(Math.min(MOST_WORDS, bytes / 4));

  const recorder = new Recorder(query, threshold, room);
  const batches: Int32Array[] = [];
  const schedule = searchQuickly(query, recorder, request, () => batches.push(recorder.flush()));
  if (recorder.threshold === Infinity) return null;
  if (schedule) {
    if (request.shouldStop()) return null;
    const task: ListTask = { schedule, threshold, room };
    const shares = await request.parallel<Batch[]>(Array.from({ length: request.threads }, () => task));
    // Threads that fill their last pieces at once can overdraw the room together.
    if (!isComplete(schedule) || room[0] < 0) return null;
    // In the order of the pieces, so that the list does not depend on which thread took which.
    for (const [, records] of shares.flat().sort((a, b) => a[0] - b[0])) batches.push(records);
  }
  const stride = 1 + ((duals.length + 31) >> 5);
  const records = joinByReach(batches, stride, instance.clients);
  return {
    id: Math.random(),
    instance,
    prices: query.prices,
    records,
    stride,
    signature: signatureOf(records),
  };
}

function signatureOf(records: Int32Array): number {
  let hash = records.length;
  for (let at = 0; at < records.length; at++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ records[at], 0x01000193);
  return hash;
}

export async function listShare({ schedule, threshold, room }: ListTask, control: Control): Promise<Batch[]> {
  const recorder = new Recorder(schedule.query, threshold, room);
  const batches: Batch[] = [];
  await searchScheduled(schedule, recorder, control, (piece) => batches.push([piece, recorder.flush()]));
  return batches.filter(([, records]) => records.length > 0);
}

export function sharedWords(length: number): Int32Array {
  return new Int32Array(sharedBuffer(4 * length));
}

/** A stable counting sort of all records by their number of clients. */
function joinByReach(batches: readonly Int32Array[], stride: number, clients: number): Int32Array {
  const starts = new Int32Array(clients + 2);
  for (const batch of batches)
    for (let at = 0; at < batch.length; at += stride) starts[batch[at] + 1] += stride;
  for (let reach = 0; reach <= clients; reach++) starts[reach + 1] += starts[reach];
  const joined = sharedWords(starts[clients + 1]);
  for (const batch of batches) {
    for (let at = 0; at < batch.length;) {
      const reach = batch[at];
      for (let word = 0; word < stride; word++) joined[starts[reach]++] = batch[at++];
    }
  }
  return joined;
}
