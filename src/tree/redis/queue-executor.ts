import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue, QueueEvents } from 'bullmq';
import { InputError } from '../../model/errors.js';
import { encode, withoutCaches } from '../codec.js';
import type { Executor, Report, Task, Update } from '../threads/executor.js';
import { ATTEMPTS, type Reply, unpackReply, WorkerLost } from '../faults.js';
import { isReply, isUpdate } from '../shapes.js';
import { now, type Signals } from '../signals.js';
import { RunStore, type Notice, PREFIX, readAs } from './run-store.js';
import { connect, type Connection, repeat, within } from './connection.js';
import { LiveWorkers } from './live-workers.js';

const NOTICE_MILLISECONDS = 20;
const ROUND_MILLISECONDS = 250;
/** How long tasks wait for a worker before the user is told. */
const NO_WORKERS_MILLISECONDS = 3000;
/** How long a job may be neither in the queue nor answered before it is sent again. */
const MISSING_MILLISECONDS = 2000;
const CLEANUP_MILLISECONDS = 1000;
/** Redis keeps about this many events, each perhaps with a report, for a coordinator that is cut off. */
const KEPT_EVENTS = 1000;

interface Job {
  readonly text: string;
  readonly onUpdate: (update: Update) => void;
  readonly settle: (reply: Reply<Report> | WorkerLost) => void;
  /** When it was last known to be in the queue. */
  seen: number;
}

/**
 * Sends tasks through a BullMQ queue of the run's own. BullMQ retries failed and stalled jobs. Only the first
 * answer to a job counts, and all that Redis holds can be sent again, so Redis needs no persistence.
 */
export class QueueExecutor implements Executor {
  readonly milliseconds = 1000;
  private readonly store: RunStore;
  private readonly queue: Queue<string, string>;
  private readonly events: QueueEvents;
  private readonly workers = new LiveWorkers();
  private readonly jobs = new Map<string, Job>();
  private readonly closing = new AbortController();
  private posted: Notice | null = null;
  private lastServed = now();

  private constructor(
    private readonly connection: Connection,
    private readonly description: string,
    private readonly signals: Signals,
    private readonly warn: (message: string) => void,
  ) {
    const { bullmq, redis } = connection;
    const id = randomBytes(8).toString('hex');
    const options = { connection: redis, prefix: PREFIX };
    this.store = new RunStore(redis, id);
    this.queue = new bullmq.Queue(id, { ...options, streams: { events: { maxLen: KEPT_EVENTS } } });
    this.events = new bullmq.QueueEvents(id, { ...options, lastEventId: '0-0' });
    // The connection tells of its own troubles.
    this.queue.on('error', () => {});
    this.events.on('error', () => {});
    this.listen();
  }

  /** Announces a run. `description` is what a worker needs to open the search. */
  static async open(
    url: string,
    description: unknown,
    signals: Signals,
    warn: (message: string) => void,
  ): Promise<QueueExecutor> {
    const text = encodeDescription(description);
    const connection = await connect(url, warn);
    const executor = new QueueExecutor(connection, text, signals, warn);
    const { signal } = executor.closing;
    const complain = (error: Error): void => warn(`Redis at ${connection.place}: ${error.message}`);
    void repeat(ROUND_MILLISECONDS, signal, () => executor.makeRound(), complain);
    void repeat(NOTICE_MILLISECONDS, signal, () => executor.postChanges(), complain);
    return executor;
  }

  /** Without workers one task still waits in the queue, for the first to come. */
  get lanes(): number {
    return Math.max(1, this.workers.threads);
  }

  async run(task: Task, onUpdate: (update: Update) => void): Promise<Report> {
    const id = `task-${task.id}`;
    const text = encode({ ...task, nodes: withoutCaches(task.nodes) });
    const reply = await new Promise<Reply<Report> | WorkerLost>((settle) => {
      this.jobs.set(id, { text, onUpdate, settle, seen: now() });
      // If this fails, the next rounds miss the job and send it again.
      Promise.all([this.postChanges(), this.enqueue(id, text)]).catch(() => {});
    });
    this.jobs.delete(id);
    if (reply instanceof WorkerLost) throw reply;
    return unpackReply(reply);
  }

  async close(): Promise<void> {
    this.closing.abort();
    if (this.connection.redis.status === 'ready') await within(CLEANUP_MILLISECONDS, this.dismissWorkers());
    await within(CLEANUP_MILLISECONDS, Promise.all([this.events.close(), this.queue.close()]));
    if (this.connection.redis.status === 'ready') await within(CLEANUP_MILLISECONDS, this.store.remove());
    this.connection.close();
  }

  private listen(): void {
    this.events.on('progress', ({ jobId, data }) => {
      const update = readAs(isUpdate, data);
      if (update) this.jobs.get(jobId)?.onUpdate(update);
    });
    this.events.on('completed', ({ jobId, returnvalue }) => {
      this.jobs
        .get(jobId)
        ?.settle(readAs(isReply, returnvalue) ?? new WorkerLost('its answer was malformed'));
    });
    this.events.on('failed', ({ jobId, failedReason }) => {
      this.jobs.get(jobId)?.settle(new WorkerLost(failedReason));
    });
    this.events.on('stalled', () => this.warn('A worker fell silent. Its subtrees go to another.'));
  }

  private async enqueue(jobId: string, text: string): Promise<void> {
    const options = { jobId, attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: true };
    await this.queue.add('subtrees', text, options);
  }

  private notice(): Notice {
    const { signals, closing } = this;
    const ended = signals.stopped() || closing.signal.aborted;
    return { incumbent: signals.incumbent, hungry: signals.hungry, ended };
  }

  private post(): Promise<void> {
    this.posted = this.notice();
    return this.store.post(this.posted);
  }

  private async postChanges(): Promise<void> {
    const { incumbent, hungry, ended } = this.notice();
    const { posted } = this;
    if (posted?.incumbent !== incumbent || posted.hungry !== hungry || posted.ended !== ended)
      await this.post();
  }

  /** Renews the lease, counts the workers, and restores whatever Redis has lost. */
  private async makeRound(): Promise<void> {
    await this.post();
    await this.store.announce(this.description);
    this.workers.update(await this.store.workers());
    this.tellOfWorkers();
    for (const [id, job] of [...this.jobs]) {
      if (now() < job.seen + MISSING_MILLISECONDS) continue;
      const missing = (await this.queue.getJobState(id)) === 'unknown';
      if (missing) await sleep(ROUND_MILLISECONDS); // Its answer may be on the way.
      if (missing && this.jobs.has(id) && !this.closing.signal.aborted) await this.enqueue(id, job.text);
      job.seen = now();
    }
  }

  private tellOfWorkers(): void {
    for (const refusal of this.workers.refusals) this.warn(`A worker cannot take part: ${refusal}`);
    if (this.workers.threads > 0 || this.jobs.size === 0) this.lastServed = now();
    if (now() < this.lastServed + NO_WORKERS_MILLISECONDS) return;
    this.warn(
      `There are no workers, so the search waits. Start one: bnp worker --redis ${this.connection.place}`,
    );
  }

  /** A worker that is still there when the keys are removed would write some of them again. */
  private async dismissWorkers(): Promise<void> {
    await this.post();
    const deadline = now() + CLEANUP_MILLISECONDS;
    do {
      await sleep(NOTICE_MILLISECONDS);
      this.workers.update(await this.store.workers());
    } while (this.workers.threads > 0 && now() < deadline);
  }
}

function encodeDescription(description: unknown): string {
  try {
    return encode(description);
  } catch (error) {
    throw new InputError(
      `An instance must be plain data to reach other machines: ${(error as Error).message}.`,
    );
  }
}
