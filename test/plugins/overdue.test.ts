import { describe, expect, it } from 'vitest';
import { binPacking, coloring, solve } from '../../src/index.js';
import { unaided } from '../support/grouping.js';
import { range } from '../support/lists.js';

const bins = unaided(binPacking({ capacity: 10, weights: [2, 3, 3, 4, 4, 5, 6, 7] }));

describe.each([false, true])('an oracle that never answers, with checkOracles %s', (checkOracles) => {
  const options = { threads: 1, checkOracles };

  it('does not outlast the time limit', async () => {
    const silent = { name: 'silent', exact: true, price: () => new Promise<never>(() => undefined) };
    const result = await solve(bins, { ...options, pricing: [silent], timeLimit: 1 });
    expect(result.stoppedBy).toBe('time');
  });

  it('does not outlast a signal, and proves nothing', async () => {
    const stop = new AbortController();
    const price = () => new Promise<never>(() => stop.abort());
    const pricing = [{ name: 'silent', exact: true, price }];
    const result = await solve(bins, { ...options, pricing, signal: stop.signal });
    expect(result.stoppedBy).toBe('signal');
    expect(result.status).not.toBe('optimal');
  });
});

const never = () => new Promise<never>(() => undefined);
const { price } = bins.definition.oracles[0];
const ring = unaided(coloring({ edges: range(5).map((vertex) => [vertex, (vertex + 1) % 5]) }));

it.each([
  ['heuristic', bins, { heuristics: [{ name: 'silent', run: never }] }],
  ['guess', bins, { guessDuals: never }],
  ['finish', ring, { finish: { list: never, explore: never }, integerCosts: false }],
  [
    'task',
    bins,
    { oracles: [{ name: 'knapsack', work: never, price: (r) => r.parallel([1]).then(() => price(r)) }] },
  ],
])('a %s that never answers does not outlast the time limit', async (_, problem, members) => {
  const definition = { ...problem.definition, ...members };
  const result = await solve({ ...problem, definition }, { threads: 1, timeLimit: 1 });
  expect(result.stoppedBy).toBe('time');
  expect(result.status).not.toBe('optimal');
});
