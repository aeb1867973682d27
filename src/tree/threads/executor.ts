import type { SearchEvent, Trace } from '../explorer.js';
import type { OpenNode } from '../frontier.js';
import type { Incumbent, Tally } from '../tally.js';

/** Some subtrees, to be searched for a while by one worker. Doing a task twice does no harm. */
export interface Task {
  /** From 1, and never used twice in a solve. */
  readonly id: number;
  readonly nodes: readonly OpenNode[];
  readonly seed: number;
  /** The time slice. The node in hand is always finished. */
  readonly milliseconds: number;
  readonly nodeLimit: number;
  readonly depthFirst: boolean;
  /** How many nodes to trace. */
  readonly traces: number;
  /** As in `TreeSearch`. */
  readonly briefing?: unknown;
  readonly common?: object;
}

/** News of a running task. */
export interface Update {
  readonly task: number;
  /** Nothing in the task's subtrees that beats the incumbent and `best` costs less. */
  readonly bound: number;
  /** The worker's best solution, unless it knows that the manager has one as good. */
  readonly best: Incumbent | null;
}

/** What a task leaves. It takes the place of the task's nodes. */
export interface Report {
  readonly open: readonly OpenNode[];
  /** Whether the first open node continues a plunge. */
  readonly plunging: boolean;
  readonly unproved: readonly OpenNode[];
  readonly best: Incumbent | null;
  readonly tally: Tally;
  readonly traces: readonly Trace[];
  readonly events: readonly SearchEvent[];
  /** Lines for the certificate, if one is being written. */
  readonly steps?: string;
  readonly milliseconds: number;
}

/** Runs tasks somewhere else, and lets them see the manager's signals. */
export interface Executor {
  /** How many tasks it can take at present. */
  readonly lanes: number;
  /** Whether tasks go to other machines, which no node's cache reaches. */
  readonly remote?: boolean;
  /** A time slice that is long against the cost of sending a task. */
  readonly milliseconds: number;
  /** Rejects with a WorkerLost if the task is worth repeating. */
  run(task: Task, onUpdate: (update: Update) => void): Promise<Report>;
  /** Abandons the running tasks, and frees everything. */
  close(): Promise<void>;
}
