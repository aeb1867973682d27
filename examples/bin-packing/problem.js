import { defineProblem } from 'branch-and-price';
import knapsack from './knapsack.js';

const weigh = (weights, items) => items.reduce((sum, item) => sum + weights[item], 0);

export default defineProblem({
  name: 'my-bin-packing',
  module: import.meta.url,
  sense: 'min',
  usage: 'at-least-once',
  items: ({ weights }) => weights.length,
  cost: ({ weights, capacity }, items) => (weigh(weights, items) <= capacity ? 1 : null),
  integerCosts: true,
  contract: ({ weights, capacity }, superNodes) => ({
    capacity,
    weights: superNodes.map((items) => weigh(weights, items)),
  }),
  pricingModel(model, chosen, { instance }) {
    const load = chosen.map((variable, item) => [instance.weights[item], variable]);
    model.constrain(load, '<=', instance.capacity);
    model.addToObjective([], 1);
  },
  oracles: [knapsack],
});
