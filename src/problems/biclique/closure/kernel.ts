import { sum } from '../../shared/arrays.js';
import { type BicliqueInstance, flatNeighbors, mergedCosts, mergedEdges, reachOf } from '../instance.js';
import { type Global, instantiate, type Wasm } from '../wasm.js';
import { bitsIn } from '../lists.js';
import { factorsOf, leastPayments } from './cost-bounds.js';
import type { Piece } from './plan.js';
import { type Query, ratesOf } from './query.js';

/** Receives the closed sets of a search. */
export interface Collector {
  /** Only sets with a higher profit are wanted. It may rise; Infinity ends the search. */
  readonly threshold: number;
  /** `members` is a bitset, valid during the call, of the services that may join the set's clients. */
  take(members: Int32Array, reach: number): void;
  /** Each piece counts its work from 0, so that the polls of a search do not depend on which thread takes it. */
  readonly pollsByPiece?: boolean;
}

type Address =
  | 'sparedBy'
  | 'sparing'
  | 'bases'
  | 'weights'
  | 'needs'
  | 'copies'
  | 'members'
  | 'costs'
  | 'totals'
  | 'leastPayments'
  | 'fullPrices'
  | 'ceilings';

/** See ../assembly/state.ts. */
type Exports = Record<Address | 'clientBytes' | 'serviceBytes' | 'work', Global> & {
  layOut(services: number, clients: number, hasCosts: boolean): void;
  setThreshold(threshold: number): void;
  prepare(search: number, spared: number): void;
  search(from: number, to: number, workSoFar: number): void;
};

/** The closure search in WebAssembly, for SIMD and 64-bit words. Each thread has one, shared by its solves. */
class Kernel {
  private readonly wasm: Wasm<Exports>;
  private query: Query | null = null;
  private piece: Piece | null = null;
  private members = new Int32Array(0);
  private collector!: Collector;
  private interrupted!: () => boolean;
  private stopped = false;
  /** The work since each collector's last poll, so that other solves have no bearing on when it is polled. */
  private readonly work = new WeakMap<Collector, number>();

  constructor() {
    this.wasm = instantiate({
      found: (spared) => this.found(spared),
      poll: () => this.poll(),
    });
  }

  /** Returns whether the piece was searched to its end. `interrupted` is asked after each fixed amount of work. */
  search(query: Query, piece: Piece, collector: Collector, interrupted: () => boolean): boolean {
    const { instance } = query;
    const { side, spared, from, to } = piece;
    this.collector = collector;
    this.interrupted = interrupted;
    this.stopped = false;
    const merged = side === 'shares';
    if (instance !== this.query?.instance || merged !== (this.piece?.side === 'shares')) {
      this.query = null;
      this.loadGraph(instance, merged);
    }
    if (query !== this.query) this.loadPrices(query, merged);
    if (query !== this.query || side !== this.piece?.side || spared !== this.piece.spared)
      this.wasm.prepare(searchFor(instance, side), spared);
    [this.query, this.piece] = [query, piece];
    this.wasm.setThreshold(this.stopped ? Infinity : collector.threshold);
    this.wasm.search(from, to, this.work.get(collector) ?? 0);
    if (!collector.pollsByPiece) this.work.set(collector, this.wasm.work.value);
    return !this.stopped && collector.threshold < Infinity;
  }

  private found(spared: number): number {
    const { instance } = this.query as Query;
    const { neighbors, clients, edgeCosts } = instance;
    if (this.members.length === 0) this.members = this.integers('members', (neighbors.length + 31) >> 5);
    if (this.stopped) return Infinity;
    // The search by shares counts clients by their sizes, which under edge costs are not their numbers.
    const isSized = edgeCosts && this.piece?.side === 'shares';
    this.collector.take(this.members, isSized ? reachOf(instance, bitsIn(this.members)) : clients - spared);
    return this.collector.threshold;
  }

  private poll(): number {
    this.stopped ||= this.interrupted();
    return this.stopped ? Infinity : this.collector.threshold;
  }

  private loadGraph(instance: BicliqueInstance, merged: boolean): void {
    const { starts, entries, copies } = merged
      ? mergedEdges(instance)
      : { ...flatNeighbors(instance), copies: new Int32Array(instance.clients).fill(1) };
    const [services, clients] = [starts.length - 1, copies.length];
    const costs = merged ? mergedCosts(instance) : instance.edgeCosts;
    this.wasm.layOut(services, clients, costs !== undefined);
    const clientWords = this.wasm.clientBytes.value / 4;
    const serviceWords = this.wasm.serviceBytes.value / 4;
    const sparedBy = this.integers('sparedBy', services * clientWords);
    const sparing = this.integers('sparing', clients * serviceWords);
    for (let service = 0; service < services; service++) fillBits(sparedBy, service * clientWords, clients);
    for (let client = 0; client < clients; client++) fillBits(sparing, client * serviceWords, services);
    for (let service = 0; service < services; service++) {
      for (const client of entries.subarray(starts[service], starts[service + 1])) {
        sparedBy[service * clientWords + (client >> 5)] &= ~(1 << client);
        sparing[client * serviceWords + (service >> 5)] &= ~(1 << service);
      }
    }
    const factors = costs && merged ? factorsOf(instance) : undefined;
    this.reals('weights', services).set(factors?.weights ?? instance.weights);
    this.reals('copies', clients).set(factors?.sizes ?? copies);
    if (costs) {
      this.reals('costs', costs.length).set(costs);
      const totals = instance.weights.map((_, service) =>
        sum(costs.subarray(service * clients, (service + 1) * clients)),
      );
      this.reals('totals', services).set(totals);
    }
    const least = merged ? undefined : leastPayments(instance);
    if (least) this.reals('leastPayments', least.length).set(least);
    this.members = new Int32Array(0);
  }

  private loadPrices(query: Query, merged: boolean): void {
    const { instance, prices, slack, lossPrices = prices } = query;
    const { clients, weights, edgeCosts } = instance;
    if (edgeCosts) return this.loadCostedPrices(query, merged);
    const bases = this.reals('bases', prices.length);
    const needs = this.integers('needs', prices.length);
    prices.forEach((price, service) => {
      bases[service] = price - weights[service] * clients;
      needs[service] =
        lastAtMost(lossPrices[service] - weights[service] * clients, weights[service], -slack, clients) + 1;
    });
  }

  /** The needs follow from bounds on the payments, and so are too low, if anything. The ceilings settle who is a member. */
  private loadCostedPrices({ instance, prices, slack, lossPrices = prices }: Query, merged: boolean): void {
    const ceilings = lossPrices.map((price) => price + slack);
    this.reals('fullPrices', prices.length).set(prices);
    this.reals('ceilings', prices.length).set(ceilings);
    const needs = this.integers('needs', prices.length);
    if (!merged) {
      const [least, width] = [leastPayments(instance) as Float64Array, instance.clients + 1];
      const rowOf = (service: number): Float64Array => least.subarray(service * width, (service + 1) * width);
      return ceilings.forEach(
        (ceiling, service) => (needs[service] = 1 + rowOf(service).findLastIndex((paid) => paid >= ceiling)),
      );
    }
    const { sizes, weights, rebates } = factorsOf(instance);
    const all = sum(sizes);
    const bases = this.reals('bases', prices.length);
    weights.forEach((weight, service) => {
      const mostPaid = weight * all - rebates[service];
      bases[service] = prices[service] - mostPaid;
      // Sizes are not whole, and their sums are rounded.
      needs[service] = lastAtMost(ceilings[service] - mostPaid, weight, 0, Math.ceil(all)) - 1;
    });
  }

  private integers(address: Address, length: number): Int32Array<ArrayBuffer> {
    return new Int32Array(this.wasm.memory.buffer, this.wasm[address].value, length);
  }

  private reals(address: Address, length: number): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, this.wasm[address].value, length);
  }
}

/** As `Search` in ../assembly/index.ts. */
const [SHARES, SERVICES, WIDE_SERVICES, CLIENTS, WIDE_CLIENTS] = [0, 1, 2, 3, 4];

/** Narrow lanes cannot hold many services or high degrees, and round unlike gains badly. */
function searchFor(instance: BicliqueInstance, side: Piece['side']): number {
  if (side === 'shares') return SHARES;
  const [{ neighbors }, weights] = [instance, ratesOf(instance)];
  const small = neighbors.length <= 1024 && Math.max(...weights) <= 16 * Math.min(...weights);
  if (side === 'clients') return small ? CLIENTS : WIDE_CLIENTS;
  return small && neighbors.every(({ length }) => length < 128) ? SERVICES : WIDE_SERVICES;
}

/** The largest t from −1 to `most` with base + weight · t ≤ level. */
function lastAtMost(base: number, weight: number, level: number, most: number): number {
  if (weight === 0) return base <= level ? most : -1;
  return Math.max(-1, Math.min(most, Math.floor((level - base) / weight)));
}

function fillBits(words: Int32Array, start: number, count: number): void {
  words.fill(-1, start, start + (count >> 5));
  words[start + (count >> 5)] = ~(-1 << count);
}

let kernel: Kernel | null = null;

export function searchPiece(
  query: Query,
  piece: Piece,
  collector: Collector,
  interrupted: () => boolean,
): boolean {
  kernel ??= new Kernel();
  return kernel.search(query, piece, collector, interrupted);
}
