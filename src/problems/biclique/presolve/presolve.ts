import type { Solution } from '../../../api.js';
import { sum } from '../../shared/arrays.js';
import { graphOf } from '../heuristics/graph.js';
import { type BicliqueInstance, clusterCost } from '../instance.js';
import { isPolynomialCase, solvePolynomialCase, splitByDegree } from './degree-order.js';
import { overlapBound } from './overlap-bound.js';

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
  return { bound: inner + Math.max(splitByDegree(instance).bound, overlapBound(graphOf(instance))) };
}
