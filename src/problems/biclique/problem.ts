import { defineProblem } from '../../plugin/api.js';
import { BUILT_IN } from '../shared/built-in.js';
import { compactModels } from './models/compact.js';
import { generators } from './generators.js';
import { readBiclique } from './formats/read.js';
import { type BicliqueInstance, clusterCost, hasWholeCosts, contractServices } from './instance.js';
import { methods } from './heuristics/methods.js';
import { primalHeuristic } from './heuristics/primal.js';
import { mergeServices } from './presolve/merge.js';
import { presolve } from './presolve/presolve.js';
import { mipPairs, pricingModel } from './models/pricing.js';
import { guessDuals } from './duals/ascent.js';
import { closedSetFinish } from './finish/closed-sets.js';
import { bipartiteQpOracle } from './oracles/bipartite-qp.js';
import { closureOracle } from './oracles/closure.js';
import { localSearchOracle } from './oracles/local-search.js';
import { propagationOracle } from './oracles/propagation.js';
import { presentClusters } from './presentation.js';
import { largeBounder } from './bounds/bounder.js';
import { fillClusters } from './tidy.js';

/** k-clustering minimum biclique completion: split the services into k clusters, adding the fewest or the cheapest edges. */
export const bicliqueProblem = defineProblem<BicliqueInstance>({
  ...BUILT_IN,
  name: 'biclique',
  module: import.meta.url,
  sense: 'min',
  usage: 'at-least-once',
  items: (instance) => instance.serviceLabels ?? instance.neighbors.length,
  groupTypes: (instance) => [{ maxCount: instance.k }],
  cost: clusterCost,
  integerCosts: hasWholeCosts,
  costRange: (instance) => [
    0,
    clusterCost(
      instance,
      instance.neighbors.map((_, service) => service),
    ),
  ],
  contract: contractServices,
  merge: mergeServices,
  presolve,
  heuristics: [primalHeuristic],
  methods,
  tidy: fillClusters,
  oracles: [localSearchOracle, closureOracle, mipPairs, propagationOracle, bipartiteQpOracle],
  pricing: ['local-search', 'closure', 'mip'],
  pricingModel,
  guessDuals,
  bounder: largeBounder,
  finish: closedSetFinish,
  compactModels,
  generators,
  present: presentClusters,
  read: readBiclique,
  flags: {
    edgeCosts: {
      description:
        'what each edge costs to add, if not 1: rows of service, client and cost, or a labelled table',
      type: 'file',
    },
    clientWeights: {
      description: 'a table of client and weight, which multiplies the costs of its edges',
      type: 'file',
    },
  },
  instanceOptions: [
    'k',
    'columns',
    'weights',
    'format',
    'header',
    'delimiter',
    'clientsFrom',
    'minValue',
    'split',
  ],
});
