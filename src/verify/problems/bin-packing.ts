import { sum, Unfit, whole } from '../fields.js';
import { searchKnapsack } from '../pricing/knapsack.js';
import type { Rules } from '../rules.js';

interface Bar {
  readonly capacity: number;
  readonly cost: number;
  readonly quantity?: number;
  readonly material: number;
}

interface Instance {
  readonly capacity: number;
  readonly weights: readonly number[];
  readonly demands?: readonly number[];
  readonly bars?: readonly Bar[];
  readonly materials?: readonly number[];
}

/** Bin packing and cutting stock: a group is a bar of some kind, with pieces of its material that fit it. */
export function binPackingRules(instance: Instance, unit: number): Rules {
  const { weights, demands = weights.map(() => 1), materials = weights.map(() => 0) } = instance;
  const { bars = [{ capacity: instance.capacity, cost: 1, material: 0 }] } = instance;
  const isWhole = (weight: number): boolean => Number.isInteger(weight) && weight <= 2 ** 50;
  if (
    !weights.every((weight) => isWhole(weight) && weight >= 0) ||
    !bars.every(({ capacity }) => isWhole(capacity))
  )
    throw new Unfit('its weights are not whole numbers');
  const costs = bars.map(({ cost }) => whole(cost, 'the cost of a bar', unit));
  const weightsOf: (readonly number[])[] = [];
  for (const { material } of bars)
    weightsOf[material] ??= weights.map((weight, item) => (materials[item] === material ? weight : Infinity));
  return {
    name: 'bin-packing',
    identity: [
      weights,
      demands,
      materials,
      bars.map(({ capacity, cost, quantity, material }) => [capacity, cost, quantity ?? null, material]),
    ],
    sign: 1,
    unit,
    demands,
    optional: weights.map(() => false),
    types: bars.map(({ quantity = Infinity }) => ({
      minCount: 0,
      maxCount: quantity,
      minSize: 1,
      maxSize: Infinity,
    })),
    constraints: [],
    masterVariables: [],
    cost(items, type) {
      const { capacity, material } = bars[type];
      // A sum that passes 2⁵³ is rounded, and stays far above the capacity.
      return sum(items.map((item) => weightsOf[material][item])) <= capacity ? costs[type] : null;
    },
    alike: (first, second) => weights[first] === weights[second] && materials[first] === materials[second],
    price(request) {
      const { capacity, material } = bars[request.type];
      searchKnapsack(
        { capacity, weights: weightsOf[material], cost: { fixed: costs[request.type] } },
        request,
      );
    },
  };
}
