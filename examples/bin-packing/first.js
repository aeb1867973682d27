import { defineProblem, solve } from 'branch-and-price';

const binPacking = defineProblem({
  name: 'my-bin-packing',
  sense: 'min',
  usage: 'at-least-once',
  items: ({ weights }) => weights.length,
  cost: ({ weights, capacity }, items) =>
    items.reduce((sum, item) => sum + weights[item], 0) <= capacity ? 1 : null,
  integerCosts: true,
});

const result = await solve(binPacking({ capacity: 10, weights: [5, 4, 4, 3, 2, 2, 7, 3] }));
console.log(result.status, result.objective, result.groups);
