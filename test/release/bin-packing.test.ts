// In release 0.1.0, items of equal weight are distinct to every caller.
import { binPacking, check, checkOracle, defineOracle, solve } from 'branch-and-price';
import { expect, test } from 'vitest';
import knapsack from './fixtures/examples/bin-packing/knapsack.js';
import bins from './fixtures/examples/oracles/bins.js';
import { readJson } from './support.js';

/** Best fit takes five bins, and four are enough. */
const weights = [5, 4, 4, 3, 2, 2, 5, 4, 4, 3, 2, 2];
const items = [...'abcdefghijkl'];
const labelled = binPacking({ capacity: 10, weights, items });
const best = ['adf', 'bce', 'gjl', 'hik'].map((bin) => [...bin]);

test.each([
  ['their labels', items, items],
  ['numbers from 1', undefined, weights.map((_, item) => String(item + 1))],
])('groups name every item once, by %s', async (_, items, labels) => {
  const { status, groups, groupTypes } = await solve(binPacking({ capacity: 10, weights, items }), {
    threads: 1,
  });
  expect({ status, groupTypes }).toEqual({ status: 'optimal', groupTypes: undefined });
  expect(groups.flat().sort()).toEqual(labels.toSorted());
  const loads = groups.map((bin) => bin.reduce((sum, label) => sum + weights[labels.indexOf(label)], 0));
  expect(loads).toEqual([10, 10, 10, 10]);
});

test('the problem shows each item', () => {
  expect(labelled.instance).toMatchObject({ capacity: 10, weights, labels: items });
  expect(labelled.definition.items(labelled.instance)).toEqual(items);
  expect(labelled.definition.cost(labelled.instance, [1, 2, 4], 0)).toBe(1);
  expect(labelled.definition.cost(labelled.instance, [1, 2, 3], 0)).toBeNull();
});

test('check accepts a packing', () => {
  expect(check(labelled, best)).toEqual({ feasible: true, objective: 4 });
});

test.each([
  ['an item in the place of its equal', 'adf bce gjl hbk'],
  ['an item twice in a bin', 'adf bbe gjl hik'],
  ['a missing item', 'adf bce gjl hk'],
  ['an item too many', 'adf bce gjl hik b'],
  ['an unknown label', 'adf bce gjl hzk'],
  ['a bin that is too heavy', 'adfe bc gjl hik'],
])('check refuses %s', (_, packing) => {
  const groups = packing.split(' ').map((bin) => [...bin]);
  expect(check(labelled, groups)).toEqual({ feasible: false, reason: expect.any(String) });
});

test('a start that cannot be bettered comes back with the same items in each bin', async () => {
  const start = ['ajk', 'bil', 'gde', 'chf'].map((bin) => [...bin]);
  const { status, groups } = await solve(labelled, { start, threads: 1 });
  const unordered = (packing) => packing.map((bin) => bin.toSorted().join('')).sort();
  expect(status).toBe('optimal');
  expect(unordered(groups)).toEqual(unordered(start));
});

test('a start that lacks an item is refused', async () => {
  const start = [...best.slice(0, 3), [...'hbk']];
  await expect(solve(labelled, { start })).rejects.toMatchObject({ name: 'InputError' });
});

test("a user's oracle gets a weight and a dual for each super-node, also below the root", async () => {
  // Its LP needs less than five bins, and the optimum is six.
  const { input, optimum } = readJson('checkpoints/bin-packing-demands.json');
  const seen = new Set<string>();
  const own = defineOracle({
    name: 'own',
    price(request) {
      const { instance, superNodes, duals, apart } = request;
      const weigh = (members) => members.reduce((sum, item) => sum + input.weights[item], 0);
      expect(instance).toMatchObject({ capacity: input.capacity, weights: superNodes.map(weigh) });
      expect(duals).toHaveLength(superNodes.length);
      if (superNodes.length === input.weights.length && apart.length === 0) seen.add('root');
      if (superNodes.some((members) => members.length > 1)) seen.add('together');
      return knapsack.price(request);
    },
  });
  const options = { pricing: [own, bins], heuristics: false, enumeration: false, cuts: false, threads: 1 };
  const result = await solve(binPacking(input), options);
  expect(result).toMatchObject({ status: 'optimal', objective: optimum });
  expect([...seen]).toEqual(['root', 'together']);
  expect(result.pricing.find(({ name }) => name === 'own').columns).toBeGreaterThan(0);
});

test("a user's oracle passes the checker, against the built-in one", async () => {
  expect(await checkOracle(labelled, bins, { reference: 'knapsack' })).toMatchObject({
    cases: 100,
    missed: 0,
  });
});
