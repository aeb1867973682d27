// A column of figures whose heading or cells name a unit. Only lengths may differ in it.
import { commonUnit, LENGTH_UNITS, splitLength, sumIn, type Written } from '../lengths.js';
import { quote } from '../messages.js';
import { isNumber } from '../numbers.js';
import { flag } from './columns.js';
import type { Sheet } from './sheet.js';
import { isPieces, splitCurrency, splitUnit, unitOf } from './units.js';

interface Row {
  readonly number: number;
  readonly cells: string[];
}

const SPLITTERS = {
  lengths: splitLength,
  measures: (cell: string): Written[] => [splitUnit(cell)],
  prices: (cell: string): Written[] => [splitCurrency(cell)],
};

export interface UnitColumn {
  readonly holds: keyof typeof SPLITTERS;
  /** Its place among a row's cells, and its name for messages. */
  readonly place: number;
  readonly name: string;
  /** The unit that its heading or the row below that names, or an empty text. */
  readonly stated: string;
  /** The column that names each row's unit, and how --ignore names that. */
  readonly units?: { readonly place: number; readonly argument: string };
}

export const mixture = (column: string, one: string, other: string): string =>
  `column ${column} mixes the units ${one} and ${other}; convert its figures to one`;

/** Turns the column's cells into figures of one unit. Returns that, and the units in which they were written. */
export function unifyUnits(
  sheet: Sheet,
  rows: readonly Row[],
  column: UnitColumn,
): { unit: string; written: string[] } {
  const { source } = sheet;
  const { holds, place, name, stated } = column;
  if (!column.units && rows.every(({ cells }) => /^[\d.,]*$/.test(cells[place])))
    return { unit: stated, written: stated ? [stated] : [] };
  const unitIn = unitReader(sheet, rows, column);
  const written = new Set(stated && holds !== 'lengths' ? [stated] : []);
  let bare: Row | undefined;
  const partsOf = (row: Row): Written[] => {
    const [cell, beside] = [row.cells[place], unitIn(row)];
    const parts: Written[] = /^\d*$/.test(cell) ? [[cell, '']] : SPLITTERS[holds](cell);
    const own = parts.length === 1 && (parts[0][1] || stated);
    if (beside && own && own !== beside) {
      const ignore = flag('--ignore', [...(source.options.ignore ?? []), column.units?.argument ?? '']);
      source.fail(
        `${quote(cell)} in column ${name} is in ${own}, but the row's unit is ${beside}; mend one of them, or give ${ignore}`,
        row.number,
      );
    }
    return parts.map(([figure, unit]) => [figure, unit || beside || stated]);
  };
  for (const row of rows) {
    for (const [figure, unit] of partsOf(row)) {
      if (!unit && /[1-9]/.test(figure) && (holds === 'measures' || isNumber(figure))) bare ??= row;
      if (!unit || !figure || written.has(unit)) continue;
      const [first] = written;
      const converts = holds === 'lengths' && LENGTH_UNITS[first] && LENGTH_UNITS[unit];
      if (first && !converts) source.fail(mixture(name, first, unit), row.number);
      written.add(unit);
    }
  }
  const [first = stated] = written;
  if (bare && first && holds !== 'prices') {
    source.fail(
      `column ${name} has figures in ${first}, and this one has no unit; give it one, or name the unit in the heading`,
      bare.number,
    );
  }
  const unit = written.size > 1 ? commonUnit([...written]) : first;
  for (const row of rows) {
    const parts = partsOf(row);
    const figures = parts.map(([figure]) => figure);
    const [[figure, own]] = parts;
    if (parts.length === 1 && (own === unit || !own || !/^[\d.,]/.test(figure))) row.cells[place] = figure;
    else {
      const line = sheet.line(row, figures);
      const lengths = parts.map(([, each], at) => [line.real(at, 'the length'), each] as const);
      row.cells[place] = sumIn(unit, lengths);
    }
  }
  return { unit, written: [...written] };
}

/** A column with one word throughout says nothing if that is no unit, such as `each`. */
function unitReader(sheet: Sheet, rows: readonly Row[], { units }: UnitColumn): (row: Row) => string {
  if (!units) return () => '';
  const wordOf = ({ cells }: Row): string => cells[units.place];
  const isUniform = new Set(rows.flatMap((row) => wordOf(row).toLowerCase() || [])).size < 2;
  return (row) => {
    const word = wordOf(row);
    if (unitOf(word) || !word || isUniform || isPieces(word)) return unitOf(word);
    return sheet.source.fail(`the unit ${quote(word)} is not known; write mm, cm, m, in or ft`, row.number);
  };
}
