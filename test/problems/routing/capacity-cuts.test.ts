import { expect, test } from 'vitest';
import { createRandom, routing } from '../../../src/index.js';
import { needsTwoVisits } from '../../../src/problems/routing/one-visit.js';
import { casesOf, forSeeds } from '../../support/seeds.js';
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

test('no capacity cut or two-path cut removes any solution', async () => {
  const checked = { '<=': 0, '>=': 0 };
  const covered = () => expect(Math.min(...Object.values(checked))).toBeGreaterThan(1000);
  await forSeeds({ count: 200, covered }, async (seed) => {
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
});

test('no route serves in one visit a set that is said to need two', async () => {
  let split = 0;
  const covered = () => expect(split).toBeGreaterThan(casesOf(100));
  await forSeeds({ count: 300, covered }, async (seed) => {
    const data = { ...randomCase(seed, 6), capacity: Infinity, vehicles: undefined };
    const instance = problemOf(data)?.instance;
    if (!instance?.times) return;
    const stretches = new Set<string>();
    for (const route of allSolutions(data).flat()) {
      for (let end = 1; end <= route.length; end++) {
        for (let first = 0; first < end; first++) stretches.add(route.slice(first, end).sort().join());
      }
    }
    for (let bits = 2; bits < 2 ** instance.size; bits += 2) {
      const members = [...data.demands.keys()].filter((site) => bits & (1 << site));
      if (!needsTwoVisits(instance, members)) continue;
      split++;
      expect(stretches).not.toContain(members.join());
    }
  });
});

test('three customers that need two vehicles are not served by one and a half', () => {
  const customers = [1, 2, 3, 4].map((x) => ({ x, y: 9, demand: 1 }));
  const problem = routing({ depot: { x: 0, y: 0 }, customers, capacity: 2 });
  const values = valuesOf(problem, [[1, 2], [2, 3], [3, 1], [4], [4]], 0.5);
  const cuts = problem.definition.separate({ instance: problem.instance, values });
  expect(cuts.map((cut) => holds(cut, values))).toEqual([false]);
});
