import { defineProblem, type GroupType, type MasterVariableDefinition, pathModel } from '../../plugin/api.js';
import { BUILT_IN, following } from '../shared/built-in.js';
import { oncePer } from '../shared/once.js';
import { capacityCuts, type Link } from './capacity-cuts.js';
import { fleetRows } from './fleet-rows.js';
import { readRouting, routingFlags } from './formats/read.js';
import { solFormat } from './formats/sol.js';
import { graphOf, namerOf } from './graph.js';
import { ruinAndRecreate } from './heuristic/search.js';
import { fewestRoutes, fleetOf, routeCost, type RoutingInstance } from './instance.js';
import { detailsOf, presentRoutes } from './presentation.js';
import { presolveRouting } from './presolve.js';
import { networkOf } from './scaling.js';
import { solveSingleTour } from './tour/single-tour.js';
import { scaleOf } from './units.js';

function typesOf(instance: RoutingInstance): GroupType[] {
  const { kinds } = fleetOf(instance);
  return kinds.map(({ count }, type) => {
    const maxCount = Math.min(count, instance.labels.length);
    if (kinds.length > 1) return { name: networkOf(instance)?.fleet[type].name, maxCount };
    return { minCount: Math.min(fewestRoutes(instance), maxCount), maxCount };
  });
}

/** A customer with a penalty has a variable in its row, which is 1 if no route serves it. */
function omissionsOf(instance: RoutingInstance): MasterVariableDefinition[] {
  const { penalties } = fleetOf(instance);
  return instance.labels.flatMap((label, item) => {
    const cost = penalties?.[item + 1] ?? Infinity;
    return cost < Infinity ? { name: `${label} left out`, cost, upper: 1, integer: true, item } : [];
  });
}

function costUnitOf(instance: RoutingInstance): number {
  const { kinds, penalties } = fleetOf(instance);
  const rates = scaleOf(kinds.map(({ rate }) => rate));
  const sums = scaleOf(
    kinds.map(({ fixedCost }) => fixedCost),
    penalties ?? [],
  );
  const scale = Math.max(instance.distanceScale * rates.scale, sums.scale);
  return instance.wholeDistances && rates.exact && sums.exact && scale <= 1e4 ? 1 / scale : 0;
}

const paths = pathModel({ graph: graphOf, groupTypes: typesOf });
for (const { price } of paths.oracles)
  Object.assign(price, following({ cost: routeCost, measure: paths.measure }));
const variablesOf = oncePer(paths.variables);

/** Each variable with the ends of its arc. */
const linksOf = oncePer((instance: RoutingInstance): Link[] => {
  const variableOf = namerOf(instance);
  const ends = new Map<string, Omit<Link, 'variable'>>();
  for (let from = 0; from < instance.size; from++)
    for (let to = 0; to < instance.size; to++) ends.set(variableOf(from, to), { from, to });
  return variablesOf(instance).flatMap((each, variable) => {
    const arc = ends.get(typeof each === 'string' ? each : each.name);
    return arc ? { variable, ...arc } : [];
  });
});

/** Vehicle routing: serve the customers by routes of the least total cost. */
export const routingProblem = defineProblem<RoutingInstance>({
  ...BUILT_IN,
  name: 'routing',
  module: import.meta.url,
  sense: 'min',
  usage: 'exactly-once',
  items: ({ labels }) => labels,
  ...paths,
  variables: variablesOf,
  masterVariables: omissionsOf,
  // From the instance itself, so that the check of a solution does not rest on the graph.
  cost: routeCost,
  costUnit: costUnitOf,
  constraints: fleetRows,
  separate: ({ instance, values }) => capacityCuts(instance, linksOf(instance), values),
  flags: routingFlags,
  read: readRouting,
  instanceOptions: ['columns', 'header', 'delimiter'],
  present: presentRoutes,
  details: detailsOf,
  solutionFormats: { sol: solFormat },
  presolve: presolveRouting,
  specialCase: (instance, control) => solveSingleTour(instance, costUnitOf(instance), control),
  heuristics: [ruinAndRecreate],
  methods: [ruinAndRecreate],
});
