import type { PricedCut } from '../../../model/subset.js';
import type { Network } from './network.js';
import type { NgRelaxation } from './relaxation.js';
import { tiesAmong } from './resource.js';
import { NONE } from './unfold.js';
import type { Wasm } from './wasm.js';

/** A search that yields about every millisecond. */
export type Steps<Result> = Generator<void, Result, void>;

export interface FoundPath {
  readonly reducedCost: number;
  readonly arcs: readonly number[];
}

/** A network under the duals of one request. */
export interface PricedNetwork {
  readonly network: Network;
  readonly relaxation: NgRelaxation;
  /** By arc. */
  readonly reducedCosts: Float64Array;
  readonly cuts: readonly PricedCut[];
}

/** One search in the kernel, which holds only the latest. The files in `assembly` explain its steps. */
export class Pass {
  private readonly calls: Wasm['calls'];

  /** Unless it is `relaxed`, it keeps to all resources. */
  constructor(
    private readonly wasm: Wasm,
    private readonly priced: PricedNetwork,
    relaxed: boolean,
  ) {
    const { network, relaxation, reducedCosts } = priced;
    const calls = (this.calls = wasm.calls);
    const resources = [...new Set([...relaxation.resources, ...network.resources])];
    const ties = tiesAmong(resources, network.ties);
    const all = (part: 'low' | 'high' | 'use'): number => wasm.write(...resources.map((each) => each[part]));
    const ends = (end: 'raised' | 'by'): number => wasm.write(Int32Array.from(ties, (tie) => tie[end]));
    calls.freeAll();
    calls.setStates(network.states, network.items, wasm.write(network.item));
    calls.setArcs(
      reducedCosts.length,
      wasm.write(network.tail),
      wasm.write(network.head),
      wasm.write(reducedCosts),
    );
    calls.setResources(
      resources.length,
      (relaxed ? relaxation.resources : resources).length,
      all('low'),
      all('high'),
      all('use'),
    );
    calls.setTies(ties.length, ends('raised'), ends('by'), wasm.write(...ties.map(({ offset }) => offset)));
    this.writeCuts();
  }

  /** Labels over some arcs from both ends, until they meet. */
  *meet(arcs: Int32Array): Steps<void> {
    const { wasm, calls } = this;
    const mirror = this.mirror();
    calls.startPass(wasm.write(arcs), arcs.length, 0, mirror ? wasm.write(mirror) : 0);
    while (!calls.meet()) yield;
  }

  /** Labels from the source alone, and drops a label once its state has so many `rivals`. */
  *hasten(arcs: Int32Array, rivals: number): Steps<void> {
    this.calls.startPass(this.wasm.write(arcs), arcs.length, rivals, 0);
    yield* this.complete('source', Infinity);
  }

  /** Takes the labels from one end on to the other, as far as they lie on paths with reduced costs below `limit`. */
  *complete(from: 'source' | 'sink', limit: number): Steps<void> {
    while (!this.calls.complete(from === 'source', limit)) yield;
  }

  /** Part of a path whose cycles stopped the search, which then proves nothing. */
  runaway(): readonly number[] | null {
    if (!this.calls.hasRunAway()) return null;
    const found = this.collect();
    this.calls.takeRunaway();
    return found[0].arcs;
  }

  /** Up to `most` paths with reduced costs below `limit`, the best of all first. */
  *bestPaths(limit: number, most: number): Steps<FoundPath[]> {
    const found = this.collect();
    this.calls.startJoins(limit, most);
    while (!this.calls.joinHalves()) yield;
    return found;
  }

  /** The arcs that lie on a path with a reduced cost below `limit`. Both ends must be complete up to that. */
  *usefulArcs(limit: number): Steps<number[]> {
    const { length } = this.priced.reducedCosts;
    const flags = this.wasm.write(new Int32Array(length));
    this.calls.startJoins(limit, 0);
    while (!this.calls.markUseful(flags)) yield;
    const isUseful = this.wasm.ints(flags, length);
    return [...isUseful.keys()].filter((arc) => isUseful[arc]);
  }

  /**
   * Hands each group with a reduced cost below `limit` to `take`, until that returns false or there seem to be more than `room`.
   * Returns whether that was all. The pass must be complete from the sink.
   */
  *list(limit: number, cheapestOnly: boolean, take: Wasm['take'], room = Infinity): Steps<boolean> {
    const { wasm, calls } = this;
    const { cost, allArcs } = this.priced.network;
    const margin = 1e-11 * cost.reduce((most, each) => Math.max(most, Math.abs(each)), 0);
    wasm.take = take;
    calls.startListing(wasm.write(allArcs), limit, cheapestOnly ? wasm.write(cost) : 0, margin, room);
    while (!calls.list()) yield;
    return Boolean(calls.hasListedAll());
  }

  /** The paths with reduced costs below `limit` on a walk of some moves from each start. */
  walk(arcAt: Int32Array, starts: readonly (readonly number[])[], moves: number, limit: number): FoundPath[] {
    const { wasm, calls } = this;
    const found = this.collect();
    calls.startWalks(wasm.write(arcAt), Math.max(0, ...starts.map(({ length }) => length)));
    for (const start of starts) calls.walk(wasm.write(Int32Array.from(start)), start.length, moves, limit);
    return found;
  }

  private collect(): FoundPath[] {
    const found: FoundPath[] = [];
    this.wasm.take = (arcs, reducedCost) => found.push({ arcs, reducedCost }) > 0;
    return found;
  }

  /** By arc, its reverse, if every path has a reverse with the same reduced cost. The labels from the source then serve for both ends. */
  private mirror(): Int32Array | null {
    const { network, reducedCosts, cuts } = this.priced;
    const { reversed } = network;
    if (!reversed || cuts.some(({ directed }) => directed)) return null;
    for (let arc = 0; arc < reversed.length; arc++)
      if (reducedCosts[arc] !== reducedCosts[reversed[arc]]) return null;
    return reversed;
  }

  private writeCuts(): void {
    const { wasm, calls } = this;
    const { network, relaxation, cuts } = this.priced;
    // Each cut has a field of one bit less than its divisor, within one word.
    let bits = 0;
    const fields = cuts.map(({ divisor = 2 }) => {
      const first = (bits % 64) + divisor - 1 > 64 ? 64 * Math.ceil(bits / 64) : bits;
      bits = first + divisor - 1;
      return first;
    });
    calls.setMarks(
      network.itemWords / 2,
      Math.ceil(bits / 64),
      wasm.write(relaxation.remembered),
      cuts.some(({ steps }) => steps),
    );
    for (const [place, cut] of cuts.entries()) {
      const { items, memory, weights, divisor = 2, steps } = cut;
      calls.addCut(fields[place], divisor, cut.penalty);
      items.forEach((item, index) =>
        network.statesOf[item]?.forEach((state) => calls.countAt(state, weights?.[index] ?? 1)),
      );
      for (const item of memory ?? network.statesOf.keys())
        for (const state of network.statesOf[item] ?? []) calls.keepAt(state);
      if (!steps) calls.keepOver(NONE);
      else for (const arc of network.arcsAlong(steps, cut.directed)) calls.keepOver(arc);
    }
  }
}
