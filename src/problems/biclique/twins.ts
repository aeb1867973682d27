import type { Lists } from './lists.js';

/** The entries of some lists in classes: two are twins if every list has both or neither. */
export interface Twins {
  /** By entry. Classes are numbered in the order of their first entries. */
  readonly classOf: Int32Array;
  /** By class: its number of entries. */
  readonly copies: Int32Array;
}

/** Each list in turn splits every class into its own entries and the rest. */
export function findTwins({ starts, entries }: Lists, count: number): Twins {
  const classOf = new Int32Array(count);
  // By class: the class that its entries in the current list move to, if that is one of this list's.
  const next = new Int32Array(entries.length + 1);
  for (let list = 0, classes = 1; list + 1 < starts.length; list++) {
    const firstNew = classes;
    for (let at = starts[list]; at < starts[list + 1]; at++) {
      const old = classOf[entries[at]];
      if (next[old] < firstNew) next[old] = classes++;
      classOf[entries[at]] = next[old];
    }
  }
  const numbers = next.fill(-1);
  const copies = new Int32Array(count);
  let classes = 0;
  for (let entry = 0; entry < count; entry++) {
    if (numbers[classOf[entry]] < 0) numbers[classOf[entry]] = classes++;
    copies[(classOf[entry] = numbers[classOf[entry]])]++;
  }
  return { classOf, copies: copies.slice(0, classes) };
}

/** The lists with one entry, its class, for each class of twins. */
export function withoutTwins(lists: Lists, { classOf, copies }: Twins): Lists {
  if (copies.length === classOf.length) return lists;
  const starts = new Int32Array(lists.starts.length);
  const entries = new Int32Array(lists.entries.length);
  let end = 0;
  for (let list = 0; list + 1 < starts.length; list++) {
    // The lists rise, and so do the classes by their first entries.
    for (let at = lists.starts[list], last = -1; at < lists.starts[list + 1]; at++) {
      if (classOf[lists.entries[at]] > last) last = entries[end++] = classOf[lists.entries[at]];
    }
    starts[list + 1] = end;
  }
  return { starts, entries: entries.slice(0, end) };
}
