import type { Awaitable, Control, Parallel, Workable } from '../model/control.js';
import type { Pair, Sense } from '../model/group.js';
import type { LinearModel, Term, Variable } from '../model/linear-model.js';

/** The problem at one node of the tree. All "together" decisions are already contracted away. */
export interface Contracted<Instance> {
  /**
   * Item `s` of it is super-node `s` if the problem has `contract`;
   * otherwise it is the original instance.
   */
  readonly instance: Instance;
  /** The original items of each super-node. A super-node's size is the length of its list. */
  readonly superNodes: readonly (readonly number[])[];
  /**
   * Pairs of super-nodes that no group may hold both of. In an ordered problem, the second may not follow
   * directly on the first.
   */
  readonly apart: readonly Pair[];
}

/** The groups of one type at one node. The object stays the same all through the node: cache by it. */
export interface PricingSpace<Instance> extends Contracted<Instance> {
  readonly sense: Sense;
  /** The index of the group type. */
  readonly type: number;
  /** The limits on the summed sizes of a group's super-nodes. */
  readonly minSize: number;
  readonly maxSize: number;
  /** For each super-node, how often a group may hold it. Above 1 only for an oracle with `pricesCopies`. */
  readonly copies: readonly number[];
  /** Whether the order of a group's super-nodes counts. Each stands for its items in their order. */
  readonly ordered: boolean;
  /** The names of the problem's variables. */
  readonly variables: readonly string[];
  /** The places of the variables that are 0 at this node. An oracle may pass over the groups that have one. */
  readonly zeros: ReadonlySet<number>;
  /** The items of `instance` that make up a super-node, whether or not the problem has `contract`. */
  readonly itemsOf: (superNode: number) => readonly number[];
  /** The cost of a group of super-nodes; null if the problem, a size limit or an apart pair forbids it. */
  readonly cost: (group: readonly number[], data?: unknown) => number | null;
  /** The data that the problem lists for a group: `[undefined]` if groups have none. */
  readonly choices: (group: readonly number[]) => readonly unknown[];
  /** The variables that are not 0 in an allowed group, as `[value, place]`. */
  readonly measure: (group: readonly number[], data?: unknown) => readonly Term[];
}

/**
 * One pricing problem. For min and max alike,
 *
 *     reducedCost(group) = cost(group) − Σ duals[s] over the group − groupDual − Σ prices[v] · variable v
 *
 * and a group improves the master if that is negative when minimising, positive when maximising.
 */
export interface PricingRequest<Instance> extends PricingSpace<Instance>, Control, Parallel {
  /** The part of this request that is the same object all through the node. */
  readonly space: PricingSpace<Instance>;
  /** For each super-node, the sum of its items' duals. */
  readonly duals: Float64Array;
  /** The dual of the limits on this type's number of groups. Do not assume that it is 0. */
  readonly groupDual: number;
  /** For each of the problem's variables, by place; null while all are 0. */
  readonly prices: Float64Array | null;
  /**
   * How much worse than its reduced cost a group is, because of rows that are not linear; null while there are
   * none. It is never negative, so a bound that ignores it holds. `searchOracle` applies it for you.
   */
  readonly penalty: ((group: readonly number[], data?: unknown) => number) | null;
  /** The subset-row cuts that are part of `penalty`, and whether it also holds limits on single columns. */
  readonly cuts: readonly SubsetCut[];
  readonly limited: boolean;
  /** Whether a path that repeats an item is welcome, as a relaxed group. That takes `repeats`, and no demands. */
  readonly relaxes: boolean;
  /** Reduced costs nearer to 0 than this do not count as improving. */
  readonly tolerance: number;
  /** By the formula above; null where `cost` is null. */
  readonly reducedCost: (group: readonly number[], data?: unknown) => number | null;
  /** Whether a reduced cost is on the improving side by more than `tolerance`. */
  readonly improves: (reducedCost: number | null) => boolean;
  /** Good starts for a local search: the groups that the master uses now, and those that exact pricing last found. */
  readonly starts: () => readonly (readonly number[])[];
  /**
   * True while the master seeks any feasible solution: every allowed group then costs 0, as `cost` and
   * `reducedCost` say. Only oracles with `pricesFeasibility` are ever asked so.
   */
  readonly feasibility: boolean;
  /**
   * What the master wants. `columns`: any improving groups will do, so an exact search may stop once it has
   * some. `probe`: the same, and it may also give up after a moment's work. `bound`: search to the end.
   */
  readonly goal: 'columns' | 'probe' | 'bound';
  /** About how many columns the master has a use for. */
  readonly wanted: number;
}

/**
 * A cut over three original items. Walk a group's items in order, and count: one of the three adds 1, and an
 * item outside `memory` returns the count to 0. At 2, the group pays the penalty, and the count returns to 0.
 */
export interface SubsetCut {
  readonly items: readonly number[];
  /** It includes `items`. Null stands for all items, as it always does unless the problem is ordered. */
  readonly memory: readonly number[] | null;
  /** Above 0. It makes the group worse, whatever the problem's sense. */
  readonly penalty: number;
}

/** A group found by an oracle. */
export interface PricedGroup {
  /** Super-nodes, each once for each copy. Their order counts only in an ordered problem. */
  readonly group: readonly number[];
  /** Required in a problem with `data`. */
  readonly data?: unknown;
  /** Its cost as the oracle computed it, without duals. If given, it is checked. */
  readonly cost?: number;
}

export interface PricingAnswer {
  /** Improving groups. None is no proof of anything. */
  readonly columns: readonly PricedGroup[];
  /**
   * What the oracle proved: no allowed group, returned or not, has a better reduced cost than this. 0 says
   * "none improves". Leave it out, or give null, for "I do not know".
   */
  readonly bound?: number | null;
  /** Something that the user should hear of. It becomes a warning of the solve. */
  readonly warning?: string;
}

/** Asks for every allowed group whose reduced cost is improving, or worse than 0 by at most `slack`. */
export interface EnumerationRequest<Instance> extends PricingRequest<Instance> {
  readonly slack: number;
  /** Whether a group may be left out if another of the same type and items has a strictly better cost. */
  readonly cheapestOnly: boolean;
  /** How many groups the list can take, if that is known. An oracle that foresees more may give up at once. */
  readonly room?: number;
  /** Takes one group, and copies it. Returns false when the list is full: give up then. */
  readonly add: (group: ArrayLike<number>, data?: unknown) => boolean;
}

/** Finds groups that improve the master, or proves that there are none. */
export interface Oracle<Instance> extends Workable {
  /** Distinct within a chain. */
  readonly name: string;
  /**
   * `import.meta.url` of the module that exports this oracle.
   * Threads need it unless the problem lists it.
   */
  readonly module?: string;
  /**
   * Whether it searches exactly and answers with bounds.
   * Exact oracles are not asked while duals are rough.
   */
  readonly exact?: boolean;
  /**
   * Whether an exact answer takes less time than an LP. Where every type's count is limited, each node then
   * seeks its duals by subgradient steps first. The finish also starts from shorter lists.
   */
  readonly quick?: boolean;
  /** Whether it honours `feasibility`. Default false. */
  readonly pricesFeasibility?: boolean;
  /** Whether it honours `copies`. Otherwise each copy of an item reaches it as a super-node of its own. */
  readonly pricesCopies?: boolean;
  /** Whether it honours `prices`. Otherwise its bounds and lists count only while `prices` is null. */
  readonly pricesVariables?: boolean;
  /** Whether it counts `cuts` in its search. Subset-row cuts are made only if the first exact oracle does. */
  readonly pricesCuts?: boolean;
  /** Why it cannot price this instance, or null if it can. The default chain skips an unfit oracle. */
  unfit?(instance: Instance): string | null;
  /** Solves one pricing problem. With `openSession`, the `price` of the session is called instead. */
  price(request: PricingRequest<Instance>): Awaitable<PricingAnswer>;
  /**
   * For an oracle that holds something, such as a process. Each thread of a solve calls it with the whole
   * instance, prices with what it returns, and closes that at the end.
   */
  openSession?(instance: Instance): OracleSession<Instance>;
  /** Lists groups for the enumeration finish, each once. Returns whether the list is complete. */
  enumerate?(request: EnumerationRequest<Instance>): Awaitable<boolean>;
  /**
   * The places of variables that are 0 in every group whose reduced cost is improving, or worse than 0 by at most
   * `slack`. Those that all group types agree on join `zeros` below this node.
   */
  eliminate?(request: PricingRequest<Instance> & { readonly slack: number }): Awaitable<Iterable<number>>;
}

/** What `Oracle.openSession` gives. */
export interface OracleSession<Instance> extends Pick<Oracle<Instance>, 'price'> {
  close(): Awaitable<void>;
}

/**
 * Models one group as a MIP whose objective is the group's cost. `chosen[s]` is the binary variable of
 * super-node `s`. The duals, the apart pairs and the size limits are added for you. In a problem with
 * variables or data, it returns `PricingModelParts`.
 */
export type PricingModel<Instance> = (
  model: LinearModel,
  chosen: readonly Variable[],
  space: PricingSpace<Instance>,
) => void;

/** What ties a pricing model to a problem's variables and data. */
export interface PricingModelParts {
  /** By name, each of the problem's variables as a sum of the model's. One that is left out is 0. */
  readonly variables?: Readonly<Record<string, readonly Term[]>>;
  /** The group's data in a solution of the model. */
  readonly data?: (values: Float64Array) => unknown;
}
