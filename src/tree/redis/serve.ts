import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { decode } from '../codec.js';
import { now } from '../signals.js';
import type { SearchAddress } from '../source.js';
import { RunStore } from './run-store.js';
import { connect, type Connection, repeat, within } from './connection.js';
import { QueueConsumer } from './queue-consumer.js';

const RUNS_MILLISECONDS = 200;
const NOTICE_MILLISECONDS = 40;
const BEAT_MILLISECONDS = 1000;
const CLEANUP_MILLISECONDS = 1000;

export interface Service {
  readonly threads: number;
  readonly signal: AbortSignal;
  readonly log: (message: string) => void;
  /** Turns a run's description into a search that this machine may run. Throws, to say why not. */
  readonly accept: (description: unknown) => Promise<{ name: string; address: SearchAddress }>;
}

/** Takes part in every run that it can, until the signal is aborted. */
export async function serve(url: string, service: Service): Promise<void> {
  const { threads, signal, log } = service;
  const connection = await connect(url, log);
  const runs = new Map<string, Promise<void>>();
  const complain = (error: Error): void => log(`Redis at ${connection.place}: ${error.message}`);
  const joinRuns = async (): Promise<void> => {
    for (const id of await RunStore.runs(connection.redis)) {
      if (runs.has(id) || signal.aborted) continue;
      const serving = serveRun(connection, new RunStore(connection.redis, id), service).catch(complain);
      runs.set(
        id,
        serving.finally(() => runs.delete(id)),
      );
    }
  };
  log(`Waiting for work from ${connection.place}, with ${threads} thread${threads === 1 ? '' : 's'}.`);
  void repeat(RUNS_MILLISECONDS, signal, joinRuns, complain);
  await aborted(signal);
  await Promise.all(runs.values());
  connection.close();
}

/** Stays with a run until it ends or the worker stops. Whoever finds a run dead removes its keys. */
async function serveRun(connection: Connection, store: RunStore, service: Service): Promise<void> {
  const { signal, log } = service;
  const lookUp = Promise.all([store.notice(), store.description()]);
  if (!(await within(5 * CLEANUP_MILLISECONDS, lookUp))) return;
  const [notice, description] = await lookUp;
  if (notice && description && !notice.ended && !signal.aborted) {
    const worker = randomBytes(8).toString('hex');
    const consumer = await openConsumer(connection, store, description, service);
    await followRun(store, worker, consumer, signal);
    if (consumer instanceof QueueConsumer) {
      await consumer.end();
      log(`Left run ${store.id}: ${consumer.summary}.`);
    }
    await within(CLEANUP_MILLISECONDS, store.leave(worker));
  }
  await within(CLEANUP_MILLISECONDS, removeIfDead(store));
}

/** The consumer or, in words, why there is none. */
async function openConsumer(
  connection: Connection,
  store: RunStore,
  description: string,
  { accept, threads, log }: Service,
): Promise<QueueConsumer | string> {
  try {
    const { name, address } = await accept(decode(description));
    log(`Joined run ${store.id} (${name}).`);
    return new QueueConsumer(connection, store, address, threads);
  } catch (error) {
    const { message } = error as Error;
    log(`Cannot take part in run ${store.id}: ${message}`);
    return message;
  }
}

/** Passes the coordinator's signals to the threads and gives signs of life, until it is time to leave. */
async function followRun(
  store: RunStore,
  worker: string,
  consumer: QueueConsumer | string,
  stop: AbortSignal,
): Promise<void> {
  const over = new AbortController();
  const end = (): void => over.abort();
  const heartbeat =
    consumer instanceof QueueConsumer ? { threads: consumer.threads } : { threads: 0, refusal: consumer };
  let beat = 0;
  let nextBeat = 0;
  const step = async (): Promise<void> => {
    const notice = await store.notice();
    if (!notice || notice.ended || over.signal.aborted) return end();
    if (consumer instanceof QueueConsumer) consumer.signals.follow(notice);
    if (now() < nextBeat) return;
    nextBeat = now() + BEAT_MILLISECONDS;
    await store.sendHeartbeat(worker, { ...heartbeat, beat: beat++ });
  };
  stop.addEventListener('abort', end, { signal: over.signal });
  if (stop.aborted) end();
  void repeat(NOTICE_MILLISECONDS, over.signal, step, end);
  await aborted(over.signal);
}

async function removeIfDead(store: RunStore): Promise<void> {
  if (!(await store.notice())) await store.remove();
}

async function aborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}
