import { describe, expect, it } from 'vitest';
import {
  checkOracle,
  createRandom,
  InputError,
  searchOracle,
  similarityGroups,
  solve,
} from '../../src/index.js';
import { similarityGenerator } from '../../src/problems/similarity-groups/generator.js';
import { searchByEllipsoid, searchByShares } from '../../src/problems/similarity-groups/pricing/exact.js';
import { heaviestGroupOf } from '../../src/problems/similarity-groups/pricing/table.js';
import { similarityGroupsProblem } from '../../src/problems/similarity-groups/problem.js';
import { agreesOn, bruteForce, expectOptimum, VARIANTS } from '../support/grouping.js';
import { range } from '../support/lists.js';
import { casesOf, forSeeds, variantsOf } from '../support/seeds.js';
import { sourceFromText } from '../support/source.js';

const DRAWS = {
  real: (random) => random.real(),
  signed: (random) => 2 * random.real() - 1,
  negative: (random) => -random.below(9),
  ties: (random) => random.below(2),
  zero: () => 0,
};

function matrixOf(count: number, kind: string, random) {
  const matrix = range(count).map(() => Array(count).fill(0));
  for (const row of range(count)) {
    for (const column of range(row)) matrix[row][column] = matrix[column][row] = DRAWS[kind](random);
  }
  return matrix;
}

/** A small instance with its optimum. Sizes may be equal, and may sum above the number of items. */
function draw(seed: number, most = 10) {
  const random = createRandom(seed);
  const count = most - random.below(2) * random.below(most);
  const matrix = matrixOf(count, [...Object.keys(DRAWS), 'real', 'signed'][random.below(7)], random);
  const classes = count >= 3 && random.below(5) === 0 ? 2 + random.below(2) : 0;
  const sizes = range(1 + random.below(3)).map(() => classes || 1 + random.below(5));
  const categoryOf = range(count).map((item) => (item < classes ? item : random.below(classes)));
  const categories = classes
    ? Object.fromEntries(categoryOf.map((category, item) => [item + 1, category]))
    : undefined;
  const optimum = bruteForce({
    count,
    sense: 'max',
    mayLeaveOut: true,
    types: sizes.map((size) => ({ minSize: size, maxSize: size, minCount: 1, maxCount: 1 })),
    cost: (items) =>
      classes && new Set(items.map((item) => categoryOf[item])).size < classes
        ? null
        : items.flatMap((a) => items.map((b) => matrix[a][b] / 2)).reduce((sum, half) => sum + half),
  });
  return { problem: similarityGroups({ matrix, sizes, categories }), optimum };
}

const agrees = (options, runs: number, most?: number) => agreesOn((seed) => draw(seed, most), runs, options);

describe('equals brute force', () => {
  it.each(VARIANTS)('with %j', (options) => agrees(options, 60));
  it('with MIP pricing', () => agrees({ pricing: ['local-search', 'mip'] }, 12, 7));
  it.each(variantsOf(['natural', 'star']))('with the model %s', (model) =>
    agrees({ method: 'compact', model }, 12, 6),
  );
  it('on two threads', () => agrees({ threads: 2, heuristics: false }, 12));
});

describe.each([
  ['shares', searchByShares],
  ['ellipsoid', searchByEllipsoid],
])('the search by %s', (name, search) => {
  const oracle = searchOracle(name, (request, sink) => search(heaviestGroupOf(request), sink));

  it.each(Object.keys(DRAWS))('prices and lists %s similarities exactly', async (kind) => {
    const problem = similarityGroups({ matrix: matrixOf(14, kind, createRandom(2)), sizes: [1, 3, 5, 8] });
    expect(await checkOracle(problem, oracle, { cases: 30 })).toMatchObject({ cases: 30, missed: 0 });
  });

  it.each([1e-9, 1, 1e9])('agrees with the other on 26 items, in units of %d', async (unit) => {
    const matrix = matrixOf(26, 'signed', createRandom(3)).map((row) => row.map((value) => unit * value));
    const other = search === searchByShares ? searchByEllipsoid : searchByShares;
    const reference = searchOracle('other', (request, sink) => other(heaviestGroupOf(request), sink));
    const report = await checkOracle(similarityGroups({ matrix, sizes: [9, 17] }), oracle, {
      cases: 12,
      reference,
    });
    expect(report.improvable).toBeGreaterThan(0);
  });
});

it('gives the same optimum by listing and by branching where the root leaves a gap', async () => {
  let trees = 0;
  const covered = () => expect(trees).toBeGreaterThanOrEqual(casesOf(2));
  await forSeeds({ count: 6, covered }, async (seed) => {
    const problem = similarityGroups({
      matrix: matrixOf(18, 'signed', createRandom(seed)),
      sizes: [5, 5, 4, 3],
    });
    const branched = await solve(problem, { threads: 1, enumeration: false, heuristics: false, cuts: false });
    await expectOptimum(problem, branched.objective, { threads: 1 + (seed % 2) });
    if (branched.nodes > 1) trees++;
  });
});

it('has a heuristic that finds a solution and claims no bound', async () => {
  const problem = similarityGroups({ matrix: matrixOf(9, 'real', createRandom(1)), sizes: [3, 4] });
  const { objective } = await solve(problem, { threads: 1 });
  const result = await solve(problem, { method: 'annealing', threads: 1 });
  expect(result).toMatchObject({ status: 'feasible', objective: expect.closeTo(objective!, 9) });
});

it('reads what its generator writes', () => {
  const text = similarityGenerator.generate({ items: 12, density: 1, size: 4 }, createRandom(1));
  const instance = similarityGroupsProblem.definition.read!(sourceFromText('generated.txt', text, {}));
  expect(instance).toMatchObject({ count: 12, sizes: [4] });
  expect(instance.similarities.filter((value) => value > 0 && value < 1)).toHaveLength(12 * 11);
  expect(() => similarityGenerator.generate({ items: 3, density: 1, size: 4 }, createRandom(1))).toThrow(
    /--size/,
  );
});

it('takes labelled pairs', async () => {
  const pairs = [
    ['tea', 'cup', 3],
    ['cup', 'tea', 3],
    ['tea', 'pot'],
    ['pot', 'lid', 2],
  ];
  const { groups } = await expectOptimum(similarityGroups({ pairs, sizes: [2, 2] }), 5);
  expect(groups).toEqual([
    ['tea', 'cup'],
    ['pot', 'lid'],
  ]);
});

it.each([
  [undefined, /either pairs or matrix/],
  [{ pairs: [[1, 2]] }, /size of at least one group/],
  [{ pairs: [[1, 2]], sizes: [0] }, /at least 1, not 0/],
  [{ pairs: [[1, 1]], sizes: [1] }, /pairs\[0\] pairs '1' with itself/],
  [{ pairs: [[1, 2, NaN]], sizes: [1] }, /pairs\[0\].*finite/],
  [
    {
      pairs: [
        [1, 2, 1],
        [2, 1, 3],
      ],
      sizes: [1],
    },
    /pairs\[1\] is 3, but the pair was given 1/,
  ],
  [{ pairs: [[1, 2]], items: [1], sizes: [1] }, /'2' is not in items/],
  [
    {
      matrix: [
        [0, 1],
        [2, 0],
      ],
      sizes: [1],
    },
    /symmetric/,
  ],
  [{ matrix: [[0, 1], [1]], sizes: [1] }, /matrix\[1\] must hold 2/],
  [{ pairs: [[1, 2]], sizes: [2], categories: { 1: 'a' } }, /lacks the item '2'/],
  [{ pairs: [[1, 2]], sizes: [1], categories: { 1: 'a', 2: 'b' } }, /size cannot be 1/],
])('refuses %j', (input, message) => {
  expect(() => similarityGroups(input)).toThrow(InputError);
  expect(() => similarityGroups(input)).toThrow(message);
});
