// Cutting jobs whose materials are proved one by one.
import { expect, test } from 'vitest';
import { binPacking, InputError } from '../../src/index.js';
import { cheapest, drawJob, inputOf } from '../problems/cutting/support.js';
import { forSeeds } from '../support/seeds.js';
import { altered, certify, freshPath, rejection, verifySteps } from './support.js';

/** Several materials at prices in cents, with the optimum of brute force. Null if it has just one. */
function drawMaterials(seed: number) {
  const drawn = drawJob(seed, 11);
  const job = { ...drawn, stock: drawn.stock.map((bar) => ({ ...bar, cost: Number(bar.cost.toFixed(2)) })) };
  if (new Set(job.pieces.map(({ material }) => material)).size < 2) return null;
  return { problem: binPacking(inputOf(job)), optimum: cheapest(job) };
}

const BARE = { heuristics: false, disable: ['presolve'] };

test.each([[{}], [BARE], [{ ...BARE, enumeration: false }], [{ disable: ['merging'] }]])(
  'with %j, the parts prove the optimum of brute force',
  (options) =>
    forSeeds(150, async (seed) => {
      const { problem, optimum } = drawMaterials(seed) ?? {};
      if (!problem) return;
      const { result, steps } = await certify(problem, options);
      expect(result.status).toBe(optimum === null ? 'infeasible' : 'optimal');
      expect(result.objective ?? -1).toBeCloseTo(optimum ?? -1, 6);
      expect(steps.at(-1).parts.length).toBeGreaterThan(1);
    }),
);

test.each([[{ timeLimit: 0 }], [{ nodeLimit: 1 }], [{ nodeLimit: 3 }], [{ gap: 0.3 }], [{ cutoff: 15 }]])(
  'the bound at %j verifies',
  (limit) =>
    forSeeds(60, async (seed) => {
      const drawn = drawMaterials(seed);
      if (drawn) await certify(drawn.problem, { ...BARE, ...limit });
    }),
);

test('each claim across checkpoints verifies, whether or not a run solves by parts', () =>
  forSeeds(100, async (seed) => {
    const drawn = drawMaterials(seed);
    if (!drawn) return;
    const [checkpoint, certificate] = [freshPath(), freshPath()];
    const statuses: string[] = [];
    for (const [run, nodeLimit] of [3, 1, 2, undefined, 1].entries()) {
      const disable = (seed >> run) & 1 ? ['presolve', 'splitting'] : ['presolve'];
      const options = { ...BARE, disable, nodeLimit, checkpoint, resume: run > 0 ? checkpoint : undefined };
      statuses.push((await certify(drawn.problem, options, certificate)).result.status);
    }
    expect(statuses.at(-1)).toBe(drawn.optimum === null ? 'infeasible' : 'optimal');
  }));

test('no altered number makes the parts prove more than the optimum', () =>
  forSeeds(20, async (seed) => {
    const { problem, optimum = null } = drawMaterials(seed) ?? {};
    if (optimum === null) return;
    const { steps } = await certify(problem, BARE);
    const { bound, parts } = steps.at(-1);
    const holds = (lines) =>
      verifySteps(problem, lines).then(
        ({ verified }) => verified,
        (error) => void expect(error).toBeInstanceOf(InputError),
      );
    for (const [place, part] of parts.entries()) {
      const claim = {
        step: 'claim',
        bound: bound + 1,
        parts: parts.with(place, { ...part, bound: part.bound + 1 }),
      };
      // The steps of this part say that they reach any goal.
      const forged = steps
        .with(-1, claim)
        .map((step) => (step.part === place && 'bound' in step ? { ...step, bound: 2 ** 40 } : step));
      expect(await holds(forged)).toBeFalsy();
      for (const line of [forged.findLastIndex((step) => step.part === place), forged.length - 1])
        for (const change of [(value) => value + 1, (value) => value - 1, (value) => -value, () => 2 ** 52])
          for (const variant of line < 0 ? [] : altered(forged[line], change))
            if (variant.step !== 'claim' || variant.bound > bound)
              expect(await holds(forged.with(line, variant))).toBeFalsy();
    }
  }));

test('a forged optimum is rejected', async () => {
  // The optimum takes one bar of each material, for 4 + 6.
  const problem = binPacking({
    weights: [5, 5],
    demands: [2, 2],
    materials: ['Oak', 'Ash'],
    stock: [
      { length: 10, cost: 4, material: 'Oak' },
      { length: 10, cost: 6, material: 'Ash' },
    ],
  });
  const header = { format: 'branch-and-price certificate', version: 1, problem: 'bin-packing', items: 2 };
  const step = (part, bound = 1) => ({
    step: 'bound',
    part,
    node: '',
    bound,
    scale: 2,
    duals: [bound],
    floors: [0],
  });
  const claim = (bound, ...bounds) => ({
    step: 'claim',
    bound,
    parts: bounds.map((bound) => ({ node: '', bound })),
  });
  const check = (...steps) => verifySteps(problem, [header, ...steps]);
  const groups = [
    { items: [0], type: 0, count: 2 },
    { items: [1, 1], type: 1, count: 1 },
  ];
  const worse = (...bounds) => ({ ...claim(7, ...bounds), cost: 7, groups });
  const both = [step(0), step(1)];
  expect(await check(...both, claim(5, 2, 3))).toMatchObject({ verified: true, lowerBound: 10 });
  expect(await check(...both, worse(2, 3))).toEqual(rejection(/sum to less/));
  expect(await check(...both, worse(7, null))).toEqual(rejection(/sum to less/));
  expect(await check(...both, worse(4, 3))).toEqual(rejection(/no step proves .* of part 0/));
  expect(await check(...both, worse(3, 4))).toEqual(rejection(/no step proves/));
  expect(await check(...both, worse(2, 3, 2))).toEqual(rejection(/3 parts, and needs 2/));
  expect(await check(step(0, 2), step(1), worse(4, 3))).toEqual(rejection(/below the floor/));
  expect(await check(...both, { ...claim(null, 2, 3), infeasible: true })).toEqual(rejection(/sum to less/));
  expect(await check(step(0), step(0), claim(5, 2, 3))).toEqual(rejection(/of part 1/));
  expect(await check(step(0), step(2), claim(5, 2, 3))).toEqual(rejection(/no part 2/));
  expect(await check(...both, claim(1))).toEqual(rejection(/no step proves/));
});
