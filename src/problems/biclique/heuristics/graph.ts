import type { Pair } from '../../../api.js';
import { sum } from '../../shared/arrays.js';
import { rivalsOf } from '../../shared/rivals.js';
import type { BicliqueInstance } from '../instance.js';

/** Lists in one array: list `index` is `entries` from `starts[index]` up to `starts[index + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

/** An instance laid out for local search, in a few flat arrays that are quick to clone. */
export interface Graph {
  readonly services: number;
  /** Only clients with an edge are kept, and they are numbered anew. */
  readonly clients: number;
  /** The most clusters: at most `services`. */
  readonly k: number;
  readonly weights: Float64Array;
  readonly clientsOf: Lists;
  readonly servicesOf: Lists;
  /** A service's clients as a sparse bitset: the index and then the bits of each word that is not 0. */
  readonly masks: Lists;
  readonly apartFrom: Lists;
  /** A partition costs this plus, for each cluster, its weight times its reach. */
  readonly constant: number;
  /** The cost of a broken apart pair: more than any partition costs. */
  readonly penalty: number;
  /** Differences of cost below this are rounding errors. */
  readonly epsilon: number;
}

export function graphOf(instance: BicliqueInstance, apart: readonly Pair[] = []): Graph {
  const { neighbors, weights, innerCosts } = instance;
  const services = neighbors.length;
  const clientsOf = flatten(neighbors);
  const clients = renumber(clientsOf.entries, instance.clients);
  const highestCost = clients * sum(weights);
  return {
    services,
    clients,
    k: Math.min(instance.k, services),
    weights,
    clientsOf,
    servicesOf: transpose(clientsOf, clients),
    masks: masksOf(clientsOf),
    apartFrom: flatten(rivalsOf(services, apart)),
    constant: neighbors.reduce((sum, own, index) => sum + innerCosts[index] - weights[index] * own.length, 0),
    penalty: 2 * highestCost || 1,
    epsilon: 1e-12 * highestCost,
  };
}

export function lengthOf({ starts }: Lists, index: number): number {
  return starts[index + 1] - starts[index];
}

function flatten(lists: readonly ArrayLike<number>[]): Lists {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (starts[index + 1] = starts[index] + list.length));
  const entries = new Int32Array(starts[lists.length]);
  lists.forEach((list, index) => entries.set(list, starts[index]));
  return { starts, entries };
}

/** Closes the gaps between the numbers in use, keeping their order, and returns how many there are. */
function renumber(entries: Int32Array, limit: number): number {
  const numbers = new Int32Array(limit);
  for (let index = 0; index < entries.length; index++) numbers[entries[index]] = 1;
  let count = 0;
  for (let old = 0; old < limit; old++) if (numbers[old]) numbers[old] = count++;
  for (let index = 0; index < entries.length; index++) entries[index] = numbers[entries[index]];
  return count;
}

function transpose(lists: Lists, count: number): Lists {
  const starts = new Int32Array(count + 1);
  for (let at = 0; at < lists.entries.length; at++) starts[lists.entries[at] + 1]++;
  for (let index = 0; index < count; index++) starts[index + 1] += starts[index];
  const next = starts.slice();
  const entries = new Int32Array(lists.entries.length);
  for (let index = 0; index + 1 < lists.starts.length; index++) {
    for (let at = lists.starts[index]; at < lists.starts[index + 1]; at++) {
      entries[next[lists.entries[at]]++] = index;
    }
  }
  return { starts, entries };
}

function masksOf(lists: Lists): Lists {
  const starts = new Int32Array(lists.starts.length);
  const entries = new Int32Array(2 * lists.entries.length);
  let end = 0;
  for (let index = 0; index + 1 < starts.length; index++) {
    for (let at = lists.starts[index]; at < lists.starts[index + 1]; at++) {
      const word = lists.entries[at] >> 5;
      if (end === starts[index] || entries[end - 2] !== word) end += 2;
      entries[end - 2] = word;
      entries[end - 1] |= 1 << lists.entries[at];
    }
    starts[index + 1] = end;
  }
  return { starts, entries: entries.slice(0, end) };
}
