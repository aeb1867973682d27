import { entryAt, type Fields, Rejected } from './fields.js';
import type { Rules, SideConstraint } from './rules.js';

/** The cost of some items in rising order; null if their size or the problem forbids them as a group. */
export function costOf(rules: Rules, items: readonly number[], type: number): number | null {
  const { minSize, maxSize } = rules.types[type];
  return items.length < minSize || items.length > maxSize ? null : rules.cost(items, type);
}

/** The cost of the claim's groups. Throws unless they are a solution. */
export function costOfSolution(rules: Rules, groups: readonly Fields[]): bigint {
  const used = rules.demands.map(() => 0n);
  const counts = rules.types.map(() => 0n);
  const sums = rules.constraints.map(() => 0n);
  let total = 0n;
  groups.forEach((group, index) => {
    const items = group.wholes('items').toSorted((a, b) => a - b);
    const [type, count] = [group.whole('type'), BigInt(group.whole('count'))];
    counts[type] = entryAt(counts, type, 'type') + count;
    for (const item of items) used[item] = entryAt(used, item, 'item') + count;
    const tooMany = items.some((item) => used[item] > rules.demands[item]);
    if (tooMany) throw new Rejected(`with group ${index + 1}, the solution uses an item too often`);
    const cost = count > 0n ? costOf(rules, items, type) : null;
    if (cost === null) throw new Rejected(`group ${index + 1} of the solution is not allowed`);
    total += count * BigInt(cost);
    rules.constraints.forEach((row, at) => (sums[at] += count * coefficientOf(rules, row, items, type)));
  });
  const missed = used.findIndex((copies, item) => copies < rules.demands[item] && !rules.optional[item]);
  if (missed >= 0) throw new Rejected(`the solution lacks item ${missed}`);
  if (rules.types.some(({ minCount, maxCount }, type) => counts[type] < minCount || counts[type] > maxCount))
    throw new Rejected('the solution has too many groups, or too few');
  const broken = rules.constraints.findIndex(({ lower, upper }, at) => sums[at] < lower || sums[at] > upper);
  if (broken >= 0) throw new Rejected(`the solution breaks constraint ${broken + 1}`);
  return total;
}

function coefficientOf(
  rules: Rules,
  { terms }: SideConstraint,
  items: readonly number[],
  type: number,
): bigint {
  const values = [...(rules.measure?.(items, type) ?? [])];
  let coefficient = 0n;
  for (const { weight, variable, item, type: only = type } of terms) {
    if (only !== type) continue;
    if (variable !== undefined)
      for (const [value, place] of values)
        coefficient += place === variable ? BigInt(weight) * BigInt(value) : 0n;
    else if (item !== undefined)
      coefficient += BigInt(weight) * BigInt(items.filter((held) => held === item).length);
    else coefficient += BigInt(weight);
  }
  return coefficient;
}
