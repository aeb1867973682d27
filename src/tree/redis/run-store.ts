import type { Redis } from 'ioredis';
import * as v from 'valibot';
import { decode, encode } from '../codec.js';
import { count, guard } from '../shapes.js';

/** Every key starts with it. The number is the version of what the keys hold. */
export const PREFIX = 'bnp1';
const RUNS = `${PREFIX}:runs`;
/** A run whose coordinator is silent for this long is cleared away by the workers. */
const LEASE_SECONDS = 60;
/** Redis itself drops a key that nobody has renewed for this long, as when there is no worker to clear it away. */
const EXPIRY_SECONDS = 2 * LEASE_SECONDS;
/** The keys of a run that would stay for ever: ours, and then BullMQ's. Its locks expire by themselves. */
const LASTING_KEYS = ['plan', 'workers', 'meta', 'id', 'events', 'marker', 'wait', 'active', 'stalled'];
const RENEW_SCRIPT = `for _, key in ipairs(KEYS) do redis.call('expire', key, ${EXPIRY_SECONDS}) end`;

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

const isNotice = guard<Notice>(v.object({ incumbent: v.number(), hungry: v.boolean(), ended: v.boolean() }));
const isHeartbeat = guard<Heartbeat>(
  v.object({ threads: count, beat: count, refusal: v.nullish(v.string()) }),
);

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

  /** Announces the run, also anew after Redis has lost it or the workers have cleared it away. It renews the `names` too. */
  async announce(description: string, names: readonly string[]): Promise<void> {
    const plan = this.key('plan');
    if (!(await this.redis.exists(plan))) await this.redis.set(plan, description, 'EX', EXPIRY_SECONDS);
    await Promise.all([this.redis.sadd(RUNS, this.id), this.renewKeys(names)]);
  }

  /** Writes the settings of the queue as BullMQ would, but sends their expiry with them. */
  async restoreQueue(settings: object, jobs: readonly string[]): Promise<void> {
    await Promise.all([this.redis.hset(this.key('meta'), settings), this.renewKeys(jobs)]);
  }

  /** Sets the expiry of the run's keys, and of those of these names, such as the ids of jobs. BullMQ makes its keys without one. */
  async renewKeys(names: readonly string[] = []): Promise<void> {
    const keys = [RUNS, ...[...LASTING_KEYS, ...names].map((name) => this.key(name))];
    await this.redis.eval(RENEW_SCRIPT, keys.length, ...keys);
  }

  async trimEvents(before: string): Promise<void> {
    await this.redis.xtrim(this.key('events'), 'MINID', before);
  }

  async put(name: string, bytes: Buffer): Promise<void> {
    await this.redis.set(this.key(name), bytes, 'EX', EXPIRY_SECONDS);
  }

  async delete(names: readonly string[]): Promise<void> {
    if (names.length > 0) await this.redis.unlink(names.map((name) => this.key(name)));
  }

  get(name: string): Promise<Buffer | null> {
    return this.redis.getBuffer(this.key(name));
  }

  async holds(names: readonly string[]): Promise<boolean> {
    return (await this.redis.exists(names.map((name) => this.key(name)))) === names.length;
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
    await Promise.all([this.redis.hset(this.key('workers'), worker, encode(heartbeat)), this.renewKeys()]);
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
