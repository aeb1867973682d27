import { expect, test } from 'vitest';
import { createRandom } from '../../../src/model/random.js';
import { createRequest } from '../../../src/pricing/request.js';
import { searchPiece } from '../../../src/problems/biclique/closure/kernel.js';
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
  randomNode,
  uniformInstance,
} from '../../support/biclique.js';
import { range, subsetsOf } from '../../support/lists.js';
import { forSeeds } from '../../support/seeds.js';

const reachOf = ({ neighbors }, services) => new Set(services.flatMap((service) => [...neighbors[service]]));
const threadsOf = (plugin, threads) => ({
  threads,
  parallel: (tasks) => Promise.all(tasks.map((task) => plugin.work(structuredClone(task), controlOf(1)))),
});

/** Duals of the size that makes some groups improve, a few of them negative. */
function randomDuals({ weights, clients }, random) {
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

test('either side of the kernel, cut into any pieces, finds each closed set once', () =>
  forSeeds(100, (seed) => {
    const random = createRandom(seed);
    // Few clients, so that all their subsets can be tried, and enough services to fill several words.
    const instance = uniformInstance([5, 40, 64, 128, 150][seed % 5], 9, 1, 0.2 + 0.5 * random.real(), seed);
    const { neighbors, clients } = instance;
    const prices = Float64Array.from(neighbors, () => 2 + 8 * random.real());
    const query = { instance, apart: [], prices, slack: 0 };
    const threshold = 0.3 * neighbors.length * random.real();
    const expected = [[], ...subsetsOf(range(clients))].flatMap((set) => {
      const members = range(prices.length).filter(
        (service) =>
          prices[service] > set.length && neighbors[service].every((client) => set.includes(client)),
      );
      const profit = members.reduce((sum, service) => sum + prices[service] - set.length, 0);
      return profit > threshold && reachOf(instance, members).size === set.length ? [set.join()] : [];
    });
    const found = [];
    const take = (bits) => {
      const members = range(prices.length).filter((service) => (bits[service >> 5] >> service) & 1);
      found.push([...reachOf(instance, members)].sort().join());
    };
    const split = random.below(clients + 1);
    const cut = 1 + random.below(5);
    for (const spared of range(split + 1)) {
      const side = spared < split ? 'clients' : 'services';
      searchPiece(query, { side, spared, from: 0, to: cut }, { threshold, take }, () => false);
      searchPiece(query, { side, spared, from: cut, to: 200 }, { threshold, take }, () => false);
    }
    expect(found.sort()).toEqual(expected.sort());
  }));

test('the finish reaches the optimum from any duals, also when no node keeps its cache', () =>
  forSeeds(150, async (seed) => {
    const random = createRandom(seed);
    const instance = fractionalInstance(seed, 9);
    const optimum = bruteForce(instance);
    const duals = randomDuals(instance, random).map(Math.abs);
    const net = (items) => items.reduce((sum, item) => sum - duals[item], costOf(instance, [{ items }]));
    const floor = Math.min(...subsetsOf(range(duals.length)).map(net));
    const bound = duals.reduce((sum, dual) => sum + dual, instance.k * Math.min(0, floor));
    const request = { instance, apart: [], duals, floors: [floor], bound, target: optimum, bytes: 1e7 };
    const list = await closedSetFinish.list({
      ...request,
      ...controlOf(seed),
      ...threadsOf(closedSetFinish, 1),
    });
    let best = Infinity;
    const cutoff = () => Math.min(best, optimum * (1 + 1e-9) + 1e-12);
    const offer = (solution) => {
      expect(solution.flatMap(({ items }) => items)).toHaveLength(duals.length);
      best = Math.min(best, costOf(instance, solution)) * (1 - 1e-12) - 1e-13;
    };
    for (const open = [{ bound, step: null }]; open.length > 0;) {
      open.push(...new KMedian(list).expand({ ...open.pop(), cache: undefined }, { cutoff, offer }));
    }
    expect(Math.abs(best - optimum)).toBeLessThanOrEqual(1e-8 * optimum + 1e-11);
  }));

test('a long search gives the same bound and the same list on one thread and on three', async () => {
  const instance = uniformInstance(56, 56, 5, 0.3, 1);
  const duals = Float64Array.from(instance.neighbors, ({ length }) => 56 - length);
  let shared = 0;
  const search = async (threads) => {
    const count = (plugin) => {
      const { parallel } = threadsOf(plugin, threads);
      return { threads, parallel: (tasks) => (shared++, parallel(tasks)), ...controlOf(1) };
    };
    const terms = { instance, apart: [], duals, groupDual: 0, tolerance: 1e-9, goal: 'bound' };
    const { bound: floor } = await closureOracle.price({ ...terms, ...count(closureOracle) });
    const request = { ...terms, floors: [floor], bound: 0, target: 30, bytes: 1e8 };
    const { records } = await closedSetFinish.list({ ...request, ...count(closedSetFinish) });
    const tight = { ...request, bytes: records.byteLength / 2, ...count(closedSetFinish) };
    expect(await closedSetFinish.list(tight)).toBeNull();
    return { floor, records: Buffer.from(new Uint8Array(records.buffer)).toString('base64') };
  };
  expect(await search(3)).toEqual(await search(1));
  expect(shared).toBeGreaterThanOrEqual(4);
});

test('a graph without clients has only free clusters', async () => {
  const instance = instanceOf([new Int32Array(0), new Int32Array(0)], 0, 1);
  const terms = { instance, apart: [], duals: Float64Array.of(1, 2), groupDual: 0, tolerance: 1e-9 };
  expect((await closureOracle.price(terms)).bound).toBe(-3);
});
