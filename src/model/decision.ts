import type { Column } from './column.js';
import type { Pair } from './group.js';
import type { Constraint } from './rules.js';

/** One of the two is no limit. */
interface Limits {
  readonly lower: number;
  readonly upper: number;
}

/** Lower limits on some of a block's variables, each with its place. */
export type Box = readonly (readonly [variable: number, least: number])[];

/**
 * Ryan and Foster's decisions. An item is named by its row, and stands for its whole super-node. In an ordered
 * problem, a pair is about whether the second follows directly on the first.
 */
type ItemDecision =
  /** One copy of each is in one group, or both are left out. */
  | { readonly kind: 'together'; readonly pair: Pair }
  /** No group holds both; two copies, if they are the same. */
  | { readonly kind: 'apart'; readonly pair: Pair }
  /** One copy is in some group, of this type unless it is null. */
  | { readonly kind: 'in'; readonly item: number; readonly type: number | null }
  /** In no group of this type; in none at all if it is null. */
  | { readonly kind: 'out'; readonly item: number; readonly type: number | null };

/** A restriction on solutions. Checkpoints hold it. */
export type Decision =
  | ItemDecision
  /** Limits on the number of a block's columns, the fixed ones included. */
  | ({ readonly kind: 'count'; readonly type: number } & Limits)
  /** Limits on a sum of quantities. If it is one integer variable and at most 0, oracles are told. */
  | ({ readonly kind: 'sum'; readonly name: string; readonly terms: Constraint['terms'] } & Limits)
  /** Limits on a master variable of a grouping, or on any variable of a model. */
  | ({ readonly kind: 'bound'; readonly variable: number } & Limits)
  /** Limits on the number of a block's columns that lie within a box. */
  | ({ readonly kind: 'box'; readonly type: number; readonly box: Box } & Limits)
  /** This very column is used so many more times. */
  | { readonly kind: 'fix'; readonly column: Column; readonly count: number }
  /** This very column is used at most so many more times. */
  | { readonly kind: 'limit'; readonly column: Column; readonly count: number };

/** Two decisions of which every solution obeys at least one. */
export type Branching = readonly [Decision, Decision];

export function describeRange({ lower, upper }: Limits): string {
  return upper < Infinity ? `at most ${upper}` : `at least ${lower}`;
}
