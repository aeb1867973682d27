import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  binPacking,
  defineProblem,
  knapsackOracle,
  listOracle,
  routing,
  solve,
  verify,
} from '../../src/index.js';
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
  larger,
  rejection,
  verifySteps,
} from './support.js';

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
    expect(await other({ k: 5 })).toEqual(rejection(/another instance/, 1));
    expect(await other(uniformInstance(22, 20, 4, 0.35, 4))).toEqual(rejection(/another instance/, 1));
    const unnamed = byFinish.with(0, { ...byFinish[0], version: 1 });
    expect(await verifySteps(larger(4), unnamed)).toEqual(rejection(/has the objective/));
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

  test('has a key twice, or blank lines', async () => {
    const text = byFinish.map((step) => JSON.stringify(step)).join('\r\n');
    expect(await verify(problem, () => [text, '\r\n \n\n'])).toMatchObject({ status: 'optimal' });
    await expect(verify(problem, () => [text.replace('\n', '\n\n')])).rejects.toThrow(
      /line 2: it is no JSON/,
    );
    await expect(verify(problem, () => [text.replace('"claim"', '"claim","bound":0')])).rejects.toThrow(
      /a key twice/,
    );
  });

  test('has a later version', () =>
    expect(verifySteps(problem, byPairs.with(0, { ...byPairs[0], version: 3 }))).rejects.toThrow(
      /format version 3/,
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

  test('a subset-row cut needs different items, counts their demands, and needs a dual of the right sign', async () => {
    expect(await check(matching([1, 1, 1]), 2, { cuts: [[0, 1, 2, -1]] })).toMatchObject({
      verified: true,
      lowerBound: 2,
    });
    const distinct = { cost: (_, items) => (items.length > 2 || items[0] === items[1] ? null : 1) };
    expect(await check(matching([2, 1, 1], distinct), 3, { cuts: [[0, 1, 2, -1]] })).toEqual(
      rejection(/not enough/),
    );
    expect(await check(matching([1, 1, 1]), 2, { cuts: [[0, 0, 1, -1]] })).toEqual(rejection(/not valid/));
    expect(await check(matching([1, 1, 1]), 4, { cuts: [[0, 1, 2, 1]] })).toEqual(rejection(/wrong sign/));
  });

  test('with merged items, a cut names classes', async () => {
    const problem = binPacking({ capacity: 10, weights: [8, 8, 4, 5, 3] });
    const header = { problem: 'bin-packing', items: 5, classes: [0, 0, 1, 2, 3] };
    const withCut = (cut) => check(problem, 4, { duals: [1, 1, 1, 1], cuts: [cut] }, header);
    expect(await withCut([1, 2, 3, -1])).toMatchObject({ verified: true });
    expect(await withCut([0, 2, 3, -1])).toEqual(rejection(/not enough/));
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

  // Three items in groups of two cost 2, and each of these would show that they cost 3.
  test.each([
    [{ step: 'keep', scale: 2, duals: [2, 2, 2] }, /below the floor/],
    [{ step: 'search', scale: 2 }, /beats the claim/],
    [{ step: 'remove', scale: 2, variables: [0] }, /within the slack/],
    [{ step: 'remove', scale: 2, variables: [1] }, /no integer variable 1/],
    [{ step: 'sum', terms: [{ weight: 1, variable: 1 }], least: 1 }, /no integer variable 1/],
    [{ step: 'sum', terms: [{ weight: 1, variable: 0 }], least: 1 }, /no step proves/],
    [{ step: 'counts', bounds: [{ duals: [1, 1, 1], floors: [-1] }] }, /below the floor/],
    [
      {
        step: 'counts',
        bounds: [
          { scale: 1, duals: [0, 0, 0], floors: [1] },
          { duals: [1, 1, 1], floors: [-2] },
        ],
      },
      /allow the counts 2/,
    ],
    [{ step: 'value', master: 0, least: 1 }, /no master variable/],
    [{ step: 'group', pieces: [0, 1, 2], type: 0, least: 1 }, /no step proves the claim for node "1"/],
    [{ cuts: [{ items: [0, 1, 2], weights: [2, 2, 2], divisor: 2, dual: -1 }] }, /not valid/],
    [{ cuts: [{ items: [0, 1, 2], weights: [1, 1, 1], divisor: 4, dual: -1 }] }, /below the floor/],
    [{ cuts: [{ kind: 'within', items: [0, 1, 2], visits: 3, dual: -1 }] }, /no cut of the kind/],
  ])('a false optimum is not proved by %j', async (step, reason) => {
    const variables = () => [{ name: 'pairs', integer: true }, 'halves'];
    const measure = (_, { length }) => [
      [length - 1, 'pairs'],
      [length / 2, 'halves'],
    ];
    expect(await check(matching([1, 1, 1], { variables, measure }), 3, step)).toEqual(rejection(reason));
  });

  test('a master variable counts at its worse limit, and in the claim', async () => {
    const masterVariables = () => [{ name: 'spare', cost: 1, integer: true, item: 0 }];
    const problem = matching([1, 1, 1], { masterVariables });
    const step = { scale: 2, duals: [0, 1, 1], constraints: [1] };
    expect(await check(problem, 2, step)).toMatchObject({ verified: true });
    expect(await check(problem, 3, { ...step, duals: [0, 0, 0], constraints: [5], floors: [-3] })).toEqual(
      rejection(/wrong sign/),
    );
    const header = { format: 'branch-and-price certificate', version: 1, problem: 'matching', items: 3 };
    const claim = (cost, values) =>
      verifySteps(problem, [
        header,
        { step: 'claim', cost, values, groups: [{ items: [1, 2], type: 0, count: 1 }] },
      ]);
    expect(await claim(2, [1])).toMatchObject({ verified: true, objective: 2 });
    expect(await claim(1, [0])).toEqual(rejection(/breaks constraint/));
    expect(await claim(0, [-1])).toEqual(rejection(/outside its limits/));
  });

  test.each([
    [{ kind: 'within', visits: 2, dual: -10 }, [8, 8]],
    [{ kind: 'border', visits: 2, dual: 5 }, [-2, -2]],
  ])('a cut on visits holds only if a van has no room: %j', async (cut, duals) => {
    const distances = [
      [0, 4, 4],
      [4, 0, 1],
      [4, 1, 0],
    ];
    const verdict = (capacity) =>
      check(
        routing({ depot: {}, customers: [{ demand: 2 }, { demand: 2 }], distances, capacity }),
        16,
        { duals, cuts: [{ ...cut, items: [0, 1] }] },
        { problem: 'routing', items: 2 },
      );
    expect(await verdict(3)).toMatchObject({ verified: true, lowerBound: 16 });
    expect(await verdict(4)).toEqual(rejection(/not valid/));
  });

  test('a knapsack that allows more than the cost does hides no group', async () => {
    const demands = Array(30).fill(1);
    const oracles = [knapsackOracle('all', () => ({ capacity: 30, weights: demands, cost: { fixed: 1 } }))];
    const led = matching(demands, { cost: (_, [first]) => (first === 0 ? 1 : null), oracles });
    const step = { duals: [0, 3, ...Array(28).fill(0)] };
    expect(await check(led, 2, step, { items: 30 })).toEqual(rejection(/items 0, .*below the floor/));
  });

  test.each([
    [undefined, /is not allowed/],
    [null, /rules fail on the group/],
  ])('a solution with the data %s is rejected', async (data, reason) => {
    const problem = matching([1], { data: true, cost: (...[, , , { price }]) => price, verifyPricing() {} });
    const header = { format: 'branch-and-price certificate', version: 1, problem: 'matching', items: 1 };
    const claim = { step: 'claim', cost: 1, groups: [{ items: [0], type: 0, count: 1, data }] };
    expect(await verifySteps(problem, [header, claim])).toEqual(rejection(reason, 2));
  });

  test('a search that is too deep is refused', () =>
    expect(
      check(
        matching([50_000], { groupTypes: () => [{ maxSize: 1 }] }),
        50_001,
        { step: 'search', duals: [1] },
        { items: 1 },
      ),
    ).rejects.toThrow(/line 2: it is too long or too deep/));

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
