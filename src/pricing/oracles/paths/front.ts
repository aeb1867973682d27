import type { Marks } from './marks.js';
import type { Meter } from './meter.js';

/**
 * A label's reals: its reduced cost, the least one up to its row, the least first level from its row on, and
 * its levels. The two running minima let a scan stop early.
 */
export const COST = 0;
const CHEAPEST = 1;
export const EARLIEST = 2;
export const LEVELS = 3;

/** A label's integers: how many items its path covers, the slot and row that it came from, and its marks. */
export const SIZE = 0;
export const SLOT = 1;
export const PARENT = 2;
export const BITS = 3;

/** What all labels of one pass share. */
export interface Layout {
  readonly marks: Marks;
  /** The number of resources. */
  readonly levels: number;
  /**
   * A label is dropped once its state has so many that are no dearer. Any number but Infinity loses paths.
   */
  readonly rivals: number;
  readonly meter: Meter;
}

const FIRST_ROWS = 32;
const NO_REALS = new Float64Array(0);
const NO_INTS = new Int32Array(0);

/** The labels at one state, in rows that never move, roughly by rising first level. */
export class Front {
  count = 0;
  reals: Float64Array;
  ints: Int32Array;
  /** By row, the compared items folded into one word. Most labels fail to dominate by this alone. */
  signatures: Int32Array = NO_INTS;
  readonly realWidth: number;
  readonly intWidth: number;
  /** The row that the last `join` chose. */
  partner = 0;
  /**
   * Any further label is needless if its cost is at least `ceiling`, and its first level at least
   * `ceilingFrom`.
   */
  ceiling = Infinity;
  ceilingFrom = -Infinity;
  /** With a limit on rivals, the least costs in rising order. */
  private readonly least: number[] = [];
  /** The row that dominated last, and so is likely to again. */
  private champion = 0;
  private rows = 0;

  constructor(
    private readonly layout: Layout,
    private readonly state: number,
  ) {
    this.realWidth = LEVELS + layout.levels;
    this.intWidth = BITS + layout.marks.words;
    this.reals = NO_REALS;
    this.ints = NO_INTS;
  }

  /** Makes room for the row `count`. */
  reserve(): void {
    if (this.count < this.rows) return;
    const { realWidth, intWidth } = this;
    const rows = Math.max(FIRST_ROWS, 2 * this.rows);
    const rowBytes = 8 * realWidth + 4 * intWidth + 4;
    const buffer = new ArrayBuffer(rows * rowBytes);
    const reals = new Float64Array(buffer, 0, rows * realWidth);
    const ints = new Int32Array(buffer, reals.byteLength, rows * intWidth);
    const signatures = new Int32Array(buffer, reals.byteLength + ints.byteLength);
    signatures.set(this.signatures);
    this.signatures = signatures;
    reals.set(this.reals);
    ints.set(this.ints);
    this.layout.meter.bytes += (rows - this.rows) * rowBytes;
    this.reals = reals;
    this.ints = ints;
    this.rows = rows;
  }

  /** Copies a label from another front to the end of this one. */
  append(from: Front, row: number): void {
    this.reserve();
    const { reals, ints, realWidth, intWidth } = this;
    const at = this.count * realWidth;
    for (let field = 0; field < realWidth; field++) reals[at + field] = from.reals[row * realWidth + field];
    for (let field = 0; field < intWidth; field++)
      ints[this.count * intWidth + field] = from.ints[row * intWidth + field];
    this.signatures[this.count] = from.signatures[row];
    reals[at + CHEAPEST] =
      at === 0 ? reals[COST] : Math.min(reals[at + COST], reals[at - realWidth + CHEAPEST]);
    const level = (reals[at + EARLIEST] = reals[at + LEVELS]);
    for (let above = at - realWidth; above >= 0 && reals[above + EARLIEST] > level; above -= realWidth) {
      reals[above + EARLIEST] = level;
    }
    this.lowerCeiling(this.count++);
  }

  /**
   * The ceiling is the cost of the last rival that a label can bear, or that of a label which remembers
   * nothing.
   */
  private lowerCeiling(row: number): void {
    const { least, ints, state } = this;
    const { marks, levels, rivals } = this.layout;
    const cost = this.reals[row * this.realWidth + COST];
    if (cost >= this.ceiling) return;
    let ceiling = levels > 1 ? Infinity : cost + marks.handicap(state, ints, row * this.intWidth + BITS);
    if (rivals < Infinity) {
      let place = least.length < rivals ? least.push(cost) - 1 : rivals - 1;
      for (; place > 0 && least[place - 1] > cost; place--) least[place] = least[place - 1];
      least[place] = cost;
      if (least.length === rivals) ceiling = Math.min(ceiling, least[rivals - 1]);
    }
    this.ceiling = Math.min(this.ceiling, ceiling);
    this.ceilingFrom = Math.max(this.ceilingFrom, this.reals[row * this.realWidth + LEVELS]);
  }

  /** Whether a label of another front, at the same state, is needless by its cost and first level alone. */
  isAboveCeiling({ reals, realWidth }: Front, row: number): boolean {
    return (
      reals[row * realWidth + COST] >= this.ceiling && reals[row * realWidth + LEVELS] >= this.ceilingFrom
    );
  }

  /** Whether a label from row `first` on dominates a label of another front, at the same state. */
  dominates(other: Front, otherRow: number, first: number): boolean {
    const { signatures, count } = this;
    if (count === first) return false;
    const absent = ~other.signatures[otherRow];
    if ((signatures[this.champion] & absent) === 0 && this.beats(this.champion, other, otherRow)) return true;
    const last = this.firstRowUpTo(other.reals[otherRow * this.realWidth + COST], first);
    let tried = 0;
    let row = count - 1;
    for (; row >= last; row--) {
      if ((signatures[row] & absent) !== 0) continue;
      tried++;
      if (this.beats(row, other, otherRow)) break;
    }
    this.layout.meter.work += 4 + 3 * tried + ((count - row) >> 2);
    if (row < last) return false;
    this.champion = row;
    return true;
  }

  /** The first row from `first` on before which every label of this front costs more than `cost`. */
  private firstRowUpTo(cost: number, first: number): number {
    const { reals, realWidth } = this;
    for (let high = this.count; first < high;) {
      const middle = (first + high) >> 1;
      if (reals[middle * realWidth + CHEAPEST] > cost) first = middle + 1;
      else high = middle;
    }
    return first;
  }

  /**
   * A label dominates another if every way on is open to it too, and costs it no more in all. So it has no
   * higher level, remembers no further item, and is cheaper by each penalty that it alone is about to pay.
   */
  private beats(row: number, other: Front, otherRow: number): boolean {
    const { reals, ints, realWidth, intWidth } = this;
    const { marks } = this.layout;
    const at = row * realWidth;
    const otherAt = otherRow * realWidth;
    let lead = other.reals[otherAt + COST] - reals[at + COST];
    if (lead < 0 || reals[at + LEVELS] > other.reals[otherAt + LEVELS]) return false;

    for (let field = LEVELS + 1; field < realWidth; field++) {
      if (reals[at + field] > other.reals[otherAt + field]) return false;
    }
    const bits = row * intWidth + BITS;
    const otherBits = otherRow * intWidth + BITS;
    for (let word = 0; word < marks.words; word++) {
      const alone =
        ints[bits + word] & ~other.ints[otherBits + word] & marks.compared[this.state * marks.words + word];
      if (alone === 0) continue;
      if (word < marks.itemWords) return false;
      lead -= marks.penalty(word, alone);
      if (lead < 0) return false;
    }
    return true;
  }

  /**
   * The least that a label here adds to a path from the other end, which arrives with `levels` and has its
   * marks at `bits[from]`, if that is below `limit`; otherwise Infinity. With `any`, the first below `limit`
   * will do. The two ends count levels with opposite signs, so they fit if each sum is at most 0.
   */
  join(levels: Float64Array, bits: Int32Array, from: number, limit: number, any: boolean): number {
    const { reals, ints, realWidth, intWidth } = this;
    const { marks, meter } = this.layout;
    const end = this.rowsUpTo(-levels[0]);
    let best = Infinity;
    let row = end - 1;
    search: for (let at = row * realWidth; row >= 0 && reals[at + CHEAPEST] < limit; row--, at -= realWidth) {
      let cost = reals[at + COST];
      if (cost >= limit) continue;
      for (let field = LEVELS; field < realWidth; field++) {
        if (reals[at + field] + levels[field - LEVELS] > 0) continue search;
      }
      for (let word = 0; word < marks.words; word++) {
        const both = ints[row * intWidth + BITS + word] & bits[from + word];
        if (both === 0) continue;
        if (word < marks.itemWords) continue search;
        cost += marks.penalty(word, both);
        if (cost >= limit) continue search;
      }
      limit = best = cost;
      this.partner = row;
      if (any) break;
    }
    meter.work += 8 + end - row;
    return best;
  }

  /** The least cost of any label; Infinity without one. */
  get cheapest(): number {
    return this.count === 0 ? Infinity : this.reals[(this.count - 1) * this.realWidth + CHEAPEST];
  }

  /** The number of rows beyond which every first level is above `level`. */
  private rowsUpTo(level: number): number {
    const { reals, realWidth } = this;
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (reals[middle * realWidth + EARLIEST] <= level) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
