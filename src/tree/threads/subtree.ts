import { Explorer, type Observer, type SearchEvent, type Trace } from '../explorer.js';
import { now, type Signals } from '../signals.js';
import type { SearchHolder } from '../source.js';
import type { Incumbent } from '../tally.js';
import type { Report, Task, Update } from './executor.js';

/**
 * Past this many open nodes a task goes depth first:
 * sending a node back can cost more than processing it.
 */
const OPEN_NODES = 32;
/** Trace keys of one task. The manager's own are negative. */
const KEYS_PER_TASK = 2 ** 24;
/** The share of its slice for which a task is safe from hungry workers. */
const UNDISTURBED_SHARE = 0.05;

/** A worker's run of one task. */
export class Subtree implements Observer {
  private readonly explorer: Explorer;
  private readonly traces: Trace[] = [];
  private readonly events: SearchEvent[] = [];
  private readonly start = now();
  private nextUpdate: number;
  private steps = '';
  private keys = 0;

  constructor(
    holder: SearchHolder,
    private readonly signals: Signals,
    private readonly task: Task,
    private readonly send: (update: Update) => void,
  ) {
    if (task.briefing) holder.search.brief?.(task.briefing as never);
    if (task.common) holder.search.adopt?.(task.common as never);
    const budget = task.depthFirst ? 0 : task.nodes.length + OPEN_NODES;
    this.explorer = new Explorer(holder, signals, this, { seed: task.seed, budget });
    // A node that has failed gets one call, but a whole one.
    if (task.nodes.every(({ failures }) => failures === 0)) this.explorer.nodeLimit = task.nodeLimit;
    this.nextUpdate = this.start + 2 * task.milliseconds;
  }

  async run(): Promise<Report> {
    const { explorer, traces, events } = this;
    const { frontier, tally, unproved } = explorer;
    explorer.open(this.task.nodes, true);
    let taken = 0;
    await explorer.explore((next) => !next.exclusive && (taken++ === 0 || this.mayGoOn()));
    const milliseconds = now() - this.start;
    const { plunging } = frontier;
    return {
      open: frontier.nodes(),
      plunging,
      unproved,
      best: this.news(),
      tally,
      traces,
      events,
      steps: this.steps,
      milliseconds,
    };
  }

  get tracing(): boolean {
    return this.traces.length < this.task.traces;
  }

  newKey(): number {
    return this.task.id * KEYS_PER_TASK + this.keys++;
  }

  trace(trace: Trace): void {
    this.traces.push(trace);
  }

  emit(event: SearchEvent): void {
    this.events.push(event);
  }

  certify(lines: string): void {
    this.steps += lines;
  }

  improved(): void {
    this.update();
  }

  advanced(): void {
    this.tick();
  }

  tick(): void {
    if (now() >= this.nextUpdate) this.update();
  }

  private update(): void {
    this.nextUpdate = now() + 2 * this.task.milliseconds;
    // Steps of a certificate come with the report, and no bound may count before the steps behind it.
    this.send({ task: this.task.id, bound: this.steps ? -Infinity : this.explorer.bound, best: this.news() });
  }

  private news(): Incumbent | null {
    const { best } = this.explorer;
    return best && best.cost < this.signals.incumbent ? best : null;
  }

  private mayGoOn(): boolean {
    const { tally, frontier } = this.explorer;
    const share = (now() - this.start) / this.task.milliseconds;
    if (share >= 1 || tally.nodes >= this.task.nodeLimit) return false;
    return share < UNDISTURBED_SHARE || frontier.ordinary < 2 || !this.signals.hungry;
  }
}
