import { describe, expect, it } from 'vitest';
import { readDecomposition, writeDecomposition } from '../../src/io/models/decomposition.js';
import { decompositionByPattern } from '../../src/io/models/master-pattern.js';
import { readModel } from '../../src/io/models/read-model.js';
import { readSolution, writeSolution } from '../../src/io/models/solution.js';
import { InputError } from '../../src/model/errors.js';
import { createRandom } from '../../src/model/random.js';
import { forSeeds } from '../support/seeds.js';
import { sourceFromText } from '../support/source.js';

const model = readModel(
  sourceFromText(
    'model.lp',
    'min\nst\n link[1]: x + u >= 1\n a1: x + y <= 1\n a2: y <= 1\n block: u + v <= 1\n b2: v <= 1\nend',
  ),
);
const BLOCKS = [
  [1, 2],
  [3, 4],
];
const read = (name: string, text: string) => readDecomposition(sourceFromText(name, text), model);

const FILES = [
  ['m.dec', 'A title\nPRESOLVED 1\nnblocks 3 \\ one is empty\nBLOCK 1 a1 a2\nBLOCK 2\nBLOCK 3\nblock\nb2\n'],
  [
    'm.dec',
    'NBLOCKS\n2\nBLOCK 0\na2\na1\nBLOCK 1\nb2\nblock\nMASTERCONSS\nlink[1]\nBLOCKVARS 0\nx\nLINKINGVARS\n',
  ],
  ['m.dec', 'INCOMPLETE 1\nNBLOCKS 2\nBLOCK 1\na1\nBLOCKVARS 2\nu v\n'],
  ['m.blk.gz', 'Presolved\n0\nNBlocks\n2\nBlock 1\n x\n y\nBlock 2\n u\n v\n'],
  ['m.block', '0 2\n1 2\n1 2\n3 4\n'],
  ['m.block', '0 2 1 2\n1 2\n3\n4\n'],
  ['m.block', '0 1\n1 3\n0 2\n1 4\n'],
  ['m.block', '0 a1\n0 a2\n1 block\n1 b2\n'],
];

describe('decompositions', () => {
  it.each(FILES)('reads %s: %j', (name, text) => expect(read(name, text)).toEqual(BLOCKS));

  it('reads what it writes', () => expect(read('m.dec', writeDecomposition(model, BLOCKS))).toEqual(BLOCKS));

  it.each([
    ['m.dec', 'BLOCK 1\nA1', 'm.dec, line 2: the model has no row "A1"'],
    ['m.dec', 'BLOCK 1\na1\nBLOCK 2\na1', 'line 4: the row "a1" is in block 1 and in block 2'],
    ['m.dec', 'BLOCK 1\na1\nMASTERCONSS\na1', 'line 4: the row "a1" is in block 1 and in the master'],
    ['m.dec', 'NBLOCKS 1\nBLOCK 1 a1\nBLOCK 2 b2', 'NBLOCKS is 1, but the file lists 2 blocks'],
    ['m.dec', 'BLOCK a1', 'line 1: expected a number after BLOCK'],
    ['m.dec', '', 'no row of the model is in a block'],
    ['m.blk', 'BLOCK 1\na1', 'line 2: the model has no variable "a1"'],
    ['m.block', '0 1\n0 5', "line 2: expected a row's index from 0 to 4"],
    ['m.block', '0 4\n1 2 3', 'is it cut off?'],
  ])('refuses %s: %j', (name, text, message) => expect(() => read(name, text)).toThrow(message));

  it('takes the master from patterns', () => {
    expect(decompositionByPattern(model, ['link[*]'])).toEqual(BLOCKS);
    expect(decompositionByPattern(model, ['l*', '?2'])).toEqual([[1], [3]]);
    expect(() => decompositionByPattern(model, ['l*', 'a.'])).toThrow('"a." matches no row');
    expect(() => decompositionByPattern(model, ['*'])).toThrow('leaves no row');
  });
});

const SOLUTIONS = [
  '=obj= 3.5\nx 1\ny[1] -2.5\n',
  'solution status: optimal solution found\nobjective value:   3.5\nx    1 \t(obj:1)\ny[1]  -2.5 \t(obj:-1)\n',
  '# Solution for model m\n# Objective value = 3.5\nx 1\ny[1] -2.5e0\n',
  'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3.5\n# Columns 2\nx 1\ny[1] -2.5\n# Rows 1\nr 4\n',
];

describe('solutions', () => {
  const solutionIn = (text: string) => readSolution(sourceFromText('m.sol', text));

  it.each(SOLUTIONS)('reads %j', (text) => {
    expect(solutionIn(text)).toEqual({ objective: 3.5, values: { x: 1, 'y[1]': -2.5 } });
  });

  it('reads what it writes, whatever the names', () => {
    const entries = ['__proto__', 'constructor', 'MY X', '#1'].map((name, at) => [name, (at + 1) / 3]);
    const { values } = solutionIn(writeSolution({ objective: 0, values: Object.fromEntries(entries) }));
    expect(Object.entries(values)).toEqual(entries);
  });

  it.each([
    ['x 1\nx 2', 'line 2: "x" has a value already'],
    ['x 1,5', 'line 1: expected a number'],
    ['x', 'line 1: expected a variable and its value'],
    ['=infeas=', 'there is no solution'],
    ['', 'holds no solution'],
  ])('refuses %j', (text, message) => expect(() => solutionIn(text)).toThrow(message));
});

it('reads or refuses damaged files, and never fails otherwise', () =>
  forSeeds(10_000, (seed: number) => {
    const random = createRandom(seed);
    const [[name, text]] = random.shuffle([...FILES, ...SOLUTIONS.map((text) => ['m.sol', text])]);
    const pieces = text.split(/(\s+)/);
    for (let left = 1 + random.below(3); left > 0; left--)
      pieces[random.below(pieces.length)] = pieces[random.below(pieces.length + 3)] ?? '';
    const source = sourceFromText(name, pieces.join(''));
    let numbers: number[];
    try {
      numbers =
        name === 'm.sol'
          ? Object.values(readSolution(source).values)
          : readDecomposition(source, model).flatMap((rows) => rows.map((row) => model.rowStarts[row]));
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return;
    }
    expect(numbers.every(Number.isFinite)).toBe(true);
  }));
