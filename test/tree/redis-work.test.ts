import { describe, expect, onTestFinished, test } from 'vitest';
import { solve } from '../../src/index.js';
import { sharedWords } from '../../src/problems/biclique/lists.js';
import { CommonReader, CommonWriter } from '../../src/tree/redis/common-store.js';
import { RunStore } from '../../src/tree/redis/run-store.js';
import { lateStart } from '../support/late-start.js';
import { variantsOf } from '../support/seeds.js';
import { errands } from './fixtures/errands.js';
import { randomGraph } from './fixtures/graph.js';
import { hasRedis } from './redis-server.js';
import { cluster } from './redis-support.js';
import { pathOf, solveLogged, until } from './support.js';

const FLAGS = ['--problem', pathOf('fixtures/errands.js')];

describe.skipIf(!hasRedis)('workers', () => {
  test.each(variantsOf(['SIGTERM', 'SIGKILL']))(
    'finish every task of a node, although one gets %s',
    async (signal) => {
      const { redis, startWorker, activeJobs, emptied } = await cluster();
      const [victim] = await Promise.all([startWorker(FLAGS), startWorker(FLAGS)]);
      const solving = solve(errands({ count: 4, steps: 80 }), { redis, threads: 1 });
      await until(async () => (await activeJobs()) === 2);
      victim.child.kill(signal);
      expect(await solving).toMatchObject({ status: 'optimal', objective: 4 });
      await emptied();
    },
  );

  test.each(['exit', 'answer'])('leave a task to the coordinator if they fail at its %s', async (fault) => {
    const { redis, startWorker } = await cluster();
    await Promise.all([startWorker(FLAGS), startWorker(FLAGS)]);
    const { result, warnings } = await solveLogged(errands({ count: 3, steps: 1, fault }), {
      redis,
      threads: 1,
    });
    expect(result).toMatchObject({ status: 'optimal', objective: 3 });
    expect(warnings.join()).toContain('The coordinator does its task');
  });

  test('do not hold up a solve that is stopped while they have its tasks', async () => {
    const { redis, startWorker, activeJobs, emptied } = await cluster();
    await Promise.all([startWorker(FLAGS), startWorker(FLAGS)]);
    const stop = new AbortController();
    const solving = solve(errands({ count: 4, steps: 1e9 }), { redis, threads: 1, signal: stop.signal });
    await until(async () => (await activeJobs()) === 2);
    stop.abort();
    expect(await solving).toMatchObject({ stoppedBy: 'signal', objective: null });
    await emptied();
  });

  test('are sent the lists of biclique completion', async () => {
    const { redis, client, startWorker, emptied } = await cluster();
    await Promise.all([startWorker([]), startWorker([])]);
    const monitor = await client.monitor();
    onTestFinished(() => monitor.disconnect());
    let reads = 0;
    monitor.on('monitor', (_, [name, key]) => (reads += Number(name === 'get' && /common-\w+-0$/.test(key))));
    for (let seed = 1; seed <= 10 && reads === 0; seed++) {
      const problem = randomGraph(46, 5, seed, 3);
      const { objective } = await solve(problem, { threads: 1 });
      const result = await solve(problem, { redis, threads: 1, onProgress: lateStart() });
      expect(result).toMatchObject({ status: 'optimal', objective });
    }
    expect(reads).toBeGreaterThan(0);
    await emptied();
  });
});

describe.skipIf(!hasRedis)('common data', () => {
  const commonOf = (words) => {
    const bulk = sharedWords(words);
    bulk.forEach((_, at) => (bulk[at] = 7 * at));
    return { bulk, again: bulk, part: bulk.subarray(5, 9), none: sharedWords(0), own: Float64Array.of(0.1) };
  };

  test('arrives whole and in shared memory, or not at all, and is written again once it is missed', async () => {
    const { client } = await cluster();
    const store = new RunStore(client, 'run');
    const [writer, common] = [new CommonWriter(store), commonOf(1.5e6)];
    const name = await writer.write(common);
    const { bulk, again, ...rest } = await new CommonReader(store).read(name);
    expect(bulk.length === 1.5e6 && bulk.every((word, at) => word === 7 * at)).toBe(true);
    expect([again === bulk, bulk.buffer instanceof SharedArrayBuffer]).toEqual([true, true]);
    expect(rest).toEqual({ part: Int32Array.of(35, 42, 49, 56), none: new Int32Array(0), own: common.own });

    await writer.check();
    expect(await writer.write(common)).toBe(name);
    await client.del(`bnp1:run:${name}-1`);
    expect(await new CommonReader(store).read(name)).toBeUndefined();
    await writer.check();
    expect(await new CommonReader(store).read(await writer.write(common))).toBeDefined();
    expect(await client.keys(`*${name}*`)).toEqual([]);
  });

  test('leaves nothing on a server that has no room for it', async () => {
    const { client } = await cluster(['--maxmemory', '10mb']);
    const store = new RunStore(client, 'run');
    const name = await new CommonWriter(store).write(commonOf(6e6));
    expect(await new CommonReader(store).read(name)).toBeUndefined();
    expect(await client.dbsize()).toBe(0);
  });
});
