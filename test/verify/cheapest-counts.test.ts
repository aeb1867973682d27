// The split into the cheapest counts of bars and all others, whose first child is searched only up to the cost of those counts.
import { expect, test } from 'vitest';
import { binPacking, createRandom, solve } from '../../src/index.js';
import { listOf } from '../support/lists.js';
import { forSeeds } from '../support/seeds.js';
import { certify, freshPath, rejection, verifySteps } from './support.js';

function drawLengths(seed: number) {
  const random = createRandom(seed);
  const weights = listOf(4 + random.below(5), () => 15 + random.below(50));
  const stock = listOf(2 + random.below(4), (place) => {
    const length = place === 0 ? 100 : 40 + random.below(90);
    if (place > 1 && random.below(4) === 0) return { length, cost: 0, quantity: 1 };
    return {
      length,
      cost: length + random.below(9),
      ...(place > 0 && random.below(3) === 0 && { quantity: 3 }),
    };
  });
  return binPacking({ weights, demands: weights.map(() => 1 + random.below(8)), stock });
}

const isSplit = (steps) =>
  steps.some((step, line) => step.step === 'counts' && step.node === `${steps[line - 1].node}0`);

test.each([[{ heuristics: false }], [{ heuristics: false, enumeration: false }]])(
  'with %j it verifies, and cannot be bent to prove more',
  (options) => {
    let splits = 0;
    return forSeeds({ count: 60, covered: () => expect(splits).toBeGreaterThan(0) }, async (seed) => {
      const problem = drawLengths(seed);
      const { result, steps } = await certify(problem, { ...options, nodeLimit: 300 });
      if (!isSplit(steps) || result.status !== 'optimal') return;
      splits++;
      const plain = await solve(problem, { threads: 1, disable: ['count-search'], nodeLimit: 300 });
      expect(plain.objective).toBeGreaterThanOrEqual(result.objective);
      const bound = steps.at(-1).cost + 1;
      const bent = steps.map((step) => ('bound' in step ? { ...step, bound } : step));
      expect(await verifySteps(problem, bent.with(-1, { step: 'claim', bound }))).toMatchObject({
        verified: false,
      });
    });
  },
);

test('a node is spared only the costs that its counts cannot reach', async () => {
  // Two pieces need two bars, for 6. One bar costs at most 3, so with one the goal is 4.
  const problem = binPacking({ weights: [6], demands: [2], stock: [{ length: 10, cost: 3 }] });
  const check = (least, bound) =>
    verifySteps(problem, [
      { format: 'branch-and-price certificate', version: 1, problem: 'bin-packing', items: 1 },
      { step: 'count', node: '', type: 0, least },
      { step: 'bound', node: '0', bound, scale: 1, duals: [0], floors: [1] },
      { step: 'bound', node: '1', bound: least, scale: 1, duals: [1], floors: [0] },
      { step: 'claim', bound },
    ]);
  expect(await check(2, 2)).toMatchObject({ verified: true, lowerBound: 6 });
  for (const least of [3, 4, 2 ** 52]) expect(await check(least, 3)).toEqual(rejection(/not enough/, 4));
  expect(await check(1, 3)).toEqual(rejection(/not enough/, 3));
});

test('each claim verifies when the search goes on from checkpoints', () =>
  forSeeds(30, async (seed) => {
    const [problem, checkpoint, certificate] = [drawLengths(seed), freshPath(), freshPath()];
    for (const [run, nodeLimit] of [1, 2, 4, 100].entries()) {
      const resume = run > 0 ? checkpoint : undefined;
      await certify(problem, { heuristics: false, nodeLimit, checkpoint, resume }, certificate);
    }
  }));
