// The entry point of a pool thread. It keeps one search, with its warm solver and caches, for all its tasks.
import { parentPort, workerData } from 'node:worker_threads';
import { createControl } from '../control.js';
import { isFault, packReply, type Reply } from '../faults.js';
import type { Work } from '../shapes.js';
import { type SignalMemory, Signals } from '../signals.js';
import { type OpenSearch, type SearchAddress, SearchHolder } from '../source.js';
import type { Task, Update } from './executor.js';
import { Subtree } from './subtree.js';

export interface ThreadData {
  readonly address: SearchAddress;
  readonly memory: SignalMemory;
}

export type ThreadJob = { readonly subtree: Task } | Work | 'leave';

/**
 * What a thread says besides its replies. It has `loaded` once it has opened its search, or knows that it need not. It
 * `holds` from when it opens a search with `close` until it has `left`.
 */
export type ThreadMessage = Update | 'loaded' | 'holds' | 'left';

const { address, memory } = workerData as ThreadData;
const signals = new Signals(memory);
let holder: SearchHolder | undefined;

const send = (message: ThreadMessage): void => parentPort?.postMessage(message);

async function openHolder(): Promise<SearchHolder> {
  const { openerOf } = (await import(address.module)) as { openerOf(data: unknown): Promise<OpenSearch> };
  const opened = await SearchHolder.open(await openerOf(address.data));
  if (opened.search.close) send('holds');
  return opened;
}

/** Never ends, so that the pool gives each of its threads one such job. */
async function leave(): Promise<never> {
  send('loaded');
  if (holder?.search.close) await holder.dispose().then(() => send('left'));
  return new Promise(() => undefined);
}

async function perform(job: ThreadJob): Promise<unknown> {
  if (job === 'leave') return leave();
  holder ??= await openHolder().finally(() => send('loaded'));
  if ('subtree' in job) {
    return new Subtree(holder, signals, job.subtree, send).run();
  }
  try {
    return await holder.work(job.work, createControl(signals, job.seed));
  } catch (error) {
    if (isFault(error)) await holder.reopen();
    throw error;
  }
}

export default function handle(job: ThreadJob): Promise<Reply<unknown>> {
  return packReply(() => perform(job));
}
