// Totals at the edges of a grid and among the rows of a list. They are left out, and never silently.
import { isFlag, isTotal, isWhole, mentionsTotal, share } from '../cells.js';
import type { Fields } from '../line.js';
import { quote } from '../messages.js';
import { truthOf } from '../truth.js';
import type { Sheet } from './sheet.js';

/** A row of totals is tested on this many columns. */
const COLUMNS_SUMMED = 50;

/** A sum of cells, and how many of them are not zero: a total may be either. */
class Sum {
  private value = 0;
  private count = 0;

  constructor(private readonly sheet: Sheet) {}

  add(cell = ''): void {
    const value = this.valueOf(cell);
    this.value += value;
    if (value !== 0) this.count++;
  }

  equals(cell = ''): boolean {
    const value = this.valueOf(cell);
    return value === this.count || Math.abs(value - this.value) <= 1e-9 * Math.abs(value);
  }

  private valueOf(cell: string): number {
    return Number(truthOf(cell) ?? this.sheet.numbers.read(cell)) || 0;
  }
}

/**
 * Whether a row or a column of a grid holds totals. Its label and its figures must both point that way, unless
 * one of them leaves no doubt.
 */
function holdsTotals(label: string, cells: readonly string[], addsUp: boolean, isLast: boolean): boolean {
  const exceedsOne = !cells.every(isFlag);
  if (isTotal(label)) return addsUp || exceedsOne;
  return addsUp && exceedsOne && (mentionsTotal(label) || (isLast && cells.length > 2));
}

export function warnOfTotals({ source }: Sheet, what: 'row' | 'column', label: string): void {
  source.warn(`the ${label ? `${what} ${quote(label)}` : `last ${what}`} holds totals, and is left out`);
}

/** The columns of a grid, as places in `labels`, that hold totals. `rows` are its first rows, without labels. */
export function totalColumns(sheet: Sheet, labels: readonly string[], rows: readonly string[][]): number[] {
  return [...labels.keys()].filter((column) => {
    const [label, isLast] = [labels[column], column === labels.length - 1 && column > 1];
    if (!isLast && !mentionsTotal(label)) return false;
    const addsUp = rows.every((row) => {
      const sum = new Sum(sheet);
      row.forEach((cell, other) => other !== column && sum.add(cell));
      return sum.equals(row[column]);
    });
    const cells = rows.map((row) => row[column] ?? '');
    return holdsTotals(label, cells, addsUp && cells.some(truthy), isLast);
  });
}

const truthy = (cell: string): boolean => truthOf(cell) !== false;

/** The rows of a grid, each with its label first, without those of totals. */
export function* withoutTotalRows(sheet: Sheet, rows: Iterable<Fields>, width: number): Generator<Fields> {
  const sums = Array.from({ length: Math.min(width, COLUMNS_SUMMED) }, () => new Sum(sheet));
  let count = 0;
  const keeps = ({ fields }: Fields, isLast: boolean): boolean => {
    if (isLast || mentionsTotal(fields[0])) {
      const cells = fields.slice(1, 1 + sums.length);
      const addsUp = cells.some(truthy) && sums.every((sum, column) => sum.equals(cells[column]));
      if (holdsTotals(fields[0], cells, addsUp, isLast && count > 1)) {
        warnOfTotals(sheet, 'row', fields[0]);
        return false;
      }
    }
    sums.forEach((sum, column) => sum.add(fields[column + 1]));
    return ++count > 0;
  };
  let last: Fields | undefined;
  for (const row of rows) {
    if (last && keeps(last, false)) yield last;
    last = row;
  }
  if (last && keeps(last, true)) yield last;
}

/**
 * A test for the rows of a list that hold totals, such as `Total,4` and `News Total,,2`. It is given each row
 * with the number of rows of data above it.
 */
export function totalRowTest(
  sheet: Sheet,
  labelColumns: readonly number[],
): (row: Fields, above: number) => boolean {
  const body = sheet.sample.slice(1);
  const cellsOf = (column: number): string[] => body.map(({ fields }) => fields[column] ?? '');
  const startsWithDigit = (cell: string): boolean => /^\d/.test(cell);
  const holdsWords = labelColumns.map((column) => share(cellsOf(column), startsWithDigit) < 0.5);
  const areNumbered = share(cellsOf(Math.min(...labelColumns)), isWhole) >= 0.5;
  let subtotal: string | undefined;
  return ({ fields }, above) => {
    const place = Math.max(0, fields.findIndex(Boolean));
    if (!mentionsTotal(fields[place]) && !fields.includes('Grand Total')) return false;
    const isBeside = (column: number, side: number): boolean => {
      const cell = fields[column] ?? '';
      if (column === place || !cell) return true;
      if (!isTotal(fields[place])) return false;
      return startsWithDigit(cell) && (holdsWords[side] || cell === String(above) || areNumbered);
    };
    const grand = fields.find((cell) => cell === 'Grand Total');
    const found = grand ?? (labelColumns.every(isBeside) ? fields[place] : null);
    if (found === null) return false;
    if (isTotal(found)) warnOfTotals(sheet, 'row', found);
    else sheet.source.warn(`rows such as ${quote((subtotal ??= found))} hold totals, and are left out`);
    return true;
  };
}
