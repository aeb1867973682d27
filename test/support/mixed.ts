import { expect } from 'vitest';
import { check, createRandom, solve } from '../../src/index.js';
import { choicesOf, costOf, listsOf, mixedProblem, valuesOf } from './fixtures/mixed-problems.js';
import { listOf, range } from './lists.js';

export { mixedProblem };

/** `additive` keeps to what a knapsack and a linear model can price. */
export function drawMixed(seed: number, { additive = false } = {}) {
  const random = createRandom(seed);
  const chance = (share) => random.real() < share;
  const pick = (values) => values[random.below(values.length)];
  const covering = chance(0.25);
  const ordered = !additive && !covering && chance(0.25);
  const multiple = chance(0.5);
  const demands: number[] = [];
  for (
    let left = (ordered ? 5 : multiple ? 9 : 7) - random.below(2) * random.below(5);
    left > 0;
    left -= Math.max(1, demands.at(-1)!)
  ) {
    demands.push(multiple ? Math.min(left, pick([0, 1, 1, 2, 2, 3, 4])) : 1);
  }
  const usages = ['exactly-once', 'at-most-once', ...(covering ? ['at-least-once', 'at-least-once'] : [])];
  const common = covering ? 'at-least-once' : pick([usages[0], ...usages]);
  const mixedUsage = chance(0.3);
  const types = listOf(pick([1, 1, 2, 3]), () => ({
    maxCount: pick([undefined, undefined, 2, 3]),
    maxSize: pick([undefined, 2, 3]),
    minCount: covering ? 0 : pick([0, 0, 0, 1]),
    minSize: covering ? 1 : pick([1, 1, 1, 2]),
  }));
  const choices = pick([1, 2]);
  const measured = !covering && chance(0.6);
  const numbers = (low, high) => demands.map(() => low + random.below(high - low + 1));
  const rewarding = !covering && (common === 'at-most-once' || chance(0.3));
  const knapsacks = types.map(() =>
    listOf(choices, () => ({
      capacity: 8 + random.below(8),
      weights: numbers(pick([0, 3, 3]), 7),
      fixed: 3 + random.below(12),
      perItem: rewarding ? numbers(-14, 2) : numbers(0, 3),
      variables: {
        hours: { fixed: random.below(9), perItem: numbers(0, 2) },
        risk: { fixed: random.below(7) - 3, perItem: numbers(-1, 1) },
      },
    })),
  );
  const item = () => random.below(demands.length);
  const type = () => random.below(types.length);
  const quantity = () =>
    pick([
      {},
      { type: type() },
      { item: item() },
      { item: item(), type: type() },
      ...(measured ? ['hours', 'hours', 'risk', 0] : []),
    ]);
  const instance = {
    seed: seed % 1e6,
    family: additive ? 'additive' : covering ? 'pairs' : pick(['table', 'table', 'pairs']),
    sense: pick(['min', 'max']),
    unit: pick([1, 1, 0.37]),
    usages: demands.map(() => (mixedUsage ? pick(usages) : common)),
    constraints: [] as object[],
    ...{ ordered, demands, types, choices, measured, knapsacks },
  };
  // Each right-hand side lies near the sum in the best solution so far, so that the row matters.
  let best = bruteForceMixed(instance);
  for (let rows = pick([0, 1, 1, 2]); rows > 0 && best; rows--) {
    const terms = listOf(1 + random.below(2), () => [
      covering ? 1 + random.below(2) : pick([1, 1, 2, -1, 0.5]),
      quantity(),
    ]);
    const relation = covering ? '<=' : pick(['<=', '<=', '>=', '=']);
    const now = best.groups.reduce((sum, group) => sum + coefficientOf(instance, terms, group), 0);
    instance.constraints.push({
      terms,
      relation,
      rightHandSide: now + (relation === '>=' ? 1 : -1) * pick([0, 0.5, 1, 1, 2, 3]),
    });
    best = bruteForceMixed(instance);
  }
  return { instance, problem: mixedProblem(instance), optimum: best && best.value };
}

export function coefficientOf(instance, terms, { items, type, data }): number {
  const values = valuesOf(instance, items, type, data);
  const amount = (quantity) => {
    if (typeof quantity !== 'object')
      return values.find(([, name], place) => quantity === name || quantity === place)![0];
    if ((quantity.type ?? type) !== type) return 0;
    return quantity.item === undefined ? 1 : items.filter((item) => item === quantity.item).length;
  };
  return terms.reduce((sum, [weight, quantity]) => sum + weight * amount(quantity), 0);
}

/** The first item with a copy left is left out, or joins any group. It shares no code with the product. */
export function bruteForceMixed(instance): { value: number; groups: object[] } | null {
  const { demands, usages, types, constraints, sense } = instance;
  const sign = sense === 'min' ? 1 : -1;
  const groups = listsOf(instance).flatMap((items) =>
    types.flatMap(({ minSize = 1, maxSize = Infinity }, type) =>
      choicesOf(instance).flatMap((data) => {
        const cost =
          items.length < minSize || items.length > maxSize ? null : costOf(instance, items, type, data);
        const group = { items, type, data };
        return cost === null
          ? []
          : { ...group, cost, sums: constraints.map(({ terms }) => coefficientOf(instance, terms, group)) };
      }),
    ),
  );
  const meets = (sum, { relation, rightHandSide }) =>
    (relation === '>=' || sum <= rightHandSide) && (relation === '<=' || sum >= rightHandSide);
  const known = new Map();
  function best(left: number[], used: number[], sums: number[]) {
    const first = left.findIndex((copies) => copies > 0);
    if (first < 0) {
      const complete = types.every(({ minCount = 0 }, type) => used[type] >= minCount);
      return complete && sums.every((sum, row) => meets(sum, constraints[row]))
        ? { value: 0, groups: [] }
        : null;
    }
    const key = `${left} ${used} ${sums}`;
    if (known.has(key)) return known.get(key);
    let found = usages[first] === 'at-most-once' ? best(left.with(first, 0), used, sums) : null;
    for (const group of groups) {
      if (!group.items.includes(first) || used[group.type] >= (types[group.type].maxCount ?? Infinity))
        continue;
      const rest = [...left];
      if (!group.items.every((item) => rest[item]-- > 0)) continue;
      const after = best(
        rest,
        used.with(group.type, used[group.type] + 1),
        sums.map((sum, row) => sum + group.sums[row]),
      );
      if (after && (!found || sign * (group.cost + after.value) < sign * found.value)) {
        found = { value: group.cost + after.value, groups: [group, ...after.groups] };
      }
    }
    known.set(key, found);
    return found;
  }
  return best(demands, range(types.length).fill(0), range(constraints.length).fill(0));
}

/** Solves, and expects the optimum with its proof. With `unproved`, valid bounds will do. Returns the result. */
export async function expectMixedOptimum({ problem, optimum }, options = {}, { unproved = false } = {}) {
  const warnings: string[] = [];
  const onProgress = (event) => event.type === 'warning' && warnings.push(event.message);
  const result = await solve(problem, { threads: 1, onProgress, ...options });
  expect(warnings).toEqual([]);
  if (result.groups) {
    const verdict = check(problem, result.groups, result.groupTypes, result.groupData);
    expect(verdict).toEqual({ feasible: true, objective: expect.closeTo(result.objective!, 9) });
  }
  if (unproved && (result.status === 'feasible' || result.status === 'unknown')) {
    expect(result.lowerBound ?? -Infinity).toBeLessThanOrEqual((optimum ?? Infinity) + 1e-6);
    expect(result.upperBound ?? Infinity).toBeGreaterThanOrEqual((optimum ?? -Infinity) - 1e-6);
    return result;
  }
  expect(result.status).toBe(optimum === null ? 'infeasible' : 'optimal');
  if (optimum !== null) expect(result.objective).toBeCloseTo(optimum, 6);
  return result;
}
