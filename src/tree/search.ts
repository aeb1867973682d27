import type { Awaitable, Control, Parallel, Workable } from '../model/control.js';
import type { Solution } from '../model/group.js';
import type {
  DecompositionEvent,
  IterationEvent,
  NodeFate,
  NodeIterationEvent,
  WarningEvent,
} from '../model/progress.js';
import type { BlockFigures, Phase } from '../model/result.js';

/**
 * A part of the search space. The tree always minimises: a search that maximises negates its values.
 */
export interface SearchNode<State> {
  /** No solution in this part costs less. The tree raises it to the parent's bound. */
  readonly bound: number;
  /** All that defines the part: plain objects, arrays and typed arrays, never changed once given. */
  readonly state: State;
  /**
   * Cloneable data that saves time and can be rebuilt from `state`. It goes with the node to other threads,
   * but not into checkpoints or to other machines.
   */
  readonly cache?: unknown;
  /** The decision that made this node, in words. Needed only while `NodeContext.tracing` is true. */
  readonly label?: string;
  /**
   * Wait until nothing else runs and no open node has a lower bound, then process this node with all threads
   * at its disposal, as the root is. Such a node is never plunged into.
   */
  readonly exclusive?: boolean;
}

/** What became of a node. */
export type NodeOutcome<State> = {
  /** How many nodes the call explored, if it searched below the node by itself. Default 1. */
  readonly nodes?: number;
} & (
  | /** The children cover all that can still beat the incumbent. The first is the one to plunge into. */
    { readonly fate: 'branched'; readonly children: readonly SearchNode<State>[] }
    /**
     * Nothing in the node beats the incumbent or, for `unproved`, it is given up and `bound` stays
     * in force.
     */
  | { readonly fate: Exclude<NodeFate, 'branched'>; readonly bound: number }
  /** `shouldStop` became true. The node stays open, in this form. */
  | { readonly fate: 'suspended'; readonly node: SearchNode<State> }
);

/** What the tree offers to the node being processed. */
export interface NodeContext<State> extends Control, Parallel {
  /** The cost of the best solution on any thread; Infinity if there is none. */
  readonly incumbent: () => number;
  /** The best solution that this thread has seen. In an exclusive node it is the best of all. */
  readonly best: () => Solution | null;
  /** A part whose bound is at least this cannot beat the incumbent. It allows for whole-number costs. */
  readonly cutoff: () => number;
  /** How many nodes, this one included, the node limit still allows this call to explore. */
  readonly nodesLeft: () => number;
  /**
   * Has a solution recomputed and keeps it if it is the best.
   * Returns its cost. It may lie outside the node.
   */
  readonly offer: (solution: Solution) => number;
  /** Reports a better bound for a node that takes long, and perhaps a state from which to resume it. */
  readonly advance: (bound: number, state?: State) => void;
  /** Adds to a named total, which the tree sums over threads and keeps in checkpoints. */
  readonly count: (name: string, amount: number) => void;
  /** Sets a named figure of the whole solve, such as the root relaxation. Checkpoints keep it. */
  readonly record: (name: string, value: number) => void;
  /** Passes an event to the listener. The tree adds the time, and restores the problem's sense. */
  readonly emit: (event: Omit<IterationEvent, 'seconds'> | WarningEvent) => void;
  /** Whether anybody will read the children's labels. */
  readonly tracing: boolean;
}

/** What the tree manager drives. Each thread has its own, and any of them may get any node. */
export interface Search<State> extends Workable {
  /** Whether all solutions cost whole numbers, so that bounds may be rounded up. */
  readonly integral: boolean;
  /** If `integral`: what all costs are whole multiples of. Default 1. */
  readonly costUnit?: number;
  root(): SearchNode<State>;
  /**
   * Processes one node. Where nodes are very cheap, search for a few milliseconds and return
   * what is left.
   */
  process(node: SearchNode<State>, context: NodeContext<State>): Awaitable<NodeOutcome<State>>;
  /** Recomputes a solution from the original instance, in the form to keep. Throws if it is infeasible. */
  evaluate(solution: Solution): { readonly cost: number; readonly solution: Solution };
  dispose?(): void;
  /** Ends what would outlive its thread, such as a process. Every thread that has such a search awaits this. */
  close?(): Promise<unknown>;
}

/** A node's context for code that leaves the node's state alone. */
export type NodeControl = TreeContext<never>;

/** The context as the tree makes it. Our own searches also record plain data. */
export interface TreeContext<State> extends NodeContext<State> {
  readonly record: (name: string, value: unknown) => void;
  readonly emit: (
    event:
      | Parameters<NodeContext<State>['emit']>[0]
      | Omit<NodeIterationEvent, 'node' | 'depth'>
      | DecompositionEvent,
  ) => void;
  /** Adds lines to the certificate. They count only if the outcome of the node in hand does. */
  readonly certify: (lines: string) => void;
  /** With real costs: says that a part is closed although only this bound is proved of it. The result then shows it. */
  readonly concede: (bound: number) => void;
  /** Books the time of some work to a phase, unless it is part of another. */
  readonly during: <Value>(phase: Phase, work: () => Awaitable<Value>) => Awaitable<Value>;
}

/** A search as the tree takes it. Our own searches also help to catch a plug-in's false proof. */
export interface TreeSearch extends Search<unknown> {
  process(node: SearchNode<unknown>, context: TreeContext<unknown>): Awaitable<NodeOutcome<unknown>>;
  /** The phase that takes the time outside `during`. Default `branching`. */
  readonly phase?: Phase;
  /** Whether solutions meet their rows only within a tolerance, and so may beat a true bound by a little. */
  readonly continuous?: boolean;
  /** Whose word its bounds rest on, for a message. */
  readonly sourceOfBounds?: string;
  /** Tests of the plug-ins, which run on the calling thread. `seconds` is the time of the solve. */
  readonly scrutiny?: {
    before(control: Control): Promise<void>;
    after(seconds: number, control: Control): Promise<void>;
  };
  /** The blocks of a model, once they are known. */
  blocks?(): BlockFigures | undefined;
  /** Plain data that goes with each task, and that the worker's search gets before the task's nodes. */
  briefing?(): unknown;
  brief?(briefing: never): void;
  /** Large plain data that saves other machines work. Each gets one object only once, and its threads adopt it, unless it is lost. */
  common?(): object | undefined;
  adopt?(common: never): void;
}
