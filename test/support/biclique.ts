import { Subproblem } from '../../src/formulations/grouping/subproblem.js';
import { Grouping } from '../../src/formulations/grouping/grouping.js';
import { createRandom } from '../../src/model/random.js';
import { withCosts } from '../../src/problems/biclique/formats/costs.js';
import { bicliqueProblem } from '../../src/problems/biclique/problem.js';
import { decode, encode } from '../../src/tree/codec.js';
import { range } from './lists.js';

/** With a cost for each edge or a weight for each client, of one of several kinds. The first five are whole. */
export function costed(instance, seed, kinds = 7) {
  const random = createRandom(seed + 1);
  const { neighbors, clients } = instance;
  const [ofEdge, ofClient] = [
    [() => 1 + random.below(10)],
    [null, () => random.below(6)],
    [() => random.below(3), () => 1 + random.below(3)],
    [() => [0, 1000, 1, 1, 1, 1, 1, 1][random.below(8)]],
    [null, () => 1 + random.below(1000)],
    [() => 3 * random.real()],
    [null, () => 0.01 * random.real()],
  ][random.below(kinds)];
  const draw = (length, one) => (one ? Float64Array.from({ length }, one) : undefined);
  return withCosts(instance, draw(neighbors.length * clients, ofEdge), draw(clients, ofClient), null);
}

/** Two in five get costs. */
export const maybeCosted = (instance, seed, kinds?) =>
  seed % 5 < 2 ? costed(instance, seed, kinds) : instance;

/** What a service pays for a set of clients, by the definition. */
export function paymentFor({ edgeCosts, weights, clients }, service, reached) {
  if (!edgeCosts) return weights[service] * reached.size;
  return [...reached].reduce((sum, client) => sum + edgeCosts[service * clients + client], 0);
}

/** A small instance, with empty and equal rows now and then, and at times with costs. `weights` is `unit`, `whole` or `real`. */
export function randomInstance(seed, { most = 8, weights = ['unit', 'whole', 'real'][seed % 3] } = {}) {
  const random = createRandom(seed);
  const services = 1 + random.below(most);
  const clients = 1 + random.below(random.real() < 0.2 ? 70 : 8);
  const density = random.real();
  const neighbors = [];
  for (let service = 0; service < services; service++) {
    const fresh = Int32Array.from(range(clients).filter(() => random.real() < density));
    neighbors.push(service > 0 && random.real() < 0.1 ? neighbors[random.below(service)] : fresh);
  }
  const weightOf = { unit: () => 1, whole: () => random.below(4), real: () => 3 * random.real() }[weights];
  return maybeCosted(
    instanceOf(neighbors, clients, 1 + random.below(4), Float64Array.from(neighbors, weightOf)),
    seed,
    weights === 'whole' ? 5 : 7,
  );
}

export function instanceOf(neighbors, clients, k, weights = new Float64Array(neighbors.length).fill(1)) {
  const innerCosts = new Float64Array(neighbors.length);
  return { k, clients, neighbors, weights, innerCosts, serviceLabels: null, clientLabels: null };
}

export function uniformInstance(services, clients, k, density, seed) {
  const random = createRandom(seed);
  const row = () => Int32Array.from(range(clients).filter(() => random.real() < density));
  return instanceOf(Array.from({ length: services }, row), clients, k);
}

/** The cost of some clusters, by the definition. */
export function costOf(instance, groups) {
  const { neighbors, innerCosts } = instance;
  let cost = 0;
  for (const { items } of groups) {
    const reached = new Set(items.flatMap((service) => [...neighbors[service]]));
    for (const one of items) {
      const own = paymentFor(instance, one, new Set(neighbors[one]));
      cost += paymentFor(instance, one, reached) - own + innerCosts[one];
    }
  }
  return cost;
}

/** The optimum, by dynamic programming over all subsets. */
export function bruteForce(instance) {
  const services = [...instance.neighbors.keys()];
  const single = Array.from({ length: 2 ** services.length }, (_, mask) =>
    costOf(instance, [{ items: services.filter((service) => (mask >> service) & 1) }]),
  );
  let best = single;
  for (let clusters = 2; clusters <= instance.k; clusters++) {
    const fewer = best;
    best = fewer.map((least, mask) => {
      for (let part = mask; part > 0; part = (part - 1) & mask) {
        least = Math.min(least, single[part] + fewer[mask ^ part]);
      }
      return least;
    });
  }
  return best.at(-1);
}

export function controlOf(seed, shouldStop = () => false) {
  return { shouldStop, secondsLeft: () => Infinity, pause: () => undefined, random: createRandom(seed) };
}

/** All that a heuristic offers. Its tasks are cloned, as they would be for other threads. */
export async function offersOf(heuristic, instance, request = {}) {
  const offers = [];
  const defaults = Object.entries(heuristic.options ?? {}).map(([name, values]) => [name, values[0]]);
  await heuristic.run({
    instance,
    superNodes: instance.neighbors.map((_, service) => [service]),
    apart: [],
    stage: 'alone',
    best: null,
    relaxation: null,
    options: Object.fromEntries(defaults),
    ...controlOf(1),
    threads: 1,
    parallel: (tasks) =>
      Promise.all(tasks.map((task, seed) => heuristic.work(structuredClone(task), controlOf(seed)))),
    offer: (solution) => offers.push(solution),
    ...request,
  });
  return offers;
}

/**
 * Large enough that the root LP is often fractional, with weights of any scale, empty rows and
 * equal rows, and at times with costs.
 */
export function fractionalInstance(seed, most = 11) {
  const random = createRandom(seed);
  const services = most - random.below(3);
  const clients = [6, 10, 16, 24, 70, 140][random.below(6)];
  const { neighbors } = uniformInstance(services, clients, 1, 0.15 + 0.7 * random.real(), seed);
  if (random.below(5) === 0) neighbors[0] = new Int32Array(0);
  if (random.below(5) === 0) neighbors[1] = neighbors[2];
  const weight = [
    () => 1,
    () => 1,
    () => random.below(4),
    () => 1e6 + random.below(1000),
    () => 0.5 + random.real(),
    () => 1e-6 * (1 + random.real()),
  ][random.below(6)];
  return maybeCosted(
    instanceOf(neighbors, clients, 2 + random.below(3), Float64Array.from(neighbors, weight)),
    seed,
  );
}

/** A node some random pair decisions deep, each ancestor's instance contracted on the way. */
export function randomNode(instance, random, depth) {
  let node = Subproblem.root(new Grouping(bicliqueProblem.definition, instance));
  for (let level = 0; level < depth && node.superNodes.length > 1; level++) {
    const [a, b] = random.shuffle(range(node.superNodes.length));
    if (node.apart.some((pair) => pair.includes(a) && pair.includes(b))) continue;
    const pair = [node.superNodes[a][0], node.superNodes[b].at(-1)];
    node = node.apply({ kind: random.below(2) === 0 ? 'together' : 'apart', pair });
    if (random.below(2) === 0) void node.instance;
  }
  return node;
}

/** Runs a plug-in's parallel tasks here, each on a clone, as so many threads would. */
export const threadsOf = (plugin, threads) => ({
  threads,
  parallel: (tasks) => Promise.all(tasks.map((task) => plugin.work(structuredClone(task), controlOf(1)))),
});

/** The same with three workers, which share no memory. They get all but the start of a closure search, and `sent` counts their tasks. */
export function workersOf(plugin, sent = { tasks: 0 }) {
  const copy = (value) => decode(encode(value));
  const early = (task) =>
    task.schedule?.until ? { ...task, schedule: { ...task.schedule, until: 2 } } : task;
  const work = async (task) => (sent.tasks++, copy(await plugin.work(copy(task), controlOf(1))));
  return {
    threads: 1,
    parallel: (tasks) => threadsOf(plugin, 1).parallel(tasks.map(early)),
    workers: () => ({ threads: 3, parallel: (tasks) => Promise.all(tasks.map(work)) }),
  };
}
