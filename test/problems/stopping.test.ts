// A stop must be seen after little work, whatever the shape, and leave valid bounds. Work is counted, not timed.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { check, coloring, createRandom, similarityGroups, solve } from '../../src/index.js';
import { searchPiece } from '../../src/problems/biclique/closure/kernel.js';
import { searchQuickly } from '../../src/problems/biclique/closure/pieces.js';
import { guessDuals } from '../../src/problems/biclique/duals/ascent.js';
import { Clustering } from '../../src/problems/biclique/heuristics/clustering.js';
import { graphOf } from '../../src/problems/biclique/heuristics/graph.js';
import { methods } from '../../src/problems/biclique/heuristics/methods.js';
import { primalHeuristic } from '../../src/problems/biclique/heuristics/primal.js';
import { SetPool } from '../../src/problems/biclique/heuristics/set-pool.js';
import { Walk } from '../../src/problems/biclique/heuristics/walk.js';
import { ClusterWalk } from '../../src/problems/biclique/oracles/cluster-walk.js';
import { localSearchOracle } from '../../src/problems/biclique/oracles/local-search.js';
import { presolve } from '../../src/problems/biclique/presolve/presolve.js';
import { RowBrancher } from '../../src/problems/bipartite-qp/brancher.js';
import { BipartiteRelaxation } from '../../src/problems/bipartite-qp/relaxation.js';
import { Residual } from '../../src/problems/bipartite-qp/residual.js';
import { CenteredGraph } from '../../src/problems/choice-clique/centered.js';
import { CliqueRelaxation } from '../../src/problems/choice-clique/relaxation.js';
import { saturationColoring } from '../../src/problems/coloring/greedy.js';
import { edgesOf } from '../../src/problems/coloring/instance.js';
import { controlOf, costOf, instanceOf, offersOf, uniformInstance } from '../support/biclique.js';
import { range } from '../support/lists.js';
import { generatedProblem, keeper } from '../support/quadratic.js';
import { variantsOf } from '../support/seeds.js';

/** A control that says to stop from its `last` question on. */
function stoppingAt(last: number) {
  const control = { ...controlOf(1), asked: 0, shouldStop: () => ++control.asked >= last };
  return control;
}

const restorers: (() => void)[] = [];
afterEach(() => restorers.splice(0).forEach((restore) => restore()));

/** Counts calls of some methods: the most between two questions, and those after the stop as one more stretch. */
function watching(last: number, ...watched: [prototype: object, name: string][]) {
  const control = {
    ...controlOf(1),
    asked: 0,
    calls: 0,
    most: 0,
    shouldStop() {
      if (++control.asked <= last) control.calls = 0;
      return control.asked >= last;
    },
  };
  for (const [prototype, name] of watched) {
    const original = prototype[name];
    prototype[name] = function (...args) {
      control.most = Math.max(control.most, ++control.calls);
      return original.apply(this, args);
    };
    restorers.push(() => (prototype[name] = original));
  }
  return control;
}

function sparseInstance(services: number, clients: number, k: number, degree: number) {
  const random = createRandom(1);
  const row = () => Int32Array.from(new Set(range(degree).map(() => random.below(clients)))).sort();
  return instanceOf(range(services).map(row), clients, k);
}

describe('the closure kernel', () => {
  const wide = uniformInstance(20, 100_000, 5, 0.15, 1);
  const queryAt = (price) => ({
    instance: wide,
    apart: [],
    prices: new Float64Array(20).fill(price),
    slack: 0,
  });

  it.each(['clients', 'services', 'shares'] as const)(
    'polls while it finds nothing, and stops when told, by %s',
    (side) => {
      const instance = uniformInstance(300, 300, 5, 0.3, 1);
      const query = { instance, apart: [], prices: new Float64Array(300).fill(300), slack: 0 };
      const [control, take] = [stoppingAt(3), vi.fn()];
      const piece = { side, spared: 20, from: 0, to: 300 };
      expect(searchPiece(query, piece, { threshold: 800, take }, control.shouldStop)).toBe(false);
      expect([control.asked, take.mock.calls.length]).toEqual([3, 0]);
    },
  );

  it('schedules no part that spares too few clients to be of use', () => {
    const schedule = searchQuickly(queryAt(60_000), { threshold: 0, take() {} }, stoppingAt(1));
    expect(schedule!.pieces.length).toBeLessThan(1000);
  });

  it('tries many clients by rising profit, and equal ones in their order', () => {
    // Each client has a service of its own, so that sparing it loses that service's gain alone.
    const count = 700;
    const random = createRandom(1);
    const gains = range(count).map(() => 1 + random.below(50));
    const instance = instanceOf(
      range(count).map((one) => Int32Array.of(one)),
      count,
      1,
    );
    const query = { instance, apart: [], prices: Float64Array.from(gains, (gain) => count + gain), slack: 0 };
    const order: number[] = [];
    const take = (bits) => order.push(range(count).findIndex((one) => !((bits[one >> 5] >> one) & 1)));
    searchPiece(
      query,
      { side: 'clients', spared: 1, from: 0, to: count },
      { threshold: 0, take },
      () => false,
    );
    expect(order).toEqual(range(count).sort((a, b) => gains[b] - gains[a]));
  });
});

describe('biclique completion', () => {
  const wide = sparseInstance(200, 200_000, 5, 1500);

  it.each([2, 150])('guesses duals with few passes over a wide graph up to question %i', async (last) => {
    const control = watching(last, [ClusterWalk.prototype, 'restart'], [ClusterWalk.prototype, 'move']);
    await guessDuals({ ...control, instance: wide, best: null });
    expect(control.asked).toBeGreaterThanOrEqual(last);
    expect(control.most).toBeLessThan(5);
  });

  it('prices by local search with few passes over a wide graph between questions', () => {
    const control = watching(20, [ClusterWalk.prototype, 'move']);
    const terms = {
      duals: new Float64Array(200).fill(9000),
      groupDual: -1e9,
      tolerance: 1e-6,
      starts: () => [],
    };
    localSearchOracle.price({ ...control, ...terms, instance: wide, apart: [], space: {} });
    expect(control.asked).toBeGreaterThanOrEqual(20);
    expect(control.most).toBeLessThan(5);
  });

  const manyClusters = sparseInstance(3000, 100, 1500, 4);
  it.each(variantsOf([primalHeuristic, ...methods], 2))(
    '$name weighs few moves between questions, for a large k',
    async (heuristic) => {
      const watched = ['insertionCost', 'swapCost', 'shared'].map((name) => [Clustering.prototype, name]);
      const control = watching(1000, ...watched);
      const offers = await offersOf(heuristic, manyClusters, { ...control, stage: 'start' });
      expect(control.most).toBeLessThan(50_000);
      expect(offers.at(-1).flatMap(({ items }) => items)).toHaveLength(3000);
    },
  );

  it('pools few clusters between questions, for a large k', () => {
    const control = watching(10, [SetPool.prototype, 'add']);
    const walk = new Walk(graphOf(manyClusters), control);
    walk.clustering.assign(Int32Array.from(range(3000), (service) => service >> 1));
    new SetPool(walk).addClusters();
    expect(control.most).toBeGreaterThan(0);
    expect(control.most).toBeLessThan(500);
  });

  const stars = instanceOf(
    range(9000).map((one) => Int32Array.from(range(one % 4), (at) => 4 * one + at)),
    36_000,
    40,
  );
  it.each([
    ['the polynomial case', stars],
    ['the overlap bound', uniformInstance(400, 400, 5, 0.5, 1)],
  ])('leaves %s at any question, with a solution and a valid bound', (_, instance) => {
    const whole = stoppingAt(Infinity);
    const { bound } = presolve(instance, whole);
    expect(whole.asked).toBeGreaterThan(20);
    for (const last of [1, 5, whole.asked >> 1, whole.asked - 1]) {
      const control = stoppingAt(last);
      const cut = presolve(instance, control);
      expect(control.asked).toBeLessThanOrEqual(last + 1);
      expect(cut.bound).toBeLessThanOrEqual(bound);
      expect(cut.solution!.length).toBeLessThanOrEqual(instance.k);
      expect(cut.solution!.flatMap(({ items }) => items)).toHaveLength(instance.neighbors.length);
      expect(costOf(instance, cut.solution)).toBeGreaterThanOrEqual(bound);
    }
  });
});

describe('the quadratic searches', () => {
  it('leave a semidefinite relaxation of a matrix while they load or sweep it', async () => {
    const { instance } = await generatedProblem('bipartite-qp', { rows: 400, columns: 1000 });
    const residual = new Residual(instance, { steps: 0, nodes: 0 });
    residual.reduce(new Uint8Array(400), Infinity);
    const relaxation = new BipartiteRelaxation(residual);
    expect(relaxation.load(undefined, createRandom(1), stoppingAt(2))).toBe(false);
    const control = stoppingAt(Infinity);
    expect(relaxation.load(undefined, createRandom(1), control)).toBe(true);
    control.asked = 0;
    relaxation.sweep();
    expect(control.asked).toBeGreaterThan(10);
  });

  it('leave a semidefinite relaxation of a graph while they load or sweep it', async () => {
    const { instance } = await generatedProblem('choice-clique', {
      type: 'B',
      vertices: 500,
      'class-size': 10,
    });
    const graph = new CenteredGraph(instance);
    const meter = { steps: 0, nodes: 0 };
    const relaxation = new CliqueRelaxation(graph, meter);
    expect(relaxation.load(graph.classes, undefined, createRandom(1), stoppingAt(2))).toBe(false);
    const control = stoppingAt(Infinity);
    expect(relaxation.load(graph.classes, undefined, createRandom(1), control)).toBe(true);
    [control.asked, meter.steps] = [0, 0];
    relaxation.sweep();
    expect(meter.steps / control.asked).toBeLessThan(1e6);
  });

  it('hand back a part of a wide matrix whole if its enumeration is stopped', async () => {
    const { instance } = await generatedProblem('bipartite-qp', { rows: 6, columns: 20_000 });
    const part = { bound: Infinity, state: { decisions: new Uint8Array(6), semidefinite: true } };
    const goal = { ...keeper(() => 0, createRandom(1)), shouldStop: () => true };
    expect(new RowBrancher(instance).expand(part, goal)).toMatchObject([{ state: part.state }]);
  });
});

it('colours a graph properly wherever DSATUR is stopped', () => {
  const random = createRandom(1);
  const edges = range(9000).map(() => [random.below(1500), random.below(1500)]);
  const { instance } = coloring({ edges: edges.filter(([first, second]) => first !== second) });
  for (const last of [1, 3]) {
    const control = stoppingAt(last);
    const colors = saturationColoring(instance, control);
    expect(control.asked).toBe(last);
    expect(colors.every((color) => color >= 0)).toBe(true);
    expect([...edgesOf(instance)].filter(([first, second]) => colors[first] === colors[second])).toEqual([]);
  }
});

describe('a solve that is stopped before it starts has a solution', () => {
  const matrix = range(9).map((row) => range(9).map((column) => (row * column) % 5));
  const categories = Object.fromEntries(range(9).map((item) => [item + 1, item % 3]));
  it.each([
    ['bipartite-qp', () => generatedProblem('bipartite-qp', { rows: 30, columns: 20 })],
    ['choice-clique', () => generatedProblem('choice-clique', { type: 'C', vertices: 30, 'class-size': 5 })],
    ['similarity-groups', () => similarityGroups({ matrix, sizes: [2, 4, 2] })],
    ['similarity-groups with categories', () => similarityGroups({ matrix, categories, sizes: [3, 3] })],
  ])('%s', async (_, make) => {
    const problem = await make();
    const { groups, objective } = await solve(problem, { threads: 1, signal: AbortSignal.abort() });
    expect(check(problem, groups)).toMatchObject({ feasible: true, objective });
  });
});
