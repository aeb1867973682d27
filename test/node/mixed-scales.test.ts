import { expect, test } from 'vitest';
import { biclique, defineProblem, searchOracle, similarityGroups, solve } from '../../src/index.js';
import { createRandom } from '../../src/model/random.js';
import { bruteForce, expectOptimum, type Spec } from '../support/grouping.js';
import { range } from '../support/lists.js';
import { casesOf } from '../support/seeds.js';

/** Where rounding prevents a proof the solve may end without one, but its bounds must hold. */
async function expectBounds(problem, optimum: number, tolerance: number, options = {}) {
  const result = await solve(problem, { threads: 1, timeLimit: 20, ...options });
  expect(result.lowerBound ?? -Infinity).toBeLessThanOrEqual(optimum + tolerance);
  expect(result.upperBound ?? Infinity).toBeGreaterThanOrEqual(optimum - tolerance);
  return Number(result.status === 'optimal');
}

/** A partitioning problem with a cost drawn for each group. */
function tabulated(count: number, draw: () => number) {
  const costs = range(2 ** count).map(draw);
  const cost = (items: readonly number[]) => costs[items.reduce((mask, item) => mask | (1 << item), 0)];
  const factory = defineProblem({
    name: 'table',
    sense: 'min',
    usage: 'exactly-once',
    items: () => count,
    cost: (_, items) => cost(items),
  });
  return { problem: factory({}), optimum: bruteForce({ count, sense: 'min', cost })! };
}

test('a first solution that pays a huge penalty does not coarsen the proof', async () => {
  let proved = 0;
  for (const seed of range(casesOf(40))) {
    const random = createRandom(seed);
    const { problem, optimum } = tabulated(7, () => (random.real() < 0.6 ? 1e9 : 10 * random.real()));
    proved += await expectBounds(problem, optimum, 1e-6 * optimum);
  }
  expect(proved).toBeGreaterThan(0.75 * casesOf(40));
});

test('a search skips no gain above the tolerance as a tie, however large the duals', async () => {
  const oracle = searchOracle('one-group', function* (_, sink) {
    yield 0.5;
    if (sink.threshold < 0.5) sink.take([0], 0.5);
    return true;
  });
  const terms = { goal: 'bound', sense: 'min', tolerance: 1e-3, duals: Float64Array.of(1e13), groupDual: 0 };
  const answer = await oracle.price({ ...terms, shouldStop: () => false, pause: () => {} } as never);
  expect(answer.bound).toBe(-0.5);
});

test('biclique weights of 10¹² beside small ones fake no bound and trap no search', async () => {
  for (const seed of range(casesOf(60))) {
    const random = createRandom(seed);
    const matrix = range(9).map(() => range(9).map(() => random.below(2)));
    const weights = matrix.map(() => (random.real() < 0.2 ? 1e12 : 1 + random.below(3)));
    const cost: Spec['cost'] = (services) => {
      const reached = range(9).filter((client) => services.some((service) => matrix[service][client]));
      const added = (service: number) => reached.filter((client) => !matrix[service][client]).length;
      return services.reduce((sum, service) => sum + weights[service] * added(service), 0);
    };
    const optimum = bruteForce({ count: 9, sense: 'min', types: [{ maxCount: 5 }], cost })!;
    await expectBounds(biclique({ matrix, weights, k: 5 }), optimum, 0, { heuristics: false });
  }
});

test('a compact model with huge penalties claims no more than HiGHS proved', async () => {
  const types = [{ minCount: 3, maxCount: 3, minSize: 2, maxSize: 2 }];
  for (const seed of range(casesOf(15))) {
    const random = createRandom(seed);
    const half = range(8).map(() => range(8).map(() => (random.real() < 0.3 ? -1e9 : random.real())));
    const matrix = range(8).map((a) => range(8).map((b) => half[Math.min(a, b)][Math.max(a, b)]));
    const cost: Spec['cost'] = ([a, b]) => matrix[a][b];
    const optimum = bruteForce({ count: 8, sense: 'max', mayLeaveOut: true, types, cost })!;
    const problem = similarityGroups({ matrix, sizes: [2, 2, 2] });
    await expectBounds(problem, optimum, 1e-6 * Math.abs(optimum), { method: 'compact' });
  }
});

test('huge costs are proved although no small group is allowed to show their size', async () => {
  const factory = defineProblem({
    name: 'halves',
    sense: 'min',
    usage: 'exactly-once',
    items: () => 10,
    cost: (_, items) => (items.length === 5 ? 2 ** 50 : null),
  });
  await expectOptimum(factory({}), 2 ** 51);
});
