import { defineProblem } from 'branch-and-price';

interface Party {
  /** The age of each guest. */
  readonly ages: readonly number[];
  readonly tables: readonly { readonly seats: number; readonly count: number }[];
}

/** Seats every guest, nobody alone, so that the ranges of age at the tables sum to the least. */
export default defineProblem<Party>({
  name: 'tables',
  module: import.meta.url,
  sense: 'min',
  usage: 'exactly-once',
  items: ({ ages }) => ages.length,
  groupTypes: ({ tables }) =>
    tables.map(({ seats, count }) => ({ minSize: 2, maxSize: seats, maxCount: count })),
  cost({ ages }, guests) {
    const seated = guests.map((guest) => ages[guest]);
    return Math.max(...seated) - Math.min(...seated);
  },
});
