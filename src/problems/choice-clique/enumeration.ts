import { type Goal, isSpent, type Meter, type Part } from '../shared/depth-first.js';
import { Lookout } from '../shared/lookout.js';
import { type CenteredGraph, heaviestEdge } from './centered.js';

/** Stands for the overhead of a node, and of each class in it, when steps are counted. */
const OVERHEAD = 6;

/**
 * Tries the classes in order, one vertex at a time. A vertex's gain is its weight and its edges to the
 * vertices chosen so far. The classes that are left can add no more than the best gain of each, plus the most
 * that the edges among them can weigh. For the last classes that is known exactly: `dolls[count]` is the
 * heaviest clique of the last `count` classes, without vertex weights (a Russian doll). A vertex of an
 * earlier class is credited instead with its best edge to each later class, until it is chosen.
 */
export class Enumeration {
  private readonly size: number;
  private readonly depths: number;
  /** From depth · size on: the candidates that are left at a depth, class by class, and their gains. */
  private readonly vertices: Int32Array;
  private readonly gains: Float64Array;
  /** At depth · depths + class: where that class's candidates end. */
  private readonly ends: Int32Array;
  /** By depth: the weight of the vertices chosen above it, and its bound. */
  private readonly values: Float64Array;
  private readonly bounds: Float64Array;
  private readonly chosen: Int32Array;
  private readonly bestGains: Float64Array;
  private readonly credits: Float64Array;
  /** By depth: the doll of the classes from there on that have one. */
  private readonly rests: Float64Array;
  private dolls: readonly number[] = [];
  private floor = 0;
  private lastStep = 0;
  private left: Part<Uint8Array>[] = [];

  constructor(
    private readonly graph: CenteredGraph,
    readonly meter: Meter,
  ) {
    const size = (this.size = graph.vertexWeights.length);
    const depths = (this.depths = graph.classes.length);
    this.vertices = new Int32Array(depths * size);
    this.gains = new Float64Array(depths * size);
    this.ends = new Int32Array(depths * depths);
    this.values = new Float64Array(depths + 1);
    this.bounds = new Float64Array(depths + 1);
    this.rests = new Float64Array(depths + 1);
    this.chosen = new Int32Array(depths);
    this.bestGains = new Float64Array(depths);
    this.credits = new Float64Array(size);
  }

  /**
   * Sets the dolls, a list that starts with 0 for no class.
   * One graph's dolls differ only in their number.
   */
  useDolls(dolls: readonly number[]): void {
    if (dolls.length === this.dolls.length) return;
    this.dolls = dolls.slice();
    const { classes } = this.graph;
    this.credits.fill(0);
    for (let depth = 0; depth <= this.depths; depth++) {
      this.rests[depth] = dolls[Math.min(this.depths - depth, dolls.length - 1)];
      if (this.depths - depth < dolls.length) continue;
      for (const vertex of classes[depth]) {
        for (let later = depth + 1; later < this.depths; later++) {
          this.credits[vertex] += heaviestEdge(this.graph, vertex, classes[later]);
        }
      }
    }
    this.meter.steps += this.size ** 2;
  }

  /**
   * Searches the cliques of the classes from `first` on, over the vertices marked in `allowed`, until the
   * meter's steps reach `end`. Returns what is left, the deepest first.
   */
  search(
    first: number,
    weights: Float64Array,
    allowed: Uint8Array,
    goal: Goal,
    end: number,
  ): Part<Uint8Array>[] {
    this.floor = goal.floor() - this.graph.roundoff;
    this.lastStep = end;
    this.left = [];
    if (this.start(first, weights, allowed)) this.descend(first, goal);
    return this.left;
  }

  /**
   * Knuth's estimate of the steps that a whole search would take, as the mean of some random paths. A child
   * is drawn with odds that grow with its room above the floor, as its subtree does.
   */
  estimate(weights: Float64Array, allowed: Uint8Array, paths: number, goal: Goal): number {
    const { random } = goal;
    const lookout = new Lookout(goal);
    this.floor = goal.floor() - this.graph.roundoff;
    const { nodes } = this.meter;
    let total = 0;
    for (let path = 0; path < paths && !lookout.stopped && this.start(0, weights, allowed); path++) {
      for (let depth = 0, peers = 1; depth + 1 < this.depths; depth++) {
        const before = this.meter.steps;
        let [drawn, drawnOdds, allOdds] = [-1, 0, 0];
        for (
          let position = depth * this.size;
          position < this.ends[depth * this.depths + depth];
          position++
        ) {
          if (!this.choose(depth, position)) continue;
          const odds = (this.bounds[depth + 1] - this.floor) ** 2;
          allOdds += odds;
          if (random.real() * allOdds < odds) [drawn, drawnOdds] = [position, odds];
        }
        total += peers * (this.meter.steps - before);
        if (lookout.stopsAfter(this.meter.steps - before) || drawn < 0) break;
        peers *= allOdds / drawnOdds;
        this.choose(depth, drawn);
      }
    }
    this.meter.nodes = nodes;
    return total / paths;
  }

  /** Lays out the candidates at the first depth. Returns whether their bound is above the floor. */
  private start(first: number, weights: Float64Array, allowed: Uint8Array): boolean {
    let bound = this.rests[first];
    let position = first * this.size;
    for (let index = first; index < this.depths; index++) {
      let best = -Infinity;
      for (const vertex of this.graph.classes[index]) {
        if (!allowed[vertex]) continue;
        this.vertices[position] = vertex;
        best = Math.max(best, (this.gains[position++] = weights[vertex] + this.credits[vertex]));
      }
      this.ends[first * this.depths + index] = position;
      bound += best;
    }
    this.chosen.fill(-1);
    this.values[first] = 0;
    this.bounds[first] = bound;
    this.meter.steps += 1000 + OVERHEAD * this.size;
    return bound > this.floor;
  }

  private descend(depth: number, goal: Goal): void {
    if (depth === this.depths) {
      goal.found([...this.chosen].filter((vertex) => vertex >= 0));
      this.floor = goal.floor() - this.graph.roundoff;
      this.meter.steps += 1000 + this.depths ** 2;
      return;
    }
    const begin = depth * this.size;
    const end = this.ends[depth * this.depths + depth];
    for (let position = begin; position < end; position++) {
      this.bringBestTo(position, end);
      const bound = this.bounds[depth] - (this.gains[begin] - this.gains[position]);
      if (!(bound > this.floor)) return;
      if (position > begin && isSpent(this.meter, this.lastStep, goal))
        return this.leave(depth, position, bound);
      if (this.choose(depth, position)) this.descend(depth + 1, goal);
    }
  }

  private bringBestTo(position: number, end: number): void {
    const { vertices, gains } = this;
    let best = position;
    for (let other = position + 1; other < end; other++) if (gains[other] > gains[best]) best = other;
    const vertex = vertices[best];
    const gain = gains[best];
    vertices[best] = vertices[position];
    gains[best] = gains[position];
    vertices[position] = vertex;
    gains[position] = gain;
  }

  /**
   * Chooses a candidate. If the bound stays above the floor, it lays out the next depth without the vertices
   * whose choice would bring it down to the floor, and returns true.
   */
  private choose(depth: number, position: number): boolean {
    const { vertices, gains, ends, bestGains, depths } = this;
    const edges = this.graph.edgeWeights;
    const vertex = (this.chosen[depth] = vertices[position]);
    const row = vertex * this.size;
    const level = depth * depths;
    const begin = ends[level + depth];
    const value = this.values[depth] + gains[position] - this.credits[vertex];
    let bound = value + this.rests[depth + 1];
    let at = begin;
    for (let index = depth + 1; index < depths; index++) {
      let best = -Infinity;
      for (const end = ends[level + index]; at < end; at++) {
        const gain = gains[at] + edges[row + vertices[at]];
        if (gain > best) best = gain;
      }
      bound += bestGains[index] = best;
    }
    this.meter.nodes++;
    this.meter.steps += 4 * (at - begin) + OVERHEAD * (depths - depth);
    if (!(bound > this.floor)) return false;
    this.values[depth + 1] = value;
    this.bounds[depth + 1] = bound;
    at = begin;
    for (let index = depth + 1, to = (depth + 1) * this.size; index < depths; index++) {
      const least = bestGains[index] - (bound - this.floor);
      for (const end = ends[level + index]; at < end; at++) {
        const gain = gains[at] + edges[row + vertices[at]];
        gains[to] = gain;
        vertices[to] = vertices[at];
        to += +(gain >= least);
      }
      ends[level + depths + index] = to;
    }
    return true;
  }

  /** Hands back the candidates from `position` on, below the vertices chosen so far. */
  private leave(depth: number, position: number, bound: number): void {
    const allowed = new Uint8Array(this.size);
    for (const vertex of this.chosen.subarray(0, depth)) if (vertex >= 0) allowed[vertex] = 1;
    const end = this.ends[(depth + 1) * this.depths - 1];
    for (const vertex of this.vertices.subarray(position, end)) allowed[vertex] = 1;
    this.left.push({ bound: bound + this.graph.roundoff, state: allowed });
  }
}
