import type { ClientSet } from './set-pool.js';

/** What one round is to do. It is plain data, so that another thread can do it. */
export interface Round {
  readonly work: number;
  /** How the work is divided between annealing, `vnus` and rebuilding. */
  readonly shares: readonly number[];
  /** The sets that the pool starts with. */
  readonly elite: readonly ClientSet[];
}

export interface RoundReport {
  readonly best: Int32Array;
  /** For each of the three searches, how much it improved the best solution. */
  readonly gains: readonly number[];
  /** The sets that the k-median search had a use for. */
  readonly elite: readonly ClientSet[];
}
