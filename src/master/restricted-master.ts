import type { Highs } from 'highs';
import { type Column, totalCost, type WeightedColumn } from '../model/column.js';
import type { Duals } from '../model/duals.js';
import type { MasterProblem } from '../model/master-problem.js';
import { Prices } from '../model/prices.js';
import { isEmpty, type Restriction } from '../model/restriction.js';
import type { Row } from '../model/rows.js';
import type { ColumnPool, PooledColumn } from './column-pool.js';
import { CutTable } from './cut-table.js';
import { clampDuals } from './lagrangian.js';
import { FINE_TOLERANCE, LinearProgram, type LpColumn, USUAL_TOLERANCE } from './linear-program.js';
import { LpLayout, type RowPlace } from './lp-layout.js';

/** LP values below this count as 0. */
const ZERO = 1e-7;
/** A typical cost is scaled to the first, and at most to the second where a proof needs more digits. */
const [SCALED_COST, LARGEST_SCALED_COST] = [128, 2048];
/** The LP holds about this many columns for each row; the others wait in the pool. */
const COLUMNS_PER_ROW = 4;
/** The simplex steps for which a child is tried. More hardly change the ranking. */
const TRIAL_STEPS = 40;

export interface MasterSolution {
  /** Includes the fixed columns and the artificial variables. It bounds nothing by itself. */
  readonly value: number;
  readonly duals: Duals;
  /** The columns with a positive value. */
  readonly support: readonly WeightedColumn[];
  /** The columns of all master variables, in their order. */
  readonly variables: readonly WeightedColumn[];
  /** Whether the columns alone satisfy the rows, with no artificial variable. */
  readonly feasible: boolean;
}

/** Limits on the duals of a node's rows, and on those of the count rows. */
export interface DualLimits {
  readonly upper: Float64Array;
  readonly lower: Float64Array;
  /** Whether the unit rows have their lower limits. They need none to keep the LP feasible. */
  readonly twoSided: boolean;
  readonly blocks: number;
}

/**
 * The restricted master LP, which one thread keeps through all its nodes. Its artificial variables limit the
 * duals by their costs, and keep it feasible. No variable has an upper bound of 1.
 */
export class RestrictedMaster {
  private lp: LinearProgram;
  private layout: LpLayout;
  /** Where the node's rows stand in the LP. */
  private places: readonly RowPlace[] = [];
  /** The LP's columns after the artificial ones, in order, and which of them the node allows. */
  private columns: PooledColumn[] = [];
  private enabled: boolean[] = [];
  /** The pool's columns that the node allows, and the same by block. */
  private candidates = new Set<PooledColumn>();
  private byBlock: PooledColumn[][] = [];
  private restriction!: Restriction;
  private priced = new WeakMap<Float64Array, Prices>();
  private cutTable = CutTable.over([]);
  private capacity = 0;
  private seekingFeasibility = false;
  private twoSided = true;
  /** The LP sees costs divided by this. */
  private unit = 1;
  private readonly lpTolerance: number;

  constructor(
    private readonly highs: Highs,
    private readonly problem: MasterProblem,
    readonly pool: ColumnPool,
  ) {
    this.lpTolerance = problem.integral && !problem.continuous ? USUAL_TOLERANCE : FINE_TOLERANCE;
    this.lp = new LinearProgram(highs, this.lpTolerance);
    this.layout = new LpLayout(this.lp, problem, 0);
    this.writeCosts();
  }

  /** Reduced costs nearer to 0 than this are within the LP's own tolerance. */
  get tolerance(): number {
    return this.seekingFeasibility ? 5 * USUAL_TOLERANCE : 5 * this.lpTolerance * this.unit;
  }

  /** An oracle may have a tolerance of its own of up to this: about 10⁻⁵ of a typical cost. */
  get leniency(): number {
    return 2e-3 * (this.seekingFeasibility ? 1 : this.unit);
  }

  /** The known columns that the node allows. */
  get known(): Iterable<Column> {
    return this.candidates;
  }

  knownOfBlock(block: number): readonly Column[] {
    return this.byBlock[block];
  }

  /** The size of a typical coefficient in one of the node's rows. */
  scaleOf(row: number): number {
    return this.places[row].scale;
  }

  pricesOf(duals: Float64Array): Prices {
    const prices = this.priced.get(duals) ?? new Prices(this.problem, this.restriction, duals);
    this.priced.set(duals, prices);
    return prices;
  }

  /**
   * Moves to a node, keeping the basis, and adds those of the columns that it allows. The LP must be ready for
   * the rows of the children that will be tried. If the pool's `listed` columns are given, no others count.
   */
  load(
    restriction: Restriction,
    {
      columns,
      children = [],
    }: { readonly columns: readonly Column[]; readonly children?: readonly Restriction[] },
    listed?: readonly PooledColumn[],
  ): void {
    this.restriction = restriction;
    this.priced = new WeakMap();
    this.cutTable = CutTable.over(restriction.extraRows, this.cutTable);
    this.capacity =
      COLUMNS_PER_ROW *
      (Math.max(restriction.members.length, this.problem.blocks.length) + restriction.extraRows.length + 10);
    this.pool.ageOut();
    this.admit((listed ?? this.pool.all).filter((column) => restriction.allows(column)));
    this.includeRows(
      [restriction, ...children].flatMap(({ extraRows }) => extraRows),
      columns,
    );
    this.places = this.layout.locate(restriction);
    this.enabled = this.columns.map((column) => this.candidates.has(column));
    this.writeBounds(restriction, this.enabled);
    const counts = (column: Column): boolean =>
      listed ? this.candidates.has(this.pool.find(column) as PooledColumn) : restriction.allows(column);
    this.add(columns.filter(counts));
  }

  /**
   * Scales costs to where the LP's absolute tolerances suit a typical one. Real costs are scaled further, as far as
   * the LP can take it, until `tolerance` is about what is `wanted`. Says if the scale has changed.
   */
  scaleTo(typicalCost: number, wanted: number): boolean {
    const { integral, costUnit } = this.problem;
    const fine = integral
      ? 1024 * costUnit
      : Math.max(wanted / (5 * this.lpTolerance), typicalCost / LARGEST_SCALED_COST);
    const unit = 2 ** Math.round(Math.log2(Math.min(typicalCost / SCALED_COST, fine)));
    if (unit < this.unit * 8 && unit > this.unit / 8) return false;
    this.unit = unit;
    this.writeCosts();
    return true;
  }

  limitDuals({ upper, lower, twoSided, blocks }: DualLimits): void {
    const { size } = this.problem;
    const unit = this.seekingFeasibility ? 1 : this.unit;
    // Rows that the node does not have are free, and their dual is 0 at any positive cost.
    const costs = new Float64Array(this.layout.artificials).fill(Math.abs(blocks) / unit);
    this.places.forEach(({ scale, adding, taking }, row) => {
      costs[adding] = (upper[row] * scale) / unit;
      costs[taking] = (-lower[row] * scale) / unit;
    });
    this.lp.setCosts(0, costs);
    if (twoSided === this.twoSided) return;
    this.twoSided = twoSided;
    this.lp.setBounds(size + this.byBlock.length, new Float64Array(size).fill(twoSided ? Infinity : 0));
  }

  /** Limits every dual to this size, over the scale of its row. */
  penalize(penalty: number): void {
    const upper = Float64Array.from(this.places, ({ scale }) => penalty / scale);
    this.limitDuals({ upper, lower: upper.map((limit) => -limit), twoSided: false, blocks: penalty });
  }

  /** In phase 1, columns are free and artificial variables cost 1. Set the dual limits again after it. */
  seekFeasibility(seeking: boolean): void {
    this.seekingFeasibility = seeking;
    this.writeCosts();
    if (seeking) this.penalize(1);
  }

  holds(column: Column): boolean {
    const pooled = this.pool.find(column);
    return pooled !== undefined && pooled.inMaster && this.candidates.has(pooled);
  }

  /** Adds the columns, which the node must allow, that are not in the LP yet. */
  add(columns: Iterable<Column>): void {
    const added: LpColumn[] = [];
    for (const column of columns) {
      const pooled = this.pool.intern(column);
      const known = this.candidates.has(pooled);
      if (!known) this.byBlock[pooled.type].push(pooled);
      this.candidates.add(pooled);
      if (pooled.inMaster && !known) this.enable(pooled);
      if (pooled.inMaster) continue;
      pooled.inMaster = true;
      pooled.lastUsed = this.pool.clock;
      this.columns.push(pooled);
      this.enabled.push(true);
      added.push(this.lpColumn(column));
    }
    this.lp.addColumns(added);
  }

  /** The pool's most improving columns outside the LP. It sets `least` to each block's least net cost. */
  recall(duals: Duals, limit: number, least?: number[]): Column[] {
    const found: { column: Column; reducedCost: number }[] = [];
    const { tolerance, seekingFeasibility } = this;
    const netOf = this.cutTable.pricer(this.pricesOf(duals.rows), this.restriction.extraRows);
    this.byBlock.forEach((columns, block) => {
      const blockDual = duals.blocks[block];
      let lowest = Infinity;
      for (const column of columns) {
        if (column.inMaster && !least) continue;
        const net = netOf(
          column,
          least ? Math.max(lowest, blockDual) : blockDual,
          seekingFeasibility ? 0 : column.cost,
        );
        if (net < lowest) lowest = net;
        if (net - blockDual < -tolerance && !column.inMaster)
          found.push({ column, reducedCost: net - blockDual });
      }
      if (least) least[block] = lowest;
    });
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
      const value = colValue[this.layout.firstColumn + index];
      if (value <= ZERO) return;
      column.lastUsed = this.pool.clock;
      support.push({ column, value });
    });
    if (this.columns.length > this.capacity) this.shrink(colDual.subarray(this.layout.firstColumn));
    const { size, blocks } = this.problem;
    const duals = new Float64Array(this.places.length);
    this.places.forEach(({ index, scale }, row) => (duals[row] = (rowDual[index] * unit) / scale));
    return {
      value: solution.value * unit + this.fixedCost(),
      duals: {
        rows: clampDuals(this.restriction, duals),
        blocks: rowDual.slice(size, size + blocks.length).map((dual) => dual * unit),
      },
      support,
      variables: this.restriction.masterVariables.map(({ column, lower, upper }, index) => ({
        column,
        value: Math.max(lower, Math.min(upper, colValue[this.layout.artificials + index])),
      })),
      feasible: colValue.subarray(0, this.layout.artificials).every((value) => value <= ZERO),
    };
  }

  /**
   * Returns a function that estimates the LP's value in a child of this node, over the columns at hand. Null if it was interrupted.
   * The LP keeps the last child's bounds until the next `load`.
   */
  childValues(shouldStop: () => boolean): ((child: Restriction) => number) | null {
    if (!this.lp.solve(shouldStop)) return null;
    const estimate = this.lp.estimator(TRIAL_STEPS);
    return (child) => {
      if (isEmpty(child, this.problem)) return Infinity;
      this.writeBounds(
        child,
        this.columns.map((column, index) => this.enabled[index] && child.allows(column)),
      );
      return estimate() * this.unit + this.fixedCost();
    };
  }

  dispose(): void {
    this.lp.dispose();
  }

  /** An oracle that ignores the node's zeros must see their rows price its columns out. */
  private enable(column: PooledColumn): void {
    const index = this.columns.indexOf(column);
    this.enabled[index] = true;
    this.lp.setBounds(this.layout.firstColumn + index, Float64Array.of(Infinity));
  }

  private admit(columns: readonly PooledColumn[]): void {
    this.candidates = new Set(columns);
    this.byBlock = this.problem.blocks.map(() => []);
    for (const column of columns) this.byBlock[column.type].push(column);
  }

  /** An LP without room for the rows is built anew, with room for twice as many. */
  private includeRows(all: readonly Row[], samples: readonly Column[]): void {
    const rows = [...new Map(all.map((row) => [row.key, row])).values()];
    this.layout.prune(rows);
    if (!this.layout.fits(rows)) {
      this.lp.dispose();
      this.lp = new LinearProgram(this.highs, this.lpTolerance);
      this.layout = new LpLayout(this.lp, this.problem, Math.max(2 * rows.length + 8, this.layout.capacity));
      this.layout.include(this.problem.constraints, [], [...this.columns, ...samples]);
      this.lp.addColumns(this.columns.map((column) => this.lpColumn(column)));
      this.twoSided = true;
      this.writeCosts();
    }
    this.layout.include(rows, this.columns, samples);
  }

  private writeBounds(restriction: Restriction, enabled: readonly boolean[]): void {
    const { size, blocks } = this.problem;
    const lower = new Float64Array(this.layout.rows).fill(-Infinity);
    const upper = new Float64Array(this.layout.rows).fill(Infinity);
    const places = this.layout.locate(restriction);
    const limit = (row: number, like: number): void => {
      lower[places[row].index] = restriction.lower[like] / places[row].scale;
      upper[places[row].index] = restriction.upper[like] / places[row].scale;
    };
    places.forEach((_, row) => limit(row, row));
    // A child that is only tried keeps its parent's rows: the dual limits of a freed row might exclude 0.
    if (restriction !== this.restriction) {
      const hasRow = new Set(this.restriction.members.map(([row]) => row));
      for (const rows of restriction.members)
        for (const row of rows) if (hasRow.has(row)) limit(row, rows[0]);
    }
    for (let block = 0; block < blocks.length; block++) {
      const [fewest, most] = restriction.countRange(block);
      if (fewest > 0) lower[size + block] = fewest;
      upper[size + block] = most;
    }
    this.lp.setRowBounds(lower, upper);
    const limits = (side: 'lower' | 'upper'): Float64Array =>
      Float64Array.from(restriction.masterVariables, (variable) => variable[side]);
    this.lp.setBounds(this.layout.artificials, limits('upper'), limits('lower'));
    this.lp.setBounds(
      this.layout.firstColumn,
      Float64Array.from(enabled, (allowed) => (allowed ? Infinity : 0)),
    );
  }

  /** Moves the least promising columns out of the LP. Capacity grows each time, so that it cannot cycle. */
  private shrink(reducedCosts: Float64Array): void {
    const isBasic = this.lp.basis().column;
    const rank = (index: number): number => (this.enabled[index] ? reducedCosts[index] : Number.MAX_VALUE);
    const leaving = [...this.columns.keys()]
      .filter((index) => !isBasic(this.layout.firstColumn + index))
      .sort((a, b) => rank(b) - rank(a))
      .slice(0, this.columns.length - Math.floor(0.6 * this.capacity))
      .sort((a, b) => a - b);
    this.lp.deleteColumns(leaving.map((index) => this.layout.firstColumn + index));
    for (const index of leaving) this.columns[index].inMaster = false;
    this.enabled = this.enabled.filter((_, index) => this.columns[index].inMaster);
    this.columns = this.columns.filter((column) => column.inMaster);
    this.capacity += 2;
    if (!this.pool.ageOut()) return;
    this.admit(this.pool.all.filter((column) => this.candidates.has(column)));
  }

  private writeCosts(): void {
    const columns = [...this.problem.masterVariables.map(({ column }) => column), ...this.columns];
    this.lp.setCosts(
      this.layout.artificials,
      Float64Array.from(columns, (column) => this.lpCost(column)),
    );
  }

  private lpColumn(column: Column): LpColumn {
    const { indices, values } = this.layout.entriesOf(column);
    return { cost: this.lpCost(column), indices, values };
  }

  private lpCost(column: Column): number {
    return this.seekingFeasibility ? 0 : column.cost / this.unit;
  }

  private fixedCost(): number {
    return this.seekingFeasibility ? 0 : totalCost(this.restriction.fixed);
  }
}
