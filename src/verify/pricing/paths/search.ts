// Pricing over paths. Labelling under a relaxation bounds what any part of a group can be completed to. Where that leaves no path that
// matters, it is the proof. Otherwise the relaxation is tightened, and at last a depth-first search within those bounds visits the groups.
import { byItem } from '../../cuts.js';
import { exactly } from '../../fields.js';
import type { Pricing } from '../../rules.js';
import { hasAny } from '../../solution.js';
import { arcsOf, type Label, type PricedArc, Side } from './labels.js';
import { type Arc, type Graph, type Network, SINK, SOURCE } from './network.js';

/** A short cycle that pays breeds labels. So a search that comes to so many looks once for one in the best part from each end. */
const MANY_LABELS = 10_000;

export function searchPaths(network: Network, request: Pricing): void {
  const { graph, remembered } = network;
  const { cuts, sought, tick } = request;
  const terms = {
    graph,
    arcs: pricedArcs(graph, request),
    cuts,
    cutsOf: byItem(cuts),
    most: -request.threshold - 1,
  };
  let backward: Side | undefined;
  let patience = MANY_LABELS;
  for (;;) {
    const relaxed = { ...terms, counted: [...network.counted], remembered };
    const sides = [new Side(relaxed, SOURCE), new Side(relaxed, SINK)];
    let endless = complete(sides, backward, graph, tick, patience);
    if (!endless && !sides.every(({ isComplete }) => isComplete)) {
      patience = Infinity;
      if (sides.map((side) => side.best.arc && network.forbid(side.pathOf(side.best))).includes(true))
        continue;
      endless = complete(sides, backward, graph, tick, patience);
    }
    if (endless) {
      network.forbid(endless);
      continue;
    }
    backward = sides[SINK];
    const suspects = terms.arcs.flatMap((priced) => {
      const isSought = sought && hasAny(priced.arc.values, sought);
      if (!isSought && priced.arc.from !== SOURCE) return [];
      const path = pathOver(priced, sides, isSought ? terms.most : -request.highest - 1);
      return path ? [path] : [];
    });
    if (suspects.length === 0 && (sought || request.threshold >= request.highest)) return;
    if (!suspects.map((path) => network.forbid(path)).includes(true)) break;
  }
  const all = [...graph.vertices[SOURCE].windows.keys()];
  const counted = [...new Set([...network.counted, ...all])];
  visitAll(new Side({ ...terms, counted }, SOURCE), backward, graph, request);
}

/** The arcs that a group of whole pieces may take. A piece's profit is its first item's. */
function pricedArcs({ vertices, arcs }: Graph, request: Pricing): PricedArc[] {
  const { pieces, prices, scale, zeros, cuts } = request;
  const spots = new Map(
    pieces.flatMap(({ items }, place) =>
      items.map((item, at) => [item, { place, isFirst: at === 0, next: items.at(at + 1) }] as const),
    ),
  );
  return arcs.flatMap((arc) => {
    const [from, to] = [vertices[arc.from].item, vertices[arc.to].item];
    const [tail, head] = [spots.get(from), spots.get(to)];
    if ((from >= 0 && !tail) || (to >= 0 && !head)) return [];
    if (hasAny(arc.values, zeros)) return [];
    // An arc at a stop without an item does not tell which items it joins.
    if ((tail || arc.from === SOURCE) && (head || arc.to === SINK)) {
      const isApart = tail && head && pieces[tail.place].rivals.includes(head.place);
      if (tail?.next === undefined ? head?.isFirst === false || isApart : tail.next !== to) return [];
    }
    const net = arc.values.reduce(
      (total, [value, variable]) => exactly(total - exactly(value * (prices[variable] ?? 0))),
      exactly(scale * arc.cost) - (head?.isFirst ? pieces[head.place].profit : 0),
    );
    const lasts = new Uint8Array(cuts.length);
    for (let cut = 0; cut < cuts.length; cut++) lasts[cut] = Number(cuts[cut].remembers(from, to));
    return { arc, net, lasts };
  });
}

/**
 * Settles all labels of both sides, or the `most`. They take turns until they meet, unless the `earlier` labels from the sink bound them from the
 * start. It gives up at a path with more items than there are, which only a tighter relaxation can end, and returns that.
 */
function complete(
  [forward, backward]: readonly Side[],
  earlier: Side | undefined,
  { vertices }: Graph,
  tick: () => void,
  most: number,
): Arc[] | null {
  while ((!forward.isComplete || !backward.isComplete) && forward.settled + backward.settled < most) {
    tick();
    const isForward =
      !forward.isComplete && (earlier || backward.isComplete || forward.settled <= backward.settled);
    const label = isForward ? forward.advance(earlier ?? backward) : backward.advance(forward);
    if (label && label.size > vertices.length) return (isForward ? forward : backward).pathOf(label);
  }
  return null;
}

/** A path of the relaxation over this arc, of at most this net cost. */
function pathOver(priced: PricedArc, [forward, backward]: readonly Side[], most: number): Arc[] | null {
  for (const label of forward.shelves[priced.arc.from].labels) {
    const crossed = forward.cross(label, priced);
    const partner = crossed && backward.partnerOf(crossed, most);
    if (partner) return [...arcsOf(crossed).reverse(), ...arcsOf(partner)];
  }
  return null;
}

/** Follows every path that repeats no item, as far as the labels from the sink can complete it. */
function visitAll(forward: Side, backward: Side, { vertices, hasData }: Graph, request: Pricing): void {
  const { pieces, threshold, visit, tick } = request;
  const placeOf = new Map(pieces.map(({ items }, place) => [items[0], place]));
  function extend(label: Label): void {
    tick();
    for (const priced of forward.exits[label.vertex]) {
      const next = forward.cross(label, priced);
      if (!next || !backward.partnerOf(next, -threshold - 1)) continue;
      if (next.vertex !== SINK) extend(forward.enter(next));
      else offer(arcsOf(next).reverse());
    }
  }
  function offer(path: readonly Arc[]): void {
    const items = path.map(({ to }) => vertices[to].item).filter((item) => item >= 0);
    const group = items.flatMap((item) => placeOf.get(item) ?? []);
    if (group.flatMap((place) => pieces[place].items).join() === items.join())
      visit(group, hasData ? path.flatMap(({ name }) => name ?? []) : undefined);
  }
  extend(forward.start);
}
