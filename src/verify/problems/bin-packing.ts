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

const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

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
    types: bars.map(({ quantity = Infinity }, type) => ({
      cost: costs[type] >= 0 ? costs[type] : undefined,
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
    // No bar holds two materials, and each kind of bar has its own quantity.
    parts: (items, copies) =>
      [...new Set(items.map((item) => materials[item]))]
        .sort((a, b) => a - b)
        .map((material) => {
          const own = items.filter((item) => materials[item] === material);
          const types = [...bars.keys()].filter((type) => bars[type].material === material);
          const factor = types.map((type) => costs[type]).reduce(commonDivisor, 0) || 1;
          const part = {
            capacity: instance.capacity,
            weights: own.map((item) => weights[item]),
            demands: own.map((item) => copies[item]),
            bars: types.map((type) => ({ ...bars[type], cost: costs[type] / factor, material: 0 })),
          };
          return { rules: binPackingRules(part, 1), factor };
        }),
    price(request) {
      const { capacity, material } = bars[request.type];
      searchKnapsack(
        { capacity, weights: weightsOf[material], cost: { fixed: costs[request.type] } },
        request,
      );
    },
  };
}
