import { describe, expect, it } from 'vitest';
import { cheapestCounts } from '../../../src/branching/rules/cheapest-counts.js';
import { binPacking, check, checkOracle, createRandom, readProblem, solve } from '../../../src/index.js';
import { expectOptimum, VARIANTS } from '../../support/grouping.js';
import { range } from '../../support/lists.js';
import { scratch } from '../../support/scratch.js';
import { forSeeds } from '../../support/seeds.js';
import { cheapest, drawJob, expectSoundList, inputOf } from './support.js';

const agrees = (cases: number, options = {}, most?: number) =>
  forSeeds(cases, async (seed) => {
    const job = drawJob(seed, most);
    const optimum = cheapest(job);
    const { details } = await expectOptimum(binPacking(inputOf(job)), optimum, options);
    if (optimum !== null) expectSoundList(job, details, optimum);
  });

describe('equals brute force', () => {
  it('by default', () => agrees(500));
  it.each(VARIANTS.slice(1))('with %j', (options) => agrees(150, options));
  it.each([['splitting'], ['count-search'], ['merging', 'presolve', 'splitting']])(
    'without %s',
    (...disable) => agrees(150, { disable }),
  );
  it('with MIP pricing', () => agrees(20, { pricing: ['mip'] }, 6));
  it('with the compact model', () => agrees(40, { method: 'compact' }, 6));
  it('on two threads', () => agrees(30, { threads: 2, heuristics: false }));

  it('from tables whose lengths are in any units', () =>
    forSeeds(400, async (seed) => {
      const [job, random] = [drawJob(seed), createRandom(seed)];
      const written = (mm: number) => [`${mm} mm`, `${mm / 10}cm`, `${mm / 1000} m`][random.below(3)];
      const pieces = job.pieces.map((p) => `${p.name},${written(p.length)},${p.quantity},${p.material}`);
      const bars = job.stock.map(
        (b) => `${b.material.toUpperCase()};${written(b.length)};${b.quantity ?? ''};${b.cost} €`,
      );
      const { problem } = await readProblem(
        'bin-packing',
        `part,length,qty,material\n${pieces.join('\n')}\n`,
        {
          decimal: 'point',
          flags: {
            kerf: written(job.kerf),
            trim: written(job.trim),
            ...(job.priced
              ? { stock: `Material;Length;In stock;Price\n${bars.join('\n')}\n` }
              : { capacity: written(job.stock[0].length) }),
          },
        },
      );
      const optimum = cheapest(job);
      const { details } = await expectOptimum(problem, optimum);
      if (optimum !== null) expectSoundList(job, details, optimum, { mm: 1, cm: 10, m: 1000 }[details.unit]);
    }));

  it('with a cutoff, from a start, and after a stop', () =>
    forSeeds(150, async (seed) => {
      const job = drawJob(seed);
      const [problem, optimum] = [binPacking(inputOf(job)), cheapest(job)];
      if (optimum === null) return;
      await expectOptimum(problem, optimum, { cutoff: optimum + 1e-6 });
      const missed = await solve(problem, { threads: 1, cutoff: optimum - 0.5 });
      expect(missed.lowerBound).toBeLessThanOrEqual(optimum + 1e-9);
      const checkpoint = scratch(`${seed}.bnp`);
      const first = await solve(problem, { threads: 1, nodeLimit: 1, heuristics: false, checkpoint });
      expect(first.lowerBound ?? 0).toBeLessThanOrEqual(optimum + 1e-9);
      await expectOptimum(problem, optimum, { resume: checkpoint });
      if (first.groups) await expectOptimum(problem, optimum, { start: first });
    }));
});

it('finds the cheapest counts that meet some cuts', () =>
  forSeeds(3000, (seed) => {
    const random = createRandom(seed);
    const blocks = range(1 + random.below(4));
    const costs = blocks.map(() => random.below(12));
    const ranges = blocks.map(() => [random.below(2), random.below(7)] as const);
    const cuts = range(1 + random.below(3)).map(() => ({
      worths: blocks.map(() => random.below(9)),
      need: random.below(50) - 1e-6,
    }));
    const total = (weights, counts) => counts.reduce((sum, count, block) => sum + count * weights[block], 0);
    const allowed = ranges
      .reduce<number[][]>(
        (all, [fewest, most]) =>
          all.flatMap((some) =>
            range(most + 1)
              .slice(fewest)
              .map((n) => [...some, n]),
          ),
        [[]],
      )
      .filter((counts) => cuts.every(({ worths, need }) => total(worths, counts) >= need));
    const ceiling = random.below(2) ? Infinity : random.below(60);
    const least = Math.min(...allowed.map((counts) => total(costs, counts)));
    const { best: found } = cheapestCounts({ costs, ranges, cuts }, { floor: 0, ceiling, near: blocks });
    if (!(least < ceiling)) return void expect(found).toBeNull();
    expect([found?.cost, total(costs, found?.counts)]).toEqual([least, least]);
    expect(allowed).toContainEqual(found?.counts);
  }));

it('proves a planted job at the root, where each bar is filled exactly', async () => {
  const random = createRandom(1);
  const stock = [601, 499, 367].map((length) => ({ length }));
  const bars = range(60).map((bar) => stock[bar % 3].length);
  const weights = bars.flatMap((length) => {
    const pieces = [60 + random.below(30), 100 + random.below(30)];
    return [...pieces, length - pieces[0] - pieces[1]];
  });
  const { nodes } = await expectOptimum(binPacking({ weights, stock }), 20 * (601 + 499 + 367));
  expect(nodes).toBe(1);
});

it('has an exact oracle for several materials and bars', async () => {
  const job = range(50)
    .map((seed) => drawJob(seed, 12))
    .find(({ stock }) => new Set(stock.map(({ material }) => material)).size > 1 && stock.length > 4)!;
  const report = await checkOracle(binPacking(inputOf(job)), 'knapsack', {
    cases: 40,
    reference: 'exhaustive',
  });
  expect(report).toMatchObject({ cases: 40, missed: 0 });
});

it('rejects a bar that lacks room for the kerf, mixes materials, or is not in stock', () => {
  const job = { weights: [50, 50], kerf: 1, trim: 2 };
  const isFeasible = (more, groups = [[1, 2]]) => check(binPacking({ ...job, ...more }), groups).feasible;
  expect([104, 105].map((capacity) => isFeasible({ capacity }))).toEqual([false, true]);
  expect(isFeasible({ capacity: 105, materials: ['a', 'b'] })).toBe(false);
  const apart = [1, 2].map((quantity) => isFeasible({ stock: [{ length: 60, quantity }] }, [[1], [2]]));
  expect(apart).toEqual([false, true]);
});

it.each([
  [{ capacity: 9, stock: [{ length: 9 }] }, /not both/],
  [{ stock: [] }, /no bar/],
  [{ stock: [{ length: 9, price: 1 }] }, /price/],
  [{ stock: [{ length: 9, cost: -1 }] }, /stock\[0\].cost/],
  [{ stock: [{ length: 9, quantity: 1 }], materials: ['a', 'b'] }, /needs a material/],
  [{ stock: [{ length: 9, material: 'a' }], materials: ['a', 'b'] }, /material "b"/],
  [{ capacity: 9, materials: ['a'] }, /1 materials but 2 weights/],
  [{ capacity: 9, kerf: 0.5 }, /kerf must be a whole number/],
  [{ capacity: 9, trim: 5 }, /leaves nothing/],
])('refuses %j', (more, message) => expect(() => binPacking({ weights: [1, 2], ...more })).toThrow(message));
