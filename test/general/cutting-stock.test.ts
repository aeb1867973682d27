import { describe, expect, it } from 'vitest';
import { binPacking, check, createRandom, defineProblem, knapsackOracle, solve } from '../../src/index.js';
import { ProgressLog } from '../../src/report/progress-log.js';
import { workspace } from '../cli/harness.js';
import { listOf, sum } from '../support/lists.js';
import { bruteForceMixed, drawMixed, expectMixedOptimum, mixedProblem } from '../support/mixed.js';
import { forSeeds, variantsOf } from '../support/seeds.js';

const { bnp } = workspace({
  'textbook.txt': '4\n100\n45 97\n36 610\n31 395\n14 211\n',
  'one-length.txt': '1\n6000\n1340 25000\n',
  'two-lengths.txt': '2\n6000\n1340 500\n910 200\n',
});

/** For each set of items, the fewest bins and then the least load of the last one. */
function fewestBins(capacity: number, weights: number[]): number {
  const best = [[1, 0]];
  for (let set = 1; set < 2 ** weights.length; set++) {
    const ways = weights.flatMap((weight, item) => {
      if (!((set >> item) & 1)) return [];
      const [bins, load] = best[set ^ (1 << item)];
      return [load + weight <= capacity ? [bins, load + weight] : [bins + 1, weight]];
    });
    best.push(ways.sort((a, b) => a[0] - b[0] || a[1] - b[1])[0]);
  }
  return best.at(-1)![0];
}

describe('bin packing with equal weights', () => {
  it.each([{}, { heuristics: false, enumeration: false }])('equals brute force with %j', (options) =>
    forSeeds(40, async (seed) => {
      const random = createRandom(seed);
      const capacity = 30;
      const weights = listOf(4, () => 6 + random.below(11));
      const demands = weights.map((_, item) => (item === 0 ? 1 : 0) + random.below(4));
      const single = weights.flatMap((weight, item) => Array(demands[item]).fill(weight));
      const objective = fewestBins(capacity, single);
      for (const problem of [
        binPacking({ capacity, weights, demands }),
        binPacking({ capacity, weights: single }),
      ]) {
        const result = await solve(problem, { ...options, threads: 1, rootSolution: seed % 2 === 0 });
        expect(result).toMatchObject({ status: 'optimal', objective });
        expect(check(problem, result.groups!)).toEqual({ feasible: true, objective });
      }
    }),
  );

  it.each(
    variantsOf([
      ['textbook.txt', 453],
      ['one-length.txt', 6250],
      ['two-lengths.txt', 150],
    ]),
  )('proves the order %s, and bnp check accepts its groups', async (file, objective) => {
    const { stdout } = await bnp(`solve ${file} --problem bin-packing --json --output ${file}.csv`);
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({ status: 'optimal', objective });
    expect(sum(result.patterns.map(({ count }) => count))).toBe(objective);
    expect(await bnp(`check ${file} ${file}.csv --problem bin-packing`)).toMatchObject({ code: 0 });
  });

  it('shows each pattern with its count in the summary', async () => {
    const { stdout } = await bnp('solve one-length.txt --problem bin-packing');
    expect(stdout).toMatch(/^6,250 bins \(4 items, load 5360, waste \d+\): 4 × 1340$/m);
  });

  it('proves demands that sum to a million, and refuses more', async () => {
    const order = { capacity: 100, weights: [45, 36, 31, 14], demands: [74_000, 464_001, 301_000, 160_999] };
    const { status, objective } = await solve(binPacking(order), { threads: 1 });
    // No bin is worth more than 1 at these prices.
    const bound = sum([0.5, 0.5, 0.25, 0].map((price, item) => price * order.demands[item]));
    expect({ status, objective }).toEqual({ status: 'optimal', objective: Math.ceil(bound) });
    expect(() => binPacking({ capacity: 9, weights: [1, 2], demands: [1e6, 1] })).toThrow(/limit is 1000000/);
  });

  it('shows no negative LP in the log', async () => {
    const lines: string[] = [];
    let clock = 0;
    const log = new ProgressLog(
      'min',
      (line) => lines.push(line),
      () => (clock += 100),
    );
    const order = { capacity: 100, weights: [45, 36, 31, 14], demands: [97, 610, 395, 211] };
    await solve(binPacking(order), { threads: 1, onProgress: (event) => log.listen(event) });
    expect(lines.join('\n')).toMatch(/round \d/);
    expect(lines.join('\n')).not.toMatch(/LP [-−]/);
  });
});

describe('15 equal pieces and two stock lengths', () => {
  const stocks = [
    { capacity: 20, price: 10 },
    { capacity: 40, price: 19 },
  ];
  const definition = {
    name: 'stocks',
    sense: 'min',
    usage: 'exactly-once',
    groupTypes: () => stocks.map(() => ({})),
    cost: (_, pieces, type) => (10 * pieces.length <= stocks[type].capacity ? stocks[type].price : null),
    integerCosts: true,
    oracles: [
      knapsackOracle('knapsack', (_, type) => ({
        capacity: stocks[type].capacity,
        weights: Array(15).fill(10),
        cost: { fixed: stocks[type].price },
      })),
    ],
  };

  it.each(
    variantsOf([
      ['as one item with a demand', { items: () => 1, demands: () => [15] }],
      ['as single items', { items: () => 15 }],
    ]),
  )('are proved in a few nodes %s', async (_, items) => {
    const result = await solve(defineProblem({ ...definition, ...items })({}), {
      threads: 1,
      nodeLimit: 100,
    });
    expect(result).toMatchObject({ status: 'optimal', objective: 4 * 19 });
  });
});

it('the knapsack oracle equals brute force at capacities far beyond its table', () =>
  forSeeds(40, async (seed) => {
    const { instance } = drawMixed(seed, { additive: true });
    const random = createRandom(seed);
    const scale = [1e4, 1e7, 1e10][seed % 3];
    // Sets that filled a knapsack exactly now fit or miss by a few units.
    const knapsacks = instance.knapsacks.map((ofType) =>
      ofType.map((knapsack) => ({
        ...knapsack,
        capacity: scale * knapsack.capacity + random.below(4),
        weights: knapsack.weights.map((weight) => scale * weight + random.below(3)),
      })),
    );
    const large = { ...instance, knapsacks };
    const drawn = { problem: mixedProblem(large), optimum: bruteForceMixed(large)?.value ?? null };
    await expectMixedOptimum(drawn, { pricing: ['knapsack'], enumeration: seed % 2 === 0 });
  }));
