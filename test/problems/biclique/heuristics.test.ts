import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { graphOf } from '../../../src/problems/biclique/heuristics/graph.js';
import { methods } from '../../../src/problems/biclique/heuristics/methods.js';
import { Portfolio } from '../../../src/problems/biclique/heuristics/portfolio.js';
import { primalHeuristic } from '../../../src/problems/biclique/heuristics/primal.js';
import { LongSchedule } from '../../../src/problems/biclique/heuristics/schedule.js';
import { Walk } from '../../../src/problems/biclique/heuristics/walk.js';
import { bicliqueProblem } from '../../../src/problems/biclique/problem.js';
import {
  bruteForce,
  controlOf,
  costOf,
  instanceOf,
  offersOf,
  randomInstance,
  uniformInstance,
} from '../../support/biclique.js';

/** Every method with every choice of its options. */
const variants = methods.flatMap((method) =>
  Object.entries(method.options)
    .reduce(
      (all, [name, values]) => all.flatMap((some) => values.map((value) => ({ ...some, [name]: value }))),
      [{}],
    )
    .map((options) => ({ name: method.name, method, options })),
);

const stopAfter = (checks) => () => checks-- <= 0;

/** Offers are made only when the incremental cost falls, so the recomputed costs must fall too. */
function expectImproving(instance, offers) {
  expect(offers.length).toBeGreaterThan(0);
  offers.forEach((solution, index) => {
    expect(solution.length).toBeLessThanOrEqual(instance.k);
    expect(solution.flatMap(({ items }) => items).sort((a, b) => a - b)).toEqual([
      ...instance.neighbors.keys(),
    ]);
    if (index > 0) expect(costOf(instance, solution)).toBeLessThan(costOf(instance, offers[index - 1]));
  });
}

describe.each(variants)('$name $options', ({ name, method, options }) => {
  it('offers partitions and, if it iterates, finds the optimum of small instances', async () => {
    for (let seed = 0; seed < 12; seed++) {
      const instance = randomInstance(seed);
      const offers = await offersOf(method, instance, { options, shouldStop: stopAfter(2) });
      expectImproving(instance, offers);
      if (['greedy', 'descent', 'vnd'].includes(name)) continue;
      expect(costOf(instance, offers.at(-1))).toBeCloseTo(bruteForce(instance), 7);
    }
  });

  it('keeps apart pairs apart, and stops when told to', async () => {
    const instance = uniformInstance(40, 40, 4, 0.3, 1);
    instance.neighbors[1] = instance.neighbors[2] = instance.neighbors[0];
    const apart = [
      [0, 1],
      [0, 2],
      [1, 2],
    ];
    const offers = await offersOf(method, instance, {
      options,
      apart,
      secondsLeft: () => 1e9,
      shouldStop: stopAfter(10),
    });
    expectImproving(instance, offers);
    for (const { items } of offers.flat()) expect(items.filter((item) => item < 3).length).toBeLessThan(2);
  });
});

describe('a heuristic as the method', () => {
  const problem = bicliqueProblem(uniformInstance(12, 12, 3, 0.5, 1));

  it('is repeatable, and feasible unless a bound proves it', async () => {
    const run = () => solve(problem, { method: 'vnds', methodOptions: { part: 'similar' }, seed: 5 });
    const result = await run();
    expect(result).toMatchObject({
      status: 'feasible',
      stoppedBy: null,
      objective: bruteForce(problem.instance),
    });
    expect((await run()).groups).toEqual(result.groups);
    const twins = instanceOf(
      [0, 1, 0, 1].map((client) => Int32Array.of(client, 2)),
      3,
      2,
    );
    expect(await solve(bicliqueProblem(twins), { method: 'tabu' })).toMatchObject({
      status: 'optimal',
      objective: 0,
    });
  });

  it('uses the whole time limit', async () => {
    expect((await solve(problem, { method: 'vns', timeLimit: 0.3 })).stoppedBy).toBe('time');
  });

  it.each([
    ['throws', () => JSON.parse('{')],
    ['offers an infeasible solution', ({ offer }) => offer([{ items: [0] }])],
  ])('is named if it %s', async (_, run) => {
    const faulty = { ...problem, definition: { ...problem.definition, methods: [{ name: 'mine', run }] } };
    await expect(solve(faulty, { method: 'mine', threads: 1 })).rejects.toMatchObject({
      name: 'PluginError',
      message: expect.stringMatching(/mine/),
    });
  });
});

describe('the primal heuristic', () => {
  it('keeps true costs through every search of a round, and finds small optima', async () => {
    for (let seed = 0; seed < 90; seed++) {
      const instance = randomInstance(seed, { most: 9 });
      const offers = [];
      const walk = new Walk(graphOf(instance), controlOf(seed), (solution) => offers.push(solution));
      if (walk.graph.k < 2) continue;
      walk.clustering.assign(new Int32Array(walk.graph.services));
      walk.keep();
      const portfolio = new Portfolio(walk, instance);
      const columns = [{ items: [0], value: 1 }];
      const elite = await portfolio.exploit({ columns, duals: instance.weights }, 20_000);
      await portfolio.play({ work: 200_000, shares: [0.3, 0.3, 0.4], elite });
      walk.flush();
      expect(costOf(instance, offers.at(-1))).toBeCloseTo(walk.bestCost, 7);
      expect(walk.bestCost).toBeCloseTo(bruteForce(instance), 7);
    }
  });

  it("completes the master's columns at a node", async () => {
    const instance = uniformInstance(10, 10, 3, 0.5, 2);
    const columns = [[0, 1, 2], [2, 3], [4], [5, 6]].map((items) => ({ items, value: 0.5 }));
    const request = { stage: 'node', apart: [[7, 8]], relaxation: { columns, duals: new Float64Array(10) } };
    const offers = await offersOf(primalHeuristic, instance, request);
    expectImproving(instance, offers);
    expect(offers.flat().some(({ items }) => items.includes(7) && items.includes(8))).toBe(false);
  });

  it('matches the proved optimum of a dense instance with rounds from other threads', async () => {
    const instance = uniformInstance(66, 18, 4, 0.7, 3);
    const offers = await offersOf(primalHeuristic, instance, { stage: 'root', threads: 2 });
    expectImproving(instance, offers);
    const proved = await solve(bicliqueProblem(instance), { threads: 1 });
    expect(proved).toMatchObject({ status: 'optimal', objective: costOf(instance, offers.at(-1)) });
  });

  it.each([0, 30, 600])(
    'has offered a partition of a large instance when stopped at check %d',
    async (checks) => {
      const instance = uniformInstance(1000, 100, 20, 0.05, 4);
      const request = { stage: 'start', shouldStop: stopAfter(checks) };
      expectImproving(instance, await offersOf(primalHeuristic, instance, request));
    },
  );

  it('ends a long run that no longer improves, however much time is left', () => {
    const schedule = new LongSchedule(2e8, Infinity);
    let spent = 0;
    for (let round = schedule.next(1e15); round && spent < 1e12; round = schedule.next(1e15)) {
      spent += round.work;
      schedule.record([{ gains: [0, 0, 0] }], false);
    }
    expect(spent).toBeLessThan(3e8);
  });
});
