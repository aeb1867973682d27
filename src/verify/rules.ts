import type { Fields } from './fields.js';

/** The variables that are not 0 in a group. */
export type Values = readonly (readonly [value: number, variable: number])[];

/**
 * An instance as the checker sees it. Every number is whole, and costs are minimised. A solution is a list of allowed groups, with
 * a value for each master variable. It uses each item as often as its demand says, or at most so often if it is optional.
 */
export interface Rules {
  readonly name: string;
  /** What the instance's hash is made of. */
  readonly identity: readonly unknown[];
  /** −1 if the problem maximises, and its values were negated. */
  readonly sign: 1 | -1;
  /** Costs are counted in multiples of this. Default 1. */
  readonly unit?: number;
  /** Whether a group is a sequence, which holds no item twice. Otherwise its items are in rising order. */
  readonly ordered?: boolean;
  readonly demands: readonly number[];
  readonly optional: readonly boolean[];
  readonly types: readonly GroupType[];
  readonly constraints: readonly Row[];
  readonly masterVariables: readonly MasterVariable[];
  /** The cost of some items, once for each copy; null if they are no allowed group. */
  cost(items: readonly number[], type: number, data?: unknown): number | null;
  /** Whether the problem lists this data for these items. Default: it takes any. */
  admits?(items: readonly number[], type: number, data: unknown): boolean;
  measure?(items: readonly number[], type: number, data?: unknown): Values;
  /** Whether a variable is a whole number of at least 0 in every group. */
  isCount?(variable: number): boolean;
  /** Whether any group costs the same with one of these items as with the other. */
  alike?(first: number, second: number): boolean;
  price(request: Pricing): void;
  /** Set if `price` may be slow to show that no group has the `sought` variables. */
  readonly removesSlowly?: boolean;
  /** A row that every solution meets, and its dual, from what a step says of a cut of this problem's own kind. */
  derive?(cut: Fields): { readonly row: Row; readonly dual: number };
  /** Takes the variables that a certificate's header defines. It is called once, before any group is looked at. */
  defineVariables?(header: Fields): void;
  /**
   * The instance with only these items and these demands, as smaller ones. Any solution of it consists of one of each part, and
   * costs their sum. One unit of a part's cost is `factor` units of the whole's.
   */
  parts?(items: readonly number[], demands: readonly number[]): { rules: Rules; factor: number }[];
  /**
   * For a problem of one type, without constraints: lists what a solution can be made of, and gives the nodes that then hold all
   * solutions. It prices as well.
   */
  list?(request: Pricing, terms: ListTerms): readonly (Listed | null)[];
}

/** The solutions that cost less than `goal`, have at most `most` groups, and have none worth less than `least`. */
export interface ListTerms {
  readonly goal: number;
  readonly most: number;
  readonly least: number;
  readonly step: Fields;
}

export interface GroupType {
  readonly minCount: number;
  readonly maxCount: number;
  /** At least 1. */
  readonly minSize: number;
  readonly maxSize: number;
  /** If given, each of its groups costs this, which is at least 0. */
  readonly cost?: number;
}

/** One of the two may be infinite. */
export interface Limits {
  readonly lower: number;
  readonly upper: number;
}

/** It takes whole values. */
export interface MasterVariable extends Limits {
  readonly cost: number;
}

/** It counts a master variable or a variable; or else the copies of an item, or the groups themselves, in groups of a type or of any. */
export interface Term {
  readonly weight: number;
  readonly master?: number;
  readonly variable?: number;
  readonly item?: number;
  readonly type?: number;
}

/** Limits on a sum over a solution. */
export interface Row extends Limits {
  readonly terms: readonly Term[];
}

/** A group, with all that rows can ask of it. */
export interface Group {
  readonly items: readonly number[];
  readonly type: number;
  readonly data: unknown;
  readonly cost: number;
  readonly values: Values;
}

/**
 * Asks for every allowed group of a type that is worth more than `threshold`. A group is worth the profits of its
 * pieces, plus its variables at their `prices`, less `scale` times its cost in units of `costUnit`. All numbers are whole.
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
  readonly visit: (group: readonly number[], data?: unknown) => void;
}

/** A rank-1 cut. A group's coefficient is the sum of its items' weights, over the divisor, rounded down. */
export interface RankOneCut {
  readonly items: readonly number[];
  readonly weights: readonly number[];
  readonly divisor: number;
  /** Minus its dual. */
  readonly penalty: number;
  /** A hint for labelling: whether the sum is worth keeping from one item to the next. −1 stands for a stop without an item. */
  remembers(from: number, to: number): boolean;
}

/**
 * The checker's own pricing always minimises, so `scale` is never negative here. If groups are ordered, a piece's `rivals` only may not
 * come right after it.
 */
export interface Pricing extends VerifyRequest {
  /** Unless this is set, a group may be skipped if a part of it is visited that is worth as much. */
  readonly all: boolean;
  /** No group should be worth more than this. It is at least the threshold. */
  readonly highest: number;
  /** If given, a group that is worth no more than `highest` may be skipped unless it has one of these variables. */
  readonly sought?: ReadonlySet<number>;
  /** No allowed group has one of these variables. */
  readonly zeros: ReadonlySet<number>;
  readonly cuts: readonly RankOneCut[];
  /** What those cuts take off a group's worth. It never falls as a group grows. */
  readonly penalty: (group: readonly number[]) => number;
  /** To be called often in long work. */
  readonly tick: () => void;
}

/** The solutions of a node below a list of sets. */
export interface Listed {
  /** Checks a step, and returns what is left: the node or its two children, each null if it is closed. */
  follow(step: Fields): readonly (Listed | null)[];
}
