import type { InputGrid } from '../../model/input.js';
import { isFlag, isMissing, isTotal, isValue, share } from '../cells.js';
import type { Fields } from '../line.js';
import { listed, quote } from '../messages.js';
import { isNumber } from '../numbers.js';
import { truthOf } from '../truth.js';
import { hasRowNumbers } from './columns.js';
import { decideHeader, hasRowLabels, isLabelledSquare, type Parts, partsOf } from './grid-guesses.js';
import { isColumnName } from './header.js';
import { Sheet } from './sheet.js';
import { totalColumns, warnOfTotals, withoutTotalRows } from './totals.js';

/** See `InputTable.grid`. */
export function gridOf(sheet: Sheet): InputGrid {
  const { source } = sheet;
  const parts = partsOf(sheet);
  if (hasRowNumbers(sheet) && !isColumnName(parts.corner) && share(parts.second, isValue) === 0)
    return gridOf(new Sheet(source, 1));
  const hasHeader = source.options.header ?? decideHeader(sheet, parts);
  const hasLabels = hasRowLabels(sheet, parts, hasHeader);
  const allLabels = hasHeader ? [...(hasLabels ? [] : [parts.corner]), ...parts.top] : null;
  const fullWidth = allLabels?.length ?? sheet.width - Number(hasLabels);
  const values = sheet.sample.slice(1).map(({ fields }) => fields.slice(Number(hasLabels)));
  // In a table whose rows and columns are the same items, only a name shows a total.
  const isSquare = isLabelledSquare(parts) && !parts.top.some(isTotal);
  const totals = allLabels && !isSquare ? totalColumns(sheet, allLabels, values) : [];
  for (const column of totals) warnOfTotals(sheet, 'column', allLabels?.[column] ?? '');
  const columnLabels = allLabels?.filter((_, column) => !totals.includes(column)) ?? null;
  if (columnLabels) checkColumnLabels(sheet, columnLabels);
  source.guesses.add(
    `a table with ${columnLabels ? `header: ${listed(columnLabels, 3)}` : 'no header'}${hasLabels ? '' : '; rows numbered'}`,
  );
  const width = fullWidth - totals.length;
  const indexName = hasHeader && hasLabels && !isSquare ? indexNameRow(sheet, parts) : null;
  const rows = valueRows(
    sheet,
    sheet.rows(hasHeader, Number(hasLabels) + fullWidth),
    hasLabels,
    totals,
    indexName,
  );
  const data = hasLabels && !isSquare ? withoutTotalRows(sheet, rows, width) : rows;
  return { width, columnLabels, rows: gridRows(sheet, data, hasLabels, width) };
}

/** pandas gives the name of the rows a row of its own, below the header. It could also be a row without values. */
function indexNameRow({ sample: [, row, ...rest], source }: Sheet, { corner }: Parts): Fields | null {
  if (!row || rest.length === 0 || row.fields.slice(1).some(Boolean)) return null;
  const cells = rest.flatMap(({ fields }) => fields.slice(1).filter(Boolean));
  const looks = (text: string): string =>
    /\d/.test(text) ? text.replace(/\d+/g, '0') : String(/^\p{Lu}/u.test(text));
  const usual = new Set(rest.map(({ fields }) => looks(fields[0])));
  const standsOut =
    rest.length > 2 &&
    usual.size === 1 &&
    /^\p{L}\D{2,}$/u.test(row.fields[0]) &&
    !usual.has(looks(row.fields[0])) &&
    (isColumnName(row.fields[0]) || cells.every(isNumber));
  const isName =
    rest.every(({ fields }) => fields.every(Boolean)) ||
    (cells.length > 0 && cells.every((cell) => /[.,]\d+$/.test(cell))) ||
    (corner !== '' && (standsOut || (isColumnName(row.fields[0]) && cells.every(isNumber))));
  if (!isName) return null;
  source.warn(
    `the empty row ${quote(row.fields[0])} is taken for the name of the rows, and is left out; if it is data, give it a 0`,
  );
  return row;
}

/** The rows with their label first, or an empty cell for it. Missing values are emptied, and totals left out. */
function* valueRows(
  { source }: Sheet,
  rows: Iterable<Fields>,
  hasLabels: boolean,
  totals: readonly number[],
  indexName: Fields | null,
): Generator<Fields> {
  let mark: string | undefined;
  let hasZeros = false;
  for (const { number, fields } of rows) {
    // Excel adds such a row where the range of a pivot table has empty rows.
    const isBlank =
      /^\(.*\)$/.test(fields[0]) && isMissing(fields[0], source.options) && !fields.slice(1).some(Boolean);
    if (isBlank || number === indexName?.number) continue;
    const kept = [hasLabels ? fields[0] : ''];
    for (let column = 0, at = Number(hasLabels); at < fields.length; column++, at++) {
      if (totals.includes(column)) continue;
      const cell = fields[at];
      const isGap = isMissing(cell, source.options) && !isFlag(cell);
      if (isGap) mark ??= cell;
      else hasZeros ||= cell !== '' && truthOf(cell) === false;
      kept.push(isGap ? '' : cell);
    }
    yield { number, fields: kept };
  }
  if (mark === undefined) return;
  // Beside zeros, such a mark means "not known" rather than "no".
  if (hasZeros) source.warn(`cells that say ${quote(mark)} are read as empty, and so count as 0`);
  else source.guesses.add(`${quote(mark)} read as empty`);
}

function checkColumnLabels({ source, sample }: Sheet, labels: readonly string[]): void {
  const seen = new Set<string>();
  for (const label of labels) {
    if (!label)
      source.fail('a column has no label; if this row is no header, give --no-header', sample[0].number);
    if (seen.has(label.normalize()))
      source.fail(`two columns have the label ${quote(label)}`, sample[0].number);
    seen.add(label.normalize());
  }
}

function* gridRows(
  sheet: Sheet,
  rows: Iterable<Fields>,
  hasLabels: boolean,
  width: number,
): InputGrid['rows'] {
  const lineOf = new Map<string, number>();
  for (const row of rows) {
    const line = sheet.line(row, row.fields.slice(1, 1 + width));
    const label = hasLabels ? row.fields[0] || line.fail('this row has no label') : null;
    if (label !== null) {
      const earlier = lineOf.get(label.normalize());
      if (earlier) line.fail(`line ${earlier} has the label ${quote(label)} too${sheet.otherwise()}`);
      lineOf.set(label.normalize(), row.number);
    }
    yield { label, line };
  }
}
