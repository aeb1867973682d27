import { now } from '../signals.js';
import type { Presence } from './board.js';

/** A worker that is silent for this long counts as gone. By then its jobs have been found stalled. */
const SILENCE_MILLISECONDS = 10_000;

/** The workers of a run, as its coordinator knows them. */
export class Roster {
  private heard = new Map<string, { readonly presence: Presence; readonly time: number }>();

  get threads(): number {
    return this.present().reduce((sum, { threads }) => sum + threads, 0);
  }

  get refusals(): string[] {
    return this.present().flatMap(({ refusal }) => refusal ?? []);
  }

  update(workers: ReadonlyMap<string, Presence>): void {
    const before = this.heard;
    this.heard = new Map();
    for (const [worker, presence] of workers) {
      const last = before.get(worker);
      this.heard.set(worker, last?.presence.beat === presence.beat ? last : { presence, time: now() });
    }
  }

  private present(): Presence[] {
    const since = now() - SILENCE_MILLISECONDS;
    return [...this.heard.values()].filter(({ time }) => time > since).map(({ presence }) => presence);
  }
}
