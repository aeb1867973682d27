import type { Column, UsedColumn } from './group.js';
import type { Row } from './rows.js';

/**
 * What the master must know of a node: its rows, and which columns may fill them. The rows are numbered: one
 * for each original item, and then `extraRows`. The types' count rows stand apart.
 */
export interface Restriction {
  /** The item rows of each super-node. The first stands for them all, and the others have no limits. */
  readonly members: readonly (readonly number[])[];
  /** Side constraints, then the rows that decisions have added. */
  readonly extraRows: readonly Row[];
  /** For each row, its limits on the groups that are still to be chosen. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The groups that are chosen already. */
  readonly fixed: readonly UsedColumn[];
  /** The fewest and most further groups of a type. The most is finite. */
  countRange(type: number): readonly [number, number];
  allows(column: Column): boolean;
}
