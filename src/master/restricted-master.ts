import type { Highs } from 'highs';
import { type Duals, netCost } from '../model/duals.js';
import type { Column } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';
import { fixedCost, type Restriction } from '../model/restriction.js';
import { ColumnPool, type PooledColumn } from './column-pool.js';
import { clampDuals } from './lagrangian.js';
import { LinearProgram, type LpColumn } from './linear-program.js';

/** LP values below this count as 0. */
const ZERO = 1e-7;
/** The LP holds about this many columns for each row; the others wait in the pool. */
const COLUMNS_PER_ROW = 4;

export interface WeightedColumn {
  readonly column: Column;
  readonly value: number;
}

export interface MasterSolution {
  /** Includes the fixed groups and the artificial variables. It bounds nothing by itself. */
  readonly value: number;
  readonly duals: Duals;
  /** The columns with a positive value. */
  readonly support: readonly WeightedColumn[];
  /** Whether the columns alone satisfy the rows, with no artificial variable. */
  readonly feasible: boolean;
}

/** Limits on the duals: `upper` for each item and then each type, `lower` (or none) for each item. */
export interface DualLimits {
  readonly upper: Float64Array;
  readonly lower: Float64Array | null;
}

/**
 * The restricted master LP, which one thread keeps through all its nodes. It has a row for each item and each
 * group type. Each row has an artificial variable that adds to it, and each item's row one that takes from
 * it; their costs limit the row's dual, and they keep the LP feasible. No variable has an upper bound of 1.
 */
export class RestrictedMaster {
  readonly pool: ColumnPool;
  private readonly lp: LinearProgram;
  private readonly rows: number;
  private readonly artificials: number;
  /** The LP's columns after the artificial ones, in order, and which of them the node allows. */
  private columns: PooledColumn[] = [];
  private enabled: boolean[] = [];
  /** The pool's columns that the node allows. */
  private candidates = new Set<PooledColumn>();
  private restriction!: Restriction;
  private capacity = 0;
  private seekingFeasibility = false;
  private hasLowerLimits = true;
  /** The LP sees costs divided by this. */
  private unit = 1;

  constructor(
    highs: Highs,
    private readonly grouping: Grouping,
  ) {
    this.pool = new ColumnPool(grouping.size);
    this.rows = grouping.size + grouping.types.length;
    this.artificials = this.rows + grouping.size;
    this.lp = new LinearProgram(highs, this.rows);
    this.lp.addColumns(
      Array.from({ length: this.artificials }, (_, index) => ({
        cost: 0,
        rows: [index % this.rows],
        coefficient: index < this.rows ? 1 : -1,
      })),
    );
  }

  /** Reduced costs nearer to 0 than this are within the LP's own tolerance. */
  get tolerance(): number {
    return 5e-7 * (this.seekingFeasibility ? 1 : this.unit);
  }

  /** The known columns that the node allows. */
  get known(): Iterable<Column> {
    return this.candidates;
  }

  /** Moves to a node, keeping the basis. Rows that a super-node's first item stands for are freed. */
  load(restriction: Restriction): void {
    this.restriction = restriction;
    this.capacity = COLUMNS_PER_ROW * (restriction.superNodes.length + 10);
    this.pool.ageOut();
    this.candidates = new Set(this.pool.all.filter((column) => restriction.allows(column)));
    this.enabled = this.columns.map((column) => this.candidates.has(column));
    this.writeBounds(restriction, this.enabled);
  }

  /**
   * Scales costs so that a typical one is about a hundred, where the LP's absolute tolerances suit them.
   * Says if it did.
   */
  scaleTo(typicalCost: number): boolean {
    const wanted = 2 ** Math.round(Math.log2(typicalCost / 128));
    const unit = this.grouping.integral ? Math.min(wanted, 1024) : wanted;
    if (unit < this.unit * 8 && unit > this.unit / 8) return false;
    this.unit = unit;
    this.writeCosts();
    return true;
  }

  limitDuals({ upper, lower }: DualLimits): void {
    const costs = new Float64Array(this.artificials);
    for (let row = 0; row < this.rows; row++) costs[row] = upper[row] / this.unit;
    lower?.forEach((limit, item) => (costs[this.rows + item] = -limit / this.unit));
    this.lp.setCosts(0, costs);
    this.allowLowerLimits(lower !== null);
  }

  /** In phase 1, columns are free and artificial variables cost 1. Set the dual limits again after it. */
  seekFeasibility(seeking: boolean): void {
    this.seekingFeasibility = seeking;
    this.writeCosts();
    if (!seeking) return;
    this.lp.setCosts(0, new Float64Array(this.rows).fill(1));
    this.allowLowerLimits(false);
  }

  holds(column: Column): boolean {
    return this.pool.find(column)?.inMaster ?? false;
  }

  /** Adds the columns, which the node must allow, that are not in the LP yet. */
  add(columns: Iterable<Column>): void {
    const added: LpColumn[] = [];
    for (const column of columns) {
      const pooled = this.pool.intern(column);
      if (pooled.inMaster) continue;
      pooled.inMaster = true;
      pooled.lastUsed = this.pool.clock;
      this.candidates.add(pooled);
      this.columns.push(pooled);
      this.enabled.push(true);
      const rows = [...column.items, this.grouping.size + column.type];
      added.push({ cost: this.lpCost(column), rows, coefficient: 1 });
    }
    this.lp.addColumns(added);
  }

  /** The pool's most improving columns outside the LP. */
  recall(duals: Duals, limit: number): Column[] {
    const found: { column: Column; reducedCost: number }[] = [];
    const { tolerance, seekingFeasibility } = this;
    for (const column of this.candidates) {
      if (column.inMaster) continue;
      const cost = netCost(column, duals.items) - (seekingFeasibility ? column.cost : 0);
      const reducedCost = cost - duals.types[column.type];
      if (reducedCost < -tolerance) found.push({ column, reducedCost });
    }
    found.sort((a, b) => a.reducedCost - b.reducedCost);
    return found.slice(0, limit).map(({ column }) => column);
  }

  /** Null if it was interrupted. */
  solve(shouldStop: () => boolean): MasterSolution | null {
    const solution = this.lp.solve(shouldStop);
    if (!solution) return null;
    const { colValue, colDual, rowDual } = solution;
    const unit = this.seekingFeasibility ? 1 : this.unit;
    const support: WeightedColumn[] = [];
    this.pool.clock++;
    this.columns.forEach((column, index) => {
      const value = colValue[this.artificials + index];
      if (value <= ZERO) return;
      column.lastUsed = this.pool.clock;
      support.push({ column, value });
    });
    if (this.columns.length > this.capacity) this.shrink(colDual.subarray(this.artificials));
    const duals = rowDual.map((dual) => dual * unit);
    return {
      value: solution.value * unit + this.fixedCost(),
      duals: {
        items: clampDuals(this.grouping, this.restriction, duals.subarray(0, this.grouping.size)),
        types: duals.slice(this.grouping.size),
      },
      support,
      feasible: colValue.subarray(0, this.artificials).every((value) => value <= ZERO),
    };
  }

  /** The LP's value in each of some children of this node, over the columns at hand. */
  tryChildren(children: readonly Restriction[], shouldStop: () => boolean): number[] {
    const values = children.map((child) => {
      this.writeBounds(
        child,
        this.columns.map((column, index) => this.enabled[index] && child.allows(column)),
      );
      return (this.lp.solve(shouldStop)?.value ?? 0) * this.unit + this.fixedCost();
    });
    this.writeBounds(this.restriction, this.enabled);
    return values;
  }

  dispose(): void {
    this.lp.dispose();
  }

  private writeBounds(restriction: Restriction, enabled: readonly boolean[]): void {
    const { size, types, usage } = this.grouping;
    const lower = new Float64Array(this.rows).fill(-Infinity);
    const upper = new Float64Array(this.rows).fill(Infinity);
    // A child that is only tried keeps its parent's rows: the dual limits of a freed row might exclude 0.
    const hasRow = new Set(this.restriction.superNodes.map(([item]) => item));
    restriction.superNodes.forEach((items, node) => {
      for (const item of items) {
        if (!hasRow.has(item)) continue;
        if (restriction.requires(node)) lower[item] = 1;
        if (usage !== 'at-least-once') upper[item] = 1;
      }
    });
    for (let type = 0; type < types.length; type++) {
      const [fewest, most] = restriction.countRange(type);
      if (fewest > 0) lower[size + type] = fewest;
      upper[size + type] = most;
    }
    this.lp.setRowBounds(lower, upper);
    this.lp.setUpperBounds(
      this.artificials,
      Float64Array.from(enabled, (allowed) => (allowed ? Infinity : 0)),
    );
  }

  /** Moves the least promising columns out of the LP. Capacity grows each time, so that it cannot cycle. */
  private shrink(reducedCosts: Float64Array): void {
    const isBasic = this.lp.basicColumns();
    const rank = (index: number): number => (this.enabled[index] ? reducedCosts[index] : Number.MAX_VALUE);
    const leaving = [...this.columns.keys()]
      .filter((index) => !isBasic(this.artificials + index))
      .sort((a, b) => rank(b) - rank(a))
      .slice(0, this.columns.length - Math.floor(0.6 * this.capacity))
      .sort((a, b) => a - b);
    this.lp.deleteColumns(leaving.map((index) => this.artificials + index));
    for (const index of leaving) this.columns[index].inMaster = false;
    this.enabled = this.enabled.filter((_, index) => this.columns[index].inMaster);
    this.columns = this.columns.filter((column) => column.inMaster);
    this.capacity += 2;
    if (!this.pool.ageOut()) return;
    this.candidates = new Set(this.pool.all.filter((column) => this.candidates.has(column)));
  }

  private allowLowerLimits(allowed: boolean): void {
    if (allowed === this.hasLowerLimits) return;
    this.hasLowerLimits = allowed;
    this.lp.setUpperBounds(this.rows, new Float64Array(this.grouping.size).fill(allowed ? Infinity : 0));
  }

  private writeCosts(): void {
    this.lp.setCosts(
      this.artificials,
      Float64Array.from(this.columns, (column) => this.lpCost(column)),
    );
  }

  private lpCost(column: Column): number {
    return this.seekingFeasibility ? 0 : column.cost / this.unit;
  }

  private fixedCost(): number {
    return this.seekingFeasibility ? 0 : fixedCost(this.restriction);
  }
}
