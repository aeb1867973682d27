import type { Interval } from '../bounds.js';
import type { OpenNode } from '../frontier.js';
import type { Incumbent, Tally } from '../tally.js';

/** What was known when the root node ended. */
export interface RootRecord extends Interval {
  readonly seconds: number;
}

/** All that is needed to go on with a search. */
export interface Snapshot {
  readonly best: Incumbent | null;
  /** The best raw bound so far. */
  readonly bound: number;
  /** They cover all that can beat `best`: the nodes that are open, being worked on or given up. */
  readonly open: readonly OpenNode[];
  readonly tally: Tally;
  /** Null while the root is open. */
  readonly root: RootRecord | null;
}

/** Keeps snapshots. */
export interface SnapshotStore {
  readonly intervalSeconds: number;
  /** Synchronous, as it is also called from within a node's computation. */
  save(snapshot: Snapshot): void;
}
