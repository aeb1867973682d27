import type { Pair } from '../../../api.js';
import { sum } from '../../shared/arrays.js';
import type { BicliqueInstance } from '../instance.js';

/**
 * What a closure search looks at. In a cluster that reaches y clients, service i gains
 * prices[i] − weight · y, and the cluster's profit, its duals less its cost, is the sum of those gains.
 */
export interface Query {
  readonly instance: BicliqueInstance;
  readonly apart: readonly Pair[];
  readonly prices: Float64Array;
  /** How much a member may lose. The best clusters have no losing members, so pricing gives 0. */
  readonly slack: number;
}

export function pricesOf(
  { neighbors, weights, innerCosts }: BicliqueInstance,
  duals: Float64Array,
): Float64Array {
  return duals.map(
    (dual, service) => dual + weights[service] * neighbors[service].length - innerCosts[service],
  );
}

/**
 * What rounding may do to a sum of gains:
 * each is the difference of two numbers of up to weight · clients.
 */
export function roundoffOf({ weights, clients }: BicliqueInstance): number {
  return 4 * Number.EPSILON * clients * sum(weights);
}

/** The logarithm of how much dearer a node by clients is than one by services. */
const CLIENT_HANDICAP = 1.2;

/** How to divide a search between its two sides, and the natural logarithm of a rough count of its nodes. */
export interface Plan {
  /** No set that spares fewer clients than this passes the threshold. It is at most `split`. */
  readonly first: number;
  /** Sets that spare fewer clients than this are searched by clients, the others by services. */
  readonly split: number;
  readonly logNodes: number;
}

/**
 * Adding services narrows down the spared clients, which prunes early if many must be left; sparing clients
 * narrows down the services, which prunes early if few clients are spared. The depths at which each prunes in
 * a random graph of this density decide where one hands over to the other. Any split is correct.
 */
export function planSearch({ instance, prices }: Query, threshold: number): Plan {
  const { clients, neighbors, weights } = instance;
  const edges = neighbors.reduce((sum, { length }) => sum + length, 0);
  const decay = -Math.log(1 - Math.min(0.999, Math.max(1e-3, edges / (neighbors.length * clients))));
  const mostProfit = (spared: number): number => {
    let total = 0;
    for (let service = 0; service < prices.length; service++) {
      total += Math.max(0, prices[service] - weights[service] * (clients - spared));
    }
    return total;
  };
  const least = firstWith(1, clients, (spared) => mostProfit(spared) > threshold);
  let logNodes = 0;
  for (let spared = least; spared <= clients; spared++) {
    const total = mostProfit(spared);
    const clientDepth = threshold > 0 ? Math.min(spared, Math.log(total / threshold) / decay) : spared;
    const byClients = logChoose(clients, clientDepth);
    const byServices = logChoose(neighbors.length, Math.log(clients / spared) / decay);
    if (byClients + CLIENT_HANDICAP > byServices || spared > neighbors.length / 4) {
      return { first: least - 1, split: spared, logNodes: Math.max(logNodes, byServices) };
    }
    logNodes = byClients;
  }
  return { first: 0, split: 0, logNodes };
}

/** The first number from `low` to `high` that passes a test which all later ones pass too; `high` + 1 if none. */
function firstWith(low: number, high: number, passes: (value: number) => boolean): number {
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle - 1;
    else low = middle + 1;
  }
  return low;
}

/** About the logarithm of the number of subsets with at most `size` members; `size` may be fractional. */
function logChoose(count: number, size: number): number {
  let sum = 0;
  for (let taken = 0; taken < Math.min(size, count / 2); taken++) {
    sum += Math.min(1, size - taken) * Math.log((count - taken) / (taken + 1));
  }
  return sum;
}
