import { createRandom, InputError, routing } from '../../../src/index.js';

/** A small instance in whole tenths or whole numbers: windows or none, and any kind of distances. */
export function randomCase(seed: number, most = 7) {
  const random = createRandom(seed);
  const count = 1 + Math.max(random.below(most), random.below(most));
  const sites = Array.from({ length: count + 1 }, () => [random.below(20), random.below(20)]);
  const table = (entry) => sites.map((_, from) => sites.map((_, to) => (from === to ? 0 : entry(from, to))));
  const wild = table(() => (random.below(3) === 0 ? random.below(3) : random.below(40)));
  const distances = [
    table((from, to) => Math.round(Math.hypot(sites[from][0] - sites[to][0], sites[from][1] - sites[to][1]))),
    table((from, to) => wild[Math.min(from, to)][Math.max(from, to)]),
    wild,
  ][random.below(3)];
  const timed = random.below(2) === 0;
  const windowOf = () => [random.below(50)].flatMap((ready) => [ready, ready + random.below(60)]);
  return {
    divisor: random.below(2) === 0 ? 1 : 10,
    distances,
    travel: random.below(4) === 0 ? table(() => random.below(25)) : distances,
    demands: sites.map((_, site) => (site === 0 ? 0 : random.below(8))),
    services: sites.map((_, site) => (site === 0 ? 0 : random.below(6))),
    windows: sites.map((_, site) => {
      if (!timed || random.below(5) === 0) return [0, Infinity];
      return site === 0 ? [random.below(5), 70 + random.below(60)] : windowOf();
    }),
    capacity: random.below(6) === 0 ? Infinity : 6 + random.below(14),
    vehicles: random.below(2) === 0 ? undefined : 1 + random.below(3),
  };
}

/** The problem of a case, or null if it is refused for a customer that no vehicle can serve. */
export function problemOf({ divisor, distances, travel, demands, services, windows, capacity, vehicles }) {
  const scaled = (list) => list.map((value) => value / divisor);
  const sites = demands.map((demand, site) => ({
    demand: demand / divisor,
    service: services[site] / divisor,
    window: scaled(windows[site]),
  }));
  try {
    return routing({
      depot: { window: sites[0].window },
      customers: sites.slice(1),
      distances: distances.map(scaled),
      travelTimes: travel.map(scaled),
      capacity: capacity / divisor,
      vehicles,
    });
  } catch (error) {
    if (error instanceof InputError && error.message.startsWith('No vehicle can serve')) return null;
    throw error;
  }
}

/** The length of a route through sites numbered from 1, before the divisor, or Infinity. */
export function lengthOf({ distances, travel, demands, services, windows, capacity }, route: number[]) {
  let [at, time, length] = [0, windows[0][0], 0];
  for (const next of [...route, 0]) {
    time = Math.max(windows[next][0], time + services[at] + travel[at][next]);
    if (time > windows[next][1]) return Infinity;
    length += distances[at][next];
    at = next;
  }
  return route.reduce((load, site) => load + demands[site], 0) > capacity ? Infinity : length;
}

/** Every feasible solution, made by putting each customer in turn at every place. */
export function allSolutions(data): number[][][] {
  let plans: number[][][] = [[]];
  for (let site = 1; site < data.demands.length; site++) {
    plans = plans.flatMap((plan) => [
      ...(plan.length < (data.vehicles ?? Infinity) ? [[...plan, [site]]] : []),
      ...plan.flatMap((route, index) =>
        [0, ...route].map((_, place) => plan.with(index, route.toSpliced(place, 0, site))),
      ),
    ]);
  }
  return plans.filter((plan) => totalOf(data, plan) < Infinity);
}

export function totalOf(data, plan: number[][]): number {
  return plan.reduce((sum, route) => sum + lengthOf(data, route), 0) / data.divisor;
}

/** Infinity if there is no solution. */
export function optimumOf(data): number {
  return allSolutions(data).reduce((least, plan) => Math.min(least, totalOf(data, plan)), Infinity);
}
