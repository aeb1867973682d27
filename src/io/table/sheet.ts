import type { InputLine } from '../../model/input.js';
import { type Fields, Line, type Reading } from '../line.js';
import { quote } from '../messages.js';
import { NumberReader } from '../numbers.js';
import { type Dialect, dialectOf, mode, SPACE } from './delimiter.js';
import { records } from './records.js';
import { filled, LONGEST_TITLE, titleLength } from './title.js';

const SAMPLE_ROWS = 1000;
const SAMPLE_CELLS = 100_000;

/** Up to this many characters are split into cells once, and kept. A longer text is split anew for each pass. */
const LONGEST_KEPT = 1_000_000;

/** The rows of a table below its title. What they mean is for `listOf` and `gridOf` to say. */
export class Sheet {
  /** The first rows, one at least, from which the layout is told. */
  readonly sample: readonly Fields[];
  /** The cells of the first row. */
  readonly top: readonly string[];
  /** The number of columns. */
  readonly width: number;
  /** How many empty columns stand left of the table. */
  readonly margin: number;
  /** What to tell the user about a title. */
  readonly title: string | null;
  readonly titleRows: readonly Fields[];
  readonly numbers: NumberReader;
  /** Ends a refusal of the table's shape, with the flags for other formats that its rows allow. */
  otherwise = (): string => '';
  private readonly dialect: Dialect;
  private readonly kept: readonly Fields[] | null;

  /** @param dropped Columns to leave out. */
  constructor(
    readonly source: Reading,
    private readonly dropped: ReadonlySet<number> = new Set(),
  ) {
    this.dialect = dialectOf(source);
    this.kept = source.text.length <= LONGEST_KEPT ? [...records(source, this.dialect)] : null;
    const top = takeSample(this.kept ?? records(source, this.dialect));
    if (top.length === 0) source.fail('there is no data in it');
    const start = source.options.skip === undefined ? titleLength(top, source.options) : 0;
    this.titleRows = top.slice(0, start);
    this.title = start > 0 ? `title skipped: ${quote(filled(top[0]).join(' '))}` : null;
    const rows = top.slice(start);
    this.margin = Math.min(...rows.map(({ fields }) => fields.findIndex(Boolean)));
    this.sample = rows.map((row) => this.withoutMargin(row));
    this.top = this.sample[0].fields;
    const usual = mode(this.sample.map(({ fields }) => fields.length)).value;
    const used = this.sample.map(({ fields }) => fields.findLastIndex(Boolean) + 1);
    this.width = Math.max(used[0], Math.min(usual, Math.max(...used)));
    this.numbers = new NumberReader(source.options.decimal, null, () => this.records());
  }

  /** The same table without some columns. */
  without(columns: ReadonlySet<number>): Sheet {
    return Object.assign(new Sheet(this.source, columns), { otherwise: this.otherwise });
  }

  /** The cells of a column in the sample, without empty ones. */
  cellsOf(column: number, hasHeader = true): string[] {
    const cells: string[] = [];
    for (let row = Number(hasHeader); row < this.sample.length; row++) {
      const cell = this.sample[row].fields[column];
      if (cell) cells.push(cell);
    }
    return cells;
  }

  /** The columns that have a cell anywhere below the header. */
  filledColumns(hasHeader: boolean): number[] {
    const empty = new Set(Array(this.width).keys());
    for (const { fields } of this.rows(hasHeader, Infinity)) {
      fields.forEach((cell, column) => cell && empty.delete(column));
      if (empty.size === 0) break;
    }
    return [...Array(this.width).keys()].filter((column) => !empty.has(column));
  }

  get isSpaced(): boolean {
    return this.dialect.delimiter === SPACE;
  }

  /**
   * All rows, without the first if it is a header. None has a cell beyond `width`: by default the header's
   * or, if there is none, the usual one.
   */
  *rows(hasHeader: boolean, width = this.rowWidth(hasHeader)): Generator<Fields> {
    let last = this.sample[0];
    let even = width < Infinity;
    const caption = this.titleRows.find((row) => filled(row).length > 1);
    if (caption && even && !hasHeader) {
      this.source.fail(
        `this may be a title or a row of data; give --skip ${last.number - 1} or --skip ${caption.number - 1}`,
        caption.number,
      );
    }
    const fillsDown = this.source.options.missing === 'above';
    for (let row of this.records()) {
      if (hasHeader && row.number === this.sample[0].number) continue;
      if (fillsDown && !row.fields[0])
        row = { number: row.number, fields: row.fields.with(0, last.fields[0]) };
      if (row.fields.length > width) this.refuseExtraCells(row, width);
      even &&= last === this.sample[0] || last.fields.length >= width;
      yield (last = row);
    }
    if (even && last !== this.sample[0] && last.fields.length < width && !this.source.text.endsWith('\n')) {
      this.source.fail('the file ends in the middle of this row; it seems cut off', last.number);
    }
  }

  /** Some cells of a row, ready to be read as numbers. */
  line(row: Pick<Fields, 'number'>, fields: readonly string[]): InputLine {
    return new Line(this.source, this.numbers, row.number, fields);
  }

  /** Refuses the table as a whole. */
  refuse(cause: string): never {
    return this.source.fail(cause, this.sample[0].number);
  }

  /** `wanted` names the columns that are needed. */
  refuseOneColumn(wanted: string): never {
    return this.refuse(
      `it has one column, and needs one each for ${wanted}; if something other than a comma, a semicolon or a tab ` +
        `separates its cells, name that with --delimiter${this.otherwise()}`,
    );
  }

  refuseTotal(label: string, line: number): never {
    return this.source.fail(
      `the row ${quote(label)} does not hold the sums of the others; remove it if it is a total, or else rename it`,
      line,
    );
  }

  /** A column in a message: its heading in quotes, or its number. */
  nameOf(column: number, hasHeader: boolean): string {
    const heading = hasHeader && this.sample[0].fields[column];
    return heading ? quote(heading) : String(column + 1 + this.margin);
  }

  /** A column in a flag: its heading if that is plain and its own, or else its number. */
  argumentFor(column: number, hasHeader: boolean): string {
    const name = this.top[column] ?? '';
    const isFit =
      /^\p{L}[\p{L}\w .()/-]{0,30}$/u.test(name) && this.top.indexOf(name) === this.top.lastIndexOf(name);
    return hasHeader && isFit ? name : String(column + 1 + this.margin);
  }

  private rowWidth(hasHeader: boolean): number {
    const widths = this.sample.map(({ fields }) => fields.length);
    return Math.min(this.width, hasHeader ? widths[0] : Math.max(2, mode(widths).value));
  }

  private *records(): Generator<Fields> {
    for (const row of this.kept ?? records(this.source, this.dialect)) {
      if (row.number >= this.sample[0].number) yield this.withoutMargin(row);
    }
  }

  private withoutMargin(row: Fields): Fields {
    const { margin, dropped } = this;
    if (margin === 0 && dropped.size === 0) return row;
    if (row.fields.findIndex(Boolean) < margin)
      this.source.fail('this row starts left of the others', row.number);
    return {
      number: row.number,
      fields: row.fields.slice(margin).filter((_, column) => !dropped.has(column)),
    };
  }

  private refuseExtraCells({ number, fields }: Fields, width: number): void {
    const used = fields.findLastIndex(Boolean) + 1;
    if (used <= width) return;
    const { delimiter } = this.dialect;
    const name = delimiter === SPACE ? 'a space' : delimiter === '\t' ? 'a tab' : quote(delimiter);
    const remedy = number === this.sample[0].number ? 'drop a title with --skip' : 'give --delimiter';
    this.source.fail(
      `expected ${width} cells but found ${used}; put a cell with ${name} in quotes, or ${remedy}${this.otherwise()}`,
      number,
    );
  }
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
