import type { InputGrid } from '../../model/input.js';
import type { Fields } from '../line.js';
import { listed, quote } from '../messages.js';
import { isNumber } from '../numbers.js';
import { truthOf } from '../truth.js';
import { isColumnName } from './header.js';
import type { Sheet } from './sheet.js';

const isFlag = (cell: string): boolean => truthOf(cell) !== null;
const isValue = (cell: string): boolean => isFlag(cell) || isNumber(cell);
const areDistinct = (cells: readonly string[]): boolean => new Set(cells).size === cells.length;

function share(cells: readonly string[], test: (cell: string) => boolean): number {
  return cells.length === 0 ? 0 : cells.filter(test).length / cells.length;
}

/** The sample cut into the parts that a labelled table has. */
interface Parts {
  readonly corner: string;
  readonly top: readonly string[];
  readonly left: readonly string[];
  readonly inner: readonly string[];
  /** R and pandas leave out the corner cell. */
  readonly lacksCorner: boolean;
}

function partsOf({ sample: [first, ...rest], width }: Sheet): Parts {
  const lacksCorner =
    rest.length > 0 &&
    first.fields.length === width - 1 &&
    rest.every(({ fields }) => fields.length === width);
  const [corner, ...top] = lacksCorner ? ['', ...first.fields] : first.fields.slice(0, width);
  const left = rest.map(({ fields }) => fields[0]);
  return { corner, top, left, inner: rest.flatMap(({ fields }) => fields.slice(1, width)), lacksCorner };
}

/** Whether the rows have the labels of the columns. */
function isLabelledSquare({ corner, top, left }: Parts): boolean {
  const labels = new Set(top);
  return (
    !isNumber(corner) &&
    areDistinct(left) &&
    left.length >= Math.min(top.length, 20) &&
    left.every((label) => labels.has(label))
  );
}

/**
 * It errs towards a grid: an edge list taken for one is refused with the flag to give, whereas a grid with a
 * mistyped cell would pass as an edge list with extra columns.
 */
export function looksLikeGrid(sheet: Sheet): boolean {
  const { sample, width } = sheet;
  const parts = partsOf(sheet);
  const { corner, top, left, inner } = parts;
  if (width < 2) return false;
  if (width === 2) return corner === '' && share(inner, isFlag) === 1;
  if (sample.length === 1) return top.every(isFlag);
  const second = sample.slice(1).map(({ fields }) => fields[1] ?? '');
  // Labels in the last column, or in two, make an unfit table but no edge list.
  if (left.length > 1 && share([...left, ...second], isFlag) === 1) return true;
  const beyond = sample.slice(1).flatMap(({ fields }) => fields.slice(2));
  if (width > 4 && areDistinct(left) && beyond.some(Boolean) && share(beyond, isFlag) === 1) return true;
  if (share(second, isValue) < 0.5 || share(inner, isValue) < 0.6) return false;
  if (isLabelledSquare(parts) || (share(inner, isFlag) === 1 && !isEdgeHeader(parts))) return true;
  if (isEdgeHeader(parts)) return false;
  if (sample.length === width && [corner, ...top, ...left, ...inner].every(isValue))
    return width > 3 || isSymmetric(sample);
  const hasFractions = [...left, ...second].some((cell) => isNumber(cell) && /\d[.,]\d/.test(cell));
  if (hasFractions && share(left, isNumber) === 1) return true;
  return areDistinct(left) && (width > 3 || corner === '' || hasFractions || share(inner, isFlag) >= 0.7);
}

function isEdgeHeader({ corner, top, left, inner }: Parts): boolean {
  if (!isColumnName(top[0] ?? '')) return false;
  return !areDistinct(left) || (isColumnName(corner || (top[1] ?? '')) && share(inner, isFlag) < 0.7);
}

function isSymmetric(rows: readonly Fields[]): boolean {
  return rows.every(({ fields }, row) => rows.every((other, column) => fields[column] === other.fields[row]));
}

/** See `InputTable.grid`. */
export function gridOf(sheet: Sheet): InputGrid {
  const { source } = sheet;
  const parts = partsOf(sheet);
  const hasHeader = source.options.header ?? decideHeader(sheet, parts);
  const hasLabels = hasRowLabels(parts, hasHeader);
  const columnLabels = hasHeader ? [...(hasLabels ? [] : [parts.corner]), ...parts.top] : null;
  if (columnLabels) checkColumnLabels(sheet, columnLabels);
  source.guesses.add(
    `a table with ${columnLabels ? `header: ${listed(columnLabels, 3)}` : 'no header'}${hasLabels ? '' : '; rows numbered'}`,
  );
  const width = columnLabels?.length ?? sheet.width - Number(hasLabels);
  return { width, columnLabels, rows: gridRows(sheet, hasHeader, hasLabels, width) };
}

/** A test for cells that cannot be values of this table: words, and numbers where the values are 0 and 1. */
function foreignTo({ inner }: Parts): (cell: string) => boolean {
  const seen = new Set(inner);
  const holdsFlags = share(inner, isFlag) >= 0.7;
  const usesLetters = inner.some((cell) => isFlag(cell) && /\p{L}/u.test(cell));
  return (cell) => {
    if (/^\p{L}$/u.test(cell) && !usesLetters && inner.length > 0) return true;
    return holdsFlags && !seen.has(cell) ? !isFlag(cell) && !/\d[.,]\d/.test(cell) : !isValue(cell);
  };
}

function decideHeader(sheet: Sheet, parts: Parts): boolean {
  const { corner, top } = parts;
  const foreign = share(top, foreignTo(parts));
  if (foreign > 0.5) return true;
  const mayBeLabels = areDistinct(top) && top.every((cell) => cell && !(isNumber(cell) && /[.,]/.test(cell)));
  if (!mayBeLabels) return false;
  if (corner === '' || isLabelledSquare(parts) || (isColumnName(corner) && foreign > 0)) return true;
  if (foreign === 0) return false;
  return sheet.source.fail(
    'this may be a header or the first row of values; give --header or --no-header',
    sheet.sample[0].number,
  );
}

function hasRowLabels(parts: Parts, hasHeader: boolean): boolean {
  const { corner, left } = parts;
  if (hasHeader && (corner === '' || isLabelledSquare(parts) || (isColumnName(corner) && areDistinct(left))))
    return true;
  const cells = hasHeader ? left : [corner, ...left];
  const foreign = share(cells, foreignTo(parts));
  return foreign > 0.5 || (foreign > 0 && areDistinct(cells));
}

function checkColumnLabels({ source, sample }: Sheet, labels: readonly string[]): void {
  const seen = new Set<string>();
  for (const label of labels) {
    if (!label)
      source.fail('a column has no label; if this row is no header, give --no-header', sample[0].number);
    if (seen.has(label)) source.fail(`two columns have the label ${quote(label)}`, sample[0].number);
    seen.add(label);
  }
}

function* gridRows(sheet: Sheet, hasHeader: boolean, hasLabels: boolean, width: number): InputGrid['rows'] {
  const lineOf = new Map<string, number>();
  const start = Number(hasLabels);
  for (const row of sheet.rows(hasHeader, start + width)) {
    const line = sheet.line(row, row.fields.slice(start, start + width));
    const label = hasLabels ? row.fields[0] || line.fail('this row has no label') : null;
    if (label !== null) {
      const earlier = lineOf.get(label);
      if (earlier)
        line.fail(`line ${earlier} has the label ${quote(label)} too; for an edge list, give --format edges`);
      lineOf.set(label, row.number);
    }
    yield { label, line };
  }
}
