import { setTimeout as sleep } from 'node:timers/promises';
import type * as BullMq from 'bullmq';
import type { Redis } from 'ioredis';
import { InputError } from '../../model/errors.js';

const CONNECT_MILLISECONDS = 5000;
const RECONNECT_MILLISECONDS = 500;

/** A connection that comes back by itself. While it is down, commands wait. */
export interface Connection {
  readonly bullmq: typeof BullMq;
  readonly redis: Redis;
  /** The server's URL without user and password: the only form that may be shown. */
  readonly place: string;
  readonly close: () => void;
}

/** Throws an InputError if the libraries are not installed or the server does not answer. */
export async function connect(url: string, tell: (message: string) => void): Promise<Connection> {
  const place = placeOf(url);
  const [bullmq, { Redis }] = await loadLibraries();
  let state: 'new' | 'up' | 'down' | 'closed' = 'new';
  let cause = 'no answer';
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    disconnectTimeout: 100,
    retryStrategy: () => (state === 'up' || state === 'down' ? RECONNECT_MILLISECONDS : null),
  });
  redis.on('error', (error: NodeJS.ErrnoException) => (cause = error.code ?? error.message));
  const close = (): void => {
    state = 'closed';
    redis.disconnect();
  };
  const greeting = redis.connect().then(() => redis.ping());
  if (!(await within(CONNECT_MILLISECONDS, greeting))) {
    close();
    throw new InputError(`Cannot reach Redis at ${place} (${cause}).`);
  }
  state = 'up';
  redis.on('close', () => {
    if (state !== 'up') return;
    state = 'down';
    tell(`The connection to Redis at ${place} is lost. Trying again until it is back.`);
  });
  redis.on('ready', () => {
    state = 'up';
    tell(`The connection to Redis at ${place} is back.`);
  });
  return { bullmq, redis, place, close };
}

/** Whether the work succeeds in time. Nothing else would end a wait for a server that is gone. */
export async function within(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  const timer = new AbortController();
  try {
    return await Promise.race([work.then(() => true), sleep(milliseconds, false, timer)]);
  } catch {
    return false;
  } finally {
    timer.abort();
  }
}

/** Runs `step` again and again, never two at once, until the signal is aborted. */
export async function repeat(
  milliseconds: number,
  signal: AbortSignal,
  step: () => Promise<void>,
  onError: (error: Error) => void,
): Promise<void> {
  while (!signal.aborted) {
    await step().catch((error: Error) => signal.aborted || onError(error));
    await sleep(milliseconds, null, { signal }).catch(() => {});
  }
}

function placeOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  if (parsed && /^rediss?:$/.test(parsed.protocol) && parsed.hostname && /^\/?\d*$/.test(parsed.pathname)) {
    // An @ further on means that a password with a reserved character was cut in two.
    if (!`${parsed.search}${parsed.hash}`.includes('@')) {
      return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
    }
  }
  throw new InputError(
    'The Redis URL must have the form redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for ' +
      'TLS, with special characters in the password percent-encoded.',
  );
}

async function loadLibraries(): Promise<[typeof BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new InputError('Solving over Redis needs two more packages: npm install bullmq ioredis');
  }
}
