import type { Solution } from '../../api.js';
import { type BicliqueInstance, clientsOf } from './instance.js';

/**
 * Makes a partition one of exactly min(k, n) clusters, by giving the services that pay most a cluster each.
 * Splitting a cluster never costs more.
 */
export function fillClusters(instance: BicliqueInstance, solution: Solution): Solution {
  const { k, neighbors, weights } = instance;
  const spare = Math.min(k, neighbors.length) - solution.length;
  if (spare <= 0) return solution;
  const candidates = solution.flatMap(({ items }) => {
    const reach = clientsOf(instance, items).length;
    const members = items.map((service) => ({
      service,
      pays: weights[service] * (reach - neighbors[service].length),
    }));
    return members.sort((a, b) => a.pays - b.pays).slice(1);
  });
  candidates.sort((a, b) => b.pays - a.pays);
  const leaving = new Set(candidates.slice(0, spare).map(({ service }) => service));
  return [
    ...solution.map(({ items }) => ({ items: items.filter((service) => !leaving.has(service)) })),
    ...[...leaving].map((service) => ({ items: [service] })),
  ];
}
