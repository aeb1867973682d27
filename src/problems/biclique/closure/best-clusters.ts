import { rivalsOf } from '../../shared/rivals.js';
import { bestCluster, type Cluster } from './cluster.js';
import type { Collector } from './kernel.js';
import type { Query } from './query.js';

/** Keeps the `limit` most profitable clusters above a threshold, the best first. */
export class BestClusters implements Collector {
  readonly clusters: Cluster[] = [];
  private readonly rivals: (readonly number[])[];

  constructor(
    private readonly query: Query,
    public threshold: number,
    private readonly limit: number,
    private readonly onCluster?: () => void,
  ) {
    this.rivals = rivalsOf(query.prices.length, query.apart);
  }

  take(members: Int32Array, reach: number): void {
    this.add(bestCluster(this.query, this.rivals, members, reach));
  }

  add(cluster: Cluster): void {
    const { clusters, limit } = this;
    const { services, profit } = cluster;
    if (profit <= this.threshold || services.length === 0) return;
    let rank = clusters.length;
    while (rank > 0 && clusters[rank - 1].profit < profit) rank--;
    const above = clusters[rank - 1] as Cluster | undefined;
    if (above?.profit === profit && above.services.join() === services.join()) return;
    clusters.splice(rank, 0, cluster);
    clusters.splice(limit);
    if (clusters.length === limit) this.threshold = clusters[limit - 1].profit;
    this.onCluster?.();
  }
}
