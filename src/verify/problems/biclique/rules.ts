import { Rejected, ruleOutOverflow, sum, Unfit } from '../../fields.js';
import { tryAllGroups } from '../../pricing/all-groups.js';
import type { Pricing, Rules } from '../../rules.js';
import { SetList } from './k-median.js';
import {
  type ClosedSet,
  costOf,
  type Instance,
  type Tariff,
  tariffByEdges,
  tariffByWeights,
} from './tariff.js';

/** Biclique completion. A cluster reaches all clients of its services, and each service pays for those that it lacks. */
export function bicliqueRules(instance: Instance): Rules {
  const { k, clients, neighbors, weights, edgeCosts, innerCosts } = instance;
  const noun = edgeCosts ? 'edge costs' : 'weights';
  let total = 0;
  for (const numbers of [edgeCosts ?? weights, innerCosts]) {
    if (!numbers.every((value) => Number.isInteger(value) && value >= 0))
      throw new Unfit(`its ${noun} are not whole numbers`);
    total += numbers.reduce((all, value) => all + value, 0) * (edgeCosts ? 2 : clients + 1);
  }
  if (total > 2 ** 50) throw new Unfit(`its ${noun} are too large`);

  function tariffOf(request: Pricing): Tariff {
    const { pieces, scale, threshold } = request;
    ruleOutOverflow(sum(pieces.map(({ profit }) => Math.abs(profit))) + scale * total + Math.abs(threshold));
    return edgeCosts ? tariffByEdges(instance, edgeCosts, request) : tariffByWeights(instance, request);
  }

  return {
    name: 'biclique',
    identity: [k, clients, neighbors.map((own) => own.toSorted()), weights, edgeCosts ?? null],
    sign: 1,
    demands: neighbors.map(() => 1),
    optional: neighbors.map(() => false),
    types: [{ minCount: 0, maxCount: k, minSize: 1, maxSize: Infinity }],
    constraints: [],
    masterVariables: [],
    cost: (items) => costOf(instance, items),

    // Dropping a member that gains nothing loses nothing, and the others then reach no more clients. So it is enough
    // to visit the clusters in which every member gains at least 1.
    price(request) {
      const { pieces, threshold, penalty, visit, tick } = request;
      if (request.all) return tryAllGroups(request, Infinity);
      pieces.forEach((_, place) => visit([place]));
      tariffOf(request).search({ threshold, leastGain: 1, tick }, (set) =>
        searchClusters(request, set, threshold, (cluster, worth) => {
          if (worth - penalty(cluster) > threshold) visit(cluster);
          return threshold;
        }),
      );
    },

    list(request, { goal, most, least }) {
      const { pieces, visit, tick } = request;
      pieces.forEach((_, place) => visit([place]));
      const tariff = tariffOf(request);
      const { graph } = tariff;
      const list = new SetList(tariff, tick);
      const hasRivals = pieces.some(({ rivals }) => rivals.length > 0);
      // The floor is checked as by `price`, without the cuts. Then no cluster is worth more than `highest`, also the one
      // that is left without some member. So a member of a cluster worth `least` gains at least the difference.
      const highest = Math.max(0, request.threshold);
      const terms = {
        threshold: Math.min(least - 1, highest),
        leastGain: Math.min(least - highest, 1),
        tick,
      };
      tariff.search(terms, (set) => {
        const { members, spared, gain } = set;
        let { worth } = set;
        const budget = worth - least;
        if (hasRivals) {
          worth = 0;
          searchClusters(request, set, 0, (_, better) => (worth = better));
        }
        if (worth > highest) throw new Rejected('a cluster has a net cost below the floor');
        if (worth < least) return;
        // A cluster with a member that loses is worth at most `worth` less that loss.
        const possible = members.filter((piece) => worth + Math.min(0, gain(piece)) >= least);
        // A cluster that spares further clients belongs to another set. So those that lose must reach what the others do not.
        const gaining = members.filter((piece) => gain(piece) >= 0);
        if (graph.countSpared(possible) === spared && graph.canComplete(gaining, possible, gain, budget))
          list.add(possible, clients - spared);
      });
      return list.top(most, goal + sum(tariff.refunds));
    },
  };
}

/**
 * Hands on the clusters of gaining members, without two rivals, whose gains sum to more than the threshold. `take`
 * returns the threshold from then on.
 */
function searchClusters(
  { pieces, tick }: Pricing,
  { members, gain }: ClosedSet,
  threshold: number,
  take: (cluster: readonly number[], worth: number) => number,
): void {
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
