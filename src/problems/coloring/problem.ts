import { type CompactModel, defineProblem, type PricingModel } from '../../plugin/api.js';
import { assignToFewestGroups } from '../shared/assignment-model.js';
import { BUILT_IN } from '../shared/built-in.js';
import { UNSTOPPED } from '../shared/lookout.js';
import { sumOf } from '../shared/rows.js';
import { largeClique, saturationColoring } from './greedy.js';
import { independentSetOracle } from './independent-set.js';
import { classesOf, type ColoringInstance, contractVertices, edgesOf, isIndependent } from './instance.js';
import { localSearchOracle } from './local-search.js';
import { readColoring } from './read.js';
import { tabuHeuristic } from './tabu.js';

function colorCost(instance: ColoringInstance, vertices: readonly number[]): number | null {
  return isIndependent(instance, vertices) ? 1 : null;
}

const pricingModel: PricingModel<ColoringInstance> = (model, chosen, { instance }) => {
  model.addToObjective([], 1);
  for (const edge of edgesOf(instance)) model.constrain(sumOf(edge.map((vertex) => chosen[vertex])), '<=', 1);
};

const assignment: CompactModel<ColoringInstance> = (model, instance, control = UNSTOPPED) => {
  const { neighbors } = instance;
  const lonely = [...neighbors.keys()].filter((vertex) => neighbors[vertex].length === 0);
  const cliques = [...edgesOf(instance), ...lonely.map((vertex) => [vertex])];
  const shape = { items: neighbors.length, groups: classesOf(saturationColoring(instance, control)).length };
  return assignToFewestGroups(model, shape, (members, used) => {
    for (const clique of cliques) {
      model.constrain([[-1, used], ...sumOf(clique.map((vertex) => members[vertex]))], '<=', 0);
    }
  });
};

/** Graph colouring: split the vertices into the fewest sets that hold no edge. */
export const coloringProblem = defineProblem<ColoringInstance>({
  ...BUILT_IN,
  name: 'coloring',
  module: import.meta.url,
  sense: 'min',
  usage: 'at-least-once',
  items: (instance) => instance.labels ?? instance.neighbors.length,
  cost: colorCost,
  present: ({ labels }) => ({
    item: labels ? 'item' : ['vertex', 'vertices'],
    group: 'colour',
    unit: 'colour',
  }),
  integerCosts: true,
  costRange: () => [1, 1],
  contract: contractVertices,
  read: readColoring,
  instanceOptions: ['columns', 'format', 'header', 'delimiter', 'minValue', 'split'],
  presolve(instance, control = UNSTOPPED) {
    const clique = largeClique(instance, control);
    const duals = new Uint8Array(instance.neighbors.length);
    for (const vertex of clique) duals[vertex] = 1;
    return { bound: clique.length, duals, solution: classesOf(saturationColoring(instance, control)) };
  },
  heuristics: [tabuHeuristic],
  methods: [tabuHeuristic],
  oracles: [localSearchOracle, independentSetOracle],
  pricingModel,
  pricing: ['local-search', 'independent-set'],
  compactModels: { assignment },
});
