import { addScaled } from '../shared/dense.js';
import type { Meter } from '../shared/depth-first.js';
import { UNSTOPPED } from '../shared/lookout.js';
import { magnitude } from '../shared/weights.js';
import type { BipartiteProgram } from './instance.js';

/** What is decided about a row. */
export const FREE = 0;
export const IN = 1;
export const OUT = 2;

/**
 * What is left of a program once some rows are decided:
 *
 *     constant + Σ rowGains·x over the free rows + Σ max(0, columnGains + Σ q·x) over the open columns
 *
 * A column is open while the free rows can still give its sum either sign. The others are folded in.
 */
export class Residual {
  constant = 0;
  rowCount = 0;
  columnCount = 0;
  /** The free rows and the open columns. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** By position in `rows`: the linear term, and the most that the row can add whatever the others do. */
  readonly rowGains: Float64Array;
  readonly rowHighs: Float64Array;
  /** By position in `columns`. */
  readonly columnGains: Float64Array;
  /** More than rounding can take from a bound that divides. */
  readonly roundoff: number;
  /** By column: the range of its sum, and the slope of the chord of max(0, ·) over that range. */
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly slopes: Float64Array;
  /** The columns that are chosen whatever the free rows do. */
  private readonly taken: Int32Array;
  private takenCount = 0;

  /** `conflicts` lists, for each row, those that may not be chosen with it. */
  constructor(
    readonly program: BipartiteProgram,
    readonly meter: Meter,
    private readonly conflicts: readonly (readonly number[])[] = [],
  ) {
    const { rowWeights, columnWeights, matrix } = program;
    const [height, width] = [rowWeights.length, columnWeights.length];
    this.rows = new Int32Array(height);
    this.rowGains = new Float64Array(height);
    this.rowHighs = new Float64Array(height);
    this.columns = new Int32Array(width);
    this.taken = new Int32Array(width);
    this.columnGains = new Float64Array(width);
    this.lows = new Float64Array(width);
    this.highs = new Float64Array(width);
    this.slopes = new Float64Array(width);
    this.roundoff = (height + width) * Number.EPSILON * magnitude(rowWeights, columnWeights, matrix);
  }

  /** Chooses a row, and rules out those in conflict with it. */
  choose(decisions: Uint8Array, row: number): void {
    decisions[row] = IN;
    for (const other of this.conflicts.at(row) ?? []) decisions[other] = OUT;
  }

  /**
   * Loads the residual of `decisions` and returns a bound on it. Unless that is at most `floor`, rows that
   * can only gain or only lose are decided in place, which keeps a best solution.
   */
  reduce(decisions: Uint8Array, floor: number, control = UNSTOPPED): number {
    for (let round = 1; ; round++) {
      this.sumRows(decisions);
      this.settleColumns();
      const free = this.rowCount;
      this.meter.steps += 500 + 4 * decisions.length * this.lows.length;
      // A chain of decisions could otherwise take one round for each row.
      const last = round === 8 || (round > 1 && control.shouldStop());
      const bound = this.boundRows(last ? null : decisions);
      if (bound <= floor || this.rows.subarray(0, free).every((row) => decisions[row] === FREE)) return bound;
    }
  }

  private sumRows(decisions: Uint8Array): void {
    const { rowWeights, columnWeights, matrix } = this.program;
    const { columnGains, lows, highs } = this;
    const width = columnWeights.length;
    columnGains.set(columnWeights);
    lows.fill(0);
    highs.fill(0);
    this.constant = this.rowCount = 0;
    for (let row = 0; row < decisions.length; row++) {
      if (decisions[row] === IN) {
        this.constant += rowWeights[row];
        addScaled(columnGains, 0, 1, matrix, row * width, width);
      } else if (decisions[row] === FREE) {
        this.rows[this.rowCount++] = row;
        for (let column = 0, at = row * width; column < width; column++, at++) {
          const positive = (matrix[at] + Math.abs(matrix[at])) * 0.5;
          highs[column] += positive;
          lows[column] += matrix[at] - positive;
        }
      }
    }
  }

  /** Moves the open columns to the front of the arrays by column. */
  private settleColumns(): void {
    const { columnGains, lows, highs } = this;
    this.columnCount = this.takenCount = 0;
    for (let column = 0; column < lows.length; column++) {
      const gain = columnGains[column];
      const low = gain + lows[column];
      const high = gain + highs[column];
      if (low >= 0) {
        this.constant += gain;
        this.taken[this.takenCount++] = column;
      } else if (high > 0) {
        const position = this.columnCount++;
        this.columns[position] = column;
        columnGains[position] = gain;
        lows[position] = low;
        highs[position] = high;
        this.slopes[position] = high / (high - low);
      }
    }
  }

  /**
   * The least of three bounds, each linear in x: every positive entry goes to its column (the bound of Duarte
   * et al.), or to its row, or each max(0, ·) gives way to its chord, so that a row's entries cancel.
   */
  private boundRows(decisions: Uint8Array | null): number {
    const { rowWeights, matrix } = this.program;
    const { columns, columnCount, taken, takenCount, slopes } = this;
    let byColumns = 0;
    let byRows = 0;
    let byChords = this.roundoff;
    for (let position = 0; position < columnCount; position++) {
      byColumns += this.highs[position];
      byRows += Math.max(0, this.columnGains[position]);
      byChords += slopes[position] * (this.columnGains[position] - this.lows[position]);
    }
    for (let position = 0; position < this.rowCount; position++) {
      const row = this.rows[position];
      const at = row * slopes.length;
      let gain = rowWeights[row];
      for (let index = 0; index < takenCount; index++) gain += matrix[at + taken[index]];
      let high = gain;
      let low = gain;
      let sloped = gain;
      for (let index = 0; index < columnCount; index++) {
        const entry = matrix[at + columns[index]];
        const positive = (entry + Math.abs(entry)) * 0.5;
        high += positive;
        low += entry - positive;
        sloped += slopes[index] * entry;
      }
      this.rowGains[position] = gain;
      this.rowHighs[position] = high;
      byColumns += Math.max(0, gain);
      byRows += Math.max(0, high);
      byChords += Math.max(0, sloped);
      if (decisions && high <= 0) decisions[row] = OUT;
      else if (decisions && low >= 0 && !this.isContested(decisions, row)) decisions[row] = IN;
    }
    return this.constant + Math.min(byColumns, byRows, byChords);
  }

  /** Whether choosing the row would rule out a free one. */
  private isContested(decisions: Uint8Array, row: number): boolean {
    return this.conflicts.at(row)?.some((other) => decisions[other] === FREE) ?? false;
  }
}
