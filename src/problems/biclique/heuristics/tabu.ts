import { FREE } from './clustering.js';
import type { Walk } from './walk.js';

/** Makes the best move that is not tabu, again and again. A service that has moved rests for some steps. */
export async function tabuSearch(walk: Walk): Promise<void> {
  const { clustering, graph, random } = walk;
  const restsUntil = new Float64Array(graph.services);
  const tenure = Math.ceil(Math.sqrt(graph.services));
  for (let step = 1; !walk.done; step++) {
    // Aspiration: a move that leads to the best solution so far is never tabu.
    const aspiration = walk.bestCost - clustering.cost - graph.epsilon;
    let least = Infinity;
    let chosen = FREE;
    let target = FREE;
    let ties = 0;
    for (let service = 0; service < graph.services && !walk.interrupted(); service++) {
      const gain = clustering.removalGain(service);
      for (let cluster = 0; cluster < clustering.clusters; cluster++) {
        if (cluster === clustering.clusterOf[service]) continue;
        const cost = clustering.insertionCost(service, cluster) - gain;
        if (cost > least || (restsUntil[service] > step && cost >= aspiration)) continue;
        ties = cost < least ? 1 : ties + 1;
        least = cost;
        if (ties > 1 && random.below(ties) > 0) continue;
        chosen = service;
        target = cluster;
      }
    }
    if (chosen !== FREE) {
      clustering.move(chosen, target);
      restsUntil[chosen] = step + 2 + random.below(2 * tenure);
      walk.keep();
    }
    if (walk.due) await walk.rest();
  }
}
