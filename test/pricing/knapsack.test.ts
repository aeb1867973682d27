import { expect, it } from 'vitest';
import { defineProblem, knapsackOracle, solve } from '../../src/index.js';
import { sum } from '../support/lists.js';

it('a knapsack with a capacity below 0 holds no group', async () => {
  const capacities = [-1, 10];
  const weights = [3, 4, 5];
  const cost = { fixed: 5, perItem: [1, 1, 1] };
  const problem = defineProblem({
    name: 'overfull',
    sense: 'max',
    usage: 'at-most-once',
    items: () => weights.length,
    groupTypes: () => capacities.map(() => ({ maxCount: 1 })),
    cost: (_, items, type) =>
      sum(items.map((item) => weights[item])) > capacities[type] ? null : cost.fixed + items.length,
    oracles: [knapsackOracle('knapsack', (_, type) => ({ capacity: capacities[type], weights, cost }))],
  });
  expect(await solve(problem({}), { threads: 1 })).toMatchObject({ status: 'optimal', objective: 7 });
});
