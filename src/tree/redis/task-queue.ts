import type { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { WorkerLost } from '../../model/errors.js';
import type { Update } from '../threads/executor.js';
import { ATTEMPTS, type Reply, unpackReply } from '../faults.js';
import { isUpdate } from '../shapes.js';
import type { ClientGroup } from './client-group.js';
import { type Connection, QUEUE_OPTIONS } from './connection.js';
import { readAs, RunStore } from './run-store.js';

/** How often in a row `repair` must miss a job before it counts as lost: its answer may be on the way. */
const MISSES = 6;
/** Redis keeps about this many events, each perhaps with a report, for a coordinator that is cut off. */
const KEPT_EVENTS = 1000;
/** Once an answer of so many characters is heard, the events before it are removed. */
const LONG_ANSWER = 1e5;

interface Pending {
  readonly task: number;
  readonly text: string;
  readonly onUpdate: (update: Update) => void;
  readonly settle: (reply: string | WorkerLost) => void;
  /** How many jobs have carried the task. */
  sent: number;
  misses: number;
}

/**
 * The coordinator's end of a run's BullMQ queue. BullMQ retries failed and stalled jobs; a job or an answer
 * that Redis loses is made up for by a new job. The first answer to any job of a task counts.
 */
export class TaskQueue {
  private readonly clients: ClientGroup;
  private readonly redis: Redis;
  private readonly store: RunStore;
  private readonly queue: Queue<string, string>;
  private events: QueueEvents;
  private readonly pending = new Map<number, Pending>();
  private tasks = 0;
  private closed = false;

  constructor(
    private readonly connection: Connection,
    private readonly run: string,
    private readonly onStall: () => void,
  ) {
    this.clients = connection.newGroup();
    this.redis = this.clients.open();
    this.store = new RunStore(this.redis, run);
    const streams = { events: { maxLen: KEPT_EVENTS } };
    const options = { ...QUEUE_OPTIONS, connection: this.redis, streams, skipMetasUpdate: true };
    this.queue = new connection.bullmq.Queue(run, options);
    this.queue.on('error', this.report);
    this.events = this.listen();
  }

  /** How many tasks wait for an answer. */
  get size(): number {
    return this.pending.size;
  }

  /** `text` is an encoded task. Rejects with a WorkerLost if it is worth repeating. */
  async submit<Value>(
    text: string,
    isReply: (value: unknown) => value is Reply<Value>,
    onUpdate: (update: Update) => void = () => {},
  ): Promise<Value> {
    const task = ++this.tasks;
    const outcome = await new Promise<string | WorkerLost>((settle) => {
      const entry = { task, text, onUpdate, settle, sent: 0, misses: 0 };
      this.pending.set(task, entry);
      this.send(entry);
    });
    this.pending.delete(task);
    if (outcome instanceof WorkerLost) throw outcome;
    const reply = readAs(isReply, outcome);
    if (!reply) throw new WorkerLost('its answer was malformed');
    return unpackReply(reply);
  }

  /** Restores what Redis has lost. To be called a few times a second. */
  async repair(): Promise<void> {
    const { queue } = this;
    await this.store.restoreQueue(queue.metaValues, [...this.pending.values()].map(jobIdOf));
    if (this.pending.size === 0) return;
    const queued = new Set(await queue.getRanges(['wait', 'active'], 0, -1));
    const lost: Pending[] = [];
    for (const entry of this.pending.values()) {
      entry.misses = queued.has(jobIdOf(entry)) ? 0 : entry.misses + 1;
      // The wait grows, so that even the slowest answer arrives in the end.
      if (entry.misses >= MISSES * entry.sent) lost.push(entry);
    }
    if (lost.some(({ sent }) => sent > 1)) this.listenAgain();
    for (const entry of lost) this.send(entry);
  }

  /** Tasks that wait for an answer are abandoned. */
  close(): void {
    this.closed = true;
    this.pending.clear();
    Promise.all([this.events.close(), this.queue.close()]).catch(this.report);
    this.clients.close();
  }

  /** Closing rejects the commands that still wait, which is no fault of the server. */
  private readonly report = (error: Error): void => {
    if (!this.closed) this.connection.report(error);
  };

  /** Each job has a new id: BullMQ would drop it as a duplicate if any part of the last one were left. */
  private send(entry: Pending): void {
    if (this.closed) return;
    entry.sent++;
    entry.misses = 0;
    const options = { jobId: jobIdOf(entry), attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: true };
    this.queue
      .add('subtrees', entry.text, options)
      .then(() => this.store.renewKeys([options.jobId]))
      .catch(this.report);
  }

  /** Reads all events that Redis holds. One that is heard twice does no harm. */
  private listen(): QueueEvents {
    const { bullmq } = this.connection;
    const options = { ...QUEUE_OPTIONS, connection: this.redis, lastEventId: '0-0' };
    const events = new bullmq.QueueEvents(this.run, options);
    events.on('error', this.report);
    events.on('stalled', this.onStall);
    events.on('progress', ({ jobId, data }) => {
      const update = readAs(isUpdate, data);
      if (update) this.pendingOf(jobId)?.onUpdate(update);
    });
    events.on('completed', ({ jobId, returnvalue }, event) => {
      this.pendingOf(jobId)?.settle(returnvalue);
      if (returnvalue?.length > LONG_ANSWER) this.store.trimEvents(event).catch(this.report);
    });
    events.on('failed', ({ jobId, failedReason }) => {
      const entry = this.pendingOf(jobId);
      // An earlier job may fail for the very loss that the latest makes up for.
      if (entry && jobIdOf(entry) === jobId) entry.settle(new WorkerLost(failedReason));
    });
    return events;
  }

  /**
   * A task that is lost twice suggests that the answers come and are not heard. BullMQ's reader ends at an
   * error, and skips all events of a server that has come back with an earlier clock.
   */
  private listenAgain(): void {
    this.events.close().catch(this.report);
    this.events = this.listen();
  }

  private pendingOf(jobId: string): Pending | undefined {
    return this.pending.get(Number(/^task-(\d+)-\d+$/.exec(jobId)?.[1]));
  }
}

function jobIdOf({ task, sent }: Pending): string {
  return `task-${task}-${sent}`;
}
