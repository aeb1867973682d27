import { truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readSource } from '../../src/io/source.js';
import { scratchFile, sourceOfBytes } from './support.js';
import { sourceFromText } from '../support/source.js';

describe('decoding', () => {
  const text = 'Café,€’\n';
  const wide = (prefix) => Buffer.from(prefix + text, 'utf16le');

  test.each([
    ['UTF-8 with a mark and CRLF', Buffer.from('\ufeffCafé,€’\r\n')],
    ['UTF-16LE', wide('\ufeff')],
    ['UTF-16BE', wide('\ufeff').swap16()],
  ])('follows the mark of %s, whatever --encoding says', async (_, bytes) => {
    for (const encoding of [undefined, 'windows-1251'])
      expect((await sourceOfBytes('a.csv', bytes, { encoding })).text).toBe(text);
  });

  test.each([
    ['utf-16le', wide(''), text],
    ['windows-1252', Buffer.from('Caf\xe9,\x80\x92\n', 'latin1'), text],
    ['windows-1250', Buffer.from('\xa3\xf3d\x9f', 'latin1'), 'Łódź'],
    ['shift_jis', Buffer.from('938c8b9e', 'hex'), '東京'],
  ])('needs --encoding for %s', async (encoding, bytes, decoded) => {
    await expect(sourceOfBytes('a.csv', bytes)).rejects.toThrow(/not text in UTF-8.*--encoding/);
    expect((await sourceOfBytes('a.csv', bytes, { encoding })).text).toBe(decoded);
  });

  test('refuses an unknown encoding', () =>
    expect(sourceOfBytes('a.csv', text, { encoding: 'klingon' })).rejects.toThrow(/is unknown/));

  test.each([
    [wide('\ufeff').subarray(0, 7), /not text in UTF-16LE/],
    [Buffer.from('ffd8ffe000104a464946', 'hex'), /this is a picture/],
    [Buffer.from('PK\x03\x04rest'), /save the sheet as CSV/],
    [gzipSync(text).subarray(0, 20), /gzip file is damaged or cut off/],
    [Buffer.alloc(100), /not text/],
    [wide(''), /--encoding utf-16le/],
  ])('refuses what is not sound text (%#)', (bytes, message) =>
    expect(sourceOfBytes('a.csv', bytes)).rejects.toThrow(message),
  );
});

test('a file that cannot be read is named with the cause', async () => {
  const path = scratchFile('huge.csv', '');
  await expect(readSource(`${path}.missing`)).rejects.toThrow(/huge.csv.missing: no such file/);
  await expect(readSource(dirname(path))).rejects.toThrow(/folder/);
  truncateSync(path, 257 * 2 ** 20);
  await expect(readSource(path)).rejects.toThrow(/limit of 256 MB/);
});

test('records leave the cells of a role as they are, unless it holds measures', () => {
  const roles = [
    { role: 'shift', headings: /^shift$/ },
    { role: 'start time', headings: /^from$/ },
    { role: 'start place', headings: /^place$/ },
    { role: 'length', headings: /^length$/, holds: 'measures' },
  ];
  const source = sourceFromText('f', 'shift,from,gate,length\nEarly,6:30,4 m,8 h\n', {
    columns: ['start-place=gate'],
  });
  const { rows, units } = source.table().records(roles);
  expect([[...rows][0].fields, units]).toEqual([
    ['Early', '6:30', '4 m', '8'],
    ['', '', '', 'h'],
  ]);
});

describe('lines', () => {
  const linesOf = (text, options = {}, start = undefined) => [
    ...sourceFromText('f', text, options).lines(start),
  ];
  const lastNumbers = (text, options) =>
    linesOf(text, options).map((line) => line.real(line.fields.length - 1, 'it'));

  test('keep their numbers below a title and skipped lines', () => {
    expect(linesOf('Title\n\n1 2\n# no\n3').map((line) => line.number)).toEqual([3, 5]);
    expect(linesOf('1\n2\n3', { skip: 2 }).map((line) => line.number)).toEqual([3]);
    expect(linesOf('Title\np edge 1 0', {}, /^p /)[0].fields).toEqual(['p', 'edge', '1', '0']);
  });

  test('keep an empty cell in its place', () => expect(linesOf('1;;3;;')[0].fields).toEqual(['1', '', '3']));

  test.each([
    ['1 2\n1 1.234', {}, [2, 1.234]],
    ['1;2\n1;1,234', {}, [2, 1.234]],
    ['1 2\n1 1,234\n1 0,5', {}, [2, 1.234, 0.5]],
    ['1 2\n1 1,234\n1 0.5', {}, [2, 1234, 0.5]],
    ['1;0,5\n1;1.234\n1;1.234,5', {}, [0.5, 1234, 1234.5]],
    ['1 2\n1 1,234', { decimal: 'point' }, [2, 1234]],
    ['1;2\n1;1.234', { decimal: 'point' }, [2, 1.234]],
    ['1,+2\n1,-.5E+1', {}, [2, -5]],
  ])('read the numbers of %j', (text, options, values) => expect(lastNumbers(text, options)).toEqual(values));

  test.each([
    ['1 2\n1 1,234', /line 2: .*--decimal point or --decimal comma/],
    ['1;2\n1;1.234', /--decimal/],
    ['1 2\n1 Infinity', /must be a number/],
    ['1 2\n1 1e999', /beyond the limit/],
  ])('refuse the numbers of %j', (text, message) => expect(() => lastNumbers(text)).toThrow(message));

  test('quote little, and no control characters', () => {
    expect(() => lastNumbers(`1\n\x1b[2J\u202e${'x'.repeat(5000)}`)).toThrow(/^f, line 2: [^\p{C}]{20,90}$/u);
  });
});
