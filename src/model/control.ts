import type { Random } from './random.js';

/** A value, or a promise of it. */
export type Awaitable<Value> = Value | Promise<Value>;

/** What long-running code needs in order to obey limits and seeds. Members may be destructured. */
export interface Control {
  /** True once a limit is reached or the solve is aborted. Costs about 50 ns: ask every millisecond or so. */
  readonly shouldStop: () => boolean;
  /** Seconds until the time limit; Infinity without one. */
  readonly secondsLeft: () => number;
  /** Lets timers and abort signals run if they have waited long. Await it between pieces of long work. */
  readonly pause: () => Awaitable<void>;
  readonly random: Random;
}

/** The members of Control alone, so that a plug-in sees nothing else of a context. */
export function controlOf({ shouldStop, secondsLeft, pause, random }: Control): Control {
  return { shouldStop, secondsLeft, pause, random };
}

/** Lets a plug-in spread one piece of work over the threads. */
export interface Parallel {
  /** How many tasks can run at once: 1 where the other threads have subtrees of their own. */
  readonly threads: number;
  /**
   * Calls the plug-in's own `work` method once for each task, on the pool if `threads` is above 1, and
   * returns the answers in order. Tasks and answers are structured-cloned; a SharedArrayBuffer is shared.
   */
  readonly parallel: <Answer>(tasks: readonly unknown[]) => Promise<Answer[]>;
  /**
   * The same for the workers on Redis, while they have more threads. Tasks and answers must then be plain data, of which
   * even shared memory is copied, and a task may run twice. Give them tasks of a tenth of a second or more.
   */
  readonly workers?: () => Parallel | undefined;
}

/** The members of Parallel alone, for a plug-in whose tasks are told from those of others by `wrap`. */
export function parallelOf(context: Parallel, wrap: (task: unknown) => unknown): Parallel {
  return {
    threads: context.threads,
    parallel: (tasks) => context.parallel(tasks.map(wrap)),
    workers() {
      const workers = context.workers?.();
      return workers && parallelOf(workers, wrap);
    },
  };
}

/** A plug-in that calls `parallel`. */
export interface Workable {
  /** Does one task given to `parallel`, perhaps on another thread: the task must hold all that it needs. */
  work?(task: never, control: Control): unknown;
}
