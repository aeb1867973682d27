import { exactly, ruleOutOverflow, sum, Unfit } from '../../fields.js';
import type { Values } from '../../rules.js';

export type Window = readonly [low: number, high: number];

export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly cost: number;
  /** One for each resource. */
  readonly uses: readonly number[];
  readonly values: Values;
  /** Its name in a group's data, if it has one. */
  readonly name?: number;
}

/**
 * Each allowed group of a type is a path from vertex 0 to vertex 1, with the items of its vertices in order, and the sums of its arcs'
 * costs and values. Each resource starts at the low end of its window. An arc adds its use, and the level then rises to the low end of
 * the next window, and must not pass the high end. Not every such path need be a group.
 */
export interface Graph {
  /** An item of −1 is none. */
  readonly vertices: readonly { readonly item: number; readonly windows: readonly Window[] }[];
  readonly arcs: readonly Arc[];
  /** Whether a group's data is the list of its arcs' names. */
  readonly hasData?: boolean;
}

export const [SOURCE, SINK] = [0, 1];

/** At first a vertex remembers the items of so many of its cheapest neighbours. */
const NEIGHBORS = 7;

/**
 * A graph, and how far its rules are relaxed. A path forgets an item at a vertex that does not remember it, and may then visit it again.
 * Only some resources count. Every group is a path under any such relaxation, so this decides only how long a search takes.
 */
export class Network {
  /** By vertex, the items that it remembers. */
  readonly remembered: Set<number>[];
  /** The places of the resources that count. Labelling runs along the first, which never falls; −1 stands for one that is always 0. */
  readonly counted: number[];

  constructor(readonly graph: Graph) {
    const { vertices, arcs } = graph;
    const windows = vertices.flatMap((vertex) => vertex.windows.flat()).filter(Number.isFinite);
    const largest = [...windows, ...arcs.flatMap(({ uses }) => uses)].reduce(
      (most, each) => Math.max(most, Math.abs(each)),
      0,
    );
    // A path that is searched has fewer than this many arcs, and a level that has no window cannot pass their uses.
    ruleOutOverflow(exactly(largest) * (vertices.every(hasEnds) ? 1 : vertices.length ** 2));
    refuseIdleCycles(graph);
    const exits = vertices.map((): Arc[] => []);
    for (const arc of arcs) if (vertices[arc.to].item >= 0) exits[arc.from].push(arc);
    this.remembered = exits.map((leaving, vertex) => {
      const nearest = leaving.sort((a, b) => a.cost - b.cost).slice(0, NEIGHBORS);
      return new Set([vertex, ...nearest.map(({ to }) => to)].map((each) => vertices[each].item));
    });
    this.counted = [this.tightest()];
  }

  /** Adds a rule against a path, and says whether there was one to add. */
  forbid(path: readonly Arc[]): boolean {
    const { vertices } = this.graph;
    const broken = vertices[SOURCE].windows.findIndex(([level], resource) =>
      path.some(({ to, uses }) => {
        const [low, high] = vertices[to].windows[resource];
        return (level = Math.max(low, level + uses[resource])) > high;
      }),
    );
    if (broken >= 0 && path[0].from === SOURCE && !this.counted.includes(broken))
      return this.counted.push(broken) > 0;
    const stops = [path[0].from, ...path.map(({ to }) => to)];
    const items = stops.map((vertex) => vertices[vertex].item);
    const cycles = items.flatMap((item, end) => {
      const start = item < 0 ? end : items.lastIndexOf(item, end - 1);
      return start >= 0 && start < end ? { item, stops: stops.slice(start, end) } : [];
    });
    if (cycles.length === 0) return false;
    const shortest = cycles.reduce((best, cycle) => (cycle.stops.length < best.stops.length ? cycle : best));
    for (const vertex of shortest.stops) this.remembered[vertex].add(shortest.item);
    return true;
  }

  /** Of the resources that never fall, the one whose windows leave room for the fewest arcs. */
  private tightest(): number {
    const { vertices, arcs } = this.graph;
    const rooms = vertices[SOURCE].windows.map((_, resource) => {
      const uses = arcs.map((arc) => arc.uses[resource]);
      const room = sum(vertices.map(({ windows }) => windows[resource][1] - windows[resource][0]));
      return uses.every((use) => use >= 0) && sum(uses) > 0 ? room / sum(uses) : Infinity;
    });
    const least = Math.min(...rooms);
    return least < Infinity ? rooms.indexOf(least) : -1;
  }
}

function hasEnds({ windows }: Graph['vertices'][number]): boolean {
  return windows.flat().every(Number.isFinite);
}

/** Only items keep a path from going round for ever. */
function refuseIdleCycles({ vertices, arcs }: Graph): void {
  let idle = arcs.filter(({ from, to }) => vertices[from].item < 0 && vertices[to].item < 0);
  while (idle.length > 0) {
    const reached = new Set(idle.map(({ to }) => to));
    const rest = idle.filter(({ from }) => reached.has(from));
    if (rest.length === idle.length) throw new Unfit('its graph has a cycle that covers no item');
    idle = rest;
  }
}
