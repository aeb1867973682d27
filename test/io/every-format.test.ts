import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/index.js';
import { builtInProblems } from '../../src/problems/index.js';
import { casesOf } from '../support/seeds.js';
import { samples } from './samples.js';
import { sourceOfBytes, sourceWith } from './support.js';
import { sourceFromText } from '../support/source.js';

const RUNS = casesOf(300);
const options = { k: 2, sizes: [2] };
const linesOf = (text) => text.trimEnd().split('\n');

/** The same file with each line's fields joined anew. */
function rejoin({ name, text }, join) {
  const separator = name.endsWith('.csv') ? ',' : ' ';
  const keeps = (line) => /^(%%|c )/.test(line);
  return `${linesOf(text)
    .map((line) => (keeps(line) ? line : join(line.split(separator), separator)))
    .join('\n')}\n`;
}

const anyFile = {
  'a byte-order mark': ({ text }) => `\ufeff${text}`,
  'UTF-16': ({ text }) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  CRLF: ({ text }) => text.replaceAll('\n', '\r\n'),
  'no last line end': ({ text }) => text.trimEnd(),
  'blank rows': ({ text }) => `\n${text.replaceAll('\n', '\n\n \t\n')}`,
  'comment lines': ({ text }) => `# one, "two\n${text.replaceAll('\n', '\n# 1 2 3\n% more\n')}`,
  'a title': ({ text }) => `Exported on 3 May 2024\n\n${text}`,
  'a title of three words': ({ text }) => `My small instance\n${text}`,
};

const decimalComma = (field) => field.replace(/(\d)\.(\d)/, '$1,$2');
const fileOfFields = {
  'semicolons and decimal commas': (sample) => rejoin(sample, (fields) => fields.map(decimalComma).join(';')),
  'padded rows': (sample) => `Title;;;;;\n;;;;;\n${rejoin(sample, (fields) => `${fields.join(';')};;`)}`,
  tabs: (sample) => rejoin(sample, (fields) => fields.join('\t')),
  commas: (sample) => rejoin(sample, (fields) => fields.join(',')),
  quotes: (sample) => rejoin(sample, (fields, by) => fields.map((field) => `"${field}"`).join(by)),
  'stray spaces': (sample) => rejoin(sample, (fields, by) => ` ${fields.join(` ${by}\u00a0`)}  `),
};

/** Pieces that mean something to one reader or another. */
const pieces = [
  ...'\n , ; \t " # % - . [ ] { } : = 0 1 2 7 x e p c é \x1b \u202e 1e9 1e999 -1 0.5 1,5 999999999999 param null'.split(
    ' ',
  ),
  ' ',
];
const edit = fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom('', '', ...pieces));
const mutated = (text) =>
  fc.array(edit, { minLength: 1, maxLength: 5 }).map((edits) =>
    edits.reduce((now, [place, length, piece]) => {
      const at = place % (now.length + 1);
      return now.slice(0, at) + piece + now.slice(at + length);
    }, text),
  );
const generated = fc
  .array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' })
  .map((parts) => parts.join(''));

/** Runs `read`, which may throw only an InputError that is short and safe to print. */
function expectResultOrInputError(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^[^\p{Cc}\u202e]{1,500}$/u);
    return null;
  }
}

test('every built-in problem has a sample', () => {
  // The formats of models are no tables, and have tests of their own.
  expect(new Set(['model', ...samples.map(({ problem }) => problem)])).toEqual(
    new Set(Object.keys(builtInProblems)),
  );
});

describe.each(samples)('$problem from $name', async (sample) => {
  const { definition } = await builtInProblems[sample.problem]();
  const readText = (text, more = {}) =>
    definition.read(sourceFromText(sample.name, text, { ...options, ...more }));
  const clean = readText(sample.text);
  const hasFields = !sample.name.endsWith('.json') && !sample.freeForm;

  const variants = Object.entries({ ...anyFile, ...(hasFields && fileOfFields) });

  test.each(variants.filter(([kind]) => kind !== sample.refuses))('is the same with %s', async (_, vary) => {
    for (const name of [sample.name, 'unnamed']) {
      expect(definition.read(await sourceOfBytes(name, vary(sample), options))).toEqual(clean);
    }
  });

  if (sample.refuses)
    test(`is refused with ${sample.refuses}`, () => {
      expect(() => readText(fileOfFields[sample.refuses](sample))).toThrow(InputError);
    });

  if (sample.repeats)
    test('is the same with a repeated edge', () => {
      expect(readText(`${sample.text}${linesOf(sample.text).at(-1)}\n`)).toEqual(clean);
    });

  if (sample.counted)
    test('is refused if it ends after any earlier line', () => {
      const lines = linesOf(sample.text);
      for (let kept = 0; kept < lines.length; kept++) {
        expect(() => readText(lines.slice(0, kept).join('\n')), `${kept} lines`).toThrow(InputError);
      }
    });

  test('gives a result or an InputError for mutated and generated text', () => {
    const flags = fc.record(
      { header: fc.boolean(), skip: fc.nat(3), columns: fc.constant(['2', '1']) },
      { requiredKeys: [] },
    );
    const texts = fc.oneof({ arbitrary: mutated(sample.text), weight: 3 }, generated);
    const property = fc.property(texts, fc.oneof(fc.constant({}), flags), (text, more) => {
      const instance = expectResultOrInputError(() => readText(text, more));
      expect(JSON.stringify(instance, (_, value) => (Number.isNaN(value) ? 'NaN!' : value))).not.toContain(
        'NaN!',
      );
    });
    fc.assert(property, { seed: 1, numRuns: RUNS });
  });
});

test.each([
  ['weights', 'biclique', 'A,p\nB,p\n', 'service,weight\nA,2.5\nB,1\n'],
  ['categories', 'similarity-groups', 'A,B\nB,A\n', 'item,category\nA,hat\nB,coat\n'],
])('a table of %s gives a result or an InputError for mutated bytes', async (option, problem, main, text) => {
  const { definition } = await builtInProblems[problem]();
  const bytes = fc
    .tuple(mutated(text), fc.constantFrom('utf8', 'latin1', 'utf16le'))
    .map((args) => Buffer.from(...args));
  const property = fc.asyncProperty(fc.oneof(bytes, fc.uint8Array()), async (content) => {
    const source = await sourceWith(main, option, content, options).catch((error) =>
      expectResultOrInputError(() => {
        throw error;
      }),
    );
    if (source) expectResultOrInputError(() => definition.read(source));
  });
  await fc.assert(property, { seed: 1, numRuns: RUNS });
});

test('a DIMACS file may count each edge twice, but not have more edges than it announces', async () => {
  const { definition } = await builtInProblems.coloring();
  const read = (text) => definition.read(sourceFromText('a.col', text));
  expect(read('p edge 3 4\ne 2 1\ne 3 2\n')).toEqual(read('p edge 3 2\ne 1 2\ne 2 3\n'));
  expect(() => read('p edge 3 1\ne 1 2\ne 2 3\n')).toThrow('announces 1 edge, but the file has 2');
});

test('AMPL data that is cut off within its last number is refused', async () => {
  const { definition } = await builtInProblems['choice-clique']();
  const text = 'param n := 1; param m := 1; param V := [1,1] 1; param W := [1,1] 57;';
  expect([...definition.read(sourceFromText('a.dat', text)).vertexWeights]).toEqual([57]);
  expect(() => definition.read(sourceFromText('a.dat', text.slice(0, -2)))).toThrow(/cut short/);
});
