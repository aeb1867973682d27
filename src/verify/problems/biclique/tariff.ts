// What pieces pay for the clients that their cluster reaches: by their weights, or by a cost for each edge.
import { ruleOutOverflow, sum } from '../../fields.js';
import type { Pricing } from '../../rules.js';
import { isSparse, searchClosedSets } from './closed-sets.js';
import { Graph, lowestBit, type Terms } from './graph.js';

export type Prices = Pick<Pricing, 'pieces' | 'scale'>;

/** A closed set of clients. Its members gain at least their `leastGains` there, and its worth is the sum of the positive gains. */
export interface ClosedSet {
  readonly members: readonly number[];
  readonly spared: number;
  readonly worth: number;
  /** Valid until the next set is reported. */
  readonly gain: (piece: number) => number;
}

/** For the pieces of one request. A cluster costs the payments of its pieces less their refunds. */
export interface Tariff {
  readonly graph: Graph;
  readonly refunds: readonly number[];
  /** No piece ever pays more. */
  readonly highest: readonly number[];
  /** What a piece pays for each client reached; null if that depends on the client. */
  readonly weights: readonly number[] | null;
  /** What some pieces pay in the cluster of them all. */
  payments(pieces: readonly number[]): number[];
  /** As `searchClosedSets`, where a piece gains its profit − scale · (payment − refund). */
  search(terms: Terms, report: (set: ClosedSet) => void): void;
}

export interface Instance {
  readonly k: number;
  readonly clients: number;
  /** The distinct clients of each service. */
  readonly neighbors: readonly Int32Array[];
  readonly weights: Float64Array;
  /** By service and then client, in the place of the weights. */
  readonly edgeCosts?: Float64Array;
  readonly innerCosts: Float64Array;
}

export const clientsOf = ({ neighbors }: Instance, items: readonly number[]): Set<number> =>
  new Set(items.flatMap((item) => [...neighbors[item]]));

/** The cost of a cluster, by its definition. */
export function costOf(instance: Instance, items: readonly number[]): number {
  const { clients, neighbors, weights, edgeCosts, innerCosts } = instance;
  const reached = clientsOf(instance, items);
  const addedBy = (item: number): number => {
    if (!edgeCosts) return weights[item] * (reached.size - neighbors[item].length);
    const costOver = (some: Iterable<number>): number =>
      sum([...some].map((client) => edgeCosts[item * clients + client]));
    return costOver(reached) - costOver(neighbors[item]);
  };
  return sum(items.map((item) => addedBy(item) + innerCosts[item]));
}

/** A piece pays its weight for each client that the cluster reaches, also for its own. */
export function tariffByWeights(instance: Instance, { pieces, scale }: Prices): Tariff {
  const { clients } = instance;
  const neighbors = pieces.map(({ items }) => clientsOf(instance, items));
  const weights = pieces.map(({ items }) => sum(items.map((item) => instance.weights[item])));
  const refunds = pieces.map(
    ({ items }, piece) => weights[piece] * neighbors[piece].size - costOf(instance, items),
  );
  const graph = new Graph(
    clients,
    neighbors,
    pieces.map(({ profit }, piece) => profit - scale * (weights[piece] * clients - refunds[piece])),
    weights.map((weight) => scale * weight),
  );
  return {
    graph,
    refunds,
    weights,
    highest: weights.map((weight) => weight * clients),
    payments: (some) => some.map((piece) => weights[piece] * (clients - graph.countSpared(some))),
    search: (terms, report) =>
      searchClosedSets(graph, terms, (members, spared, worth) =>
        report({ members, spared, worth, gain: (piece) => graph.gain(piece, spared) }),
      ),
  };
}

/** A piece pays the costs of its items for each client that the cluster reaches and that it lacks. */
export function tariffByEdges(instance: Instance, costs: Float64Array, { pieces, scale }: Prices): Tariff {
  const { clients } = instance;
  const neighbors = pieces.map(({ items }) => clientsOf(instance, items));
  const rows = pieces.map(({ items }, piece) =>
    new Float64Array(clients).map((_, client) =>
      neighbors[piece].has(client) ? 0 : sum(items.map((item) => costs[item * clients + client])),
    ),
  );
  const refunds = pieces.map(({ items }) => -costOf(instance, items));
  const highest = rows.map((row) => sum([...row]));
  const bases = pieces.map(({ profit }, piece) => profit - scale * (highest[piece] - refunds[piece]));
  const graph = new Graph(clients, neighbors, [], []);
  const list = new Int32Array(clients);

  function payments(some: readonly number[]): number[] {
    let length = 0;
    for (let word = 0; word < graph.words; word++)
      for (let bits = graph.sparedBy(some, word); bits !== 0; bits &= bits - 1)
        list[length++] = lowestBit(word, bits);
    return some.map((piece) => {
      let paid = highest[piece];
      for (let at = 0; at < length; at++) paid -= rows[piece][list[at]];
      return paid;
    });
  }

  // No gain is lower in the bounding graph. So the clients that a cluster spares are reported there, with all their members.
  function search(terms: Terms, report: (set: ClosedSet) => void): void {
    const gains = new Float64Array(pieces.length);
    const gain = (piece: number): number => gains[piece];
    searchClosedSets(boundingGraph(graph, rows, bases, scale), terms, (hopefuls) => {
      let worth = 0;
      const paid = payments(hopefuls);
      const members = hopefuls.filter((piece, at) => {
        gains[piece] = bases[piece] + scale * (highest[piece] - paid[at]);
        worth += Math.max(0, gains[piece]);
        return gains[piece] >= terms.leastGains[piece];
      });
      if (worth <= terms.threshold) return;
      const spared = graph.countSpared(hopefuls);
      if (graph.countSpared(members) === spared) report({ members, spared, worth, gain });
    });
  }

  return { graph, refunds, highest, weights: null, payments, search };
}

/** In a sparse bounding graph, a client has about this many copies at most on average. */
const MOST_COPIES = 8;

/**
 * A graph in which each client has some copies, and each piece gains a slope for each spared copy. What a client costs
 * beyond that is granted from the start, and is the surcharge for reaching it. So for any copies and slopes, no gain is below the true one.
 */
function boundingGraph(
  graph: Graph,
  rows: readonly Float64Array[],
  bases: readonly number[],
  scale: number,
): Graph {
  const { clients, neighbors } = graph;
  const sparse = isSparse(graph);
  const usual = Array.from({ length: clients }, (_, client) =>
    quantile(
      rows.map((row) => row[client]).filter((cost) => cost > 0),
      0.5,
    ),
  );
  const unit = Math.max(
    quantile(
      usual.filter((cost) => cost > 0),
      0.02,
    ),
    sum(usual) / clients / MOST_COPIES,
    1,
  );
  const copies = usual.map((cost) => (sparse ? Math.max(1, Math.round(cost / unit)) : 1));
  let end = 0;
  const places = copies.map((count) => Array.from({ length: count }, () => end++));
  // The search of a sparse graph collects the surcharges. That of a dense one does not, but its sets spare few clients.
  const slopes = rows.map((row, piece) => {
    const ratios = copies.flatMap((count, client) =>
      neighbors[piece].has(client) ? [] : row[client] / count,
    );
    return Math.floor(scale * quantile(ratios, sparse ? 0.1 : 0.9));
  });
  ruleOutOverflow(
    sum(bases.map(Math.abs)) + 2 * (scale * sum(rows.map((row) => sum([...row]))) + end * sum(slopes)),
  );
  const surcharges = rows.map((row, piece) => {
    const beyond = new Float64Array(end);
    copies.forEach(
      (count, client) =>
        (beyond[places[client][0]] = Math.max(0, scale * row[client] - slopes[piece] * count)),
    );
    return beyond;
  });
  return new Graph(
    end,
    neighbors.map((own) => new Set([...own].flatMap((client) => places[client]))),
    bases.map((base, piece) => base + sum([...surcharges[piece]])),
    slopes,
    surcharges,
  );
}

function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))] ?? 0;
}
