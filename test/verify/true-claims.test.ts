import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  binPacking,
  coloring,
  defineProblem,
  listOracle,
  pathModel,
  routing,
  solve,
  verify,
} from '../../src/index.js';
import { bicliqueProblem } from '../../src/problems/biclique/problem.js';
import { optimumOfDay, problemOfDay, randomDay } from '../problems/routing/fleet-cases.js';
import { lateStart } from '../support/late-start.js';
import { range } from '../support/lists.js';
import { forSeeds, variantsOf } from '../support/seeds.js';
import { scripted } from '../tree/support.js';
import {
  certify,
  drawBiclique,
  drawChoices,
  drawColoring,
  drawDefined,
  drawPacking,
  drawHardPacking,
  drawPaths,
  drawRoutes,
  drawStock,
  drawThinned,
  drawWithMasterVariables,
  freshPath,
  larger,
} from './support.js';

const BARE = { heuristics: false };
const BRANCHING = { ...BARE, enumeration: false };

/** Expects a proof for each seed, and among them all of these kinds of step. */
async function expectProofs(count, draw, options, kinds) {
  const seen = new Set();
  const covered = () => expect([...seen]).toEqual(expect.arrayContaining(kinds));
  await forSeeds({ count, covered }, async (seed) => {
    const problem = draw(seed);
    if (!problem) return;
    const { result, steps } = await certify(problem, options);
    expect(['optimal', 'infeasible']).toContain(result.status);
    for (const { step, cuts = [], classes, strays } of steps) {
      seen
        .add(step)
        .add(classes && 'classes')
        .add(strays && 'strays');
      for (const cut of cuts) seen.add('cuts').add(cut.kind ?? (cut.memory && 'memory'));
    }
  });
}

describe('proofs of random instances verify', () => {
  test.each([
    ['biclique', 2, drawBiclique, {}, ['bound']],
    ['biclique by the finish', 40, drawBiclique, BARE, ['target', 'list', 'prices']],
    ['biclique by thinned lists', 60, drawThinned, BARE, ['strays']],
    ['biclique by pairs', 25, drawBiclique, { ...BARE, enumeration: false }, ['pair']],
    ['biclique by lists below the root', 3, larger, { ...BARE, enumerationBytes: 200 }, ['pair', 'list']],
    [
      'biclique with cuts',
      10,
      drawBiclique,
      { ...BARE, enumeration: false, pricing: ['exhaustive'] },
      ['cuts'],
    ],
    ['colouring', 1, drawColoring, {}, ['bound']],
    ['colouring by pairs', 10, drawColoring, { ...BRANCHING, cuts: false }, ['pair']],
    ['colouring by a search', 10, drawColoring, BARE, ['search']],
    ['bin packing', 25, drawPacking, BRANCHING, ['classes', 'pair']],
    ['several stock lengths and materials', 60, drawStock, BARE, ['counts', 'count', 'keep']],
    ['bin packing beyond its LP, by pairs', 3, drawHardPacking, { ...BRANCHING, cuts: false }, ['pair']],
    ['bin packing beyond its LP, by cuts', 3, drawHardPacking, BRANCHING, ['cuts']],
    ["a user's problem", 60, drawDefined, BRANCHING, ['pair', 'place', 'count', 'ray', 'cuts']],
    ["a user's problem by the finish", 60, drawDefined, BARE, ['keep', 'search']],
    ['groups that differ only in their data', 30, drawChoices, BRANCHING, ['group']],
    ['master variables', 80, drawWithMasterVariables, BARE, ['value', 'sum', 'keep']],
    ["a user's paths", 100, drawPaths, BARE, ['keep', 'ray']],
    ["a user's paths by branching", 100, drawPaths, { ...BRANCHING, cuts: false }, ['sum']],
    ['routes', 30, drawRoutes, BARE, ['remove', 'keep', 'within', 'border']],
    ['routes by branching', 30, drawRoutes, BRANCHING, ['remove', 'sum', 'memory']],
    ["a user's problem without cuts", 20, drawDefined, { cuts: false, enumeration: false }, ['pair']],
  ])('%s', (_, count, draw, options, kinds) => expectProofs(count, draw, options, kinds));
});

test('the proof for a fleet verifies, and has the optimum of brute force', () => {
  const kinds = new Set();
  const covered = () => expect([...kinds]).toContain('fleet');
  return forSeeds({ count: 80, covered }, async (seed) => {
    const [day, divisor] = [randomDay(seed), seed % 2 === 0 ? 1 : 10];
    const problem = problemOfDay(day, divisor);
    if (!problem) return;
    const { result, steps } = await certify(problem, seed % 3 === 0 ? BRANCHING : BARE);
    expect(['optimal', 'infeasible']).toContain(result.status);
    expect(Math.round(2 * divisor * (result.objective ?? Infinity))).toBe(2 * optimumOfDay(day));
    for (const { cuts = [] } of steps) for (const { kind } of cuts) kinds.add(kind);
  });
});

describe('bounds verify', () => {
  test.each(
    variantsOf(
      [
        [{ rootOnly: true }],
        [{ nodeLimit: 4 }],
        [{ nodeLimit: 3, enumeration: false }],
        [{ gap: 0.3, enumeration: false }],
        [{ timeLimit: 0 }],
        [{ cutoff: 100 }],
      ],
      3,
    ),
  )('at %j', async (limit) => {
    const statuses = new Set();
    const covered = () => expect([...statuses]).toContain('feasible');
    await forSeeds({ count: 3, covered }, async (seed) =>
      statuses.add((await certify(larger(seed), { ...BARE, ...limit })).result.status),
    );
  });
});

test.each(variantsOf([[true], [false]]))(
  'proofs from two threads verify, with enumeration %s',
  (enumeration) =>
    forSeeds(1, async (seed) => {
      const options = { enumeration, threads: 2, onProgress: lateStart() };
      expect((await certify(larger(seed), options)).result.status).toBe('optimal');
    }),
);

describe('across checkpoints', () => {
  test.each([
    ['.jsonl', {}],
    ['.jsonl.gz', { enumeration: false }],
  ])('a %s file proves each claim in turn', async (ending, options) => {
    const [checkpoint, certificate] = [freshPath(), freshPath(ending)];
    let runs = 0;
    for (let status; status !== 'optimal'; runs++) {
      const limits = { nodeLimit: 2 ** runs, checkpoint, resume: runs > 0 ? checkpoint : undefined };
      ({ status } = (await certify(larger(), { ...BARE, ...options, ...limits }, certificate)).result);
    }
    expect(runs).toBeGreaterThan(2);
  });

  test('steps after the last checkpoint are dropped, as after a crash', async () => {
    const [checkpoint, early, certificate] = [freshPath(), freshPath(), freshPath()];
    await certify(larger(), { ...BARE, nodeLimit: 5, checkpoint }, certificate);
    copyFileSync(checkpoint, early);
    await certify(larger(), { ...BARE, nodeLimit: 5, checkpoint, resume: checkpoint }, certificate);
    writeFileSync(certificate, readFileSync(certificate).subarray(0, -200));
    const { result } = await certify(larger(), { ...BARE, seed: 2, resume: early }, certificate);
    expect(result.status).toBe('optimal');
  });

  test('a checkpoint goes only with its own certificate, and leaves another as it is', async () => {
    const [checkpoint, plain, other] = [freshPath(), freshPath(), freshPath()];
    const problem = drawBiclique(1);
    await certify(problem, { nodeLimit: 1, checkpoint });
    await certify(drawBiclique(2), {}, other);
    const before = readFileSync(other);
    await expect(solve(problem, { resume: checkpoint, certificate: other })).rejects.toThrow(
      /not the certificate/,
    );
    await solve(problem, { threads: 1, checkpoint: plain });
    await expect(solve(problem, { resume: plain, certificate: other })).rejects.toThrow(
      /written without one/,
    );
    expect(readFileSync(other)).toEqual(before);
    expect((await solve(problem, { threads: 1, resume: checkpoint })).status).toBe('optimal');
  });

  test('a new start keeps the certificate of the earlier checkpoint', async () => {
    const [checkpoint, certificate] = [freshPath(), freshPath('.gz')];
    for (const seed of [1, 2]) await certify(drawPacking(seed), { checkpoint }, certificate);
    expect(await verify(drawPacking(1), `${certificate}.previous`)).toMatchObject({ verified: true });
  });
});

const pairs = {
  name: 'pairs',
  sense: 'max',
  usage: 'exactly-once',
  items: ({ count }) => count,
  cost: (_, items) => (items.length > 2 ? null : ((items[0] + 1) * (items[1] ?? 0)) % 7),
  integerCosts: true,
};
const ring = pathModel({
  graph: ({ count }) => ({
    vertices: [{}, ...range(count).map((item) => ({ item }))],
    arcs: range(count + 1).map((from) => ({ from, to: (from + 1) % (count + 1), cost: 1 })),
    source: 0,
    sink: 0,
  }),
});
const own = (more = {}, count = 5) => defineProblem({ ...pairs, ...more })({ count });

test('a problem with too many groups to try is verified by its own pricing', async () => {
  const verifyPricing = (_, { pieces, visit }) =>
    pieces.forEach((_, a) => pieces.forEach((_, b) => a < b && visit([a, b])));
  const oracles = [
    listOracle('list', ({ count }) =>
      range(count).flatMap((a) => range(a + 1).map((b) => ({ items: [...new Set([b, a])] }))),
    ),
  ];
  const { result } = await certify(own({ verifyPricing, oracles, pricing: ['list'] }, 25));
  expect(result.status).toBe('optimal');
});

test.each([
  [() => own({}, 25), {}, /too many groups/],
  [() => own({ integerCosts: false }), {}, /whole costs/],
  [() => own({ ordered: true }), {}, /an order/],
  [() => own({ ...ring, cost: pairs.cost }), {}, /not those of a pathModel/],
  [() => own({ ...ring, ordered: false }, 25), {}, /too many groups/],
  [() => own({ data: true }), {}, /data that it does not list/],
  [() => own({ masterVariables: () => [{ name: 'x', upper: 1 }] }), {}, /x is not integer/],
  [() => own({ masterVariables: () => [{ name: 'x', integer: true }] }), {}, /x needs a limit/],
  [() => routing({ depot: { x: 0, y: 0 }, customers: [{ x: 1, y: 1 }] }), {}, /Round them/],
  [
    () => own({ constraints: () => [{ terms: [[0.5, {}]], relation: '<=', rightHandSide: 2 }] }),
    {},
    /0.5, which is no whole/,
  ],
  [
    () => bicliqueProblem({ ...larger().instance, weights: new Float64Array(22).fill(0.5) }),
    {},
    /weights are not whole/,
  ],
  [() => scripted(() => ({ fate: 'solved', bound: 0 })), {}, /search of its own/],
  [larger, { method: 'compact' }, /method compact/],
  [larger, { redis: 'redis://localhost:1' }, /Redis/],
  [larger, { cutoff: 1, checkpoint: freshPath() }, /not with both/],
])('what cannot be certified is refused before the solve: %#', async (problem, options, message) => {
  const certificate = freshPath();
  await expect(solve(problem(), { certificate, ...options })).rejects.toThrow(message);
  expect(existsSync(certificate)).toBe(false);
});

test('a file that is no certificate is not replaced', async () => {
  const certificate = freshPath();
  writeFileSync(certificate, 'notes');
  await expect(solve(own(), { certificate })).rejects.toThrow(/is no certificate/);
  expect(readFileSync(certificate, 'utf8')).toBe('notes');
});

test('the proof that an item fits no bin verifies', async () => {
  const { result } = await certify(binPacking({ capacity: 5, weights: [2, 6, 3] }));
  expect(result.status).toBe('infeasible');
});

test.each([
  ['no items', () => own({}, 0)],
  ['weights of 0', () => binPacking({ capacity: 5, weights: [0, 0] })],
  [
    'large demands',
    () => binPacking({ capacity: 100, weights: [45, 36, 31, 14], demands: [9700, 61000, 39500, 21100] }),
  ],
  [
    'a clique',
    () =>
      coloring({
        edges: [
          [1, 2],
          [2, 3],
          [1, 3],
        ],
      }),
  ],
  ['one cluster', () => bicliqueProblem({ ...larger().instance, k: 1 })],
  ['a cluster for each service', () => bicliqueProblem({ ...larger().instance, k: 30 })],
])('the proof of %s verifies', async (_, problem) =>
  expect((await certify(problem())).result.status).toBe('optimal'),
);
