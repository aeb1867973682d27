import type { InputLine } from '../../model/input.js';
import type { Fields } from '../line.js';
import { quote, shorten } from '../messages.js';
import { isHeader, namesColumns } from './header.js';
import type { Sheet } from './sheet.js';

/** The first two roles are the labels of an edge's ends. */
const LABELS = 2;

/** See `InputTable.list`. */
export function* listOf(sheet: Sheet, roles: readonly string[]): Generator<InputLine> {
  const { source, sample } = sheet;
  const [first] = sample;
  if (sheet.width < LABELS) {
    source.fail(
      `expected columns of ${roles[0]} and ${roles[1]}, but found one column; see --delimiter`,
      first.number,
    );
  }
  const { columns, named } = chooseColumns(sheet, roles);
  const labelColumns = columns.slice(0, LABELS);
  const hasHeader = source.options.header ?? (named || decideHeader(sheet, labelColumns));
  source.guesses.add(describe(sheet, columns, hasHeader));

  // Files joined end to end repeat their header.
  const mayRepeat = hasHeader && namesColumns(first, labelColumns);
  const marked = new MarkedLabels(sheet);
  for (const row of sheet.rows(hasHeader)) {
    if (mayRepeat && columns.every((column) => row.fields[column] === first.fields[column])) continue;
    const line = sheet.line(
      row,
      columns.map((column) => row.fields[column] ?? ''),
    );
    for (let role = 0; role < LABELS; role++)
      if (!line.fields[role]) line.fail(`the ${roles[role]} is missing`);
    marked.see(row);
    yield line;
  }
  marked.check();
}

/** The columns from 0, and whether they were found by name, which shows a header. */
function chooseColumns(sheet: Sheet, roles: readonly string[]): { columns: number[]; named: boolean } {
  const { columns: wanted, header } = sheet.source.options;
  if (wanted) {
    if (wanted.length < LABELS || wanted.length > roles.length) {
      sheet.source.fail(`--columns takes the columns of ${roles.join(', ')}, separated by commas`);
    }
    const columns = wanted.map((column) => findColumn(sheet, column.trim()));
    if (new Set(columns).size < columns.length) sheet.source.fail('--columns names one column twice');
    return { columns, named: wanted.some((column) => !/^\d+$/.test(column.trim())) };
  }
  const names = header === false ? [] : sheet.sample[0].fields.map((name) => name.toLowerCase());
  const byName = roles.map((role) => names.indexOf(role));
  const named = byName[0] >= 0 && byName[1] >= 0;
  const start = header !== false && hasRowNumbers(sheet) ? 1 : 0;
  const columns = named ? byName.slice(0, LABELS) : [start, start + 1];
  for (const found of byName.slice(LABELS)) {
    const column = found >= 0 ? found : Math.max(...columns) + 1;
    if (column < sheet.width && !columns.includes(column)) columns.push(column);
  }
  return { columns, named: named || start > 0 };
}

/** Whether the first column only counts the rows, as in exports of pandas, R and databases. */
function hasRowNumbers({ sample: [first, ...rest], width }: Sheet): boolean {
  if (width <= LABELS || rest.length === 0 || !/^(|#|id|index|no\.?|nr\.?)$/i.test(first.fields[0]))
    return false;
  const labels = rest.map(({ fields }) => fields[0]);
  return labels.every((label) => /^\d+$/.test(label)) && new Set(labels).size === labels.length;
}

function findColumn(sheet: Sheet, column: string): number {
  const { source, margin, width } = sheet;
  const [{ fields: names, number }] = sheet.sample;
  if (/^\d+$/.test(column)) {
    const index = Number(column) - 1 - margin;
    if (index >= 0 && index < width) return index;
    source.fail(
      `--columns: there is no column ${shorten(column)}; they run from ${margin + 1} to ${margin + width}`,
    );
  }
  if (source.options.header === false) source.fail('with --no-header, give --columns by number');
  const fold = (name: string): string => (names.includes(column) ? name : name.normalize().toLowerCase());
  const matches = [...names.keys()].filter((index) => fold(names[index]) === fold(column));
  if (matches.length === 1) return matches[0];
  const cause = matches.length === 0 ? 'no column is' : 'several columns are';
  return source.fail(`--columns: ${cause} named ${quote(column)} among ${listed(names)}`, number);
}

function decideHeader(sheet: Sheet, labelColumns: readonly number[]): boolean {
  const verdict = isHeader(sheet.sample, sheet.rows(true, Infinity), labelColumns);
  if (verdict !== null) return verdict;
  // If the first row has too many cells, that is the likelier fault, and reading the row reports it.
  const [{ fields, number }] = sheet.rows(false);
  return sheet.source.fail(
    `"${listed(fields)}" may be a header or the first edge; give --header or --no-header`,
    number,
  );
}

function listed(names: readonly string[]): string {
  return names.slice(0, 8).filter(Boolean).map(shorten).join(', ') + (names.length > 8 ? ', …' : '');
}

function describe(sheet: Sheet, columns: readonly number[], hasHeader: boolean): string {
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
