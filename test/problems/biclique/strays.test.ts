import { expect, test, vi } from 'vitest';
import { biclique, solve } from '../../../src/index.js';
import { createRandom } from '../../../src/model/random.js';
import { guessDuals } from '../../../src/problems/biclique/duals/ascent.js';
import { closedSetFinish } from '../../../src/problems/biclique/finish/closed-sets.js';
import { KMedian } from '../../../src/problems/biclique/finish/k-median.js';
import { LastCluster } from '../../../src/problems/biclique/finish/last-cluster.js';
import { Lister } from '../../../src/problems/biclique/finish/listing.js';
import { closureOracle } from '../../../src/problems/biclique/oracles/closure.js';
import { sum } from '../../../src/problems/shared/arrays.js';
import {
  controlOf,
  costOf,
  maybeCosted,
  paymentFor,
  randomInstance,
  threadsOf,
  uniformInstance,
} from '../../support/biclique.js';
import { range } from '../../support/lists.js';
import { forSeeds } from '../../support/seeds.js';

const sizeOf = ({ records, stride }) => records.length / stride;
const membersIn = (mask, size) => range(size).filter((service) => (mask >> service) & 1);

function weighted(instance, random) {
  const weigh = [() => 1, () => 1 + random.below(3), () => 0.3 + random.real()][random.below(3)];
  return maybeCosted({ ...instance, weights: instance.weights.map(weigh) }, random.below(1e6), 3);
}

test('the last cluster is as good as any whose members gain and that leaves out little enough', () =>
  forSeeds(400, (seed) => {
    const random = createRandom(seed);
    const instance = randomInstance(seed);
    const services = range(instance.weights.length);
    const most = (service) => paymentFor(instance, service, new Set(range(instance.clients)));
    const caps = Float64Array.from(services, (one) =>
      random.below(5) === 0 ? Infinity : 1.2 * random.real() * most(one),
    );
    const excesses = caps.map((cap) => (cap === Infinity ? cap : random.below(2) * random.real()));
    const room = seed % 3 ? 2 * random.real() : 1e9;
    const payments = (members) => {
      const reached = new Set(members.flatMap((one) => [...instance.neighbors[one]]));
      return services.map((one) => (members.includes(one) ? paymentFor(instance, one, reached) : caps[one]));
    };
    const paid = (members) => sum(payments(members));
    const clusters = range(1 << services.length).map((mask) => membersIn(mask, services.length));
    const wanted = clusters.filter(
      (members) =>
        sum(services.map((one) => (members.includes(one) ? 0 : excesses[one]))) < room &&
        payments(members).every((own, one) => own < caps[one] || !members.includes(one)),
    );
    const below = (limit) => {
      const last = new LastCluster(instance, { caps, excesses, room }, limit, () => true);
      last.run();
      return last.members;
    };
    const least = Math.min(...wanted.map(paid));
    expect(paid(below(least + (seed % 2 ? 1e-6 : 1e9)))).toBeLessThanOrEqual(least + 1e-9);
    expect(below(Math.min(...clusters.map(paid)) - 1e-6)).toBeNull();
  }));

/** By the bits of its services: the cost of each cluster. */
function clusterCosts(instance) {
  const size = instance.weights.length;
  return range(1 << size).map((mask) => mask && costOf(instance, [{ items: membersIn(mask, size) }]));
}

function cheapestPartition(costs, k) {
  let best = costs;
  for (let clusters = 1; clusters < k; clusters++) {
    const before = best;
    best = costs.map((cost, mask) => {
      for (let part = mask; part > 0; part = (part - 1) & mask)
        cost = Math.min(cost, costs[part] + before[mask ^ part]);
      return cost;
    });
  }
  return best.at(-1);
}

/** The least cost of a choice of the list's sets. */
function cheapestIn(list) {
  let best = 1e6;
  const context = {
    cutoff: () => best - 1e-9,
    offer: (solution) => void (best = Math.min(best, costOf(list.instance, solution))),
  };
  const search = new KMedian(list);
  for (const open = [{ bound: -Infinity, step: null }]; open.length > 0;)
    open.push(...search.expand(open.pop(), context).reverse());
  return best;
}

test('a best solution is offered or in the thinned list, whatever the duals and the shares', async () => {
  const runs = vi.spyOn(LastCluster.prototype, 'run');
  const seen = { thinner: 0, completed: 0, tooThin: 0 };
  const covered = () =>
    Object.values(seen).forEach((count) => expect(count, JSON.stringify(seen)).toBeGreaterThan(10));
  await forSeeds({ count: 400, covered }, async (seed) => {
    const random = createRandom(seed);
    const size = 7 + random.below(3);
    const instance = weighted(
      uniformInstance(size, 12 + random.below(40), 2 + random.below(4), 0.1 + 0.4 * random.real(), seed),
      random,
    );
    const apart = range(seed % 3).map(() => random.shuffle(range(size)).slice(0, 2));
    const costs = clusterCosts(instance).map((cost, mask) =>
      apart.some(([a, b]) => (mask >> a) & (mask >> b) & 1) ? Infinity : cost,
    );
    const optimum = cheapestPartition(costs, instance.k);
    const level = (optimum / sum(instance.weights)) * (1 + 1.5 * random.real());
    const duals = instance.weights.map((weight) => weight * level * (0.6 + 0.8 * random.real()));
    const floor = Math.min(
      ...costs.map((cost, mask) => cost - sum(membersIn(mask, size).map((one) => duals[one]))),
    );
    let offered = Infinity;
    const lister = new Lister({
      offer: (solution) => (offered = solution.length <= instance.k ? costOf(instance, solution) : NaN),
      instance,
      apart,
      duals,
      pricingBounds: [floor],
      bound: sum(duals) + instance.k * floor,
      target: optimum + (seed % 2) * 3 * random.real(),
      bytes: 1e7,
      ...controlOf(1),
      ...threadsOf(closedSetFinish, 1),
    });
    runs.mockClear();
    const light = 0.7 * random.real();
    const thinned = await lister.thinned([light, light + 0.6 * random.real()]);
    if (thinned === 'too thin') return void seen.tooThin++;
    expect(Math.min(offered, cheapestIn(thinned))).toBeLessThan(optimum + 1e-7);
    if (sizeOf(thinned) < sizeOf(await lister.list()) / 2) seen.thinner++;
    if (runs.mock.contexts.some(({ members }) => members?.length > 0)) seen.completed++;
  });
});

test('a thinned list is the same on one thread and on three, and is refused if parts are left undone', async () => {
  const instance = uniformInstance(44, 44, 5, 0.3, 1);
  const edges = instance.neighbors.flatMap((clients, service) =>
    [...clients].map((client) => [service, client]),
  );
  const { objective } = await solve(biclique({ k: 5, edges }), { threads: 1 });
  const { duals } = await guessDuals({ instance, ...controlOf(1) });
  const terms = { instance, apart: [], duals, groupDual: 0, tolerance: 1e-9, goal: 'bound' };
  const { bound: floor } = await closureOracle.price({
    ...terms,
    ...controlOf(1),
    ...threadsOf(closureOracle, 1),
  });
  const request = { ...terms, pricingBounds: [floor], bound: sum(duals) + 5 * floor, target: objective + 2 };
  let [shared, offered] = [0, Infinity];
  request.offer = (solution) => (offered = costOf(instance, solution));
  const listOn = (threads) => {
    const { parallel } = threadsOf(closedSetFinish, threads);
    const counted = (tasks) => ((shared += Number('list' in tasks[0])), parallel(tasks));
    return new Lister({ ...request, bytes: 1e8, ...controlOf(1), threads, parallel: counted }).thinned([
      0.28, 1,
    ]);
  };
  const [one, three] = [await listOn(1), await listOn(3)];
  expect(shared).toBe(2);
  expect(three.signature).toBe(one.signature);
  expect(Math.min(offered, cheapestIn(one))).toBe(objective);
  const idle = { ...request, bytes: 1e8, ...controlOf(1), threads: 1 };
  const skipping = (tasks) => ('list' in tasks[0] ? [] : threadsOf(closedSetFinish, 1).parallel(tasks));
  expect(await new Lister({ ...idle, parallel: skipping }).thinned([0.28, 1])).toBe('too thin');
});
