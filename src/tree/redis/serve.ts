import { randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { decode } from '../codec.js';
import { now } from '../signals.js';
import type { SearchAddress } from '../source.js';
import { Connection } from './connection.js';
import { QueueConsumer } from './queue-consumer.js';
import { RunStore } from './run-store.js';
import { aborted, pause, repeat, unlessAborted } from './waiting.js';

const RUNS_MILLISECONDS = 200;
const NOTICE_MILLISECONDS = 40;
const BEAT_MILLISECONDS = 1000;
/** How long a worker stays out of a run after an error. */
const RETRY_MILLISECONDS = 2000;
/** How long a worker that is stopped still waits for the server. */
const CLEANUP_MILLISECONDS = 1000;

export interface Service {
  readonly threads: number;
  readonly signal: AbortSignal;
  readonly log: (message: string) => void;
  /** Gets what the user has to mend. */
  readonly warn: (message: string) => void;
  /** Turns a run's description into a search that this machine may run. Throws, to say why not. */
  readonly accept: (description: unknown) => Promise<{ name: string; address: SearchAddress }>;
}

/** Takes part in every run that it can, until the signal is aborted. */
export async function serve(url: string, service: Service): Promise<void> {
  const { signal, log, warn } = service;
  const connection = await Connection.open(url, { log, warn, stopped: () => signal.aborted });
  if (!connection) return;
  try {
    await new WorkerService(connection, service).serve();
  } finally {
    connection.close();
  }
}

class WorkerService {
  private readonly runs = new Map<string, Promise<unknown>>();
  private readonly stopping = new AbortController();
  /** Ends the last waits for the server. */
  private readonly overdue = new AbortController();

  constructor(
    private readonly connection: Connection,
    private readonly service: Service,
  ) {
    // Every run listens to both.
    setMaxListeners(Infinity, this.stopping.signal, this.overdue.signal);
  }

  async serve(): Promise<void> {
    const { place, report } = this.connection;
    const { threads, signal, log } = this.service;
    log(`Waiting for work from ${place}, with ${threads} thread${threads === 1 ? '' : 's'}.`);
    void repeat(RUNS_MILLISECONDS, this.stopping.signal, () => this.findRuns(), report);
    await aborted(signal);
    this.stopping.abort();
    const timer = setTimeout(() => this.overdue.abort(), CLEANUP_MILLISECONDS);
    await Promise.all(this.runs.values());
    clearTimeout(timer);
  }

  private async findRuns(): Promise<void> {
    const { redis, report } = this.connection;
    const { signal } = this.stopping;
    for (const id of await RunStore.runs(redis)) {
      if (this.runs.has(id) || signal.aborted) continue;
      const serving = this.serveRun(new RunStore(redis, id))
        .catch((error: Error) => (report(error), pause(RETRY_MILLISECONDS, signal)))
        .finally(() => this.runs.delete(id));
      this.runs.set(id, serving);
    }
  }

  /** Stays with a run until it ends or the worker stops. Whoever finds a run dead removes its keys. */
  private async serveRun(store: RunStore): Promise<void> {
    const description = await unlessAborted(this.stopping.signal, store.descriptionIfLive());
    if (description) await this.takePart(store, description);
    await unlessAborted(this.overdue.signal, store.removeIfDead());
  }

  private async takePart(store: RunStore, description: string): Promise<void> {
    const worker = randomBytes(8).toString('hex');
    const consumer = await this.openConsumer(store, description);
    try {
      await this.follow(store, worker, consumer);
    } finally {
      if (consumer instanceof QueueConsumer) {
        await consumer.close();
        this.service.log(`Left run ${store.id}: ${consumer.summary}.`);
      }
      await unlessAborted(this.overdue.signal, store.leave(worker));
    }
  }

  /** The consumer or, in words, why there is none. */
  private async openConsumer(store: RunStore, description: string): Promise<QueueConsumer | string> {
    const { accept, threads, log, warn } = this.service;
    try {
      const { name, address } = await accept(decode(description));
      log(`Joined run ${store.id} (${name}).`);
      return new QueueConsumer(this.connection, store, address, threads);
    } catch (error) {
      const { message } = error as Error;
      warn(`Cannot take part in run ${store.id}: ${message}`);
      return message;
    }
  }

  /** Passes the coordinator's signals to the threads and sends heartbeats, until it is time to leave. */
  private async follow(store: RunStore, worker: string, consumer: QueueConsumer | string): Promise<void> {
    const { signal } = this.stopping;
    const working = consumer instanceof QueueConsumer;
    const heartbeat = working ? { threads: consumer.threads } : { threads: 0, refusal: consumer };
    let beat = 0;
    let nextBeat = 0;
    for (;;) {
      const notice = await unlessAborted(signal, store.notice());
      if (!notice || notice.ended) return;
      if (working && consumer.failure) throw consumer.failure;
      if (working) consumer.signals.follow(notice);
      if (now() >= nextBeat) {
        nextBeat = now() + BEAT_MILLISECONDS;
        await unlessAborted(signal, store.sendHeartbeat(worker, { ...heartbeat, beat: beat++ }));
      }
      await pause(NOTICE_MILLISECONDS, signal);
    }
  }
}
