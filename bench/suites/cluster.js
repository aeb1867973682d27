import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { hasRedis, startRedis } from '../../test/tree/redis-server.js';
import { longProofs } from '../comparisons.js';
import { number, proofTime, ratio, seconds } from '../harness/format.js';
import { bnpScript } from '../harness/process.js';
import { having, listed, range } from '../harness/summary.js';

const defaultLimit = 600;

/** Resolves once it waits for work. `stop` ends it, and gives the figures that it logged. */
async function startWorker(url) {
  const child = spawn(process.execPath, [bnpScript(), 'worker', '--redis', url, '--threads', '1']);
  const closed = once(child, 'close');
  let log = '';
  child.stderr.on('data', (chunk) => (log += chunk));
  await Promise.race([once(child.stderr, 'data'), closed]);
  return async function stop() {
    child.kill('SIGTERM');
    await closed;
    const figures = /(\d+) tasks, \d+ nodes, ([\d.]+) s of search, (\d+) kB/.exec(log) ?? [];
    const [tasks, searchSeconds, kilobytes] = figures.slice(1).map(Number);
    return { tasks, searchSeconds, kilobytes };
  };
}

async function solveWith(count, bench, url, instance) {
  const workers = await Promise.all(Array.from({ length: count }, () => startWorker(url)));
  const options = { threads: 1, timeLimit: bench.timeLimit(defaultLimit) };
  const solving = bench.solve(instance, ['--redis', url], options);
  await solving.catch(() => {});
  const figures = await Promise.all(workers.map((stop) => stop()));
  return { ...(await solving), figures };
}

/** With two workers. A second in which they do not search counts as one that no number of them would shorten. */
function taskCells({ seconds: total, figures }, alone) {
  const [tasks, searchSeconds, kilobytes] = ['tasks', 'searchSeconds', 'kilobytes'].map((key) =>
    figures.reduce((sum, worker) => sum + worker[key], 0),
  );
  const serial = total - searchSeconds / figures.length;
  const forecast = (workers) => ratio(alone.seconds / (serial + searchSeconds / workers));
  return {
    tasks: number(tasks),
    's a task': seconds(searchSeconds / tasks),
    'kB a task': number(Math.round(kilobytes / tasks)),
    'serial s': seconds(serial),
    'with 16': forecast(16),
    'with 256': forecast(256),
  };
}

export default {
  title: 'Workers over Redis',
  order: 310,
  method: (bench) =>
    'Three proofs of public biclique instances, with a coordinator and one or two `bnp worker` processes, all ' +
    `with one thread, and \`redis-server\` on loopback. The limit is ${bench.timeLimit(defaultLimit)} s.`,
  summary: (rows) =>
    `Two workers are faster than one by ${listed(having(rows, 'speed-up').map((row) => `${row['speed-up']} on ${row.instance}`))}. ` +
    `By the time in which they do not search, 16 workers would gain at most ${range(rows, 'with 16')}, and 256 at most ${range(rows, 'with 256')}.`,
  async run(bench) {
    if (!hasRedis) throw new Error('It needs redis-server.');
    const redis = await startRedis();
    const [times, sizes] = [[], []];
    try {
      for (const instance of [...bench.instances('biclique', /^100-100-5-0\.3\./), ...longProofs(bench)]) {
        const { name } = instance;
        const one = await solveWith(1, bench, redis.url, instance);
        const two = await solveWith(2, bench, redis.url, instance);
        const bothProved = one.status === 'optimal' && two.status === 'optimal';
        const speedUp = bothProved ? ratio(one.seconds / two.seconds) : '';
        times.push({
          instance: name,
          'one worker': proofTime(one),
          'two workers': proofTime(two),
          'speed-up': speedUp,
        });
        if (bothProved) sizes.push({ instance: name, ...taskCells(two, one) });
      }
    } finally {
      await redis.stop();
    }
    const note =
      'Task sizes with two workers. The serial time is the whole time less half of their search. The forecasts divide ' +
      "one worker's time by the serial time plus an equal share of the search.";
    return [{ rows: times }, { rows: sizes, note }];
  },
};
