// AssemblyScript. A bound on the clusters among some candidates, which is strong on sparse graphs.
//
// Split each client that is not yet reached among the candidates that have it. A cluster then reaches at least
// `reached` + Σ share. If its weight is W, its profit is therefore, for any multiplier λ, at most
//
//   F(W, λ) = W · (λ − reached) + Σ max(0, price − W · share − λ · weight).
//
// F is taken at a grid of weights, each with its own λ. Between two points, move W and λ in a straight line: the
// sum is convex, and W · λ lies at most ΔW · Δλ / 4 above its chord.
import { allocate, realAt, services, setReal, spend, threshold, weights } from './state';

/** Weights on the grid lie this share apart, or the least weight if that is more. */
const SPACING = 1.0 / 16;
/** The most values of λ that are tried at one weight. */
const TRIES = 6;

export let points: i32 = 0;
/** By point: its weight, and after `bound`, how far F there and on its way to its neighbours may pass the threshold. */
export let grid: usize = 0;
export let excesses: usize = 0;
/** By candidate, filled by the caller: f64 each, and 0 after the last, as they are read in pairs. */
export let prices: usize = 0;
export let shares: usize = 0;
export let loads: usize = 0;
/** After `bound`: the points between which a cluster above the threshold may weigh. None if `low` > `high`. */
export let low: i32 = 0;
export let high: i32 = 0;

let lightest: f64 = 0;
let wholeWeights = false;
/** The weight of the candidates that gained in the last sum. */
let gaining: f64 = 0;

export function prepareBound(): void {
  let total = 0.0;
  let first = Infinity;
  lightest = Infinity;
  wholeWeights = true;
  for (let service = 0; service < services; service++) {
    const weight = realAt(weights, service);
    total += weight;
    first = min(first, weight);
    if (weight > 0) lightest = min(lightest, weight);
    wholeWeights = wholeWeights && weight == floor(weight);
  }
  points = 1;
  for (let weight = first; weight < total; weight = nextWeight(weight)) points++;
  grid = allocate(points << 3);
  for (let point = 0, weight = first; point < points; point++, weight = nextWeight(weight)) {
    setReal(grid, point, weight);
  }
  excesses = allocate(points << 3);
  prices = allocate((services + 1) << 3);
  shares = allocate((services + 1) << 3);
  loads = allocate((services + 1) << 3);
}

function nextWeight(weight: f64): f64 {
  const step = max(lightest, SPACING * weight);
  return weight + (wholeWeights ? floor(step) : step);
}

/** Whether a cluster's weight can lie strictly between this point and the next. */
function hasInterior(point: i32): bool {
  const weight = realAt(grid, point);
  return weight > 0 && !(wholeWeights && realAt(grid, point + 1) == weight + 1);
}

/** Improves the `multipliers` of the points from `from` to `to`, and sets `excesses`, `low` and `high`. */
export function bound(count: i32, reached: f64, multipliers: usize, from: i32, to: i32): void {
  let total = 0.0;
  let shared = 0.0;
  for (let index = 0; index < count; index++) {
    total += realAt(loads, index);
    shared += realAt(shares, index);
  }
  while (to > from && realAt(grid, to - 1) >= total) to--;
  // About how far λ must move for one more unit of weight to gain.
  const slope = (0.5 * (shared + 1)) / max(lightest, total);
  for (let point = from; point <= to; point++) {
    const weight = realAt(grid, point);
    const enough = threshold + weight * reached;
    setReal(
      excesses,
      point,
      minimize(count, weight, total, slope, multipliers + (point << 3), enough) - enough,
    );
  }
  for (let point = from, before = 0.0; point <= to; point++) {
    let after = 0.0;
    if (point < to && hasInterior(point)) {
      const fall = realAt(multipliers, point) - realAt(multipliers, point + 1);
      after = 0.25 * max(0, fall) * (realAt(grid, point + 1) - realAt(grid, point));
    }
    setReal(excesses, point, realAt(excesses, point) + max(before, after));
    before = after;
  }
  while (from <= to && isSpent(from) && (from == to || !hasInterior(from) || isSpent(from + 1))) from++;
  while (from < to && isSpent(to) && (!hasInterior(to - 1) || isSpent(to - 1))) to--;
  low = from;
  high = to;
}

function isSpent(point: i32): bool {
  return realAt(excesses, point) <= 0;
}

/**
 * Lowers W · λ + Σ gains, which is convex in λ, and leaves the best λ at `multiplier`. It steps until the slope
 * turns, and then goes to where the last tangents on both sides meet.
 */
function minimize(count: i32, weight: f64, total: f64, step: f64, multiplier: usize, enough: f64): f64 {
  let at = load<f64>(multiplier);
  let best = Infinity;
  let leftSlope = 0.0;
  let leftBase = 0.0;
  let rightSlope = 0.0;
  let rightBase = 0.0;
  for (let tries = 0; tries < TRIES; tries++) {
    const value = weight * at + sumGains(count, weight, at);
    const slope = weight - gaining;
    if (value < best) {
      best = value;
      store<f64>(multiplier, at);
    }
    if (best <= enough || abs(slope) <= 1e-9 * weight || (slope >= 0 && gaining >= total)) break;
    if (slope < 0) {
      leftSlope = slope;
      leftBase = value - slope * at;
    } else {
      rightSlope = slope;
      rightBase = value - slope * at;
    }
    if (leftSlope == 0 || rightSlope == 0) {
      at -= slope * step;
      step *= 2;
      continue;
    }
    at = (leftBase - rightBase) / (rightSlope - leftSlope);
    if (best - (leftBase + leftSlope * at) <= 0.1 * (best - enough)) break;
  }
  return best;
}

function sumGains(count: i32, weight: f64, multiplier: f64): f64 {
  const zero = f64x2.splat(0);
  const perShare = f64x2.splat(weight);
  const perLoad = f64x2.splat(multiplier);
  const allPrices = prices;
  const allShares = shares;
  const allLoads = loads;
  let sum = zero;
  let gainingLoad = zero;
  for (let at = 0; at < count << 3; at += 16) {
    const load = v128.load(allLoads + at);
    const charge = f64x2.add(f64x2.mul(perShare, v128.load(allShares + at)), f64x2.mul(perLoad, load));
    const gain = f64x2.sub(v128.load(allPrices + at), charge);
    const gains = f64x2.gt(gain, zero);
    sum = f64x2.add(sum, v128.and(gain, gains));
    gainingLoad = f64x2.add(gainingLoad, v128.and(load, gains));
  }
  inline.always(spend(8 * count + 40));
  gaining = f64x2.extract_lane(gainingLoad, 0) + f64x2.extract_lane(gainingLoad, 1);
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}
