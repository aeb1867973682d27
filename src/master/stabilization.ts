import { netCost } from '../model/duals.js';
import type { Column } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';
import type { Restriction } from '../model/restriction.js';
import { clampDuals } from './lagrangian.js';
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
  /** For each type, the least net cost at the centre of a known column. */
  private pricingBounds: number[];
  private badSteps = 0;
  private typeLimit: number;

  /** `radius` is relative to the size of a dual. */
  constructor(
    private readonly grouping: Grouping,
    private readonly restriction: Restriction,
    private readonly master: RestrictedMaster,
    private readonly typicalCost: number,
    center: Float64Array,
    private radius: number,
  ) {
    this.center = clampDuals(grouping, restriction, center);
    this.pricingBounds = leastNetCosts(
      grouping.types.map(() => Infinity),
      master.known,
      this.center,
    );
    this.typeLimit = 4 * typicalCost;
  }

  observe(solution: MasterSolution, columns: readonly Column[]): void {
    const { duals } = solution;
    this.pricingBounds = leastNetCosts(this.pricingBounds, columns, this.center);
    const pricingBounds = leastNetCosts([...duals.types], columns, duals.items);
    const atCenter = this.estimate(solution, this.center, this.pricingBounds);
    const predicted = this.estimate(solution, duals.items, [...duals.types]) - atCenter;
    const gained = this.estimate(solution, duals.items, pricingBounds) - atCenter;
    if (gained >= SERIOUS_SHARE * predicted) {
      const grows = gained >= 0.5 * predicted && !solution.feasible;
      this.move(duals.items, pricingBounds, grows ? 1.5 : 1);
    } else if (gained < 0 && ++this.badSteps >= BAD_STEPS && this.radius > MIN_RADIUS) {
      this.move(this.center, this.pricingBounds, SHRINK);
    }
  }

  widen({ duals }: MasterSolution): void {
    this.typeLimit = Math.max(this.typeLimit, ...duals.types.map((dual) => 2 * dual));
    this.move(duals.items, [...duals.types], this.radius < 1 ? 3 : 1);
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
    const { size, types } = this.grouping;
    const { superNodes } = this.restriction;
    const total = this.center.reduce((sum, dual) => sum + Math.abs(dual), 0);
    const typicalDual = Math.max(total, this.typicalCost) / Math.max(1, superNodes.length);
    const upper = new Float64Array(size + types.length).fill(typicalDual);
    const lower = new Float64Array(size).fill(-typicalDual);
    for (const [item] of superNodes) {
      const reach = (this.radius * (Math.abs(this.center[item]) + typicalDual)) / 2;
      upper[item] = this.center[item] + reach;
      lower[item] = this.center[item] - reach;
    }
    upper.fill(this.typeLimit, size);
    return { upper, lower };
  }

  /** The Lagrangian with as many groups of each type as the LP uses: a free count would swamp it. */
  private estimate(
    { support }: MasterSolution,
    duals: Float64Array,
    pricingBounds: readonly number[],
  ): number {
    let value = duals.reduce((sum, dual) => sum + dual, 0);
    pricingBounds.forEach((pricingBound, type) => {
      const [fewest, most] = this.restriction.countRange(type);
      const used = support.reduce((sum, { column, value }) => sum + (column.type === type ? value : 0), 0);
      const count = pricingBound < 0 ? Math.min(most, Math.max(1, used)) : fewest;
      value += count * Math.min(pricingBound, this.typeLimit);
    });
    return value;
  }
}

/** No stabilisation: only a penalty on artificial variables, raised until they vanish. */
export class Penalty implements DualControl {
  private penalty: number;

  constructor(
    private readonly grouping: Grouping,
    private readonly master: RestrictedMaster,
    typicalCost: number,
    public center: Float64Array,
  ) {
    this.penalty = 16 * typicalCost;
  }

  observe({ duals }: MasterSolution): void {
    this.center = duals.items;
  }

  widen(solution: MasterSolution): void {
    this.observe(solution);
    this.penalty *= 2;
    this.apply();
  }

  apply(): void {
    const upper = new Float64Array(this.grouping.size + this.grouping.types.length).fill(this.penalty);
    this.master.limitDuals({ upper, lower: null });
  }
}

/** Lowers each type's pricing bound to the least net cost among the columns. */
export function leastNetCosts(
  pricingBounds: number[],
  columns: Iterable<Column>,
  duals: Float64Array,
): number[] {
  for (const column of columns)
    pricingBounds[column.type] = Math.min(pricingBounds[column.type], netCost(column, duals));
  return pricingBounds;
}
