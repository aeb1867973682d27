import type { Awaitable, Control, Parallel, Workable } from '../model/control.js';
import type { Solution } from '../model/group.js';
import type { Contracted } from '../pricing/oracle.js';

/**
 * Asks for all that a solution of cost at most `target` can be made of. A finish always minimises: for a
 * problem that maximises, costs, duals, bounds and targets are negated.
 */
export interface ListRequest<Instance> extends Contracted<Instance>, Control, Parallel {
  /** For each super-node. */
  readonly duals: Float64Array;
  /** For each group type, a proved lower bound on cost(group) − Σ duals. */
  readonly pricingBounds: readonly number[];
  /** The Lagrangian bound of `duals` and `pricingBounds`. */
  readonly bound: number;
  readonly target: number;
  /** The most memory that the list may take. */
  readonly bytes: number;
  /** What the lists for earlier targets suggest that it will take, if it is not thinned. */
  readonly expectedBytes?: number;
  /** Hands in a solution that was met on the way, as `FinishContext.offer` does. */
  readonly offer?: (solution: Solution) => void;
  /** Whether a certificate is being written. Only the finish of biclique completion is used then. */
  readonly certified?: boolean;
}

/** A part of the search over a list. `step` is plain data; `cache` may be lost, as in a tree node. */
export interface FinishNode<Step> {
  readonly bound: number;
  readonly step: Step;
  readonly cache?: unknown;
  readonly label?: string;
}

export interface FinishContext extends Control {
  /** A part whose bound is at least this holds nothing that both meets the target and beats the incumbent. */
  readonly cutoff: () => number;
  /** The most nodes that this call may explore; at least 1. */
  readonly nodeLimit: number;
  /** Hands in a solution, as groups of super-nodes. It need not meet the target or the apart pairs. */
  readonly offer: (solution: Solution) => void;
}

/** Closes a node by listing what can still matter and searching over the list. */
export interface Finish<Instance, List = unknown, Step = unknown> extends Workable {
  /**
   * The list, or null if it is too large or `shouldStop` became true. It is cloned to other threads, so keep
   * its bulk in SharedArrayBuffers. A resumed solve and other machines list again: the same request must give the same order.
   */
  list(request: ListRequest<Instance>): Awaitable<List | null>;
  /** Whether a list is plain data, with its bulk in typed arrays on shared memory. Workers on Redis then get it sent. Default false. */
  readonly portable?: boolean;
  /** The memory that a list takes. With it, targets are widened so that lists grow evenly and fit. */
  bytes?(list: List): number;
  /** What it took to make a list, as the bytes of one whose search takes as long. No later list is aimed to be shorter. */
  effort?(list: List): number;
  /**
   * Whether `list` copes with a target whose list would not fit, by leaving out what no best solution within the target
   * needs. Targets are then not held back for the sake of memory.
   */
  thins?(instance: Instance): boolean;
  /**
   * Searches one part of the list (all of it if `node.step` is null) for some milliseconds. Returns the parts
   * that are left, the most promising first, and how many nodes it explored.
   */
  explore(
    list: List,
    node: FinishNode<Step | null>,
    context: FinishContext,
  ): { readonly children: readonly FinishNode<Step>[]; readonly nodes: number };
}
