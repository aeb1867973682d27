import { PluginError } from '../../model/errors.js';
import type { Explorer } from '../explorer.js';
import { isFault, isUnfit } from '../faults.js';
import { leastBound, type OpenNode } from '../frontier.js';
import type { Journal } from '../journal.js';
import { now, type Signals } from '../signals.js';
import { addTally, type Incumbent } from '../tally.js';
import type { Executor, Report, Task, Update } from './executor.js';

/** How long stopped tasks get to hand back their work, before they are abandoned as they were sent. */
const GRACE_MILLISECONDS = 750;
const POLL_MILLISECONDS = 50;
const LARGEST_BATCH = 1024;
/** After this many lost tasks in a row for each lane, no worker is expected to succeed again. */
const LOSSES_PER_LANE = 8;

interface Running {
  readonly task: Task;
  bound: number;
}

/**
 * Hands the frontier's nodes to an executor as tasks. It keeps each task's nodes until the report has taken
 * their place, so that no subtree is ever missing from the bound or from a checkpoint.
 */
export class Dispatcher {
  /** Whether workers fail so steadily that the search cannot go on. */
  hopeless = false;
  private readonly running = new Map<number, Running>();
  private tasks = 0;
  private losses = 0;
  /** Nodes in a task. It grows while subtrees are too small to fill a time slice. */
  private batch = 1;
  private wake = (): void => {};

  constructor(
    private readonly executor: Executor,
    private readonly explorer: Explorer,
    private readonly signals: Signals,
    private readonly journal: Journal,
  ) {}

  get bound(): number {
    let least = Infinity;
    for (const { bound } of this.running.values()) least = Math.min(least, bound);
    return least;
  }

  /** The nodes that are being worked on. */
  nodes(): OpenNode[] {
    return [...this.running.values()].flatMap(nodesOf);
  }

  /** Keeps the lanes busy until no task runs and none can start. `nodesLeft` also checks the limits. */
  async run(nodesLeft: () => number): Promise<void> {
    let stoppedAt = Infinity;
    for (;;) {
      const allowance = nodesLeft();
      if (this.signals.stopped()) stoppedAt = Math.min(stoppedAt, now());
      else if (!this.hopeless && !this.explorer.alone) this.fillLanes(allowance);
      if (this.running.size === 0 || now() > stoppedAt + GRACE_MILLISECONDS) break;
      const timer = setTimeout(() => this.wake(), POLL_MILLISECONDS);
      await new Promise<void>((resolve) => (this.wake = resolve));
      clearTimeout(timer);
    }
    this.explorer.open(this.nodes(), false);
    this.running.clear();
  }

  private fillLanes(allowance: number): void {
    const { executor, explorer, running } = this;
    explorer.prune();
    for (const { task } of running.values()) {
      if (allowance < Infinity) allowance -= task.nodeLimit;
    }
    while (running.size < executor.lanes && allowance > 0) {
      const nodes = this.takeBatch();
      if (nodes.length === 0) break;
      // A node that has failed goes alone and for one step, so that the blame reaches the node at fault.
      const nodeLimit = nodes[0].failures > 0 ? 1 : Math.ceil(allowance / executor.lanes);
      if (allowance < Infinity) allowance -= nodeLimit;
      this.start(nodes, nodeLimit);
    }
    this.signals.hungry = running.size < executor.lanes && allowance > 0;
  }

  private takeBatch(): OpenNode[] {
    const { frontier } = this.explorer;
    const size = Math.min(this.batch, Math.ceil(frontier.ordinary / this.executor.lanes));
    const nodes: OpenNode[] = [];
    for (let next = frontier.peek(); next && !next.exclusive && nodes.length < size; next = frontier.peek()) {
      if (nodes.length > 0 && next.failures + nodes[0].failures > 0) break;
      nodes.push(next);
      frontier.pop();
    }
    return nodes;
  }

  private start(nodes: OpenNode[], nodeLimit: number): void {
    const { executor, explorer } = this;
    const task: Task = {
      id: ++this.tasks,
      nodes,
      seed: explorer.control.random.below(2 ** 31),
      milliseconds: executor.milliseconds,
      nodeLimit,
      depthFirst: explorer.frontier.full,
      traces: this.journal.tracesLeft,
      briefing: explorer.search.briefing?.(),
      common: executor.remote ? explorer.search.common?.() : undefined,
    };
    const entry = { task, bound: leastBound(nodes) };
    this.running.set(task.id, entry);
    executor
      .run(task, (update) => this.update(entry, update))
      .then(
        (report) => this.finish(entry, report),
        (error) => this.lose(entry, error),
      )
      .catch(this.journal.fail)
      .finally(() => this.wake());
  }

  private update(entry: Running, { best, bound }: Update): void {
    if (!this.running.has(entry.task.id)) return;
    try {
      this.adopt(best);
      entry.bound = Math.max(entry.bound, bound);
    } catch (error) {
      this.journal.fail(error);
    }
  }

  /** The worker has pruned by its solution, so that must cost here what it cost there. */
  private adopt(best: Incumbent | null): void {
    if (!best) return;
    const cost = this.explorer.offer(best.solution);
    if (cost <= best.cost + 1e-9 * Math.abs(cost)) return;
    throw new PluginError(
      'A solution has a different cost on a worker. Costs must depend on the instance alone.',
    );
  }

  private finish({ task }: Running, report: Report): void {
    const { explorer, journal } = this;
    if (!this.running.has(task.id)) return;
    this.adopt(report.best);
    addTally(explorer.tally, report.tally);
    for (const trace of report.traces) journal.trace(trace);
    for (const event of report.events) journal.emit(event);
    explorer.certify(report.steps ?? '');
    for (const node of report.unproved) explorer.giveUp(node);
    explorer.open(report.open, report.plunging);
    this.running.delete(task.id);
    this.losses = 0;
    if (report.milliseconds >= task.milliseconds) this.batch = Math.ceil(this.batch / 2);
    else if (report.open.length === 0 && report.milliseconds < task.milliseconds / 2) {
      this.batch = Math.min(LARGEST_BATCH, Math.max(this.batch, 2 * task.nodes.length));
    }
  }

  private lose(entry: Running, error: unknown): void {
    if (!this.running.has(entry.task.id)) return;
    if (isFault(error)) for (const node of nodesOf(entry)) this.explorer.retry(node, error);
    else if (isUnfit(error)) {
      this.explorer.open(entry.task.nodes, false);
      this.explorer.goAlone(error);
    } else this.journal.fail(error);
    this.running.delete(entry.task.id);
    if (this.explorer.alone || ++this.losses < LOSSES_PER_LANE * this.executor.lanes) return;
    this.hopeless = true;
    this.journal.warn('The workers keep failing, so the search ends here.');
  }
}

function nodesOf({ task, bound }: Running): OpenNode[] {
  return task.nodes.map((node) => (node.bound < bound ? { ...node, bound } : node));
}
