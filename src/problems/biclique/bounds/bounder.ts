import type { Bounder, BoundRequest } from '../../../plugin/api.js';
import { sum } from '../../shared/arrays.js';
import { BestClusters } from '../closure/best-clusters.js';
import { searchPiece } from '../closure/kernel.js';
import { fitsKernel, planSearch } from '../closure/plan.js';
import { pricesOf } from '../closure/query.js';
import { NODES_PER_SECOND } from '../duals/ascent.js';
import { QuasiNewton } from '../duals/quasi-newton.js';
import { PROVABLE_SERVICES } from '../heuristics/schedule.js';
import { type BicliqueInstance, clusterCost, paymentsOf, refundOf } from '../instance.js';
import { Circle, type CircleTask, fitsCircle, searchCircle } from './circle.js';
import { type Linear, linearOf } from './linear.js';
import { mostByPairs, Pairs, type PairTask, stepSlices } from './pairs.js';
import { seated } from './seating.js';
import { secondsPerStep, Semidefinite } from './semidefinite.js';

type Request = BoundRequest<BicliqueInstance>;

/** Pricing is left to try if it is expected to end within this many seconds. */
const PATIENCE = 20;
/** Otherwise it gets this share of the time to show that it can. The kernel polls so often in a second. */
const PROBE_SHARE = 0.03;
const POLLS_PER_SECOND = 5000;
/** The circle takes at most this share of what pricing would, and without a time limit the work of so many seconds. */
const [SHARE_OF_PRICING, USUAL_SECONDS] = [0.2, 60];
/** The share of the time at hand that the bounds take. */
const SHARE = 0.98;
/** The circle is searched in rounds, each this many times as long as the one before, so that a bound comes early. */
const ROUND_GROWTH = 12;
const SHORTEST_ROUND = 0.2;
/** The work for the order of the circle. */
const [SEATING_PER_SECOND, MOST_SEATING] = [3e6, 1e9];
/** The pairs are judged after each so many steps, and end once these gain less than this share. */
const [STEPS, LEAST_GAIN] = [10, 0.002];
/** The semidefinite bound takes so many steps at each number of squarings, in which no coordinate moves further than this. */
const [FEWEST_SQUARINGS, MOST_SQUARINGS, SMOOTH_STEPS, LONGEST_STEP] = [3, 9, 10, 0.2];
/** A bound is given up where it is less than this share of the other. */
const BEHIND = 0.8;
/** About what tuning makes of the circle's first duals, where degrees vary. */
const TUNING_GAIN = 1.7;
/** With more services, laying out the tables takes too long. */
const MOST_SERVICES = 250_000;

/** About how long exact pricing takes, by the guessed duals or else by what services cost in the best solution. 0 if it is quick. */
function secondsToPrice(request: Request): number {
  const { instance, guess, best, secondsLeft, shouldStop } = request;
  if (!fitsKernel(instance)) return Infinity;
  const duals = guess?.duals ?? new Float64Array(instance.neighbors.length);
  for (const { items } of guess ? [] : (best ?? []))
    paymentsOf(instance, items).forEach(
      (paid, at) => (duals[items[at]] = paid - refundOf(instance, items[at])),
    );
  const profit = (guess?.columns ?? []).reduce(
    (most, { items }) =>
      Math.max(most, sum(items.map((service) => duals[service])) - clusterCost(instance, items)),
    0,
  );
  const query = { instance, apart: [], prices: pricesOf(instance, duals), slack: 0 };
  const { parts, logNodes } = planSearch(query, profit);
  const [estimate, seconds] = [Math.exp(logNodes) / NODES_PER_SECOND, secondsLeft()];
  if (estimate <= PATIENCE) return 0;
  // The estimate is that of a random graph. One with structure may be far easier.
  let polls = PROBE_SHARE * USUAL_SECONDS * POLLS_PER_SECOND;
  const isLate = (): boolean =>
    seconds < Infinity ? secondsLeft() < (1 - PROBE_SHARE) * seconds : polls-- < 0;
  const found = new BestClusters(query, profit, 1);
  return parts.every((part) => searchPiece(query, part, found, () => shouldStop() || isLate()))
    ? 0
    : estimate;
}

/** Steps while the bound rises, unless it stays behind `rival`. */
async function boundByPairs(linear: Linear, request: Request, rival: number): Promise<number> {
  const { own, clients, k } = linear;
  const usual = clients / Math.sqrt(4 * k);
  const mean = sum(own) / own.length;
  const pairs = new Pairs(
    linear,
    own.map((reach) => reach + usual * Math.min(2, Math.sqrt((reach + 1) / (mean + 1)))),
  );
  for (let best = 0, before = 0; ; before = best) {
    for (let step = 0; step < STEPS; step++) {
      if (request.shouldStop()) return best;
      request.prove((best = Math.max(best, await pairs.step(request))));
      await request.pause();
    }
    // Where it ends up, if each gain is three quarters of the one before.
    if (best - before <= LEAST_GAIN * best || best + 3 * (best - before) < rival) return best;
  }
}

/** Sharpens the bound unless it stays behind `rival`. It starts only if there is time for a few numbers of squarings. */
async function boundBySemidefinite(request: Request, rival: number): Promise<number> {
  const { instance, secondsLeft, shouldStop } = request;
  if (4 * SMOOTH_STEPS * secondsPerStep(instance) >= secondsLeft() || shouldStop()) return 0;
  const [relaxation, method] = [new Semidefinite(instance), new QuasiNewton()];
  const point = relaxation.start;
  let best = -Infinity;
  for (let squarings = FEWEST_SQUARINGS; squarings <= MOST_SQUARINGS && !shouldStop(); squarings++) {
    await method.maximize(relaxation.smoothed(squarings), point, SMOOTH_STEPS, LONGEST_STEP, request);
    const before = best;
    best = Math.max(best, await relaxation.bound(point, request));
    if (best > 0) request.prove(best);
    // Each squaring gains about half as much as the one before.
    if (best + 2 * (best - before) < rival) break;
  }
  return best;
}

async function boundByCircle(circle: Circle, request: Request, lengths: readonly number[]): Promise<void> {
  const { secondsLeft, shouldStop, prove } = request;
  let best = 0;
  circle.begin(lengths[0]);
  for (const length of lengths) {
    if (shouldStop()) return;
    const bound = await circle.prove(Math.min(length, SHARE * secondsLeft()));
    if (bound > best) prove((best = bound));
    // The duals have met real clusters, so the root's own pricing is near.
    else if (best > 0 && bound > -Infinity) return;
  }
}

/** Bounds the instances that are too large for exact pricing. */
export const largeBounder: Bounder<BicliqueInstance> = {
  async run(request) {
    const { instance, best, random, secondsLeft, shouldStop } = request;
    const { length } = instance.neighbors;
    const pricing = length > PROVABLE_SERVICES && length <= MOST_SERVICES ? secondsToPrice(request) : 0;
    if (pricing === 0 || shouldStop()) return;
    const linear = linearOf(instance, best, random.shuffle(Int32Array.from(instance.neighbors.keys())));
    if (linear.weights.length <= linear.k || linear.clients < 2) return;
    await request.improve();
    const lengths = [
      Math.min(SHARE_OF_PRICING * pricing, secondsLeft() < Infinity ? secondsLeft() : USUAL_SECONDS),
    ];
    while (lengths[0] > ROUND_GROWTH * SHORTEST_ROUND) lengths.unshift(lengths[0] / ROUND_GROWTH);
    const seconds = lengths[lengths.length - 1];
    const seating = Math.min(MOST_SEATING, SEATING_PER_SECOND * seconds);
    const circle = fitsCircle(linear) ? new Circle(seated(linear, seating, request), request) : null;
    const untuned = circle?.begin(seconds) ?? 0;
    const promise = TUNING_GAIN * untuned;
    const byPairs = BEHIND * mostByPairs(linear) > promise ? await boundByPairs(linear, request, promise) : 0;
    const proved = Math.max(byPairs, await boundBySemidefinite(request, Math.max(byPairs, untuned)));
    if (circle && promise > BEHIND * proved) await boundByCircle(circle, request, lengths);
  },
  work: (task: CircleTask | PairTask, control) =>
    'slices' in task ? stepSlices(task, control) : searchCircle(task, control),
};
