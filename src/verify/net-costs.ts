import { penalizer } from './cuts.js';
import { BelowFloor, exactly, ruleOutOverflow } from './fields.js';
import { type CutGroup, isAmong, type Piece, type Region } from './region.js';
import type { Group, Pricing, RankOneCut, Row, Rules } from './rules.js';
import { groupOf, hasAny } from './solution.js';

/** The duals that groups see. */
export interface Prices {
  readonly scale: number;
  readonly ofPieces: readonly number[];
  readonly ofLimits: readonly number[];
  readonly rows: readonly { readonly row: Row; readonly dual: number }[];
  readonly cuts: readonly RankOneCut[];
}

/** No group may have a net cost below the floor, and those up to `most` are wanted. */
interface Wanted {
  readonly floor: number;
  readonly most: number;
  readonly sought?: ReadonlySet<number>;
}

type Take = (group: CutGroup, net: number) => void;

/** The groups of one type that a region allows, and their net costs. */
export class NetCosts {
  /** What the rows pay for any group, for each item, and for each variable. */
  private forGroup = 0;
  private readonly forItems: number[] = [];
  private readonly forVariables: number[] = [];
  private readonly open: readonly Piece[];
  /** By id, for the pieces that this type may hold. Their rivals are ids too. */
  private readonly pieces: { copies: number; readonly profit: number; readonly rivals: number[] }[] = [];
  private readonly penalty: (items: readonly number[]) => number;

  constructor(
    private readonly rules: Rules,
    private readonly region: Region,
    private readonly prices: Prices,
    private readonly type: number,
    private readonly tick: () => void,
  ) {
    const { forItems, forVariables, pieces } = this;
    for (const { row, dual } of prices.rows) {
      for (const { weight, master, variable, item, type: only = type } of row.terms) {
        if (master !== undefined || only !== type) continue;
        const amount = exactly(weight * dual);
        if (variable !== undefined) forVariables[variable] = exactly((forVariables[variable] ?? 0) + amount);
        else if (item !== undefined) forItems[item] = exactly((forItems[item] ?? 0) + amount);
        else this.forGroup = exactly(this.forGroup + amount);
      }
    }
    region.pieces.forEach(({ id, items, copies, barred }, at) => {
      const profit = items.reduce(
        (total, item) => exactly(total + (forItems[item] ?? 0)),
        prices.ofPieces[at],
      );
      if (!barred.includes(type)) pieces[id] = { copies, profit, rivals: [] };
    });
    this.open = region.pieces.filter(({ id }) => id in pieces);
    for (const [a, b] of region.apart.filter((pair) => pair.every((id) => id in pieces))) {
      if (a === b) pieces[a].copies = 1;
      else if (!pieces[a].rivals.includes(b)) {
        pieces[a].rivals.push(b);
        if (!rules.ordered) pieces[b].rivals.push(a);
      }
    }
    this.penalty = penalizer(prices.cuts);
  }

  /** A fixed group has taken its copies out of the pieces, and so gets none of their duals. */
  ofFixed({ items, cost, values }: Group): bigint {
    const amounts = [
      ...items.map((item) => this.forItems[item] ?? 0),
      ...values.map(([value, variable]) => exactly(value * (this.forVariables[variable] ?? 0))),
    ];
    const net = BigInt(this.prices.scale) * BigInt(cost) + BigInt(this.penalty(items) - this.forGroup);
    return amounts.reduce((rest, amount) => rest - BigInt(amount), net);
  }

  /** Throws if a group is below the floor, and hands on the others that are wanted. */
  search(wanted: Wanted, take: Take): void {
    const { kept } = this.region;
    if (!kept) return this.rules.price(this.request(wanted, take));
    for (const group of kept) if (group.type === this.type) this.judge(group, wanted, take);
    this.tick();
  }

  /** A group's net cost is minus its worth, plus the penalties of cuts, less what the rows pay for any group. */
  request(wanted: Wanted, take: Take): Pricing {
    const { rules, open, type, forGroup, tick } = this;
    const { floor, most, sought } = wanted;
    const { scale, cuts } = this.prices;
    const { zeros, limited } = this.region;
    const places = new Map(open.map(({ id }, place) => [id, place]));
    const itemsOf = (group: readonly number[]): number[] => group.flatMap((place) => open[place].items);
    return {
      type,
      pieces: open.map(({ id, items }) => {
        const { copies, profit, rivals } = this.pieces[id];
        return { items, copies, profit, rivals: rivals.map((rival) => places.get(rival) as number) };
      }),
      prices: Array.from(this.forVariables, (price = 0) => price),
      scale,
      threshold: exactly(-most - 1 - forGroup),
      highest: exactly(-floor - forGroup),
      // A part of an allowed group may be too small, have a variable that must be 0, or be limited.
      all: most >= floor || rules.types[type].minSize > 1 || zeros.size + limited.length > 0,
      sought,
      zeros,
      cuts,
      penalty: (group) => (cuts.length > 0 ? this.penalty(itemsOf(group)) : 0),
      visit: (chosen, data) => {
        const group = groupOf(rules, itemsOf(chosen), type, data);
        if (group) this.judge({ ...group, ids: chosen.map((place) => open[place].id) }, wanted, take);
      },
      tick,
    };
  }

  private judge(group: CutGroup, { floor, most }: Wanted, take: Take): void {
    const { pieces, forVariables } = this;
    const { ids, items, cost, values } = group;
    let [worth, size] = [this.forGroup, 0];
    for (const id of ids) {
      if (!pieces[id]) return;
      worth += pieces[id].profit;
      size += Math.abs(pieces[id].profit);
    }
    for (const [value, variable] of values) {
      const amount = value * (forVariables[variable] ?? 0);
      worth += amount;
      size += Math.abs(amount);
    }
    ruleOutOverflow(size);
    // If the product is too large to be exact, it outweighs all else, and the comparisons are still right.
    let net = this.prices.scale * cost - worth;
    if (net > most) return;
    net += this.penalty(items);
    this.region.limited.forEach((limited, at) => {
      if (isAmong(this.rules, limited, group)) net = exactly(net - this.prices.ofLimits[at]);
    });
    if (net > most || !this.allows(group)) return;
    if (net < floor)
      throw new BelowFloor(`the group of the items ${items.join(', ')} has a net cost below the floor`);
    take(group, net);
  }

  private allows({ ids, values }: CutGroup): boolean {
    const { zeros } = this.region;
    const fits = (id: number, at: number): boolean => {
      const { copies, rivals } = this.pieces[id];
      const isMet = (rival: number): boolean =>
        this.rules.ordered ? ids[at + 1] === rival : ids.includes(rival);
      return (
        (ids.indexOf(id) === at || ids.filter((other) => other === id).length <= copies) &&
        !rivals.some(isMet)
      );
    };
    return ids.every(fits) && !hasAny(values, zeros);
  }
}
