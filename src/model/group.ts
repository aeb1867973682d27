import type { Term } from './linear-model.js';

/** Whether the sum of the groups' costs is minimised or maximised. */
export type Sense = 'min' | 'max';

/**
 * How often a solution uses an item; with a demand, read "once" as that many times. Choose `at-least-once`
 * only if dropping the item from a group leaves it allowed and no worse: solutions are then trimmed to the
 * demands, and the master converges faster.
 */
export type Usage = 'exactly-once' | 'at-least-once' | 'at-most-once';

/** A kind of group. Groups are never empty, and sizes count original items. */
export interface GroupType {
  /** For the summary and the report, such as "night shift". Default: "1st type", "2nd type" and so on. */
  readonly name?: string;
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
  /** In a problem with `demands`, an item stands once for each copy. In an `ordered` one, their order counts. */
  readonly items: readonly number[];
  /** Default 0. */
  readonly type?: number;
  /** Only in a problem with `data`. */
  readonly data?: unknown;
  /** How often the solution uses the group. Default 1; only in a problem with `demands`. */
  readonly count?: number;
}

export type Solution = readonly Group[];

/** A group as the master holds it, with a cost to be minimised. */
export interface Column {
  /** Original items: in rising order, unless the problem is ordered. */
  readonly items: readonly number[];
  readonly type: number;
  readonly cost: number;
  /** In the form of `plainData`. */
  readonly data?: unknown;
  /** The problem's variables that are not 0 in this group. */
  readonly values?: readonly Term[];
  /** The row of each of `items`, if branching has given one of them a row of its own. */
  readonly rows?: readonly number[];
}

/** A column and how often a solution uses it. Default: once. */
export interface UsedColumn extends Column {
  readonly count?: number;
}

/** Two items, or two super-nodes. */
export type Pair = readonly [number, number];

/** The item rows of the master in which a column stands, once for each copy. */
export function rowsOf({ rows, items }: Column): readonly number[] {
  return rows ?? items;
}

/** Equal for equal columns. */
export function columnKey(column: Column): string {
  const { type, items, rows = '', data } = column;
  return `${type}:${items.join()}:${rows}:${data === undefined ? '' : JSON.stringify(data)}`;
}

export function totalCost(columns: readonly UsedColumn[]): number {
  return columns.reduce((sum, { cost, count = 1 }) => sum + count * cost, 0);
}

/** The column alone, without what a pool or a solution has added to it. */
export function bareColumn({ items, type, cost, data, values, rows }: Column): Column {
  return { items, type, cost, data, values, rows };
}
