import type { PricingSpace } from '../../oracle.js';
import type { Paths } from './paths.js';

export const NONE = -1;
export const SOURCE = 0;
export const SINK = 1;

/**
 * A vertex, or the middle of an arc that covers an item, with what the decisions need to know of the path so
 * far.
 */
export interface State {
  /** The vertices between which it lies: the same one twice, unless it is the middle of an arc. */
  readonly after: number;
  readonly before: number;
  /** That arc, or NONE. */
  readonly within: number;
  /** The item that it covers, and the super-node that begins with that. Either may be NONE. */
  readonly item: number;
  readonly begins: number;
  /** The last item's link, or NONE if that item restricts nothing. */
  readonly link: number;
  /** The items so far, counted up to the least size of a group. */
  readonly size: number;
}

export interface Step {
  readonly tail: number;
  readonly head: number;
  /** The arc of the graph. NONE for the second half of one. */
  readonly arc: number;
}

/**
 * Unfolds a graph into one whose paths keep super-nodes whole, obey the apart pairs and reach the least size.
 * Labels at one state then have the same ways on, which dominance relies on. A graph with an item at each
 * vertex does not grow.
 */
export function unfold(
  { graph, leaving, resources }: Paths,
  space: PricingSpace<unknown>,
  isOpen: (arc: number) => boolean,
): { states: State[]; steps: Step[] } {
  const chains = new Chains(space);
  const end = (vertex: number): State => ({
    after: vertex,
    before: vertex,
    within: NONE,
    item: NONE,
    begins: NONE,
    link: NONE,
    size: 0,
  });
  const states = [end(graph.source), end(graph.sink)];
  const steps: Step[] = [];
  const atVertex = graph.vertices.map((): number[] => []);
  const atArc: number[][] = [];

  /** Steps to a vertex or into an arc, once for each way in which the decisions allow its item. */
  function step(tail: number, arc: number, before: number, within: number): void {
    const from = states[tail];
    if (within === NONE && before === graph.sink) {
      if (from.size >= space.minSize && chains.isWhole(from.link)) steps.push({ tail, head: SINK, arc });
      return;
    }
    const item = (within === NONE ? graph.vertices[before] : graph.arcs[within]).item ?? NONE;
    const size = item === NONE ? from.size : Math.min(from.size + 1, space.minSize);
    const known = within === NONE ? atVertex[before] : (atArc[within] ??= []);
    for (const link of item === NONE ? [chains.carried(from.link)] : chains.next(from.link, item)) {
      let head = known.find((state) => states[state].link === link && states[state].size === size);
      if (head === undefined) {
        const after = within === NONE ? before : from.before;
        const begins = item === NONE ? NONE : chains.begunBy(link);
        head = states.push({ after, before, within, item, begins, link, size }) - 1;
        known.push(head);
      }
      steps.push({ tail, head, arc });
    }
  }

  for (let tail = SOURCE; tail < states.length; tail++) {
    const { before, within } = states[tail];
    if (within !== NONE) step(tail, NONE, before, NONE);
    if (within !== NONE || tail === SINK) continue;
    for (const arc of leaving[before]) {
      const { to, item } = graph.arcs[arc];
      if (!isOpen(arc) || resources.some(({ low, high, use }) => low[before] + use[arc] > high[to])) continue;
      step(tail, arc, to, item === undefined ? NONE : arc);
    }
  }
  return { states, steps };
}

/** The super-nodes as chains. A link is one item of one super-node; a chain's links are numbered in a row. */
class Chains {
  private readonly items: number[] = [];
  private readonly nodes: number[] = [];
  /** By item, the first links that hold it. */
  private readonly starting: number[][] = [];
  /** By super-node, those that may not follow it. */
  private readonly barred: Set<number>[] = [];

  constructor({ superNodes, apart }: PricingSpace<unknown>) {
    superNodes.forEach((items, node) => {
      (this.starting[items[0]] ??= []).push(this.items.length);
      this.items.push(...items);
      this.nodes.push(...items.map(() => node));
    });
    for (const [first, second] of apart) (this.barred[first] ??= new Set()).add(second);
  }

  /** Whether a path with this last link has no super-node left to complete. */
  isWhole(link: number): boolean {
    return link === NONE || this.nodes[link + 1] !== this.nodes[link];
  }

  begunBy(link: number): number {
    return link > 0 && this.nodes[link - 1] === this.nodes[link] ? NONE : this.nodes[link];
  }

  /** What a vertex without an item must keep of the last link. */
  carried(link: number): number {
    return link !== NONE && this.isWhole(link) && !this.barred[this.nodes[link]] ? NONE : link;
  }

  /** The links as which an item may follow. */
  next(link: number, item: number): readonly number[] {
    if (!this.isWhole(link)) return this.items[link + 1] === item ? [link + 1] : [];
    const starting = this.starting[item] ?? [];
    const barred = link === NONE ? undefined : this.barred[this.nodes[link]];
    return barred ? starting.filter((first) => !barred.has(this.nodes[first])) : starting;
  }
}
