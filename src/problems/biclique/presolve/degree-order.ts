import type { Solution } from '../../../api.js';
import type { BicliqueInstance } from '../instance.js';
import { splitSequence, totalCost } from './intervals.js';

/** A bound that leaves out the inner costs, and a partition. */
export interface BoundedSolution {
  readonly bound: number;
  readonly solution: Solution;
}

/**
 * The optimum if a cluster reached only as many clients as its largest service has. That is a bound for every
 * graph. Its clusters are consecutive in the order of degree, as each service takes the least degree that
 * fits.
 */
export function splitByDegree({ k, neighbors, weights }: BicliqueInstance): BoundedSolution {
  const byDegree: number[][] = [];
  neighbors.forEach((own, service) => (byDegree[own.length] ??= []).push(service));
  const classes = byDegree.filter((services) => services.length > 0);
  const degrees = classes.map(([service]) => neighbors[service].length);
  const classWeights = classes.map((services) => services.reduce((sum, one) => sum + weights[one], 0));
  const weight = prefixSums(classWeights);
  const edges = prefixSums(classWeights.map((total, index) => total * degrees[index]));
  const cost = (from: number, to: number): number =>
    degrees[to - 1] * (weight[to] - weight[from]) - (edges[to] - edges[from]);
  const { cuts, bound } = splitSequence(classes.length, k, cost, weights.every(Number.isInteger));
  const solution = cuts.slice(1).map((cut, index) => ({ items: classes.slice(cuts[index], cut).flat() }));
  // The differences of prefix sums carry rounding errors of this order.
  const error = 1e-12 * weight[classes.length] * (degrees.at(-1) ?? 0);
  return { bound: Math.max(0, bound - error), solution };
}

/** Whether the weights are equal and no client has more than one service. */
export function isPolynomialCase({ clients, neighbors, weights }: BicliqueInstance): boolean {
  const taken = new Uint8Array(clients);
  return (
    weights.every((weight) => weight === weights[0]) &&
    neighbors.every((own) => own.every((client) => taken[client]++ === 0))
  );
}

/** Solves the polynomial case, in which a cluster costs its edges times its services less one. */
export function solvePolynomialCase({ k, neighbors, weights }: BicliqueInstance): BoundedSolution {
  const order = [...neighbors.keys()].sort((a, b) => neighbors[a].length - neighbors[b].length);
  const edges = prefixSums(order.map((service) => neighbors[service].length));
  const cost = (from: number, to: number): number => (to - from - 1) * (edges[to] - edges[from]);
  const { cuts } = splitSequence(order.length, k, cost, true);
  const solution = cuts.slice(1).map((cut, index) => ({ items: order.slice(cuts[index], cut) }));
  return { bound: weights[0] * totalCost(cuts, cost), solution };
}

function prefixSums(values: readonly number[]): Float64Array {
  const sums = new Float64Array(values.length + 1);
  values.forEach((value, index) => (sums[index + 1] = sums[index] + value));
  return sums;
}
