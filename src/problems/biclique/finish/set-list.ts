import { sum } from '../../shared/arrays.js';
import { type Query, ratesOf } from '../closure/query.js';
import { popcount } from '../heuristics/popcount.js';
import type { BicliqueInstance } from '../instance.js';
import { sharedWords } from '../lists.js';
import type { Thinning } from './proof.js';

/** The sets of one reach are sorted into at most so many ranks of profit. */
const RANKS = 32;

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
  /** What it counts for against the budget of memory. */
  readonly words: number;
  /** A hash of the records, by which a saved node knows its list again. */
  readonly signature: number;
  /** How long the search for it took, in polls of the kernel. */
  readonly polls: number;
  /** Present if the solutions that need further sets have been searched already. */
  readonly thinning?: Thinning;
}

export const strideFor = (services: number): number => 1 + ((services + 31) >> 5);

/** How many members the sets of some records have in all. */
export function countMembers(records: Int32Array, stride: number): number {
  let count = 0;
  for (let at = 0; at < records.length; at += stride)
    for (let word = 1; word < stride; word++) count += popcount(records[at + word]);
  return count;
}

/** The words of some records and, with a cost for each edge, of the payments that the search keeps for their members. */
export function wordsOf({ edgeCosts, neighbors }: BicliqueInstance, records: Int32Array): number {
  return records.length + (edgeCosts ? 2 * countMembers(records, strideFor(neighbors.length)) : 0);
}

export const recordOf = ({ records, stride }: SetList, set: number): Int32Array =>
  records.subarray(set * stride, (set + 1) * stride);

/** The services that a set can serve. */
export function membersOf({ records, stride, prices }: SetList, set: number): number[] {
  return [...prices.keys()].filter((service) => (records[set * stride + 1 + (service >> 5)] >>> service) & 1);
}

/** The list of the records in some batches. No set has a higher profit in the query than `best`. */
export function listOf(query: Query, best: number, batches: readonly Int32Array[], polls: number): SetList {
  const { instance, prices } = query;
  const stride = strideFor(prices.length);
  const records = sorted(batches, query, best);
  const words = wordsOf(instance, records);
  return {
    id: Math.random(),
    instance,
    prices,
    records,
    stride,
    words,
    signature: signatureOf(records),
    polls,
  };
}

function signatureOf(records: Int32Array): number {
  let hash = records.length;
  for (let at = 0; at < records.length; at++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ records[at], 0x01000193);
  return hash;
}

/**
 * A stable counting sort of all records by their number of clients, and then roughly by falling profit. The sets that a node
 * keeps then lie close together, which spares the search most of its cache misses.
 */
function sorted(
  batches: readonly Int32Array[],
  { instance, prices, slack }: Query,
  best: number,
): Int32Array {
  const stride = strideFor(prices.length);
  const rates = ratesOf(instance);
  const sets = sum(batches.map(({ length }) => length / stride));
  const ranks = Math.min(RANKS, Math.ceil((sets + 1) / (instance.clients + 1)));
  const keyOf = (batch: Int32Array, at: number): number => {
    let lack = best;
    for (let word = 1; word < stride; word++) {
      for (let bits = batch[at + word]; bits !== 0; bits &= bits - 1) {
        const service = 32 * word - 1 - Math.clz32(bits & -bits);
        lack -= Math.max(0, prices[service] - rates[service] * batch[at]);
      }
    }
    return ranks * batch[at] + Math.min(ranks - 1, Math.max(0, Math.floor((ranks * lack) / slack) || 0));
  };
  const starts = new Int32Array(ranks * (instance.clients + 1) + 1);
  const keys = batches.map((batch) =>
    new Int32Array(batch.length / stride).map((_, set) => keyOf(batch, set * stride)),
  );
  for (const some of keys) for (let set = 0; set < some.length; set++) starts[some[set] + 1] += stride;
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const joined = sharedWords(starts[starts.length - 1]);
  batches.forEach((batch, index) => {
    for (let set = 0, at = 0, own = keys[index]; set < own.length; set++)
      for (let word = 0; word < stride; word++) joined[starts[own[set]]++] = batch[at++];
  });
  return joined;
}
