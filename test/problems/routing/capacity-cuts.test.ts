import { expect, test } from 'vitest';
import { createRandom, routing } from '../../../src/index.js';
import { forSeeds } from '../../support/seeds.js';
import { allSolutions, problemOf, randomCase } from './support.js';

/** The sum of each variable over some routes of sites from 1. */
function valuesOf({ definition, instance }, routes: number[][], weight = 1): Float64Array {
  const names = definition.variables(instance).map((variable) => variable.name ?? variable);
  const values = new Float64Array(names.length);
  for (const route of routes) {
    const items = route.map((site) => site - 1);
    for (const [value, variable] of definition.measure(instance, items, 0)) {
      values[typeof variable === 'number' ? variable : names.indexOf(variable)] += weight * value;
    }
  }
  return values;
}

function holds({ terms, relation, rightHandSide }, values: Float64Array): boolean {
  const sum = terms.reduce((total, [factor, variable]) => total + factor * values[variable], 0);
  return relation === '<=' ? sum <= rightHandSide : sum >= rightHandSide;
}

test('no capacity cut removes any solution', async () => {
  const checked = { '<=': 0, '>=': 0 };
  await forSeeds(200, async (seed) => {
    const data = randomCase(seed, 6);
    const problem = problemOf(data);
    if (!problem) return;
    const { definition, instance } = problem;
    const random = createRandom(seed);
    const solutions = allSolutions(data).map((routes) => valuesOf(problem, routes));
    for (let round = 0; round < 4; round++) {
      const values = valuesOf(problem, []).map(() => (random.below(3) === 0 ? random.real() : 0));
      for (const cut of definition.separate({ instance, values })) {
        expect(solutions.filter((solution) => !holds(cut, solution))).toEqual([]);
        checked[cut.relation] += solutions.length;
      }
    }
  });
  expect(Math.min(...Object.values(checked))).toBeGreaterThan(1000);
});

test('three customers that need two vehicles are not served by one and a half', () => {
  const customers = [1, 2, 3, 4].map((x) => ({ x, y: 9, demand: 1 }));
  const problem = routing({ depot: { x: 0, y: 0 }, customers, capacity: 2 });
  const values = valuesOf(problem, [[1, 2], [2, 3], [3, 1], [4], [4]], 0.5);
  const cuts = problem.definition.separate({ instance: problem.instance, values });
  expect(cuts.map((cut) => holds(cut, values))).toEqual([false]);
});
