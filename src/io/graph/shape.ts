// Which formats the first rows of a table allow, and which flags say so.
import { areDistinct, isFlag, isMissing, isMoment, isValue, isWhole, share } from '../cells.js';
import type { Fields } from '../line.js';
import { isNumber } from '../numbers.js';
import { mode } from '../table/delimiter.js';
import { isColumnName } from '../table/header.js';
import type { Sheet } from '../table/sheet.js';
import type { Nouns } from './builder.js';

export type Format = 'edges' | 'table' | 'lists' | 'baskets';

/** The cells of a row up to its last label. */
function labelsOf({ source }: Sheet, { fields }: Fields): string[] {
  return fields.slice(0, fields.findLastIndex((cell) => cell && !isMissing(cell, source.options)) + 1);
}

/** Labels of one side are all words or all short numbers. Decimals, dates and timestamps are none. */
function kindOf(cell: string): 'word' | 'number' | 'long number' | null {
  if (isWhole(cell)) return cell.length < 9 ? 'number' : 'long number';
  return !cell || isNumber(cell) || isMoment(cell) ? null : 'word';
}

/** The cells of the rows from a column on. */
const from = (rows: readonly (readonly string[])[], column: number): string[] =>
  rows.flatMap((row) => row.slice(column));

/** Whether each row could list labels: they are of one kind, without gaps, and hardly ever repeated in a row. */
export function allowsLists(sheet: Sheet): boolean {
  const [top, ...rows] = sheet.sample.map((row) => labelsOf(sheet, row).slice(1));
  const widths = new Set([top, ...rows].map(({ length }) => length));
  const kind = kindOf(rows.find(({ length }) => length > 0)?.[0] ?? '');
  if (kind === null || Math.max(...widths) < 2) return false;
  // Rows of many lengths are lists even where codes mix with words, or something was bought twice.
  const isVaried = widths.size > 2;
  const mayRepeat = isVaried && kind === 'word';
  if (share(rows, (row) => !row.includes('') && (mayRepeat || areDistinct(row))) < 0.9) return false;
  const cells = rows.flat();
  const headsOtherThings =
    top.length === Math.max(...widths) && top.every((cell) => isColumnName(cell) && !cells.includes(cell));
  const fits = (cell: string): boolean => (isVaried ? kindOf(cell) !== null : kindOf(cell) === kind);
  return !headsOtherThings && share(cells, fits) >= 0.9 && share(from(rows, 1), isFlag) < 1;
}

const rises = (row: readonly string[]): boolean =>
  row.every((cell, index) => index < 2 || Number(cell) > Number(row[index - 1]));

/** One row that is longer than the others has more likely lost its quotes. */
function isRagged(rows: readonly (readonly string[])[]): boolean {
  const { value, times } = mode(rows.map(({ length }) => length));
  return rows.length - times > (value > 2 ? 0 : 1);
}

/** Whether something speaks for lists, which as an edge list would lose all but the first two cells of each row. */
export function suggestsLists(sheet: Sheet): boolean {
  if (!allowsLists(sheet)) return false;
  const all = sheet.sample.map((row) => labelsOf(sheet, row));
  const [top, ...rows] = all;
  const early = new Set(all.flatMap((row) => row.slice(0, 2)));
  const later = from(all, 2);
  const sharesLabels = later.length > 1 && share(later, (cell) => early.has(cell)) >= 0.1;
  const fitsTop = rows.every(({ length }) => length <= top.length);
  if (share(from(rows, 1), isWhole) < 0.9)
    return sharesLabels || (isRagged(all) && !(fitsTop && top.slice(0, 2).some(isColumnName)));
  const hasHeader = top[0] === '' || isColumnName(top[0]) || !top.slice(1).every(isWhole);
  if (hasHeader && fitsTop) return false;
  return (
    isRagged(all) || hasHeader || (rows.length > 1 && rows.every(rises)) || (top.length > 3 && sharesLabels)
  );
}

/** The formats that the first rows leave possible. Advice names no others, lest it lead to a wrong result. */
function possibleFormats(sheet: Sheet, [left, right]: Nouns): Record<Format, boolean> {
  const [top, ...body] = sheet.sample.map(({ fields }) => fields);
  const all = sheet.sample.map((row) => labelsOf(sheet, row));
  const [firsts, seconds] = [0, 1].map((column) => body.map((row) => row[column] ?? ''));
  const isValueOrGap = (cell: string): boolean => isValue(cell) || isMissing(cell, sheet.source.options);
  const values = share(from(body, 1), isValueOrGap);
  const headsValues = sheet.width > 3 && values === 1 && !top.slice(1).some(isValue);
  const later = new Set(from(body, 2));
  const widths = all.map(({ length }) => length);
  const mayList = allowsLists(sheet) && top[0] !== '';
  const areSorted = mayList && all.length > 3 && all.every(rises);
  const kind = kindOf(seconds.find(Boolean) ?? '');
  const baskets =
    mayList &&
    left !== right &&
    (share(firsts, (cell) => kindOf(cell) === kind) > 0.9 || firsts.some((cell) => later.has(cell)));
  return {
    edges:
      !seconds.includes('') &&
      (left === right || !areDistinct(all.map((row) => row[0]))) &&
      share(seconds, isFlag) < 0.7 &&
      (mayList || sheet.width < 4 || share(seconds, (cell) => later.has(cell)) < 0.6) &&
      (sheet.width < 4 || share(from(body, 2), isFlag) < 1) &&
      (!headsValues || isColumnName(top[1])) &&
      !(mayList && isRagged(all) && widths.some((width) => width < 2 || width > 3)) &&
      !(areSorted && !areDistinct(all.map((row) => row.slice(0, 2).join('\0')))),
    table: values > 0.5 && !areSorted && body.every(({ length }) => length >= top.length),
    lists: mayList && (!baskets || areDistinct(firsts)),
    baskets:
      baskets ||
      (left !== right &&
        sheet.width === 2 &&
        seconds.includes('') &&
        seconds.some((cell) => firsts.includes(cell))),
  };
}

/** The flags for those of the formats that are possible, each after a semicolon and with its condition. */
export function adviceFor(sheet: Sheet, formats: readonly Format[], nouns: Nouns): string {
  const possible = possibleFormats(sheet, nouns);
  const advice: Record<Format, string> = {
    edges: 'if each row is one edge, give --format edges',
    table: `if each column is a ${nouns[1]}, give --format table`,
    lists: `if a row is a ${nouns[0]} and then its list, give --format lists`,
    baskets: `if a row only lists ${nouns[1]}s, give --format baskets`,
  };
  return formats.map((format) => (possible[format] ? `; ${advice[format]}` : '')).join('');
}
