import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { InputError, PluginError, SolverFault } from '../model/errors.js';
import { AWAITED, type Order, type Report, STOP, type ThreadData } from './mip-protocol.js';
import type { Job, Listener, JobOutcome } from './run-highs.js';
import { spareThreads } from './spare-threads.js';

const POLL_MILLISECONDS = 10;
/** How long HiGHS gets to stop by itself. */
const GRACE_MILLISECONDS = 200;

/** All that an ended thread had found was told to the listener already. */
const ENDED: JobOutcome = { status: 'stopped', values: null, bound: -Infinity, nodes: 0, steps: 0 };

/** A thread without a job, kept until a solve ends, since HiGHS takes longer to load than a small model to solve. */
let spare: MipThread | null = null;

/**
 * Runs a job on another thread. HiGHS can go for minutes without a look at its clock, and on rare models for
 * ever, and only a thread can be ended from outside. The event loop of the caller stays free meanwhile.
 */
export async function runOnThread(job: Job, listener: Listener): Promise<JobOutcome> {
  const thread = spare ?? new MipThread();
  spare = null;
  spareThreads.delete(thread.end);
  let outcome = ENDED;
  try {
    outcome = await thread.run(job, listener);
    return outcome;
  } finally {
    spareThreads.add(thread.end);
    if (outcome === ENDED || spare) void thread.end();
    else spare = thread;
  }
}

class MipThread {
  private readonly flags = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  private readonly channel = new MessageChannel();
  // The caller's own flags, such as --input-type or a loader's, are not meant for this module.
  private readonly worker = new Worker(new URL('./mip-worker.js', import.meta.url), {
    workerData: { flags: this.flags, port: this.channel.port2 } satisfies ThreadData<unknown>,
    transferList: [this.channel.port2],
    execArgv: [],
    // Node aborts the whole process if it cannot reserve this, and its default is far more than is needed here.
    resourceLimits: { codeRangeSizeMb: 16 },
  });
  /** Node never closes the files of a thread that is ended while it loads its modules. */
  private readonly loaded = new Promise((resolve) =>
    this.worker.once('message', resolve).once('exit', resolve),
  );
  private hear: (report: Report) => void = () => undefined;

  constructor() {
    const lost = (message: string): void => {
      if (spare === this) spare = null;
      this.hear({ type: 'error', name: SolverFault.name, message });
    };
    this.channel.port1.on('message', (report: Report) => this.hear(report)).unref();
    this.worker.on('error', (error: Error) => lost(`The thread of HiGHS failed: ${error.message}`));
    this.worker.on('exit', () => lost('The thread of HiGHS ended.'));
    // While there is a job, its timer keeps the process alive.
    this.worker.unref();
  }

  async run(job: Job, listener: Listener): Promise<JobOutcome> {
    const { flags } = this;
    const port = this.channel.port1;
    let timer: NodeJS.Timeout | undefined;
    let endAt = Infinity;
    let over = false;
    Atomics.store(flags, STOP, 0);
    try {
      return await new Promise<JobOutcome>((resolve, reject) => {
        const end = (outcome: JobOutcome): void => void ((over = true), resolve(outcome));
        const attend = (report?: Report, heard = false): void => {
          if (over) return;
          try {
            const turn = report && !heard && deliver(report, listener);
            if (turn) return void turn.then(() => attend(report, true));
            if (report?.type === 'outcome') return end(report.outcome);
            if (endAt === Infinity && listener.shouldStop()) {
              endAt = performance.now() + (listener.work ? 0 : GRACE_MILLISECONDS);
              Atomics.store(flags, STOP, 1);
            }
            if (performance.now() >= endAt) return end(ENDED);
            const suggestion = listener.suggestion?.();
            if (suggestion) port.postMessage(suggestion);
            if (report) this.release();
          } catch (error) {
            over = true;
            reject(error as Error);
          }
        };
        this.hear = attend;
        timer = setInterval(attend, POLL_MILLISECONDS);
        listener.detach?.(() => {
          for (let next; !over && (next = receiveMessageOnPort(port));) attend(next.message as Report);
          attend();
        });
        const order: Order = { job, waits: !listener.detach, reportsWork: listener.work !== undefined };
        this.worker.postMessage(order);
      });
    } finally {
      clearInterval(timer);
      this.hear = () => undefined;
    }
  }

  readonly end = async (): Promise<void> => {
    if (spare === this) spare = null;
    this.worker.ref();
    await this.loaded;
    await this.worker.terminate();
    this.channel.port1.close();
    spareThreads.delete(this.end);
  };

  private release(): void {
    Atomics.store(this.flags, AWAITED, 0);
    Atomics.notify(this.flags, AWAITED);
  }
}

function deliver(report: Report, listener: Listener): Promise<void> | void {
  if (report.type === 'work') return listener.work?.(report.work);
  // Whoever polls may not get to await the outcome for a long time.
  if (report.type === 'outcome' && listener.detach) {
    if (report.outcome.values) listener.solution(report.outcome.values);
    listener.bound(report.outcome.bound);
  }
  if (report.type === 'solution') listener.solution(report.values);
  if (report.type === 'bound') listener.bound(report.bound);
  if (report.type === 'error') {
    const Class = [InputError, PluginError].find(({ name }) => name === report.name) ?? SolverFault;
    throw new Class(report.message);
  }
}
