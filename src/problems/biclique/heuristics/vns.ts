import type { Clustering } from './clustering.js';
import { atRandom, greedily, replace, someServices } from './construct.js';
import { type Descent, descend, moveOne, swapTwo } from './descent.js';
import type { Walk } from './walk.js';

/** The most services that one shake moves. */
const LARGEST_SHAKE = 20;

/** How often `vnds` solves a part anew, keeping the best. */
const PART_ATTEMPTS = 3;

/** What a variant adds to variable neighbourhood search. */
export interface VnsVariant {
  /** Runs after each descent. */
  readonly refine?: (shaken: Int32Array) => Promise<void>;
  /** Runs when shakes of every size have failed. The search goes on from what it leaves, good or bad. */
  readonly restart?: () => Promise<void>;
}

/** Shakes r services and descends. r returns to 1 when that improves, and rises otherwise. */
export async function vns(walk: Walk, descent: Descent, variant: VnsVariant = {}): Promise<void> {
  const { clustering, graph } = walk;
  const largest = Math.min(LARGEST_SHAKE, graph.services);
  const centre = new Int32Array(graph.services);
  await descend(walk, descent);
  walk.keep();
  while (!walk.done) {
    centre.set(clustering.clusterOf);
    let centreCost = clustering.cost;
    for (let radius = 1; radius <= largest && !walk.done; radius++) {
      const shaken = shake(walk, radius);
      await descend(walk, descent);
      await variant.refine?.(shaken);
      walk.keep();
      const { cost } = clustering;
      if (cost < centreCost - graph.epsilon) radius = 0;
      if (cost > centreCost + graph.epsilon) clustering.assign(centre);
      else centre.set(clustering.clusterOf);
      centreCost = Math.min(centreCost, cost);
    }
    if (!walk.stopped) await variant.restart?.();
    walk.keep();
  }
}

/** Moves some services, each to another cluster at random, and returns them. */
function shake(walk: Walk, count: number): Int32Array {
  const { clustering, random } = walk;
  const { clusterOf, clusters } = clustering;
  const shaken = someServices(walk, count);
  for (const service of shaken) {
    clustering.move(service, (clusterOf[service] + 1 + random.below(clusters - 1)) % clusters);
  }
  return shaken;
}

/**
 * Decomposition search: also solves a part alone, either the shaken services or the two most
 * similar clusters.
 */
export function vnds(walk: Walk, descent: Descent, part: string): Promise<void> {
  const { clustering } = walk;
  const similarity = (first: number, second: number): number =>
    clustering.shared(first, second) / (clustering.reach[first] + clustering.reach[second] || 1);
  const refine = (shaken: Int32Array): Promise<void> => {
    if (part === 'shaken') return solvePart(walk, descent, shaken);
    const pair = cheapestPair(walk, (first, second) => -similarity(first, second));
    return solvePart(walk, descent, Int32Array.from(pair.flatMap((cluster) => clustering.members(cluster))));
  };
  return vns(walk, descent, { refine });
}

/** Places some services anew while all others stay, and keeps the outcome only if it is no worse. */
async function solvePart(walk: Walk, { improvement }: Descent, part: Int32Array): Promise<void> {
  const { clustering, random } = walk;
  for (let attempt = 0; attempt < PART_ATTEMPTS && !walk.done; attempt++) {
    const before = clustering.clusterOf.slice();
    const { cost } = clustering;
    await replace(walk, random.shuffle(part), attempt === 0 ? greedily : atRandom);
    await descend(walk, { neighborhoods: [moveOne, swapTwo], improvement }, part);
    if (clustering.cost > cost) clustering.assign(before);
  }
}

/** Unfeasible-space search: after each full cycle it descends with k + 1 clusters, and merges two of them. */
export function vnus(walk: Walk, descent: Descent, afterCycle?: () => void): Promise<void> {
  const { clustering } = walk;
  const restart = async (): Promise<void> => {
    afterCycle?.();
    const extra = clustering.clusters++;
    // Left to itself, the descent would open the new cluster with the same service every time.
    for (const service of someServices(walk, 1)) clustering.move(service, extra);
    await descend(walk, descent);
    const [kept, merged] = cheapestPair(walk, (first, second) => clustering.mergeCost(first, second));
    moveCluster(clustering, merged, kept);
    moveCluster(clustering, extra, merged);
    clustering.clusters--;
    await descend(walk, descent);
  };
  return vns(walk, descent, { restart });
}

function moveCluster(clustering: Clustering, from: number, to: number): void {
  for (const service of clustering.members(from)) clustering.move(service, to);
}

/** The two clusters with the least score, the lower number first. There must be two. */
function cheapestPair(walk: Walk, score: (first: number, second: number) => number): [number, number] {
  let pair: [number, number] = [0, 1];
  let least = Infinity;
  for (let second = 1; second < walk.clustering.clusters && !walk.interrupted(); second++) {
    for (let first = 0; first < second; first++) {
      const value = score(first, second);
      if (value >= least) continue;
      least = value;
      pair = [first, second];
    }
  }
  return pair;
}
