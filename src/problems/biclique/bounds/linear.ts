import type { Solution } from '../../../plugin/api.js';
import { sum } from '../../shared/arrays.js';
import { type BicliqueInstance, reachOf } from '../instance.js';
import { flatten, type Lists } from '../lists.js';

/**
 * A relaxation: in a cluster that reaches R clients, service i costs at least weights[i] · (R − own[i]) beside its inner
 * cost. It has only the clients with an edge, numbered from the rarest, and only the services of positive weight.
 */
export interface Linear {
  readonly k: number;
  readonly clients: number;
  /** In rising order. */
  readonly clientsOf: Lists;
  readonly weights: Float64Array;
  readonly own: Float64Array;
  /** The sum of the inner costs. */
  readonly constant: number;
}

/** With a cost for each edge, the line touches at this share of the reach that a service has in the best solution. */
const TOUCH = 0.85;

/**
 * Without edge costs this is exact. With them, a service pays at least for its R cheapest clients. That is convex in R, so
 * any tangent is a bound. The services come in the given `order`.
 */
export function linearOf(instance: BicliqueInstance, best: Solution | null, order: Int32Array): Linear {
  const { neighbors, edgeCosts } = instance;
  const degrees = new Int32Array(instance.clients);
  for (const clients of neighbors) for (const client of clients) degrees[client]++;
  const used = [...degrees.keys()].filter((one) => degrees[one] > 0).sort((a, b) => degrees[a] - degrees[b]);
  const numbers = new Int32Array(instance.clients);
  used.forEach((client, number) => (numbers[client] = number));
  const weights = instance.weights.slice();
  const own = Float64Array.from(neighbors, ({ length }) => length);
  for (const { items } of edgeCosts ? (best ?? [{ items: [...neighbors.keys()] }]) : []) {
    const reach = reachOf(instance, items);
    for (const service of items) {
      const row = (edgeCosts as Float64Array).subarray(service * instance.clients);
      const rising = Float64Array.from(used, (client) => row[client]).sort();
      const cheaper = Math.min(
        used.length - 1,
        Math.max(neighbors[service].length, Math.floor(TOUCH * reach)),
      );
      weights[service] = rising[cheaper] ?? 0;
      own[service] = cheaper - sum(rising.subarray(0, cheaper)) / weights[service];
    }
  }
  const kept = Array.from(order).filter((service) => weights[service] > 0);
  return {
    k: instance.k,
    clients: used.length,
    clientsOf: flatten(kept.map((service) => neighbors[service].map((client) => numbers[client]).sort())),
    weights: Float64Array.from(kept, (service) => weights[service]),
    own: Float64Array.from(kept, (service) => own[service]),
    constant: sum(instance.innerCosts),
  };
}

/**
 * The Lagrangian bound, if service i gains weights[i] · (reaches[i] − R) in a cluster that reaches R clients, and no cluster
 * gains more than `profit` ≥ 0. It allows for rounding errors while no reach is many times the number of clients.
 */
export function lagrangian(linear: Linear, reaches: Float64Array, profit: number): number {
  const { k, clients, weights, own, constant } = linear;
  const duals = sum(weights.map((weight, service) => weight * (reaches[service] - own[service])));
  return constant + duals - k * profit - 1e-10 * (constant + k * (profit + clients * sum(weights)));
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
