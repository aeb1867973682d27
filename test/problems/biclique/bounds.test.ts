import { expect, test } from 'vitest';
import { defineProblem, solve } from '../../../src/index.js';
import { createRandom } from '../../../src/model/random.js';
import { largeBounder } from '../../../src/problems/biclique/bounds/bounder.js';
import { Circle, searchCircle } from '../../../src/problems/biclique/bounds/circle.js';
import { lagrangian, linearOf } from '../../../src/problems/biclique/bounds/linear.js';
import { Pairs } from '../../../src/problems/biclique/bounds/pairs.js';
import { seated } from '../../../src/problems/biclique/bounds/seating.js';
import { Semidefinite } from '../../../src/problems/biclique/bounds/semidefinite.js';
import { QuasiNewton } from '../../../src/problems/biclique/duals/quasi-newton.js';
import { contractServices } from '../../../src/problems/biclique/instance.js';
import { bicliqueProblem } from '../../../src/problems/biclique/problem.js';
import { sum } from '../../../src/problems/shared/arrays.js';
import {
  bruteForce,
  controlOf,
  costOf,
  fractionalInstance,
  randomInstance,
  randomNode,
  uniformInstance,
} from '../../support/biclique.js';
import { range, subsetsOf } from '../../support/lists.js';
import { forSeeds } from '../../support/seeds.js';
import { freshPath } from '../../verify/support.js';

const orderOf = (instance, seed) => createRandom(seed).shuffle(Int32Array.from(instance.neighbors.keys()));
const relax = (instance, seed) => linearOf(instance, null, orderOf(instance, seed));
const clientsIn = ({ clientsOf: { starts, entries } }, one) => [
  ...entries.subarray(starts[one], starts[one + 1]),
];

/** Three threads, whose tasks are cloned. */
function requestOf(control = controlOf(1)) {
  const parallel = (tasks) =>
    Promise.all(tasks.map((task) => largeBounder.work!(structuredClone(task) as never, control)));
  return { ...control, threads: 3, parallel, guess: null, best: null, improve: async () => {} };
}

/** The highest profit of any cluster, by trying every set of services or, if they are fewer, of clients. */
function bestProfit(linear, reaches) {
  const lists = range(reaches.length).map((one) => clientsIn(linear, one));
  const gain = (one, reach) => linear.weights[one] * (reaches[one] - reach);
  const profits =
    lists.length <= linear.clients
      ? subsetsOf(range(lists.length)).map((items) => {
          const { size } = new Set(items.flatMap((one) => lists[one]));
          return sum(items.map((one) => gain(one, size)));
        })
      : [[], ...subsetsOf(range(linear.clients))].map((set) =>
          sum(
            lists.map((list, one) =>
              list.every((client) => set.includes(client)) ? Math.max(0, gain(one, set.length)) : 0,
            ),
          ),
        );
  return Math.max(0, ...profits);
}

/** Small instances with weights and costs; long circles; and degrees that need wide lanes. */
function anyLinear(seed) {
  const random = createRandom(seed);
  if (seed % 3 === 0) return relax(fractionalInstance(seed, 9), seed);
  const [services, clients] = seed % 3 === 1 ? [20 + random.below(180), 8] : [8, 20 + random.below(600)];
  const instance = uniformInstance(services, clients, 2 + random.below(6), 0.05 + 0.6 * random.real(), seed);
  return relax(
    { ...instance, weights: instance.weights.map(() => 1 + (seed % 2) * 3 * random.real()) },
    seed,
  );
}

function anyReaches({ own, clients }, random) {
  const share = 1.1 * random.real();
  return own.map((reach) => reach + (0.5 + random.real()) * share * (clients - reach));
}

test('the linear relaxation charges no cluster too much, and is exact without edge costs', () =>
  forSeeds(200, (seed) => {
    const whole = fractionalInstance(seed, 8);
    const instance = contractServices(whole, [
      [0, 1],
      ...range(whole.neighbors.length)
        .slice(2)
        .map((one) => [one]),
    ]);
    const services = range(instance.neighbors.length);
    const best = [0, 1].map((side) => ({ items: services.filter((one) => one % 2 === side) }));
    for (const one of services) {
      const { weights, own } = linearOf(instance, best, Int32Array.of(one));
      for (const items of subsetsOf(services).filter((items) => items.includes(one))) {
        const reached = new Set(items.flatMap((other) => [...instance.neighbors[other]]));
        const added = [...reached].filter((client) => !instance.neighbors[one].includes(client));
        const paid = sum(
          added.map(
            (client) => instance.edgeCosts?.[one * instance.clients + client] ?? instance.weights[one],
          ),
        );
        const charged = weights.length > 0 ? weights[0] * (reached.size - own[0]) : 0;
        if (instance.edgeCosts)
          expect(charged).toBeLessThanOrEqual(paid + 1e-12 * (weights[0] ?? 0) * instance.clients);
        else expect(Math.abs(charged - paid)).toBeLessThanOrEqual(1e-12 * paid);
      }
    }
  }));

test('the circle finds the highest profit under any duals, also from just below it', () =>
  forSeeds(300, async (seed) => {
    const linear = anyLinear(seed);
    const random = createRandom(seed);
    const reaches = anyReaches(linear, random);
    const best = bestProfit(linear, reaches);
    for (const share of [0.999, random.real(), 1.1]) {
      const task = {
        linear,
        reaches,
        profit: share * best,
        next: new Int32Array(1),
        seconds: Infinity,
        mostWork: Infinity,
      };
      const [found] = await searchCircle(task, controlOf(1));
      expect(Math.abs(found - Math.max(1, share) * best)).toBeLessThanOrEqual(
        1e-12 * linear.clients * sum(linear.weights),
      );
    }
  }));

test('no step of the pairs passes the Lagrangian value of its duals', () =>
  forSeeds(90, async (seed) => {
    const linear = anyLinear(seed);
    if (linear.clients < 2) return;
    const pairs = new Pairs(
      linear,
      anyReaches(linear, createRandom(seed)).map((reach) => reach + 0.1),
    );
    for (let step = 0; step < 12; step++) {
      const reaches = pairs.reaches.slice();
      const bound = await pairs.step(requestOf());
      if (step % 4 === 3)
        expect(bound).toBeLessThanOrEqual(
          lagrangian(linear, reaches, bestProfit(linear, reaches) * (1 - 1e-12)),
        );
    }
  }));

test('the circle and the pairs stay below the optimum, with weights and costs', () => {
  const shares: number[] = [];
  const covered = () => expect(sum(shares) / shares.length).toBeGreaterThan(0.2);
  return forSeeds({ count: 60, covered }, async (seed) => {
    const instance = fractionalInstance(seed, 9);
    const linear = relax(instance, seed);
    if (linear.weights.length <= linear.k || linear.clients < 2) return;
    const circle = new Circle(seated(linear, 1000, controlOf(seed)), requestOf());
    circle.begin(1e-5);
    const bounds = [await circle.prove(1e-5)];
    const pairs = new Pairs(
      linear,
      linear.own.map((reach) => reach + 1),
    );
    for (let step = 0; step < 20; step++) bounds.push(await pairs.step(requestOf()));
    const optimum = bruteForce(instance);
    expect(Math.max(...bounds)).toBeLessThanOrEqual(optimum);
    if (optimum > 0) shares.push(Math.max(0, ...bounds) / optimum);
  });
});

test('the semidefinite bound stays below the optimum at any point, and comes near it once it is tuned', () => {
  const shares: number[] = [];
  const covered = () => expect(sum(shares) / shares.length).toBeGreaterThan(0.3);
  return forSeeds({ count: 200, covered }, async (seed) => {
    const random = createRandom(seed);
    const { instance } = randomNode(
      seed % 2 ? fractionalInstance(seed, 9) : randomInstance(seed),
      random,
      seed % 3,
    );
    const optimum = bruteForce(instance);
    const [relaxation, control] = [new Semidefinite(instance), controlOf(seed)];
    const point = relaxation.start;
    const bounds: number[] = [];
    for (const squarings of [1, 3, 6]) {
      const shaken = point.map((value) => value + 2 ** -squarings * (random.real() - 0.5));
      bounds.push(await relaxation.bound(shaken, control));
      await new QuasiNewton().maximize(relaxation.smoothed(squarings), point, 20, 0.2, control);
      bounds.push(await relaxation.bound(point, control));
    }
    expect(Math.max(...bounds)).toBeLessThanOrEqual(optimum);
    if (optimum > 0) shares.push(Math.max(0, ...bounds) / optimum);
  });
});

test('the semidefinite bound is withheld if the kernel underrates the norm', async () => {
  const relaxation = new Semidefinite(uniformInstance(30, 20, 3, 0.5, 1));
  expect(await relaxation.bound(relaxation.start, controlOf(1))).toBeGreaterThan(0);
  const { norm } = relaxation.estimate(12);
  relaxation.estimate = () => ({ norm: 0.998 * norm });
  expect(await relaxation.bound(relaxation.start, controlOf(1))).toBe(-Infinity);
});

test('a proof that falls behind gives way, and one that is stopped proves nothing', async () => {
  const linear = relax(uniformInstance(150, 150, 8, 0.3, 1), 1);
  const task = () => ({
    linear,
    reaches: linear.own.map(() => 120),
    profit: 150,
    next: new Int32Array(1),
    seconds: 300,
    mostWork: Infinity,
  });
  let seconds = 1000;
  const [profit] = await searchCircle(task(), { ...controlOf(1), secondsLeft: () => seconds-- });
  expect(profit).toBeGreaterThan(150);
  expect(profit).toBeLessThan(Infinity);
  expect((await searchCircle({ ...task(), mostWork: 1000 }, controlOf(1)))[0]).toBe(Infinity);
  expect(
    (
      await searchCircle(
        task(),
        controlOf(1, () => true),
      )
    )[0],
  ).toBe(Infinity);
});

async function boundsOf(instance, seconds) {
  const proved: number[] = [];
  const control = { ...controlOf(1, () => seconds < 0), secondsLeft: () => (seconds -= 1e-4) };
  const best = range(instance.k).map((side) => ({
    items: range(instance.neighbors.length).filter((one) => one % instance.k === side),
  }));
  await largeBounder.run({
    ...requestOf(control),
    threads: 1,
    instance,
    best,
    prove: (bound) => proved.push(bound),
  });
  return proved.map((bound) => bound / costOf(instance, best));
}

test('large instances get a good part of their cost as a bound, unless pricing is in reach', async () => {
  for (const instance of [uniformInstance(300, 300, 5, 0.3, 1), uniformInstance(3000, 100, 4, 0.04, 1)]) {
    const share = Math.max(...(await boundsOf(instance, 0.2)));
    expect(share).toBeGreaterThan(0.4);
    expect(share).toBeLessThan(1);
  }
  expect(await boundsOf(uniformInstance(200, 12, 5, 0.5, 1), 10)).toEqual([]);
});

test("a problem's bounder raises the bound, unless it is refuted, disabled, outdated or under a certificate", async () => {
  const instance = uniformInstance(12, 12, 3, 0.4, 1);
  const optimum = bruteForce(instance);
  const run = async (bound, options = {}, changes = {}) => {
    const stop = new AbortController();
    let asked = false;
    const bounder = {
      async run({ parallel, prove }) {
        asked = true;
        prove((await parallel([bound]))[0]);
        stop.abort();
      },
      work: (task) => task,
    };
    const own = defineProblem({ ...bicliqueProblem.definition, bounder, presolve: undefined });
    const problem = defineProblem({ ...own.definition, ...changes })(instance);
    const { lowerBound } = await solve(problem, { threads: 1, signal: stop.signal, ...options });
    return asked && lowerBound;
  };
  expect(await run(optimum - 2.5)).toBe(optimum - 2);
  expect(await run(optimum - 2.5, { cutoff: optimum - 10 })).toBeGreaterThan(optimum - 10);
  await expect(run(10 * optimum)).rejects.toThrow(/bounder gave/);
  expect(await run(1, { disable: ['problem-bounds'] })).toBe(false);
  expect(await run(1, { certificate: freshPath() })).toBe(false);
  expect(await run(1, {}, { groupTypes: () => [{ maxCount: 4 }] })).toBe(false);
});
