import { expect, test } from 'vitest';
import { createRandom } from '../../../src/model/random.js';
import { createRequest } from '../../../src/pricing/request.js';
import { searchPiece } from '../../../src/problems/biclique/closure/kernel.js';
import { ratesOf } from '../../../src/problems/biclique/closure/query.js';
import { closedSetFinish } from '../../../src/problems/biclique/finish/closed-sets.js';
import { KMedian } from '../../../src/problems/biclique/finish/k-median.js';
import { closureOracle } from '../../../src/problems/biclique/oracles/closure.js';
import { localSearchOracle } from '../../../src/problems/biclique/oracles/local-search.js';
import {
  bruteForce,
  controlOf,
  costOf,
  fractionalInstance,
  instanceOf,
  maybeCosted,
  paymentFor,
  randomNode,
  threadsOf,
  uniformInstance,
  workersOf,
} from '../../support/biclique.js';
import { range, subsetsOf } from '../../support/lists.js';
import { forSeeds } from '../../support/seeds.js';

const reachOf = ({ neighbors }, services) => new Set(services.flatMap((service) => [...neighbors[service]]));

/** Duals of the size that makes some groups improve, a few of them negative. */
function randomDuals(instance, random) {
  const [weights, { clients }] = [ratesOf(instance), instance];
  const level = random.real() * 0.6;
  return weights.map((weight) => (weight || 1) * clients * level * (random.real() - 0.1));
}

test('closure finds the best reduced cost at any node, and local search only improving groups', () =>
  forSeeds(300, async (seed) => {
    const random = createRandom(seed);
    const space = randomNode(fractionalInstance(seed, 9), random, random.below(8)).space(0);
    const duals = randomDuals(space.instance, random);
    const scale = duals.reduce((sum, dual) => sum + Math.abs(dual), 0);
    const terms = {
      duals,
      groupDual: scale * (0.05 - 0.3 * random.real()),
      tolerance: 1e-12 * scale,
      starts: () => [],
    };
    const ask = (more) => createRequest(space, { ...terms, goal: 'columns', ...more }, controlOf(seed));
    for (const request of [ask({ feasibility: false }), ask({ feasibility: true })]) {
      const costs = subsetsOf(range(duals.length)).map((group) => request.reducedCost(group) ?? Infinity);
      const best = Math.min(0, ...costs);
      const { columns, bound } = await closureOracle.price(request);
      expect(Math.abs(Math.min(0, bound) - best)).toBeLessThan(1e-9 * scale);
      expect(Math.min(0, ...columns.map(({ group }) => request.reducedCost(group)))).toBeCloseTo(best, 5);
    }
    const request = ask({ feasibility: false });
    for (const { group } of (await localSearchOracle.price(request)).columns) {
      expect(request.reducedCost(group)).toBeLessThan(0);
    }
  }));

/** A graph with few enough services or clients to try all their subsets, in one of the shapes that the kernel tells apart. */
function kernelCase(seed, random) {
  const shapes = [
    [5, 9],
    [40, 9],
    [64, 9],
    [150, 9],
    [1030, 4],
    [9, 40],
    [9, 130],
    [8, 400],
  ];
  const [services, clients] = shapes[seed % shapes.length];
  const plain = uniformInstance(services, clients, 1, 0.05 + 0.6 * random.real(), seed);
  const weigh = [
    () => 1,
    () => 1 + random.below(4),
    () => 3 * random.real(),
    () => [0, 1, 0.01, 500][random.below(4)],
  ];
  const weights = Float64Array.from(plain.neighbors, weigh[random.below(4)]);
  const instance = maybeCosted({ ...plain, weights }, seed);
  const prices = ratesOf(instance).map((rate) => (rate || 1) * clients * (0.1 + random.real()));
  return { instance, apart: [], prices, slack: 0 };
}

/** By the clients that they reach: the profit of each closed set's gaining members, if those reach them all. */
function closedSetsOf({ instance, prices }) {
  const { neighbors, clients } = instance;
  const sets =
    clients < 10
      ? subsetsOf(range(clients)).map((set) => new Set(set))
      : subsetsOf(range(prices.length)).map((services) => reachOf(instance, services));
  const profits = new Map();
  for (const set of [new Set(), ...sets]) {
    const gain = (service) => prices[service] - paymentFor(instance, service, set);
    const members = range(prices.length).filter(
      (one) => gain(one) > 0 && neighbors[one].every((client) => set.has(client)),
    );
    if (reachOf(instance, members).size < set.size) continue;
    profits.set(
      [...set].sort().join(),
      members.reduce((sum, service) => sum + gain(service), 0),
    );
  }
  return profits;
}

test('each way of searching, cut into any pieces, finds each closed set once', () =>
  forSeeds(96, (seed) => {
    const random = createRandom(seed);
    const query = kernelCase(seed, random);
    const { instance, prices } = query;
    const profits = closedSetsOf(query);
    const threshold = Math.max(1e-6, ...profits.values()) * (1.02 - random.real() ** 2);
    const expected = [...profits].flatMap(([set, profit]) => (profit > threshold ? [set] : [])).sort();
    const search = (parts) => {
      const found = [];
      const take = (bits, reach) => {
        const members = range(prices.length).filter((service) => (bits[service >> 5] >> service) & 1);
        expect(reachOf(instance, members).size).toBe(reach);
        found.push([...reachOf(instance, members)].sort().join());
      };
      const cut = 1 + random.below(5);
      for (const part of parts) {
        searchPiece(query, { ...part, from: cut, to: 2000 }, { threshold, take }, () => false);
        searchPiece(query, { ...part, from: 0, to: cut }, { threshold, take }, () => false);
      }
      return found.sort();
    };
    const split = random.below(instance.clients + 1);
    const sides = range(split + 1).map((spared) => ({
      side: spared < split ? 'clients' : 'services',
      spared,
    }));
    expect(search(sides)).toEqual(expected);
    expect(search([{ side: 'shares', spared: 0 }])).toEqual(expected);
  }));

test('with a slack, each way of searching lists a set for every cluster above the threshold', () =>
  forSeeds(90, (seed) => {
    const random = createRandom(seed);
    const { instance, prices } = kernelCase(8 * seed + [0, 5, 6][seed % 3], random);
    const clusters = subsetsOf(range(prices.length)).map((services) => {
      const reached = reachOf(instance, services);
      const profit = services.reduce((sum, one) => sum + prices[one] - paymentFor(instance, one, reached), 0);
      return { bits: services.reduce((bits, one) => bits | (1 << one), 0), size: reached.size, profit };
    });
    const best = Math.max(0, ...clusters.map(({ profit }) => profit));
    const slack = 1e-6 + 1.2 * best * random.real();
    const query = { instance, apart: [], prices, slack };
    const split = random.below(instance.clients + 1);
    const sides = range(split + 1).map((spared) => ({
      side: spared < split ? 'clients' : 'services',
      spared,
    }));
    for (const parts of [sides, [{ side: 'shares', spared: 0 }]]) {
      const listed = [];
      const collector = { threshold: best - slack, take: ([bits], size) => listed.push({ bits, size }) };
      for (const part of parts) searchPiece(query, { ...part, from: 0, to: 2000 }, collector, () => false);
      const isListed = ({ bits, size }) =>
        listed.some((set) => set.size === size && (bits & ~set.bits) === 0);
      expect(clusters.filter((cluster) => cluster.profit > best - slack && !isListed(cluster))).toEqual([]);
    }
  }));

/** Lists under arbitrary duals and searches the list. Returns how many sets it has. */
async function finishFrom(instance, duals, keepsCache) {
  const optimum = bruteForce(instance);
  const net = (items) => items.reduce((sum, item) => sum - duals[item], costOf(instance, [{ items }]));
  const floor = Math.min(...subsetsOf(range(duals.length)).map(net));
  const bound = duals.reduce((sum, dual) => sum + dual, instance.k * Math.min(0, floor));
  const request = { instance, apart: [], duals, pricingBounds: [floor], bound, target: optimum, bytes: 1e7 };
  const list = await closedSetFinish.list({ ...request, ...controlOf(1), ...threadsOf(closedSetFinish, 1) });
  let best = Infinity;
  const cutoff = () => Math.min(best, optimum * (1 + 1e-9) + 1e-12);
  const offer = (solution) => {
    expect(solution.flatMap(({ items }) => items)).toHaveLength(duals.length);
    best = Math.min(best, costOf(instance, solution)) * (1 - 1e-12) - 1e-13;
  };
  const search = new KMedian(list);
  for (const open = [{ bound, step: null }]; open.length > 0;) {
    const node = open.pop();
    open.push(...search.expand(keepsCache ? node : { ...node, cache: undefined }, { cutoff, offer }));
  }
  expect(Math.abs(best - optimum)).toBeLessThanOrEqual(1e-8 * optimum + 1e-11);
  return list.records.length / list.stride;
}

test('the finish reaches the optimum from any duals, also when no node keeps its cache', () =>
  forSeeds(150, (seed) => {
    const instance = fractionalInstance(seed, 9);
    return finishFrom(instance, randomDuals(instance, createRandom(seed)).map(Math.abs), false);
  }));

test('the finish reaches the optimum over lists that are long enough for tables and inherited cores', () =>
  forSeeds(12, async (seed) => {
    const random = createRandom(seed);
    const plain = uniformInstance(12, 50, 3 + (seed % 3), 0.15, seed);
    const weights = plain.weights.map(() => (seed % 2 === 0 ? 1 : 0.5 + random.real()));
    const instance = maybeCosted({ ...plain, weights }, seed, 1);
    const duals = ratesOf(instance).map((weight) => weight * (20 + 30 * random.real()));
    expect(await finishFrom(instance, duals, true)).toBeGreaterThan(1000);
  }));

test('a long search gives the same bound and the same list on one thread, on three and on workers', async () => {
  const instance = uniformInstance(56, 56, 5, 0.3, 1);
  const duals = Float64Array.from(instance.neighbors, ({ length }) => 56 - length);
  let shared = 0;
  const sent = { tasks: 0 };
  const search = async (threads) => {
    const count = (plugin) => {
      if (threads === 'workers') return { ...workersOf(plugin, sent), ...controlOf(1) };
      const { parallel } = threadsOf(plugin, threads);
      return { threads, parallel: (tasks) => (shared++, parallel(tasks)), ...controlOf(1) };
    };
    const terms = { instance, apart: [], duals, groupDual: 0, tolerance: 1e-9, goal: 'bound' };
    const { bound: floor } = await closureOracle.price({ ...terms, ...count(closureOracle) });
    const request = { ...terms, pricingBounds: [floor], bound: 0, target: 30, bytes: 1e8 };
    const { records, polls } = await closedSetFinish.list({ ...request, ...count(closedSetFinish) });
    const tight = { ...request, bytes: 4 * records.length - 4, ...count(closedSetFinish) };
    if (threads === 'workers') expect(await closedSetFinish.list(tight)).toBeNull();
    return { floor, polls, records: Buffer.from(new Uint8Array(records.buffer)).toString('base64') };
  };
  const alone = await search(1);
  expect(await search(3)).toEqual(alone);
  expect(await search('workers')).toEqual(alone);
  expect(sent.tasks).toBeGreaterThan(50);
  expect(shared).toBeGreaterThanOrEqual(4);
});

test('a graph without clients has only free clusters', async () => {
  const instance = instanceOf([new Int32Array(0), new Int32Array(0)], 0, 1);
  const terms = { instance, apart: [], duals: Float64Array.of(1, 2), groupDual: 0, tolerance: 1e-9 };
  expect((await closureOracle.price(terms)).bound).toBe(-3);
});
