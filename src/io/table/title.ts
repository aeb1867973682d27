import { areDistinct, isMissing, isTotal, isValue, share } from '../cells.js';
import type { InstanceOptions } from '../../model/input.js';
import type { Fields } from '../line.js';
import { isColumnName } from './header.js';

export const LONGEST_TITLE = 20;

export function filled({ fields }: Fields): string[] {
  return fields.filter(Boolean);
}

/** How many rows are a title: those above an unmistakable header, or else the leading ones with one cell. */
export function titleLength(rows: readonly Fields[], options: InstanceOptions): number {
  const top = rows.slice(0, LONGEST_TITLE);
  const recurs = (index: number): boolean =>
    rows
      .slice(index + 1)
      .some(({ fields }) => fields[0] !== '' && fields[0] === rows[index].fields[0] && fields.length > 1);
  const isLone = (row: Fields, index: number): boolean =>
    filled(row).length === 1 && !(row.fields.length === 2 && row.fields[0] === '') && !recurs(index);
  const lone = Math.max(
    0,
    top.findIndex((row, index) => !isLone(row, index)),
  );
  const margin = Math.min(
    ...rows.slice(lone, 2 * LONGEST_TITLE).map(({ fields }) => fields.findIndex(Boolean)),
  );
  const table = rows
    .slice(0, 2 * LONGEST_TITLE)
    .map(({ number, fields }) => ({ number, fields: fields.slice(margin) }));
  const pivot = table.findIndex((row) => !isCaption(row));
  if (pivot > lone && headsPivot(table, pivot, options)) return pivot;
  const header = top.findIndex(
    (row, index) => index >= lone && isSureHeader(row, rows[lone], options) && !sharesLabels(row, rows),
  );
  const isTitle =
    header > lone && header <= lone + 3 && !top.slice(lone, header).some((_, index) => recurs(lone + index));
  return isTitle ? header : lone;
}

function isSureHeader(row: Fields, above: Fields, { columns = [] }: InstanceOptions): boolean {
  const cells = filled(row);
  const names = columns.filter((column) => !/^(\d+|-)$/.test(column));
  if (names.length > 0) return names.every((name) => cells.includes(name));
  if (cells.length >= 2 && cells.slice(0, 2).every(isColumnName)) return true;
  const hasCorner = row.fields[0] === '' || isColumnName(row.fields[0]);
  const isWider = row === above || row.fields.length > above.fields.length;
  return hasCorner && isWider && cells.length >= 2 && areDistinct(cells);
}

/** Whether a cell of the row is a label of another row too, which makes it data. A header may be repeated whole. */
function sharesLabels(row: Fields, rows: readonly Fields[]): boolean {
  const labels = new Set(row.fields.slice(1).filter((cell) => !isValue(cell)));
  return rows.some(
    ({ fields }) => fields[0] !== row.fields[0] && fields.slice(1).some((cell) => labels.has(cell)),
  );
}

/** What a pivot table has above its header: a filter, `Count of x, Column Labels`, or one name many times. */
function isCaption(row: Fields): boolean {
  const names = new Set(filled(row).filter((cell) => !isTotal(cell)));
  return (
    names.size <= 2 && (row.fields.length < 3 || new Set(row.fields.slice(1)).size < row.fields.length - 1)
  );
}

/** Whether the row labels the columns of values below it, and the caption above it is neither a header nor data. */
function headsPivot(rows: readonly Fields[], index: number, options: InstanceOptions): boolean {
  const [caption, labels] = [rows[index - 1], rows[index].fields.slice(1).filter(Boolean)];
  const inner = rows.slice(index + 1, index + 20).flatMap(({ fields }) => fields.slice(1).filter(Boolean));
  if (labels.length < 2 || caption.fields.length <= labels.length) return false;
  if (share(inner, (cell) => isValue(cell) || isMissing(cell, options)) < 0.8) return false;
  if (caption.fields.slice(1).some((cell) => cell && isValue(cell))) return false;
  const isSurelyCaption = filled(caption).length > 2 || / of | labels$/i.test(filled(caption).join(' '));
  return isSurelyCaption || labels.some(isTotal) || share(labels, isValue) < 0.5;
}
