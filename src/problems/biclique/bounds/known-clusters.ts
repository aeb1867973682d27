import type { Random } from '../../../plugin/api.js';
import { type BicliqueInstance, reachOf } from '../instance.js';
import type { ClusterWalk } from '../oracles/cluster-walk.js';
import { clusterWalkOf } from '../oracles/costed-walk.js';
import type { Linear } from './linear.js';

/** The walks of one search, and their length. */
const [WALKS, WALK_STEPS] = [4, 12];
/** A cluster is kept if it has this share of the profit. */
const NEAR = 0.97;

/** Clusters of high profit, found by local search. A sample of the circle's tree seldom meets them, but its proof does. */
export class KnownClusters {
  private readonly clusters = new Map<number, { members: readonly number[]; reach: number }>();
  private readonly instance: BicliqueInstance;
  private readonly walk: ClusterWalk;

  constructor(
    { k, clients, clientsOf, weights }: Linear,
    private readonly random: Random,
  ) {
    const { starts, entries } = clientsOf;
    const neighbors = Array.from(weights, (_, one) => entries.subarray(starts[one], starts[one + 1]));
    const innerCosts = new Float64Array(weights.length);
    this.instance = { k, clients, neighbors, weights, innerCosts, serviceLabels: null, clientLabels: null };
    this.walk = clusterWalkOf(this.instance, [], random);
  }

  search(reaches: Float64Array, profit: number): void {
    const { walk, random, instance } = this;
    walk.reprice(reaches.map((reach, service) => reach * instance.weights[service]));
    for (let count = 0; count < WALKS; count++) {
      walk.restart([random.below(reaches.length)]);
      walk.settle();
      for (let step = 0; step < WALK_STEPS; step++) {
        if (walk.profit > NEAR * profit) this.keep(reaches);
        if (!walk.move(-Infinity, 3 + random.below(5))) break;
      }
    }
  }

  /**
   * Lowers reaches in place, and returns a higher profit, so that no known cluster gains more than that. A reach falls by
   * `reachStep` for each `profitStep` that the profit rises.
   */
  repair(reaches: Float64Array, profit: number, reachStep: number, profitStep: number): number {
    const { weights } = this.instance;
    for (const { members, reach } of this.clusters.values()) {
      let [excess, weight] = [-profit, 0];
      for (const member of members) {
        excess += weights[member] * (reaches[member] - reach);
        weight += weights[member];
      }
      if (excess <= 0) continue;
      const steps = excess / (weight * reachStep + profitStep);
      for (const member of members) reaches[member] -= steps * reachStep;
      profit += steps * profitStep;
    }
    return profit;
  }

  private keep(reaches: Float64Array): void {
    const { hash, members: all } = this.walk.closure();
    const reach = reachOf(this.instance, all);
    this.clusters.set(hash, { members: all.filter((member) => reaches[member] > reach), reach });
  }
}
