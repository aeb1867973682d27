import type { Marks } from './marks.js';
import type { Meter } from './meter.js';

/** A label's reals: its reduced cost, the least one up to its row, the least first level from its row on, and its levels. */
export const COST = 0;
export const CHEAPEST = 1;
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
  /** Whether dominance looks only at the cost and the first resource, which loses paths. */
  readonly hasty: boolean;
  readonly meter: Meter;
}

const FIRST_ROWS = 16;

/** The labels at one state, in rows that never move, roughly by rising first level. */
export class Front {
  count = 0;
  reals: Float64Array;
  ints: Int32Array;
  readonly realWidth: number;
  readonly intWidth: number;
  /** The row that the last `join` chose. */
  partner = 0;
  /** The row that dominated last, and so is likely to again. */
  private champion = 0;
  private rows = 0;

  constructor(private readonly layout: Layout) {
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
    const buffer = new ArrayBuffer(rows * (8 * realWidth + 4 * intWidth));
    const reals = new Float64Array(buffer, 0, rows * realWidth);
    const ints = new Int32Array(buffer, reals.byteLength);
    reals.set(this.reals);
    ints.set(this.ints);
    this.layout.meter.bytes += buffer.byteLength - this.reals.buffer.byteLength;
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
    reals[at + CHEAPEST] =
      at === 0 ? reals[COST] : Math.min(reals[at + COST], reals[at - realWidth + CHEAPEST]);
    const level = (reals[at + EARLIEST] = reals[at + LEVELS]);
    for (let above = at - realWidth; above >= 0 && reals[above + EARLIEST] > level; above -= realWidth) {
      reals[above + EARLIEST] = level;
    }
    this.count++;
  }

  /** Whether a label from row `first` on dominates a label of another front at the same state. */
  dominates(other: Front, otherRow: number, first: number): boolean {
    const { reals, realWidth, count } = this;
    const cost = other.reals[otherRow * realWidth + COST];
    const level = other.reals[otherRow * realWidth + LEVELS];
    let row = count - 1;
    let at = row * realWidth;
    let work = 2;
    if (count > first && this.beats(this.champion, other, otherRow)) return true;
    for (; row >= first && reals[at + CHEAPEST] <= cost; row--, at -= realWidth) {
      if (reals[at + COST] > cost || reals[at + LEVELS] > level) continue;
      work += 2;
      if (!this.beats(row, other, otherRow)) continue;
      this.champion = row;
      this.layout.meter.work += work + count - row;
      return true;
    }
    this.layout.meter.work += work + count - row;
    return false;
  }

  /**
   * A label dominates another if every way on is open to it too, and costs it no more in all. So it has no higher
   * level, remembers no further item, and is cheaper by each penalty that it alone is about to pay.
   */
  private beats(row: number, other: Front, otherRow: number): boolean {
    const { reals, ints, realWidth, intWidth } = this;
    const { marks, hasty } = this.layout;
    const at = row * realWidth;
    const otherAt = otherRow * realWidth;
    let lead = other.reals[otherAt + COST] - reals[at + COST];
    if (lead < 0 || reals[at + LEVELS] > other.reals[otherAt + LEVELS]) return false;
    if (hasty) return true;
    for (let field = LEVELS + 1; field < realWidth; field++) {
      if (reals[at + field] > other.reals[otherAt + field]) return false;
    }
    const bits = row * intWidth + BITS;
    const otherBits = otherRow * intWidth + BITS;
    for (let word = 0; word < marks.words; word++) {
      const alone = ints[bits + word] & ~other.ints[otherBits + word];
      if (alone === 0) continue;
      if (word < marks.itemWords) return false;
      lead -= marks.penalty(word, alone);
      if (lead < 0) return false;
    }
    return true;
  }

  /**
   * The least that a label here adds to a path from the other end, which arrives with `levels` and has its marks
   * at `bits[from]`, if that is below `limit`; otherwise Infinity. With `any`, the first below `limit` will do.
   * The two ends count levels with opposite signs, so they fit if each sum is at most 0.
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

const NO_REALS = new Float64Array(0);
const NO_INTS = new Int32Array(0);
