import { expect } from 'vitest';
import { check, solve } from '../../src/index.js';
import { range } from './lists.js';
import { forSeeds } from './seeds.js';

/** A grouping problem in the tests' own words, so that brute force shares no code with the product. */
export interface Spec {
  count: number;
  sense: 'min' | 'max';
  mayLeaveOut?: boolean;
  types?: { minCount?: number; maxCount?: number; minSize?: number; maxSize?: number }[];
  cost(items: number[], type: number): number | null;
}

/** The optimum, or null if there is no solution: the lowest free item is left out or joins any group. */
export function bruteForce({ count, sense, mayLeaveOut, types = [{}], cost }: Spec): number | null {
  const sign = sense === 'min' ? 1 : -1;
  const known = new Map<string, number>();
  function best(free: number, used: number[]): number {
    if (free === 0) return types.every(({ minCount = 0 }, type) => used[type] >= minCount) ? 0 : Infinity;
    const key = `${free} ${used}`;
    if (known.has(key)) return known.get(key)!;
    const lowest = free & -free;
    let least = mayLeaveOut ? best(free ^ lowest, used) : Infinity;
    for (let group = free; group > 0; group = (group - 1) & free) {
      if (!(group & lowest)) continue;
      const items = range(count).filter((item) => (group >> item) & 1);
      types.forEach(({ maxCount = Infinity, minSize = 1, maxSize = Infinity }, type) => {
        if (used[type] >= maxCount || items.length < minSize || items.length > maxSize) return;
        const value = cost(items, type);
        if (value !== null)
          least = Math.min(least, sign * value + best(free ^ group, used.with(type, used[type] + 1)));
      });
    }
    known.set(key, least);
    return least;
  }
  const least = best(
    2 ** count - 1,
    types.map(() => 0),
  );
  return least === Infinity ? null : sign * least + 0;
}

/** Solves, and expects a proof of this optimum with a solution that has it, or a proof that there is none. */
export async function expectOptimum(problem, optimum: number | null, options = {}) {
  const warnings: string[] = [];
  const onProgress = (event) => event.type === 'warning' && warnings.push(event.message);
  const result = await solve(problem, { threads: 1, onProgress, ...options });
  // HiGHS fails on a compact model now and then, and succeeds with the next seed.
  if (!('method' in options)) expect(warnings).toEqual([]);
  expect(result.status).toBe(optimum === null ? 'infeasible' : 'optimal');
  if (optimum === null) return result;
  expect(result.objective).toBeCloseTo(optimum, 6);
  expect(check(problem, result.groups!, result.groupTypes)).toEqual({
    feasible: true,
    objective: expect.closeTo(optimum, 6),
  });
  return result;
}

/** The problem without what would spare branch-and-price its work on a small instance. */
export const unaided = (problem) => ({
  ...problem,
  definition: { ...problem.definition, presolve: undefined },
});

/** Ways to solve that take different paths through the framework. */
export const VARIANTS = [
  {},
  { heuristics: false },
  { heuristics: false, enumeration: false },
  { heuristics: false, enumerationBytes: 400 },
  { heuristics: false, pricing: ['exhaustive'] },
];

/** Compares `solve` with the optimum that `draw` gives for some seeds. */
export function agreesOn(
  draw: (seed: number) => { problem; optimum: number | null },
  numRuns: number,
  options = {},
) {
  return forSeeds(numRuns, (seed) => {
    const { problem, optimum } = draw(seed);
    return expectOptimum(problem, optimum, options);
  });
}
