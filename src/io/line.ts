import type { InputLine, InputSource } from '../model/input.js';
import { grouped, quote } from './messages.js';
import type { NumberReader } from './numbers.js';
import { truthOf } from './truth.js';

/** Sums of larger numbers are no longer exact, and HiGHS takes them for infinite. */
const LARGEST_NUMBER = 1e15;

const LONGEST_LINE = 10_000_000;

/** A source, and what its last reading found, which the user is told. */
export interface Reading extends Pick<InputSource, 'text' | 'options' | 'fail'> {
  readonly findings: Set<string>;
}

export interface TextLine {
  readonly number: number;
  readonly text: string;
}

/** A line's number, from 1, and its fields. */
export interface Fields {
  readonly number: number;
  readonly fields: readonly string[];
}

export class Line implements InputLine {
  constructor(
    private readonly source: Reading,
    private readonly numbers: NumberReader,
    readonly number: number,
    readonly fields: readonly string[],
  ) {}

  integer(index: number, what: string, min = -LARGEST_NUMBER, max = LARGEST_NUMBER): number {
    const value = this.value(index, what);
    if (!Number.isInteger(value)) this.fail(`${what} must be a whole number, not ${this.quote(index)}`);
    if (value >= min && value <= max) return value;
    const limit = value < min ? `at least ${grouped(min)}` : `at most ${grouped(max)}`;
    const range =
      min > -LARGEST_NUMBER && max < LARGEST_NUMBER ? `from ${grouped(min)} to ${grouped(max)}` : limit;
    return this.fail(`${what} must be ${range}, not ${value}`);
  }

  real(index: number, what: string): number {
    const value = this.value(index, what);
    if (Math.abs(value) > LARGEST_NUMBER)
      this.fail(`${what} is ${this.quote(index)}, beyond the limit of ±1e15`);
    return value;
  }

  truth(index: number): boolean | null {
    return truthOf(this.fields[index] ?? '');
  }

  quote(index: number): string {
    return quote(this.fields[index] ?? '');
  }

  fail(cause: string): never {
    return this.source.fail(cause, this.number);
  }

  private value(index: number, what: string): number {
    const value = this.numbers.read(this.fields[index] || this.fail(`${what} is missing`));
    if (value === null) {
      this.fail(
        `${what} is ${this.quote(index)}, which may have decimals or thousands; give --decimal point or --decimal comma`,
      );
    }
    if (Number.isNaN(value)) this.fail(`${what} must be a number, not ${this.quote(index)}`);
    return value + 0;
  }
}

/** The lines of a source, one at a time, so that a large file is never held twice. */
export function* eachLine(source: Pick<Reading, 'text' | 'fail'>): Generator<TextLine> {
  const { text } = source;
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end - start > LONGEST_LINE)
      source.fail(`a line may have ${grouped(LONGEST_LINE)} characters at most`, number);
    yield { number, text: text.slice(start, end) };
    start = end + 1;
  }
}

export function commentMarks({ options: { comment } }: Reading): readonly string[] {
  if (comment === undefined) return ['#', '%', '//'];
  return comment === 'none' || comment === '' ? [] : [comment];
}
