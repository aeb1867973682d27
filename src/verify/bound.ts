// The Lagrangian bound. Give each piece, row and cut a dual. Call the cost of a group or a master variable times `scale`, less the
// duals times its coefficients, its net cost. Then for any solution of a region,
//
//     scale · cost = Σ over rows of dual · (the solution's sum in the row) + Σ value · net cost + Σ over its groups of net cost.
//
// The limits of the rows and of the master variables bound the first two sums. Pricing bounds each term of the third by the floor
// of its type. What a group's net cost exceeds that floor by is its excess, and scale · cost is at least the bound plus all excesses.
import type { CountRow } from './counts.js';
import { cutsIn, rankOneCut } from './cuts.js';
import { exactly, expectLength, type Fields, Rejected } from './fields.js';
import { NetCosts, type Prices } from './net-costs.js';
import { countsOf, type CutGroup, type Region } from './region.js';
import type { Limits, Listed, Rules } from './rules.js';

/** The duals of one step, for one region. */
export class Duals {
  readonly counts: readonly Limits[];
  readonly prices: Prices;
  readonly floors: readonly number[];
  /** The least that the first two sums can be, with the net costs of the fixed groups. */
  private readonly paid: bigint;
  private readonly scale: number;
  private readonly tick: () => void;
  /** Whether some limits contradict each other. */
  private readonly isEmpty: boolean;

  constructor(
    private readonly rules: Rules,
    private readonly region: Region,
    step: Fields,
    { scale, tick, forAnyCounts }: { scale: number; tick: () => void; forAnyCounts?: boolean },
  ) {
    [this.scale, this.tick] = [scale, tick];
    const [ofPieces, ofRows, ofLimits] = ['duals', 'constraints', 'limits'].map((key) => step.wholes(key));
    expectLength(ofPieces, region.pieces.length, 'duals');
    expectLength(ofRows, region.rows.length, 'duals of constraints');
    expectLength(ofLimits, region.limited.length, 'duals of limits');
    expectLength(step.wholes('floors'), rules.types.length, 'floors');
    this.counts = countsOf(rules, region);
    this.isEmpty = [...this.counts, ...region.ranges].some(({ lower, upper }) => lower > upper);
    // Where a solution needs no group of a type, a floor above 0 adds nothing.
    this.floors = step
      .wholes('floors')
      .map((floor, type) => (forAnyCounts || this.counts[type].lower > 0 ? floor : Math.min(0, floor)));
    const given = cutsIn(step);
    const cuts = given.filter((cut) => !cut.has('kind')).map((cut) => rankOneCut(region, cut));
    const rows = region.rows.map((row, at) => ({ row, dual: ofRows[at] }));
    for (const cut of given.filter((each) => each.has('kind'))) {
      if (!rules.derive) throw new Rejected(`this problem has no cut of the kind "${cut.text('kind')}"`);
      rows.push(rules.derive(cut));
    }
    const netCosts = rules.masterVariables.map(({ cost }) => BigInt(scale) * BigInt(cost));
    for (const { row, dual } of netCosts.length > 0 ? rows : [])
      for (const { weight, master } of row.terms)
        if (master !== undefined) netCosts[master] -= BigInt(dual) * BigInt(weight);
    this.prices = { scale, ofPieces, ofLimits, rows: rows.filter(({ dual }) => dual !== 0), cuts };
    this.paid = [
      ...region.pieces.map(({ copies, optional }, at) =>
        leastProduct(ofPieces[at], { lower: optional ? 0 : copies, upper: copies }),
      ),
      ...rows.map(({ row, dual }) => leastProduct(dual, row)),
      ...cuts.map(({ penalty, upper }) => leastProduct(-penalty, { lower: -Infinity, upper })),
      ...region.limited.map(({ upper }, at) => leastProduct(ofLimits[at], { lower: -Infinity, upper })),
      ...region.fixed.map((group) => group.count * this.netCostsOf(group.type).ofFixed(group)),
      ...(this.isEmpty ? [] : region.ranges).map((range, at) => leastProduct(netCosts[at], range)),
    ].reduce((total, term) => total + term, 0n);
  }

  /** Throws unless scale · cost > `limit` for every solution of the region. */
  proveAbove(limit: bigint): void {
    if (this.slack(limit) >= 0n) {
      const { sign, unit = 1 } = this.rules;
      const bound = (sign * unit * Number(limit - this.slack(limit))) / this.scale;
      throw new Rejected(
        `its duals give ${this.scale > 0 ? `the bound ${bound}` : 'no contradiction'}, which is not enough`,
      );
    }
    this.eachWithin(-1n, () => {});
  }

  /** What the counts of a solution with scale · cost ≤ `limit` must meet. */
  countRow(limit: bigint): CountRow {
    this.eachWithin(-1n, () => {});
    if (this.isEmpty) return { weights: this.floors.map(() => 0n), most: -1n };
    return { weights: this.floors.map(BigInt), most: limit - this.paid };
  }

  /** The most that the excesses can sum to where scale · cost ≤ `limit`. It is negative if there is no such solution. */
  slack(limit: bigint): bigint {
    if (this.isEmpty) return -1n;
    return this.counts.reduce(
      (rest, count, type) => rest - leastProduct(this.floors[type], count),
      limit - this.paid,
    );
  }

  /**
   * Checks the floors, and hands on each group whose excess is at most the slack. With `sought`, it may skip those that have none of
   * these variables.
   */
  eachWithin(
    slack: bigint,
    take: (group: CutGroup, excess: number) => void,
    sought?: ReadonlySet<number>,
  ): void {
    this.counts.forEach(({ upper }, type) => {
      if (this.isEmpty || upper <= 0) return;
      const floor = exactly(this.floors[type]);
      const most = exactly(BigInt(floor) + (slack < 0n ? -1n : slack));
      this.netCostsOf(type).search({ floor, most, sought }, (group, net) => take(group, net - floor));
    });
  }

  /**
   * A solution below the goal has scale · cost ≤ `limit`, and its other groups have net costs of at least
   * (most − 1) · floor together. That limits the net cost of any one of its groups.
   */
  list(limit: bigint, goal: number, step: Fields): readonly (Listed | null)[] {
    if (!this.rules.list || this.prices.rows.length + this.region.fixed.length > 0)
      throw new Rejected('no list can prove this claim');
    const [{ upper: most }, floor] = [this.counts[0], this.floors[0]];
    const others = BigInt(Math.max(0, most - 1)) * BigInt(Math.min(0, floor));
    const least = exactly(this.paid + others - limit);
    const request = this.netCostsOf(0).request({ floor, most: floor - 1 }, () => {});
    return this.rules.list(request, { goal, most, least, step });
  }

  private netCostsOf(type: number): NetCosts {
    return new NetCosts(this.rules, this.region, this.prices, type, this.tick);
  }
}

/** The least of factor · x for x between two limits. */
function leastProduct(factor: number | bigint, { lower, upper }: Limits): bigint {
  if (BigInt(factor) === 0n) return 0n;
  const limit = factor > 0 ? lower : upper;
  if (!Number.isFinite(limit))
    throw new Rejected(`the dual or net cost ${factor} has the wrong sign for its limits`);
  return BigInt(factor) * BigInt(limit);
}
