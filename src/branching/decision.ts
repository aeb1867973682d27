import type { Column, Pair } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';

/** A restriction on solutions, in terms of original items. Each item stands for its whole super-node. */
export type Decision =
  /** In one group, or both left out. */
  | { readonly kind: 'together'; readonly pair: Pair }
  | { readonly kind: 'apart'; readonly pair: Pair }
  /** In some group, of this type unless it is null. */
  | { readonly kind: 'in'; readonly item: number; readonly type: number | null }
  /** In no group of this type; in none at all if it is null. */
  | { readonly kind: 'out'; readonly item: number; readonly type: number | null }
  /** This very group is used. Only dives decide so: it has no opposite. */
  | { readonly kind: 'fix'; readonly column: Column };

/** Two decisions of which every solution obeys exactly one. */
export type Branching = readonly [Decision, Decision];

export function describeDecision(decision: Decision, grouping: Grouping): string {
  const { labels } = grouping;
  switch (decision.kind) {
    case 'together':
    case 'apart':
      return `${labels[decision.pair[0]]} and ${labels[decision.pair[1]]} ${decision.kind}`;
    case 'in':
    case 'out': {
      const type = decision.type === null ? '' : ` of type ${decision.type}`;
      return `${labels[decision.item]} in ${decision.kind === 'in' ? 'a' : 'no'} group${type}`;
    }
    case 'fix':
      return `group ${grouping.describe(decision.column.items)}`;
  }
}
