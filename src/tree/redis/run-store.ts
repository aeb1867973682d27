import type { Redis } from 'ioredis';
import { decode, encode } from '../codec.js';
import { isCount, isFlag, isNumber, isText, optional, shape } from '../shapes.js';

/** Every key starts with it. The number is the version of what the keys hold. */
export const PREFIX = 'bnp1';
const RUNS = `${PREFIX}:runs`;
/** A run whose coordinator is silent for this long is cleared away by the workers. */
const LEASE_SECONDS = 60;

/** The coordinator's signals. */
export interface Notice {
  readonly incumbent: number;
  readonly hungry: boolean;
  /** Hand back all work, and leave. */
  readonly ended: boolean;
}

/** A worker's sign of life. `beat` changes each time, so that no two clocks need agree. */
export interface Heartbeat {
  readonly threads: number;
  readonly beat: number;
  /** Why it cannot take part. */
  readonly refusal?: string;
}

const isNotice = shape<Notice>({ incumbent: isNumber, hungry: isFlag, ended: isFlag });
const isHeartbeat = shape<Heartbeat>({ threads: isCount, beat: isCount, refusal: optional(isText) });

/** The text as a value of the right shape, or else null. */
export function readAs<Value>(test: (value: unknown) => value is Value, text: unknown): Value | null {
  try {
    const value = typeof text === 'string' ? decode(text) : null;
    return test(value) ? value : null;
  } catch {
    return null;
  }
}

/** The keys of one run. Its BullMQ queue has the run's id as its name, and so lies among them. */
export class RunStore {
  constructor(
    private readonly redis: Redis,
    readonly id: string,
  ) {}

  static async runs(redis: Redis): Promise<string[]> {
    return (await redis.smembers(RUNS)).filter((id) => /^[0-9a-f]{16}$/.test(id));
  }

  /** Announces the run, also anew after Redis has lost it or the workers have cleared it away. */
  async announce(description: string): Promise<void> {
    if (!(await this.redis.exists(this.key('plan')))) await this.redis.set(this.key('plan'), description);
    await this.redis.sadd(RUNS, this.id);
  }

  /** Null unless the run goes on. */
  async descriptionIfLive(): Promise<string | null> {
    const notice = await this.notice();
    return notice && !notice.ended ? this.redis.get(this.key('plan')) : null;
  }

  /** Also renews the run's lease. */
  async post(notice: Notice): Promise<void> {
    await this.redis.set(this.key('notice'), encode(notice), 'EX', LEASE_SECONDS);
  }

  /** Null once the run is over or its lease has run out. */
  async notice(): Promise<Notice | null> {
    return readAs(isNotice, await this.redis.get(this.key('notice')));
  }

  async sendHeartbeat(worker: string, heartbeat: Heartbeat): Promise<void> {
    await this.redis.hset(this.key('workers'), worker, encode(heartbeat));
  }

  async leave(worker: string): Promise<void> {
    await this.redis.hdel(this.key('workers'), worker);
  }

  async workers(): Promise<Map<string, Heartbeat>> {
    const workers = new Map<string, Heartbeat>();
    for (const [worker, text] of Object.entries(await this.redis.hgetall(this.key('workers')))) {
      const heartbeat = readAs(isHeartbeat, text);
      if (heartbeat) workers.set(worker, heartbeat);
    }
    return workers;
  }

  /** The entry in the list of runs goes last, so that an interrupted removal is finished by a worker. */
  async remove(): Promise<void> {
    await this.redis.del(this.key('notice'));
    for await (const keys of this.redis.scanStream({ match: this.key('*'), count: 1000 })) {
      if (keys.length > 0) await this.redis.unlink(keys as string[]);
    }
    await this.redis.srem(RUNS, this.id);
  }

  async removeIfDead(): Promise<void> {
    if (!(await this.notice())) await this.remove();
  }

  private key(name: string): string {
    return `${PREFIX}:${this.id}:${name}`;
  }
}
