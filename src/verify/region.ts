// The nodes of the tree.
import { expectLength, Rejected, sum } from './fields.js';
import type { Group, Limits, Row, Rules } from './rules.js';
import { keyOf } from './solution.js';

/** Items that stay together, and in this order if groups have one. */
export interface Piece {
  /** Never the same for two pieces of a region. */
  readonly id: number;
  readonly items: readonly number[];
  /** A solution uses it so often; at most so often if it is optional. At least 1. */
  readonly copies: number;
  readonly optional: boolean;
  /** The types whose groups may not hold it. */
  readonly barred: readonly number[];
}

/** A group that is cut into the pieces with these ids. */
export interface CutGroup extends Group {
  readonly ids: readonly number[];
}

/** A solution has at most so many further groups like this one, which splits on pieces may have cut in several ways. */
export interface Limited {
  readonly variants: readonly CutGroup[];
  readonly upper: number;
}

/** The solutions that have the fixed groups, and whose further groups can be cut into these pieces, under these limits. */
export interface Region {
  readonly pieces: readonly Piece[];
  readonly nextId: number;
  readonly fixed: readonly (Group & { readonly count: bigint })[];
  readonly limited: readonly Limited[];
  /**
   * No group holds both of these pieces; two copies, if the ids are the same. If groups have an order, it only says that the second
   * does not come right after the first.
   */
  readonly apart: readonly (readonly [number, number])[];
  /** For each type, the fewest and the most further groups. */
  readonly counts: readonly Limits[];
  /** For each master variable. */
  readonly ranges: readonly Limits[];
  /** The constraints, and then the rows of splits. */
  readonly rows: readonly Row[];
  /** The variables that are 0 in each further group. */
  readonly zeros: ReadonlySet<number>;
  /** If given, each further group is among these. */
  readonly kept?: readonly CutGroup[];
  /** How often each item stands in all pieces together, and the item that stands for each class. No split changes them. */
  readonly demands: readonly number[];
  readonly firsts: ReadonlyMap<number, number>;
}

/**
 * All solutions. Items of one class are alike, so any solution costs the same with the first of each class in the
 * place of the others, and that one takes over their demands. Without classes, each item is its own.
 */
export function rootOf(rules: Rules, classes: readonly number[]): Region {
  if (classes.length > 0) expectLength(classes, rules.demands.length, 'classes');
  const firsts = new Map<number, number>();
  const demands = rules.demands.map(() => 0);
  rules.demands.forEach((demand, item) => {
    const first = firsts.get(classes[item] ?? item) ?? item;
    if (first !== item && !rules.alike?.(first, item))
      throw new Rejected(`the items ${first} and ${item} are not alike`);
    firsts.set(classes[item] ?? item, first);
    demands[first] += demand;
  });
  return {
    pieces: demands.flatMap((copies, id) =>
      copies > 0 ? { id, items: [id], copies, optional: rules.optional[id], barred: [] } : [],
    ),
    nextId: demands.length,
    fixed: [],
    limited: [],
    apart: [],
    counts: rules.types.map(({ minCount, maxCount }) => ({ lower: minCount, upper: maxCount })),
    ranges: rules.masterVariables,
    rows: rules.constraints,
    zeros: new Set(),
    demands,
    firsts,
  };
}

/** Whether a group has the type, the pieces and the data of one that is limited. */
export function isAmong({ ordered }: Rules, { variants }: Limited, group: CutGroup): boolean {
  const identity = ({ type, ids, data, values }: CutGroup): string =>
    keyOf([type, ordered ? ids : ids.toSorted((a, b) => a - b), data, values]);
  return variants.some((variant) => variant.cost === group.cost && identity(variant) === identity(group));
}

/** The item that stands for a class that a step names. */
export function itemNamed({ firsts }: Region, name: number): number {
  const item = firsts.get(name);
  if (item === undefined) throw new Rejected(`there is no item ${name}`);
  return item;
}

/** No solution of the region costs more. It is infinite unless its counts tell. */
export function highestCost({ types }: Rules, { counts, fixed, ranges }: Region): number {
  const total = sum([
    ...types.map(({ cost = NaN }, type) => (cost === 0 ? 0 : cost * counts[type].upper)),
    ...fixed.map(({ cost, count }) => cost * Number(count)),
  ]);
  // A small sum is exact, unless a term is negative. Then there is no solution, and any answer holds.
  return ranges.length === 0 && total <= 2 ** 50 ? total : Infinity;
}

/** For each type, the fewest and the most groups. Each group takes a piece, and at least `minSize` items. */
export function countsOf(rules: Rules, { counts, pieces, demands }: Region): Limits[] {
  const [items, copies] = [BigInt(sum(demands)), sum(pieces.map((piece) => piece.copies))];
  return counts.map(({ lower, upper }, type) => ({
    lower,
    upper: Math.min(upper, copies, Number(items / BigInt(rules.types[type].minSize))),
  }));
}
