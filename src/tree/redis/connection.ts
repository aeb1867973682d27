import type * as BullMq from 'bullmq';
import type { Redis, RedisOptions } from 'ioredis';
import { InputError } from '../../model/errors.js';
import { importModule } from '../../platform/index.js';
import { now } from '../signals.js';
import { ClientGroup } from './client-group.js';
import { causeOf, commandOf, isConnectionError, isLostJob } from './errors.js';
import { checkServer } from './requirements.js';
import { PREFIX } from './run-store.js';
import { parseRedisUrl, type Server } from './url.js';
import { repeat, unlessAborted, within } from './waiting.js';

const CONNECT_MILLISECONDS = 5000;
/** How long a caller that has been stopped still waits for the server. */
const STOPPED_MILLISECONDS = 500;
const RECONNECT_MILLISECONDS = 500;
/** A server that holds the connection but does not answer for this long is worth a warning. */
const SILENT_SECONDS = 5;
/** An error that lasts is told once in this time. */
const QUIET_MILLISECONDS = 60_000;

const CLIENT_OPTIONS = {
  maxRetriesPerRequest: null,
  keepAlive: 10_000,
  disconnectTimeout: 100,
  // Each would send a command that the user need not allow.
  disableClientInfo: true,
  maintNotifications: 'disabled',
} satisfies RedisOptions;

/** The server is checked when we connect. BullMQ's own check prints, and spins if it fails. */
export const QUEUE_OPTIONS = { prefix: PREFIX, skipVersionCheck: true };

export interface Listener {
  /** Gets news of the connection. */
  readonly log: (message: string) => void;
  /** Gets what the user has to mend. */
  readonly warn: (message: string) => void;
  readonly stopped: () => boolean;
}

/** A connection that comes back by itself. While it is down, commands wait. */
export class Connection {
  readonly redis: Redis;
  /** The server's URL without user and password. */
  readonly place: string;
  private readonly clients: ClientGroup;
  private state: 'new' | 'up' | 'down' | 'closed' = 'new';
  private readonly closing = new AbortController();
  private readonly toldAt = new Map<string, number>();

  private constructor(
    readonly bullmq: typeof BullMq,
    private readonly Client: typeof Redis,
    private readonly server: Server,
    private readonly listener: Listener,
  ) {
    this.place = server.place;
    this.clients = this.newGroup();
    // The ready check prints if INFO is refused, so it is left out until we know that it is not.
    this.redis = this.clients.open({ enableReadyCheck: false });
  }

  /**
   * Throws an InputError if the libraries are not installed, or the server does not answer or is unfit.
   * Null if the caller is stopped while the server keeps it waiting.
   */
  static async open(url: string, listener: Listener): Promise<Connection | null> {
    const server = parseRedisUrl(url);
    const [bullmq, { Redis }] = await loadLibraries();
    const connection = new Connection(bullmq, Redis, server, listener);
    try {
      return (await connection.start()) ? connection : null;
    } finally {
      if (connection.state === 'new') connection.close();
    }
  }

  /** Tells the user of an error, unless it mends itself or has just been told. */
  readonly report = (error: Error): void => {
    if (this.state === 'new' || this.state === 'closed' || isLostJob(error)) return;
    if (isConnectionError(error) && this.redis.status !== 'ready') return;
    const cause = causeOf(error);
    for (const [told, time] of this.toldAt) if (now() > time + QUIET_MILLISECONDS) this.toldAt.delete(told);
    if (this.toldAt.has(cause)) return;
    this.toldAt.set(cause, now());
    this.listener.warn(`Redis at ${this.place} gave an error (${cause}). Trying again.`);
  };

  /** For further clients of the same server. The caller closes it. */
  newGroup(): ClientGroup {
    const retryStrategy = (): number | null => (this.state === 'new' ? null : RECONNECT_MILLISECONDS);
    const common = { ...this.server.options, ...CLIENT_OPTIONS, retryStrategy };
    return new ClientGroup((options) => new this.Client({ ...common, ...options } as object), this.report);
  }

  close(): void {
    this.state = 'closed';
    this.closing.abort();
    this.clients.close();
  }

  private async start(): Promise<boolean> {
    const checking = this.check();
    for (let waited = 0; waited < CONNECT_MILLISECONDS; waited += STOPPED_MILLISECONDS) {
      const warnings = await within(STOPPED_MILLISECONDS, checking);
      if (warnings) {
        for (const warning of warnings) this.listener.warn(warning);
        this.keepUp();
        return true;
      }
      if (this.listener.stopped()) return false;
    }
    throw new InputError(`Cannot reach Redis at ${this.place} (no answer).`);
  }

  private async check(): Promise<string[]> {
    const { redis, place } = this;
    try {
      await new Promise((resolve, reject) => {
        redis.once('ready', resolve).once('error', reject);
        redis.once('end', () => reject(new Error('it closed the connection')));
      });
      return await checkServer(redis, place);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const failed = commandOf(error as Error) === 'select' ? 'select the database of' : 'reach';
      throw new InputError(`Cannot ${failed} Redis at ${place} (${causeOf(error as Error)}).`);
    }
  }

  private keepUp(): void {
    const { redis, place, listener } = this;
    this.state = 'up';
    redis.options.enableReadyCheck = true;
    redis.on('close', () => {
      if (this.state !== 'up') return;
      this.state = 'down';
      listener.log(`The connection to Redis at ${place} is lost. Trying again until it is back.`);
    });
    redis.on('ready', () => {
      if (this.state !== 'down') return;
      this.state = 'up';
      listener.log(`The connection to Redis at ${place} is back.`);
    });
    void repeat(1000, this.closing.signal, () => this.warnOfSilence(), this.report);
  }

  /** It counts timers, not time, so that a busy thread of our own does not pass for a silent server. */
  private async warnOfSilence(): Promise<void> {
    const { signal } = this.closing;
    if (this.state !== 'up') return;
    const pong = this.redis.ping();
    for (let seconds = 0; seconds < SILENT_SECONDS; seconds++) {
      if ((await within(1000, unlessAborted(signal, pong))) || this.state !== 'up') return;
    }
    this.listener.warn(`Redis at ${this.place} does not answer. Waiting for it.`);
    await unlessAborted(signal, pong);
  }
}

type Libraries = [typeof BullMq, { Redis: typeof Redis }];

async function loadLibraries(): Promise<Libraries> {
  try {
    return (await Promise.all(['bullmq', 'ioredis'].map(importModule))) as Libraries;
  } catch (error) {
    if (!/MODULE_NOT_FOUND/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    throw new InputError('Solving over Redis needs two more packages: npm install bullmq ioredis');
  }
}
