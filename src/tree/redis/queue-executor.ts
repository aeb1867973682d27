import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, PluginError } from '../../model/errors.js';
import { encode, withoutCaches } from '../codec.js';
import type { Helpers } from '../explorer.js';
import { isAnswer, isReport } from '../shapes.js';
import type { Executor, Report, Task, Update } from '../threads/executor.js';
import { now, type Signals } from '../signals.js';
import { CommonWriter } from './common-store.js';
import { Connection } from './connection.js';
import { LiveWorkers } from './live-workers.js';
import { type Notice, RunStore } from './run-store.js';
import { TaskQueue } from './task-queue.js';
import { repeat, within } from './waiting.js';

const NOTICE_MILLISECONDS = 20;
const ROUND_MILLISECONDS = 250;
/** For how many rounds tasks wait for a worker before the user is told. An outage has no rounds. */
const ROUNDS_WITHOUT_WORKERS = 12;
/** How long the workers get to leave, from when the search stops. */
const LEAVE_MILLISECONDS = 500;
/** A server that has not taken note of the stop in this time is left to the workers to tidy up. */
const SILENCE_MILLISECONDS = 800;
/** How long the removal of the keys may take. The workers finish what is left. */
const CLEANUP_MILLISECONDS = 1000;

/**
 * Runs tasks on the workers of a Redis server. All that Redis holds can be written again from here, so it
 * needs no persistence.
 */
export class QueueExecutor implements Executor, Helpers {
  readonly remote = true;
  readonly milliseconds = 1000;
  private readonly store: RunStore;
  private readonly queue: TaskQueue;
  private readonly common: CommonWriter;
  private readonly workers = new LiveWorkers();
  private readonly closing = new AbortController();
  private readonly loops: Promise<unknown>;
  private posted: Notice | null = null;
  private roundsWithoutWorkers = 0;
  /** The first notice of the end: when it was sent, and the server's answer. */
  private end: { readonly time: number; readonly answered: Promise<unknown> } | null = null;

  private constructor(
    private readonly connection: Connection,
    private readonly description: string,
    private readonly signals: Signals,
    private readonly warn: (message: string) => void,
  ) {
    const id = randomBytes(8).toString('hex');
    const onStall = (): void => warn('A worker fell silent. Its subtrees go to another.');
    this.store = new RunStore(connection.redis, id);
    this.common = new CommonWriter(this.store);
    this.queue = new TaskQueue(connection, id, onStall);
    const { signal } = this.closing;
    this.loops = Promise.all([
      repeat(ROUND_MILLISECONDS, signal, () => this.renew(), connection.report),
      repeat(ROUND_MILLISECONDS, signal, () => this.queue.repair(), connection.report),
      repeat(NOTICE_MILLISECONDS, signal, () => this.postChanges(), connection.report),
    ]);
  }

  /**
   * Announces a run. `description` is what a worker needs to open the search. There is no executor if the
   * solve is stopped before the server has answered.
   */
  static async open(
    url: string,
    description: unknown,
    signals: Signals,
    warn: (message: string) => void,
  ): Promise<QueueExecutor | undefined> {
    const text = encodePlain('An instance', description, InputError);
    const connection = await Connection.open(url, { log: warn, warn, stopped: () => signals.stopped() });
    if (connection) return new QueueExecutor(connection, text, signals, warn);
    warn('The solve was stopped before Redis had answered.');
    return undefined;
  }

  get threads(): number {
    return this.workers.threads;
  }

  /** Without workers one task still waits in the queue, for the first to come. */
  get lanes(): number {
    return Math.max(1, this.threads);
  }

  async run(task: Task, onUpdate: (update: Update) => void): Promise<Report> {
    const common = task.common && (await this.common.write(task.common));
    const sent = { ...task, nodes: withoutCaches(task.nodes), common };
    const text = encodePlain("A node's state", sent, PluginError);
    this.postChanges().catch(this.connection.report);
    return this.queue.submit(text, isReport, onUpdate);
  }

  async work(work: unknown, seed: number): Promise<unknown> {
    return this.queue.submit(encodePlain('A task', { work, seed }, PluginError), isAnswer);
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.closing.abort();
    this.queue.close();
    this.post().catch(connection.report);
    if (await this.serverAnswers()) {
      await within(CLEANUP_MILLISECONDS, this.removeRun()).catch(connection.report);
    }
    connection.close();
  }

  private notice(): Notice {
    const { signals, closing } = this;
    const ended = signals.stopped() || closing.signal.aborted;
    return { incumbent: signals.incumbent, hungry: signals.hungry, ended };
  }

  private post(): Promise<void> {
    this.posted = this.notice();
    const posting = this.store.post(this.posted);
    if (this.posted.ended) this.end ??= { time: now(), answered: Promise.allSettled([posting]) };
    return posting;
  }

  private async postChanges(): Promise<void> {
    const { incumbent, hungry, ended } = this.notice();
    const { posted } = this;
    if (posted?.incumbent !== incumbent || posted.hungry !== hungry || posted.ended !== ended)
      await this.post();
  }

  /** Renews the lease and the announcement, and counts the workers. */
  private async renew(): Promise<void> {
    await this.post();
    await this.store.announce(this.description, this.common.names);
    await this.common.check();
    this.workers.update(await this.store.workers());
    this.tellOfWorkers();
  }

  private tellOfWorkers(): void {
    for (const refusal of this.workers.refusals) this.warn(`A worker cannot take part: ${refusal}`);
    const waiting = this.workers.threads === 0 && this.queue.size > 0;
    this.roundsWithoutWorkers = waiting ? this.roundsWithoutWorkers + 1 : 0;
    if (this.roundsWithoutWorkers < ROUNDS_WITHOUT_WORKERS) return;
    this.warn(
      `There are no workers, so the search waits. Start one: bnp worker --redis ${this.connection.place}`,
    );
  }

  private async serverAnswers(): Promise<boolean> {
    if (!this.end || this.connection.redis.status !== 'ready') return false;
    // An answer may be here and not yet read.
    const left = Math.max(NOTICE_MILLISECONDS, this.end.time + SILENCE_MILLISECONDS - now());
    return (await within(left, this.end.answered)) !== undefined;
  }

  /** Our loops and the workers would write some keys again, so they end first. A late worker tidies up. */
  private async removeRun(): Promise<void> {
    await this.loops;
    const deadline = (this.end?.time ?? now()) + LEAVE_MILLISECONDS;
    do {
      await sleep(NOTICE_MILLISECONDS);
      this.workers.update(await this.store.workers());
    } while (this.workers.threads > 0 && now() < deadline);
    await this.store.remove();
  }
}

function encodePlain(what: string, value: unknown, Fault: new (message: string) => Error): string {
  try {
    return encode(value);
  } catch (error) {
    throw new Fault(`${what} must be plain data to reach other machines: ${(error as Error).message}.`);
  }
}
