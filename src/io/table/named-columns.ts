// A table with one record a row: a label, and figures under headings.
import type { InputColumn, InputLine, InputRecords } from '../../model/input.js';
import { allowsGaps, isMark, isTotal, mentionsTotal } from '../cells.js';
import type { Fields } from '../line.js';
import { grouped, quote } from '../messages.js';
import { isNumber } from '../numbers.js';
import { speller } from '../spelling.js';
import { ABSENT, flag } from './columns.js';
import { describe } from './list.js';
import { type Claims, type Roles, rolesOf } from './roles.js';
import type { Sheet } from './sheet.js';
import { Sum } from './totals.js';
import { mixture, unifyUnits } from './unit-column.js';
import { unitOf, unitOfHeading } from './units.js';

const MOST_RECORDS = 1_000_000;

/** A row with one cell for each role. */
interface Entry {
  readonly number: number;
  readonly cells: string[];
  /** All its cells, where the table has columns without a role. */
  readonly all?: readonly string[];
}

type Role = Omit<InputColumn, 'headings'>;

const hasUnit = ({ holds }: Pick<InputColumn, 'holds'>): boolean =>
  holds === 'measures' || holds === 'lengths';

const NO_REMARKS = Object.freeze({});

/** See `InputTable.records`. */
export function recordsOf(sheet: Sheet, known: readonly InputColumn[], claims?: Claims): InputRecords {
  const { source, top } = sheet;
  const layout = rolesOf(sheet, known, claims);
  const { columns, hasHeader, others } = layout;
  const roles = columns.map(
    (column, role): Role => known[role] ?? { role: `value under ${quote(top[column])}`, holds: 'measures' },
  );
  source.findings.add(describe(sheet, { columns: columns.filter((column) => column !== ABSENT), hasHeader }));
  const headings = columns.map((column) => (column === ABSENT ? null : hasHeader ? (top[column] ?? '') : ''));
  const units = headings.map((heading, role) => (hasUnit(roles[role]) ? unitOfHeading(heading ?? '') : ''));
  const all = entriesOf(sheet, roles, layout, units);
  const beside = roles.findIndex((role, at) => role.holds === 'units' && columns[at] !== ABSENT);
  const named =
    beside < 0 ? undefined : { place: beside, argument: sheet.argumentFor(columns[beside], hasHeader) };
  const writtenUnits = roles.map(({ holds }, place) => {
    if (columns[place] === ABSENT || !(holds === 'lengths' || holds === 'measures' || holds === 'prices'))
      return [];
    const { unit, written } = unifyUnits(sheet, all, {
      holds,
      place,
      name: sheet.nameOf(columns[place], hasHeader),
      stated: units[place],
      units: holds === 'lengths' ? named : undefined,
    });
    units[place] = unit;
    return written;
  });
  const entries = withoutTotals(sheet, roles, all);
  // Rows are records of their own, whether or not their labels are alike.
  const spelled = speller(source, source.options.alike ?? 'different');
  const carried = hasHeader ? others.filter((column) => top[column]) : [];
  const rowOf = new Map(carried.length > 0 ? entries.map(({ number, all }) => [number, all]) : []);
  function* rows(): Generator<InputLine> {
    for (const { number, cells } of entries) {
      cells[0] = spelled(cells[0], number);
      yield sheet.line({ number }, cells);
    }
  }
  return {
    headings,
    units,
    writtenUnits,
    rows: rows(),
    remarks({ number }) {
      const all = rowOf.get(number);
      return all ? Object.fromEntries(carried.map((column) => [top[column], all[column] ?? ''])) : NO_REMARKS;
    },
  };
}

/** The rows of data, without marks for no value. What a row of units below the header says goes into `units`. */
function entriesOf(
  sheet: Sheet,
  roles: readonly Role[],
  { columns, hasHeader, others }: Roles,
  units: string[],
): Entry[] {
  const { source, top } = sheet;
  const entries: Entry[] = [];
  const figureOf = (row: Fields, role: number): string => {
    const cell = row.fields[columns[role]] ?? '';
    if (!isMark(cell, source.options)) return cell;
    // A dash is typed on purpose.
    if (allowsGaps(source.options) || /^[-–]$/.test(cell)) return '';
    if (roles[role].required) return cell;
    return source.fail(
      `the ${roles[role].role} is ${quote(cell)}; fill it in, or give ${flag('--missing', [cell])} if there is none`,
      row.number,
    );
  };
  const unworded = columns.filter((_, role) => role === 0 || roles[role].holds !== 'words');
  for (const row of sheet.rows(hasHeader)) {
    const { fields, number } = row;
    if (hasHeader && top.every((heading, column) => heading === (fields[column] ?? ''))) continue;
    if (hasHeader && entries.length === 0 && isUnitRow(row, unworded)) {
      columns.forEach((column, role) => {
        const unit = hasUnit(roles[role]) && unitOf(fields[column] ?? '');
        if (unit && (units[role] ||= unit) !== unit)
          source.fail(mixture(sheet.nameOf(column, hasHeader), units[role], unit), number);
      });
      continue;
    }
    const cells = columns.map((column, role) =>
      column === ABSENT ? '' : role > 0 ? figureOf(row, role) : (fields[column] ?? ''),
    );
    if (entries.push({ number, cells, all: others.length > 0 ? fields : undefined }) > MOST_RECORDS)
      source.fail(`the limit is ${grouped(MOST_RECORDS)} rows`, number);
  }
  return entries;
}

/** Whether all that the row has in the columns of figures are units. A label with dashes alone is a record. */
function isUnitRow({ fields }: Fields, [label, ...figures]: readonly number[]): boolean {
  const cells = figures.flatMap((column) => fields[column] || []);
  const isUnit = (cell: string): boolean =>
    unitOf(cell) !== '' ||
    /^[([].*[)\]]$/.test(cell) ||
    (cell === '-' && !/[\p{L}\d]/u.test(fields[label] ?? ''));
  return cells.some(isUnit) && !cells.some((cell) => /^[([]?[+-]?\d/.test(cell));
}

/** A row that is called a total, or nothing, is left out if it holds the sums of the others or of those since the last. */
function withoutTotals(sheet: Sheet, roles: readonly Role[], entries: readonly Entry[]): readonly Entry[] {
  const nameOf = ({ cells, all }: Entry): string =>
    cells[0] || all?.find((cell) => cell && !isNumber(cell)) || '';
  const hasLabels = entries.some(({ cells }) => cells[0]);
  const suspects = new Set(
    entries.filter((entry) => (hasLabels && !entry.cells[0]) || mentionsTotal(nameOf(entry))),
  );
  if (suspects.size === 0) return entries;
  const figures = [...roles.keys()].slice(1);
  // A total of lengths may count each piece, and so be a sum of products.
  const newSums = (): Sum[][] => figures.map(() => figures.map(() => new Sum(sheet)));
  const add = (sums: Sum[][], { cells }: Entry): void =>
    figures.forEach((role, at) =>
      figures.forEach((other, by) => sums[at][by].add(cells[role], other === role ? '1' : cells[other])),
    );
  const holds = (sums: Sum[][], { cells }: Entry): boolean =>
    figures.every((role, at) => !cells[role] || sums[at].some((sum) => sum.equals(cells[role])));
  const all = newSums();
  for (const entry of entries) if (!suspects.has(entry)) add(all, entry);
  let recent = newSums();
  // A row with two required figures, such as a place, is a record whatever it is called.
  const mayBeStale = roles.filter(({ required }) => required).length < 2;
  return entries.filter((entry, index) => {
    const name = nameOf(entry);
    const isSum = suspects.has(entry) && (holds(all, entry) || holds(recent, entry));
    // The sum of one row is that row, which a record such as `Total Recall` may well equal.
    if (isSum && (isTotal(name) || (name ? recent[0][0].terms > 1 : entry.cells.some(Boolean)))) {
      sheet.source.findings.add('totals left out');
      recent = newSums();
      return false;
    }
    if (mayBeStale && index === entries.length - 1 && isTotal(name)) sheet.refuseTotal(name, entry.number);
    add(recent, entry);
    return true;
  });
}
