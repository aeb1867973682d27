import type { DualRequest, Relaxation } from '../../../plugin/api.js';
import { Lookout } from '../../shared/lookout.js';
import { BestClusters } from '../closure/best-clusters.js';
import { searchQuickly } from '../closure/pieces.js';
import { fitsKernel, planSearch } from '../closure/plan.js';
import type { Query } from '../closure/query.js';
import { type BicliqueInstance, clusterCost, paymentsOf, refundOf } from '../instance.js';
import type { ClusterWalk } from '../oracles/cluster-walk.js';
import { clusterWalkOf } from '../oracles/costed-walk.js';
import { QuasiNewton } from './quasi-newton.js';
import { type ClientSet, SmoothDual } from './smooth-dual.js';

type Request = DualRequest<BicliqueInstance>;

/** With fewer services the LP is quick enough alone; with more, no exact pricing is in reach. */
const FEWEST_SERVICES = 30;
const MOST_SERVICES = 1000;
/** Temperatures, as shares of a cluster's cost, and the factor from one to the next. */
const HOT = 5e-3;
const WARM = 1e-3;
const COLD = 3e-5;
const COOLING = 0.5;
/** The most times that it cools down. */
const HEATS = 12;
/** At one temperature: the most rounds, and how many in a row must find no much better set. */
const ROUNDS = 40;
const CALM_ROUNDS = 2;
/** The prices are still climbing while a round gains this many temperatures for each service. */
const CLIMBING = 0.05;
/** In one round: quasi-Newton steps, active sets for each service, and tabu walks with their length. */
const STEPS = 25;
const ACTIVE = 4;
const WALKS = 8;
const WALK_STEPS = 30;
/** A set is kept if it is within this many temperatures of the best. */
const NEAR = 6;
/** The most sets that one sweep of the exact search adds. */
const SWEPT = 300;
/**
 * The last search for better sets takes this many steps for each estimated node of the exact
 * one, up to a limit.
 */
const STEPS_PER_NODE = 3e-4;
const MOST_STEPS = 400_000;
/** About the estimated nodes that the exact search gets through on a few threads. */
export const NODES_PER_SECOND = 3e7;
/** Exact pricing that is expected to take more seconds is out of reach, whatever the time limit. */
const LONGEST_PRICING = 3600;
/** The most members that are drawn for the columns of the guess. */
const MOST_DRAWS = 4_000_000;

/** Climbs the smoothed Lagrangian while cooling it, and looks for further sets between the climbs. */
class Ascent {
  private readonly dual: SmoothDual;
  private readonly climber = new QuasiNewton();
  private readonly walk: ClusterWalk;
  private readonly prices: Float64Array;
  private readonly clusterCost: number;
  private readonly lookout: Lookout;
  private best = 0;
  private sweepsPay = true;

  constructor(private readonly request: Request) {
    const { instance, random } = request;
    const everyone = [...instance.neighbors.keys()];
    const clusters = request.best?.map(({ items }) => items) ?? [everyone];
    this.lookout = new Lookout(request);
    this.dual = new SmoothDual(instance);
    this.walk = clusterWalkOf(instance, [], random);
    this.prices = new Float64Array(everyone.length);
    this.clusterCost =
      clusters.reduce((sum, cluster) => sum + clusterCost(instance, cluster), 0) / instance.k;
    for (const cluster of clusters) {
      paymentsOf(instance, cluster).forEach((paid, member) => (this.prices[cluster[member]] = paid));
    }
    this.keepAll([...clusters, everyone, ...everyone.map((service) => [service])]);
  }

  async run(): Promise<Relaxation | null> {
    if (this.clusterCost === 0 || this.lookout.stopped) return null;
    const { request, dual, clusterCost } = this;
    let share = HOT;
    for (let heat = 0; heat < HEATS && !request.shouldStop(); heat++) {
      for (; share > COLD; share *= COOLING) await this.settle(share);
      await this.settle(COLD);
      // Where no proof is in reach, the bounds need no exact duals.
      const seconds = Math.min(LONGEST_PRICING, request.secondsLeft());
      if (request.shouldStop() || this.exactNodes() > NODES_PER_SECOND * seconds) break;
      const steps = Math.min(MOST_STEPS, STEPS_PER_NODE * this.exactNodes());
      const missed = Math.max(this.sweep(), this.search(WALKS + steps / WALK_STEPS)) - this.best;
      if (missed < 2 * dual.temperature) break;
      // Cold steps are short. A set that was missed by much calls for long ones again.
      share = Math.min(HOT, missed / clusterCost / 2);
    }
    this.rank();
    return this.relaxation();
  }

  /** How far behind the best a set may be and still be kept. */
  private get nearness(): number {
    return NEAR * Math.max(this.dual.temperature, WARM * this.clusterCost);
  }

  private get query(): Query {
    return { instance: this.request.instance, apart: [], prices: this.prices, slack: 0 };
  }

  /** An estimate of the nodes of the exact search. */
  private exactNodes(): number {
    return fitsKernel(this.request.instance)
      ? Math.exp(planSearch(this.query, this.best).logNodes)
      : Infinity;
  }

  private rank(): number {
    return (this.best = this.dual.rank(this.prices, ACTIVE * this.prices.length));
  }

  /** Climbs and searches in turn at one temperature, until the search finds nothing much better. */
  private async settle(share: number): Promise<void> {
    const { dual, prices, request } = this;
    dual.temperature = share * this.clusterCost;
    if (request.shouldStop()) return;
    this.rank();
    for (let round = 0, calm = 0; round < ROUNDS && calm < CALM_ROUNDS && !request.shouldStop(); round++) {
      const gain = await this.climber.maximize(dual.evaluate, prices, STEPS, 2 * dual.temperature, request);
      const expected = Math.max(...dual.active.map(({ profit }) => profit)) + dual.temperature / 2;
      const found = Math.max(this.rank(), this.search(WALKS));
      calm = found > expected || gain > CLIMBING * dual.temperature * prices.length ? 0 : calm + 1;
      if (calm === CALM_ROUNDS && this.sweepsPay) {
        this.sweepsPay = this.sweep() > expected;
        if (this.sweepsPay) calm = 0;
      }
      this.rank();
      await request.pause();
    }
  }

  /** Walks from sets in use and from lone services. Returns the highest profit seen. */
  private search(walks: number): number {
    const { walk, dual, prices } = this;
    const { random, shouldStop } = this.request;
    walk.reprice(prices);
    let highest = 0;
    for (let count = 0; count < walks && !shouldStop(); count++) {
      const start = dual.active[random.below(Math.min(dual.active.length, prices.length))];
      walk.restart(count % 2 === 0 ? this.cluster(start, () => 0.5) : [random.below(prices.length)]);
      walk.settle();
      for (let step = 0; step < WALK_STEPS && walk.move(-Infinity, 3 + random.below(5)); step++) {
        if (walk.profit > Math.max(this.best, highest * 0.9) - this.nearness) this.keep();
        highest = Math.max(highest, walk.profit);
        if (this.lookout.stopsAfter(walk.moveWork)) break;
      }
    }
    return highest;
  }

  /**
   * A moment of the exact search, which is quick on the very large and very small sets that
   * walks tend to miss.
   */
  private sweep(): number {
    const { query, request } = this;
    if (!fitsKernel(request.instance) || request.shouldStop()) return 0;
    const found = new BestClusters(query, Math.max(0, this.best - this.nearness), SWEPT);
    searchQuickly(query, found, request);
    this.keepAll(found.clusters.map(({ services }) => services));
    return found.clusters[0]?.profit ?? 0;
  }

  private keepAll(clusters: readonly (readonly number[])[]): void {
    for (const cluster of clusters) {
      if (this.lookout.stopsAfter(this.walk.moveWork)) return;
      this.walk.restart(cluster);
      this.keep();
    }
  }

  private keep(): void {
    const { hash, members } = this.walk.closure();
    if (this.dual.sets.has(hash)) return;
    const payments = members.map((service) => this.walk.payment(service));
    this.dual.sets.set(hash, {
      members: new Int32Array(members),
      payments,
      profit: 0,
      lag: Infinity,
      value: 0,
    });
  }

  /** The members of a set whose membership is above what `level` gives for each. */
  private cluster({ members, payments }: ClientSet, level: () => number): number[] {
    return Array.from(members).filter(
      (service, at) => this.dual.membership(this.prices[service] - payments[at]) > level(),
    );
  }

  /** Each set gives its best cluster and, if it is in use, several drawn by its members' memberships. */
  private relaxation(): Relaxation {
    const { dual, prices } = this;
    const { instance, random } = this.request;
    dual.evaluate(prices, new Float64Array(prices.length));
    const drawsOf = ({ value, members }: ClientSet): number => Math.min(1, value) * members.length;
    const wanted = dual.active.reduce((sum, set) => sum + drawsOf(set) * set.members.length, 0);
    const columns = dual.active.flatMap((set) => {
      const draws = Math.round(drawsOf(set) * Math.min(1, MOST_DRAWS / wanted));
      const drawn = Array.from({ length: draws }, () => this.cluster(set, () => random.real()));
      return [this.cluster(set, () => 0.5), ...drawn].map((items) => ({
        items,
        value: set.value / (draws + 1),
      }));
    });
    return {
      columns: columns.filter(({ items }) => items.length > 0).sort((a, b) => b.value - a.value),
      duals: prices.map((price, service) => price - refundOf(instance, service)),
    };
  }
}

/** Nearly optimal duals of the root, without an LP. */
export function guessDuals(request: Request): Promise<Relaxation | null> | null {
  const { length } = request.instance.neighbors;
  return length < FEWEST_SERVICES || length > MOST_SERVICES ? null : new Ascent(request).run();
}
