import type { Column, UsedColumn } from './column.js';
import type { Cut } from './cut.js';
import type { Decision } from './decision.js';
import type { Features } from './features.js';
import type { MasterProblem, MasterVariable } from './master-problem.js';
import type { Row } from './rows.js';

/** What a node knows beyond its decisions. It rules out no solution that matters. */
export interface Tightening {
  readonly cuts?: readonly Cut[];
  /** Variables of the blocks that are 0 in every solution of the node that beats the incumbent. */
  readonly zeros?: readonly number[];
}

/** All that defines a restriction, as plain data. */
export interface Scope extends Tightening {
  readonly decisions: readonly Decision[];
}

export function scopeOf({ decisions, cuts, zeros }: Scope): Scope {
  return { decisions, cuts, zeros };
}

/**
 * The master problem at one node: its rows, and which columns may fill them. It is immutable. The rows are numbered:
 * the unit rows, and then `extraRows`. The blocks' count rows stand apart.
 */
export interface Restriction {
  readonly decisions: readonly Decision[];
  readonly tightening: Tightening;
  readonly features: Features;
  /** Under a certificate, what each slack is widened by. So the solver keeps all that the checker does under rounded duals. */
  readonly margin?: number;
  /** The unit rows that are left, in sets that decisions have merged. The first stands for them all, and the others have no limits. */
  readonly members: readonly (readonly number[])[];
  /** The constraints, then the rows that decisions have added, then those of `cuts`. */
  readonly extraRows: readonly Row[];
  readonly cuts: readonly Cut[];
  /** For each row, its limits on the columns that are still to be chosen. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** With this node's limits. */
  readonly masterVariables: readonly MasterVariable[];
  /** The columns that are chosen already. */
  readonly fixed: readonly UsedColumn[];
  /** The fewest and most further columns of a block. The most is finite, unless they are rays. */
  countRange(block: number): readonly [number, number];
  allows(column: Column): boolean;
  /** The restriction after further decisions. */
  apply(...decisions: readonly Decision[]): this;
  /** The same decisions with other cuts and zeros. */
  tightened(tightening: Tightening): this;
  /** An ancestor's duals for this node's rows, where both have the same cuts. */
  inherit(duals: Float64Array): Float64Array;
}

/** The number of rows before the cuts. */
export function ownRowsOf({ lower, cuts }: Restriction): number {
  return lower.length - cuts.length;
}

/** The duals of a node for the same node with other cuts. */
export function translate(duals: Float64Array, from: Restriction, to: Restriction): Float64Array {
  const ownRows = ownRowsOf(to);
  const byKey = new Map(from.cuts.map(({ key }, place) => [key, duals[ownRows + place]]));
  const dualOf = ({ key, replaces = key }: Cut): number => byKey.get(key) ?? byKey.get(replaces) ?? 0;
  return to.lower.map((_, row) => (row < ownRows ? duals[row] : dualOf(to.cuts[row - ownRows])));
}

/** Whether the limits of a master variable or of a block's count contradict each other. */
export function isEmpty(node: Restriction, { blocks }: MasterProblem): boolean {
  const ranges = blocks.map((_, block) => node.countRange(block));
  return (
    ranges.some(([fewest, most]) => fewest > most) ||
    node.masterVariables.some(({ lower, upper }) => lower > upper)
  );
}
