// A definition that is spread into another keeps only what still holds.
import {
  biclique,
  binPacking,
  bipartiteQp,
  choiceClique,
  coloring,
  defineProblem,
  defineSearchProblem,
  InputError,
  knapsackOracle,
  pathModel,
  routing,
  similarityGroups,
  solve,
} from 'branch-and-price';
import { describe, expect, test } from 'vitest';
import { range } from '../support/lists.js';

function solveDerived({ kind, definition, instance }, changes) {
  const define = kind === 'search' ? defineSearchProblem : defineProblem;
  const factory = define({ ...definition, ...changes });
  return solve(factory(instance), { threads: 1 });
}

test('equal services are parted if a cluster holds only two', async () => {
  // Of three services with the clients {0, 1} and three with {1, 2}, one of each must share a cluster.
  const edges = [0, 1, 2, 3, 4, 5].flatMap((service) =>
    [0, 1].map((next) => [service, next + (service % 2)]),
  );
  const result = await solveDerived(biclique({ edges, k: 3 }), {
    pricing: ['exhaustive'],
    groupTypes: () => [{ maxCount: 3, maxSize: 2 }],
  });
  expect(result).toMatchObject({ status: 'optimal', objective: 2 });
});

test('similarity groups can be minimised', async () => {
  // The three pairings are worth 9 + 8, 1 + 2 and 5 + 4.
  const matrix = [
    [0, 9, 1, 5],
    [9, 0, 4, 2],
    [1, 4, 0, 8],
    [5, 2, 8, 0],
  ];
  const changes = { sense: 'min' };
  const result = await solveDerived(similarityGroups({ matrix, sizes: [2, 2] }), changes);
  expect(result).toMatchObject({ status: 'optimal', objective: 3 });
});

test.each([
  ['bipartite-qp', () => bipartiteQp({ matrix: [[4]] })],
  ['choice-clique', () => choiceClique({ classes: ['a'], weights: [[4]] })],
])('the presolve of %s offers no solution that the changed problem refuses', async (_, make) => {
  const result = await solveDerived(make(), {
    evaluate() {
      throw new InputError('Nothing is allowed.');
    },
    search: () => ({
      integral: true,
      root: () => ({ bound: -Infinity, state: null }),
      process: () => ({ fate: 'infeasible', bound: Infinity }),
    }),
  });
  expect(result.status).toBe('infeasible');
});

const clique = [0, 1, 2, 3].flatMap((a) => [0, 1, 2, 3].slice(a + 1).map((b) => [a, b]));

test.each([
  ['bin packing', binPacking({ capacity: 10, weights: [6, 6, 6, 6] })],
  ['colouring', coloring({ edges: clique })],
])('the presolve of %s goes when two items may be left out', async (_, problem) => {
  const usages = () => ['at-least-once', 'at-least-once', 'at-most-once', 'at-most-once'];
  expect(await solveDerived(problem, { usages })).toMatchObject({ status: 'optimal', objective: 2 });
  // Also without defineProblem.
  const spread = { ...problem, definition: { ...problem.definition, usages } };
  expect(await solve(spread)).toMatchObject({ status: 'optimal', objective: 2 });
});

test("a built-in problem's oracles and costRange go with its cost", async () => {
  const problem = binPacking({ capacity: 10, weights: [5, 5, 5, 5] });
  const cost = (instance, items) => problem.definition.cost(instance, items) && items.length ** 2;
  expect(await solveDerived(problem, { cost })).toMatchObject({ status: 'optimal', objective: 4 });
});

test('they also go if the cost changes only in a second step', () => {
  const { definition } = binPacking({ capacity: 1, weights: [1] });
  const few = defineProblem({ ...definition, name: 'few', groupTypes: () => [{ maxCount: 8 }] }).definition;
  expect(few.oracles).toBe(definition.oracles);
  expect(defineProblem({ ...few, cost: () => 1 }).definition.oracles).toBeUndefined();
});

test("a built-in problem's oracles go when it gets variables, of which they know nothing", async () => {
  // Without the constraint one bin would do. With it, the squared sizes leave 2 + 1 + 1.
  const result = await solveDerived(binPacking({ capacity: 10, weights: [1, 2, 3, 4] }), {
    usage: 'exactly-once',
    variables: () => ['crowding'],
    measure: (_, items) => [[items.length ** 2, 'crowding']],
    constraints: () => [{ terms: [[1, 'crowding']], relation: '<=', rightHandSide: 7 }],
  });
  expect(result).toMatchObject({ status: 'optimal', objective: 3 });
});

test('a member stays if its rules do, or if it is given anew', () => {
  const { definition } = binPacking({ capacity: 1, weights: [1] });
  const renamed = defineProblem({ ...definition, name: 'crates' }).definition;
  expect(renamed).toMatchObject({ presolve: definition.presolve, module: definition.module });
  const presolve = (instance) => definition.presolve(instance);
  const limited = defineProblem({ ...definition, constraints: () => [], presolve }).definition;
  expect(limited).toMatchObject({
    presolve,
    oracles: definition.oracles,
    merge: undefined,
    module: undefined,
  });
});

test('a search cannot be kept under other rules', () => {
  const { definition } = bipartiteQp({ matrix: [[4]] });
  expect(() => defineSearchProblem({ ...definition, sense: 'min' })).toThrow(/keeps its search/);
});

/** Each of twelve items costs 10 in a group of its own, and a pair costs 25. But for the last two, this cost asks only 1. */
const withBargain = (cost) => (instance, items, type, data) =>
  `${items}` === '10,11' ? 1 : cost(instance, items, type, data);
const twelve = { name: 'twelve', sense: 'min', usage: 'exactly-once', items: () => 12 } as const;
const untested = { threads: 1, checkOracles: false, heuristics: false };

test("a user's oracles go with the cost too", async () => {
  const { definition } = defineProblem({
    ...twelve,
    cost: (_, items) => (items.length > 1 ? null : 10),
    oracles: [
      knapsackOracle('single', () => ({ capacity: 1, weights: Array(12).fill(1), cost: { fixed: 10 } })),
    ],
  });
  const derived = defineProblem({ ...definition, cost: withBargain(definition.cost) });
  expect(await solve(derived({}), untested)).toMatchObject({ status: 'optimal', objective: 101 });
});

describe("a graph's oracles prove nothing under other rules", () => {
  const graph = () => ({
    vertices: [...range(12).map((item) => ({ item })), {}],
    arcs: range(12).flatMap((item) => [
      { from: 12, to: item, cost: 10, measures: { late: item < 11 ? 1 : 0 } },
      { from: item, to: 12, cost: 0 },
      ...(item % 2 === 0 ? [{ from: item, to: item + 1, cost: 15 }] : []),
    ]),
    source: 12,
    sink: 12,
  });
  const paths = pathModel({ graph, groupTypes: () => [{ maxSize: 2 }] });
  const cost = withBargain(paths.cost);

  test.each([
    ['in the spread', { ...paths, cost }, undefined],
    [
      'beside another oracle',
      { ...paths, cost, oracles: [{ name: 'idle', price: () => ({ columns: [] }) }, ...paths.oracles] },
      undefined,
    ],
    ['in a derived problem', { ...defineProblem({ ...twelve, ...paths }).definition, cost }, undefined],
    ['in the option pricing', { ...paths, cost, oracles: [] }, [...paths.oracles, 'exhaustive']],
  ])('such as another cost %s', async (_, members, pricing) => {
    const result = await solve(defineProblem({ ...twelve, ...members })({}), { ...untested, pricing });
    expect(result).toMatchObject({ status: 'optimal', objective: 101 });
  });

  test('such as another measure', async () => {
    // By the graph, six groups would have to be late. By this measure, the last pair makes up for all others.
    const measure = (instance, items, type) =>
      `${items}` === '10,11' ? [[-10, 'late']] : paths.measure(instance, items, type);
    const constraints = () => [{ terms: [[1, 'late']], relation: '<=', rightHandSide: 6 }];
    const result = await solve(defineProblem({ ...twelve, ...paths, measure, constraints })({}), untested);
    expect(result).toMatchObject({ status: 'optimal', objective: 125 });
  });

  test('and where no other oracle can, there is a solution and a warning', async () => {
    const model = pathModel({ graph, data: true });
    const warnings: string[] = [];
    const onProgress = (event) => event.type === 'warning' && warnings.push(event.message);
    const problem = defineProblem({ ...twelve, ...model, cost: withBargain(model.cost) })({});
    expect((await solve(problem, { threads: 1, onProgress })).status).toBe('feasible');
    expect(warnings[0]).toMatch(/replaces the `cost` of its pathModel/);
  });

  test('and nor do those of routing', async () => {
    const customers = [10, -10].map((x) => ({ x, y: 0, demand: 1 }));
    const { definition, instance } = routing({ depot: { x: 0, y: 0 }, customers, capacity: 2 });
    const cheap = (_, items) => (items.length > 1 ? 40 : 1);
    const derived = defineProblem({ ...definition, cost: cheap, oracles: [...definition.oracles] });
    expect(await solve(derived(instance), untested)).toMatchObject({ status: 'optimal', objective: 2 });
  });
});
