import { sharedBuffer } from '../../plugin/api.js';

export const sharedWords = (length: number): Int32Array => new Int32Array(sharedBuffer(4 * length));

/** Lists in one array: list `index` is `entries` from `starts[index]` up to `starts[index + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

/** The numbers below `keys.length` as one list for each key, in rising order. No key is negative. */
export function groupByKey(keys: Int32Array): Lists {
  const starts = new Int32Array(keys.length + 1).map((_, index) => index);
  return transpose({ starts, entries: keys }, 1 + keys.reduce((most, key) => Math.max(most, key), 0));
}

/** Some of the entries, as a plain array. */
export function entriesBetween(entries: Int32Array, from: number, to: number): number[] {
  const list = new Array<number>(to - from);
  for (let at = from; at < to; at++) list[at - from] = entries[at];
  return list;
}

/** The numbers in a bitset, in rising order. */
export function bitsIn(bitset: Int32Array): number[] {
  const numbers: number[] = [];
  for (let word = 0; word < bitset.length; word++) {
    for (let bits = bitset[word]; bits !== 0; bits &= bits - 1)
      numbers.push(32 * word + 31 - Math.clz32(bits & -bits));
  }
  return numbers;
}

export function lengthOf({ starts }: Lists, index: number): number {
  return starts[index + 1] - starts[index];
}

export function flatten(lists: readonly ArrayLike<number>[]): Lists {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (starts[index + 1] = starts[index] + list.length));
  const entries = new Int32Array(starts[lists.length]);
  for (let index = 0, at = 0; index < lists.length; index++) {
    const list = lists[index];
    for (let place = 0; place < list.length; place++) entries[at++] = list[place];
  }
  return { starts, entries };
}

/** For each of `count` entries, the lists that hold it, in rising order. */
export function transpose(lists: Lists, count: number): Lists {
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
