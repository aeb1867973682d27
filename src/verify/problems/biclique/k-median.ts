// Below a list, a solution is a choice of sets of clients, one for each cluster. Each piece is a possible member of its
// cluster's set, and pays for the clients in that set. The payments are the cost plus all refunds.
import {
  entryAt,
  expectLength,
  type Fields,
  Malformed,
  Rejected,
  ruleOutOverflow,
  sum,
} from '../../fields.js';
import type { Listed } from '../../rules.js';
import { lowestBit } from './graph.js';
import { hasLastCluster } from './last-cluster.js';
import type { Tariff } from './tariff.js';

/** A table of savings repays its making if so many sets use it. */
const SETS_PER_TABLE = 500;

/** The solutions that use the sets chosen so far, and at most `left` further ones, all among `sets`. */
interface Choice {
  readonly left: number;
  /** The number of clusters beside those, which are strays. */
  readonly strays: number;
  readonly sets: Int32Array;
  /** The places in `sets` of those that splits have taken out since. Thousands of open nodes can so share one array. */
  readonly lost: readonly number[];
  /** For each piece, the least that it pays in a chosen set; Infinity if none can hold it. */
  readonly caps: readonly number[];
}

/**
 * A cluster is a stray if its members' prices, less `scale` times their payments, sum to at most `profit`. So with j strays, the payments are
 * at least what they would be if each piece could pay its price instead, less j times that profit.
 */
export interface Thinning {
  readonly scale: number;
  readonly prices: readonly number[];
  readonly profit: number;
}

/** The sets of clients that a cluster can reach in a solution below the goal, unless it is a stray. */
export class SetList {
  /** For each set `stride` words: its number of clients, and the bitset of its possible members. */
  private records = new Int32Array(1024);
  private readonly stride: number;
  private count = 0;
  private readonly reaches = new Set<number>();
  /** Unless pieces pay by weights: the payments of each set's members in their order, and by set where those start. */
  private readonly payments: number[] = [];
  private readonly starts: number[] = [];
  /** A solution is below the goal just if its payments are below this. */
  private limit = 0;
  /** Scratch space, by place. */
  private profits = new Float64Array(0);
  private kept = new Int32Array(0);

  constructor(
    private readonly tariff: Tariff,
    private readonly tick: () => void,
    private readonly thinning: Thinning = { scale: 1, prices: [], profit: 0 },
  ) {
    this.stride = 1 + ((tariff.graph.size + 31) >> 5);
  }

  /** The members must reach all the set's clients. */
  add(members: readonly number[], reach: number): void {
    const start = this.stride * this.count++;
    if (start + this.stride > this.records.length) {
      const records = new Int32Array(2 * (start + this.stride));
      records.set(this.records);
      this.records = records;
    }
    this.records[start] = reach;
    this.reaches.add(reach);
    for (const piece of members) this.records[start + 1 + (piece >> 5)] |= 1 << piece;
    if (this.tariff.weights) return;
    this.starts.push(this.payments.length);
    for (const paid of this.tariff.payments(members.toSorted((a, b) => a - b))) this.payments.push(paid);
  }

  /** Once the list is complete: for each number of strays from 0, the node of all solutions. */
  tops(most: number, mostStrays: number, limit: number): (Listed | null)[] {
    this.limit = limit;
    [this.profits, this.kept] = [new Float64Array(this.count), new Int32Array(this.count)];
    const sets = new Int32Array(this.count).map((_, set) => set);
    const caps = this.tariff.highest.map(() => Infinity);
    return Array.from({ length: mostStrays + 1 }, (_, strays) =>
      this.nodeOf({ left: Math.max(0, most - strays), strays, sets, lost: [], caps }),
    );
  }

  /** With at most one set to go, the highest prices give the least payments exactly, and no step is needed. */
  private nodeOf(choice: Choice): Listed | null {
    return choice.left > 1 ? { follow: (step) => this.follow(choice, step) } : this.close(choice);
  }

  /** What a single stray leaves open is settled by a search for that cluster. */
  private close(choice: Choice): null {
    const { left, strays, caps } = choice;
    const scale = strays > 0 ? this.thinning.scale : 1;
    const prices =
      strays > 0 ? this.thinning.prices : caps.map((cap) => Math.min(cap, Math.max(0, this.limit)));
    const open = this.narrow(choice, prices, scale);
    if (!open) return null;
    const lasts = left > 0 ? [...open.sets].filter((_, place) => !open.lost.includes(place)) : [];
    const isLeft =
      strays !== 1 ||
      (left > 1 && lasts.length > 0) ||
      this.hasStray(caps) ||
      lasts.some((set) => this.hasStray(this.capsWith(caps, set)));
    if (isLeft) throw new Rejected('its prices leave a choice of sets that may beat the claim');
    return null;
  }

  /** Whether one stray can complete these caps. Each piece that it leaves out lifts the relaxed payments, by its cap's excess over its price. */
  private hasStray(caps: readonly number[]): boolean {
    const { scale, prices, profit } = this.thinning;
    const relaxed = caps.map((cap, piece) => Math.min(scale * cap, prices[piece]));
    const room = scale * (this.limit - 1) + profit - sum(relaxed);
    const excesses = caps.map((cap, piece) => scale * cap - relaxed[piece]);
    return room >= 0 && hasLastCluster(this.tariff, { caps, excesses, room }, this.limit, this.tick);
  }

  private capsWith(caps: readonly number[], set: number): number[] {
    const members = [...caps.keys()].filter((piece) => this.serves(set, piece));
    const capped = [...caps];
    this.tariff
      .payments(members)
      .forEach((paid, at) => (capped[members[at]] = Math.min(caps[members[at]], paid)));
    return capped;
  }

  private follow(start: Choice, step: Fields): (Listed | null)[] {
    if (!step.is('step', 'prices') || step.whole('scale') < 1)
      throw new Malformed('below a list, each step must be "prices", with a scale of at least 1');
    let choice: Choice | null = start;
    for (const prices of step.rows('prices')) choice &&= this.narrow(choice, prices, step.whole('scale'));
    if (!choice || !step.has('set')) return [choice && this.close(choice)];

    // Either a solution uses the set that these pieces reach, or it does not. None does if it is not among the sets.
    const named = step.wholes('set').map((piece) => entryAt([...this.tariff.highest.keys()], piece, 'piece'));
    const place = this.find(choice.sets, named);
    if (place < 0 || choice.lost.includes(place)) return [null, this.nodeOf(choice)];
    const banned = { ...choice, lost: [...choice.lost, place] };
    const chosen = { ...banned, left: choice.left - 1, caps: this.capsWith(choice.caps, choice.sets[place]) };
    return [this.nodeOf(chosen), this.nodeOf(banned)];
  }

  private serves(set: number, piece: number): boolean {
    return ((this.records[set * this.stride + 1 + (piece >> 5)] >>> piece) & 1) === 1;
  }

  /** The place of the set that is as large as what these pieces reach, and whose members reach nothing else. */
  private find(sets: Int32Array, named: readonly number[]): number {
    const { records, stride } = this;
    const { graph } = this.tariff;
    const spared = graph.countSpared(named);
    const outside = new Int32Array(stride);
    for (let piece = 0; piece < graph.size; piece++)
      if (graph.countSpared([...named, piece]) < spared) outside[1 + (piece >> 5)] |= 1 << piece;
    return sets.findIndex((set) => {
      let word = 1;
      while (word < stride && (records[set * stride + word] & outside[word]) === 0) word++;
      return word === stride && records[set * stride] === graph.clients - spared;
    });
  }

  /**
   * Give each piece a price of at most its cap, and call what a set's members would pay less than their prices its
   * profit. Each piece pays at least its price, less its part of the profits of the further sets. So the payments are at
   * least Σ prices − the `left` highest profits. Returns null if that reaches the limit. Otherwise it drops each set that
   * would make it do so, in the place of the last of those.
   */
  private narrow(choice: Choice, given: readonly number[], scale: number): Choice | null {
    const { profits, kept, tariff, thinning } = this;
    const { left, strays, sets, lost, caps } = choice;
    if (strays > 0 && scale !== thinning.scale) throw new Rejected('its scale is not that of the strays');
    expectLength(given, caps.length, 'prices');
    const prices = new Float64Array(given).map((price, piece) =>
      Math.min(price, scale * caps[piece], strays > 0 ? thinning.prices[piece] : Infinity),
    );
    const size = prices.reduce((total, price) => total + Math.abs(price), 0);
    ruleOutOverflow(
      (left + 1) * size +
        strays * Math.abs(thinning.profit) +
        scale * (Math.abs(this.limit) + sum(tariff.highest)),
    );
    if (tariff.weights && sets.length > SETS_PER_TABLE * this.reaches.size)
      this.sumByTables(sets, prices, scale, tariff.weights);
    else this.sumByMembers(sets, prices, scale);
    for (const place of lost) profits[place] = -Infinity;
    const highest = new Float64Array(left);
    for (let place = 0; place < sets.length; place++) {
      const profit = profits[place];
      let rank = left;
      for (; rank > 0 && highest[rank - 1] < profit; rank--)
        if (rank < left) highest[rank] = highest[rank - 1];
      if (rank < left) highest[rank] = profit;
    }
    this.tick();
    const bound = prices.reduce((total, price) => total + price, 0) - sum([...highest]);
    // Payments are whole, so those below the limit are at most limit − 1.
    const room = scale * (this.limit - 1) + strays * thinning.profit - bound;
    if (room < 0) return null;
    const least = (highest[left - 1] ?? 0) - room;
    let count = 0;
    for (let place = 0; place < sets.length; place++)
      if (profits[place] >= least) kept[count++] = sets[place];
    return count + lost.length === sets.length ? choice : { ...choice, sets: kept.slice(0, count), lost: [] };
  }

  /** Fills `profits` for these sets. */
  private sumByMembers(sets: Int32Array, prices: Float64Array, scale: number): void {
    const { records, stride, profits, payments, starts, tariff } = this;
    const charges = tariff.weights && new Float64Array(tariff.weights).map((weight) => scale * weight);
    for (let place = 0; place < sets.length; place++) {
      const start = sets[place] * stride;
      const reach = records[start];
      let twice = 0;
      for (let word = 1, next = charges ? 0 : starts[sets[place]]; word < stride; word++) {
        for (let bits = records[start + word]; bits !== 0; bits &= bits - 1) {
          const piece = lowestBit(word - 1, bits);
          const saving = prices[piece] - (charges ? charges[piece] * reach : scale * payments[next++]);
          twice += saving + Math.abs(saving);
        }
      }
      profits[place] = twice / 2;
    }
  }

  /** The same for many sets. The table of a reach has the sum of the members' savings for each value of each byte of a bitset. */
  private sumByTables(
    sets: Int32Array,
    prices: Float64Array,
    scale: number,
    weights: readonly number[],
  ): void {
    const { records, stride, profits } = this;
    const tables = new Array<Float64Array | undefined>(this.tariff.graph.clients + 1);
    const tableOf = (reach: number): Float64Array => {
      const table = new Float64Array(1024 * (stride - 1));
      prices.forEach((price, piece) => {
        const [row, bit] = [256 * (piece >> 3), 1 << (piece & 7)];
        const saving = Math.max(0, price - scale * weights[piece] * reach);
        for (let byte = 0; byte < bit; byte++) table[row + bit + byte] = table[row + byte] + saving;
      });
      return table;
    };
    for (let place = 0; place < sets.length; place++) {
      const start = sets[place] * stride;
      const table = (tables[records[start]] ??= tableOf(records[start]));
      let profit = 0;
      for (let word = 1, row = 0; word < stride; word++, row += 1024) {
        const bits = records[start + word];
        profit += table[row + (bits & 255)] + table[row + 256 + ((bits >>> 8) & 255)];
        profit += table[row + 512 + ((bits >>> 16) & 255)] + table[row + 768 + (bits >>> 24)];
      }
      profits[place] = profit;
    }
  }
}
