import { createRandom } from '../../src/model/random.js';

/** A small instance, with empty and equal rows now and then. `weights` is `unit`, `whole` or `real`. */
export function randomInstance(seed, { most = 8, weights = ['unit', 'whole', 'real'][seed % 3] } = {}) {
  const random = createRandom(seed);
  const services = 1 + random.below(most);
  const clients = 1 + random.below(random.real() < 0.2 ? 70 : 8);
  const density = random.real();
  const neighbors = [];
  for (let service = 0; service < services; service++) {
    const fresh = Int32Array.from([...Array(clients).keys()].filter(() => random.real() < density));
    neighbors.push(service > 0 && random.real() < 0.1 ? neighbors[random.below(service)] : fresh);
  }
  const weightOf = { unit: () => 1, whole: () => random.below(4), real: () => 3 * random.real() }[weights];
  return instanceOf(neighbors, clients, 1 + random.below(4), Float64Array.from(neighbors, weightOf));
}

export function instanceOf(neighbors, clients, k, weights = new Float64Array(neighbors.length).fill(1)) {
  const innerCosts = new Float64Array(neighbors.length);
  return { k, clients, neighbors, weights, innerCosts, serviceLabels: null, clientLabels: null };
}

export function uniformInstance(services, clients, k, density, seed) {
  const random = createRandom(seed);
  const row = () => Int32Array.from([...Array(clients).keys()].filter(() => random.real() < density));
  return instanceOf(Array.from({ length: services }, row), clients, k);
}

/** The cost of some clusters, by the definition. */
export function costOf({ neighbors, weights, innerCosts }, groups) {
  let cost = 0;
  for (const { items } of groups) {
    const reach = new Set(items.flatMap((service) => [...neighbors[service]])).size;
    for (const one of items) cost += weights[one] * (reach - neighbors[one].length) + innerCosts[one];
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
