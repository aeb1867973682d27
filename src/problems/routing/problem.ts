import { defineProblem, type GroupType, pathModel } from '../../api.js';
import { readRouting, routingFlags } from './formats/read.js';
import { solFormat } from './formats/sol.js';
import { graphOf } from './graph.js';
import { annealingHeuristic } from './heuristic/annealing.js';
import { routeCost, routesFor, type RoutingInstance } from './instance.js';

function fleetOf(instance: RoutingInstance): GroupType[] {
  const maxCount = Math.min(instance.vehicles ?? Infinity, instance.size - 1);
  const load = instance.demands.reduce((sum, demand) => sum + demand, 0);
  return [{ minCount: Math.min(routesFor(instance, load), maxCount), maxCount }];
}

/** Vehicle routing: serve every customer from one depot, by routes of the least total distance. */
export const routingProblem = defineProblem<RoutingInstance>({
  name: 'routing',
  module: import.meta.url,
  sense: 'min',
  usage: 'exactly-once',
  items: ({ labels }) => labels,
  ...pathModel({ graph: graphOf, groupTypes: fleetOf }),
  // From the instance itself, so that the check of a solution does not rest on the graph.
  cost: routeCost,
  integerCosts: ({ wholeDistances, distanceScale }) => wholeDistances && distanceScale === 1,
  flags: routingFlags,
  read: readRouting,
  solutionFormats: { sol: solFormat },
  heuristics: [annealingHeuristic],
  methods: [annealingHeuristic],
});
