import { InputError } from '../model/errors.js';
import { threadObstacle } from '../platform/index.js';
import type { Executors } from '../tree/manager.js';
import type { QueueExecutor } from '../tree/redis/queue-executor.js';
import type { Signals } from '../tree/signals.js';
import type { Plan } from './open-search.js';
import { addressOf, type OracleChoice } from './portable-plan.js';

export interface ExecutorOptions {
  readonly threads?: number;
  readonly defaultThreads: number;
  readonly pricing?: readonly OracleChoice[];
  readonly redis?: string;
}

/**
 * The threads and the queue that a solve may use.
 * With a queue, the threads only help with exclusive nodes.
 */
export async function openExecutors(
  plan: Plan,
  options: ExecutorOptions,
  signals: Signals,
  warn: (message: string) => void,
): Promise<Executors & { close(): Promise<unknown> }> {
  const { threads = options.defaultThreads, redis } = options;
  const obstacle = threadObstacle();
  if (obstacle) {
    if (redis) throw new InputError(`The option redis cannot be used, since ${obstacle}.`);
    if (threads > 1) warn(`No threads can start, since ${obstacle}. The solve runs on one thread.`);
    return { close: async () => {} };
  }
  const address = addressOf(plan, options.pricing);
  if ('obstacle' in address) {
    const remedy = 'Export it, with module: import.meta.url.';
    if (redis) throw new InputError(`${address.obstacle}, so it cannot run on other machines. ${remedy}`);
    if (options.threads && threads > 1) warn(`${address.obstacle}, so it runs on one thread. ${remedy}`);
    return { close: async () => {} };
  }
  const { ThreadPool } = await import('../tree/threads/thread-pool.js');
  const pool = threads > 1 ? new ThreadPool(threads, { address, memory: signals.memory }) : undefined;
  let queue: QueueExecutor | undefined;
  if (redis) {
    const { describePlan } = await import('./remote-plan.js');
    const { QueueExecutor } = await import('../tree/redis/queue-executor.js');
    queue = await QueueExecutor.open(redis, describePlan(plan, address), signals, warn);
  }
  return {
    executor: queue ?? pool,
    helpers: pool,
    workers: queue,
    close: () => Promise.all([queue?.close(), pool?.close()]),
  };
}
