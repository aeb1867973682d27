import type { Highs, Model, Solution } from 'highs';
import { SolverFault } from '../model/errors.js';

const DUAL_SIMPLEX = 1;
const PRIMAL_SIMPLEX = 4;
const BASIC = 1;
/** From this many rows on, one solve can take long enough to be worth interrupting. */
const INTERRUPTIBLE_ROWS = 300;

/** A variable whose coefficients are all the same. */
export interface LpColumn {
  readonly cost: number;
  readonly rows: readonly number[];
  readonly coefficient: number;
}

/**
 * A persistent HiGHS LP over non-negative variables, always feasible and bounded, solved from
 * its last basis.
 */
export class LinearProgram {
  private readonly model: Model;
  private strategy = 0;
  /** New columns and costs keep the basis primal feasible; new bounds do not. */
  private boundsChanged = false;

  constructor(
    private readonly highs: Highs,
    private readonly rows: number,
  ) {
    const free = new Float64Array(rows).fill(Infinity);
    this.model = highs.createModel();
    this.guard(() => {
      this.model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex' });
      this.model.options.set({ simplex_scale_strategy: 0 });
      const none = { indices: new Int32Array(0), values: new Float64Array(0) };
      const matrix = { format: 'csr', numRows: rows, numCols: 0, starts: new Int32Array(rows + 1), ...none };
      this.model.addRows({
        lower: free.map(() => -Infinity),
        upper: free,
        matrix: { ...matrix, format: 'csr' },
      });
    });
  }

  addColumns(columns: readonly LpColumn[]): void {
    const count = columns.length;
    if (count === 0) return;
    const starts = new Int32Array(count + 1);
    columns.forEach(({ rows }, index) => (starts[index + 1] = starts[index] + rows.length));
    const indices = new Int32Array(starts[count]);
    const values = new Float64Array(starts[count]);
    columns.forEach(({ rows, coefficient }, index) => {
      indices.set(rows, starts[index]);
      values.fill(coefficient, starts[index], starts[index + 1]);
    });
    this.guard(() =>
      this.model.addCols({
        cost: Float64Array.from(columns, (column) => column.cost),
        lower: new Float64Array(count),
        upper: new Float64Array(count).fill(Infinity),
        matrix: { format: 'csc', numRows: this.rows, numCols: count, starts, indices, values },
      }),
    );
  }

  /** Takes rising indices. Later columns move down. */
  deleteColumns(indices: readonly number[]): void {
    if (indices.length > 0) this.guard(() => this.model.deleteCols({ kind: 'set', indices }));
  }

  setCosts(from: number, costs: Float64Array): void {
    if (costs.length > 0) this.guard(() => this.model.changeColsCost(range(from, costs.length), costs));
  }

  setUpperBounds(from: number, upper: Float64Array): void {
    if (upper.length === 0) return;
    const lower = new Float64Array(upper.length);
    this.guard(() => this.model.changeColsBounds(range(from, upper.length), lower, upper));
    this.boundsChanged = true;
  }

  setRowBounds(lower: Float64Array, upper: Float64Array): void {
    this.guard(() => this.model.changeRowsBounds(range(0, this.rows), lower, upper));
    this.boundsChanged = true;
  }

  /** Tells for each column whether it is basic. */
  basicColumns(): (column: number) => boolean {
    const { colStatus } = this.guard(() => this.model.getBasis());
    return (column) => colStatus[column] === BASIC;
  }

  /** The optimal solution, or null if `shouldStop` interrupted the solve. */
  solve(shouldStop: () => boolean): (Solution & { readonly value: number }) | null {
    const { modelStatus, callbackType } = this.highs.constants;
    const interrupt = (event: { interrupt(): void }): undefined => void (shouldStop() && event.interrupt());
    const callbacks =
      this.rows < INTERRUPTIBLE_ROWS ? undefined : { [callbackType.simplexInterrupt]: interrupt };
    return this.guard(() => {
      this.useStrategy(this.boundsChanged ? DUAL_SIMPLEX : PRIMAL_SIMPLEX);
      this.boundsChanged = false;
      let status = this.model.run(callbacks).modelStatus;
      if (status !== modelStatus.optimal && !shouldStop()) {
        // Numerical trouble: a cold start usually gets past it.
        this.model.clearSolver();
        this.useStrategy(DUAL_SIMPLEX);
        status = this.model.run(callbacks).modelStatus;
      }
      if (status === modelStatus.optimal) {
        return { ...this.model.getSolution(), value: this.model.getObjectiveValue() };
      }
      if (shouldStop()) return null;
      throw new SolverFault(`HiGHS ended the master LP with model status ${status}.`);
    });
  }

  dispose(): void {
    this.model.dispose();
  }

  private useStrategy(strategy: number): void {
    if (strategy !== this.strategy) this.model.options.set('simplex_strategy', strategy);
    this.strategy = strategy;
  }

  private guard<Value>(call: () => Value): Value {
    try {
      return call();
    } catch (error) {
      if (error instanceof SolverFault) throw error;
      throw new SolverFault(`HiGHS failed on the master LP: ${String(error)}`, { cause: error });
    }
  }
}

function range(from: number, count: number): { kind: 'range'; from: number; to: number } {
  return { kind: 'range', from, to: from + count - 1 };
}
