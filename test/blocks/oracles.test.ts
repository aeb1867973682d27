import { describe, expect, it } from 'vitest';
import { loadHighs } from '../../src/highs/runtime.js';
import { createRandom, defineModel, PluginError, solve } from '../../src/index.js';
import { blockSolver } from '../../src/pricing/oracles/blocks/solver.js';
import { bestOf, bruteForce, madeWhole, mistakes, pointsOf } from '../support/block-oracles.js';
import { drawModel, expectModelOptimum, listedModel } from '../support/models.js';
import { forSeeds } from '../support/seeds.js';

/** Solves the rows that the request shows, of any kind of block. */
const byRows = (instance, highs) => ({
  name: 'by-rows',
  price({ block: { rows }, names, sense, prices, lower, upper, shouldStop }) {
    const sign = sense === 'min' ? 1 : -1;
    const entries = rows.map(({ coefficients }) => Object.entries(coefficients));
    const solver = blockSolver(highs, {
      lower,
      upper,
      integrality: Int32Array.from(names, (name) => instance.variables[name.slice(1) - 1].kind === 'integer'),
      rowLower: Float64Array.from(rows, (row) => row.lower),
      rowUpper: Float64Array.from(rows, (row) => row.upper),
      rowStarts: Int32Array.from([...rows.keys(), rows.length], (row) => entries.slice(0, row).flat().length),
      variables: Int32Array.from(entries.flat(), ([name]) => names.indexOf(name)),
      coefficients: Float64Array.from(entries.flat(), ([, coefficient]) => coefficient),
    });
    const costs = prices.map((price) => sign * price);
    const query = { costs, lower, upper, below: Infinity, tolerance: 1e-9, hasPoint: () => false };
    const { points, bound } = solver.solve({ ...query, shouldStop });
    solver.dispose();
    const named = points.map((point) => Object.fromEntries(names.map((name, at) => [name, point[at]])));
    return { points: named, bound: sign * bound };
  },
});

describe('a right oracle gives the optimum, and raises no alarm', () => {
  it('on whole blocks, which are then never solved by their rows', () =>
    forSeeds(100, async (seed) => {
      const result = await expectModelOptimum(madeWhole(drawModel(seed)), { pricing: [bruteForce] });
      expect(result.pricing.filter(({ name }) => name !== bruteForce.name)).toEqual([]);
    }));

  it('on blocks of every kind', () =>
    forSeeds(40, async (seed) => {
      const instance = drawModel(seed);
      await expectModelOptimum(instance, { pricing: [byRows(instance, await loadHighs())] });
    }));

  it('if it proves nothing, or passes', () => {
    const some = {
      name: 'some',
      price: (request) => ({ points: pointsOf(request, request.lower, request.upper).slice(0, 3) }),
    };
    const pricing = [{ name: 'passes', price: () => null }, some];
    return forSeeds(50, (seed) => expectModelOptimum(madeWhole(drawModel(seed)), { pricing }));
  });

  it('under the thorough test', () =>
    forSeeds(10, (seed) =>
      expectModelOptimum(madeWhole(drawModel(seed)), { pricing: [bruteForce], checkOracles: true }),
    ));
});

it.each(Object.keys(mistakes))('an oracle that %s proves nothing wrong', (name) => {
  let caught = 0;
  return forSeeds({ count: 100, covered: () => expect(caught).toBeGreaterThan(0) }, (seed) =>
    expectModelOptimum(madeWhole(drawModel(seed)), { pricing: [{ name, price: mistakes[name]() }] }).catch(
      (error) => {
        if (!(error instanceof PluginError)) throw error;
        caught++;
      },
    ),
  );
});

describe('blocks with rules beyond their rows', () => {
  const allows = (values) => (values[0] * values[1] + values[2]) % 3 !== 1;
  const ruled = (price) =>
    defineModel({
      name: 'ruled',
      sense: 'min',
      oracles: [{ name: 'ruled', price }],
      build(model, { costs, weights, demand }) {
        const all = costs.flatMap((own) => {
          const block = model.block({ allows });
          const terms = own.map((cost) => [1, block.integer({ cost, lower: 0, upper: 2 })]);
          block.constrain(terms, '<=', 4);
          return terms;
        });
        model.constrain(
          all.map(([, variable], at) => [weights[at], variable]),
          '=',
          demand,
        );
      },
    });
  const allowed = (request) => pointsOf(request, request.lower, request.upper).filter(allows);
  const draw = (seed) => {
    const random = createRandom(seed);
    const triple = (least) => [0, 1, 2].map(() => least + random.below(9));
    const instance = {
      costs: [triple(-4), triple(-4)],
      weights: [...triple(1), ...triple(1)],
      demand: 8 + random.below(20),
    };
    const points = pointsOf({ block: { rows: [] }, names: [0, 1, 2] }, [0, 0, 0], [2, 2, 2]).filter(
      (point) => allows(point) && point[0] + point[1] + point[2] <= 4,
    );
    const dot = (factors, values) => values.reduce((sum, value, at) => sum + value * factors[at], 0);
    const costs = points
      .flatMap((first) => points.map((second) => [...first, ...second]))
      .filter((values) => dot(instance.weights, values) === instance.demand)
      .map((values) => dot(instance.costs.flat(), values));
    const objective = costs.length > 0 ? Math.min(...costs) + 0 : null;
    return { instance, expected: { status: objective === null ? 'infeasible' : 'optimal', objective } };
  };

  it('agree with brute force', () =>
    forSeeds(50, async (seed) => {
      const { instance, expected } = draw(seed);
      const problem = ruled((request) => bestOf(allowed(request), request))(instance);
      expect(await solve(problem, { threads: 1 })).toMatchObject(expected);
    }));

  it('show an oracle that misses points', () =>
    forSeeds(50, async (seed) => {
      const problem = ruled((request) => bestOf(allowed(request).slice(0, -1), request))(draw(seed).instance);
      await expect(solve(problem, { threads: 1 })).rejects.toThrow(/gave a wrong bound for block/);
    }));
});

describe('a mistake is named', () => {
  const variable = { kind: 'integer', cost: -1, lower: 0, upper: 3 };
  const rows = [
    {
      block: 0,
      terms: [
        [2, 0],
        [2, 1],
      ],
      lower: -Infinity,
      upper: 5,
    },
    {
      block: -1,
      terms: [
        [1, 0],
        [1, 1],
      ],
      lower: -Infinity,
      upper: 4,
    },
  ];
  const problem = listedModel('min')({ variables: [variable, variable], rows, constant: 0 });

  it.each([
    [{ points: [[1]] }, /has 1 values for 2 variables/],
    [{ points: [{ y: 1 }] }, /no variable "y"/],
    [{ points: [[2, 2]] }, /The row row1 is broken/],
    [{ points: [[0.5, 0]] }, /no whole number/],
    [{ points: [[NaN, 0]] }, /x1 is NaN/],
    [{ points: [new Map()] }, /plain object/],
    [{ points: [], bound: NaN }, /no number/],
    [{ columns: [] }, /points|columns/],
    [{ points: [], bound: Infinity }, /claims that there is no point/],
  ])('%j', (answer, message) =>
    expect(solve(problem, { threads: 1, pricing: [{ name: 'mine', price: () => answer }] })).rejects.toThrow(
      message,
    ),
  );

  it('for a bound on a block that is unbounded', () => {
    const open = { ...variable, upper: Infinity };
    const ray = [
      {
        ...rows[0],
        terms: [
          [2, 0],
          [-2, 1],
        ],
      },
      rows[1],
    ];
    const pricing = [
      {
        name: 'capped',
        price: (request) =>
          bruteForce.price({ ...request, upper: request.upper.map((most) => Math.min(most, 9)) }),
      },
    ];
    const unbounded = listedModel('min')({ variables: [open, open], rows: ray, constant: 0 });
    return expect(solve(unbounded, { threads: 1, pricing, checkOracles: true })).rejects.toThrow(
      /without end/,
    );
  });
});
