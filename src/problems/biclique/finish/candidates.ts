import { type Global, instantiate, type Wasm } from '../wasm.js';
import { type SetList, sharedWords } from './set-list.js';

/** A longer list of sets goes to shared memory, so that handing its node to another thread copies nothing. */
const SHARED_FROM = 4096;
/** The most sets in a core. */
export const MOST_CORE_SETS = 1024;

type Address =
  'records' | 'listWeights' | 'listPrices' | 'caps' | 'banned' | 'candidates' | 'leaders' | 'core';

/** See ../assembly/candidates.ts and volume.ts. */
type Exports = Record<Address | 'leaderCount' | 'paid' | 'branchingSet', Global> & {
  layOutList(services: number, sets: number): void;
  dropBanned(count: number, fromAll: boolean): number;
  price(count: number, wanted: number, limit: number): number;
  chooseCore(count: number, size: number): number;
  optimize(sets: number, wanted: number, goal: number, way: number, steps: number): number;
};

/** What steps over a core have reached. */
export interface Outlook {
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

  constructor({ instance, records, stride }: SetList) {
    this.all = records.length / stride;
    this.services = instance.weights.length;
    this.wasm.layOutList(this.services, this.all);
    this.integers('records', records.length).set(records);
    this.reals('listWeights').set(instance.weights);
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
    this.work += 12 * this.count;
    this.count = this.wasm.price(this.count, wanted, limit);
    return this.wasm.paid.value;
  }

  /** About the `size` most profitable sets. */
  best(size: number): Int32Array {
    return this.integers('core', this.wasm.chooseCore(this.count, size)).slice();
  }

  /**
   * Improves the prices in place by subgradient steps over `core`, of which `wanted` sets may be chosen. It stops
   * at `goal`, which is about `way` above the start.
   */
  optimize(
    core: Int32Array,
    prices: Float64Array,
    {
      caps,
      wanted,
      goal,
      way,
      steps,
    }: { steps: number; caps: Float64Array; wanted: number; goal: number; way: number },
  ): Outlook {
    this.integers('core', core.length).set(core);
    this.reals('caps').set(caps);
    this.reals('listPrices').set(prices);
    const value = this.wasm.optimize(core.length, wanted, goal, way, steps);
    prices.set(this.reals('listPrices'));
    this.work += steps * (5 * core.length + 500);
    return { value, set: this.wasm.branchingSet.value };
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

  private reals(address: Address): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, this.wasm[address].value, this.services);
  }
}
