import { oncePer } from '../shared/once.js';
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

/** The neighbours in one array. A million small ones lie all over the heap, and are many times slower to read. */
export const flatNeighbors = oncePer(({ neighbors }: BicliqueInstance) => flatten(neighbors));

/** The clients of each service, where one client may stand for several equal ones. */
export interface Edges extends Lists {
  /** By client. */
  readonly copies: Int32Array;
}

/** The edges with equal clients merged. */
export const mergedEdges = oncePer((instance: BicliqueInstance): Edges => {
  const twins = findTwins(flatNeighbors(instance), instance.clients);
  return { ...withoutTwins(flatNeighbors(instance), twins), copies: twins.copies };
});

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
const marks = { seen: new Uint16Array(0), stamp: 0 };

/** How many clients want any of these services. */
export function reachOf(instance: BicliqueInstance, services: readonly number[]): number {
  const { starts, entries, copies } = mergedEdges(instance);
  if (marks.seen.length < copies.length || marks.stamp === 0xffff) {
    marks.seen = new Uint16Array(copies.length);
    marks.stamp = 0;
  }
  const { seen } = marks;
  const stamp = ++marks.stamp;
  let reach = 0;
  for (let member = 0; member < services.length; member++) {
    for (let at = starts[services[member]], end = starts[services[member] + 1]; at < end; at++) {
      if (seen[entries[at]] !== stamp) reach += copies[entries[at]];
      seen[entries[at]] = stamp;
    }
  }
  return reach;
}

/** Σ weight · (clients of the cluster − own clients) + inner cost, over the cluster's services. */
export function clusterCost(instance: BicliqueInstance, services: readonly number[]): number {
  const { weights, innerCosts } = instance;
  const neighbors = flatNeighbors(instance);
  const reach = reachOf(instance, services);
  let cost = 0;
  for (let member = 0; member < services.length; member++) {
    const service = services[member];
    cost += weights[service] * (reach - lengthOf(neighbors, service)) + innerCosts[service];
  }
  return cost;
}

/** Replaces each set of services by one with the union of their clients and the sum of their weights. */
export function contractServices(
  instance: BicliqueInstance,
  superNodes: readonly (readonly number[])[],
): BicliqueInstance {
  const weightOf = (services: readonly number[]): number =>
    services.reduce((sum, service) => sum + instance.weights[service], 0);
  return {
    ...instance,
    neighbors: superNodes.map((services) => clientsOf(instance, services)),
    weights: Float64Array.from(superNodes, weightOf),
    innerCosts: Float64Array.from(superNodes, (services) => clusterCost(instance, services)),
    serviceLabels: null,
  };
}
