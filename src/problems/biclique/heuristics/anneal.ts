import { cheapestCluster, someServices } from './construct.js';
import type { Walk } from './walk.js';

/** The first and last temperature, as shares of the stiffness. */
const HOT = 0.33;
const COLD = 0.1;

/** How many random partners a service tries to swap with when it cannot move. */
const SWAP_ATTEMPTS = 3;

const STIFFNESS_SAMPLE = 500;

/**
 * What the cheapest move of a service adds, on average.
 * At a local optimum it is the scale of temperatures.
 */
export function stiffnessOf(walk: Walk): number {
  const { clustering } = walk;
  const sample = someServices(walk, STIFFNESS_SAMPLE);
  let sum = 0;
  for (const service of sample) {
    if (walk.interrupted()) break;
    const target = cheapestCluster(clustering, service, clustering.clusterOf[service]);
    sum += Math.abs(clustering.insertionCost(service, target) - clustering.removalGain(service));
  }
  return sum / sample.length;
}

/** Simulated annealing by moves and swaps, cooled so as to end when the walk is done. */
export async function anneal(walk: Walk, stiffness: number): Promise<void> {
  const { clustering } = walk;
  const start = clustering.work;
  while (!walk.done) {
    const progress = (clustering.work - start) / (walk.limit - start);
    const temperature = stiffness * HOT * (COLD / HOT) ** progress;
    while (!walk.done && !walk.due) step(walk, temperature);
    walk.keep();
    if (walk.due) await walk.rest();
  }
}

function step({ clustering, random, graph }: Walk, temperature: number): void {
  const { clusterOf } = clustering;
  const service = random.below(graph.services);
  const from = clusterOf[service];
  const allowed = -temperature * Math.log(1 - random.real());
  clustering.work += 8 + 2 * SWAP_ATTEMPTS;
  const to = cheapestCluster(clustering, service, from);
  if (clustering.insertionCost(service, to) - clustering.removalGain(service) <= allowed) {
    return clustering.move(service, to);
  }
  for (let attempt = 0; attempt < SWAP_ATTEMPTS; attempt++) {
    const other = random.below(graph.services);
    if (clusterOf[other] === from || clustering.swapCost(service, other) > allowed) continue;
    clustering.move(service, clusterOf[other]);
    return clustering.move(other, from);
  }
}
