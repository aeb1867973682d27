// Parsers for the values of flags. Commander adds the flag and the value to what they throw.
import { InvalidArgumentError, Option } from 'commander';
import * as v from 'valibot';

type Parser<Value> = (text: string) => Value;

const LONGEST_RANGE = 1000;

/** Unlike `Number`, it takes neither empty text nor hexadecimal. */
const number = v.pipe(
  v.string(),
  v.regex(/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i),
  v.transform(Number),
  v.finite(),
);
const whole = v.pipe(number, v.safeInteger());

function parser<Value>(schema: v.GenericSchema<string, Value>, message: string): Parser<Value> {
  return (text) => {
    const { success, output } = v.safeParse(schema, text);
    if (!success) throw new InvalidArgumentError(message);
    return output;
  };
}

/** A flag with a value, which by default is any text that is not empty. */
export function valued(flags: string, help: string, parse: Parser<unknown> = nonEmpty): Option {
  return new Option(flags, help).argParser(parse);
}

export function wholeNumber(min: number, max = Infinity): Parser<number> {
  return parser(
    v.pipe(whole, v.minValue(min), v.maxValue(max)),
    `It must be a whole number ${max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`}.`,
  );
}

export const anyNumber = parser(number, 'It must be a number.');
export const anyWholeNumber = parser(whole, 'It must be a whole number.');
export const positiveNumber = parser(v.pipe(number, v.gtValue(0)), 'It must be a number above 0.');
export const seconds = parser(
  v.pipe(number, v.minValue(0)),
  'It must be a number of seconds, such as 60 or 0.5.',
);
export const fraction = parser(
  v.pipe(number, v.minValue(0), v.maxValue(1)),
  'It must be a fraction from 0 to 1, such as 0.01 for 1%.',
);
export const seed = wholeNumber(0, 2 ** 32 - 1);
export const nonEmpty = parser(v.pipe(v.string(), v.regex(/\S/)), 'It must not be empty.');

/** Values between commas. */
export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (text) => {
    const entries = text.split(',').map((entry) => entry.trim());
    if (entries.includes('')) throw new InvalidArgumentError('The list has an empty entry.');
    return entries.map((entry) => parse(entry));
  };
}

/** A number, or the list of all whole numbers of a range such as `2..10`. */
export function rangeOf(parse: Parser<number>): Parser<number | number[]> {
  return (text) => {
    const ends = text.split('..');
    if (ends.length !== 2) return parse(text);
    const [first, last] = ends.map(parse);
    if (first > last) throw new InvalidArgumentError('A range must rise, as 2..10 does.');
    if (last - first >= LONGEST_RANGE) {
      throw new InvalidArgumentError(`A range may hold at most ${LONGEST_RANGE} values.`);
    }
    return Array.from({ length: last - first + 1 }, (_, step) => first + step);
  };
}

export const countOrRange = rangeOf(wholeNumber(1));
