import type { Grouping } from '../model/grouping.js';
import type { Contracted, PricingSpace } from '../pricing/oracle.js';

/** The groups of one type over a contracted instance. Costs come from the original instance. */
export function createSpace<Instance>(
  grouping: Grouping<Instance>,
  type: number,
  { instance, superNodes, apart }: Contracted<Instance>,
): PricingSpace<Instance> {
  const { minSize, maxSize } = grouping.types[type];
  const marks = new Uint8Array(superNodes.length);

  const breaksPair = (group: readonly number[]): boolean => {
    for (const node of group) marks[node] = 1;
    const broken = apart.some((pair) => marks[pair[0]] + marks[pair[1]] === 2);
    for (const node of group) marks[node] = 0;
    return broken;
  };

  const cost = (group: readonly number[]): number | null => {
    if (apart.length > 0 && breaksPair(group)) return null;
    const items: number[] = [];
    for (const node of group) for (const item of superNodes[node]) items.push(item);
    const minimised = grouping.cost(items, type);
    return minimised === null ? null : grouping.sign * minimised + 0;
  };

  return { instance, superNodes, apart, sense: grouping.rules.sense, type, minSize, maxSize, cost };
}
