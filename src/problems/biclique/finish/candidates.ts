import { bitsIn, sharedWords } from '../lists.js';
import { paymentsOf } from '../instance.js';
import { type Global, instantiate, type Wasm } from '../wasm.js';
import { countMembers, recordOf, type SetList } from './set-list.js';

/** A longer list of sets goes to shared memory, so that handing its node to another thread copies nothing. */
const SHARED_FROM = 4096;
/** The sums of the screen cannot hold more. */
const MOST_SCREENED_SERVICES = 2000;
/** Screening a list takes as long as pricing this share of it. Each time, it lets at least the second share pass. */
const [SCREENING_SHARE, PASSING_SHARE] = [1 / 16, 1 / 128];
/** The sets from which a quantile of the profits is estimated. */
const SAMPLE = 2048;
/** A node with more sets than this hands on a shortlist with this share of them. */
const [SHORTLIST_FROM, SHORTLIST_SHARE] = [20_000, 0.06];

type Address =
  | 'records'
  | 'listPayments'
  | 'paymentStarts'
  | 'listWeights'
  | 'listPrices'
  | 'caps'
  | 'banned'
  | 'candidates'
  | 'profits'
  | 'leaders'
  | 'core'
  | 'keys';

/** See ../assembly/candidates.ts, screen.ts and volume.ts. */
type Exports = Record<
  Address | 'leaderCount' | 'entry' | 'paid' | 'branchingSet' | 'MOST_CORE_SETS',
  Global
> & {
  layOutList(services: number, sets: number, payments: number): void;
  layOutScreen(sets: number): void;
  screen(least: number): number;
  dropBanned(count: number, fromAll: boolean): number;
  price(count: number, wanted: number, limit: number): number;
  chooseCore(count: number, size: number): number;
  optimize(sets: number, wanted: number, goal: number, way: number, rise: number, steps: number): number;
};

/** How steps over a core go. */
export interface Steps {
  readonly count: number;
  readonly caps: Float64Array;
  /** How many sets may be chosen. */
  readonly wanted: number;
  /** They stop at this value, which is about `way` above the start. */
  readonly goal: number;
  readonly way: number;
  /** The most that a price may go up by. */
  readonly rise: number;
}

/** What steps over a core have reached. */
export interface Outlook {
  readonly prices: Float64Array;
  /** Σ prices − the best profits in the core. It is no bound, as the node has other sets. */
  readonly value: number;
  /** The set to branch on. */
  readonly set: number;
}

/** The sets that one node of the k-median search may still choose. The kernel scans its own copy of the list. */
export class Candidates {
  /** A list of so many sets is screened. */
  static screenedFrom = 200_000;
  /** Whether they are all sets but the banned ones. Each pricing then screens the list, and holds only the most profitable. */
  isWhole = false;
  /** The time taken so far, in about nanoseconds. */
  work = 0;
  private readonly wasm: Wasm<Exports> = instantiate();
  private readonly all: number;
  private readonly services: number;
  private readonly members: number;
  private readonly isScreened: boolean;
  private banned: Iterable<number> = [];
  /** How many sets the kernel holds. */
  private held = 0;
  private coreSize = 0;

  constructor(list: SetList) {
    const { instance, records, stride } = list;
    this.all = records.length / stride;
    this.services = instance.weights.length;
    this.members = instance.edgeCosts ? countMembers(records, stride) : 0;
    this.wasm.layOutList(this.services, this.all, this.members);
    this.integers('records', records.length).set(records);
    this.reals('listWeights').set(instance.weights);
    this.isScreened =
      !instance.edgeCosts && this.all >= Candidates.screenedFrom && this.services <= MOST_SCREENED_SERVICES;
    if (this.isScreened) this.wasm.layOutScreen(this.all);
    if (this.members === 0) return;
    const [starts, payments] = [
      this.integers('paymentStarts', this.all),
      this.reals('listPayments', this.members),
    ];
    for (let set = 0, end = 0; set < this.all; set++) {
      starts[set] = end;
      for (const paid of paymentsOf(instance, bitsIn(recordOf(list, set).subarray(1))))
        payments[end++] = paid;
    }
  }

  /** With a cost for each edge: what the members of a set pay in it, in their order, and then those of later sets. */
  paymentsFrom(set: number): Float64Array | null {
    if (this.members === 0) return null;
    return this.reals('listPayments', this.members).subarray(this.integers('paymentStarts', this.all)[set]);
  }

  /** How many they are or, while they are whole, how many would take as long to price. */
  get count(): number {
    return this.isWhole ? Math.ceil(SCREENING_SHARE * this.all) : this.held;
  }

  /** Those that are held. Valid until the next call. */
  get sets(): Int32Array {
    return this.integers('candidates', this.held);
  }

  /** The sets with the highest profits at the last prices. */
  get leaders(): Int32Array {
    return this.integers('leaders', this.wasm.leaderCount.value);
  }

  /** Starts from some sets (all, if null), less the banned ones. */
  load(from: Int32Array | null, banned: Iterable<number>): void {
    this.banned = banned;
    this.isWhole = this.isScreened && !from;
    if (from) this.integers('candidates', from.length).set(from);
    if (!this.isWhole) this.hold(from?.length ?? this.all, !from);
  }

  /**
   * Returns Σ prices − the `wanted` best profits, a lower bound on what the services pay. Then drops each set
   * that would lift the bound to `limit` by taking the last leader's place. Whole candidates stay whole if that would leave
   * more than this `share` of them.
   */
  price(prices: Float64Array, wanted: number, limit: number, share = SCREENING_SHARE): number {
    this.reals('listPrices').set(prices);
    if (!this.isWhole) return this.priceHeld(wanted, limit);
    this.held = Math.min(SAMPLE, this.all);
    this.sets.forEach((_, at, sets) => (sets[at] = Math.floor((at * this.all) / sets.length)));
    this.priceHeld(wanted, Infinity);
    const quantile = this.quantiles();
    for (let least = quantile(PASSING_SHARE); ;) {
      this.hold(this.wasm.screen(least), false);
      this.work += this.all;
      const paid = this.priceHeld(wanted, limit);
      // The leaders are the true ones only if no set that failed the screen can pass the last of them.
      const entry = this.wasm.entry.value;
      const needed = entry - Math.max(0, limit - paid);
      this.isWhole = least > Math.max(0, needed);
      if (!this.isWhole || (entry >= least && needed < quantile(share))) return paid;
      least = entry < least ? entry : needed;
    }
  }

  /** About the `size` most profitable sets. */
  best(size: number): Int32Array {
    return this.integers('core', this.wasm.chooseCore(this.held, size)).slice();
  }

  /** The most profitable sets in rising order, if there are many others. */
  shortlist(): Int32Array | undefined {
    if (!this.isWhole && this.held <= SHORTLIST_FROM) return undefined;
    const { sets, profits } = this;
    const share = this.isWhole ? 1 : SHORTLIST_SHARE;
    const least = this.quantiles()(share);
    const kept = sharedWords(Math.ceil(Math.min(1, 2 * share) * sets.length));
    let length = 0;
    for (let at = 0; at < sets.length && length < kept.length; at++)
      if (profits[at] > least) kept[length++] = sets[at];
    this.work += 2 * sets.length;
    return kept.subarray(0, length);
  }

  /** Takes subgradient steps from some prices, over as much of `core` as the kernel holds. */
  optimize(core: Int32Array, from: Float64Array, { count, caps, wanted, goal, way, rise }: Steps): Outlook {
    this.coreSize = Math.min(core.length, this.wasm.MOST_CORE_SETS.value);
    this.integers('core', this.coreSize).set(core.subarray(0, this.coreSize));
    this.reals('caps').set(caps);
    this.reals('listPrices').set(from);
    const value = this.wasm.optimize(this.coreSize, wanted, goal, way, rise, count);
    this.work += count * (5 * this.coreSize + 500);
    return { prices: this.reals('listPrices').slice(), value, set: this.wasm.branchingSet.value };
  }

  /** The core of the last steps, by falling profit at the prices that they reached. It must be read before `best`. */
  rankedCore(): Int32Array {
    const core = this.integers('core', this.coreSize);
    const mask = this.wasm.MOST_CORE_SETS.value - 1;
    return this.integers('keys', this.coreSize)
      .toSorted()
      .reverse()
      .map((key) => core[key & mask]);
  }

  /** The sets, for children to load. `inherited` is reused if little was dropped, to save memory. */
  snapshot(inherited: Int32Array | null): Int32Array | null {
    if (this.isWhole) return null;
    if (this.held < SHARED_FROM) return this.sets.slice();
    if (inherited && this.held > 0.9 * inherited.length) return inherited;
    const copy = sharedWords(this.held);
    copy.set(this.sets);
    return copy;
  }

  private get profits(): Float32Array {
    return new Float32Array(this.wasm.memory.buffer, this.wasm.profits.value >>> 0, this.held);
  }

  /** Holds those of the kernel's first candidates, or of all sets, that are not banned. */
  private hold(count: number, fromAll: boolean): void {
    const flags = new Uint8Array(this.wasm.memory.buffer, this.wasm.banned.value, this.all);
    for (const set of this.banned) flags[set] = 1;
    this.held = this.wasm.dropBanned(count, fromAll);
    for (const set of this.banned) flags[set] = 0;
    this.work += 2 * this.held + 2000;
  }

  private priceHeld(wanted: number, limit: number): number {
    this.work += (this.members > 0 ? 36 : 12) * this.held;
    this.held = this.wasm.price(this.held, wanted, limit);
    return this.wasm.paid.value;
  }

  /** Gives about the profit that a share of the held sets pass. */
  private quantiles(): (share: number) => number {
    const { profits } = this;
    const some = new Float32Array(Math.min(SAMPLE, profits.length));
    for (let at = 0; at < some.length; at++)
      some[at] = profits[Math.floor((at * profits.length) / some.length)];
    some.sort();
    return (share) => some[Math.ceil((1 - share) * some.length) - 1] ?? -Infinity;
  }

  private integers(address: Address, length: number): Int32Array {
    return new Int32Array(this.wasm.memory.buffer, this.wasm[address].value >>> 0, length);
  }

  private reals(address: Address, length = this.services): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, this.wasm[address].value >>> 0, length);
  }
}
