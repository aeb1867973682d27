/** Whether the sum of the groups' costs is minimised or maximised. */
export type Sense = 'min' | 'max';

/**
 * How often a solution uses each item. Choose `at-least-once` only if dropping an item from a group leaves
 * it allowed and no worse: solutions are then trimmed to partitions, and the master converges faster.
 */
export type Usage = 'exactly-once' | 'at-least-once' | 'at-most-once';

/** A kind of group. Groups are never empty, and sizes count original items. */
export interface GroupType {
  /** The most groups of this type. Default: no limit. */
  readonly maxCount?: number;
  /** The fewest groups of this type. Default 0; must be 0 with `at-least-once`. */
  readonly minCount?: number;
  /** The most items in a group. Default: no limit. */
  readonly maxSize?: number;
  /** The fewest items in a group. Default 1; must be 1 with `at-least-once`. */
  readonly minSize?: number;
}

/** Some items, numbered from 0, and the index of their group type. */
export interface Group {
  readonly items: readonly number[];
  /** Default 0. */
  readonly type?: number;
}

export type Solution = readonly Group[];

/** A group as the master holds it: original items in rising order, and a cost to be minimised. */
export interface Column {
  readonly items: readonly number[];
  readonly type: number;
  readonly cost: number;
}

/** Two items, or two super-nodes. */
export type Pair = readonly [number, number];

/** Equal for columns of the same type and items. */
export function columnKey({ items, type }: Column): string {
  return `${type}:${items.join()}`;
}
