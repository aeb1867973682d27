import type { Candidates, Outlook } from './candidates.js';

/** The sets of a core, and the subgradient steps over it. Both may grow with the cost of pricing all sets. */
export const coreSize = (count: number): number => Math.floor(200 + Math.min(600, 0.5 * Math.sqrt(count)));
const stepCount = (count: number): number => Math.floor(50 + 0.3 * Math.sqrt(count));
/** Each further round adds this share of new sets to the core. */
const FRESH = 0.4;
/** The most rounds of steps at a node. Another follows only if it promises this share of the gap. */
const ROUNDS = 12;
const PROGRESS = 0.2;
/** The steps aim this share of the gap above the limit. */
const AIM = 0.3;
/** Banning a set seldom changes much. All sets are priced again only if the core promises this share of the gap. */
const WORTH_PRICING = 0.1;
/** Far from the start, a core misjudges the other sets. At first no price rises by more than this share of the gap. */
const FIRST_RISE = 0.05;

/** One node of the k-median search. */
export interface PriceTask {
  /** By service: what it pays in the chosen sets, and so its highest price. */
  readonly caps: Float64Array;
  /** How many further sets may be chosen. */
  readonly wanted: number;
  /** The payments from which the node is closed. */
  readonly limit: number;
  /** What one more client costs an average service. */
  readonly unit: number;
  /** Prices all candidates, drops some, and returns the bound on the payments. It may round the prices in place. */
  price(prices: Float64Array): number;
  shouldStop?(): boolean;
}

/**
 * Raises a node's bound. Each round takes steps over a core of the most profitable sets, within a trust region, and then
 * prices all sets.
 */
export class PriceSearch {
  /** The bound on the payments that `prices` prove. */
  paid = -Infinity;
  /** The set to branch on. */
  set = -1;
  private rise = NaN;
  private outlook: Outlook | null = null;

  constructor(
    private readonly candidates: Candidates,
    private readonly task: PriceTask,
    public prices: Float64Array,
  ) {}

  /** Whether a core promises enough above `paid`, which the prices are known to prove. It needs no candidates. */
  promises(core: Int32Array, paid: number): boolean {
    this.start(paid);
    this.outlook = this.step(core, 0);
    return this.outlook.value - paid >= WORTH_PRICING * (this.task.limit - paid);
  }

  /** The candidates must be loaded. */
  run(): void {
    const { candidates, task } = this;
    if (!this.outlook) this.start(task.price(this.prices));
    for (let round = 0; round < ROUNDS && this.paid < task.limit && candidates.count > 0; round++) {
      if (round > 0 || !this.outlook) this.outlook = this.step(this.nextCore(), candidates.count);
      const { prices, value: hoped } = this.outlook;
      const enough = PROGRESS * (task.limit - this.paid);
      const heldBack = prices.some((price, service) => price - this.prices[service] > 0.99 * this.rise);
      const promised = hoped - this.paid;
      const paid = task.price(prices);
      if (paid - this.paid < 0.1 * promised) this.rise *= 0.6;
      else if (paid - this.paid > 0.6 * promised) this.rise *= 1.5;
      if (paid > this.paid) [this.paid, this.prices] = [paid, prices];
      if ((heldBack ? promised : hoped - this.paid) < enough || task.shouldStop?.()) break;
    }
  }

  private start(paid: number): void {
    this.paid = paid;
    this.rise = FIRST_RISE * (this.task.limit - paid) + this.task.unit / 2;
  }

  private nextCore(): Int32Array {
    const { candidates } = this;
    const size = coreSize(candidates.count);
    if (!this.outlook) return candidates.best(size);
    const old = candidates.rankedCore().subarray(0, size);
    return Int32Array.from(new Set([...candidates.best(Math.ceil(FRESH * size)), ...old]));
  }

  private step(core: Int32Array, sets: number): Outlook {
    const { caps, wanted, limit, unit } = this.task;
    const goal = limit + AIM * (limit - this.paid) + 0.2 * unit;
    const steps = { count: stepCount(sets), caps, wanted, goal, way: goal - this.paid, rise: this.rise };
    const outlook = this.candidates.optimize(core, this.prices, steps);
    this.set = outlook.set;
    return outlook;
  }
}
