import type { InputLine } from '../../model/input.js';
import type { Fields } from '../line.js';
import { listed, quote } from '../messages.js';
import { chooseColumns, LABELS } from './columns.js';
import { isHeader, namesColumns } from './header.js';
import type { Sheet } from './sheet.js';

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
  const spelled = firstSpelling();
  for (const row of sheet.rows(hasHeader)) {
    if (mayRepeat && columns.every((column) => row.fields[column] === first.fields[column])) continue;
    const line = sheet.line(
      row,
      columns.map((column) => spelled(row.fields[column] ?? '')),
    );
    for (let role = 0; role < LABELS; role++)
      if (!line.fields[role]) line.fail(`the ${roles[role]} is missing`);
    marked.see(row);
    yield line;
  }
  marked.check();
}

/** An accent is one character or two, depending on the system. Both are one label, spelled as it was first. */
function firstSpelling(): (label: string) => string {
  const spellings = new Map<string, string>();
  return (label) => {
    if (!/[^ -~]/.test(label)) return label;
    const key = label.normalize();
    if (!spellings.has(key)) spellings.set(key, label);
    return spellings.get(key) ?? label;
  };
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
