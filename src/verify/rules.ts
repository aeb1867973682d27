import type { Fields } from './fields.js';

/**
 * An instance as the checker sees it. Every number is whole, and costs are minimised. A solution is a list of
 * allowed groups that uses each item as often as its demand says, or at most so often if it is optional.
 */
export interface Rules {
  readonly name: string;
  /** −1 if the problem maximises, and its values were negated. */
  readonly sign: 1 | -1;
  readonly demands: readonly number[];
  readonly optional: readonly boolean[];
  readonly types: readonly GroupType[];
  readonly constraints: readonly SideConstraint[];
  /** The cost of some items, in rising order and once for each copy; null if they are no allowed group. */
  cost(items: readonly number[], type: number): number | null;
  /** The problem's variables in an allowed group. */
  measure?(items: readonly number[], type: number): Iterable<readonly [value: number, variable: number]>;
  /** Whether any group costs the same with one of these items as with the other. */
  alike?(first: number, second: number): boolean;
  /** Exact pricing. It may skip a group if it visits a part of that group that is worth as much. */
  price(request: Pricing): void;
  /**
   * For a problem of one type, without constraints: lists what a solution can be made of that costs less than
   * `goal`, has at most `most` groups, and has none worth less than `least`. It prices as well.
   */
  list?(request: Pricing, terms: { goal: number; most: number; least: number }): Listed | null;
}

export interface GroupType {
  readonly minCount: number;
  readonly maxCount: number;
  /** At least 1. */
  readonly minSize: number;
  readonly maxSize: number;
}

/** Limits on a sum over the groups of a solution. One of them may be infinite. */
export interface SideConstraint {
  readonly lower: number;
  readonly upper: number;
  /** A term counts a variable; or else the copies of an item, or the groups themselves, in groups of a type or of any. */
  readonly terms: readonly {
    readonly weight: number;
    readonly variable?: number;
    readonly item?: number;
    readonly type?: number;
  }[];
}

/**
 * Asks for every allowed group of a type that is worth more than `threshold`. A group is worth the profits of its
 * pieces, plus its variables at their `prices`, less `scale` times its cost. All numbers are whole.
 */
export interface VerifyRequest {
  readonly type: number;
  /** A group consists of whole pieces, and holds each at most `copies` times. */
  readonly pieces: readonly {
    readonly items: readonly number[];
    readonly copies: number;
    readonly profit: number;
    /** The places of the pieces that no group holds together with this one. */
    readonly rivals: readonly number[];
  }[];
  /** By the place of each variable; 0 where there is none. */
  readonly prices: readonly number[];
  /** Negative in a problem that maximises, and 0 in a proof of infeasibility. */
  readonly scale: number;
  readonly threshold: number;
  /** Takes a group, as places in `pieces`, once for each copy. It ignores one that is not allowed or worth too little. */
  readonly visit: (group: readonly number[]) => void;
}

/** The checker's own pricing always minimises, so `scale` is never negative here. */
export interface Pricing extends VerifyRequest {
  /** What cuts take off a group's worth. It never falls as a group grows. */
  readonly penalty: (group: readonly number[]) => number;
  /** To be called often in long work. */
  readonly tick: () => void;
}

/** The solutions of a node below a list. */
export interface Listed {
  /** Checks a step, and returns what is left: the node or its two children, each null if it is closed. */
  follow(step: Fields): readonly (Listed | null)[];
}
