import { firstItem } from './check-graph.js';
import type { PathGraph } from './graph.js';

/** A resource's grid is this many binary places below its largest use or low end. */
const GRID_PLACES = 40;

/** One resource: its windows by vertex, and its uses by arc. */
export interface Resource {
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly use: Float64Array;
}

/** A checked graph, which knows its paths. */
export class Paths {
  /** At least one. */
  readonly resources: readonly Resource[];
  /** By vertex, the places of the arcs that leave it. */
  readonly leaving: readonly number[][];
  /** By arc, the name of the variable that counts it. */
  readonly counters: readonly (string | null)[];
  /** By vertex and next item, the arc to take. */
  private readonly turns: Map<number | undefined, number>[];
  private placed?: { readonly variables: readonly string[]; readonly places: Int32Array };

  constructor(
    readonly graph: PathGraph,
    type: number,
    readonly hasData: boolean,
  ) {
    const { vertices, arcs, resources = [] } = graph;
    this.resources = Array.from({ length: Math.max(1, resources.length) }, (_, place) =>
      onGrid(graph, place),
    );
    this.leaving = vertices.map(() => []);
    this.turns = vertices.map(() => new Map());
    arcs.forEach((arc, place) => {
      this.leaving[arc.from].push(place);
      if (!hasData) this.turns[arc.from].set(firstItem(graph, arc), place);
    });
    const suffix = type > 0 ? ` of type ${type}` : '';
    this.counters = arcs.map(({ variable }, place) =>
      variable === undefined ? `arc ${place}${suffix}` : variable,
    );
  }

  /** The arcs of a group's path, or null if it has none. Whether an item repeats is not checked. */
  arcsOf(items: readonly number[], data: unknown): readonly number[] | null {
    const path = this.hasData ? data : this.follow(items);
    return Array.isArray(path) && this.covers(path, items) && this.fits(path) ? path : null;
  }

  /** By arc, the place of its counter among a problem's variables, or −1. */
  placesOfCounters(variables: readonly string[]): Int32Array {
    if (this.placed?.variables !== variables) {
      const places = new Map<string | null, number>(variables.map((name, place) => [name, place]));
      this.placed = { variables, places: Int32Array.from(this.counters, (name) => places.get(name) ?? -1) };
    }
    return this.placed.places;
  }

  private follow(items: readonly number[]): number[] | null {
    const { arcs, vertices, source, sink } = this.graph;
    const path: number[] = [];
    let vertex = source;
    let covered = 0;
    do {
      const place = this.turns[vertex].get(items[covered]);
      if (place === undefined) return null;
      path.push(place);
      vertex = arcs[place].to;
      if (arcs[place].item !== undefined) covered++;
      if (vertices[vertex].item !== undefined) covered++;
    } while (vertex !== sink);
    return path;
  }

  private covers(path: readonly number[], items: readonly number[]): boolean {
    const { arcs, vertices, source, sink } = this.graph;
    let vertex = source;
    let covered = 0;
    for (let step = 0; step < path.length; step++) {
      const arc = arcs[path[step]];
      if (arc?.from !== vertex || (step > 0 && vertex === sink)) return false;
      vertex = arc.to;
      if (arc.item !== undefined && arc.item !== items[covered++]) return false;
      const { item } = vertices[vertex];
      if (item !== undefined && item !== items[covered++]) return false;
    }
    return vertex === sink && covered === items.length;
  }

  private fits(path: readonly number[]): boolean {
    const { arcs, source } = this.graph;
    for (const { low, high, use } of this.resources) {
      let level = low[source];
      for (const place of path) {
        const { to } = arcs[place];
        level = Math.max(level + use[place], low[to]);
        if (level > high[to]) return false;
      }
    }
    return true;
  }
}

/**
 * Rounds a resource to multiples of a power of two, in the path's favour. Sums of those are exact, so a
 * search from either end and the cost of a group agree on what fits, and 0.1 + 0.2 fits a window that ends at
 * 0.3.
 */
function onGrid({ vertices, arcs }: PathGraph, resource: number): Resource {
  const low = Float64Array.from(vertices.map(({ windows }) => windows?.[resource]?.[0] ?? 0));
  const high = Float64Array.from(vertices.map(({ windows }) => windows?.[resource]?.[1] ?? Infinity));
  const use = Float64Array.from(arcs.map(({ uses }) => uses?.[resource] ?? 0));
  let largest = low.reduce((most, level) => Math.max(most, Math.abs(level)), 2 ** -900);
  arcs.forEach(({ from, to }, arc) => {
    // A huge use that shuts an arc must not coarsen the grid.
    largest = Math.max(largest, Math.min(use[arc], Math.abs(high[to] - low[from])));
  });
  const grid = 2 ** (Math.ceil(Math.log2(largest)) - GRID_PLACES);
  const down = (value: number): number => Math.floor(value / grid) * grid;
  return { low: low.map(down), high: high.map((level) => 0 - down(-level)), use: use.map(down) };
}
