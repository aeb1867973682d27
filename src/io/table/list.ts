import type { InputLine } from '../../model/input.js';
import { areDistinct, firstSpelling, isMissing, isTotal, mentionsTotal } from '../cells.js';
import type { Fields } from '../line.js';
import { listed, quote } from '../messages.js';
import { chooseColumns, LABELS } from './columns.js';
import { isHeader, namesColumns } from './header.js';
import type { Sheet } from './sheet.js';
import { totalRowTest } from './totals.js';

/** Where a list has what. */
export interface Layout {
  /** One for each role that the table has, from 0. */
  readonly columns: readonly number[];
  readonly hasHeader: boolean;
}

/** See `InputTable.list`. */
export function* listOf(sheet: Sheet, roles: readonly string[]): Generator<InputLine> {
  const { source } = sheet;
  const layout = layoutOf(sheet, roles);
  source.guesses.add(describe(sheet, layout));
  const spelled = firstSpelling();
  for (const row of listRows(sheet, layout)) {
    const line = sheet.line(
      row,
      layout.columns.map((column) => spelled(row.fields[column] ?? '')),
    );
    for (let role = 0; role < LABELS; role++) {
      const label = line.fields[role] || line.fail(`the ${roles[role]} is missing`);
      if (isTotal(label) || isMissing(label, source.options))
        source.warn(`${quote(label)} is read as a label`);
    }
    yield line;
  }
}

export function layoutOf(sheet: Sheet, roles: readonly string[]): Layout {
  if (sheet.width < LABELS) {
    sheet.refuse(`expected columns of ${roles[0]} and ${roles[1]}, but found one column; see --delimiter`);
  }
  const { columns, named } = chooseColumns(sheet, roles);
  const hasHeader = sheet.source.options.header ?? (named || decideHeader(sheet, columns.slice(0, LABELS)));
  return { columns, hasHeader };
}

/** The rows of data, with all their cells: no header, be it repeated, and no totals. */
export function* listRows(sheet: Sheet, { columns, hasHeader }: Layout): Generator<Fields> {
  const [first] = sheet.sample;
  const labelColumns = columns.slice(0, LABELS);
  // Files joined end to end repeat their header.
  const mayRepeat = hasHeader && namesColumns(first, labelColumns);
  const isTotalRow = totalRowTest(sheet, labelColumns);
  const filledDown = hasHeader ? fillingDown(sheet, labelColumns) : null;
  const marked = new MarkedLabels(sheet);
  let count = 0;
  for (const row of sheet.rows(hasHeader)) {
    if (mayRepeat && columns.every((column) => row.fields[column] === first.fields[column])) continue;
    if (isTotalRow(row, count)) continue;
    count++;
    marked.see(row);
    yield filledDown?.(row) ?? row;
  }
  marked.check();
}

/** Pivot tables and merged cells give a label in the first of its rows only. Null if the list is not of that kind. */
function fillingDown(sheet: Sheet, labelColumns: readonly number[]): ((row: Fields) => Fields) | null {
  const column = Math.min(...labelColumns);
  const cells = sheet.sample.slice(1).map(({ fields }) => fields[column] ?? '');
  const labels = cells.filter((cell) => cell && !mentionsTotal(cell));
  if (!cells[0] || !cells.includes('') || !areDistinct(labels)) return null;
  if (sheet.source.options.missing !== undefined) return null;
  const seen = new Set<string>();
  let [label, isSound] = ['', true];
  return (row) => {
    if (row.fields[column]) {
      label = row.fields[column];
      isSound &&= seen.size < seen.add(label).size;
      return row;
    }
    if (!isSound) return row;
    sheet.source.warn(`an empty cell in column ${sheet.nameOf(column, true)} is read as the label above it`);
    return { number: row.number, fields: row.fields.with(column, label) };
  };
}

function decideHeader(sheet: Sheet, labelColumns: readonly number[]): boolean {
  const verdict = isHeader(sheet.sample, sheet.rows(true, Infinity), labelColumns);
  if (verdict !== null) return verdict;
  // If the first row has too many cells, that is the likelier fault, and reading the row reports it.
  const [{ fields }] = sheet.rows(false);
  return sheet.refuse(
    `"${listed(fields, 4)}" may be a header or the first edge; give --header or --no-header`,
  );
}

/** For the line that says what was read. */
export function describe(sheet: Sheet, { columns, hasHeader }: Layout): string {
  const names = sheet.sample[0].fields;
  const isPlain = columns.length === sheet.width && columns.every((column, role) => column === role);
  if (!hasHeader) {
    return isPlain
      ? 'no header'
      : `no header; columns used: ${columns.map((column) => column + 1 + sheet.margin).join(', ')}`;
  }
  const used = isPlain ? '' : `; columns used: ${listed(columns.map((column) => names[column] ?? ''))}`;
  return `header: ${listed(names)}${used}`;
}

/** Rows that start with a comment mark and were kept. `#a,b` beside `a,c` may be an edge that was switched off. */
class MarkedLabels {
  private readonly rows: Fields[] = [];

  constructor(private readonly sheet: Sheet) {}

  see(row: Fields): void {
    if (this.rows.length < 1000 && this.sheet.unmarked(row.fields[0]) !== null) this.rows.push(row);
  }

  check(): void {
    const { sheet, rows } = this;
    if (rows.length === 0) return;
    const suspects = new Map(rows.map((row) => [sheet.unmarked(row.fields[0]), row]));
    for (const { fields } of sheet.rows(false, Infinity)) {
      const row = suspects.get(fields[0]);
      if (!row) continue;
      const mark = row.fields[0].slice(0, -fields[0].length || undefined);
      sheet.source.fail(
        `${quote(row.fields[0])} may be a label or a comment; give --comment '${mark}' or --comment none`,
        row.number,
      );
    }
    sheet.source.guesses.add(`${quote(rows[0].fields[0])} read as a label (see --comment)`);
  }
}
