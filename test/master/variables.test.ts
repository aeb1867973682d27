import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, checkOracle, defineProblem, programOracle, solve } from '../../src/index.js';
import { workspace } from '../cli/harness.js';
import { lateStart } from '../support/late-start.js';
import { sum } from '../support/lists.js';
import { forSeeds } from '../support/seeds.js';
import { drawWithVariables, expectOptimum } from '../support/variables.js';
import { hasRedis } from '../tree/redis-server.js';
import { cluster, workHere } from '../tree/redis-support.js';
import { pathOf } from '../tree/support.js';

const { folder } = workspace();
const branching = { heuristics: false, enumeration: false, checkOracles: false };

describe('problems with master variables and fractional types equal the listed master', () => {
  it('with no false alarm from the tests of oracles', () =>
    forSeeds(30, async (seed) => {
      const drawn = drawWithVariables(seed, { additive: true });
      await expectOptimum(drawn, { pricing: ['knapsack'] });
      for (const oracle of ['knapsack', 'list', 'exhaustive'])
        expect(await checkOracle(drawn.problem, oracle, { seed, cases: 6 })).toMatchObject({ cases: 6 });
    }));
});

describe('a problem with both, that needs a tree,', async () => {
  const drawn = await (async () => {
    for (let seed = 0; ; seed++) {
      const candidate = drawWithVariables(seed);
      if (typeof candidate.optimum !== 'number') continue;
      const {
        nodes,
        values = {},
        groupAmounts = [],
      } = await solve(candidate.problem, { ...branching, threads: 1, nodeLimit: 60 });
      const isReal = (value) => !Number.isInteger(value);
      if (nodes >= 7 && nodes < 60 && groupAmounts.some(isReal) && Object.keys(values).length > 0)
        return candidate;
    }
  })();

  it('is proved on two threads', async () => {
    const result = await expectOptimum(drawn, { ...branching, threads: 2, onProgress: lateStart() });
    expect(result).toMatchObject({ threads: 2 });
  });

  it.skipIf(!hasRedis)('is proved over Redis', async () => {
    const { redis } = await cluster();
    workHere(redis, [pathOf('../support/fixtures/variable-problems.js')]);
    await expectOptimum(drawn, { ...branching, redis, onProgress: lateStart() });
  });

  it('is proved in steps, each resumed from a checkpoint, which holds the solution', async () => {
    const checkpoint = join(folder, 'steps.bnp');
    const options = { ...branching, threads: 1, checkpoint, nodeLimit: 2 };
    let result = await solve(drawn.problem, options);
    expect(result.stoppedBy).toBe('nodes');
    while (result.stoppedBy) result = await solve(drawn.problem, { ...options, resume: checkpoint });
    const { groups, groupAmounts, values } = result;
    expect(await expectOptimum(drawn, { ...branching, resume: checkpoint })).toMatchObject({
      groups,
      groupAmounts,
      values,
    });
  });

  it('starts from a result', async () => {
    const start = (await expectOptimum(drawn))!;
    const { objective, values } = await solve(drawn.problem, {
      start,
      threads: 1,
      signal: AbortSignal.abort(),
    });
    expect({ objective, values }).toEqual({
      objective: expect.closeTo(start.objective!, 9),
      values: start.values,
    });
  });

  it('is refused a certificate', () =>
    expect(solve(drawn.problem, { certificate: join(folder, 'proof.jsonl') })).rejects.toThrow(
      /cannot be certified: (it has a fractional type|its master variable v\d is not integer)/,
    ));
});

/** Bins of 10 that cost 3 each, for weights 6, 5 and 4. */
const bins = (rules = {}) =>
  defineProblem({
    name: 'bins',
    sense: 'min',
    usage: 'exactly-once',
    items: () => ['a', 'b', 'c'],
    cost: ({ weights, capacity }, items) => (sum(items.map((item) => weights[item])) <= capacity ? 3 : null),
    ...rules,
  })({ weights: [6, 5, 4], capacity: 10 });
const having = (...variables) => ({ masterVariables: () => variables });
const skipping = having({ name: 'skip b', item: 1, cost: 2 });
const fractional = { groupTypes: () => [{ fractional: true }], demands: () => [1.5, 2.5, 0.5] };

it('an oracle as a program prices a problem with master variables', async () => {
  const program = [process.execPath, pathOf('../pricing/fixtures/program.js'), join(folder, 'log')];
  const problem = bins({
    ...having({ name: 'skip b', item: 1, cost: 0.75 }),
    cost: ({ weights }, items) => (sum(items.map((item) => weights[item])) <= 10 ? 1 : null),
  });
  const result = await solve(problem, {
    threads: 1,
    pricing: [programOracle('mine', program, { exact: true })],
  });
  expect(result).toMatchObject({ status: 'optimal', objective: 1.75, values: { 'skip b': 1 } });
});

it('a pure LP ends at the root, with duals that pay for the demands', async () => {
  const { status, nodes, objective, root } = await solve(bins(fractional), { threads: 1 });
  expect({ status, nodes, objective }).toEqual({
    status: 'optimal',
    nodes: 1,
    objective: expect.closeTo(8.25),
  });
  expect(sum(root.solution!.itemDuals.map((dual, item) => dual * fractional.demands()[item]))).toBeCloseTo(
    8.25,
  );
});

it.each([1e-4, 1e7])('a pure LP is proved with demands scaled by %d', async (scale) => {
  const demands = () => fractional.demands().map((demand) => scale * demand);
  const groupTypes = () => [{ fractional: true, maxSize: 2 }];
  const { status, objective } = await solve(bins({ groupTypes, demands }), { threads: 1 });
  // Below a demand of 1, no group holds two of b.
  expect([status, objective! / scale]).toEqual(['optimal', expect.closeTo(scale < 1 ? 12 : 8.25)]);
});

it('a problem without items is solved by its master variables alone', async () => {
  const constraints = () => [{ terms: [[2, 'x']], relation: '>=', rightHandSide: -5 }];
  const problem = bins({
    items: () => 0,
    ...having({ name: 'x', cost: 1, lower: -Infinity, integer: true }),
    constraints,
  });
  expect(await solve(problem, { threads: 1 })).toMatchObject({
    status: 'optimal',
    groups: [],
    values: { x: -2 },
  });
  expect(check(problem, { values: { x: 4 } })).toEqual({ feasible: true, objective: 4 });
});

it('a shortage that may be negative is 0 where the demand is met', () => {
  const problem = bins({ ...having({ name: 'off', item: 1, cost: 2, lower: -1 }), demands: () => [1, 1, 1] });
  expect(check(problem, { groups: [['a', 'c'], ['b']] })).toEqual({ feasible: true, objective: 6 });
});

it.each(['mine', 'compact'])('the method %s hands in values', async (method) => {
  const groups = [{ items: [0, 2] }];
  const problem = bins({
    ...skipping,
    methods: [{ name: 'mine', run: ({ offer }) => offer(groups, { 'skip b': 1 }) }],
    compactModels: {
      only(model) {
        const skipped = model.integer({ cost: 2, lower: 1 });
        model.addToObjective([], 3);
        return (values) => ({ groups, values: { 'skip b': values[skipped] } });
      },
    },
  });
  expect(await solve(problem, { method, threads: 1 })).toMatchObject({
    objective: 5,
    values: { 'skip b': 1 },
  });
});

it('check fills in a shortage that is not listed', () =>
  expect(check(bins(skipping), [['a', 'c']])).toEqual({ feasible: true, objective: 5 }));

it.each([
  [skipping, { groups: [['a', 'c']], values: { 'skip b': 0 } }, /row of item b is broken/],
  [skipping, { groups: [['a', 'c']], values: { skip: 1 } }, /no master variable "skip"/],
  [skipping, { groups: [['a', 'c']], values: [1] }, /values must be an object/],
  [skipping, { groups: [['a', 'c']], values: { 'skip b': -1 } }, /must lie between 0 and Infinity/],
  [skipping, { groups: [['a', 'c'], ['b']], groupAmounts: [1, 2] }, /Only a problem with a fractional type/],
  [skipping, { groups: [['a', 'c'], ['b'], ['b']], groupTypes: [0, 0, -2] }, /unknown type -2/],
  [
    { ...skipping, usage: 'at-least-once' },
    {
      groups: [
        ['a', 'c'],
        ['b', 'c'],
      ],
    },
    /both hold c/,
  ],
  [
    having({ name: 'x', integer: true }),
    { groups: [['a', 'c'], ['b']], values: { x: 0.5 } },
    /no whole number/,
  ],
  [fractional, { groups: [['a']], groupAmounts: [1.4] }, /hold 1.4 of a, whose demand is 1.5/],
  [fractional, { groups: [['a']], groupAmounts: ['1'] }, /one number for each group/],
  [fractional, { groups: [['a']], groupAmounts: [-1] }, /cannot be used -1 times/],
])('check rejects a solution that breaks a rule (%#)', (rules, solution, reason) =>
  expect(check(bins(rules), solution as never)).toEqual({
    feasible: false,
    reason: expect.stringMatching(reason),
  }),
);

it.each([
  [having({ name: 'x', cost: -1 }), /The problem is unbounded/],
  [having({ name: 'x', lower: 2, upper: 1 }), /cannot lie between 2 and 1/],
  [having({ name: 'x' }, { name: 'x' }), /two variables named "x"/],
  [having({ name: 'x', item: 3 }), /unknown item 3/],
  [having({ name: 'x', coefficient: 2 }), /has a coefficient, but no item/],
  [having({ name: 'x', item: 0, coefficient: -1, upper: 1 }), /needs demands/],
  [{ ...having({ name: 'x', item: 0, coefficient: -1 }), demands: () => [1, 1, 1] }, /any surplus/],
  [{ ...fractional, repeats: true }, /may not have `repeats`/],
  [{ demands: fractional.demands }, /must be a whole number/],
  [{ usage: undefined }, /lacks usage/],
  [{ usage: undefined, usages: () => undefined }, /usages must give a list/],
])('a mistake in the problem is named (%#)', (rules, message) =>
  expect(async () => solve(bins(rules), { threads: 1 })).rejects.toThrow(message),
);
