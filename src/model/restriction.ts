import type { Column } from './group.js';

/** What the master must know of a node: which rows are left, and which columns may fill them. */
export interface Restriction {
  /** The items of each super-node, in rising order. The first one's row stands for them all. */
  readonly superNodes: readonly (readonly number[])[];
  /** The groups that a dive has fixed. Their items are in no super-node. */
  readonly fixed: readonly Column[];
  /** Whether a solution must use this super-node. */
  requires(superNode: number): boolean;
  /** The fewest and most further groups of a type. The most is finite. */
  countRange(type: number): readonly [number, number];
  allows(column: Column): boolean;
}

/** The cost of the groups that a dive has fixed. */
export function fixedCost({ fixed }: Restriction): number {
  return fixed.reduce((sum, { cost }) => sum + cost, 0);
}
