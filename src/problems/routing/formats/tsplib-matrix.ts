import { counted } from '../../shared/reading.js';
import { amount } from './contents.js';
import { choiceOf, type Part } from './tsplib-parts.js';

/** The columns that a layout lists in a row: from the first, and up to but without the second. */
type Layout = (row: number, size: number) => readonly [number, number];

const full: Layout = (_, size) => [0, size];
const lower: Layout = (row) => [0, row];
const upper: Layout = (row, size) => [row + 1, size];
const lowerWithDiagonal: Layout = (row) => [0, row + 1];
const upperWithDiagonal: Layout = (row, size) => [row, size];

/** One triangle by columns lists the same numbers as the other by rows. */
const LAYOUTS = {
  FULL_MATRIX: full,
  LOWER_ROW: lower,
  UPPER_ROW: upper,
  LOWER_DIAG_ROW: lowerWithDiagonal,
  UPPER_DIAG_ROW: upperWithDiagonal,
  LOWER_COL: upper,
  UPPER_COL: lower,
  LOWER_DIAG_COL: upperWithDiagonal,
  UPPER_DIAG_COL: lowerWithDiagonal,
};

/** The square table of an EDGE_WEIGHT_SECTION, row by row. */
export function readMatrix(section: Part, format: Part, size: number): Float64Array {
  const layout = choiceOf(format, 'EDGE_WEIGHT_FORMAT', LAYOUTS);
  const spans = Array.from({ length: size }, (_, row) => layout(row, size));
  const needed = spans.reduce((sum, [first, end]) => sum + end - first, 0);
  const values = section.rows.flatMap((line) =>
    line.fields.map((_, index) => amount(line, index, 'a distance')),
  );
  if (values.length !== needed) {
    section.line.fail(
      `EDGE_WEIGHT_SECTION has ${counted(values.length, 'number')}, and ${format.value} needs ${needed} for the DIMENSION ${size}`,
    );
  }
  const table = new Float64Array(size * size);
  let next = 0;
  spans.forEach(([first, end], row) => {
    for (let column = first; column < end; column++, next++) {
      table[row * size + column] = values[next];
      if (layout !== full) table[column * size + row] = values[next];
    }
  });
  return table;
}
