import { FREE } from './clustering.js';
import { cheapestCluster } from './construct.js';
import type { Walk } from './walk.js';

/** One or two services with their new clusters, and what that adds to the cost. */
class Move {
  cost = 0;
  first = FREE;
  firstTo = FREE;
  second = FREE;
  secondTo = FREE;

  /** Becomes the given move if that is cheaper. */
  consider(cost: number, first: number, firstTo: number, second = FREE, secondTo = FREE): void {
    if (cost >= this.cost) return;
    this.cost = cost;
    this.first = first;
    this.firstTo = firstTo;
    this.second = second;
    this.secondTo = secondTo;
  }
}

/** Lets `best` consider the moves of the service at `index`, alone or with one after it in the list. */
export type Neighborhood = (walk: Walk, services: Int32Array, index: number, best: Move) => void;

export const moveOne: Neighborhood = ({ clustering }, services, index, best) => {
  const service = services[index];
  const target = cheapestCluster(clustering, service, clustering.clusterOf[service]);
  if (target === FREE) return;
  best.consider(clustering.insertionCost(service, target) - clustering.removalGain(service), service, target);
};

export const swapTwo: Neighborhood = (walk, services, index, best) => {
  const { clustering } = walk;
  const { clusterOf } = clustering;
  const first = services[index];
  clustering.skim(services.length - index);
  for (let later = index + 1; later < services.length; later++) {
    const second = services[later];
    if (clusterOf[first] === clusterOf[second]) continue;
    if (walk.interrupted()) return;
    best.consider(clustering.swapCost(first, second), first, clusterOf[second], second, clusterOf[first]);
  }
};

/**
 * Moves two services other than by a swap. Moves that share no cluster are left out: their costs just add up,
 * so that one of them alone would improve.
 */
export const moveTwo: Neighborhood = (walk, services, index, best) => {
  const { clustering } = walk;
  const { clusterOf, clusters } = clustering;
  const first = services[index];
  const from = clusterOf[first];
  const gain = clustering.removalGain(first);
  for (let to = 0; to < clusters && !walk.interrupted(); to++) {
    if (to === from) continue;
    const cost = clustering.insertionCost(first, to) - gain;
    clustering.move(first, to);
    for (let later = index + 1; later < services.length && !walk.interrupted(); later++) {
      clustering.skim(clusters);
      const second = services[later];
      const home = clusterOf[second];
      const rest = cost - clustering.removalGain(second);
      const involved = home === from || home === to;
      for (let target = 0; target < clusters; target++) {
        if (target === home || (home === to && target === from)) continue;
        if (!involved && target !== from && target !== to) continue;
        best.consider(rest + clustering.insertionCost(second, target), first, to, second, target);
      }
    }
    clustering.move(first, from);
  }
};

/** How to reach a local optimum. */
export interface Descent {
  /** Each is searched only when those before it hold no better solution. */
  readonly neighborhoods: readonly Neighborhood[];
  /** `best` makes the best move of all. `first` makes the best move of the first service that has one. */
  readonly improvement: string;
}

export const QUICK_DESCENT: Descent = { neighborhoods: [moveOne], improvement: 'first' };

/** Moves the given services until no neighbourhood improves, or the walk is done. */
export async function descend(walk: Walk, descent: Descent, services = walk.services): Promise<void> {
  const { neighborhoods, improvement } = descent;
  const { clustering, graph } = walk;
  const eager = improvement === 'first';
  const best = new Move();
  best.cost = -graph.epsilon;
  let level = 0;
  // The scan goes round: a neighbourhood is searched through once every service was tried since
  // the last move.
  for (let index = 0, tried = 0; services.length > 0 && !walk.done; index = (index + 1) % services.length) {
    neighborhoods[level](walk, services, index, best);
    clustering.work += 4;
    tried++;
    if (best.first !== FREE && (eager || tried === services.length)) {
      clustering.move(best.first, best.firstTo);
      if (best.second !== FREE) clustering.move(best.second, best.secondTo);
      best.first = FREE;
      best.cost = -graph.epsilon;
      level = tried = 0;
    } else if (tried === services.length) {
      if (++level === neighborhoods.length) return;
      tried = 0;
    }
    if (walk.due) await walk.rest();
  }
}
