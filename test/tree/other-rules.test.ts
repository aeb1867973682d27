// A thread, a worker or a checkpoint must have the problem of the solve, and not one that merely has its name.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { fingerprintOf } from '../../src/formulations/fingerprint.js';
import { defineProblem, listOracle, pathModel, solve } from '../../src/index.js';
import { codeIn } from '../../src/run/code.js';
import { scratch } from '../support/scratch.js';
import teams, { rates } from './fixtures/teams.js';
import { hasRedis } from './redis-server.js';
import { cluster } from './redis-support.js';
import { pathOf, solveLogged } from './support.js';

const instance = { size: 14, seed: 1 };
const branching = { strongBranching: false, cuts: false, enumeration: false };

function surcharge(amount: number) {
  rates.surcharge = amount;
  onTestFinished(() => void (rates.surcharge = 0));
}

describe('threads', () => {
  async function expectFallback(problem, reason: RegExp) {
    const { objective } = await solve(problem, { ...branching, threads: 1 });
    const { result, warnings } = await solveLogged(problem, { ...branching, threads: 2 });
    expect(warnings).toEqual([expect.stringMatching(reason)]);
    expect(result).toMatchObject({ status: 'optimal', objective, threads: 1 });
  }

  test('give way to one if the rules differ there', () => {
    surcharge(10);
    return expectFallback(teams(instance), /other answers on a worker.*runs on one thread/);
  });

  test('even in one group that the fingerprint misses, if the root uses it', () => {
    const usual = fingerprintOf(teams(instance));
    onTestFinished(() => void (rates.bargain = ''));
    rates.bargain = '0,5,8,12';
    expect(fingerprintOf(teams(instance))).toBe(usual);
    return expectFallback(teams(instance), /other answers on a worker.*runs on one thread/);
  });

  test('and if their copy of the instance has lost a getter', () => {
    class Instance {
      size = 14;
      seed = 9;
      get most() {
        return 3;
      }
    }
    return expectFallback(teams(new Instance()), /without getters/);
  });

  test('and if the module does not export the problem', () => {
    const renamed = defineProblem({ ...teams.definition, name: 'crews' });
    return expectFallback(renamed(instance), /exports no problem named crews/);
  });

  test("refute the root's claim with their own columns", async () => {
    const options = { ...branching, threads: 2, pricing: ['two-faced'], checkOracles: false };
    await expect(solve(teams({ size: 14, seed: 9 }), options)).rejects.toThrow(
      /"two-faced" gave a bound that a known column contradicts/,
    );
  });
});

test.skipIf(!hasRedis)('a worker whose rules differ is turned away', async () => {
  const { redis, startWorker } = await cluster();
  surcharge(10);
  await startWorker(['--problem', pathOf('./fixtures/teams.js')]);
  const stop = new AbortController();
  const onProgress = ({ message = '' }) =>
    /other answers than the coordinator's/.test(message) && stop.abort();
  const result = await solve(teams(instance), { ...branching, redis, signal: stop.signal, onProgress });
  expect(result.stoppedBy).toBe('signal');
});

describe('a checkpoint is refused after a change that leaves its solution as it was', () => {
  const base = { name: 'vans', sense: 'min', usage: 'exactly-once', items: () => 8 };
  const weights = [5, 4, 4, 3, 2, 2, 7, 3];
  const load = (items) => items.reduce((sum, item) => sum + weights[item], 0);
  const byLoad = (limit) => ({ cost: (_, items) => (load(items) <= limit ? 50 + 3 * load(items) : null) });
  const byList = (longest) => {
    const list = [...weights.map((_, item) => [item]), [0, 1], [2, 3, 4]].filter(
      ({ length }) => length <= longest,
    );
    const oracle = listOracle('list', () => list.map((items, data) => ({ items, data })));
    return { data: true, cost: () => 1, oracles: [oracle] };
  };
  const byGraph = (limit) => {
    const vertices = [...weights.map((_, item) => ({ item, windows: [[0, limit]] })), {}];
    const arcs = [...vertices.keys()].flatMap((from) =>
      [...vertices.keys()]
        .filter((to) => to !== from)
        .map((to) => ({ from, to, cost: 1, uses: [weights[to] ?? 0] })),
    );
    return pathModel({
      data: true,
      graph: () => ({ resources: ['load'], vertices, arcs, source: 8, sink: 8 }),
    });
  };
  const byRow = (most) => ({
    ...byLoad(10),
    constraints: () => [{ terms: [[1, {}]], relation: '<=', rightHandSide: most }],
  });

  test.each([
    ['a limit in cost', byLoad, 10, 11],
    ['a list', byList, 2, 3],
    ['a graph', byGraph, 10, 11],
    ['a constraint', byRow, 5, 6],
  ])('%s', async (_, rules, before, after) => {
    const path = scratch('vans.bnp');
    const problem = (value) => defineProblem({ ...base, ...rules(value) })({});
    const { objective } = await solve(problem(before), { checkpoint: path });
    expect(await solve(problem(before), { resume: path })).toMatchObject({ status: 'optimal', objective });
    await expect(solve(problem(after), { resume: path })).rejects.toThrow(/rules have changed/);
  });
});

describe('code is compared with all that it imports', () => {
  /** Writes the files into one folder, and returns the path of the first. */
  function written(files: Record<string, string>, folder = dirname(scratch('any'))) {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return join(folder, Object.keys(files)[0]);
  }

  test.each([
    [{ 'a.js': "import b from './b.js';", 'b.js': 'export * from "./c.js"; import "./a.js";' }, 'c.js'],
    [{ 'a.js': "await import('./b.cjs');", 'b.cjs': "require('./c');" }, 'c.js'],
    [{ 'a.ts': "import { b } from './b.js';" }, 'b.ts'],
    [{ 'a.py': 'import json, b\n', 'b.py': 'from c import price\n' }, 'c.py'],
  ])('%j reaches %s, wherever it lies and however its lines end', (files, last) => {
    const [first, same, other] = ['1\n', '1\r\n', '2\n'].map((text) =>
      codeIn(written({ ...files, [last]: text })),
    );
    expect(same).toBe(first);
    expect(other).not.toBe(first);
  });

  test('so a checkpoint is refused after a change that no sample meets, unless the user vouches for it', async () => {
    const module = written({ 'vans.js': "import './prices.js';", 'prices.js': '1' });
    const problem = defineProblem({ ...teams.definition, module: pathToFileURL(module).href })({
      size: 6,
      seed: 1,
    });
    const path = scratch('vans.bnp');
    const { objective } = await solve(problem, { threads: 1, checkpoint: path });
    expect(await solve(problem, { threads: 1, resume: path })).toMatchObject({ objective });
    written({ 'prices.js': '2' }, dirname(module));
    await expect(solve(problem, { threads: 1, resume: path })).rejects.toThrow(/code has changed/);
    expect(await solve(problem, { threads: 1, resume: path, sameRules: true })).toMatchObject({ objective });
  });

  test('and without a module, the text of its functions is', async () => {
    const { cost } = teams.definition;
    const bargain = (instance, items) => (`${items}` === '0,5,8,12' ? 1 : cost(instance, items));
    const [before, after] = [cost, bargain].map((each) =>
      defineProblem({ ...teams.definition, module: undefined, pricing: undefined, oracles: [], cost: each })(
        instance,
      ),
    );
    expect(fingerprintOf(after)).toBe(fingerprintOf(before));
    const path = scratch('teams.bnp');
    await solve(before, { checkpoint: path });
    await expect(solve(after, { resume: path })).rejects.toThrow(/code has changed/);
  });
});
