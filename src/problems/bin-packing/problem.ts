import { type CompactModel, defineProblem, type PricingModel, type Term, type Variable } from '../../api.js';
import { assignToFewestGroups } from '../shared/assignment-model.js';
import { bestFit, fewestBins } from './greedy.js';
import { type BinPackingInstance, weightOf } from './instance.js';
import { knapsackOracle } from './knapsack.js';
import { readBpplib } from './read.js';

function load({ weights }: BinPackingInstance, members: readonly Variable[]): Term[] {
  return members.map((member, item) => [weights[item], member]);
}

const pricingModel: PricingModel<BinPackingInstance> = (model, chosen, { instance }) => {
  model.addToObjective([], 1);
  model.constrain(load(instance, chosen), '<=', instance.capacity);
};

const assignment: CompactModel<BinPackingInstance> = (model, instance) => {
  const { weights, capacity } = instance;
  return assignToFewestGroups(
    model,
    { items: weights.length, groups: bestFit(instance).length },
    (members, used) => {
      model.constrain([...load(instance, members), [-capacity, used]], '<=', 0);
      members.forEach((member, item) => {
        if (weights[item] === 0)
          model.constrain(
            [
              [1, member],
              [-1, used],
            ],
            '<=',
            0,
          );
      });
    },
  );
};

/** Bin packing: put all items into the fewest bins of one capacity. */
export const binPackingProblem = defineProblem<BinPackingInstance>({
  name: 'bin-packing',
  module: import.meta.url,
  sense: 'min',
  usage: 'at-least-once',
  items: (instance) => instance.labels ?? instance.weights.length,
  cost: (instance, items) => (weightOf(instance, items) <= instance.capacity ? 1 : null),
  integerCosts: true,
  costRange: () => [1, 1],
  contract: (instance, superNodes) => ({
    capacity: instance.capacity,
    weights: superNodes.map((items) => weightOf(instance, items)),
    labels: null,
  }),
  read: readBpplib,
  presolve: (instance) =>
    instance.weights.some((weight) => weight > instance.capacity)
      ? { bound: Infinity }
      : { bound: fewestBins(instance), solution: bestFit(instance) },
  oracles: [knapsackOracle],
  pricingModel,
  pricing: ['knapsack'],
  compactModels: { assignment },
});
