import * as library from 'branch-and-price';
import { describe, expect, test } from 'vitest';
import { fieldsOf, lost, readJson } from './support.js';

const released = readJson('library.json');

test('every export is still a function or a class', () => {
  const today = Object.keys(library).filter((name) => typeof library[name] === 'function');
  expect(lost(released.exports, today)).toEqual([]);
});

test('errors keep their names', () => {
  expect([new library.InputError('').name, new library.PluginError('').name]).toEqual([
    'InputError',
    'PluginError',
  ]);
});

test('a seed gives the same numbers', () => {
  const random = library.createRandom(7);
  expect([random.real(), random.below(1000), random.shuffle([1, 2, 3, 4, 5])]).toEqual(released.random);
});

test('results and events keep their fields', async () => {
  const { input } = readJson('checkpoints/similarity-groups-list.json');
  const events = {};
  const result = await library.solve(library.similarityGroups(input), {
    ...{ threads: 1, heuristics: false, enumeration: false, traceNodes: 100 },
    onProgress: (event) => (events[event.type] ??= []).push(event),
  });
  expect(result.formatVersion).toBe(1);
  expect(lost(released.fields, fieldsOf({ result, events }))).toEqual([]);
});

describe.each(Object.keys(released.problems))('%s', (factory) => {
  const { input, instance, optimum, choices, instanceOptions } = released.problems[factory];
  const problem = library[factory](input);

  test('has the same instance, flags and optimum', async () => {
    expect(JSON.parse(JSON.stringify(problem.instance))).toMatchObject(instance);
    expect(lost(instanceOptions, problem.definition.instanceOptions ?? [])).toEqual([]);
    expect(await library.solve(problem, { threads: 1 })).toMatchObject({ status: 'optimal', ...optimum });
  });

  test.each(choices)('takes %j', async (options) => {
    const result = await library.solve(problem, { ...options, threads: 1, timeLimit: 0 });
    expect(result.problem).toBe(optimum.problem);
  });
});
