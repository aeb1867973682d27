import type { Solution } from '../../../api.js';
import { sum } from '../../shared/arrays.js';
import { graphOf } from '../heuristics/graph.js';
import { type BicliqueInstance, clusterCost } from '../instance.js';
import { isPolynomialCase, solvePolynomialCase, splitByDegree } from './degree-order.js';
import { overlapBound } from './overlap-bound.js';

/** With more services a short time limit may end before any heuristic runs, so a first solution comes from here. */
const SLOW_TO_START = 1000;

/**
 * Solves the easy cases. For the others it gives a bound, which is all that very large
 * instances will get.
 */
export function presolve(instance: BicliqueInstance): { bound: number; solution?: Solution } {
  const { k, neighbors, innerCosts } = instance;
  const services = [...neighbors.keys()];
  const inner = sum(innerCosts);
  if (k >= services.length) return { bound: inner, solution: services.map((one) => ({ items: [one] })) };
  if (k === 1) return { bound: clusterCost(instance, services), solution: [{ items: services }] };
  if (isPolynomialCase(instance)) {
    const { bound, solution } = solvePolynomialCase(instance);
    return { bound: inner + bound, solution };
  }
  const split = splitByDegree(instance);
  const bound = inner + Math.max(split.bound, overlapBound(graphOf(instance)));
  return services.length > SLOW_TO_START ? { bound, solution: split.solution } : { bound };
}
