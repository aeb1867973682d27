import { describe, expect, it } from 'vitest';
import { modelOf } from '../../src/formulations/blocks/build.js';
import { withScaledRows } from '../../src/formulations/blocks/scaling.js';
import { loadHighs } from '../../src/highs/runtime.js';
import { createRandom, readProblem, solve } from '../../src/index.js';
import { dualValue } from '../../src/master/lagrangian.js';
import { HighsSolver } from '../../src/pricing/oracles/blocks/highs-solver.js';
import { disguised, drawWideModel, expectWideModel } from '../support/hard-models.js';
import { expectModelOptimum, listedModel, referenceOf, unblocked } from '../support/models.js';

/** Solves an LP file whose lines are parted by bars. With `given`, the rows whose names start with k are a block. */
async function solved(text, way) {
  const block = text.match(/\bk\d*(?=:)/g).join(' ');
  const decomposition = way === 'given' ? `NBLOCKS 1\nBLOCK 1\n${block}` : undefined;
  const { problem } = await readProblem('model', `${text}|end`.replaceAll('|', '\n'), { decomposition });
  return solve(problem, { threads: 1, ...(way === 'compact' && { method: way }) });
}

const faint = (penalty, rows) =>
  `min|${penalty} p - 0.001 x + 0.0005 y + z|st|k: x - y - p <= 1|k2: x - 2 y + z <= 3|m: x + 3 y + z >= 1|${rows}bin|p z`;
const TINY = 'min|1e-10 x + 5 y|st|k: 1e-10 x + y >= 1|m: y + z <= 1|bin|y z';

describe.each(['given', 'compact', 'race'])('by the way %s', (way) => {
  it.each([
    [
      'a row of tiny numbers',
      'min|2 a + 3 b + z|st|k: 1e-10 a + 2e-10 b >= 1e-5|m: a - z >= 0|general|a b',
      150_000,
    ],
    [
      'a large number that leaves a small one just enough room',
      'min|3 a + b + 2 c + z|st|k: 335802467.4 a + 0.1 b + 0.3 c >= 335802467.5|m: a + z >= 2|bin|a b c z',
      5,
    ],
    [
      'a continuous variable that is whole in every solution',
      'min|4 c|st|k: n + s - t = 0|k2: 50 s + t <= 9|k3: c >= 0|k4: c - s >= 0|bounds|n free|general|n c t',
      0,
    ],
    [
      'a coefficient that is a rounding error',
      'max|x + y|st|k: 6e-17 x + y <= 1|m: x - w <= 2|m2: w - 0.5 x <= 1|bin|y',
      7,
    ],
  ])('%s is solved', async (_, text, objective) =>
    expect(await solved(text, way)).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(objective, 6),
    }),
  );

  it('a ray with a faint cost is seen', async () =>
    expect((await solved(faint(1e9, ''), way)).status).toBe('unbounded'));

  it.each([
    [faint(1e12, ''), -Infinity],
    [faint(1e12, 'n: x + y <= 2e12|'), -5e8],
    [
      'min|1e9 p - 0.001 x - 0.001 y + z|st|k: x + y - p <= 1e9|k2: x - 2 y + z <= 1e9|m: x + 3 y + z >= 1|bin|p z',
      -1e6,
    ],
  ])('faint costs of wide variables count in the bound (%#)', async (text, optimum) =>
    expect((await solved(text, way)).lowerBound ?? -Infinity).toBeLessThanOrEqual(optimum),
  );

  it('a coefficient that HiGHS cannot take is named', () =>
    expect(solved('max|x - y|st|k: x - 1e16 y <= 0|m: x + z <= 5|bin|y z', way)).rejects.toThrow(
      /of y in the row k is too large/,
    ));
});

it('an optimum is found that the presolve rule for parallel columns cuts off', async () => {
  const { instance } = disguised(drawWideModel(2028), 35, 2028);
  await expectModelOptimum(unblocked(instance), { method: 'compact' });
});

it('HiGHS is not believed on rows whose continuous variables have units far apart', async () => {
  const { instance } = disguised(drawWideModel(6205), 127, 6205);
  const result = await solve(listedModel(instance.sense)(unblocked(instance)), { method: 'compact' });
  expect(result.lowerBound).toBeLessThanOrEqual(127);
});

it.each([1272, 1826, 1971])(
  'a big-M in the master, or a far limit, leaves a proof (seed %d)',
  async (seed) => {
    const { instance } = disguised(drawWideModel(seed), 0, seed);
    const { status, objective } = await solve(listedModel(instance.sense)(instance), {
      threads: 1,
      heuristics: false,
    });
    expect([status, objective]).toEqual([
      'optimal',
      expect.closeTo(await referenceOf(drawWideModel(seed)), 5),
    ]);
  },
);

it('a node that propagation finds empty is closed in a model without blocks', () => expectWideModel(100141));

it('continuous variables in the millions keep their solutions', () => expectWideModel(100767));

it('a ray of a variable with a tiny unit is seen', () => expectWideModel(7002593));

it('integer variables in the millions keep their optimum', () => expectWideModel(195260615));

it.each([4464, 10957])('and so do those that only rows keep there (seed %d)', async (seed) => {
  const { instance } = disguised(drawWideModel(seed), 0, seed);
  instance.variables.forEach((variable, index) => {
    if (variable.kind !== 'integer' || variable.lower < 1e5) return;
    instance.rows.push({ terms: [[1, index]], lower: variable.lower, upper: variable.upper });
    Object.assign(variable, { lower: 0, upper: Infinity });
  });
  const { objective } = await solve(listedModel(instance.sense)(unblocked(instance)), { method: 'compact' });
  expect(objective).toBeCloseTo(await referenceOf(drawWideModel(seed)), 4);
});

describe('integer variables that only the objective drives into the millions', () => {
  const OFFSET = 1e7;

  /** A model whose integer variables pay to go below their limits, its optimum, and the same with those variables far from 0. */
  async function driven(seed, isWhole) {
    const [model, random] = [drawWideModel(seed), createRandom(seed)];
    const { variables, rows, sense } = model;
    random.below(4);
    const floors = [...variables].flatMap((variable, index) => {
      if (variable.kind !== 'integer' || variable.lower === -Infinity || random.below(4) === 0) return [];
      const kind = random.below(2) || isWhole ? 'integer' : 'continuous';
      const slack = variables.push({ kind, cost: sense === 'min' ? 50 : -50, lower: 0, upper: Infinity }) - 1;
      const terms = [index, slack].map((each) => [1, each]);
      const row = { block: -1, terms, lower: Math.ceil(variable.lower), upper: Infinity };
      variable.lower = -OFFSET;
      rows.push(row);
      return row;
    });
    const optimum = await referenceOf(model);
    for (const [[, index]] of floors.map(({ terms }) => terms)) {
      Object.assign(variables[index], { lower: 0, upper: variables[index].upper + OFFSET });
      model.constant -= OFFSET * variables[index].cost;
      for (const row of rows) {
        const shift = OFFSET * (row.terms.find(([, own]) => own === index)?.[0] ?? 0);
        [row.lower, row.upper] = [row.lower + shift, row.upper + shift];
      }
    }
    return { model, floors, optimum };
  }
  const solveWhole = (model) =>
    solve(listedModel(model.sense)(unblocked(model)), { method: 'compact', threads: 1 });

  it('keep their optimum', async () => {
    const { model, optimum } = await driven(108, false);
    expect((await solveWhole(model)).objective).toBeCloseTo(optimum, 4);
  });

  it('also where the LP leaves them near 0', async () => {
    const { model, floors, optimum } = await driven(108, true);
    const add = (upper) => model.variables.push({ kind: 'integer', cost: 0, lower: 0, upper }) - 1;
    const [escape, relief, ...others] = [1, 1e4, 1, 1, 1].map(add);
    for (const { terms } of floors) terms.push([OFFSET / 1e4, relief]);
    const termsOf = (factors, own) => factors.map((factor, place) => [factor, own[place]]);
    // Only 7 + 11 make 18, so no solution takes the escape.
    model.rows.push(
      { block: -1, terms: termsOf([1, -1e4], [relief, escape]), lower: -Infinity, upper: 0 },
      { block: -1, terms: termsOf([3, 7, 11, 13], [escape, ...others]), lower: 18, upper: 18 },
    );
    expect(await solveWhole(model)).toMatchObject({ status: 'optimal', objective: Math.round(optimum) });
  });

  it("count in the master's bound with the last digits of their duals", () => {
    // A variable costs 11 and must be at least 10⁷, by a row whose dual is a little too high.
    const restriction = {
      lower: [OFFSET],
      upper: [Infinity],
      masterVariables: [{ lower: 0, upper: Infinity, column: { cost: 11 } }],
      extraRows: [{ form: { masterVariables: new Map([[0, 1]]) } }],
    };
    expect(dualValue(restriction as never, Float64Array.of(11 + 2e-8))).toBeCloseTo(11 * OFFSET, 4);
  });
});

describe('where HiGHS prices a block', () => {
  async function solverFor(seed) {
    const { instance, factor } = disguised(drawWideModel(seed), 0, seed);
    const { model } = modelOf(listedModel(instance.sense)(unblocked(instance)));
    return { model, factor, solver: new HighsSolver(await loadHighs(), withScaledRows(model)) };
  }

  it.each([397, 1139, 195260615])('values in the millions keep their optimum (seed %d)', async (seed) => {
    const { model, factor, solver } = await solverFor(seed);
    const sign = model.sense === 'min' ? 1 : -1;
    const costs = model.costs.map((cost) => sign * cost);
    const rest = { below: Infinity, tolerance: 0, hasPoint: () => false, shouldStop: () => false };
    const { bound } = solver.solve({ ...model, costs, ...rest });
    solver.dispose();
    expect((sign * bound + model.constant) / factor).toBeCloseTo(await referenceOf(drawWideModel(seed)), 2);
  });

  it('its bounds do not count on rows with units far apart', async () =>
    expect((await solverFor(6205)).solver.isTrusted).toBe(false));
});

describe('a coefficient that HiGHS would drop', () => {
  it('is named where blocks are given', () =>
    expect(solved(TINY, 'given')).rejects.toThrow(/1e-10 of x in the row k is too small/));

  it.each(['compact', 'race'])('counts by the way %s', async (way) => {
    expect(await solved(TINY, way)).toMatchObject({ status: 'optimal', objective: expect.closeTo(1, 6) });
    const capped = await solved('max|x + y|st|k: 1e-10 x + y <= 1|m: y + z <= 1|bin|y z', way);
    expect(capped).toMatchObject({ status: 'optimal', objective: 1e10 });
  });
});
