import { Rejected, ruleOutOverflow, sum, Unfit } from '../../fields.js';
import type { Pricing, Rules } from '../../rules.js';
import { searchClosedSets } from './closed-sets.js';
import { Graph } from './graph.js';
import { SetList } from './k-median.js';

interface Instance {
  readonly k: number;
  readonly clients: number;
  /** The distinct clients of each service. */
  readonly neighbors: readonly Int32Array[];
  readonly weights: Float64Array;
  readonly innerCosts: Float64Array;
}

/**
 * Biclique completion. A cluster reaches all clients of its services. Each service pays its weight for each client
 * that the cluster reaches, and gets a refund for its own.
 */
export function bicliqueRules({ k, clients, neighbors, weights, innerCosts }: Instance): Rules {
  const numbers = [...weights, ...innerCosts];
  if (!numbers.every((value) => Number.isInteger(value) && value >= 0))
    throw new Unfit('its weights are not whole numbers');
  if (sum(numbers) * (clients + 1) > 2 ** 50) throw new Unfit('its weights are too large');
  const weightOf = (items: readonly number[]): number => sum(items.map((item) => weights[item]));
  const refundOf = (items: readonly number[]): number =>
    sum(items.map((item) => weights[item] * neighbors[item].length - innerCosts[item]));
  const clientsOf = (items: readonly number[]): Set<number> =>
    new Set(items.flatMap((item) => [...neighbors[item]]));

  /** In a cluster that reaches y clients, a piece adds its profit − scale · (weight · y − refund) to the worth. */
  function graphOf({ pieces, scale, threshold }: Pricing): Graph {
    const profits = sum(pieces.map(({ profit }) => Math.abs(profit)));
    ruleOutOverflow(profits + scale * sum(numbers) * (clients + 1) + Math.abs(threshold));
    return new Graph(
      clients,
      pieces.map(({ items }) => clientsOf(items)),
      pieces.map(({ items, profit }) => profit - scale * (weightOf(items) * clients - refundOf(items))),
      pieces.map(({ items }) => scale * weightOf(items)),
    );
  }

  return {
    name: 'biclique',
    sign: 1,
    demands: neighbors.map(() => 1),
    optional: neighbors.map(() => false),
    types: [{ minCount: 0, maxCount: k, minSize: 1, maxSize: Infinity }],
    constraints: [],
    cost: (items) => weightOf(items) * clientsOf(items).size - refundOf(items),

    // Dropping a member that gains nothing loses nothing, and the others then reach no more clients. So it is enough
    // to visit the clusters in which every member gains at least 1.
    price(request) {
      const { threshold, penalty, visit, tick } = request;
      const graph = graphOf(request);
      searchClosedSets(graph, { threshold, leastGain: 1, tick }, (members, spared) =>
        searchClusters(graph, request, members, spared, threshold, (cluster, worth) => {
          if (worth - penalty(cluster) > threshold) visit(cluster);
          return threshold;
        }),
      );
    },

    list(request, { goal, most, least }) {
      const { pieces, tick } = request;
      const graph = graphOf(request);
      const list = new SetList(
        graph,
        pieces.map(({ items }) => weightOf(items)),
        tick,
      );
      const hasRivals = pieces.some(({ rivals }) => rivals.length > 0);
      // The floor is checked as by `price`, without the cuts. Then no cluster is worth more than `highest`, also the one
      // that is left without some member. So a member of a cluster worth `least` gains at least the difference.
      const highest = Math.max(0, request.threshold);
      const terms = {
        threshold: Math.min(least - 1, highest),
        leastGain: Math.min(least - highest, 1),
        tick,
      };
      searchClosedSets(graph, terms, (members, spared, worth) => {
        const budget = worth - least;
        if (hasRivals) {
          worth = 0;
          searchClusters(graph, request, members, spared, 0, (_, better) => (worth = better));
        }
        if (worth > highest) throw new Rejected('a cluster has a net cost below the floor');
        if (worth < least) return;
        // A cluster with a member that loses is worth at most `worth` less that loss.
        const possible = members.filter((piece) => worth + Math.min(0, graph.gain(piece, spared)) >= least);
        // A cluster that spares further clients belongs to another set. So those that lose must reach what the others do not.
        const gaining = members.filter((piece) => graph.gain(piece, spared) >= 0);
        if (graph.countSpared(possible) === spared && graph.canComplete(gaining, possible, spared, budget))
          list.add(possible, clients - spared);
      });
      return list.top(most, goal + refundOf([...neighbors.keys()]));
    },
  };
}

/**
 * Hands on the clusters of gaining members, without two rivals, whose gains sum to more than the threshold. `take`
 * returns the threshold from then on.
 */
function searchClusters(
  graph: Graph,
  { pieces, tick }: Pricing,
  members: readonly number[],
  spared: number,
  threshold: number,
  take: (cluster: readonly number[], worth: number) => number,
): void {
  const gain = (piece: number): number => graph.gain(piece, spared);
  const cluster: number[] = [];
  function extend(worth: number, candidates: readonly number[]): void {
    tick();
    if (worth + sum(candidates.map(gain)) <= threshold) return;
    if (candidates.length === 0) return void (threshold = take(cluster, worth));
    const [piece, ...rest] = candidates;
    cluster.push(piece);
    extend(
      worth + gain(piece),
      rest.filter((other) => !pieces[piece].rivals.includes(other)),
    );
    cluster.pop();
    extend(worth, rest);
  }
  // With rivals first, the sum of the remaining gains is soon exact.
  const gaining = members.filter((piece) => gain(piece) > 0);
  extend(
    0,
    gaining.sort((a, b) => pieces[b].rivals.length - pieces[a].rivals.length),
  );
}
