import { InputError, PluginError } from './errors.js';
import type { Column, Solution } from './group.js';
import type { Grouping } from './grouping.js';

/** A checked solution in which no item stands twice. */
export interface Evaluation {
  /** Minimised. */
  readonly cost: number;
  readonly solution: readonly Column[];
}

/**
 * Recomputes a solution from the original instance. Empty groups are dropped, and a cover is trimmed to a
 * partition. Throws an InputError that names the first rule that the solution breaks.
 */
export function evaluateGroups(grouping: Grouping, solution: Solution): Evaluation {
  const groupOf = new Int32Array(grouping.size).fill(-1);
  const columns: Column[] = [];
  solution.forEach(({ items, type = 0 }, index) => {
    const name = `Group ${index + 1}`;
    if (!grouping.types[type]) throw new InputError(`${name} has the unknown type ${type}.`);
    const fresh = items.filter((item) => claim(grouping, groupOf, item, index));
    if (fresh.length === 0) return;
    const column = grouping.column(items, type);
    if (!column)
      throw new InputError(`${name}, ${grouping.describe(items)}, ${refusal(grouping, items, type)}.`);
    columns.push(fresh.length === items.length ? column : trimColumn(grouping, column, fresh));
  });
  const missing = [...groupOf.keys()].filter((item) => groupOf[item] < 0);
  if (missing.length > 0 && grouping.usage !== 'at-most-once') {
    throw new InputError(`No group holds ${grouping.describe(missing)}.`);
  }
  checkCounts(grouping, columns);
  columns.sort((a, b) => a.items[0] - b.items[0]);
  return { cost: columns.reduce((sum, column) => sum + column.cost, 0), solution: columns };
}

/** The column of some of a column's items, which `at-least-once` promises to be allowed and no worse. */
export function trimColumn(grouping: Grouping, column: Column, kept: readonly number[]): Column {
  const trimmed = grouping.column(kept, column.type);
  if (trimmed && trimmed.cost <= column.cost + 1e-9 * Math.abs(column.cost)) return trimmed;
  throw new PluginError(
    `Group ${grouping.describe(kept)} is ${trimmed ? 'worse than' : 'not allowed, unlike'} ` +
      `${grouping.describe(column.items)}. With 'at-least-once', dropping items must never harm a group: ` +
      "use 'exactly-once', or let a group cost what the best group that holds it costs.",
  );
}

/** Gives the item to the group unless an earlier group of a cover has it. */
function claim(grouping: Grouping, groupOf: Int32Array, item: number, group: number): boolean {
  const owner = groupOf[item] as number | undefined;
  if (owner === undefined) throw new InputError(`Group ${group + 1} holds ${item}, which is no item.`);
  if (owner < 0) groupOf[item] = group;
  else if (owner === group) throw new InputError(`Group ${group + 1} holds ${grouping.labels[item]} twice.`);
  else if (grouping.usage !== 'at-least-once') {
    throw new InputError(`Groups ${owner + 1} and ${group + 1} both hold ${grouping.labels[item]}.`);
  }
  return owner < 0;
}

function refusal(grouping: Grouping, items: readonly number[], type: number): string {
  const { minSize, maxSize } = grouping.types[type];
  if (items.length < minSize) return `has ${items.length} items and needs at least ${minSize}`;
  if (items.length > maxSize) return `has ${items.length} items and may have at most ${maxSize}`;
  return 'is not allowed';
}

function checkCounts(grouping: Grouping, columns: readonly Column[]): void {
  grouping.types.forEach(({ minCount, maxCount }, type) => {
    const count = columns.filter((column) => column.type === type).length;
    const found = `There are ${count} groups${grouping.types.length > 1 ? ` of type ${type}` : ''}`;
    if (count > maxCount) throw new InputError(`${found}, and at most ${maxCount} are allowed.`);
    if (count < minCount) throw new InputError(`${found}, and at least ${minCount} are needed.`);
  });
}
