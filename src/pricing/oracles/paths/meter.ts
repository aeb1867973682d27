/** About a millisecond, in labels looked at. */
const WORK_PER_STEP = 200_000;
const MOST_BYTES = 400e6;

/** A search that yields about every millisecond. */
export type Steps<Result> = Generator<void, Result, void>;

/** Counts the work and the memory of one call of an oracle. */
export class Meter {
  work = 0;
  /** What the labels take. */
  bytes = 0;
  private steps = 1;

  /** True once for each millisecond or so of work, and whenever the labels take too much memory. */
  isDue(): boolean {
    if (this.work < this.steps * WORK_PER_STEP) return this.isFull;
    this.steps++;
    return true;
  }

  get isFull(): boolean {
    return this.bytes > MOST_BYTES;
  }
}
