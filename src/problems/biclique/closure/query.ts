import type { Pair } from '../../../plugin/api.js';
import { sum } from '../../shared/arrays.js';
import { oncePer } from '../../shared/once.js';
import { type BicliqueInstance, refundOf } from '../instance.js';

/**
 * What a closure search looks at. In a cluster, service i gains prices[i] less its payment,
 * and the cluster's profit, its duals less its cost, is the sum of those gains.
 */
export interface Query {
  readonly instance: BicliqueInstance;
  readonly apart: readonly Pair[];
  readonly prices: Float64Array;
  /** How much a member may lose. The best clusters have no losing members, so pricing gives 0. */
  readonly slack: number;
  /** The prices at which that loss is judged, if not `prices`. */
  readonly lossPrices?: Float64Array;
}

export function pricesOf(instance: BicliqueInstance, duals: Float64Array): Float64Array {
  return duals.map((dual, service) => dual + refundOf(instance, service) - instance.innerCosts[service]);
}

/** By service: about what one more client costs it. */
export const ratesOf = oncePer(({ weights, clients, edgeCosts }: BicliqueInstance): Float64Array =>
  edgeCosts
    ? weights.map(
        (_, service) => sum(edgeCosts.subarray(service * clients, (service + 1) * clients)) / clients,
      )
    : weights,
);

/**
 * What rounding may do to a sum of gains: each is the difference of two numbers of up to rate · clients. With a cost for
 * each edge, a payment is itself a sum over the clients, which is exact only for whole numbers.
 */
export const roundoffOf = oncePer((instance: BicliqueInstance): number => {
  const { clients, edgeCosts } = instance;
  const rates = sum(ratesOf(instance));
  const isExact = clients * rates < 2 ** 52 && edgeCosts?.every(Number.isInteger);
  return (edgeCosts ? 16 + (isExact ? 0 : clients) : 4) * Number.EPSILON * clients * rates;
});
