import type { Points } from './points.js';
import type { BlockQuery } from './query.js';

/** A unit of work is about one multiplication. A search this short always goes on. */
const SHORT = 5e5;
/** A search that has a point goes on until it has done this many times the work that the first one took. */
const PATIENCE = 3;

/** Decides how long our own searches go on with one query. */
export class Effort {
  /** `enough`: the answer will do, though it is not proved. `failed`: HiGHS must take over, unless the budget was spent on finding a point. */
  state: 'going' | 'enough' | 'failed' = 'going';
  work = 0;
  private firstPointAt = Infinity;
  private askAt = SHORT;

  constructor(
    private readonly query: BlockQuery,
    private readonly points: Points,
    private readonly budget: number,
  ) {}

  get isSpent(): boolean {
    return this.work > this.budget;
  }

  /** Counts some work, and returns whether to go on. */
  allows(work: number): boolean {
    this.work += work;
    if (this.work < this.firstPointAt && this.points.best) this.firstPointAt = this.work;
    if (this.work >= this.askAt && this.state === 'going') {
      this.askAt = this.work + SHORT;
      if (this.work > PATIENCE * this.firstPointAt || this.query.shouldStop()) this.state = 'enough';
      else if (this.isSpent) this.state = 'failed';
    }
    return this.state === 'going';
  }

  giveUp(): void {
    this.state = 'failed';
  }
}
