// Labelling from one end of the paths. From the sink it runs against the arcs, and a level is minus the latest from which the rest of
// the path keeps its windows. So both ends work alike, and two parts fit together if their levels and the use between sum to at most 0.
import { ruleOutOverflow } from '../../fields.js';
import type { RankOneCut } from '../../rules.js';
import { Heap } from './heap.js';
import { type Arc, type Graph, SINK, SOURCE } from './network.js';

/** An arc under the prices of one request. Its net cost includes the profit of the item at its head. */
export interface PricedArc {
  readonly arc: Arc;
  readonly net: number;
  /** For each cut, whether its sum lasts over this arc. */
  readonly lasts: Uint8Array;
}

/** What the labels of both ends work with. */
export interface Terms {
  readonly graph: Graph;
  readonly arcs: readonly PricedArc[];
  readonly cuts: readonly RankOneCut[];
  readonly cutsOf: readonly (readonly { readonly cut: number; readonly weight: number }[] | undefined)[];
  readonly counted: readonly number[];
  /** Without it, a path forgets nothing. */
  readonly remembered?: readonly ReadonlySet<number>[];
  /** The highest net cost of a path that matters. */
  readonly most: number;
}

/** A part of a path, from one end. */
export interface Label {
  readonly vertex: number;
  net: number;
  /** For each resource that counts. */
  readonly levels: number[];
  /** Items that it has visited, and may not visit again. */
  memory: number[];
  /** Pairs of a cut and its sum, which is above 0 and below the divisor. Forgetting a sum only lowers the net cost. */
  readonly sums: number[];
  readonly parent: Label | null;
  readonly arc: Arc | null;
  /** How many items it has visited. */
  readonly size: number;
}

/** The labels that are settled at a vertex, by rising first level, and the least net cost up to each. */
interface Shelf {
  readonly labels: Label[];
  readonly least: number[];
}

export class Side {
  readonly start: Label;
  readonly exits: PricedArc[][];
  readonly shelves: Shelf[];
  /** By vertex, for each resource that counts. */
  private readonly windows: (readonly (readonly [number, number])[])[];
  private readonly waiting = new Heap<Label>((a, b) => a.levels[0] - b.levels[0] || a.net - b.net);
  /** The memory and the sums of the label in hand, by item and by cut. */
  private readonly marks: number[] = [];
  private readonly sums: Float64Array;
  settled = 0;
  /** The settled label of the least net cost. */
  best: Label;

  constructor(
    private readonly terms: Terms,
    private readonly end: typeof SOURCE | typeof SINK,
  ) {
    const { graph, arcs, counted, cuts } = terms;
    this.windows = graph.vertices.map(({ windows }) =>
      counted.map((resource) => {
        const [low, high] = windows[resource] ?? [0, 0];
        return end === SOURCE ? [low, high] : [-high, -low];
      }),
    );
    this.exits = graph.vertices.map(() => []);
    for (const priced of arcs) this.exits[end === SOURCE ? priced.arc.from : priced.arc.to].push(priced);
    this.shelves = graph.vertices.map(() => ({ labels: [], least: [] }));
    for (const { item } of graph.vertices) while (this.marks.length <= item) this.marks.push(0);
    this.sums = new Float64Array(cuts.length);
    const levels = this.windows[end].map(([low]) => low);
    this.start = { vertex: end, net: 0, levels, memory: [], sums: [], parent: null, arc: null, size: 0 };
    this.best = this.start;
    this.waiting.push(this.start);
  }

  /** Each part of a group that matters, and whose first level is below this, is dominated by a settled label. */
  get front(): number {
    return this.waiting.top?.levels[0] ?? Infinity;
  }

  get isComplete(): boolean {
    return this.waiting.top === undefined;
  }

  /**
   * Settles the next label, and returns it, unless it is dominated. It is not extended to where the opposite side has all its labels,
   * and none that makes a path that matters.
   */
  advance(opposite: Side): Label | null {
    const label = this.waiting.pop();
    if (this.isDominated(label)) return null;
    const { labels, least } = this.shelves[label.vertex];
    labels.push(label);
    least.push(Math.min(label.net, least.at(-1) ?? Infinity));
    this.settled++;
    if (label.net < this.best.net) this.best = label;
    const { front } = opposite;
    for (const priced of this.exits[label.vertex]) {
      const next = this.cross(label, priced);
      if (!next || (-next.levels[0] < front && !opposite.partnerOf(next, this.terms.most))) continue;
      if (!this.isDominated(this.enter(next))) this.waiting.push(next);
    }
    return label;
  }

  /** A label's arcs, in their own direction. */
  pathOf(label: Label): Arc[] {
    return this.end === SOURCE ? arcsOf(label).reverse() : arcsOf(label);
  }

  /** The label at the far end of an arc, before that vertex's item counts. Null if it cannot go there. */
  cross(label: Label, { arc, net, lasts }: PricedArc): Label | null {
    const { graph, counted } = this.terms;
    const vertex = this.end === SOURCE ? arc.to : arc.from;
    const { item } = graph.vertices[vertex];
    if (label.memory.includes(item)) return null;
    const windows = this.windows[vertex];
    const levels: number[] = [];
    for (let at = 0; at < counted.length; at++) {
      const level = Math.max(
        windows[at][0],
        label.levels[at] + (counted[at] < 0 ? 0 : arc.uses[counted[at]]),
      );
      if (level > windows[at][1]) return null;
      levels.push(level);
    }
    const sums: number[] = [];
    for (let at = 0; at < label.sums.length; at += 2)
      if (lasts[label.sums[at]]) sums.push(label.sums[at], label.sums[at + 1]);
    const size = label.size + Number(item >= 0);
    return { vertex, net: label.net + net, levels, memory: label.memory, sums, parent: label, arc, size };
  }

  /** Counts the item of the label's vertex. */
  enter(label: Label): Label {
    const { graph, remembered, cuts, cutsOf } = this.terms;
    const { vertex, sums } = label;
    const { item } = graph.vertices[vertex];
    const memory = item < 0 ? [] : [item];
    for (const other of label.memory) if (remembered?.[vertex].has(other) ?? true) memory.push(other);
    label.memory = memory;
    for (const { cut, weight } of cutsOf[item] ?? []) {
      let at = 0;
      while (at < sums.length && sums[at] !== cut) at += 2;
      let total = weight + (at < sums.length ? sums[at + 1] : 0);
      if (total >= cuts[cut].divisor) {
        total -= cuts[cut].divisor;
        label.net += cuts[cut].penalty;
      }
      sums[at] = cut;
      sums[at + 1] = total;
      if (total === 0) sums.splice(at, 2);
    }
    ruleOutOverflow(Math.abs(label.net));
    return label;
  }

  /** A settled label that makes a path of at most this net cost with one that has crossed to its vertex from the other end. */
  partnerOf(other: Label, most: number): Label | undefined {
    const { labels, least } = this.shelves[other.vertex];
    const room = most - other.net;
    let [low, high] = [0, labels.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (labels[middle].levels[0] + other.levels[0] > 0) high = middle;
      else low = middle + 1;
    }
    if (low === 0 || least[low - 1] > room) return undefined;
    this.mark(other, 1);
    let found: Label | undefined;
    for (let at = low - 1; at >= 0 && least[at] <= room && !found; at--)
      if (labels[at].net <= room && this.joins(labels[at], other, room)) found = labels[at];
    this.mark(other, 0);
    return found;
  }

  /** The other label's resources may be more, but begin with those of this side, or the reverse. */
  private joins({ net, levels, memory, sums }: Label, other: Label, room: number): boolean {
    const { cuts } = this.terms;
    for (let at = 1; at < levels.length && at < other.levels.length; at++)
      if (levels[at] + other.levels[at] > 0) return false;
    for (const item of memory) if (this.marks[item]) return false;
    for (let at = 0; at < sums.length && net <= room; at += 2)
      if (sums[at + 1] + this.sums[sums[at]] >= cuts[sums[at]].divisor) net += cuts[sums[at]].penalty;
    return net <= room;
  }

  private isDominated(label: Label): boolean {
    const { labels, least } = this.shelves[label.vertex];
    this.mark(label, 1);
    let found = false;
    for (let at = labels.length - 1; at >= 0 && least[at] <= label.net && !found; at--)
      found = labels[at].net <= label.net && this.dominates(labels[at], label);
    this.mark(label, 0);
    return found;
  }

  /** Whatever completes the other completes this one, at no higher net cost: a higher sum reaches its divisor at most once more. */
  private dominates({ net, levels, memory, sums }: Label, other: Label): boolean {
    const { cuts } = this.terms;
    for (let at = 1; at < levels.length; at++) if (levels[at] > other.levels[at]) return false;
    for (const item of memory) if (!this.marks[item]) return false;
    for (let at = 0; at < sums.length && net <= other.net; at += 2)
      if (sums[at + 1] > this.sums[sums[at]]) net += cuts[sums[at]].penalty;
    return net <= other.net;
  }

  private mark({ memory, sums }: Label, factor: number): void {
    for (const item of memory) this.marks[item] = factor;
    for (let at = 0; at < sums.length; at += 2) this.sums[sums[at]] = factor * sums[at + 1];
  }
}

/** A label's arcs, from its vertex back to its end. */
export function arcsOf(last: Label): Arc[] {
  const arcs: Arc[] = [];
  for (let label: Label | null = last; label?.arc; label = label.parent) arcs.push(label.arc);
  return arcs;
}
