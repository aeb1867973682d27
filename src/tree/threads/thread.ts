// The entry point of a pool thread. It keeps one search, with its warm solver and caches, for all its tasks.
import { parentPort, workerData } from 'node:worker_threads';
import { createControl } from '../control.js';
import { isFault, packReply, type Reply } from '../faults.js';
import { type SignalMemory, Signals } from '../signals.js';
import { type OpenSearch, type SearchAddress, SearchHolder } from '../source.js';
import type { Task } from './executor.js';
import { Subtree } from './subtree.js';

export interface ThreadData {
  readonly address: SearchAddress;
  readonly memory: SignalMemory;
}

export type ThreadJob = { readonly subtree: Task } | { readonly work: unknown; readonly seed: number };

const { address, memory } = workerData as ThreadData;
const signals = new Signals(memory);
let holder: SearchHolder | undefined;

async function openHolder(): Promise<SearchHolder> {
  const { openerOf } = (await import(address.module)) as { openerOf(data: unknown): Promise<OpenSearch> };
  return SearchHolder.open(await openerOf(address.data));
}

async function perform(job: ThreadJob): Promise<unknown> {
  holder ??= await openHolder();
  if ('subtree' in job) {
    return new Subtree(holder, signals, job.subtree, (update) => parentPort?.postMessage(update)).run();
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
