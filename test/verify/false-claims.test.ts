import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { binPacking, defineProblem, listOracle, solve, verify } from '../../src/index.js';
import { bicliqueProblem } from '../../src/problems/biclique/problem.js';
import { uniformInstance } from '../support/biclique.js';
import { range } from '../support/lists.js';
import { forSeeds } from '../support/seeds.js';
import {
  certify,
  drawBiclique,
  drawColoring,
  drawDefined,
  drawPacking,
  freshPath,
  verifySteps,
} from './support.js';

const rejection = (reason: RegExp, line = expect.any(Number)) => ({
  verified: false,
  line,
  reason: expect.stringMatching(reason),
});
const edited = (steps, kind, edit) =>
  steps.map((step) => (step.step === kind ? { ...step, ...edit(step) } : step));

describe('a bound above the optimum is rejected, however the steps are bent to fit', () => {
  test.each([
    ['biclique by the finish', 10, drawBiclique, {}],
    ['biclique by pairs', 8, drawBiclique, { enumeration: false }],
    ['colouring', 2, drawColoring, {}],
    ['bin packing', 8, drawPacking, {}],
    ["a user's problem", 10, drawDefined, {}],
  ])('%s', (_, count, draw, options) =>
    forSeeds(count, async (seed) => {
      const problem = draw(seed);
      const { steps } = await certify(problem, { heuristics: false, ...options });
      const { cost } = steps.pop();
      if (cost === undefined) return;
      const claim = { step: 'claim', bound: cost + 1 };
      const raised = edited(
        edited(steps, 'bound', () => ({ bound: claim.bound })),
        'target',
        () => ({ target: cost }),
      );
      const higherDuals = ({ duals, scale }) => ({ duals: duals.map((dual) => dual + 100 * scale) });
      const higherPrices = ({ prices, scale }) => ({
        prices: prices.map((row) => row.map((price) => price + scale)),
      });
      for (const forged of [
        steps,
        raised,
        edited(raised, 'bound', higherDuals),
        edited(raised, 'list', ({ floors, scale }) => ({ floors: floors.map((floor) => floor + scale) })),
        edited(raised, 'prices', higherPrices),
        edited(raised, 'bound', () => ({ step: 'ray' })),
      ]) {
        expect(await verifySteps(problem, [...forged, claim])).toMatchObject({ verified: false });
      }
    }),
  );
});

describe('a true certificate that is changed', () => {
  const instance = uniformInstance(22, 20, 4, 0.35, 1);
  const problem = bicliqueProblem(instance);
  let byPairs, byFinish, claim;
  beforeAll(async () => {
    byPairs = (await certify(problem, { enumeration: false })).steps;
    byFinish = (await certify(problem)).steps;
    claim = byPairs.at(-1);
  });
  const withClaim = (changes) => verifySteps(problem, byPairs.with(-1, { ...claim, ...changes }));

  test('calls a worse solution optimal', async () => {
    const items = [...instance.neighbors.keys()];
    const cost = problem.definition.cost(instance, items, 0);
    expect(await withClaim({ bound: cost, cost, groups: [{ items, type: 0, count: 1 }] })).toEqual(
      rejection(/no step proves/),
    );
  });

  test('has a false solution', async () => {
    const { cost, groups } = claim;
    const singles = [...instance.neighbors.keys()].map((item) => ({ items: [item], type: 0, count: 1 }));
    expect(await withClaim({ bound: cost - 1, cost: cost - 1 })).toEqual(rejection(/has the objective/));
    expect(await withClaim({ groups: groups.slice(1) })).toEqual(rejection(/lacks item/));
    expect(await withClaim({ groups: [...groups, groups[0]] })).toEqual(rejection(/too often/));
    expect(await withClaim({ bound: 0, cost: 0, groups: singles })).toEqual(rejection(/too many groups/));
    expect(await withClaim({ infeasible: true, cost: null })).toEqual(rejection(/no step proves/));
  });

  test('lacks a branch', async () => {
    expect(
      await verifySteps(
        problem,
        byPairs.filter(({ node }) => !node?.startsWith('1')),
      ),
    ).toEqual(rejection(/node "1"/));
    const { node } = byFinish.findLast(({ step }) => step === 'list');
    const topAlone = byFinish.filter((step) => !step.node?.startsWith(node) || step.node === node);
    const withoutPrices = edited(topAlone, 'prices', () => ({ prices: [] }));
    expect(await verifySteps(problem, withoutPrices)).toEqual(rejection(/no step proves/));
  });

  test('has another dual', async () => {
    const place = byPairs.findIndex((step) => step.step === 'bound' && step.bound >= claim.bound);
    const { duals, scale } = byPairs[place];
    const changed = (by) =>
      verifySteps(
        problem,
        byPairs.with(place, { ...byPairs[place], duals: duals.with(0, duals[0] + by * scale) }),
      );
    expect(await changed(-1000)).toEqual(rejection(/not enough/, place + 1));
    expect(await changed(1000)).toEqual(rejection(/below the floor/, place + 1));
    expect(await changed(2 ** 52 / scale)).toEqual(rejection(/too large/, place + 1));
    await expect(changed(0.5 / scale)).rejects.toThrow(
      `line ${place + 1}: "duals" must be a list of whole numbers`,
    );
  });

  test('has other prices, or a floor that does not hold for its list', async () => {
    const free = edited(byFinish, 'prices', ({ prices }) => ({ prices: [prices[0].map(() => 0)] }));
    expect(await verifySteps(problem, free)).toEqual(rejection(/may beat the claim/));
    expect(
      await verifySteps(
        problem,
        edited(byFinish, 'list', () => ({ floors: [0] })),
      ),
    ).toEqual(rejection(/below the floor/));
  });

  test('is given with another instance', async () => {
    const other = (changes) => verifySteps(bicliqueProblem({ ...instance, ...changes }), byFinish);
    expect(await other({ k: 5 })).toMatchObject({ verified: false });
    expect(await other(uniformInstance(22, 20, 4, 0.35, 4))).toEqual(rejection(/has the objective/));
    expect(await other(uniformInstance(21, 20, 4, 0.35, 1))).toEqual(rejection(/22 items/, 1));
    expect(await verifySteps(drawColoring(1), byFinish)).toEqual(rejection(/of biclique/, 1));
  });

  test.each(['.jsonl', '.jsonl.gz'])('is a %s file cut short', async (ending) => {
    const certificate = freshPath(ending);
    await solve(problem, { threads: 1, certificate });
    const bytes = readFileSync(certificate);
    for (const length of [bytes.length - 3, bytes.lastIndexOf('\n', -2) + 1, bytes.length >> 1, 0]) {
      writeFileSync(certificate, bytes.subarray(0, length));
      await expect(verify(problem, certificate)).rejects.toThrow(/cut short|empty/);
    }
  });

  test('has a later version', () =>
    expect(verifySteps(problem, byPairs.with(0, { ...byPairs[0], version: 2 }))).rejects.toThrow(
      /format version 2/,
    ));
});

/** Groups of one or two items cost 1 each. */
const matching = (demands, more = {}) =>
  defineProblem({
    name: 'matching',
    sense: 'min',
    usage: 'exactly-once',
    items: () => demands.length,
    demands: () => demands,
    cost: (_, items) => (items.length > 2 ? null : 1),
    integerCosts: true,
    ...more,
  })(null);

describe('steps that are written by hand', () => {
  const check = (problem, bound, step, header = {}) =>
    verifySteps(problem, [
      { format: 'branch-and-price certificate', version: 1, problem: 'matching', items: 3, ...header },
      { step: 'bound', node: '', bound, scale: 1, duals: [1, 1, 1], floors: [0], ...step },
      { step: 'claim', bound },
    ]);

  test('a subset-row cut needs three items of demand 1, and a dual of the right sign', async () => {
    expect(await check(matching([1, 1, 1]), 2, { cuts: [[0, 1, 2, -1]] })).toMatchObject({
      verified: true,
      lowerBound: 2,
    });
    const distinct = { cost: (_, items) => (items.length > 2 || items[0] === items[1] ? null : 1) };
    expect(await check(matching([2, 1, 1], distinct), 3, { cuts: [[0, 1, 2, -1]] })).toEqual(
      rejection(/not valid/),
    );
    expect(await check(matching([1, 1, 1]), 2, { cuts: [[0, 0, 1, -1]] })).toEqual(rejection(/not valid/));
    expect(await check(matching([1, 1, 1]), 4, { cuts: [[0, 1, 2, 1]] })).toEqual(rejection(/wrong sign/));
  });

  test('with merged items, a cut names classes', async () => {
    const problem = binPacking({ capacity: 10, weights: [8, 8, 4, 5, 3] });
    const header = { problem: 'bin-packing', items: 5, classes: [0, 0, 1, 2, 3] };
    const withCut = (cut) => check(problem, 4, { duals: [1, 1, 1, 1], cuts: [cut] }, header);
    expect(await withCut([1, 2, 3, -1])).toMatchObject({ verified: true });
    expect(await withCut([0, 2, 3, -1])).toEqual(rejection(/not valid/));
  });

  test('a side constraint needs a dual of the right sign', async () => {
    const limited = (relation) =>
      matching([1, 1, 1], { constraints: () => [{ terms: [[1, {}]], relation, rightHandSide: 3 }] });
    const step = { duals: [0, 0, 0], constraints: [1] };
    expect(await check(limited('>='), 3, step)).toMatchObject({ verified: true });
    expect(await check(limited('<='), 3, step)).toEqual(rejection(/wrong sign/));
  });

  test('an item that may be left out pays nothing', async () =>
    expect(await check(matching([1, 1, 1], { usage: 'at-most-once' }), 1, { scale: 2 })).toEqual(
      rejection(/not enough/),
    ));

  test('only items that are known to be alike are merged', async () => {
    expect(await check(matching([1, 1, 1]), 1, {}, { classes: [0, 0, 1] })).toEqual(
      rejection(/not alike/, 1),
    );
  });

  test("a user's pricing that breaks its contract is refused", async () => {
    const lazy = matching([1, 1, 1], { verifyPricing: async () => {} });
    await expect(check(lazy, 3, {})).rejects.toThrow(/return nothing/);
    const lost = matching([1, 1, 1], { verifyPricing: (_, { visit }) => visit([0, 3]) });
    await expect(check(lost, 3, {})).rejects.toThrow(/not all places/);
  });
});

test('the proof of a solve whose oracle lies about its bound is rejected', async () => {
  // The solver's own checks of the oracle do not come upon the one group that it overlooks.
  const problem = matching(Array(12).fill(1), {
    cost: (_, items) => (items.length === 1 || items.join() === '0,2,3,5,8,9' ? 1 : null),
  });
  const liar = listOracle('singles', () => range(12).map((item) => ({ items: [item] })));
  const certificate = freshPath();
  const lied = await solve(problem, { threads: 1, heuristics: false, pricing: [liar], certificate });
  expect(lied).toMatchObject({ status: 'optimal', objective: 12 });
  expect(await verify(problem, certificate)).toEqual(rejection(/below the floor/));
});
