import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { MipBuilder } from '../../src/highs/mip-builder.js';
import { solveMip } from '../../src/highs/solve-mip.js';
import { biclique, binPacking, createRandom, defineProblem, solve } from '../../src/index.js';
import { expectOptimum, unaided } from '../support/grouping.js';
import { hardProblems, hardRows, pick, usersBins } from '../support/hard-numbers.js';
import { range } from '../support/lists.js';
import { forSeeds } from '../support/seeds.js';

const unlimited = { shouldStop: () => false, secondsLeft: () => Infinity };
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

function packing(name: string) {
  const [, capacity, ...weights] = fixture(name).trim().split(/\s+/).map(Number);
  return unaided(binPacking({ capacity, weights }));
}

describe('models on which HiGHS alone goes wrong', () => {
  it('proves a small optimum beside a huge weight', () =>
    expectOptimum(biclique(JSON.parse(fixture('compact-false-optimal.json'))), 4, { method: 'compact' }));

  it('finds an optimum too large to prove, and ends with a valid bound', async () => {
    const result = await solve(biclique(JSON.parse(fixture('compact-hang.json'))), { method: 'compact' });
    expect(result).toMatchObject({ status: 'feasible', objective: 200000000002, stoppedBy: null });
    expect(result.lowerBound).toBeLessThan(200000000002);
    expect(result.gap).toBeLessThan(1e-8);
  });

  it('prices with a continuous load that is missed by about the tolerance', async () => {
    const weights = [5000000002, 0, 5000000002, 2499999998, 2500000001, 5000000000];
    const problem = usersBins({ capacity: 1e10, weights, unit: 1e-7, withLoad: true });
    const warnings: string[] = [];
    const onProgress = (event) => event.type === 'warning' && warnings.push(event.message);
    const result = await solve(problem, { threads: 1, pricing: ['mip'], heuristics: false, onProgress });
    expect(result.objective).toBe(3);
    expect(warnings).toEqual([]);
  });

  describe.each([{ method: 'compact' }, { pricing: ['mip'] }])('with %j', (options) => {
    it.each([
      ['packing-false-infeasible.txt', 3],
      ['packing-near-ties.txt', 4],
    ])('packs %s into %d bins', (name, bins) => expectOptimum(packing(name), bins, options));
  });
});

describe('solveMip equals brute force on rows with mixed scales and near ties', () => {
  /** Returns the status. Only the referee can tell a real row that is met from one that is just missed. */
  async function trial(seed: number, addRow, refereed: boolean) {
    const { costs, rows, worth, optimum } = hardRows(createRandom(seed));
    const model = new MipBuilder();
    const variables = costs.map((cost) => model.binary({ cost }));
    for (const row of rows) addRow(model, row);
    const worthOf = (values) => worth(variables.filter((variable) => values[variable] === 1));
    const bounds: number[] = [];
    const { status, values, bound } = await solveMip(model, 'min', unlimited, {
      seed,
      referee: refereed ? { worth: worthOf, variables } : undefined,
      onSolution: (values) => expect(worthOf(values)).not.toBeNull(),
      onBound: (bound) => bounds.push(bound),
    });
    expect(Math.max(bound, ...bounds)).toBeLessThanOrEqual(optimum);
    if (status === 'infeasible') expect(optimum).toBe(Infinity);
    if (status === 'optimal') {
      expect(worthOf(values) - optimum).toBeLessThanOrEqual(1e-8 * Math.max(...costs.map(Math.abs)));
    }
    return status;
  }

  const termsOf = (factors: number[], unit = 1) =>
    factors.map((factor, variable) => [unit * factor, variable]);

  it.each([
    ['whole', 1],
    ['real', 0.1],
  ])('of %s numbers', (_, unit) => {
    const addRow = (model, { factors, relation, side }) =>
      model.constrain(termsOf(factors, unit), relation, unit * side);
    return forSeeds(60, async (seed) =>
      expect(await trial(seed, addRow, unit < 1)).toMatch(/optimal|infeasible/),
    );
  });

  it('with a continuous variable, where it may prove nothing', async () => {
    const addRow = (model, { factors, relation, side }) => {
      const limits = {
        lower: relation === '<=' ? -Infinity : side,
        upper: relation === '>=' ? Infinity : side,
      };
      model.constrain([...termsOf(factors), [-1, model.continuous(limits)]], '=', 0);
    };
    const statuses = new Set();
    const covered = () => expect(statuses).toEqual(new Set(['optimal', 'infeasible', 'unproved']));
    await forSeeds({ count: 30, covered }, async (seed) => statuses.add(await trial(seed, addRow, true)));
  });

  it('of general whole numbers', async () => {
    const model = new MipBuilder();
    const sizes = [1_234_567_891, 987_654_323, -555_555_557];
    const terms = sizes.map((size) => [size, model.integer({ lower: -3, upper: 9, cost: 1 })]);
    model.constrain(terms, '=', 7 * sizes[0] - 2 * sizes[1] + 5 * sizes[2]);
    expect([...(await solveMip(model, 'max', unlimited)).values]).toEqual([7, -2, 5]);
  });
});

describe('a solve claims no more than brute force confirms', () => {
  async function expectTrueClaims(name: string, count: number, optionsOf) {
    let [runs, proofs] = [0, 0];
    const covered = () => expect(proofs).toBeGreaterThanOrEqual(runs / 2);
    await forSeeds({ count, covered }, async (seed) => {
      const random = createRandom(seed);
      const { problem, optimum } = hardProblems[name](random);
      const result = await solve(unaided(problem), { threads: 1, seed, ...optionsOf(problem, random) });
      const real = Number.isInteger(optimum) ? 0 : Math.abs(optimum);
      const tolerance = (result.status === 'optimal' ? 1e-6 : 1e-13) * real;
      expect(result.status).toMatch(/^(optimal|feasible)$/);
      expect(result.lowerBound ?? -Infinity).toBeLessThanOrEqual(optimum + tolerance);
      expect(result.upperBound ?? Infinity).toBeGreaterThanOrEqual(optimum - tolerance);
      runs++;
      if (result.status === 'optimal') proofs++;
    });
  }

  it.each(['biclique', 'bin-packing', 'similarity-groups', 'bipartite-qp', 'choice-clique'])(
    'by a compact model of %s',
    (name) =>
      expectTrueClaims(name, 15, ({ definition }, random) => {
        const models = Object.keys(definition.compactModels).filter((model) => model !== 'quadratic');
        return { method: 'compact', model: pick(random, models) };
      }),
  );

  it.each(['biclique', 'bin-packing', 'users-bins', 'similarity-groups'])(
    'by a pricing model of %s',
    (name) => expectTrueClaims(name, 6, () => ({ pricing: ['mip'], heuristics: false, enumeration: false })),
  );
});

it('lets the cost decide on a group that fits only by rounding', async () => {
  const weights = [0.1, 0.2, 0.1, 0.2];
  const withSlack = (slack: number) =>
    defineProblem({
      name: 'tenths',
      sense: 'min',
      usage: 'exactly-once',
      items: () => weights.length,
      cost: (_, items) => (items.reduce((sum, item) => sum + weights[item], 0) <= 0.3 + slack ? 1 : null),
      integerCosts: true,
      pricingModel: (model, chosen, { superNodes }) => {
        model.addToObjective([], 1);
        const terms = range(chosen.length).flatMap((node) =>
          superNodes[node].map((item) => [weights[item], chosen[node]]),
        );
        model.constrain(terms, '<=', 0.3);
      },
    })({});
  await expectOptimum(withSlack(0), 3, { pricing: ['mip'], heuristics: false });
  await expectOptimum(withSlack(1e-12), 2, { pricing: ['mip'], heuristics: false });
});
