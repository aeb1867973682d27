// A solution as tables, for CSV files.
import { grouped } from '../io/messages.js';
import { InputError } from '../model/errors.js';
import type { Facts, Presentation } from '../plugin/presentation.js';
import type { Answer } from './answer.js';
import { namesOfFacts } from './phrases.js';
import { plural } from './terms.js';
import { withoutNoise } from './text.js';

export type Cell = string | number | null;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

/** A table is held in memory, and then as one string. */
const MOST_ROWS = 5_000_000;

/** The columns by which a solution is read back. */
const READ_BACK = ['file', 'k', 'item', 'group', 'type', 'data', 'group amount', 'variable value'];

export function tableNames({ tables = {} }: Presentation): string[] {
  return [...new Set(['items', 'groups', ...Object.keys(tables), 'values'])];
}

/** Throws an InputError if the table cannot be made. */
export function tableOf(answer: Answer, name: string): Table {
  if (name === 'items') return itemsTable(answer);
  if (name === 'groups') return groupsTable(answer);
  const table = answer.presentation.tables?.[name];
  if (!table && name === 'values') return { columns: ['variable', 'value'], rows: answer.values };
  const rows = answer.ask('tables', () => {
    const taken: (readonly Cell[])[] = [];
    for (const row of table?.rows(answer.groups) ?? []) if (taken.push([...row]) > MOST_ROWS) break;
    return taken;
  });
  if (!table || !rows) throw new InputError(`The problem could not make the table ${name}.`);
  if (rows.length > MOST_ROWS)
    throw new InputError(`The table ${name} is not written, as it has over ${grouped(MOST_ROWS)} rows.`);
  return { columns: table.columns, rows };
}

/** The tables of several solves as one, with the columns that tell them apart in front. */
export function stacked(keys: readonly string[], parts: readonly (readonly [Cell[], Table])[]): Table {
  const columns = [...new Set(parts.flatMap(([, table]) => table.columns))];
  const rows = parts.flatMap(([key, table]) => {
    const places = columns.map((name) => table.columns.indexOf(name));
    return table.rows.map((row) => [...key, ...places.map((place) => row[place] ?? null)]);
  });
  return { columns: [...keys, ...columns], rows };
}

/**
 * The whole solution: a row for each item in a group, and then one for each value. The problem's facts come last, so that
 * the other columns keep their places.
 */
function itemsTable(answer: Answer): Table {
  const { groups, groupTypes, groupData, groupAmounts, values } = answer.result;
  const facts = answer.presentation.itemFacts ? answer.groups.map((group) => answer.itemFacts(group)) : [];
  const names = namesOfFacts(facts.flat());
  const fixed = ['item', 'group', ...(groupTypes ? ['type'] : []), ...(groupData ? ['data'] : [])];
  if (groupAmounts) fixed.push('group amount');
  const rows = (groups ?? []).flatMap((labels, index) => {
    const group: Cell[] = [index + 1];
    if (groupTypes) group.push(groupTypes[index]);
    if (groupData) group.push(JSON.stringify(groupData[index]));
    if (groupAmounts) group.push(groupAmounts[index]);
    if (values) group.push(null, null);
    return labels.map((label, place) => [label, ...group, ...cellsOf(facts[index]?.[place], names)]);
  });
  for (const entry of answer.values)
    rows.push([...fixed.map(() => null), ...entry, ...names.map(() => null)]);
  if (values) fixed.push('variable', 'variable value');
  // A fact must not pass for a column that is read back.
  const headings = names.map((name) =>
    [...READ_BACK, ...fixed].includes(name.toLowerCase()) ? `item ${name}` : name,
  );
  return { columns: [...fixed, ...headings], rows };
}

/** A row for each group: its size, its cost, its facts and its items. */
function groupsTable(answer: Answer): Table {
  const { terms } = answer;
  const amounts = answer.result.groupAmounts;
  const facts = answer.groups.map((group, index): Facts => {
    const [type, cost] = [answer.typeName(group), answer.cost(group)];
    const own = Object.entries(answer.groupFacts(group));
    const lists = own.filter(([, value]) => Array.isArray(value));
    return {
      ...(type !== null && { type }),
      size: group.items.length,
      ...(amounts && { amount: amounts[index] }),
      ...(cost !== null && { [terms.objective]: cost }),
      ...Object.fromEntries(own.filter((fact) => !lists.includes(fact))),
      ...Object.fromEntries(lists.map(([name, list]) => [`number of ${name}`, (list as string[]).length])),
      [plural(terms.item)]: answer.names({ group, index, count: 1 }),
      ...Object.fromEntries(lists),
    };
  });
  const names = namesOfFacts(facts);
  return {
    columns: ['group', ...names],
    rows: facts.map((row, index) => [index + 1, ...cellsOf(row, names)]),
  };
}

/** A list is one cell. */
function cellsOf(facts: Facts | undefined, names: readonly string[]): Cell[] {
  return names.map((name) => {
    const value = facts?.[name] ?? null;
    if (typeof value === 'number') return withoutNoise(value);
    return Array.isArray(value) ? value.join('; ') : value === null ? null : String(value);
  });
}
