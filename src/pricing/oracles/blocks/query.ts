/** One pricing problem of a block. */
export interface BlockQuery {
  /** They are minimised. */
  readonly costs: Float64Array;
  /** This node's bounds, within the block's own. Solvers cache by these objects, so they must never change. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Only points that cost less are wanted. It may be Infinity. */
  readonly below: number;
  /**
   * A ray, scaled to a largest entry of 1, that improves by less than this does not count, and the bound is then that of
   * the points. The bound may be too high by at most this.
   */
  readonly tolerance: number;
  /** Whether some point is known to obey the bounds. */
  readonly hasPoint: () => boolean;
  readonly shouldStop: () => boolean;
}

/** A search may end early, but only with a point or a ray, or with a weak bound where the block's numbers support no proof. */
export interface BlockAnswer {
  /** A few distinct points that cost less than `below`, the best first. Their integer variables are exactly whole. */
  readonly points: Float64Array[];
  /**
   * No point costs less. After a finished search it is at least the lesser of `below` and the optimum, less noise. It is
   * Infinity if the block is known to have no point, and -Infinity if nothing is proved or there is a ray.
   */
  readonly bound: number;
  /** An improving direction of the recession cone under these bounds, with a largest entry of 1. */
  readonly ray?: Float64Array;
}

export interface BlockSolver {
  /** Shown to the user as the oracle of the block: `knapsack`, `stable set`, `lp` or `mip`, and `list` once it is listed. */
  readonly name: string;
  solve(query: BlockQuery): BlockAnswer;
  dispose(): void;
}
