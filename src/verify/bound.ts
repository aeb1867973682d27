// The Lagrangian bound. Give each piece, side constraint and cut a dual, and call a group's cost times `scale`, less
// the duals times its coefficients, its net cost. Then for any solution of a region,
//
//     scale · cost = Σ over rows of dual · (the solution's sum in the row) + Σ over its groups of net cost.
//
// The limits of the rows bound the first sum. Pricing bounds each term of the second by the floor of its type.
import { expectLength, type Fields, Rejected, ruleOutOverflow, sum } from './fields.js';
import { countsOf, type Region } from './region.js';
import type { Listed, Pricing, Rules } from './rules.js';
import { costOf } from './solution.js';

/** The duals of one step, for one region. */
export class Duals {
  /** The least that the first sum can be. */
  private readonly paid: bigint;
  private readonly ofPieces: readonly number[];
  private readonly ofConstraints: readonly number[];
  private readonly floors: readonly number[];
  /** For each item, the cuts that it is in. */
  private readonly cutsOf: { readonly penalty: number; met: number }[][] = [];

  constructor(
    private readonly rules: Rules,
    private readonly region: Region,
    step: Fields,
    private readonly scale: number,
    private readonly tick: () => void,
  ) {
    this.ofPieces = step.wholes('duals');
    this.ofConstraints = step.wholes('constraints');
    expectLength(this.ofPieces, region.pieces.length, 'duals');
    expectLength(this.ofConstraints, rules.constraints.length, 'duals of constraints');
    expectLength(step.wholes('floors'), rules.types.length, 'floors');
    // Where a solution needs no group of a type, a floor above 0 adds nothing.
    this.floors = step
      .wholes('floors')
      .map((floor, type) => (region.counts[type][0] > 0 ? floor : Math.min(0, floor)));
    const cuts = step.rows('cuts');
    ruleOutOverflow(sum(cuts.map((cut) => Math.abs(cut[3] ?? 0))));
    this.paid = [
      ...region.pieces.map(({ copies, optional }, at) =>
        leastProduct(this.ofPieces[at], optional ? 0 : copies, copies),
      ),
      ...rules.constraints.map(({ lower, upper }, at) => leastProduct(this.ofConstraints[at], lower, upper)),
      ...cuts.map((cut) => this.addCut(cut)),
    ].reduce((total, term) => total + term, 0n);
  }

  /** Throws unless scale · cost > `limit` for every solution of the region. */
  proveAbove(limit: bigint): void {
    const counts = this.floors.map((_, type) => countsOf(this.rules, this.region, type));
    if (counts.some(([fewest, most]) => fewest > most)) return;
    const bound = counts.reduce(
      (total, [fewest, most], type) => total + leastProduct(this.floors[type], fewest, most),
      this.paid,
    );
    if (bound <= limit) {
      const shown =
        this.scale > 0 ? `the bound ${(this.rules.sign * Number(bound)) / this.scale}` : 'no contradiction';
      throw new Rejected(`its duals give ${shown}, which is not enough`);
    }
    counts.forEach(([, most], type) => most > 0 && this.rules.price(this.requestFor(type)));
  }

  /**
   * A solution below the goal has scale · cost ≤ scale · (goal − 1), and its other groups have net costs of at least
   * (most − 1) · floor together. That limits the net cost of any one of its groups. Null if there is no such solution.
   */
  list(goal: number): Listed | null {
    if (!this.rules.list || goal === Infinity) throw new Rejected('no list can prove this claim');
    const [, most] = countsOf(this.rules, this.region, 0);
    const others = BigInt(Math.max(0, most - 1)) * BigInt(Math.min(0, this.floors[0]));
    const least = exactly(this.paid + others - BigInt(this.scale) * BigInt(goal - 1));
    return this.rules.list(this.requestFor(0), { goal, most, least });
  }

  /**
   * A subset-row cut: three items with one copy each are enough for only one group to hold two of them. So the number
   * of such groups is from 0 to 1.
   */
  private addCut(cut: readonly number[]): bigint {
    expectLength(cut, 4, 'numbers in a cut');
    const { demands, firsts } = this.region;
    const [items, dual] = [cut.slice(0, 3).map((name) => firsts.get(name) ?? -1), cut[3]];
    if (new Set(items).size < 3 || items.some((item) => demands[item] !== 1))
      throw new Rejected(
        `the cut on ${cut.slice(0, 3).join(', ')} is not valid: it needs three items of demand 1`,
      );
    const counter = { penalty: -dual, met: 0 };
    for (const item of items) (this.cutsOf[item] ??= []).push(counter);
    return leastProduct(dual, -Infinity, 1);
  }

  private penalty(items: readonly number[]): number {
    let penalty = 0;
    for (const item of items)
      for (const cut of this.cutsOf[item] ?? []) if (++cut.met === 2) penalty += cut.penalty;
    for (const item of items) for (const cut of this.cutsOf[item] ?? []) cut.met = 0;
    return penalty;
  }

  /** What the side constraints pay a group of a type: for itself, for each item, and for each variable. */
  private fold(type: number): { group: bigint; items: bigint[]; variables: bigint[] } {
    const folded = { group: 0n, items: [] as bigint[], variables: [] as bigint[] };
    this.rules.constraints.forEach(({ terms }, row) => {
      for (const { weight, variable, item, type: only = type } of terms) {
        const amount = only === type ? BigInt(weight) * BigInt(this.ofConstraints[row]) : 0n;
        if (variable !== undefined) folded.variables[variable] = (folded.variables[variable] ?? 0n) + amount;
        else if (item !== undefined) folded.items[item] = (folded.items[item] ?? 0n) + amount;
        else folded.group += amount;
      }
    });
    return folded;
  }

  /** A group's net cost is below the floor just if its worth, less the penalties of cuts, is above the threshold. */
  private requestFor(type: number): Pricing {
    const { rules, region, scale, tick } = this;
    const folded = this.fold(type);
    const threshold = -BigInt(this.floors[type]) - folded.group;
    const open = region.pieces.flatMap((piece, at) => (piece.barred.includes(type) ? [] : { ...piece, at }));
    const pieces = open.map(({ items, copies, at }) => ({
      items,
      copies,
      profit: exactly(
        items.reduce((total, item) => total + (folded.items[item] ?? 0n), BigInt(this.ofPieces[at])),
      ),
      rivals: [] as number[],
    }));
    const places = new Map(open.map(({ id }, place) => [id, place]));
    for (const [a, b] of region.apart.map((pair) => pair.map((id) => places.get(id)))) {
      if (a === undefined || b === undefined) continue;
      if (a === b) pieces[a].copies = 1;
      else
        for (const [one, other] of [
          [a, b],
          [b, a],
        ])
          pieces[one].rivals.push(other);
    }
    const itemsOf = (group: readonly number[]): number[] => group.flatMap((place) => pieces[place].items);

    const visit = (group: readonly number[]): void => {
      const fits = (place: number): boolean =>
        group.filter((other) => other === place).length <= pieces[place].copies &&
        !pieces[place].rivals.some((rival) => group.includes(rival));
      const items = itemsOf(group).sort((a, b) => a - b);
      const cost = costOf(rules, items, type);
      if (cost === null) return;
      let worth = -BigInt(scale) * BigInt(cost) - BigInt(this.penalty(items));
      for (const place of group) worth += BigInt(pieces[place].profit);
      for (const [value, variable] of rules.measure?.(items, type) ?? [])
        worth += BigInt(value) * (folded.variables[variable] ?? 0n);
      if (worth > threshold && group.every(fits))
        throw new Rejected(`the group of the items ${items.join(', ')} has a net cost below the floor`);
    };
    // So pricing may drop a piece that adds nothing, without care for the group that is left with none.
    pieces.forEach((_, place) => visit([place]));
    const penalty = (group: readonly number[]): number =>
      this.cutsOf.length > 0 ? this.penalty(itemsOf(group)) : 0;
    const prices = Array.from(folded.variables, (price = 0n) => exactly(price));
    return { type, pieces, prices, scale, threshold: exactly(threshold), visit, penalty, tick };
  }
}

/** The least of factor · x for x between two limits. */
function leastProduct(factor: number, lower: number, upper: number): bigint {
  if (factor === 0) return 0n;
  const limit = factor > 0 ? lower : upper;
  if (!Number.isFinite(limit)) throw new Rejected(`the dual ${factor} has the wrong sign for its row`);
  return BigInt(factor) * BigInt(limit);
}

function exactly(value: bigint): number {
  ruleOutOverflow(Math.abs(Number(value)));
  return Number(value);
}
