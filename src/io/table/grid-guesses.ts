// Whether a table is a grid, and whether that has a header and row labels, going by its first rows.
import { areDistinct, isFlag, isMissing, isValue, isWhole, share } from '../cells.js';
import type { Fields } from '../line.js';
import { isNumber } from '../numbers.js';
import { isColumnName } from './header.js';
import type { Sheet } from './sheet.js';

/** The sample cut into the parts that a labelled table has. */
export interface Parts {
  readonly corner: string;
  readonly top: readonly string[];
  readonly left: readonly string[];
  /** With marks for missing values emptied, as in `second`, its first column. */
  readonly inner: readonly string[];
  readonly second: readonly string[];
}

export function partsOf({ sample: [first, ...rest], width, source }: Sheet): Parts {
  const emptied = (cell = ''): string => (isMissing(cell, source.options) ? '' : cell);
  // R and pandas leave out the corner cell.
  const lacksCorner =
    rest.length > 0 &&
    first.fields.length === width - 1 &&
    rest.every(({ fields }) => fields.length === width);
  const [corner, ...top] = lacksCorner ? ['', ...first.fields] : first.fields.slice(0, width);
  const left = rest.map(({ fields }) => fields[0]);
  const inner = rest.flatMap(({ fields }) => fields.slice(1, width).map(emptied));
  return { corner, top, left, inner, second: rest.map(({ fields }) => emptied(fields[1])) };
}

/** Whether the rows have the labels of the columns. */
export function isLabelledSquare({ corner, top, left }: Parts): boolean {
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
  const { corner, top, left, inner, second } = parts;
  if (width < 2) return false;
  if (width === 2) return corner === '' && share(inner, isFlag) === 1;
  if (sample.length === 1) return top.every(isFlag);
  // Labels in the last column, or in two, make an unfit table but no edge list.
  if (left.length > 1 && share([...left, ...second], isFlag) === 1) return true;
  const beyond = sample.slice(1).flatMap(({ fields }) => fields.slice(2));
  if (width > 4 && areDistinct(left) && beyond.some(Boolean) && share(beyond, isFlag) === 1) return true;
  if (areDistinct(left) && !isEdgeHeader(parts) && holdsMarks(parts)) return true;
  const isTimed = sample.every(({ fields }) => /^\d{9,}$/.test(fields[width - 1] ?? ''));
  if (isTimed || share(second, isValue) < 0.5 || share(inner, isValue) < 0.6) return false;
  if (isLabelledSquare(parts) || (share(inner, isFlag) === 1 && !isEdgeHeader(parts))) return true;
  if (isEdgeHeader(parts)) return false;
  if (sample.length === width && [corner, ...top, ...left, ...inner].every(isValue))
    return width > 3 || isSymmetric(sample);
  const hasFractions = [...left, ...second].some((cell) => isNumber(cell) && /\d[.,]\d/.test(cell));
  if (hasFractions && share(left, isNumber) === 1) return true;
  if (width > 4 && share(inner, isFlag) >= 0.7 && !top.some(isValue)) return true;
  if (sheet.source.options.minValue !== undefined && areDistinct(left) && !isValue(top[0])) return true;
  return areDistinct(left) && (width > 3 || corner === '' || hasFractions || share(inner, isFlag) >= 0.7);
}

/** Whether all columns below a header hold the same few words, or percentages, as no edge list's do. */
function holdsMarks({ top, inner, second }: Parts): boolean {
  const marks = new Set(inner);
  if (second.length < 3 || top.some((cell) => marks.has(cell) || isValue(cell))) return false;
  const later = new Set(inner.filter((_, at) => at % top.length > 0));
  const isShared = second.every((mark) => later.has(mark));
  return (
    (marks.size <= 5 && 2 * marks.size < inner.length && isShared) ||
    share(inner, (cell) => /^$|\d ?%$/.test(cell)) === 1
  );
}

function isEdgeHeader({ corner, top, left, inner }: Parts): boolean {
  if (!isColumnName(top[0] ?? '')) return false;
  return !areDistinct(left) || (isColumnName(corner || (top[1] ?? '')) && share(inner, isFlag) < 0.7);
}

function isSymmetric(rows: readonly Fields[]): boolean {
  return rows.every(({ fields }, row) => rows.every((other, column) => fields[column] === other.fields[row]));
}

/** A test for cells that cannot be values of this table: words, and numbers where the values are 0 and 1. */
function foreignTo({ source }: Sheet, { inner }: Parts): (cell: string) => boolean {
  const seen = new Set(inner);
  const holdsFlags = share(inner, isFlag) >= 0.7;
  const usesLetters = inner.some((cell) => isFlag(cell) && /\p{L}/u.test(cell));
  return (cell) => {
    if (isMissing(cell, source.options)) return false;
    if (/^\p{L}$/u.test(cell) && !usesLetters && inner.length > 0) return true;
    return holdsFlags && !seen.has(cell) ? !isFlag(cell) && !/\d[.,]\d/.test(cell) : !isValue(cell);
  };
}

/** Whether the cells are likelier to number things than to be ratings or counts: they run on, or exceed all values. */
function areNumbering(cells: readonly string[], { inner }: Parts): boolean {
  if (cells.length < 2 || !cells.every(isWhole) || !areDistinct(cells) || cells.every(isFlag)) return false;
  const least = Math.min(...cells.slice(0, 1000).map(Number));
  const rise =
    cells.length > 3 && cells.every((cell, at) => at === 0 || Number(cell) > Number(cells[at - 1]));
  const runOn = cells.length > 2 && cells.every((cell, at) => Number(cell) === least + at);
  return rise || runOn || inner.every((cell) => !(Number(cell) >= least));
}

export function decideHeader(sheet: Sheet, parts: Parts): boolean {
  const { corner, top } = parts;
  const foreign = share(top, foreignTo(sheet, parts));
  if (foreign > 0.5) return true;
  const mayBeLabels = areDistinct(top) && top.every((cell) => cell && !(isNumber(cell) && /[.,]/.test(cell)));
  if (!mayBeLabels) return false;
  if (corner === '' || isLabelledSquare(parts) || (isColumnName(corner) && foreign > 0)) return true;
  if (foreign === 0 && (isValue(corner) || !areNumbering(top, parts))) return false;
  if (foreign === 0 && isColumnName(corner)) return true;
  return sheet.refuse('this may be a header or the first row of values; give --header or --no-header');
}

export function hasRowLabels(sheet: Sheet, parts: Parts, hasHeader: boolean): boolean {
  const { corner, left } = parts;
  if (hasHeader && (corner === '' || isLabelledSquare(parts) || (isColumnName(corner) && areDistinct(left))))
    return true;
  const cells = hasHeader ? left : [corner, ...left];
  const foreign = share(cells, foreignTo(sheet, parts));
  // A square table has no column to spare.
  const isSquare = cells.length === sheet.width && sheet.source.options.minValue === undefined;
  if (left.length > 2 && !isSquare && areNumbering(cells, parts)) return true;
  return foreign > 0.5 || (foreign > 0 && areDistinct(cells));
}
