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
  /** Present if a certificate was being written. */
  readonly certificate?: CertificateMark;
}

/** Where a certificate ended when it had the steps behind all of a snapshot, and none about later work. */
export interface CertificateMark {
  readonly bytes: number;
  readonly digest: string;
  /** For each independent part, the bound that each of its solves has proved. */
  readonly parts?: readonly (readonly number[])[];
}

/** Keeps the steps of a certificate. */
export interface CertificateStore {
  append(lines: string): void;
  /** Puts all steps so far on the disk. */
  mark(): CertificateMark;
}

/** Keeps snapshots. */
export interface SnapshotStore {
  readonly intervalSeconds: number;
  /** Synchronous, as it is also called from within a node's computation. */
  save(snapshot: Snapshot): void;
}
