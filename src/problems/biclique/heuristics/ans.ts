import { greedily, replace, someServices } from './construct.js';
import { type Descent, descend } from './descent.js';
import type { Walk } from './walk.js';

/** The share of the services that one round frees. Fewer than three would mostly go back where they were. */
const FREED_SHARE = 0.05;
const FEWEST_FREED = 3;
const INNER_ROUNDS = 20;

/** How many times more services an outer round frees. */
const DIVERSIFICATION = 6;

/**
 * The adaptive neighbourhood search of Hifi, Moussa, Saadi and Saleh: free some services, reinsert them
 * greedily and improve. Each outer round leaves the best solution by a larger step, and makes 20 small ones
 * from there.
 */
export async function ans(walk: Walk, descent: Descent): Promise<void> {
  const { clustering, graph } = walk;
  const freed = Math.max(FEWEST_FREED, Math.round(FREED_SHARE * graph.services));
  const rebuild = async (count: number): Promise<void> => {
    await replace(walk, someServices(walk, count), greedily);
    await descend(walk, descent);
  };
  await descend(walk, descent);
  while (!walk.done) {
    for (let round = 0; round < INNER_ROUNDS && !walk.done; round++) {
      walk.keep();
      const before = clustering.clusterOf.slice();
      const { cost } = clustering;
      await rebuild(freed);
      if (clustering.cost > cost + graph.epsilon) clustering.assign(before);
    }
    walk.keepOrReturn();
    await rebuild(DIVERSIFICATION * freed);
  }
}
