import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readBiclique } from '../../src/problems/biclique/formats/read.js';
import { adjacency, scratchFile, sourceOfBytes } from './support.js';
import { workbook } from './workbook.js';

async function read(name, bytes, options = {}) {
  const source = await sourceOfBytes(name, bytes, { k: 2, ...options });
  const instance = readBiclique(source);
  return { instance, edges: adjacency(instance), warned: source.warnings.join(' ') };
}

const list = [
  ['movie', 'user'],
  ['Up, "Up"', 7],
  ['Up, "Up"', '007'],
  ['Big Heat', 7],
];
const matrix = [[], [null, 'movie', 'p', 'q'], [null, 'A', true, null], [null, 'B', 1, 1]];

describe('gzip', () => {
  test('is read, also in several members', async () => {
    const bytes = Buffer.concat(['2 2 1\n1 3\n', '2 4\n'].map((text) => gzipSync(text)));
    expect((await read('a.dat.gz', bytes)).edges).toBe('1:1 2:2');
  });

  test('is held to the limit once it is unpacked', async () => {
    const bytes = Buffer.concat(Array(257).fill(gzipSync(Buffer.alloc(2 ** 20, 'a'))));
    await expect(read('a.gz', bytes)).rejects.toThrow(
      'unpacked, the input is larger than the limit of 256 MB',
    );
  });
});

describe('a workbook', () => {
  const two = workbook({ Views: list, Empty: [], Matrix: matrix });

  test('is read from its one sheet with data', async () => {
    expect((await read('a.xlsx', workbook({ Empty: [], Views: list }))).edges).toBe(
      'Up, "Up":7+007 Big Heat:7',
    );
  });

  test.each(['matrix', '3'])('is read from the sheet %s', async (sheet) => {
    expect((await read('a.xlsx', two, { sheet })).edges).toBe('A:p B:p+q');
  });

  test('holds weights, without the noise of binary fractions', async () => {
    const bytes = workbook({
      Matrix: matrix,
      Weights: [
        ['A', 0.1 + 0.2],
        ['B', 1.234],
      ],
    });
    const { instance } = await read('a.xlsx', bytes, {
      sheet: '1',
      weights: scratchFile('w.xlsx', bytes),
      decimal: 'comma',
    });
    expect([...instance.weights]).toEqual([0.3, 1.234]);
  });

  test.each([
    ['<c r="C5" t="e"><v>#REF!</v></c>', /cells with an error/],
    ['<c r="C5"><f>1+0</f><v></v></c>', /formulas without a saved value/],
  ])('has a warning for %s', async (xml, warning) => {
    const bytes = workbook({ Matrix: [...matrix, [null, 'C', { xml }, 1]] });
    expect((await read('a.xlsx', bytes)).warned).toMatch(warning);
  });

  /** It claims to unpack to 2 GB. */
  function swollen() {
    const bytes = workbook({ Views: list }, { 'large.xml': [new Uint8Array(9), { level: 0 }] });
    bytes.writeUInt32LE(2 ** 31 - 1, bytes.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
    return bytes;
  }

  test.each([
    [two, {}, /several sheets with data: Views, Matrix; .*--sheet 1/],
    [two, { sheet: 'Sales' }, /no sheet "Sales" among Views, Empty, Matrix/],
    [two.subarray(0, 200), {}, /damaged or cut off/],
    [swollen(), {}, /unpacked, the input is larger than the limit/],
    [workbook({ Far: [[{ xml: '<c r="XFD1048576"><v>1</v></c>' }]] }), {}, /span more than 30,000,000 cells/],
    [zipSync({ 'a.csv': new Uint8Array(3) }), {}, /zip archive but no .xlsx workbook/],
    ['A,p\n', { sheet: '1' }, /--sheet needs an .xlsx workbook/],
  ])('is refused (%#)', (bytes, options, message) =>
    expect(read('a.xlsx', bytes, options)).rejects.toThrow(message),
  );
});
