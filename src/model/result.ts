import type { Sense } from './group.js';

export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unknown';

export type StopReason = 'time' | 'gap' | 'nodes' | 'root' | 'signal';

/** What is known of the optimum. What is not known is null. */
export interface Bounds {
  readonly lowerBound: number | null;
  readonly upperBound: number | null;
  /** (upper − lower) / |objective|, and 0 when they are equal. */
  readonly gap: number | null;
}

/** The bounds when the root node was done. */
export interface RootFigures extends Bounds {
  /** The value of the root LP, if column generation converged. */
  readonly relaxation: number | null;
  readonly seconds: number;
}

/** The work of one oracle, summed over threads. */
export interface OracleFigures {
  readonly name: string;
  readonly calls: number;
  readonly columns: number;
  readonly seconds: number;
}

/** The answer of `solve`, and what `bnp solve --json` prints. */
export interface Result extends Bounds {
  readonly formatVersion: 1;
  readonly problem: string;
  readonly sense: Sense;
  readonly status: Status;
  readonly stoppedBy: StopReason | null;
  readonly objective: number | null;
  readonly root: RootFigures;
  /** The best solution by label; null if none was found. */
  readonly groups: string[][] | null;
  /** The type of each group. Present only where the problem has several group types. */
  readonly groupTypes?: number[];
  readonly nodes: number;
  readonly seconds: number;
  readonly seed: number;
  readonly threads: number;
  readonly pricing: OracleFigures[];
}
