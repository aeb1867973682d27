import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { expect, onTestFinished } from 'vitest';
import { runWorker } from '../../src/index.js';
import { optimumOf, randomKnapsack } from './fixtures/knapsack.js';
import { startRedis } from './redis-server.js';
import { BNP, KNAPSACK, pathOf, SHARED, startNode, until } from './support.js';

export const PASSWORD = 'open-sesame';
/** Its nodes sleep, so that it takes some seconds on any machine and little of its time. */
export const long = randomKnapsack(18, 5, { ...SHARED, nodeSleep: 0.3 });
export const short = (seed) => randomKnapsack(14, seed, SHARED);
export const proved = (instance) => ({ status: 'optimal', objective: optimumOf(instance) });

/** The rules of the user in the manual. */
export const DOCUMENTED_ACL = /^ACL SETUSER bnp ([^`]+)/m
  .exec(readFileSync(pathOf('../../docs/guides/cluster.md'), 'utf8'))![1]
  .replace('PASSWORD', PASSWORD)
  .trim()
  .split(/\s+/);

/**
 * A server for one test. `redis` is the URL of the manual's user, and `client` may do anything. The test
 * fails if that user is refused a command, unless it has taken a permission away with `permit`.
 */
export async function cluster(moreSettings = []) {
  const settings = [...moreSettings, '--user', 'bnp', ...DOCUMENTED_ACL];
  const server = await startRedis({ password: PASSWORD, settings });
  const redis = `redis://bnp:${PASSWORD}@127.0.0.1:${server.port}`;
  const client = new Redis(server.url, { maxRetriesPerRequest: null }).on('error', () => {});
  let asDocumented = true;
  const expectNoRefusals = async () => {
    // A server that has had a signal may not answer.
    if (!asDocumented || server.process.killed) return;
    const entries = (await client.acl('LOG')) as string[][];
    expect(entries.filter((entry) => entry.includes('bnp'))).toEqual([]);
  };
  onTestFinished(async () => {
    await expectNoRefusals().finally(() => (client.disconnect(), server.stop()));
  });
  const restart = async (newSettings = []) => {
    await expectNoRefusals();
    await server.stop();
    const { port } = server;
    Object.assign(
      server,
      await startRedis({ port, password: PASSWORD, settings: [...newSettings, ...settings] }),
    );
  };
  const permit = (...rules) => {
    asDocumented &&= rules.every((rule) => rule.startsWith('+'));
    return client.acl('SETUSER', 'bnp', ...rules);
  };
  /** The key of that name of the only run, once it exists. */
  const keyOf = async (name) => {
    let key;
    await until(async () => ([key] = await client.keys(`bnp1:*:${name}`)).length > 0);
    return key;
  };
  const activeJobs = async () => {
    const [list] = await client.keys('*:active');
    return list ? client.llen(list) : 0;
  };
  const connections = async () => String(await client.client('LIST')).split('user=bnp').length - 1;
  const startWorker = async (flags = ['--problem', KNAPSACK]) => {
    const worker = startNode([BNP, 'worker', '--redis', redis, '--threads', '1', ...flags]);
    await until(() => worker.text.includes('Waiting for work'));
    return worker;
  };
  const emptied = () => until(async () => (await client.dbsize()) === 0);
  return { server, redis, client, restart, permit, keyOf, activeJobs, connections, startWorker, emptied };
}

/** A worker in this process, which stops after the test. Returns its log. */
export function workHere(redis, modules = [KNAPSACK]) {
  const stop = new AbortController();
  const lines = [];
  const done = runWorker({
    redis,
    modules,
    threads: 1,
    signal: stop.signal,
    onLog: (line) => lines.push(line),
  });
  onTestFinished(() => (stop.abort(), done));
  return lines;
}
