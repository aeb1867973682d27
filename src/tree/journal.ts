import type { ProgressListener } from '../model/options.js';
import type { ProgressEvent } from '../model/progress.js';
import { boundsOf, type Interval, reported } from './bounds.js';
import type { Trace } from './executor.js';
import type { SearchEvent } from './explorer.js';
import { now } from './signals.js';

export interface JournalOptions {
  /** When the solve began, on the clock of `now`. */
  readonly start: number;
  /** The factor that turns the tree's minimised values into the problem's. */
  readonly sign: 1 | -1;
  readonly traceNodes: number;
  readonly onProgress?: ProgressListener;
}

/** Turns what happens in the tree into the listener's events. */
export class Journal {
  /** The public id of each traced node, by its key. */
  private readonly ids = new Map<number, number>();
  private readonly warnings = new Set<string>();

  /** `fail` gets what the listener throws, which must not unwind through a plug-in or a timer. */
  constructor(
    private readonly options: JournalOptions,
    private readonly fail: (error: unknown) => void,
  ) {}

  get seconds(): number {
    return (now() - this.options.start) / 1000;
  }

  get traced(): number {
    return this.ids.size;
  }

  get tracesLeft(): number {
    return this.options.onProgress ? this.options.traceNodes - this.ids.size : 0;
  }

  bounds(interval: Interval, figures: { nodes: number; open: number; improved: boolean }): void {
    this.send({
      type: 'bounds',
      seconds: this.seconds,
      ...boundsOf(interval, this.options.sign),
      ...figures,
    });
  }

  trace({ key, parent, depth, label, bound, fate }: Trace): void {
    if (this.tracesLeft <= 0) return;
    const id = this.ids.size;
    this.ids.set(key, id);
    this.send({
      type: 'node',
      id,
      parent: parent === null ? null : (this.ids.get(parent) ?? null),
      depth,
      decision: label,
      bound: reported(this.options.sign * bound),
      fate,
    });
  }

  /** Passes on an event of the search. Each warning is sent once. */
  emit(event: SearchEvent): void {
    if (event.type === 'iteration') {
      const { sign } = this.options;
      const bound = event.bound === null ? null : reported(sign * event.bound);
      this.send({ ...event, seconds: this.seconds, master: sign * event.master + 0, bound });
    } else if (!this.warnings.has(event.message)) {
      this.warnings.add(event.message);
      this.send(event);
    }
  }

  private send(event: ProgressEvent): void {
    try {
      this.options.onProgress?.(event);
    } catch (error) {
      this.fail(error);
    }
  }
}
