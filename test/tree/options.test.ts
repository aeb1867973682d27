import { expect, test } from 'vitest';
import { check, defineProblem, InputError, solve } from '../../src/index.js';
import { loadOracle, loadProblemFactory } from '../../src/plugin/load.js';
import { knapsack, randomKnapsack } from './fixtures/knapsack.js';
import { KNAPSACK } from './support.js';

const problem = knapsack(randomKnapsack(3, 1));

test.each([
  [{ timelimit: 1 }, /no option timelimit\. The options are: .*timeLimit/],
  [{ timeLimit: '5' }, /timeLimit must be a number of seconds of at least 0, not '5'/],
  [{ gap: NaN }, /gap must be a fraction/],
  [{ threads: 0 }, /threads must be a whole number from 1 to 256, not 0/],
  [{ nodeLimit: 1.5 }, /nodeLimit must be a whole number/],
  [{ pricing: [] }, /pricing must be a list of one or more/],
  [{ pricing: ['mip'] }, /uses no pricing oracles/],
  [{ method: 'tabu' }, /knapsack has no method "tabu"\. Its methods are: exact\./],
  [{ model: 'star' }, /has no compact model "star"/],
  [{ methodOptions: { improvement: 'best' } }, /exact has no option "improvement"/],
  [{ start: [['item 0', 'item 1', 'item 2']] }, /start is no feasible solution\. The items do not fit/],
  [{ start: [['item 9']] }, /holds "item 9", which is no item/],
  [null, /options must be an object/],
])('%j is refused', async (options, message) => {
  const error = await solve(problem, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a factory is not yet a problem', async () => {
  await expect(solve(knapsack)).rejects.toThrow(/with an instance/);
});

test('check judges groups as they are given', () => {
  const squares = defineProblem({
    name: 'squares',
    sense: 'min',
    usage: 'at-least-once',
    items: () => 3,
    cost: (_, items) => items.length ** 2,
    tidy: () => [0, 1, 2].map((item) => ({ items: [item] })),
  })({});
  expect(check(squares, [[1, 2], ['3']])).toEqual({ feasible: true, objective: 5 });
  expect(check(squares, [[1, 2, 3], [3]]).reason).toBe('Groups 1 and 2 both hold 3.');
  expect(check(squares, [[1, 2]]).reason).toBe('No group holds {3}.');
  expect(check(squares, [1, 2, 3]).reason).toMatch(/list of groups/);
});

test('check finds the types of groups', () => {
  const sized = defineProblem({
    name: 'sized',
    sense: 'max',
    usage: 'at-most-once',
    items: () => ['a', 'b', 'c', 'd'],
    groupTypes: () => [1, 2].map((size) => ({ minSize: size, maxSize: size, minCount: 1, maxCount: 1 })),
    cost: (_, items) => items.length,
  })({});
  expect(check(sized, [['a', 'b'], ['d']])).toEqual({ feasible: true, objective: 3 });
  expect(check(sized, [['a', 'b'], ['d']], [0, 1]).feasible).toBe(false);
});

test('modules are searched for the right export', async () => {
  expect((await loadProblemFactory(KNAPSACK)).definition.name).toBe('knapsack');
  await expect(loadProblemFactory(KNAPSACK, 'other')).rejects.toThrow(/exports no problem named other/);
  await expect(loadOracle(KNAPSACK)).rejects.toThrow(/exports no oracle/);
  await expect(loadOracle('./absent.js')).rejects.toThrow(/absent\.js: no such module/);
});
