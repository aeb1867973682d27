// A memetic search: short runs of annealing improve the crossings of a population's members, and routes drawn from the LP.
import type { Control, Group, Heuristic, HeuristicRequest, Solution } from '../../../plugin/api.js';
import { repeatWhileUseful } from '../../shared/heuristic.js';
import { fleetOf, routeCost, type RoutingInstance } from '../instance.js';
import { anneal, type Found, type Run } from './annealing.js';
import { Population, POPULATION } from './population.js';
import { drawRoutes } from './rounding.js';

/** The first temperatures of a run that may change everything, of one that mends a crossing, and of one that mends the LP's routes. */
const [HOT, WARM, COOL] = [1, 0.2, 0.06];

/** The steps of a run from the LP's routes, for each customer. Many short runs find more than a few long ones. */
const MENDING_STEPS = 3;
/** An LP gets a unit of effort for each such share that it lies below the best solution, but no more than so many. */
const [GAP_PER_EFFORT, MOST_MENDING] = [0.004, 1.5];

/** The most steps on one thread after the root, in units of effort. It takes them if the root's gap is this wide, or less so beyond 100 customers. */
const MOST_EFFORT = 48;
const WIDE_GAP = 0.05;

/** At first, members that differ in less than this share of their arcs compete. It shrinks to nothing. */
const RADIUS = 0.2;

/** With a smaller unit of effort, the search is over before another thread has started. */
const WORTH_A_THREAD = 5000;
const RUNS_PER_TASK = 4;

interface Task {
  readonly instance: RoutingInstance;
  readonly runs: readonly Run[];
}

async function work({ instance, runs }: Task, control: Control): Promise<(Found | null)[]> {
  const found = [];
  for (const run of runs) found.push(await anneal(instance, run, control));
  return found;
}

/** With the penalties of what the routes leave out, in the unit of the instance's distances. */
function costOf(instance: RoutingInstance, routes: readonly (Group & { value?: number })[]): number {
  const left = new Float64Array(instance.size).fill(1);
  let cost = 0;
  for (const { items, type, value = 1 } of routes) {
    if (value > 0) cost += value * (routeCost(instance, items, type) ?? 0);
    for (const item of items) left[item + 1] -= value;
  }
  fleetOf(instance).penalties?.forEach(
    (penalty, vertex) => (cost += penalty < Infinity ? penalty * left[vertex] : 0),
  );
  return cost * instance.distanceScale;
}

/** A solve's population lasts from one LP to the next. */
const populations = new WeakMap<RoutingInstance, Population>();

class Search {
  /** The unit of effort, in steps. */
  readonly effort: number;
  private best: Found | null;
  /** The value of the root's LP, if it is known. */
  private readonly relaxed: number;
  private readonly population: Population;

  constructor(private readonly request: HeuristicRequest<RoutingInstance>) {
    const { instance, best, relaxation } = request;
    this.effort = Math.ceil(50 + Math.min(instance.labels.length, 100) ** 3 / 80);
    this.population = (request.stage === 'node' && populations.get(instance)) || new Population(instance);
    populations.set(instance, this.population);
    const solution = best?.map(({ items, type }) => ({ items, type }));
    this.best = solution
      ? { cost: costOf(instance, solution), solution }
      : (this.population.members[0] ?? null);
    this.relaxed = relaxation ? costOf(instance, relaxation.columns) : -Infinity;
  }

  /** One run from the best solution so far. */
  async reheat(steps: number): Promise<void> {
    await this.runAll(1, 1, () => ({ start: this.best?.solution ?? [], steps, heat: HOT }));
  }

  /** Adds the best of some short runs from the LP's routes to the population, and then crosses its members as briefly. Such runs are not worth a thread. */
  async mend(): Promise<void> {
    const { population, request } = this;
    const { instance, relaxation, random } = request;
    const used = relaxation?.columns.filter(({ value }) => value > 0) ?? [];
    const steps = MENDING_STEPS * instance.labels.length;
    const runs = (start: () => Solution): Promise<Found[]> =>
      this.runAll(1, RUNS_PER_TASK, () => ({ start: start(), steps, heat: COOL }));
    const budget = this.effort * Math.min(MOST_MENDING, this.gap / GAP_PER_EFFORT);
    for (let taken = 0; taken < budget && !request.shouldStop(); taken += 2 * RUNS_PER_TASK * steps) {
      const [drawn] = (await runs(() => drawRoutes(instance, used, random))).sort((a, b) => a.cost - b.cost);
      if (drawn) population.add(drawn, RADIUS / 4);
      if (population.members.length > 1)
        for (const found of await runs(() => population.cross(random))) population.add(found, RADIUS / 4);
    }
  }

  /** Returns the steps that it took on one thread. */
  async evolve(): Promise<number> {
    const { request, effort, population } = this;
    const { instance, random } = request;
    const threads = effort >= WORTH_A_THREAD ? request.threads : 1;
    const runs = threads > 1 ? RUNS_PER_TASK : 1;
    const short = Math.ceil(Math.max(effort / 6, Math.min(effort, 8 * instance.labels.length)));
    let taken = effort;
    if (!request.relaxation) population.members.length = 0;
    await this.reheat(effort);
    if (this.best) population.add(this.best, 0);
    for (
      let founders = Math.max(1, population.members.length);
      taken < this.budget && !request.shouldStop();
      founders += threads * runs
    ) {
      const { length } = population.members;
      const crosses = founders >= POPULATION && length > 1;
      // Where vehicles are so short that the first runs served not all customers, only long ones will.
      const steps = crosses ? short : founders < POPULATION ? 2 * short : 4 * effort;
      const next = (): Omit<Run, 'seed'> =>
        crosses ? { start: population.cross(random), steps, heat: WARM } : { start: [], steps, heat: HOT };
      for (const found of await this.runAll(threads, runs, next))
        population.add(found, RADIUS * Math.max(0, 1 - taken / this.budget));
      taken += runs * steps;
    }
    return taken;
  }

  /** How far the best solution lies above the LP, as a share. */
  private get gap(): number {
    const { best, request } = this;
    const { kinds } = fleetOf(request.instance);
    // Fixed costs would hide how far the routes themselves may be off.
    const fixed = best?.solution.reduce((sum, { type = 0 }) => sum + kinds[type].fixedCost, 0) ?? 0;
    return best
      ? Math.max(0, best.cost - this.relaxed) /
          (Math.abs(best.cost - fixed * request.instance.distanceScale) || 1)
      : Infinity;
  }

  /** A proof takes far longer as the gap widens, and a better solution saves more of that. */
  private get budget(): number {
    const wide = WIDE_GAP / Math.max(1, this.request.instance.labels.length / 100);
    return this.effort * MOST_EFFORT * Math.min(1, this.gap / wide) ** 2;
  }

  private async runAll(threads: number, length: number, next: () => Omit<Run, 'seed'>): Promise<Found[]> {
    const { request } = this;
    const task = (): Task => ({
      instance: request.instance,
      runs: Array.from({ length }, () => ({ ...next(), seed: request.random.below(2 ** 31) })),
    });
    const lists =
      threads > 1
        ? await request.parallel<(Found | null)[]>(Array.from({ length: threads }, task))
        : [await work(task(), request)];
    const all = lists.flat().flatMap((found) => found ?? []);
    for (const found of all) {
      if (this.best && found.cost >= this.best.cost * (1 - 1e-12)) continue;
      this.best = found;
      request.offer(found.solution);
    }
    return all;
  }
}

async function run(request: HeuristicRequest<RoutingInstance>): Promise<void> {
  const { stage, superNodes } = request;
  const search = new Search(request);
  if (stage === 'start') await search.reheat(search.effort);
  else if (stage === 'alone')
    await repeatWhileUseful(request, (MOST_EFFORT * search.effort) / 2, () => search.evolve());
  else if (stage === 'root' || superNodes.every((items, node) => items.length === 1 && items[0] === node)) {
    await search.mend();
    if (stage === 'root') await search.evolve();
  }
}

export const ruinAndRecreate: Heuristic<RoutingInstance> = { name: 'ruin-recreate', run, work };
