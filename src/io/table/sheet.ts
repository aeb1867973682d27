import type { InputLine } from '../../model/input.js';
import { commentMarks, type Fields, Line, type Reading } from '../line.js';
import { quote } from '../messages.js';
import { NumberReader } from '../numbers.js';
import { type Dialect, dialectOf, mode, SPACE } from './delimiter.js';
import { isColumnName } from './header.js';
import { records } from './records.js';

const SAMPLE_ROWS = 1000;
const SAMPLE_CELLS = 100_000;
const LONGEST_TITLE = 20;

/** The rows of a table below its title. What they mean is for `listOf` and `gridOf` to say. */
export class Sheet {
  /** The first rows, one at least, from which guesses are made. */
  readonly sample: readonly Fields[];
  /** The number of columns. */
  readonly width: number;
  /** How many empty columns on the left were dropped. */
  readonly margin: number;
  /** What to tell the user about a title. */
  readonly title: string | null;
  private readonly dialect: Dialect;
  private readonly numbers: NumberReader;

  constructor(readonly source: Reading) {
    this.dialect = dialectOf(source);
    const top = takeSample(records(source, this.dialect));
    if (top.length === 0) source.fail('there is no data in it');
    const start = source.options.skip === undefined ? titleLength(top, source.options.columns) : 0;
    this.title = start > 0 ? `title skipped: ${quote(filled(top[0]).join(' '))}` : null;
    const rows = top.slice(start);
    this.margin = Math.min(...rows.map(({ fields }) => fields.findIndex(Boolean)));
    this.sample = rows.map((row) => this.withoutMargin(row));
    const usual = mode(this.sample.map(({ fields }) => fields.length)).value;
    const used = this.sample.map(({ fields }) => fields.findLastIndex(Boolean) + 1);
    this.width = Math.max(used[0], Math.min(usual, Math.max(...used)));
    const usualMark = this.dialect.delimiter === ';' ? 'comma' : 'point';
    this.numbers = new NumberReader(source.options.decimal, usualMark, () => this.records());
  }

  /**
   * All rows, without the first if it is a header. None has a cell beyond `width`: by default the header's
   * or, if there is none, the usual one.
   */
  *rows(hasHeader: boolean, width = this.rowWidth(hasHeader)): Generator<Fields> {
    let last = this.sample[0];
    let even = true;
    for (const row of this.records()) {
      if (hasHeader && row.number === this.sample[0].number) continue;
      if (row.fields.length > width) this.refuseExtraCells(row, width);
      even &&= last === this.sample[0] || last.fields.length >= width;
      yield (last = row);
    }
    if (even && last !== this.sample[0] && last.fields.length < width && !this.source.text.endsWith('\n')) {
      this.source.fail('the file ends in the middle of this row; it seems cut off', last.number);
    }
  }

  /** Some cells of a row, ready to be read as numbers. */
  line(row: Fields, fields: readonly string[]): InputLine {
    return new Line(this.source, this.numbers, row.number, fields);
  }

  /** Whether a label starts with a comment mark that the user has said nothing about; then without the mark. */
  unmarked(label: string): string | null {
    if (this.source.options.comment !== undefined) return null;
    const mark = commentMarks(this.source).find((candidate) => label.startsWith(candidate));
    return mark ? label.slice(mark.length) : null;
  }

  private rowWidth(hasHeader: boolean): number {
    const widths = this.sample.map(({ fields }) => fields.length);
    return Math.min(this.width, hasHeader ? widths[0] : Math.max(2, mode(widths).value));
  }

  private *records(): Generator<Fields> {
    for (const row of records(this.source, this.dialect)) {
      if (row.number >= this.sample[0].number) yield this.withoutMargin(row);
    }
  }

  private withoutMargin(row: Fields): Fields {
    if (this.margin === 0) return row;
    if (row.fields.findIndex(Boolean) < this.margin)
      this.source.fail('this row starts left of the others', row.number);
    return { number: row.number, fields: row.fields.slice(this.margin) };
  }

  private refuseExtraCells({ number, fields }: Fields, width: number): void {
    const used = fields.findLastIndex(Boolean) + 1;
    if (used <= width) return;
    const { delimiter } = this.dialect;
    const name = delimiter === SPACE ? 'a space' : delimiter === '\t' ? 'a tab' : quote(delimiter);
    const remedy = number === this.sample[0].number ? 'drop a title with --skip' : 'give --delimiter';
    this.source.fail(
      `expected ${width} cells but found ${used}; put a cell with ${name} in quotes, or ${remedy}`,
      number,
    );
  }
}

function filled({ fields }: Fields): string[] {
  return fields.filter(Boolean);
}

function takeSample(rows: Iterable<Fields>): Fields[] {
  const sample: Fields[] = [];
  let cells = 0;
  for (const row of rows) {
    cells += row.fields.length;
    if (sample.push(row) === SAMPLE_ROWS || (cells > SAMPLE_CELLS && sample.length > 2 * LONGEST_TITLE))
      break;
  }
  return sample;
}

/** How many rows are a title: those above an unmistakable header, or else the leading ones with one cell. */
function titleLength(rows: readonly Fields[], columns: readonly string[] = []): number {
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
  const header = top.findIndex((row, index) => index >= lone && isSureHeader(row, rows[lone], columns));
  const isTitle =
    header > lone && header <= lone + 3 && !top.slice(lone, header).some((_, index) => recurs(lone + index));
  return isTitle ? header : lone;
}

function isSureHeader(row: Fields, above: Fields, columns: readonly string[]): boolean {
  const cells = filled(row);
  const names = columns.filter((column) => !/^\d+$/.test(column));
  if (names.length > 0) return names.every((name) => cells.includes(name));
  if (cells.length >= 2 && cells.slice(0, 2).every(isColumnName)) return true;
  const hasCorner = row.fields[0] === '' || isColumnName(row.fields[0]);
  const isWider = row === above || row.fields.length > above.fields.length;
  return hasCorner && isWider && cells.length >= 2 && new Set(cells).size === cells.length;
}
