import { now } from '../signals.js';
import type { Heartbeat } from './run-store.js';

/** A worker that is silent for this long counts as gone. By then its jobs have been found stalled. */
const SILENCE_MILLISECONDS = 10_000;

/** The workers of a run, as its coordinator knows them. */
export class LiveWorkers {
  private heard = new Map<string, { readonly heartbeat: Heartbeat; readonly time: number }>();

  get threads(): number {
    return this.alive().reduce((sum, { threads }) => sum + threads, 0);
  }

  get refusals(): string[] {
    return this.alive().flatMap(({ refusal }) => refusal ?? []);
  }

  update(workers: ReadonlyMap<string, Heartbeat>): void {
    const before = this.heard;
    this.heard = new Map();
    for (const [worker, heartbeat] of workers) {
      const last = before.get(worker);
      this.heard.set(worker, last?.heartbeat.beat === heartbeat.beat ? last : { heartbeat, time: now() });
    }
  }

  private alive(): Heartbeat[] {
    const since = now() - SILENCE_MILLISECONDS;
    return [...this.heard.values()].filter(({ time }) => time > since).map(({ heartbeat }) => heartbeat);
  }
}
