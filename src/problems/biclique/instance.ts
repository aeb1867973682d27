import { oncePer } from '../shared/once.js';
import { numberLabels } from '../shared/reading.js';
import { flatten, lengthOf, type Lists } from './lists.js';
import { findTwins, withoutTwins } from './twins.js';

/** A k-clustering minimum biclique completion instance. Services and clients are numbered from 0. */
export interface BicliqueInstance {
  /** The most clusters. */
  readonly k: number;
  readonly clients: number;
  /** The distinct clients of each service, in rising order. */
  readonly neighbors: readonly Int32Array[];
  /** For each service; none is negative. */
  readonly weights: Float64Array;
  /**
   * What each edge costs to add, with the weights already in it, at `service * clients + client`. None is negative, and
   * it is 0 for an edge of the graph and for a client without any. Without it, an edge costs its service's weight.
   */
  readonly edgeCosts?: Float64Array;
  /**
   * For each service, what it costs as a cluster of its own: 0 in an original instance, and the cost of its
   * members' cluster for a super-node.
   */
  readonly innerCosts: Float64Array;
  /** Null where they are just numbered. */
  readonly serviceLabels: readonly string[] | null;
  readonly clientLabels: readonly string[] | null;
}

/**
 * By an instance's `neighbors`: the number that its file gives the first client, where that may not be 1. It is kept
 * beside the instance, since a checkpoint must not depend on what is only shown.
 */
export const firstClients = new WeakMap<BicliqueInstance['neighbors'], number>();

type Labelled = Pick<BicliqueInstance, 'neighbors' | 'clients' | 'serviceLabels' | 'clientLabels'>;

export function serviceLabelsOf({ serviceLabels, neighbors }: Labelled): readonly string[] {
  return serviceLabels ?? numberLabels(neighbors.length);
}

export function clientLabelsOf({ clientLabels, clients, neighbors }: Labelled): readonly string[] {
  const first = firstClients.get(neighbors) ?? 1;
  return clientLabels ?? Array.from({ length: clients }, (_, client) => String(first + client));
}

/** The neighbours in one array. A million small ones lie all over the heap, and are many times slower to read. */
export const flatNeighbors = oncePer(({ neighbors }: BicliqueInstance) => flatten(neighbors));

/** The clients of each service, where one client may stand for several equal ones. */
export interface Edges extends Lists {
  /** By client. */
  readonly copies: Int32Array;
  /** By client of the instance: the one that stands for it. */
  readonly classOf: Int32Array;
}

/** The edges with equal clients merged. */
export const mergedEdges = oncePer((instance: BicliqueInstance): Edges => {
  const twins = findTwins(flatNeighbors(instance), instance.clients);
  return { ...withoutTwins(flatNeighbors(instance), twins), ...twins };
});

/** `edgeCosts` for the clients of `mergedEdges`. Equal clients are reached together, so their costs add up. */
export const mergedCosts = oncePer((instance: BicliqueInstance): Float64Array | undefined => {
  const { edgeCosts, clients, neighbors } = instance;
  if (!edgeCosts) return undefined;
  const { classOf, copies } = mergedEdges(instance);
  if (copies.length === clients) return edgeCosts;
  const costs = new Float64Array(neighbors.length * copies.length);
  for (let service = 0; service < neighbors.length; service++) {
    for (let client = 0; client < clients; client++)
      costs[service * copies.length + classOf[client]] += edgeCosts[service * clients + client];
  }
  return costs;
});

/** What it costs to add an edge that the graph lacks. */
export function edgeCost(
  { edgeCosts, weights, clients }: BicliqueInstance,
  service: number,
  client: number,
): number {
  return edgeCosts ? edgeCosts[service * clients + client] : weights[service];
}

/**
 * A service pays for each client that its cluster reaches, and gets this back for its own. Without `edgeCosts` that makes
 * its payment its weight times the reach. With them, its own clients are free.
 */
export function refundOf({ edgeCosts, weights, neighbors }: BicliqueInstance, service: number): number {
  return edgeCosts ? 0 : weights[service] * neighbors[service].length;
}

/** The clients that want any of these services, in rising order. */
export function clientsOf(instance: BicliqueInstance, services: readonly number[]): Int32Array {
  if (services.length === 1) return instance.neighbors[services[0]];
  const clients = new Set<number>();
  for (const service of services) for (const client of instance.neighbors[service]) clients.add(client);
  return Int32Array.from(clients).sort();
}

/** For each client, the services that it wants, in rising order. */
export function servicesByClient({ clients, neighbors }: BicliqueInstance): number[][] {
  const lists = Array.from({ length: clients }, (): number[] => []);
  neighbors.forEach((own, service) => own.forEach((client) => lists[client].push(service)));
  return lists;
}

/** `seen[client] === stamp` marks a client as counted, so that few calls have to clear the array. */
const marks = { seen: new Uint16Array(0), stamp: 0, reached: new Int32Array(0) };

function nextStamp(clients: number): number {
  if (marks.seen.length < clients || marks.stamp === 0xffff) {
    marks.seen = new Uint16Array(clients);
    marks.stamp = 0;
  }
  return ++marks.stamp;
}

/** How many clients want any of these services. */
export function reachOf(instance: BicliqueInstance, services: readonly number[]): number {
  const { starts, entries, copies } = mergedEdges(instance);
  const stamp = nextStamp(copies.length);
  const { seen } = marks;
  let reach = 0;
  for (let member = 0; member < services.length; member++) {
    for (let at = starts[services[member]], end = starts[services[member] + 1]; at < end; at++) {
      if (seen[entries[at]] !== stamp) reach += copies[entries[at]];
      seen[entries[at]] = stamp;
    }
  }
  return reach;
}

/** What each of these services pays in the cluster of them all. */
export function paymentsOf(instance: BicliqueInstance, services: readonly number[]): number[] {
  const costs = mergedCosts(instance);
  if (!costs) {
    const reach = reachOf(instance, services);
    return services.map((service) => instance.weights[service] * reach);
  }
  const { starts, entries, copies } = mergedEdges(instance);
  const stamp = nextStamp(copies.length);
  if (marks.reached.length < copies.length) marks.reached = new Int32Array(copies.length);
  const { seen, reached } = marks;
  for (const service of services)
    for (let at = starts[service]; at < starts[service + 1]; at++) seen[entries[at]] = stamp;
  let count = 0;
  for (let client = 0; client < copies.length; client++)
    if (seen[client] === stamp) reached[count++] = client;
  return services.map((service) => {
    let payment = 0;
    for (let at = 0, row = service * copies.length; at < count; at++) payment += costs[row + reached[at]];
    return payment;
  });
}

/** The costs of the edges that a cluster adds, and the inner costs of its services. */
export function clusterCost(instance: BicliqueInstance, services: readonly number[]): number {
  const { weights, innerCosts, edgeCosts } = instance;
  if (edgeCosts)
    return paymentsOf(instance, services).reduce(
      (sum, paid, member) => sum + paid + innerCosts[services[member]],
      0,
    );
  const neighbors = flatNeighbors(instance);
  const reach = reachOf(instance, services);
  let cost = 0;
  for (let member = 0; member < services.length; member++) {
    const service = services[member];
    cost += weights[service] * (reach - lengthOf(neighbors, service)) + innerCosts[service];
  }
  return cost;
}

/** Replaces each set of services by one with the union of their clients and the sums of their weights and costs. */
export function contractServices(
  instance: BicliqueInstance,
  superNodes: readonly (readonly number[])[],
): BicliqueInstance {
  const weightOf = (services: readonly number[]): number =>
    services.reduce((sum, service) => sum + instance.weights[service], 0);
  const { clients, edgeCosts } = instance;
  const neighbors = superNodes.map((services) => clientsOf(instance, services));
  const summed = (costs: Float64Array): Float64Array => {
    const sums = new Float64Array(superNodes.length * clients);
    superNodes.forEach((services, node) => {
      for (const service of services) {
        for (let client = 0; client < clients; client++)
          sums[node * clients + client] += costs[service * clients + client];
      }
      for (const client of neighbors[node]) sums[node * clients + client] = 0;
    });
    return sums;
  };
  return {
    ...instance,
    ...(edgeCosts && { edgeCosts: summed(edgeCosts) }),
    neighbors,
    weights: Float64Array.from(superNodes, weightOf),
    innerCosts: Float64Array.from(superNodes, (services) => clusterCost(instance, services)),
    serviceLabels: null,
  };
}

export const hasWholeCosts = oncePer(({ edgeCosts, weights }: BicliqueInstance): boolean =>
  (edgeCosts ?? weights).every(Number.isInteger),
);
