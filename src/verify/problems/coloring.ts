import { ruleOutOverflow, sum } from '../fields.js';
import { piecesToTry } from '../pricing/all-groups.js';
import type { Pricing, Rules } from '../rules.js';

/** Graph colouring: a group is a set of vertices without an edge, and costs 1. */
export function coloringRules({ neighbors }: { readonly neighbors: readonly Iterable<number>[] }): Rules {
  const adjacent = neighbors.map((others) => new Set(others));
  return {
    name: 'coloring',
    identity: adjacent.map((others) => [...others].sort((a, b) => a - b)),
    sign: 1,
    demands: neighbors.map(() => 1),
    optional: neighbors.map(() => false),
    types: [{ minCount: 0, maxCount: Infinity, minSize: 1, maxSize: Infinity }],
    constraints: [],
    masterVariables: [],
    cost: (items) => (items.some((a) => items.some((b) => adjacent[a].has(b))) ? null : 1),
    price: (request) => price(adjacent, request),
  };
}

/** Branch and bound for heavy independent sets. */
function price(adjacent: readonly ReadonlySet<number>[], request: Pricing): void {
  const { pieces, scale, threshold, visit, penalty, tick } = request;
  const all = pieces.map(({ profit }, place) => ({ profit, place }));
  const tried = piecesToTry(all, request)
    .sort((a, b) => a.profit - b.profit)
    .map(({ place }) => place);
  const profits = tried.map((place) => pieces[place].profit);
  ruleOutOverflow(sum(profits.map(Math.abs)) + scale + Math.abs(threshold));
  // From here on a vertex is a place in `tried`.
  const conflicts = tried.map((place) => {
    const { items, rivals } = pieces[place];
    const joined = (other: number): boolean =>
      items.some((a) => pieces[other].items.some((b) => adjacent[a].has(b)));
    return Uint8Array.from(tried, (other) => Number(rivals.includes(other) || joined(other)));
  });
  const group: number[] = [];

  /** Visits all heavy sets that add some of the candidates to `group`. */
  function extend(profit: number, candidates: readonly number[]): void {
    tick();
    const needed = threshold + scale + penalty(group) - profit;
    if (needed < 0 && group.length > 0) visit(group);
    const left = uncovered(candidates, needed);
    // Each set that adds enough holds one of these. Once one is done, the later sets go without it.
    let rest = candidates;
    for (const vertex of left.reverse()) {
      rest = rest.filter((other) => other !== vertex);
      group.push(tried[vertex]);
      extend(
        profit + profits[vertex],
        rest.filter((other) => !conflicts[vertex][other]),
      );
      group.pop();
    }
  }

  /**
   * Covers the candidates' profits with weighted cliques, whose weights sum to at most `budget`. A set holds at most
   * one vertex of each clique, so the vertices that are covered in full add at most the budget. Returns the others.
   */
  function uncovered(candidates: readonly number[], budget: number): number[] {
    const residuals = profits.slice();
    let left = candidates.filter((vertex) => budget < 0 || profits[vertex] > 0);
    while (left.length > 0 && budget > 0) {
      const clique: number[] = [];
      for (const vertex of left) if (clique.every((member) => conflicts[member][vertex])) clique.push(vertex);
      const weight = clique.reduce((least, member) => Math.min(least, residuals[member]), budget);
      budget -= weight;
      for (const member of clique) residuals[member] -= weight;
      left = left.filter((vertex) => residuals[vertex] > 0);
    }
    return left;
  }

  extend(0, [...tried.keys()]);
}
