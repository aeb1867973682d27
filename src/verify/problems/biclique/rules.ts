import { ruleOutOverflow, sum, Unfit } from '../../fields.js';
import { tryAllGroups } from '../../pricing/all-groups.js';
import type { Pricing, Rules } from '../../rules.js';
import { searchClusters } from './clusters.js';
import { listSets } from './list.js';
import { costOf, type Instance, type Tariff, tariffByEdges, tariffByWeights } from './tariff.js';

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

  /**
   * Dropping a member that gains nothing loses nothing, and the others then reach no more clients. So it is enough
   * to visit the clusters in which every member gains at least 1.
   */
  function price(request: Pricing): void {
    const { pieces, threshold, penalty, visit, tick } = request;
    if (request.all) return tryAllGroups(request, Infinity);
    pieces.forEach((_, place) => visit([place]));
    tariffOf(request).search({ threshold, leastGains: pieces.map(() => 1), tick }, (set) =>
      searchClusters(request, set, threshold, (cluster, worth) => {
        if (worth - penalty(cluster) > threshold) visit(cluster);
        return threshold;
      }),
    );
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

    price,
    list: (request, terms) => listSets(tariffOf, request, terms),
  };
}
