import type { Awaitable, Control, Parallel, Workable } from '../model/control.js';
import type { Group, Solution } from '../model/group.js';
import type { Contracted } from '../pricing/oracle.js';

/** The master after column generation, over super-nodes. */
export interface Relaxation {
  /** The columns that the node allows, those with the highest value first. Many have the value 0. */
  readonly columns: readonly (Group & { readonly value: number })[];
  /** For each super-node, as in a pricing request. */
  readonly duals: Float64Array;
}

/** Asks for a guess at the root's duals. `shouldStop` turns true when the guess has had its share of the time. */
export interface DualRequest<Instance> extends Control {
  readonly instance: Instance;
  readonly best: Solution | null;
}

/** Asks for bounds on the optimum, before the root's first LP. */
export interface BoundRequest<Instance> extends DualRequest<Instance>, Parallel {
  /** What `guessDuals` has given, if anything. */
  readonly guess: Relaxation | null;
  /** Runs the problem's heuristics from the guess, if there is one. Call it before long work, as the root may get no time for that. */
  readonly improve: () => Promise<void>;
  /** Hands in a bound on the optimum, which is believed. Hand in each better one: the solve may stop any time. */
  readonly prove: (bound: number) => void;
}

/** Proves bounds by other means than pricing. The root waits for it, so it should return at once where a proof is in reach. */
export interface Bounder<Instance> extends Workable {
  run(request: BoundRequest<Instance>): Awaitable<void>;
}

/** Solutions here are groups of super-nodes. Except at stage `node`, each item is its own super-node. */
export interface HeuristicRequest<Instance> extends Contracted<Instance>, Control, Parallel {
  /**
   * `start`: before the root. `root`: after the root's column generation left a gap. `node`: the same after each
   * round of its cuts and at some other nodes, so be brief. `alone`: it was chosen as the method, and may use the whole time limit.
   */
  readonly stage: 'start' | 'root' | 'node' | 'alone';
  /** In a problem with `demands`, the copies of each super-node. */
  readonly demands?: readonly number[];
  /** The best known solution, if there is one and the stage is not `node`. */
  readonly best: Solution | null;
  /** Present at the stages `root` and `node`. */
  readonly relaxation: Relaxation | null;
  /** A value for each of the heuristic's `options`. */
  readonly options: Readonly<Record<string, string>>;
  /**
   * Hands in a solution, which is checked and recomputed. Offer each new best: the solve may stop any time. `values` has
   * the master variables that are not 0, by name.
   */
  readonly offer: (solution: Solution, values?: Readonly<Record<string, number>>) => void;
}

/** Looks for good solutions. To be repeatable, it should count its work and use time only to stop early. */
export interface Heuristic<Instance> extends Workable {
  readonly name: string;
  /** Its choices, each with the allowed values, the default first. Those of a problem's `methods` are also flags of the command. */
  readonly options?: Readonly<Record<string, readonly string[]>>;
  run(request: HeuristicRequest<Instance>): Awaitable<void>;
}
