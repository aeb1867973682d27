import { statSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { InputError, PluginError, solve } from '../../src/index.js';
import { createOwnSearch } from '../../src/run/methods/own-search.js';
import { WorkerLost } from '../../src/model/errors.js';
import { Journal } from '../../src/tree/journal.js';
import { TreeManager } from '../../src/tree/manager.js';
import { now, Signals } from '../../src/tree/signals.js';
import { SearchHolder } from '../../src/tree/source.js';
import { scratch } from '../support/scratch.js';
import helped from './fixtures/helped.js';
import { knapsack, optimumOf, randomKnapsack } from './fixtures/knapsack.js';
import { KNAPSACK, pathOf, scripted, SHARED, solveLogged, startNode } from './support.js';

const library = JSON.stringify(pathToFileURL(pathOf('../../dist/index.js')));

describe('threads', () => {
  test('parallel gives the same answers, in order, wherever its tasks run', async () => {
    const answers = async (threads) => JSON.parse((await solveLogged(helped({}), { threads })).warnings[0]);
    const [alone, together] = [await answers(1), await answers(2)];
    expect(together.map(({ task, draw }) => [task, draw])).toEqual(
      alone.map(({ task, draw }) => [task, draw]),
    );
    expect(together.map(({ threadId }) => threadId)).not.toContain(alone[0].threadId);
  });

  test('a problem without a module runs on one, with a warning if more were asked for', async () => {
    const problem = scripted(() => ({ fate: 'infeasible', bound: Infinity }));
    const { result, warnings } = await solveLogged(problem, { threads: 2 });
    expect(result.threads).toBe(1);
    expect(warnings).toEqual([expect.stringContaining('has no module, so it runs on one thread')]);
    expect((await solveLogged(problem, { threads: undefined })).warnings).toEqual([]);
  });

  test('an instance that cannot be cloned is named', async () => {
    await expect(solve(helped({ cost: () => 1 }), { threads: 2 })).rejects.toThrow(PluginError);
  });

  test('they start from node -e, and the process exits by itself after concurrent calls', async () => {
    const script = `
      import { solve } from ${library};
      import { knapsack, randomKnapsack } from ${JSON.stringify(pathToFileURL(KNAPSACK))};
      const run = (seed) => solve(knapsack(randomKnapsack(14, seed, { rootSleep: 320 })), { threads: 2, timeLimit: 999 });
      console.log(JSON.stringify((await Promise.all([1, 2].map(run))).map((result) => result.objective)));`;
    const run = startNode(['--input-type=module', '--max-old-space-size=500', '-e', script]);
    expect(await run.exit, run.text).toBe(0);
    expect(JSON.parse(run.text)).toEqual([1, 2].map((seed) => optimumOf(randomKnapsack(14, seed))));
  });

  test('a script that solves its own problem on import is told so', async () => {
    const path = scratch('script.mjs');
    writeFileSync(
      path,
      `import { defineSearchProblem, solve } from ${library};
       import helped from ${JSON.stringify(pathToFileURL(pathOf('./fixtures/helped.js')))};
       export const mine = defineSearchProblem({ ...helped.definition, module: import.meta.url });
       await solve(mine({}), { threads: 2, onProgress: ({ message }) => message && console.log(message) });`,
    );
    const run = startNode([path]);
    expect(await run.exit).toBe(0);
    expect(run.text).toContain('calls solve when it is imported');
  });
});

describe('faults', () => {
  const plain = randomKnapsack(12, 3);
  const faulty = (fault, threads) =>
    solveLogged(knapsack({ ...plain, ...(threads > 1 && SHARED), fault }), { threads });

  test.each([
    ['solver', 0, 1],
    ['solver', 4, 1],
    ['solver', 4, 2],
    ['exit', 4, 2],
  ])('a passing fault (%s, level %i, %i threads) is retried', async (kind, level, threads) => {
    const log = scratch('strikes');
    const { result, warnings } = await faulty({ kind, level, log, times: 2 }, threads);
    expect(statSync(log).size).toBeGreaterThanOrEqual(2);
    expect(result).toMatchObject({ status: 'optimal', objective: optimumOf(plain) });
    expect(warnings.join()).toContain('Its work is repeated');
  });

  test.each([
    ['solver', 1],
    ['exit', 2],
  ])('a subtree that keeps failing (%s) stays in the bound', async (kind, threads) => {
    const { result, warnings } = await faulty({ kind, level: 2, items: [0, 1] }, threads);
    expect(result).toMatchObject({ status: 'feasible', stoppedBy: null });
    expect(result.upperBound).toBeGreaterThan(optimumOf(plain));
    expect(warnings.join()).toContain('given up, and its bound still counts');
  });

  /** A search whose subtrees all go to an executor that does `run` with them. */
  async function outcomeWith(run, seconds) {
    const problem = knapsack({ ...plain, ...SHARED });
    const holder = await SearchHolder.open(async () => createOwnSearch(problem, { disable: [] }));
    const signals = Signals.create(now() + 1000 * seconds);
    const journal = new Journal({ start: now(), sign: -1, traceNodes: 0 }, signals);
    const options = { seed: 1, gap: 0, nodeLimit: Infinity, rootOnly: false, budget: 100 };
    const executor = { lanes: 1, milliseconds: 50, run };
    return new TreeManager(holder, signals, journal, options, { executor }).run();
  }

  test('tasks that never answer do not outlast the time limit, and stay in the bound', async () => {
    const { lower, stoppedBy } = await outcomeWith(() => new Promise(() => {}), 0.5);
    expect(stoppedBy).toBe('time');
    expect(lower).toBeLessThan(-optimumOf(plain));
  });

  test('when every task is lost, nothing is proved', async () => {
    const { lower, best } = await outcomeWith(() => Promise.reject(new WorkerLost('gone')), Infinity);
    expect(best).toBeNull();
    expect(lower).toBeLessThan(-optimumOf(plain));
  });

  test('a root that keeps failing is not infeasible', async () => {
    expect((await faulty({ kind: 'solver', level: 0 }, 1)).result.status).toBe('unknown');
  });

  test('an InputError keeps its class across threads, and is not retried', async () => {
    const log = scratch('strikes');
    await expect(faulty({ kind: 'input', level: 1, items: [0], log, times: 9 }, 2)).rejects.toThrow(
      InputError,
    );
    expect(statSync(log).size).toBe(1);
  });
});
