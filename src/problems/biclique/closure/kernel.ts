import { type Stoppable, UNSTOPPED } from '../../shared/lookout.js';
import type { BicliqueInstance } from '../instance.js';
import base64 from './kernel-base64.js';
import type { Query } from './query.js';

/** Receives the closed sets of a search. */
export interface Collector {
  /** Only sets with a higher profit are wanted. It may rise; Infinity ends the search. */
  readonly threshold: number;
  /** `members` is a bitset, valid during the call, of the services that may join the set's clients. */
  take(members: Int32Array, reach: number): void;
}

/** The sets that spare exactly `spared` clients, or at least so many, whose first branch is in a range. */
export interface Piece {
  readonly side: 'clients' | 'services';
  readonly spared: number;
  readonly from: number;
  readonly to: number;
}

type Address = 'sparedBy' | 'sparing' | 'bases' | 'weights' | 'needs' | 'breakEvens' | 'members';

/** See assembly/state.ts. */
type Exports = Record<Address | 'clientBytes' | 'serviceBytes', { readonly value: number }> & {
  readonly memory: { readonly buffer: ArrayBuffer };
  layOut(services: number, clients: number): void;
  setThreshold(threshold: number): void;
  resetWork(): void;
  searchByClients(spared: number, from: number, to: number): void;
  searchByServices(spared: number, from: number, to: number): void;
};

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

/** The kernel keeps two bit matrices, and a stack as deep as the smaller side of the graph. */
export function fitsKernel({ neighbors, clients }: BicliqueInstance): boolean {
  return neighbors.length * clients <= 2e7 && neighbors.length <= 50_000 && clients <= 200_000;
}

/** The closure search in WebAssembly, for its 64-bit popcount. Each thread has one, shared by its solves. */
class Kernel {
  private readonly wasm: Exports;
  private query: Query | null = null;
  private members = new Int32Array(0);
  private collector!: Collector;
  private interrupted!: () => boolean;
  private control = UNSTOPPED;
  private stopped = false;

  constructor() {
    const module = new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
    const state = {
      found: (spared: number) => this.found(spared),
      poll: () => this.poll(this.interrupted),
      watch: () => this.poll(this.control.shouldStop),
    };
    this.wasm = new WebAssembly.Instance(module, { state }).exports;
  }

  /**
   * Returns whether the piece was searched to its end.
   * `interrupted` is asked after each fixed number of candidates, and `control` about every millisecond.
   */
  search(
    query: Query,
    piece: Piece,
    collector: Collector,
    interrupted: () => boolean,
    control: Stoppable,
  ): boolean {
    if (query.instance !== this.query?.instance) this.loadGraph(query.instance);
    if (query !== this.query) this.loadPrices(query);
    this.collector = collector;
    this.interrupted = interrupted;
    this.control = control;
    this.stopped = false;
    this.wasm.setThreshold(collector.threshold);
    if (piece.side === 'clients') this.wasm.searchByClients(piece.spared, piece.from, piece.to);
    else this.wasm.searchByServices(piece.spared, piece.from, piece.to);
    return !this.stopped && collector.threshold < Infinity;
  }

  private found(spared: number): number {
    const { neighbors, clients } = (this.query as Query).instance;
    // A view is emptied when the memory grows.
    if (this.members.length === 0) this.members = this.integers('members', (neighbors.length + 31) >> 5);
    if (this.stopped) return Infinity;
    this.collector.take(this.members, clients - spared);
    return this.collector.threshold;
  }

  private poll(stops: () => boolean): number {
    this.stopped ||= stops();
    return this.stopped ? Infinity : this.collector.threshold;
  }

  private loadGraph({ neighbors, clients, weights }: BicliqueInstance): void {
    const services = neighbors.length;
    this.wasm.layOut(services, clients);
    const clientWords = this.wasm.clientBytes.value / 4;
    const serviceWords = this.wasm.serviceBytes.value / 4;
    const sparedBy = this.integers('sparedBy', services * clientWords);
    const sparing = this.integers('sparing', clients * serviceWords);
    for (let service = 0; service < services; service++) fillBits(sparedBy, service * clientWords, clients);
    for (let client = 0; client < clients; client++) fillBits(sparing, client * serviceWords, services);
    neighbors.forEach((wanting, service) => {
      for (const client of wanting) {
        sparedBy[service * clientWords + (client >> 5)] &= ~(1 << client);
        sparing[client * serviceWords + (service >> 5)] &= ~(1 << service);
      }
    });
    this.reals('weights', services).set(weights);
    this.members = new Int32Array(0);
  }

  private loadPrices(query: Query): void {
    const { instance, prices, slack } = query;
    const { clients, weights } = instance;
    const bases = this.reals('bases', prices.length);
    const needs = this.integers('needs', prices.length);
    const breakEvens = this.integers('breakEvens', prices.length);
    prices.forEach((price, service) => {
      bases[service] = price - weights[service] * clients;
      breakEvens[service] = lastAtMost(bases[service], weights[service], 0, clients);
      needs[service] = lastAtMost(bases[service], weights[service], -slack, clients) + 1;
    });
    this.wasm.resetWork();
    this.query = query;
  }

  private integers(address: Address, length: number): Int32Array<ArrayBuffer> {
    return new Int32Array(this.wasm.memory.buffer, this.wasm[address].value, length);
  }

  private reals(address: Address, length: number): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, this.wasm[address].value, length);
  }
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
  control = UNSTOPPED,
): boolean {
  kernel ??= new Kernel();
  return kernel.search(query, piece, collector, interrupted, control);
}
