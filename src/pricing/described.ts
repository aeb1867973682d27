// A ready oracle is our own search over groups that the user describes, as a list, a knapsack, a graph or a model.
import type { Column } from '../model/column.js';
import type { Outline } from '../verify/problems/defined/outline.js';

const DESCRIBED = Symbol.for('branch-and-price.described');

/** What a description may ask of its problem. */
interface Grouping {
  readonly instance: unknown;
  readonly rules: { readonly data?: unknown };
  readonly blocks: readonly unknown[];
  column(items: readonly number[], type: number, data?: unknown): Column | null;
}

/** Plain data that tells a problem's groups, for one whose `cost` cannot be sampled without them. */
type Description = (grouping: Grouping) => unknown[];

/** Spread into an oracle, it marks a ready one. */
export function described(description: Description = () => []): object {
  return { [DESCRIBED]: description };
}

/** Null unless it is a ready oracle. */
export function groupsOf(oracle: object, grouping: Grouping): unknown[] | null {
  const description = (oracle as { [DESCRIBED]?: Description })[DESCRIBED];
  return description ? (grouping.rules.data === true ? description(grouping) : []) : null;
}

const OUTLINE = Symbol.for('branch-and-price.outline');

type Outliner = (instance: never, type: number) => Outline;

/** Put on a ready oracle or a rule, it hands what the user has described to the checker of certificates. */
export function outlined(outline: Outliner): object {
  return { [OUTLINE]: outline };
}

export function outlineOf(holder: object | undefined): Outliner | undefined {
  return (holder as { [OUTLINE]?: Outliner } | undefined)?.[OUTLINE];
}

const FOLLOWS = Symbol.for('branch-and-price.follows');

/** Rules that were made from the same description as an oracle. */
type Followed = Readonly<Partial<Record<'cost' | 'measure', unknown>>>;

/** Put on an oracle's `price`, it names the only rules for which that search is right. They need no test. */
export function follows(rules: Followed): object {
  return { [FOLLOWS]: rules };
}

export function followedBy({ price }: { readonly price: object }): Followed | undefined {
  return (price as { [FOLLOWS]?: Followed })[FOLLOWS];
}

const LISTED = Symbol.for('branch-and-price.listed');

/** Spread into an oracle, it marks one that only looks through a list. */
export const listed: object = { [LISTED]: true };

/** Whether a local search by `cost` would only be slower than this exact oracle. */
export function beatsLocalSearch(oracle: { readonly quick?: boolean }): boolean {
  return oracle.quick === true || LISTED in oracle;
}

export function isReady(oracle: object): boolean {
  return DESCRIBED in oracle;
}

const RANK_ONE = Symbol.for('branch-and-price.rank-one');

/**
 * Spread into an oracle, it marks one whose `cuts` may be any rank-1 cuts. `followsSteps` says whether it also prices those exactly that
 * remember steps; it must never charge a group more for them than is due.
 */
export function pricesRankOne(followsSteps: (instance: unknown) => boolean = () => false): object {
  return { [RANK_ONE]: followsSteps };
}

export function rankOneOf(oracle: object): ((instance: unknown) => boolean) | undefined {
  return (oracle as { [RANK_ONE]?: (instance: unknown) => boolean })[RANK_ONE];
}
