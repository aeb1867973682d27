import { describe, expect, it } from 'vitest';
import { binPacking, checkOracle, createRandom, InputError } from '../../src/index.js';
import { readBinPacking } from '../../src/problems/bin-packing/read.js';
import { agreesOn, bruteForce, expectOptimum, unaided, VARIANTS } from '../support/grouping.js';
import { range } from '../support/lists.js';
import { sourceFromText } from '../support/source.js';

/** Small capacities give equal weights, huge ones a coarse table. Some items weigh nothing, or fit nowhere. */
function draw(seed: number, capacities = [6, 20, 100, 100, 1e9]) {
  const random = createRandom(seed);
  const count = 10 - random.below(2) * random.below(11);
  const capacity = capacities[random.below(capacities.length)];
  const [least, most] = [
    [0, 1.1],
    [0.2, 0.55],
    [0.2, 0.55],
    [0.1, 0.7],
  ][random.below(4)];
  const weights = range(count).map(() => Math.round(capacity * (least + (most - least) * random.real())));
  const cost = (items) => (items.reduce((sum, item) => sum + weights[item], 0) <= capacity ? 1 : null);
  return { problem: binPacking({ capacity, weights }), optimum: bruteForce({ count, sense: 'min', cost }) };
}

const drawUnaided = (seed: number) => {
  const { problem, optimum } = draw(seed, [6, 20, 100]);
  return { problem: unaided(problem), optimum };
};

describe('equals brute force', () => {
  it('by default', () => agreesOn(draw, 100));
  it.each(VARIANTS)('without presolve, with %j', (options) => agreesOn(drawUnaided, 30, options));
  it('with MIP pricing', () => agreesOn(drawUnaided, 8, { pricing: ['local-search', 'mip'] }));
  it('with the compact model', () => agreesOn(drawUnaided, 10, { method: 'compact' }));
  it('on two threads', () => agreesOn(drawUnaided, 12, { threads: 2, heuristics: false }));
});

it.each([1, 2])('finds planted packings into full bins by branching, on %i threads', async (threads) => {
  const options = { threads, heuristics: false, enumeration: false };
  let trees = 0;
  for (const seed of range(6)) {
    const random = createRandom(seed);
    const weights = range(10).flatMap(() => {
      const [first, second] = [30 + random.below(12), 26 + random.below(7)];
      return [first, second, 100 - first - second];
    });
    if ((await expectOptimum(binPacking({ capacity: 100, weights }), 10, options)).nodes > 1) trees++;
  }
  expect(trees).toBeGreaterThan(0);
});

it('proves that an item larger than the bin has no place', async () => {
  const problem = binPacking({ capacity: 10, weights: [3, 11, 4] });
  await expectOptimum(problem, null);
  await expectOptimum(unaided(problem), null);
});

it.each([
  [50, 40],
  [1e10, 8],
])('has an exact knapsack oracle at the capacity %d', async (capacity, cases) => {
  const random = createRandom(1);
  const weights = range(25).map(() => Math.floor(capacity * 0.6 * random.real()));
  const report = await checkOracle(binPacking({ capacity, weights }), 'knapsack', {
    cases,
    reference: 'exhaustive',
  });
  expect(report).toMatchObject({ cases, missed: 0 });
});

describe('the BPPLIB reader', () => {
  const read = (text: string) => readBinPacking(sourceFromText('items.txt', text, {}));

  it.each(['3\n10\n4\n4\n7\n', 'Three items\r\n 3\r\n10\r\n\r\n4\r\n4\r\n7', '2\n10\n4\t2\n7\t1\n'])(
    'reads %j',
    (text) => {
      expect(read(text)).toEqual({ capacity: 10, weights: [4, 4, 7], labels: null });
    },
  );

  it.each([
    ['3\n', /capacity/],
    ['2 10\n4\n4\n', /1.*number of items, and nothing more/],
    ['3\n10\n4\n4\n', /3 weights are announced, but the file has 2/],
    ['1\n0\n4\n', /2.*capacity/],
    ['1\n10\n-4\n', /3.*weight/],
    ['1\n10\n4,5\n', /3.*a weight and a demand; give --decimal comma/],
    ['2\n10\n4 2\n5\n', /4.*a weight and a demand/],
    ['1\n10\n4 1000000000\n', /limit/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });
});

it.each([
  [undefined, /weights must be an array/],
  [{ weights: [1] }, /capacity must be a whole number/],
  [{ capacity: 1, weights: [0.5] }, /weights\[0\].*smaller unit/],
  [{ capacity: 1, weights: [1], items: ['a', 'b'] }, /2 items but 1 weights/],
])('refuses %j', (input, message) => expect(() => binPacking(input)).toThrow(message));
