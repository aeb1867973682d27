import type { LinearModel, Variable } from '../../../plugin/api.js';
import { bothImply, imply } from '../../shared/rows.js';
import { type BicliqueInstance, edgeCost, servicesByClient } from '../instance.js';

/** A service, and a client that it lacks but that some other services have. */
export interface NonEdge {
  readonly service: number;
  readonly client: number;
  readonly cost: number;
  /** The services of the client. */
  readonly others: readonly number[];
}

/** The non-edges that can cost something: those with a cost whose client has an edge. */
export function* nonEdges(instance: BicliqueInstance): Generator<NonEdge> {
  for (const [client, others] of servicesByClient(instance).entries()) {
    if (others.length === 0) continue;
    let next = 0;
    for (const service of instance.neighbors.keys()) {
      const cost = edgeCost(instance, service, client);
      if (others[next] === service) next++;
      else if (cost > 0) yield { service, client, cost, others };
    }
  }
}

/** A variable's name, with indices from 1. */
export function nameOf(letter: string, ...indices: number[]): string {
  return indices.reduce((name, index) => `${name}_${index + 1}`, letter);
}

/** The variable z of a non-edge, which is 1 if that edge must be added. */
function addedEdge(model: LinearModel, { service, client, cost }: NonEdge, ...cluster: number[]): Variable {
  return model.continuous({ cost, name: nameOf('z', service, client, ...cluster) });
}

/** Whole x make y whole either way. HiGHS is faster with binary y for one cluster, and continuous y for several. */
type ClientKind = 'binary' | 'continuous';

/** For one cluster with the services x, the variables y of its clients: y ≥ x on every edge. */
export function reachedClients(
  model: LinearModel,
  { clients, neighbors }: BicliqueInstance,
  members: readonly Variable[],
  cluster: number,
  kind: ClientKind,
): Variable[] {
  const reached = Array.from({ length: clients }, (_, client) =>
    model[kind]({ upper: 1, name: nameOf('y', client, cluster) }),
  );
  neighbors.forEach((own, service) =>
    own.forEach((client) => imply(model, members[service], reached[client])),
  );
  return reached;
}

/** Charges one cluster through its clients: z ≥ x + y − 1 on every non-edge. */
export function chargeByClients(
  model: LinearModel,
  instance: BicliqueInstance,
  members: readonly Variable[],
  cluster: number,
  kind: ClientKind,
): void {
  const reached = reachedClients(model, instance, members, cluster, kind);
  for (const nonEdge of nonEdges(instance)) {
    const added = addedEdge(model, nonEdge, cluster);
    bothImply(model, members[nonEdge.service], reached[nonEdge.client], added);
  }
}

/**
 * Charges clusters through pairs of services: z_ij ≥ x_i + x_l − 1 for every non-edge ij, edge lj and
 * cluster. A cluster has no variable for a service that it cannot hold.
 */
export function chargeByPairs(
  model: LinearModel,
  instance: BicliqueInstance,
  clusters: readonly (readonly (Variable | undefined)[])[],
): void {
  for (const nonEdge of nonEdges(instance)) {
    const added = addedEdge(model, nonEdge);
    for (const members of clusters) {
      const member = members[nonEdge.service];
      if (member === undefined) continue;
      for (const other of nonEdge.others) {
        if (members[other] !== undefined) bothImply(model, member, members[other], added);
      }
    }
  }
}
