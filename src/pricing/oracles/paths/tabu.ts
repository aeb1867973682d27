import type { Marks } from './marks.js';
import type { Meter } from './meter.js';
import type { Network } from './network.js';
import type { FoundPath } from './pass.js';
import { NONE, SINK, SOURCE } from './unfold.js';

/** For how many moves an arc that a path has lost may not return. */
const TENURE = 8;

/**
 * A tabu search that takes one state out of a path or puts one in. From the paths that the master uses, it
 * finds long improving paths that labelling would reach only among very many others.
 */
export class TabuSearch {
  /** The path's states, and by item whether it covers that. */
  private path: number[] = [];
  private readonly covered: Uint8Array;
  /**
   * By resource and place in the path, the level on leaving and the highest from which the sink can be
   * reached.
   */
  private readonly earliest: Float64Array[];
  private readonly latest: Float64Array[];
  /** By arc, the move from which it may return. */
  private readonly barredUntil: Int32Array;
  private readonly bits: Int32Array;
  private moves = 0;

  /** `arcAt` is the network's table of arcs. */
  constructor(
    private readonly network: Network,
    private readonly arcAt: Int32Array,
    private readonly reducedCosts: Float64Array,
    private readonly marks: Marks,
    private readonly meter: Meter,
  ) {
    this.covered = new Uint8Array(32 * network.itemWords);
    this.earliest = network.resources.map(() => new Float64Array(network.states + 1));
    this.latest = network.resources.map(() => new Float64Array(network.states + 1));
    this.barredUntil = new Int32Array(reducedCosts.length);
    this.bits = new Int32Array(marks.words);
  }

  /** The paths with reduced costs below `limit` on a walk of some moves from a group's states. */
  walk(start: readonly number[], moves: number, limit: number): FoundPath[] {
    const found: FoundPath[] = [];
    this.path = [...start];
    this.moves += TENURE;
    for (let move = 0; move < moves; move++) {
      const reducedCost = this.move(this.survey());
      if (reducedCost === Infinity) break;
      if (reducedCost >= limit) continue;
      found.push({
        reducedCost,
        arcs: this.path.slice(1).map((state, place) => this.arc(this.path[place], state)),
      });
    }
    return found;
  }

  private arc(tail: number, head: number): number {
    return this.arcAt[tail * this.network.states + head];
  }

  /** Notes the path's items and levels. Returns its reduced cost without penalties. */
  private survey(): number {
    const { path, network } = this;
    const last = path.length - 1;
    let cost = 0;
    this.covered.fill(0);
    for (let place = 1; place <= last; place++) {
      cost += this.reducedCosts[this.arc(path[place - 1], path[place])];
      if (place < last) this.covered[network.item[path[place]]] = 1;
    }
    network.resources.forEach(({ low, high, use }, resource) => {
      const [earliest, latest] = [this.earliest[resource], this.latest[resource]];
      earliest[0] = low[SOURCE];
      latest[last] = high[SINK];
      for (let on = 1, back = last - 1; on <= last; on++, back--) {
        earliest[on] = Math.max(low[path[on]], earliest[on - 1] + use[this.arc(path[on - 1], path[on])]);
        latest[back] = Math.min(
          high[path[back]],
          latest[back + 1] - use[this.arc(path[back], path[back + 1])],
        );
      }
    });
    return cost;
  }

  /** Makes the best move that is not barred, and returns the new reduced cost; Infinity if there is none. */
  private move(cost: number): number {
    const { path, arcAt, reducedCosts, barredUntil, covered, moves } = this;
    const { states, item } = this.network;
    let best = Infinity;
    let bestPlace = 0;
    let bestState = NONE;
    for (let place = 1; place < path.length; place++) {
      const before = path[place - 1];
      const after = path[place];
      const rest = cost - reducedCosts[this.arc(before, after)];
      for (let state = SINK + 1; state < states; state++) {
        const into = arcAt[before * states + state];
        if (into === NONE) continue;
        const out = arcAt[state * states + after];
        if (out === NONE) continue;
        let next = rest + reducedCosts[into] + reducedCosts[out];
        if (next >= best || covered[item[state]] || barredUntil[into] > moves || barredUntil[out] > moves)
          continue;
        if (!this.fitsBetween(place, into, out) || (next += this.penalties(place, state)) >= best) continue;
        best = next;
        bestPlace = place;
        bestState = state;
      }
      const past = after === SINK ? NONE : this.arc(before, path[place + 1]);
      if (past === NONE || barredUntil[past] > moves || !this.fitsWithout(place, past)) continue;
      const next =
        rest -
        reducedCosts[this.arc(after, path[place + 1])] +
        reducedCosts[past] +
        this.penalties(place, NONE);
      if (next >= best) continue;
      best = next;
      bestPlace = place;
      bestState = NONE;
    }
    this.meter.work += 2 * path.length * states;
    if (best === Infinity) return best;
    const until = ++this.moves + TENURE;
    barredUntil[this.arc(path[bestPlace - 1], path[bestPlace])] = until;
    if (bestState !== NONE) path.splice(bestPlace, 0, bestState);
    else barredUntil[this.arc(path.splice(bestPlace, 1)[0], path[bestPlace])] = until;
    return best;
  }

  private fitsBetween(place: number, into: number, out: number): boolean {
    const { resources, head } = this.network;
    for (let resource = 0; resource < resources.length; resource++) {
      const { low, high, use } = resources[resource];
      const level = Math.max(low[head[into]], this.earliest[resource][place - 1] + use[into]);
      if (level > high[head[into]] || level + use[out] > this.latest[resource][place]) return false;
    }
    return true;
  }

  private fitsWithout(place: number, past: number): boolean {
    return this.network.resources.every(
      ({ use }, resource) =>
        this.earliest[resource][place - 1] + use[past] <= this.latest[resource][place + 1],
    );
  }

  /**
   * What the cuts charge for the path with a state put in at a place, or with NONE for that place taken out.
   */
  private penalties(changed: number, state: number): number {
    const { path, marks, bits } = this;
    if (marks.words === marks.itemWords) return 0;
    let sum = 0;
    bits.fill(0);
    for (let place = 1; place < path.length; place++) {
      if (place === changed && state === NONE) continue;
      if (place === changed) sum += marks.enter(state, bits, 0, bits, 0);
      sum += marks.enter(path[place], bits, 0, bits, 0);
    }
    this.meter.work += 2 * path.length * marks.words;
    return sum;
  }
}
