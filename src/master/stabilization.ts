import type { Column } from '../model/column.js';
import type { MasterProblem } from '../model/master-problem.js';
import type { Prices } from '../model/prices.js';
import type { Restriction } from '../model/restriction.js';
import { clampDuals, dualValue } from './lagrangian.js';
import type { DualLimits, MasterSolution, RestrictedMaster } from './restricted-master.js';

/** A step must gain this share of what the LP predicted for the centre to follow it. */
const SERIOUS_SHARE = 0.05;
const MIN_RADIUS = 1e-5;
/** The box shrinks by this factor after so many steps that made the Lagrangian worse. */
const SHRINK = 0.7;
const BAD_STEPS = 2;

/** Keeps the master's duals within limits, and says how the limits follow the search. */
export interface DualControl {
  /** The best guess at the optimal duals. */
  readonly center: Float64Array;
  /** Pricing found these columns at the solution's duals. */
  observe(solution: MasterSolution, columns: readonly Column[]): void;
  /** Pricing found nothing, and the limits are still in the way. */
  widen(solution: MasterSolution): void;
  /** No duals within the limits are feasible. */
  loosen(): void;
  /** Writes the limits to the master. */
  apply(): void;
}

/**
 * Dual stabilisation by a box step. The duals stay in a box around a centre, which moves when the Lagrangian
 * over the known columns is better at the new duals. The box grows after good steps and shrinks after bad
 * ones. Nothing here is a proof: it only steers which duals are priced.
 */
export class TrustRegion implements DualControl {
  center: Float64Array;
  /** For each block, the least net cost at the centre of a known column. */
  private pricingBounds: number[];
  private badSteps = 0;
  private blockLimit: number;

  /** `radius` is relative to the size of a dual. */
  constructor(
    private readonly problem: MasterProblem,
    private readonly restriction: Restriction,
    private readonly master: RestrictedMaster,
    private readonly typicalCost: number,
    center: Float64Array,
    private radius: number,
  ) {
    this.center = clampDuals(restriction, center);
    this.pricingBounds = leastNetCosts(
      problem.blocks.map(() => Infinity),
      master.known,
      master.pricesOf(this.center),
    );
    this.blockLimit = 4 * typicalCost;
  }

  observe(solution: MasterSolution, columns: readonly Column[]): void {
    const { duals } = solution;
    this.pricingBounds = leastNetCosts(this.pricingBounds, columns, this.master.pricesOf(this.center));
    const pricingBounds = leastNetCosts([...duals.blocks], columns, this.master.pricesOf(duals.rows));
    const atCenter = this.estimate(solution, this.center, this.pricingBounds);
    const predicted = this.estimate(solution, duals.rows, [...duals.blocks]) - atCenter;
    const gained = this.estimate(solution, duals.rows, pricingBounds) - atCenter;
    if (gained >= SERIOUS_SHARE * predicted) {
      const grows = gained >= 0.5 * predicted && !solution.feasible;
      this.move(duals.rows, pricingBounds, grows ? 1.5 : 1);
    } else if (gained < 0 && ++this.badSteps >= BAD_STEPS && this.radius > MIN_RADIUS) {
      this.move(this.center, this.pricingBounds, SHRINK);
    }
  }

  widen({ duals }: MasterSolution): void {
    this.blockLimit = Math.max(this.blockLimit, ...duals.blocks.map((dual) => 2 * dual));
    this.move(duals.rows, [...duals.blocks], this.radius < 1 ? 3 : 1);
  }

  loosen(): void {
    this.radius *= 4;
    this.apply();
  }

  apply(): void {
    this.master.limitDuals(this.limits());
  }

  private move(center: Float64Array, pricingBounds: number[], growth: number): void {
    this.center = center;
    this.pricingBounds = pricingBounds;
    this.radius = Math.min(2, this.radius * growth);
    this.badSteps = 0;
    this.apply();
  }

  private limits(): DualLimits {
    const { center, master, typicalCost } = this;
    const { members, extraRows } = this.restriction;
    const total = members.reduce((sum, [row]) => sum + Math.abs(center[row]), 0);
    const typicalDual = Math.max(total, typicalCost) / Math.max(1, members.length);
    const upper = new Float64Array(center.length).fill(typicalDual);
    const lower = new Float64Array(center.length).fill(-typicalDual);
    const box = (row: number, size: number): void => {
      const reach = (this.radius * (Math.abs(center[row]) + size)) / 2;
      upper[row] = center[row] + reach;
      lower[row] = center[row] - reach;
    };
    for (const [row] of members) box(row, typicalDual);
    extraRows.forEach(({ form, subset }, index) => {
      const row = this.problem.size + index;
      if (subset) box(row, typicalDual);
      else if (form !== 'copy') box(row, Math.max(typicalCost, typicalDual) / master.scaleOf(row));
    });
    return { upper, lower, twoSided: true, blocks: this.blockLimit };
  }

  /** The Lagrangian with as many columns of each block as the LP uses: a free count would swamp it. */
  private estimate(
    { support }: MasterSolution,
    duals: Float64Array,
    pricingBounds: readonly number[],
  ): number {
    let value = dualValue(this.restriction, duals);
    pricingBounds.forEach((pricingBound, block) => {
      const [fewest, most] = this.restriction.countRange(block);
      const used = support.reduce((sum, { column, value }) => sum + (column.type === block ? value : 0), 0);
      const count = pricingBound < 0 ? Math.min(most, Math.max(1, used)) : fewest;
      value += count * Math.min(pricingBound, this.blockLimit);
    });
    return value;
  }
}

/** No stabilisation: only a penalty on artificial variables, raised until they vanish. */
export class Penalty implements DualControl {
  private penalty: number;

  constructor(
    private readonly master: RestrictedMaster,
    typicalCost: number,
    public center: Float64Array,
  ) {
    this.penalty = 16 * typicalCost;
  }

  observe({ duals }: MasterSolution): void {
    this.center = duals.rows;
  }

  widen(solution: MasterSolution): void {
    this.observe(solution);
    this.penalty *= 2;
    this.apply();
  }

  loosen(): void {
    this.penalty *= 4;
    this.apply();
  }

  apply(): void {
    this.master.penalize(this.penalty);
  }
}

/** Lowers each block's pricing bound to the least net cost among the columns. */
export function leastNetCosts(pricingBounds: number[], columns: Iterable<Column>, prices: Prices): number[] {
  for (const column of columns)
    pricingBounds[column.type] = Math.min(
      pricingBounds[column.type],
      prices.net(column, pricingBounds[column.type]),
    );
  return pricingBounds;
}
