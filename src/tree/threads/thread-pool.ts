import type { Worker } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { PluginError, WorkerLost } from '../../model/errors.js';
import { importModule } from '../../platform/index.js';
import type { Helpers } from '../explorer.js';
import { type Reply, unpackReply } from '../faults.js';
import { within } from '../redis/waiting.js';
import type { Executor, Report, Task, Update } from './executor.js';
import type { ThreadData, ThreadJob, ThreadMessage } from './thread.js';

/** How long threads get to close their searches, before they are ended as they are. */
const LEAVING_MILLISECONDS = 700;
/** How long they get to load their modules first. Node never closes the files of a thread that is ended meanwhile. */
const LOADING_MILLISECONDS = 5000;

/** Worker threads, started on first use. They search subtrees, or help with an exclusive node. */
export class ThreadPool implements Executor, Helpers {
  readonly milliseconds = 50;
  private pool: Promise<Piscina<ThreadJob, Reply<unknown>>> | null = null;
  private closed = false;
  /** How many threads have a search to close. */
  private holding = 0;
  private allLoaded: Promise<unknown> = Promise.resolve();
  private allLeft = (): void => {};
  private readonly listeners = new Map<number, (update: Update) => void>();

  constructor(
    readonly threads: number,
    private readonly data: ThreadData,
  ) {}

  get lanes(): number {
    return this.threads;
  }

  async run(task: Task, onUpdate: (update: Update) => void): Promise<Report> {
    this.listeners.set(task.id, onUpdate);
    try {
      return (await this.submit({ subtree: task })) as Report;
    } finally {
      this.listeners.delete(task.id);
    }
  }

  work(task: unknown, seed: number): Promise<unknown> {
    return this.submit({ work: task, seed });
  }

  async close(): Promise<void> {
    this.closed = true;
    const pool = await this.pool?.catch(() => null);
    if (pool) await this.dismiss(pool);
    await pool?.destroy();
  }

  private async dismiss(pool: Piscina<ThreadJob, Reply<unknown>>): Promise<void> {
    for (let thread = 0; thread < this.threads; thread++) pool.run('leave').catch(() => {});
    await within(LOADING_MILLISECONDS, this.allLoaded);
    if (this.holding > 0)
      await within(LEAVING_MILLISECONDS, new Promise<void>((resolve) => (this.allLeft = resolve)));
  }

  private hear(message: ThreadMessage | null): void {
    if (message === 'holds') this.holding++;
    else if (message === 'left' && --this.holding === 0) this.allLeft();
    else if (message && typeof message === 'object') this.listeners.get(message.task)?.(message);
  }

  private async submit(job: ThreadJob): Promise<unknown> {
    let reply: Reply<unknown>;
    try {
      const pool = this.closed ? null : await (this.pool ??= this.start());
      if (!pool || this.closed) throw new Error('the pool is closed');
      reply = await pool.run(job);
    } catch (error) {
      const { name, message } = error instanceof Error ? error : new Error(String(error));
      if (name !== 'DataCloneError' && !/could not be cloned/.test(message)) throw new WorkerLost(message);
      throw new PluginError(
        `Instances, nodes and tasks must be plain data to reach other threads, but ${message}`,
      );
    }
    return unpackReply(reply);
  }

  private async start(): Promise<Piscina<ThreadJob, Reply<unknown>>> {
    // Piscina leaves a half-built pool behind if the data cannot be cloned, so find that out first.
    const workerData = structuredClone(this.data);
    const { Piscina } = (await importModule('piscina')) as typeof import('piscina');
    const pool = new Piscina<ThreadJob, Reply<unknown>>({
      filename: new URL('./thread.js', import.meta.url).href,
      minThreads: this.threads,
      maxThreads: this.threads,
      idleTimeout: Infinity,
      recordTiming: false,
      execArgv: threadArguments(process.execArgv),
      workerData,
    });
    this.allLoaded = Promise.all(pool.threads.map(loadingOf));
    pool.on('message', (message: ThreadMessage | null) => this.hear(message));
    // A thread that dies while idle loses no work, and Piscina replaces it.
    pool.on('error', () => {});
    return pool;
  }
}

function loadingOf(thread: Worker): Promise<unknown> {
  return new Promise((resolve) => {
    thread
      .on('message', (message: ThreadMessage) => message === 'loaded' && resolve(null))
      .once('exit', resolve);
  });
}

/**
 * Threads inherit Node's flags, but cannot load a file under `--input-type`. Flags for the whole process may
 * not be passed explicitly, so in that case only those are kept that decide how modules load.
 */
function threadArguments(flags: readonly string[]): string[] | undefined {
  if (!flags.some((flag) => flag.startsWith('--input-type'))) return undefined;
  const withValue = /^(-r|-C|--require|--import|--conditions|--(experimental-)?loader)$/;
  const kept = (flag: string, index: number): boolean =>
    withValue.test(flag.split('=')[0]) ||
    withValue.test(flags[index - 1] ?? '') ||
    /^--experimental-\w+-types$/.test(flag);
  return flags.filter(kept);
}
