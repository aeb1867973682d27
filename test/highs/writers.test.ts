import { expect, it } from 'vitest';
import { MipBuilder } from '../../src/highs/mip-builder.js';
import { loadHighs } from '../../src/highs/runtime.js';
import { writeLp } from '../../src/highs/write-lp.js';
import { writeMps } from '../../src/highs/write-mps.js';

it.each([
  ['lp', writeLp],
  ['mps', writeMps],
])('%s keeps every kind of bound, name and row', async (format, write) => {
  const model = new MipBuilder();
  const variables = [
    model.binary({ cost: 1e-7, name: 'free' }),
    model.binary({ lower: 1, name: 'e1' }),
    model.integer({ cost: -1, name: 'a b' }),
    model.continuous({ lower: -Infinity, name: 'a b' }),
    model.integer({ lower: -5, upper: -2, cost: 1 / 3, name: '1st' }),
    model.continuous({ lower: -Infinity, upper: 4, name: 'infant' }),
    model.continuous({ lower: 2.5, name: 'RHS' }),
    ...Array.from({ length: 100 }, () => model.continuous({ cost: 2 })),
  ];
  model.constrain(
    variables.map((variable) => [variable - 2.5, variable]),
    '<=',
    -3,
  );
  model.constrain([[1, 3]], '>=', 0);
  model.constrain([[-1, 2]], '=', 7);
  model.constrain([], '<=', 1);
  const mip = model.build();
  const data = write(mip, 'min', 'test');
  expect(Math.max(...data.split('\n').map(({ length }) => length))).toBeLessThan(255);

  const read = (await loadHighs()).withModel({ format, data }, (highs) => highs.getModel('csr'));
  expect(read).toMatchObject({
    sense: 1,
    offset: 0,
    colCost: mip.costs,
    colLower: mip.lower,
    colUpper: mip.upper,
    integrality: mip.integrality,
    rowLower: mip.rowLower,
    rowUpper: mip.rowUpper,
    matrix: { starts: mip.rowStarts, indices: mip.variables, values: mip.coefficients },
  });
});
