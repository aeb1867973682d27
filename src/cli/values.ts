// Parsers for the values of flags. Commander adds the flag and the value to what they throw.
import { InvalidArgumentError } from 'commander';

type Parser<Value> = (text: string) => Value;

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const LONGEST_RANGE = 1000;

function numberWhere(fits: (value: number) => boolean, expected: string): Parser<number> {
  return (text) => {
    const value = DECIMAL.test(text.trim()) ? Number(text) : NaN;
    if (Number.isFinite(value) && fits(value)) return value;
    throw new InvalidArgumentError(`It must be ${expected}.`);
  };
}

export function wholeNumber(min: number, max?: number): Parser<number> {
  return numberWhere(
    (value) => Number.isSafeInteger(value) && value >= min && value <= (max ?? Infinity),
    max === undefined ? `a whole number of at least ${min}` : `a whole number from ${min} to ${max}`,
  );
}

export const anyNumber = numberWhere(() => true, 'a number');
export const anyWholeNumber = numberWhere(Number.isSafeInteger, 'a whole number');
export const positiveNumber = numberWhere((value) => value > 0, 'a number above 0');
export const seconds = numberWhere((value) => value >= 0, 'a number of seconds, such as 60 or 0.5');
export const fraction = numberWhere(
  (value) => value >= 0 && value <= 1,
  'a fraction from 0 to 1, such as 0.01 for 1%',
);
export const seed = wholeNumber(0, 2 ** 32 - 1);

export function nonEmpty(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

/** Values between commas. */
export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (text) => {
    const entries = text.split(',').map((entry) => entry.trim());
    if (entries.includes('')) throw new InvalidArgumentError('The list has an empty entry.');
    return entries.map((entry) => parse(entry));
  };
}

/** A count, or the list of all counts of a range such as `2..10`. */
export function countOrRange(text: string): number | number[] {
  const count = wholeNumber(1);
  const ends = text.split('..');
  if (ends.length !== 2) return count(text);
  const [first, last] = ends.map(count);
  if (first > last) throw new InvalidArgumentError('A range must rise, as 2..10 does.');
  if (last - first >= LONGEST_RANGE) {
    throw new InvalidArgumentError(`A range may hold at most ${LONGEST_RANGE} values.`);
  }
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}
