import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Queue } from 'bullmq';
import { describe, expect, test } from 'vitest';
import { InputError, solve } from '../../src/index.js';
import { bicliqueProblem } from '../../src/problems/biclique/problem.js';
import { decode, encode } from '../../src/tree/codec.js';
import { costed, uniformInstance } from '../support/biclique.js';
import { lateStart } from '../support/late-start.js';
import { scratch } from '../support/scratch.js';
import { variantsOf } from '../support/seeds.js';
import { randomGraph } from './fixtures/graph.js';
import { knapsack, optimumOf, randomKnapsack } from './fixtures/knapsack.js';
import { freePort, hasRedis } from './redis-server.js';
import { cluster, long, PASSWORD, proved, short, workHere } from './redis-support.js';
import { BNP, KNAPSACK, pathOf, solveLogged, startNode, until } from './support.js';

if (!hasRedis) process.stderr.write('Skipped the cluster tests: redis-server is not installed.\n');

/** Suspends one of two workers at a moment when it holds a job. */
function freezeAtWork(worker, activeJobs) {
  return until(async () => {
    if ((await activeJobs()) < 2) return false;
    worker.child.kill('SIGSTOP');
    if ((await activeJobs()) === 2) return true;
    return !worker.child.kill('SIGCONT');
  });
}

const tasksOf = (worker) => Number(/Left run \w+: (\d+) tasks/.exec(worker.text)?.[1]);

describe.skipIf(!hasRedis)('a cluster', () => {
  test('of two worker processes shares a proof, leaves no keys and shows no password', async () => {
    const { redis, startWorker, emptied } = await cluster();
    const workers = await Promise.all([startWorker(), startWorker()]);
    const file = scratch('instance.json');
    writeFileSync(file, JSON.stringify(long));
    const run = startNode([BNP, 'solve', file, '--problem', KNAPSACK, '--redis', redis, '--json']);
    expect(await run.exit, run.text).toBe(0);
    expect(JSON.parse(run.stdout)).toMatchObject(proved(long));
    await emptied();
    for (const worker of workers) {
      worker.child.kill('SIGTERM');
      expect(await worker.exit).toBe(0);
      expect(tasksOf(worker)).toBeGreaterThan(0);
      expect(worker.text + run.text).not.toContain(PASSWORD);
    }
  });

  test('proves biclique completion with a cost for each edge', async () => {
    const { redis, startWorker } = await cluster();
    const worker = await startWorker();
    const problem = bicliqueProblem(costed(uniformInstance(20, 20, 4, 0.35, 1), 1, 1));
    const { objective } = await solve(problem, { threads: 1 });
    const result = await solve(problem, { redis, enumeration: false, onProgress: lateStart() });
    expect(result).toMatchObject({ status: 'optimal', objective });
    worker.child.kill('SIGTERM');
    await worker.exit;
    expect(tasksOf(worker)).toBeGreaterThan(0);
  });

  test.each(variantsOf(['SIGKILL', 'SIGTERM']))(
    'outlives a worker that gets %s in mid-subtree',
    async (signal) => {
      const { redis, startWorker, activeJobs, emptied } = await cluster();
      const [victim] = await Promise.all([startWorker(), startWorker()]);
      const solving = solveLogged(knapsack(long), { redis });
      await freezeAtWork(victim, activeJobs);
      victim.child.kill(signal);
      victim.child.kill('SIGCONT');
      const { result, warnings } = await solving;
      expect(result).toMatchObject(proved(long));
      if (signal === 'SIGKILL') expect(warnings.join()).toContain('fell silent');
      await emptied();
    },
  );

  test('outlives dropped connections, and a server that comes back empty', async () => {
    const { restart, redis, client, connections, startWorker, activeJobs, emptied } = await cluster();
    await Promise.all([startWorker(), startWorker()]);
    const solving = solveLogged(knapsack(long), { redis });
    await until(async () => (await activeJobs()) === 2);
    await client.client('KILL', 'TYPE', 'normal');
    await until(async () => (await connections()) === 9);
    await restart();
    const { result, warnings } = await solving;
    expect(result).toMatchObject(proved(long));
    expect(warnings.join()).toMatch(/is lost.*is back/);
    expect(warnings.join()).not.toContain(PASSWORD);
    await emptied();
  });

  test.each(variantsOf([true, false]))(
    'proves a biclique completion, with enumeration %s',
    async (enumeration) => {
      const { redis, startWorker } = await cluster();
      const workers = await Promise.all([startWorker([]), startWorker([])]);
      // The coordinator keeps a tree that never has two open subtrees, so try graphs until one is shared.
      const shared = () => workers.some(({ text }) => /: [1-9]\d* tasks/.test(text));
      for (let seed = 1; seed <= 10 && !shared(); seed++) {
        const problem = enumeration ? randomGraph(40, 5, seed, 4) : randomGraph(28, 5, seed);
        const { objective } = await solve(problem, { threads: 1 });
        const result = await solve(problem, { redis, threads: 1, enumeration, onProgress: lateStart() });
        expect(result).toMatchObject({ status: 'optimal', objective });
        await until(() =>
          workers.every(({ text }) => text.split('Joined').length === text.split('Left').length),
        );
      }
      expect(shared()).toBe(true);
    },
  );

  test('lets coordinator and worker exit while the server is gone', async () => {
    const { server, redis, startWorker, activeJobs } = await cluster();
    const worker = await startWorker();
    const file = scratch('instance.json');
    writeFileSync(file, JSON.stringify(long));
    const run = startNode([BNP, 'solve', file, '--problem', KNAPSACK, '--redis', redis, '--json']);
    await until(async () => (await activeJobs()) > 0);
    await server.stop();
    for (const { child } of [run, worker]) child.kill('SIGINT');
    expect([await run.exit, await worker.exit], run.text + worker.text).toEqual([0, 0]);
    expect(JSON.parse(run.stdout).upperBound).toBeGreaterThan(optimumOf(long));
  });

  test('is not needed for a short solve, which leaves no keys either', async () => {
    const { redis, client } = await cluster();
    const problem = knapsack(randomKnapsack(3, 1));
    expect((await solve(problem, { redis, rootOnly: true })).stoppedBy).toBe('root');
    expect(await client.keys('*')).toEqual([]);
  });

  test('keeps concurrent runs apart', async () => {
    const { redis, emptied } = await cluster();
    workHere(redis);
    const results = await Promise.all([1, 2].map((seed) => solve(knapsack(short(seed)), { redis })));
    expect(results).toMatchObject([1, 2].map((seed) => proved(short(seed))));
    await emptied();
  });

  test('takes no harm from a subtree that is delivered twice', async () => {
    const { redis, startWorker, activeJobs, emptied } = await cluster();
    const [sleeper] = await Promise.all([startWorker(), startWorker()]);
    let stalls = 0;
    const onProgress = ({ message = '' }) => {
      if (message.includes('fell silent') && ++stalls) sleeper.child.kill('SIGCONT');
    };
    const solving = solve(knapsack(long), { redis, onProgress });
    await freezeAtWork(sleeper, activeJobs);
    expect(await solving).toMatchObject(proved(long));
    expect(stalls).toBe(1);
    await emptied();
  });

  test('has workers that reject a malformed job', async () => {
    const { redis, client } = await cluster();
    const stop = new AbortController();
    const solving = solve(knapsack(long), { redis, signal: stop.signal });
    await until(async () => (await client.keys('*:plan')).length > 0);
    const [prefix, id] = (await client.keys('*:plan'))[0].split(':');
    const queue = new Queue(id, { connection: client, prefix });
    for (const text of ['not a task', encode({ id: 1, nodes: [{ bound: 'low' }] })])
      await queue.add('subtrees', text);
    workHere(redis);
    await until(async () => (await queue.getFailedCount()) === 2);
    const reasons = (await queue.getFailed()).map((job) => job.failedReason);
    expect(reasons).toEqual(['the job is no task', 'the job is no task']);
    await queue.close();
    stop.abort();
    expect((await solving).stoppedBy).toBe('signal');
  });

  test('says that it waits, and why a worker cannot help', async () => {
    const { redis, emptied } = await cluster();
    const changed = scratch('knapsack.mjs');
    const dist = pathToFileURL(pathOf('../../dist/')).href;
    writeFileSync(changed, readFileSync(KNAPSACK, 'utf8').replaceAll('../../../dist/', dist));
    workHere(redis, []);
    workHere(redis, [changed]);
    const stop = new AbortController();
    const wanted = new Set([/no workers.*bnp worker --redis/, /does not have the problem/, /differs from/]);
    const onProgress = ({ message = '' }) => {
      for (const pattern of wanted) if (pattern.test(message)) wanted.delete(pattern);
      if (wanted.size === 0) stop.abort();
    };
    const result = await solve(knapsack(long), { redis, signal: stop.signal, onProgress });
    expect(result).toMatchObject({ status: 'unknown', stoppedBy: 'signal' });
    expect(result.upperBound).toBeGreaterThan(optimumOf(long));
    await emptied();
  });

  test('has workers that load no module that the queue names', async () => {
    const { redis, client, emptied } = await cluster();
    const [module, trace] = [scratch('oracle.mjs'), scratch('loaded')];
    writeFileSync(module, `(await import('node:fs')).writeFileSync(${JSON.stringify(trace)}, '');`);
    const stop = new AbortController();
    const solving = solve(knapsack(long), { redis, signal: stop.signal });
    await until(async () => (await client.keys('*:plan')).length > 0);
    const [key] = await client.keys('*:plan');

    await client.set(key, encode({ ...decode(await client.get(key)), pricing: [module] }));
    const log = workHere(redis);
    await until(() => log.join().includes('has no oracle'));
    expect(existsSync(trace)).toBe(false);
    stop.abort();
    await solving;
    await emptied();
  });

  test('passes on an InputError, and clears away the run of a dead coordinator', async () => {
    const { redis, client, emptied } = await cluster();
    await client.sadd('bnp1:runs', '0123456789abcdef');
    await client.set('bnp1:0123456789abcdef:plan', 'left behind');
    workHere(redis);
    const fault = { kind: 'input', level: 3 };
    await expect(solve(knapsack({ ...short(1), fault }), { redis })).rejects.toThrow(InputError);
    await emptied();
  });

  test('refuses a wrong password without showing it', async () => {
    const { server } = await cluster();
    const redis = `redis://:wrong-word@127.0.0.1:${server.port}`;
    const { message } = await solve(knapsack(long), { redis }).catch((error) => error);
    expect(message).toMatch(/Cannot reach Redis at redis:\/\/127\.0\.0\.1:\d+ \(WRONGPASS/);
    expect(message).not.toContain('wrong-word');
  });
});

test('an unreachable server and a malformed URL are named without the password', async () => {
  const port = await freePort();
  const run = startNode([BNP, 'worker', '--redis', `redis://me:${PASSWORD}@127.0.0.1:${port}`]);
  expect(await run.exit).toBe(2);
  expect(run.text).toBe(`bnp: Cannot reach Redis at redis://127.0.0.1:${port} (ECONNREFUSED).\n`);
  const { message } = await solve(knapsack(long), { redis: `:${PASSWORD}@127.0.0.1` }).catch(
    (error) => error,
  );
  expect(message).toContain('must have the form');
  expect(message).not.toContain(PASSWORD);
});
