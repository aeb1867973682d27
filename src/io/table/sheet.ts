import type { InputLine } from '../../model/input.js';
import { commentMarks, type Fields, Line, type Reading } from '../line.js';
import { quote, shorten } from '../messages.js';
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
  /** The first rows, one at least, from which guesses are made. */
  readonly sample: readonly Fields[];
  /** The number of columns. */
  readonly width: number;
  /** How many columns on the left were dropped. */
  readonly margin: number;
  /** What to tell the user about a title. */
  readonly title: string | null;
  readonly titleRows: readonly Fields[];
  readonly numbers: NumberReader;
  /** Ends a refusal of the table's shape, with the flags for other formats that its rows allow. */
  otherwise = (): string => '';
  private readonly dialect: Dialect;
  private readonly kept: readonly Fields[] | null;

  /** @param counters How many columns on the left only number the rows, and are dropped. */
  constructor(
    readonly source: Reading,
    private readonly counters = 0,
  ) {
    this.dialect = dialectOf(source);
    this.kept = source.text.length <= LONGEST_KEPT ? [...records(source, this.dialect)] : null;
    const top = takeSample(this.kept ?? records(source, this.dialect));
    if (top.length === 0) source.fail('there is no data in it');
    const start = source.options.skip === undefined ? titleLength(top, source.options) : 0;
    this.titleRows = top.slice(0, start);
    this.title = start > 0 ? `title skipped: ${quote(filled(top[0]).join(' '))}` : null;
    const rows = top.slice(start);
    this.margin = counters + Math.min(...rows.map(({ fields }) => fields.findIndex(Boolean)));
    this.sample = rows.map((row) => this.withoutMargin(row));
    const usual = mode(this.sample.map(({ fields }) => fields.length)).value;
    const used = this.sample.map(({ fields }) => fields.findLastIndex(Boolean) + 1);
    this.width = Math.max(used[0], Math.min(usual, Math.max(...used)));
    const usualMark = this.dialect.delimiter === ';' ? 'comma' : 'point';
    this.numbers = new NumberReader(source.options.decimal, usualMark, () => this.records());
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

  /** Refuses the table as a whole. */
  refuse(cause: string): never {
    return this.source.fail(cause, this.sample[0].number);
  }

  /** A column in a message: its heading in quotes, or its number. */
  nameOf(column: number, hasHeader: boolean): string {
    const heading = hasHeader && this.sample[0].fields[column];
    return heading ? quote(heading) : String(column + 1 + this.margin);
  }

  /** The flag that chooses these columns, fit to be typed into a shell. A negative one is left out. */
  columnsFlag(columns: readonly number[], hasHeader: boolean): string {
    const [{ fields }] = this.sample;
    const names = columns.slice(0, columns.findLastIndex((column) => column >= 0) + 1).map((column) => {
      const name = fields[column] ?? '';
      const isFit =
        /^\p{L}[\p{L}\w.]{0,24}$/u.test(name) && fields.indexOf(name) === fields.lastIndexOf(name);
      return column < 0 ? '-' : hasHeader && isFit ? name : String(column + 1 + this.margin);
    });
    return `--columns ${names.join(',')}`;
  }

  /** The first rows as they were split into cells. */
  preview(): string[] {
    return this.sample.slice(0, 4).map(({ number, fields }) => {
      const cells = fields.slice(0, 8).map(shorten).join(' | ');
      return `line ${number}: ${cells}${fields.length > 8 ? ' | …' : ''}`;
    });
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
    for (const row of this.kept ?? records(this.source, this.dialect)) {
      if (row.number >= this.sample[0].number) yield this.withoutMargin(row);
    }
  }

  private withoutMargin(row: Fields): Fields {
    if (this.margin === 0) return row;
    if (row.fields.findIndex(Boolean) < this.margin - this.counters)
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
