import type { CompactModel, LinearModel, Solution, Variable } from '../../../plugin/api.js';
import { imply, sumOf } from '../../shared/rows.js';
import type { BicliqueInstance } from '../instance.js';
import { chargeByClients, chargeByPairs, nameOf, nonEdges, reachedClients } from './parts.js';

/** For each cluster, the variable x of each service that it can hold. */
type Clusters = readonly (readonly (Variable | undefined)[])[];

const clusterCount = ({ k, neighbors }: BicliqueInstance): number => Math.min(k, neighbors.length);

/** Puts each service in exactly one cluster, and returns how to read the clusters. */
function partition(
  model: LinearModel,
  { innerCosts }: BicliqueInstance,
  clusters: Clusters,
): (values: Float64Array) => Solution {
  innerCosts.forEach((innerCost, service) => {
    model.constrain(sumOf(clusters.flatMap((members) => members[service] ?? [])), '=', 1);
    model.addToObjective([], innerCost);
  });
  return (values) =>
    clusters.map((members) => ({
      items: members.flatMap((member, service) => (member !== undefined && values[member] ? service : [])),
    }));
}

/** Numbers the clusters by their first services. HiGHS would otherwise search all k! copies of a solution. */
function orderClusters(model: LinearModel, clusters: readonly Variable[][]): void {
  clusters.slice(1).forEach((members, before) => {
    members.forEach((member, service) => {
      model.constrain([...sumOf(clusters[before].slice(0, service)), [-1, member]], '>=', 0);
    });
  });
}

/** A model with k numbered clusters, each of which can hold any service. */
function withNumberedClusters(
  charge: (model: LinearModel, instance: BicliqueInstance, clusters: readonly Variable[][]) => void,
): CompactModel<BicliqueInstance> {
  return (model, instance) => {
    const clusters = Array.from({ length: clusterCount(instance) }, (_, cluster) =>
      instance.neighbors.map((_, service) => model.binary({ name: nameOf('x', service, cluster) })),
    );
    const decode = partition(model, instance, clusters);
    orderClusters(model, clusters);
    charge(model, instance, clusters);
    return decode;
  };
}

const assignment = withNumberedClusters((model, instance, clusters) => {
  clusters.forEach((members, cluster) => chargeByClients(model, instance, members, cluster, 'continuous'));
});

const pairs = withNumberedClusters(chargeByPairs);

const quadratic = withNumberedClusters((model, instance, clusters) => {
  clusters.forEach((members, cluster) => {
    const reached = reachedClients(model, instance, members, cluster, 'binary');
    for (const { service, client, cost } of nonEdges(instance)) {
      model.addProduct(cost, members[service], reached[client]);
    }
  });
});

/** A cluster is named after its first service, which leaves no symmetry between clusters. */
const representative: CompactModel<BicliqueInstance> = (model, instance) => {
  const firsts: Variable[] = [];
  const clusters = instance.neighbors.map((_, first) => {
    firsts.push(model.binary({ name: nameOf('x', first, first) }));
    return instance.neighbors.map((_, service) => {
      if (service <= first) return service === first ? firsts[first] : undefined;
      const member = model.binary({ name: nameOf('x', first, service) });
      imply(model, member, firsts[first]);
      return member;
    });
  });
  model.constrain(sumOf(firsts), '=', clusterCount(instance));
  const decode = partition(model, instance, clusters);
  chargeByPairs(model, instance, clusters);
  return decode;
};

export const compactModels = { assignment, pairs, representative, quadratic };
