import { describe, expect, it } from 'vitest';
import { writeModel } from '../../src/highs/write-model.js';
import { readModel } from '../../src/io/models/read-model.js';
import { InputError } from '../../src/model/errors.js';
import { createRandom, type Random } from '../../src/model/random.js';
import { matrixOf, type PlainModel, plainOf } from '../support/matrix-models.js';
import { forSeeds } from '../support/seeds.js';
import { sourceFromText } from '../support/source.js';

const read = (text: string, name = 'model') => readModel(sourceFromText(name, text));
const lp = (rest: string) => `Minimize\n obj: x + y\nSubject To\n${rest}\nEnd\n`;
const mps = (rest: string, columns = '') =>
  `NAME\nROWS\n N cost\n G r\nCOLUMNS\n x cost 1 r 1\n${columns}${rest}\nENDATA\n`;
const rowsOf = (text: string) => plainOf(read(text)).rows.map(Object.values);
const variablesOf = (text: string) => plainOf(read(text)).variables.map(Object.values);

describe('LP files', () => {
  it.each([
    [' c: 2x+3e1y>=-.5', ['c', -0.5, Infinity, { x: 2, y: 30 }]],
    ['c:\n+1 x\n- -2 * y\n=<\n+4', ['c', -Infinity, 4, { x: 1, y: 2 }]],
    [' c: x + 2 + x + y - y = 5 \\ a comment', ['c', 3, 3, { x: 2 }]],
    [' c: -2 <= x - y + 1 <= 5', ['c', -3, 4, { x: 1, y: -1 }]],
    [' c: 5 >= 2 x >= -inf', ['c', -Infinity, 5, { x: 2 }]],
    [' c: 0 x >= 1', ['c', 1, Infinity, {}]],
    [' c: >= 1', ['c', 1, Infinity, {}]],
    [' c: 0 <= 1e30', ['c', -Infinity, Infinity, {}]],
    [' 1-a[2]: f[a,-1]-g(b-c)+é#1 < 1', ['1-a[2]', -Infinity, 1, { 'f[a,-1]': 1, 'g(b-c)': -1, 'é#1': 1 }]],
    [' end: bin + 2 st > 1', ['end', 1, Infinity, { bin: 1, st: 2 }]],
    [' c: x + [ ] >= 1\nSOS\nSemi-continuous', ['c', 1, Infinity, { x: 1 }]],
    ['Lazy Constraints\n c: x >= 1', ['c', 1, Infinity, { x: 1 }]],
  ])('reads the row %j', (text, expected) => expect(rowsOf(lp(text))).toEqual([expected]));

  it('reads the sense, a constant, bounds and integers', () => {
    const text = `MAX\n 3 + a - b + 0 c + 0 d + 0 gen + 0 f + 4\nst\nBOUNDS\n a free\n -inf <= b <= -2\n 3 >= c\n d = 1\n gen <= 9
 f <= 5\nGenerals\n c\n gen\nBin\n d f\nend`;
    expect(read(text)).toMatchObject({ sense: 'max', constant: 7 });
    expect(variablesOf(text)).toEqual([
      ['a', 1, -Infinity, Infinity, 0],
      ['b', -1, -Infinity, -2, 0],
      ['c', 0, 0, 3, 1],
      ['d', 0, 1, 1, 1],
      ['gen', 0, 0, 9, 1],
      ['f', 0, 0, 1, 1],
    ]);
  });

  it('gives every row a name of its own, and warns of what may be a slip', () => {
    const source = sourceFromText('model', lp(' x >= 1\n c1: y >= 1\n c1: y <= 2\n -x <= 3\nGenerals\n X'));
    expect(readModel(source).rowNames).toEqual(['c1_', 'c1', 'c1_3', 'c4']);
    expect(source.warnings).toEqual([
      expect.stringMatching(/in no row.*: X/),
      expect.stringMatching(/share a name/),
    ]);
  });

  it.each([
    [' c: x + [ x * y ] >= 1', 'line 4: quadratic terms'],
    [' c: x ^ 2 >= 1', 'line 4: quadratic terms'],
    [' c: x = 1 -> y >= 1', 'line 4: indicator constraints'],
    ['SOS\n s: S1:: x:1 y:2', 'line 4: SOS constraints'],
    ['Semi-Continuous\n x', 'line 4: semi-continuous variables'],
    ['General Constraints\n g: x = MAX ( y )', 'line 4: general constraints'],
    ['Maximize\n x', 'line 4: several objectives'],
    [' c: x >= 2 + y\n >= 1', 'line 4: expected the end of the line'],
    [' c: x >= 2,5', 'line 4: expected the end of the line'],
    [' c: x >= y', 'line 4: expected a number'],
    [' c: x y >= 1', 'line 4: expected <=, >= or =, but found "y"'],
    [' c: 1 <= x >= 0', 'line 4: a range needs'],
    [' c: 1e999 x >= 1', 'line 4: Infinity is too large'],
    [' c: x + nan >= 1', 'line 4: expected a finite number'],
    [' c: x >= inf', 'line 4: no finite value'],
    ['Bounds\n x <= -1', /line 5: "x" has a negative upper bound.*add "x >= -inf"/],
    ['Bounds:\n x >= -1', 'line 4: a heading has no colon'],
    ['Binaries\n x, y', 'line 5: "x," is unknown'],
    [' c: bin >= 1\nGenerals\nbin\nx', 'line 6: "bin" may be a heading'],
    ['End\nGenerals\n x', 'line 5: expected nothing after End'],
  ])('refuses %j', (text, message) => expect(() => read(lp(text))).toThrow(message));

  it('refuses a model past the limit on size', () => {
    expect(() => read(lp('>=0\n'.repeat(1_000_001)))).toThrow('more than 1,000,000 rows');
  });
});

describe('MPS files', () => {
  it.each([
    ['G', -4, 1, 5],
    ['L', 4, -3, 1],
    ['E', 4, 1, 5],
    ['E', -4, -3, 1],
  ])('reads a row %s with the range %d', (kind, range, lower, upper) => {
    const text = mps(`RHS\n rhs r 1\nRANGES\n r ${range}`).replace(' G ', ` ${kind} `);
    expect(rowsOf(text)).toEqual([['r', lower, upper, { x: 1 }]]);
  });

  it.each([
    [' UP b x 4', 0, 4, 0],
    [' UP x -4\n MI x', -Infinity, -4, 0],
    [' FX b x 1D1', 10, 10, 0],
    [' FR b x 0', -Infinity, Infinity, 0],
    [' BV x 1', 0, 1, 1],
    [' LI b x -2\n UI b x 1e30', -2, Infinity, 1],
  ])('reads the bounds %j', (text, ...expected) => {
    expect(variablesOf(mps(`BOUNDS\n${text}`))).toEqual([['x', 1, ...expected]]);
  });

  it('takes a marked variable for binary only if it has no bound', () => {
    const text = mps('BOUNDS\n LO b z 0', " m 'MARKER' 'INTORG'\n y r 1\n z r 1\n m 'MARKER' 'INTEND'\n");
    expect(read(text).upper).toEqual(Float64Array.of(Infinity, 1, Infinity));
  });

  it.each(['OBJSENSE\n MAX\n', 'OBJSENSE MAXIMIZE\n', '*SENSE:Maximize\n'])('maximises after %j', (head) => {
    expect(read(head + mps('RHS\n rhs cost -2.5'))).toMatchObject({ sense: 'max', constant: 2.5 });
  });

  it('sums repeated entries, drops further N rows, and needs no indentation', () => {
    const text =
      'ROWS\nN cost\nN other\nL r\nCOLUMNS\nNAME r 1 other 5\nNAME r 2\nRHS\nRHS r 4\nQUADOBJ\nENDATA';
    expect(rowsOf(text)).toEqual([['r', -Infinity, 4, { NAME: 3 }]]);
  });

  it('reads fixed columns, with spaces in names and blank names', () => {
    const text = [
      'ROWS\n N  COST\n L  MY ROW\nCOLUMNS',
      '    MY X      COST               1.5',
      '              MY ROW             2.0   $ a comment',
      'RHS',
      '              MY ROW             3.0',
      'BOUNDS',
      ' UP           MY X               4.0',
      'ENDATA',
    ].join('\n');
    expect(rowsOf(text)).toEqual([['MY ROW', -Infinity, 3, { 'MY X': 2 }]]);
    expect(variablesOf(text)).toEqual([['MY X', 1.5, 0, 4, 0]]);
    expect(() => read(text.replace('3.0', '3,0'))).toThrow('line 8: expected a number');
  });

  it.each([
    ['QUADOBJ\n x x 1', 'line 8: quadratic terms'],
    ['QCMATRIX r\n x x 1', 'line 8: quadratic terms'],
    ['SOS\n S1 SOS s 1', 'line 8: SOS constraints'],
    ['INDICATORS\n IF r x 1', 'line 8: indicator constraints'],
    ['BOUNDS\n SC b x 4', 'line 8: semi-continuous variables'],
    ['BOUNDS\n UP b x -2', /line 8: "x" has a negative upper bound.*add "MI b x"/],
    ['BOUNDS\n UP b y 2', 'line 8: "y" is not among the COLUMNS'],
    ['RHS\n a r 1\n b cost 1', 'line 9: RHS has the two sets'],
    ['RHS\n a r 1 r 2', 'line 8: a row has two values'],
    [' y s 1', 'line 7: "s" is not among the ROWS'],
    [' y r 0x10', 'line 7: expected a number'],
    ['BRANCH', 'line 7: expected a section'],
    ['ENDATA\nQUADOBJ', 'line 8: the section QUADOBJ follows ENDATA'],
  ])('refuses %j', (text, message) => expect(() => read(mps(text))).toThrow(message));
});

function randomModel(random: Random): PlainModel {
  const pick = <Value>(...values: Value[]) => values[random.below(values.length)];
  const number = () => pick(1, -1, 7, 0.1, -1 / 3, 2.5e-9, -3e15);
  const variables = Array.from({ length: 1 + random.below(12) }, (_, at) => ({
    name: `${pick('x', 'bin_', 'E_', 'RHS')}${at}`,
    cost: pick(0, number()),
    ...pick(
      { lower: pick(-Infinity, -5), upper: pick(-2, 0, Infinity) },
      { lower: pick(0, 1), upper: pick(1, 9, Infinity) },
    ),
    integer: random.below(2),
  }));
  const rows = Array.from({ length: 1 + random.below(5) }, (_, at) => {
    const side = pick(0, number());
    const [lower, upper] = pick([side, side], [-Infinity, side], [side, Infinity]);
    const terms = Object.fromEntries(
      variables.filter(() => random.below(2)).map(({ name }) => [name, number()]),
    );
    return { name: `r${at + 1}`, lower, upper, terms };
  });
  return { variables, rows };
}

describe.each(['lp', 'mps'] as const)('random %s files', (format) => {
  const written = (plain: PlainModel) =>
    writeModel({ ...matrixOf(plain), products: [] }, 'min', 'random', format);

  it('read as they were written, and are refused if they are cut off', () =>
    forSeeds(2000, (seed: number) => {
      const random = createRandom(seed);
      const plain = randomModel(random);
      const text = written(plain);
      expect(plainOf(read(text))).toEqual(plain);
      expect(() => read(text.slice(0, random.below(text.length - 1)), `model.${format}`)).toThrow(InputError);
    }));

  it('give a sound model or an error with a line after any damage', () =>
    forSeeds(10_000, (seed: number) => {
      const random = createRandom(seed);
      const pieces = written(randomModel(random)).split(/(\s+)/);
      const noise = [...pieces, ...'[]*^:\\$-.\n', '', 'inf', '1e999', '__proto__', 'RANGES', "'MARKER'"];
      for (let left = 1 + random.below(3); left > 0; left--)
        pieces[random.below(pieces.length)] = noise[random.below(noise.length)];
      let model;
      try {
        model = read(pieces.join(''), `model.${format}`);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect((error as Error).message).toMatch(/^model\.\w+, line \d+: /);
        return;
      }
      expect([...model.costs, ...model.coefficients, model.constant].every(Number.isFinite)).toBe(true);
      expect([...model.lower, ...model.rowLower].every((bound) => bound < Infinity)).toBe(true);
      expect([...model.upper, ...model.rowUpper].every((bound) => bound > -Infinity)).toBe(true);
      expect(new Set(model.rowNames).size).toBe(model.rowLower.length);
    }));
});
