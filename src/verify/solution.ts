import { entryAt, expectLength, type Fields, Rejected, Unfit } from './fields.js';
import type { Group, Row, Rules, Values } from './rules.js';

/** Null if its size or the problem forbids it. */
export function groupOf(rules: Rules, given: readonly number[], type: number, data?: unknown): Group | null {
  const { minSize, maxSize } = rules.types[type];
  if (given.length < minSize || given.length > maxSize) return null;
  if (rules.ordered && new Set(given).size < given.length) return null;
  const items = rules.ordered ? given : given.toSorted((a, b) => a - b);
  const cost = rules.cost(items, type, data);
  return cost === null ? null : { items, type, data, cost, values: rules.measure?.(items, type, data) ?? [] };
}

/** The same, with the `type` and the `data` that a certificate gives. */
export function groupNamed(rules: Rules, items: readonly number[], given: Fields): Group | null {
  const [type, data] = [given.whole('type'), given.unchecked('data')];
  try {
    return rules.admits?.(items, type, data) === false ? null : groupOf(rules, items, type, data);
  } catch (error) {
    if (error instanceof Unfit) throw error;
    throw new Rejected(`the problem's rules fail on the group of the items ${items.join(', ')}: ${error}`);
  }
}

/** Whether one of these variables is not 0. */
export function hasAny(values: Values, variables: ReadonlySet<number>): boolean {
  return values.some(([value, variable]) => value !== 0 && variables.has(variable));
}

/** Equal for equal data, in whatever order its keys stand. */
export function keyOf(data: unknown): string {
  return JSON.stringify(data, (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** The cost of the claim's solution. Throws unless it is one. */
export function costOfSolution(rules: Rules, claim: Fields): bigint {
  const values = claim.wholes('values');
  expectLength(values, rules.masterVariables.length, 'values of master variables');
  let total = 0n;
  rules.masterVariables.forEach(({ cost, lower, upper }, at) => {
    if (values[at] < lower || values[at] > upper)
      throw new Rejected(`master variable ${at} is outside its limits`);
    total += BigInt(cost) * BigInt(values[at]);
  });
  const used = rules.demands.map(() => 0n);
  const counts = rules.types.map(() => 0n);
  const groups = claim.objects('groups').map((given, index) => {
    const [items, type, count] = [given.wholes('items'), given.whole('type'), BigInt(given.whole('count'))];
    counts[type] = entryAt(counts, type, 'type') + count;
    for (const item of items) used[item] = entryAt(used, item, 'item') + count;
    const tooMany = items.some((item) => used[item] > rules.demands[item]);
    if (tooMany) throw new Rejected(`with group ${index + 1}, the solution uses an item too often`);
    const group = count > 0n ? groupNamed(rules, items, given) : null;
    if (!group) throw new Rejected(`group ${index + 1} of the solution is not allowed`);
    total += count * BigInt(group.cost);
    return { ...group, count };
  });
  const missed = used.findIndex((copies, item) => copies < rules.demands[item] && !rules.optional[item]);
  if (missed >= 0) throw new Rejected(`the solution lacks item ${missed}`);
  if (rules.types.some(({ minCount, maxCount }, type) => counts[type] < minCount || counts[type] > maxCount))
    throw new Rejected('the solution has too many groups, or too few');
  const broken = rules.constraints.findIndex((row) => !meets(row, groups, values));
  if (broken >= 0) throw new Rejected(`the solution breaks constraint ${broken + 1}`);
  return total;
}

/** Whether some groups, and some values of the master variables, keep a row's limits. */
export function meets(
  { terms, lower, upper }: Row,
  groups: readonly (Group & { readonly count: bigint })[],
  masterValues: readonly number[],
): boolean {
  let total = 0n;
  for (const { weight, master, variable, item, type: only } of terms) {
    let amount = master === undefined ? 0n : BigInt(masterValues[master]);
    for (const { items, type, values, count } of master === undefined ? groups : []) {
      if (only !== undefined && only !== type) continue;
      if (variable !== undefined)
        for (const [value, place] of values) amount += place === variable ? count * BigInt(value) : 0n;
      else amount += count * BigInt(item === undefined ? 1 : items.filter((held) => held === item).length);
    }
    total += BigInt(weight) * amount;
  }
  return total >= lower && total <= upper;
}
