import type { Job } from 'bullmq';
import { encode, withoutCaches } from '../codec.js';
import type { Report, Update } from '../threads/executor.js';
import { ATTEMPTS, packReply, WorkerLost } from '../faults.js';
import { isTask } from '../shapes.js';
import { Signals } from '../signals.js';
import type { SearchAddress } from '../source.js';
import { ThreadPool } from '../threads/thread-pool.js';
import { type RunStore, PREFIX, readAs } from './run-store.js';
import { type Connection, within } from './connection.js';

/**
 * A job whose worker has not renewed its lock for this long goes to another.
 * Threads compute, so that holds.
 */
const LOCK_MILLISECONDS = 4000;
const STALLED_CHECK_MILLISECONDS = 1000;
/** How long running tasks get to hand back their work when the worker leaves. */
const GRACE_MILLISECONDS = 800;

/** A worker's part in one run: it takes the run's jobs, and does them on threads of its own. */
export class QueueConsumer {
  readonly signals = Signals.create(Infinity);
  private readonly pool: ThreadPool;
  private readonly worker;
  private readonly active = new Set<Promise<unknown>>();
  private readonly done = { tasks: 0, nodes: 0, seconds: 0, characters: 0 };
  private abandoned = false;

  constructor(
    private readonly connection: Connection,
    private readonly store: RunStore,
    address: SearchAddress,
    readonly threads: number,
  ) {
    this.pool = new ThreadPool(threads, { address, memory: this.signals.memory });
    this.worker = new connection.bullmq.Worker<string, string>(store.id, (job) => this.track(job), {
      connection: connection.redis,
      prefix: PREFIX,
      concurrency: threads,
      lockDuration: LOCK_MILLISECONDS,
      stalledInterval: STALLED_CHECK_MILLISECONDS,
      maxStalledCount: ATTEMPTS,
      drainDelay: 1,
      runRetryDelay: 500,
    });
    // The connection tells of its own troubles, and a lost lock only means that a job is done twice.
    this.worker.on('error', () => {});
  }

  /** What was done, in words. */
  get summary(): string {
    const { tasks, nodes, seconds, characters } = this.done;
    const kilobytes = Math.ceil(characters / 1000);
    return `${tasks} tasks, ${nodes} nodes, ${seconds.toFixed(2)} s of search, ${kilobytes} kB of jobs and answers`;
  }

  /** Hands back the open nodes of running tasks. What does not come back in time is recovered as stalled. */
  async end(): Promise<void> {
    const paused = this.worker.pause();
    this.signals.stop();
    await within(GRACE_MILLISECONDS, this.active.size > 0 ? paused : Promise.resolve());
    this.abandoned = true;
    paused.catch(() => {});
    await within(GRACE_MILLISECONDS, this.worker.close(true));
    await this.pool.close();
  }

  private track(job: Job<string, string>): Promise<string> {
    const answer = this.answer(job).finally(() => this.active.delete(answer));
    this.active.add(answer);
    return answer;
  }

  /** Throws only what is worth another attempt. A plug-in's error is an answer, and ends the solve. */
  private async answer(job: Job<string, string>): Promise<string> {
    const task = readAs(isTask, job.data);
    if (!task) throw new this.connection.bullmq.UnrecoverableError('the job is no task');
    const notice = await this.store.notice();
    if (notice) this.signals.follow(notice);
    const send = (update: Update): void => void job.updateProgress(encode(update)).catch(() => {});
    const reply = await packReply(async () => this.portable(await this.pool.run(task, send)));
    if (this.abandoned) throw new WorkerLost('the worker has left');
    if ('error' in reply && reply.error.name === WorkerLost.name) throw new WorkerLost(reply.error.message);
    const text = encode(reply);
    this.done.characters += job.data.length + text.length;
    return text;
  }

  private portable(report: Report): Report {
    this.done.tasks++;
    this.done.nodes += report.tally.nodes;
    this.done.seconds += report.milliseconds / 1000;
    return { ...report, open: withoutCaches(report.open) };
  }
}
