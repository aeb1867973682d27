import { bitsIn } from '../lists.js';
import { paymentsOf } from '../instance.js';
import { type Global, instantiate, type Wasm } from '../wasm.js';
import { countMembers, recordOf, type SetList, sharedWords } from './set-list.js';

/** A longer list of sets goes to shared memory, so that handing its node to another thread copies nothing. */
const SHARED_FROM = 4096;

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

/** See ../assembly/candidates.ts and volume.ts. */
type Exports = Record<Address | 'leaderCount' | 'paid' | 'branchingSet' | 'MOST_CORE_SETS', Global> & {
  layOutList(services: number, sets: number, payments: number): void;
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
  count = 0;
  /** The time taken so far, in about nanoseconds. */
  work = 0;
  private readonly wasm: Wasm<Exports> = instantiate();
  private readonly all: number;
  private readonly services: number;
  private readonly members: number;
  private coreSize = 0;

  constructor(list: SetList) {
    const { instance, records, stride } = list;
    this.all = records.length / stride;
    this.services = instance.weights.length;
    this.members = instance.edgeCosts ? countMembers(records, stride) : 0;
    this.wasm.layOutList(this.services, this.all, this.members);
    this.integers('records', records.length).set(records);
    this.reals('listWeights').set(instance.weights);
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

  /** Valid until the next call. */
  get sets(): Int32Array {
    return this.integers('candidates', this.count);
  }

  /** The sets with the highest profits at the last prices. */
  get leaders(): Int32Array {
    return this.integers('leaders', this.wasm.leaderCount.value);
  }

  /** Starts from some sets (all, if null), less the banned ones. */
  load(from: Int32Array | null, banned: readonly number[]): void {
    const flags = new Uint8Array(this.wasm.memory.buffer, this.wasm.banned.value, this.all);
    if (from) this.integers('candidates', from.length).set(from);
    for (const set of banned) flags[set] = 1;
    this.count = this.wasm.dropBanned(from?.length ?? this.all, from === null);
    for (const set of banned) flags[set] = 0;
    this.work += 2 * this.count + 2000;
  }

  /**
   * Returns Σ prices − the `wanted` best profits, a lower bound on what the services pay. Then drops each set
   * that would lift the bound to `limit` by taking the last leader's place.
   */
  price(prices: Float64Array, wanted: number, limit: number): number {
    this.reals('listPrices').set(prices);
    this.work += (this.members > 0 ? 36 : 12) * this.count;
    this.count = this.wasm.price(this.count, wanted, limit);
    return this.wasm.paid.value;
  }

  /** About the `size` most profitable sets. */
  best(size: number): Int32Array {
    return this.integers('core', this.wasm.chooseCore(this.count, size)).slice();
  }

  /** About this share of the sets, the most profitable ones, in rising order. They must be many. */
  shortlist(share: number): Int32Array {
    const { count, sets } = this;
    const profits = new Float32Array(this.wasm.memory.buffer, this.wasm.profits.value >>> 0, count);
    const some = Float32Array.from(
      { length: 512 },
      (_, at) => profits[Math.floor((at * count) / 512)],
    ).sort();
    const least = some[Math.floor((1 - share) * some.length)];
    const kept = sharedWords(Math.ceil(2 * share * count));
    let length = 0;
    for (let at = 0; at < count && length < kept.length; at++)
      if (profits[at] > least) kept[length++] = sets[at];
    this.work += 2 * count;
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

  /** The sets, for children to start from. `inherited` is reused if little was dropped, to save memory. */
  snapshot(inherited: Int32Array | null): Int32Array {
    if (this.count < SHARED_FROM) return this.sets.slice();
    if (inherited && this.count > 0.9 * inherited.length) return inherited;
    const copy = sharedWords(this.count);
    copy.set(this.sets);
    return copy;
  }

  private integers(address: Address, length: number): Int32Array {
    return new Int32Array(this.wasm.memory.buffer, this.wasm[address].value >>> 0, length);
  }

  private reals(address: Address, length = this.services): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, this.wasm[address].value >>> 0, length);
  }
}
