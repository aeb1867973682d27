import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { WorkerLost } from '../../model/errors.js';
import { encode, withoutCaches } from '../codec.js';
import type { Report, Update } from '../threads/executor.js';
import { ATTEMPTS, packReply, type Reply } from '../faults.js';
import { isTask, isWork, type SentTask, type Work } from '../shapes.js';
import { now, Signals } from '../signals.js';
import type { SearchAddress } from '../source.js';
import { ThreadPool } from '../threads/thread-pool.js';
import type { ClientGroup } from './client-group.js';
import { CommonReader } from './common-store.js';
import { type Connection, QUEUE_OPTIONS } from './connection.js';
import { isConnectionError, isLostJob } from './errors.js';
import { readAs, type RunStore } from './run-store.js';
import { within } from './waiting.js';

/**
 * A job whose worker has not renewed its lock for this long goes to another. Other threads do the
 * computing, so a live worker always can.
 */
const LOCK_MILLISECONDS = 4000;
const STALLED_CHECK_MILLISECONDS = 1000;
/** How long running tasks get to hand back their work when the worker leaves. */
const GRACE_MILLISECONDS = 800;
const POLL_MILLISECONDS = 10;
/** The most characters of an answer to a task of `parallel`. */
const LONGEST_ANSWER = 1e8;

/** An answer that cannot be sent counts as lost, and the coordinator then does the task. */
function encodeAnswer(reply: Reply<unknown>): string {
  let cause = 'it is too long';
  try {
    const text = encode(reply);
    if (text.length <= LONGEST_ANSWER) return text;
  } catch (error) {
    cause = (error as Error).message;
  }
  return encode({ error: { name: WorkerLost.name, message: `its answer cannot be sent: ${cause}` } });
}

/** A worker's part in one run: it takes the run's jobs, and does them on threads of its own. */
export class QueueConsumer {
  readonly signals = Signals.create(Infinity);
  /** The error after which it has stopped taking jobs. */
  failure: Error | null = null;
  private readonly pool: ThreadPool;
  private readonly common: CommonReader;
  private readonly clients: ClientGroup;
  private readonly redis: Redis;
  private readonly worker: Worker<string, string>;
  /** The jobs whose answer has not yet reached Redis. */
  private readonly active = new Set<Job<string, string>>();
  private readonly done = { tasks: 0, nodes: 0, seconds: 0, characters: 0 };
  private abandoned = false;

  constructor(
    private readonly connection: Connection,
    private readonly store: RunStore,
    address: SearchAddress,
    readonly threads: number,
  ) {
    this.pool = new ThreadPool(threads, { address, memory: this.signals.memory });
    this.common = new CommonReader(store);
    this.clients = connection.newGroup();
    this.redis = this.clients.open();
    this.worker = new connection.bullmq.Worker<string, string>(store.id, (job) => this.answer(job), {
      ...QUEUE_OPTIONS,
      connection: this.redis,
      concurrency: threads,
      lockDuration: LOCK_MILLISECONDS,
      stalledInterval: STALLED_CHECK_MILLISECONDS,
      maxStalledCount: ATTEMPTS,
      drainDelay: 1,
      runRetryDelay: 500,
    });
    this.worker.on('active', (job) => this.active.add(job));
    this.worker.on('completed', (job) => this.active.delete(job));
    this.worker.on('failed', (job) => job && this.active.delete(job));
    this.worker.on('error', this.onError);
  }

  /** What was done, in words. */
  get summary(): string {
    const { tasks, nodes, seconds, characters } = this.done;
    const kilobytes = Math.ceil(characters / 1000);
    return `${tasks} tasks, ${nodes} nodes, ${seconds.toFixed(2)} s of search, ${kilobytes} kB of jobs and answers`;
  }

  /** Hands back the open nodes of running tasks. What does not come back in time is recovered as stalled. */
  async close(): Promise<void> {
    this.stop();
    await within(GRACE_MILLISECONDS, this.drain()).catch(this.onError);
    this.abandoned = true;
    await this.worker.close(true);
    this.clients.close();
    await this.pool.close();
  }

  /** BullMQ outlasts an outage and a lost job. After any other error it would try again without a pause. */
  private readonly onError = (error: Error): void => {
    if (isConnectionError(error) || isLostJob(error)) return;
    this.failure ??= error;
    this.stop();
  };

  private stop(): void {
    // If it waited for the running jobs, BullMQ would reconnect after them, even once it is closed.
    void this.worker.pause(true);
    this.signals.stop();
  }

  /** The answer to a PING comes after that to any request for a job that is still under way. */
  private async drain(): Promise<void> {
    while (!this.abandoned) {
      await this.redis.ping();
      if (this.active.size === 0) return;
      await sleep(POLL_MILLISECONDS);
    }
  }

  /** Throws only what is worth another attempt. A plug-in's error is an answer, and ends the solve. */
  private async answer(job: Job<string, string>): Promise<string> {
    const task = readAs((value) => isTask(value) || isWork(value), job.data);
    if (!task) throw new this.connection.bullmq.UnrecoverableError('the job is no task');
    const notice = await this.store.notice();
    if (notice) this.signals.follow(notice);
    const send = (update: Update): void => void job.updateProgress(encode(update)).catch(this.onError);
    const reply = await packReply(() => ('work' in task ? this.work(task) : this.search(task, send)));
    if (this.abandoned) throw new WorkerLost('the worker has left');
    if ('error' in reply && reply.error.name === WorkerLost.name) throw new WorkerLost(reply.error.message);
    const text = 'work' in task ? encodeAnswer(reply) : encode(reply);
    this.done.tasks++;
    this.done.characters += job.data.length + text.length;
    return text;
  }

  private async search(task: SentTask, send: (update: Update) => void): Promise<Report> {
    const common = task.common === undefined ? undefined : await this.common.read(task.common);
    const report = await this.pool.run({ ...task, common }, send);
    this.done.nodes += report.tally.nodes;
    this.done.seconds += report.milliseconds / 1000;
    return { ...report, open: withoutCaches(report.open) };
  }

  /** Work that was cut short cannot be handed back as nodes can, so another worker gets all of it. */
  private async work({ work, seed }: Work): Promise<unknown> {
    const began = now();
    const answer = await this.pool.work(work, seed);
    this.done.seconds += (now() - began) / 1000;
    if (this.signals.stopped()) throw new WorkerLost('the worker has left');
    return answer;
  }
}
