import { expect, test } from 'vitest';
import * as ours from '../../src/model/errors.js';

const copy = await import(`${new URL('../../dist/model/errors.js', import.meta.url)}?copy`);
const names = ['InputError', 'PluginError', 'ProgramError', 'SolverFault'];
const kindsOf = (value) => names.filter((name) => value instanceof ours[name]);

test.each(names)('the %s of another copy of the package is taken for what ours is', (name) => {
  expect(copy[name]).not.toBe(ours[name]);
  expect(kindsOf(new copy[name]())).toEqual(name === 'ProgramError' ? ['PluginError', name] : [name]);
});

test('a subclass has only its own instances, and other values are no errors of ours', () => {
  class Mine extends ours.InputError {}
  expect([new Mine() instanceof Mine, new ours.InputError() instanceof Mine]).toEqual([true, false]);
  expect(kindsOf(new Mine())).toEqual(['InputError']);
  expect([new Error('InputError'), null, undefined, 'text'].flatMap(kindsOf)).toEqual([]);
});
