import { indicesOf, sum } from '../shared/arrays.js';
import { addScaled, dot, transpose } from '../shared/dense.js';
import type { Meter } from '../shared/depth-first.js';
import type { BipartiteProgram } from './instance.js';

/** A choice of rows and columns, with the gain of each kept up to date for local search. */
export class Point {
  /** 1 where chosen. */
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  /** What each row adds beside the chosen columns, and each column beside the chosen rows. */
  private readonly rowGains: Float64Array;
  private readonly columnGains: Float64Array;
  private readonly transposed: Float64Array;
  /** For each column, the largest size of an entry: no single row turns a gain that is further from 0. */
  private readonly reaches: Float64Array;
  private readonly changes: Float64Array;
  /** Smaller improvements may be rounding errors, and could cycle. */
  readonly noise: number;

  constructor(
    private readonly program: BipartiteProgram,
    private readonly meter: Meter,
  ) {
    const [height, width] = [program.rowWeights.length, program.columnWeights.length];
    this.x = new Float64Array(height);
    this.y = new Float64Array(width);
    this.rowGains = program.rowWeights.slice();
    this.columnGains = program.columnWeights.slice();
    this.transposed = transpose(program.matrix, height, width);
    this.changes = new Float64Array(height);
    this.reaches = new Float64Array(width);
    const { reaches } = this;
    for (let row = 0, at = 0; row < height; row++) {
      for (let column = 0; column < width; column++, at++) {
        const size = Math.abs(program.matrix[at]);
        if (size > reaches[column]) reaches[column] = size;
      }
    }
    this.noise = 1e-12 * sum(this.reaches);
  }

  rows(): number[] {
    return indicesOf(this.x, 1);
  }

  value(): number {
    const { x, y } = this;
    return dot(x, 0, this.program.rowWeights, 0, x.length) + dot(y, 0, this.columnGains, 0, y.length);
  }

  /** Takes a row in or out, and leaves the columns as they are. */
  flipRow(row: number): void {
    const { x, y } = this;
    addScaled(this.columnGains, 0, 1 - 2 * x[row], this.program.matrix, row * y.length, y.length);
    x[row] = 1 - x[row];
    this.meter.steps += y.length;
  }

  /** Chooses exactly these rows, and the best columns for them. */
  moveTo(rows: readonly number[]): void {
    const wanted = new Uint8Array(this.x.length);
    for (const row of rows) wanted[row] = 1;
    for (let row = 0; row < wanted.length; row++) if (wanted[row] !== this.x[row]) this.flipRow(row);
    this.optimizeColumns();
  }

  /** Flips a row if that gains once the columns have followed, and says whether it did. */
  tryRow(row: number): boolean {
    const { columnGains } = this;
    const { matrix, rowWeights } = this.program;
    const sign = 1 - 2 * this.x[row];
    let doubled = 0;
    for (let column = 0, at = row * columnGains.length; column < columnGains.length; column++, at++) {
      const step = sign * matrix[at];
      doubled += step + Math.abs(columnGains[column] + step) - Math.abs(columnGains[column]);
    }
    this.meter.steps += 2 * columnGains.length;
    const gains = sign * rowWeights[row] + doubled / 2 > this.noise;
    if (gains) this.flipRow(row);
    return gains;
  }

  /** Optimises each side in turn, and flips single rows when that stalls, until neither gains. */
  climb(shouldStop: () => boolean): void {
    do this.optimizeColumns();
    while (!shouldStop() && (this.optimizeRows() || this.flipRows()));
  }

  private optimizeColumns(): void {
    const { x, y } = this;
    for (let column = 0; column < y.length; column++) {
      const sign = 1 - 2 * y[column];
      if (sign * this.columnGains[column] <= 0) continue;
      addScaled(this.rowGains, 0, sign, this.transposed, column * x.length, x.length);
      y[column] += sign;
      this.meter.steps += x.length;
    }
    this.meter.steps += 50 + y.length;
  }

  private optimizeRows(): boolean {
    let moved = false;
    for (let row = 0; row < this.x.length; row++) {
      if ((1 - 2 * this.x[row]) * this.rowGains[row] <= this.noise) continue;
      this.flipRow(row);
      moved = true;
    }
    return moved;
  }

  /** A flip changes the value by the row's gain, plus what the columns that it turns win back. */
  private flipRows(): boolean {
    const { x, y, changes, transposed } = this;
    for (let row = 0; row < x.length; row++) changes[row] = (1 - 2 * x[row]) * this.rowGains[row];
    for (let column = 0; column < y.length; column++) {
      const distance = Math.abs(this.columnGains[column]);
      if (distance >= this.reaches[column]) continue;
      const direction = 1 - 2 * y[column];
      for (let row = 0, at = column * x.length; row < x.length; row++, at++) {
        const beyond = direction * (1 - 2 * x[row]) * transposed[at] - distance;
        changes[row] += (beyond + Math.abs(beyond)) * 0.5;
      }
      this.meter.steps += 2 * x.length;
    }
    let moved = false;
    for (let row = 0; row < x.length; row++) if (changes[row] > this.noise && this.tryRow(row)) moved = true;
    return moved;
  }
}
