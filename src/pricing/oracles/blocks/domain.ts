import type { Constraints } from '../../../model/matrix-model.js';

/** By how much propagation lets a point miss a row or a whole number, as a share of the numbers in it. */
const SLACK = 1e-9;
/** A continuous bound moves only by at least this share of its range, or it could creep on for ever. */
const LEAST_STEP = 0.05;
/** One propagation visits a row at most this often on average, since unbounded integers can creep too. */
const MOST_VISITS = 20;

/**
 * The bounds of a block's variables within a search, which propagation tightens and backtracking restores. Side `2r` is the
 * upper limit of row `r`, and side `2r + 1` its lower one.
 */
export class Domain {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** At `2v`, the sides that raising variable `v` may break, and at `2v + 1` those that lowering it may. */
  readonly locks: number[][];
  /** For each change: the variable, and its two bounds before. */
  private readonly trail: number[] = [];
  /** The end of the trail, to which `undo` can return. */
  mark = 0;
  /** Roughly the entries that propagation has read. */
  work = 0;
  private readonly queue: number[] = [];
  private readonly queued: Uint8Array;

  constructor(private readonly block: Constraints) {
    const { lower, rowLower, rowUpper, rowStarts, variables, coefficients } = block;
    this.lower = lower.slice();
    this.upper = lower.slice();
    this.queued = new Uint8Array(2 * rowLower.length);
    this.locks = Array.from({ length: 2 * lower.length }, () => []);
    for (let row = 0; row < rowLower.length; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        if (coefficients[entry] === 0) continue;
        const rising = 2 * variables[entry] + (coefficients[entry] > 0 ? 0 : 1);
        if (rowUpper[row] < Infinity) this.locks[rising].push(2 * row);
        if (rowLower[row] > -Infinity) this.locks[rising ^ 1].push(2 * row + 1);
      }
    }
  }

  /** Starts anew from these bounds, and propagates them. Returns false if no point obeys them. */
  reset(lowest: Float64Array, highest: Float64Array): boolean {
    const { lower, upper } = this;
    this.block.integrality.forEach((whole, at) => {
      lower[at] = whole ? Math.ceil(lowest[at] - SLACK) + 0 : lowest[at];
      upper[at] = whole ? Math.floor(highest[at] + SLACK) : highest[at];
    });
    this.undo(this.mark);
    this.queued.forEach((_, side) => this.enqueue(side));
    const feasible = this.propagate() && lower.every((least, at) => least <= upper[at]);
    this.mark = 0;
    return feasible;
  }

  /** Takes bounds within the present ones. */
  tighten(variable: number, least: number, most: number): void {
    const { lower, upper, trail, locks } = this;
    trail[this.mark++] = variable;
    trail[this.mark++] = lower[variable];
    trail[this.mark++] = upper[variable];
    if (least > lower[variable]) for (const side of locks[2 * variable]) this.enqueue(side);
    if (most < upper[variable]) for (const side of locks[2 * variable + 1]) this.enqueue(side);
    lower[variable] = least;
    upper[variable] = most;
  }

  undo(mark: number): void {
    const { lower, upper, trail, queue } = this;
    while (queue.length > 0) this.queued[queue.pop() as number] = 0;
    for (; this.mark > mark; this.mark -= 3) {
      const variable = trail[this.mark - 3];
      lower[variable] = trail[this.mark - 2];
      upper[variable] = trail[this.mark - 1];
    }
  }

  /** Draws the consequences of the changes so far. Returns false if no point is left. */
  propagate(): boolean {
    const { queue, queued } = this;
    let feasible = true;
    for (let next = 0; feasible && next < queue.length && next < MOST_VISITS * queued.length; next++) {
      queued[queue[next]] = 0;
      feasible = this.propagateSide(queue[next]);
    }
    this.undo(this.mark);
    return feasible;
  }

  private enqueue(side: number): void {
    if (this.queued[side] === 0) this.queue.push(side);
    this.queued[side] = 1;
  }

  /** No term can exceed its least value by more than the slack that is left when all terms are least. */
  private propagateSide(side: number): boolean {
    const { lower, upper } = this;
    const { rowLower, rowUpper, rowStarts, variables, coefficients, integrality } = this.block;
    const row = side >> 1;
    const sign = side & 1 ? -1 : 1;
    const end = rowStarts[row + 1];
    let slack = side & 1 ? -rowLower[row] : rowUpper[row];
    this.work += 10 + 3 * (end - rowStarts[row]);
    let size = 1;
    let widest = 0;
    let unbounded = -1;
    for (let entry = rowStarts[row]; entry < end; entry++) {
      const value = sign * coefficients[entry];
      const at = variables[entry];
      if (value === 0) continue;
      const term = value * (value > 0 ? lower[at] : upper[at]);
      const width = Math.abs(value) * (upper[at] - lower[at]);
      if (width > widest) widest = width;
      if (term > -Infinity) {
        slack -= term;
        size += Math.abs(term);
      } else if (unbounded >= 0) return true;
      else unbounded = entry;
    }
    slack += SLACK * (size + Math.abs(slack));
    if (slack >= widest) return true;
    if (slack < 0 && unbounded < 0) return false;
    for (let entry = rowStarts[row]; entry < end; entry++) {
      const value = sign * coefficients[entry];
      const at = variables[entry];
      const range = upper[at] - lower[at];
      if (unbounded >= 0 ? entry !== unbounded : !(Math.abs(value) * range > slack)) continue;
      const bound = slack / value + (unbounded >= 0 ? 0 : value > 0 ? lower[at] : upper[at]);
      const step = value > 0 ? upper[at] - bound : bound - lower[at];
      if (!(step > (integrality[at] ? 0 : LEAST_STEP * Math.min(range + 1e-3, 1 + Math.abs(bound)))))
        continue;
      if (value > 0) this.tighten(at, lower[at], integrality[at] ? Math.floor(bound) : bound);
      else this.tighten(at, integrality[at] ? Math.ceil(bound) + 0 : bound, upper[at]);
    }
    return true;
  }
}

/** Bounds that every point of the block obeys, by propagation. If that finds the block empty, they are its own. */
export function impliedBounds(block: Constraints): { lower: Float64Array; upper: Float64Array } {
  const domain = new Domain(block);
  const { lower, upper } = domain.reset(block.lower, block.upper) ? domain : block;
  return { lower, upper };
}
