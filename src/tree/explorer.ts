import type { Control, Parallel } from '../model/control.js';
import { InputError, PluginError, WorkerLost } from '../model/errors.js';
import type { Solution } from '../model/group.js';
import { unlessOverdue } from '../model/overdue.js';
import type { DecompositionEvent, NodeFate, NodeIterationEvent } from '../model/progress.js';
import { createRandom } from '../model/random.js';
import { cutoffOf, unitOf } from './bounds.js';
import { createControl } from './control.js';
import { ATTEMPTS, faultWarning, isFault, requireHighs } from './faults.js';
import { Frontier, type NodeOrder, type OpenNode } from './frontier.js';
import { answersOf } from './parallel.js';
import type { NodeContext, NodeOutcome, SearchNode, TreeContext, TreeSearch } from './search.js';
import type { Signals } from './signals.js';
import type { SearchHolder } from './source.js';
import { Stopwatch } from './stopwatch.js';
import { addCount, concede, emptyTally, type Incumbent } from './tally.js';

/** In a `node-iteration`, `node` is the node's key. */
export type SearchEvent =
  Parameters<NodeContext<unknown>['emit']>[0] | NodeIterationEvent | DecompositionEvent;

/** A node that is done. */
export interface Trace {
  readonly key: number;
  readonly parent: number | null;
  readonly depth: number;
  readonly label: string;
  readonly bound: number;
  readonly fate: NodeFate;
}

/** Whoever runs an explorer: the manager, or a worker on its behalf. */
export interface Observer {
  readonly tracing: boolean;
  /** A key for a node, by which its events and its children refer to it. */
  newKey(): number;
  /** Notes that a node is done. */
  trace(trace: Trace): void;
  emit(event: SearchEvent): void;
  /** Takes lines of the certificate. */
  certify(lines: string): void;
  /** The explorer has found a solution that beats the shared incumbent. */
  improved(best: Incumbent): void;
  /** The bound of the node in hand has risen. */
  advanced(): void;
  /** Called many times a second. */
  tick(): void;
  /** What a node must await at a pause, while another method has the processor. */
  rest?(): Promise<void> | undefined;
}

/** Other threads, for the `parallel` tasks of an exclusive node. */
export interface Helpers {
  readonly threads: number;
  work(task: unknown, seed: number): Promise<unknown>;
}

export interface ExplorerOptions {
  readonly seed: number;
  /** Open nodes past which the search goes depth first. */
  readonly budget: number;
  readonly order?: NodeOrder;
  /** Whether to go on with the root although its bound already proves the incumbent. */
  readonly finishRoot?: boolean;
  readonly helpers?: Helpers;
  /** Helpers on other machines. */
  readonly workers?: Helpers;
  /** Whether this is the manager's explorer, whose work no other thread would take over. */
  readonly managing?: boolean;
}

/** Processes the nodes of a frontier, one after another, on this thread. */
export class Explorer {
  readonly frontier: Frontier;
  readonly tally = emptyTally();
  readonly control: Control;
  /** The nodes that were given up. Their bounds stay in force. */
  readonly unproved: OpenNode[] = [];
  best: Incumbent | null = null;
  /** The node in hand, as far as it has advanced. */
  current: OpenNode | null = null;
  /** The count of nodes in `tally` that no call may search past. */
  nodeLimit = Infinity;
  /** As the option, until the manager ends the root. */
  finishRoot: boolean;
  /** Whether the workers have proved unfit, so that all work is done here. */
  alone = false;
  private unprovedBound = Infinity;
  private prunedAt = Infinity;
  private abandoned = false;
  /** The key of the node in hand, once it has one. */
  private key: number | undefined;
  private context: TreeContext<unknown>;
  private readonly stopwatch: Stopwatch;

  constructor(
    private readonly holder: SearchHolder,
    private readonly signals: Signals,
    private readonly observer: Observer,
    private readonly options: ExplorerOptions,
  ) {
    this.finishRoot = options.finishRoot ?? false;
    this.frontier = new Frontier(options.budget, options.order);
    this.control = createControl(signals, options.seed, () => observer.tick());
    this.stopwatch = new Stopwatch(this.tally, holder.search.phase ?? 'branching');
    this.context = this.createContext();
  }

  /** The least bound of all that is open, in hand or given up. */
  get bound(): number {
    return Math.min(this.frontier.bound, this.current?.bound ?? Infinity, this.unprovedBound);
  }

  get incumbent(): number {
    return Math.min(this.signals.incumbent, this.best?.cost ?? Infinity);
  }

  get cutoff(): number {
    return cutoffOf(this.incumbent, unitOf(this.holder.search));
  }

  /**
   * Processes nodes while there are some, nothing says stop, and `wanted` accepts the next one. If a plug-in's
   * promise keeps a stop waiting, its node is opened again, and whatever comes of it later is ignored.
   */
  async explore(wanted: (next: OpenNode) => boolean): Promise<void> {
    this.stopwatch.start();
    const ended = await unlessOverdue(
      this.processNodes(wanted).then(() => true),
      false,
      this.control,
    );
    this.stopwatch.stop();
    if (ended) return;
    this.abandoned = true;
    if (this.current) this.open([this.current], false);
    this.current = null;
  }

  private async processNodes(wanted: (next: OpenNode) => boolean): Promise<void> {
    while (!this.abandoned) {
      this.prune();
      const node = this.frontier.peek();
      if (!node || this.control.shouldStop() || !wanted(node)) return;
      this.frontier.pop();
      this.current = node;
      this.key = undefined;
      // Nodes may take microseconds, so only real promises are awaited.
      try {
        const outcome = this.holder.search.process(node, this.contextFor(node));
        const settled = outcome instanceof Promise ? await outcome : outcome;
        if (!this.abandoned) this.settle(settled);
      } catch (error) {
        if (this.abandoned) return;
        if (!isFault(error)) throw error;
        if (this.options.managing) requireHighs(error);
        this.retry(this.release(), error);
        await this.holder.reopen();
      }
      const pause = this.control.pause();
      if (pause) await pause;
    }
  }

  /** Drops the open nodes that a new incumbent has made useless. */
  prune(): void {
    const { cutoff } = this;
    if (cutoff === this.prunedAt || this.finishRoot) return;
    this.prunedAt = cutoff;
    for (const node of this.frontier.prune(cutoff)) this.trace(node, node.bound, 'bound');
  }

  /** Opens those of the nodes that can still beat the incumbent. */
  open(nodes: readonly OpenNode[], plunge: boolean): void {
    const { cutoff } = this;
    const alive = nodes.filter((node) => node.bound < cutoff);
    this.frontier.add(alive, plunge);
    if (alive.length === nodes.length) return;
    for (const node of nodes) if (node.bound >= cutoff) this.trace(node, node.bound, 'bound');
  }

  certify(lines: string): void {
    if (lines && !this.abandoned) this.observer.certify(lines);
  }

  giveUp(node: OpenNode): void {
    this.unproved.push({ ...node, cache: undefined });
    this.unprovedBound = Math.min(this.unprovedBound, node.bound);
  }

  /** Opens a node again on which a solver or a worker has failed, or gives it up. */
  retry(node: OpenNode, error: Error): void {
    const failures = node.failures + 1;
    if (failures < ATTEMPTS) this.open([{ ...node, failures }], true);
    else {
      this.giveUp(node);
      this.trace(node, node.bound, 'unproved');
    }
    this.observer.emit({ type: 'warning', message: faultWarning(error, failures) });
  }

  goAlone({ message }: Error): void {
    this.alone = true;
    this.observer.emit({ type: 'warning', message: `${message} The solve runs on one thread.` });
  }

  get search(): TreeSearch {
    return this.holder.search;
  }

  /** Keeps a checked solution if it is the best that this thread has seen. */
  accept(found: Incumbent): void {
    if (this.abandoned || (this.best && found.cost >= this.best.cost)) return;
    this.best = found;
    if (found.cost < this.signals.incumbent) this.observer.improved(found);
  }

  /** Has a plug-in's solution recomputed, and returns its cost. */
  offer(solution: Solution): number {
    let found: Incumbent;
    try {
      found = this.holder.search.evaluate(solution);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new PluginError(`An infeasible solution was offered. ${error.message}`, { cause: error });
    }
    this.accept(found);
    return found.cost;
  }

  private release(): OpenNode {
    const node = this.current as OpenNode;
    this.current = null;
    return node;
  }

  private settle(outcome: NodeOutcome<unknown>): void {
    const node = this.current as OpenNode;
    if (outcome.fate === 'suspended') {
      const exclusive = node.depth === 0 || outcome.node.exclusive;
      const rest = { ...node, cache: undefined, ...outcome.node, exclusive };
      const bound = raised(node, outcome.node.bound);
      this.tally.nodes += outcome.nodes ?? Number(bound >= this.cutoff);
      this.open([{ ...rest, bound }], true);
    } else if (outcome.fate === 'branched') {
      this.tally.nodes += outcome.nodes ?? 1;
      const key = this.trace(node, node.bound, 'branched', this.key);
      const children = outcome.children.map((child) => childOf(node, key, child));
      this.open(children, true);
    } else {
      this.tally.nodes += outcome.nodes ?? 1;
      const bound = raised(node, outcome.bound);
      if (outcome.fate === 'unproved') this.giveUp({ ...node, bound });
      this.trace(node, bound, outcome.fate, this.key);
    }
    // Not before now: a listener may ask for the bound at any call, and it must count this node's heirs.
    this.release();
  }

  private trace(
    { parent, depth, label = '' }: OpenNode,
    bound: number,
    fate: NodeFate,
    key?: number,
  ): number | null {
    if (!this.observer.tracing) return null;
    key ??= this.observer.newKey();
    this.observer.trace({ key, parent, depth, label, bound, fate });
    return key;
  }

  private advance(bound: number, state: unknown): void {
    const node = this.current;
    if (!node) return;
    if (state !== undefined) this.current = { ...node, bound: raised(node, bound), state, cache: undefined };
    else if (bound > node.bound) this.current = { ...node, bound };
    if (bound > node.bound) this.observer.advanced();
  }

  private contextFor(node: OpenNode): TreeContext<unknown> {
    if (this.context.tracing !== this.observer.tracing) this.context = this.createContext();
    return node.exclusive && !this.alone ? this.createContext(this.options) : this.context;
  }

  private createContext({
    helpers,
    workers,
  }: Pick<ExplorerOptions, 'helpers' | 'workers'> = {}): TreeContext<unknown> {
    const { control, observer, tally } = this;
    const local = this.parallelOn(helpers, false);
    const moot = (): boolean => !this.finishRoot && (this.current?.bound ?? -Infinity) >= this.cutoff;
    return {
      ...control,
      shouldStop: () => control.shouldStop() || moot(),
      pause: () => {
        const rest = observer.rest?.();
        return rest ? this.stopwatch.without(rest) : control.pause();
      },
      ...local,
      workers: () =>
        workers && workers.threads > local.threads ? this.parallelOn(workers, true) : undefined,
      incumbent: () => this.incumbent,
      best: () => this.best?.solution ?? null,
      cutoff: () => this.cutoff,
      nodesLeft: () => Math.max(1, this.nodeLimit - tally.nodes),
      offer: (solution) => this.offer(solution),
      advance: (bound, state) => this.advance(bound, state),
      count: (name, amount) => addCount(tally, name, amount),
      record: (name, value) => void tally.records.set(name, value),
      concede: (bound) => concede(tally, bound),
      during: this.stopwatch.during,
      certify: (lines) => this.certify(lines),
      emit: (event) =>
        observer.emit(
          event.type === 'node-iteration'
            ? { ...event, node: (this.key ??= observer.newKey()), depth: this.current?.depth ?? 0 }
            : event,
        ),
      tracing: observer.tracing,
    };
  }

  /**
   * Each task has a seed of its own, so that its answer does not depend on the thread that gets it. Remote tasks may run
   * twice, so one that is lost runs here.
   */
  private parallelOn(helpers: Helpers | undefined, isRemote: boolean): Parallel {
    return {
      threads: helpers?.threads ?? 1,
      parallel: <Answer>(tasks: readonly unknown[]) => {
        const seeds = tasks.map(() => this.control.random.below(2 ** 31));
        const here = (index: number): unknown =>
          this.holder.work(tasks[index], { ...this.control, random: createRandom(seeds[index]) });
        const instead = (index: number, error: unknown): unknown => {
          if (!isRemote || !(error instanceof WorkerLost)) throw error;
          const message = `A worker failed (${error.message}). The coordinator does its task.`;
          this.observer.emit({ type: 'warning', message });
          return here(index);
        };
        const isShared = helpers && !this.alone && (isRemote || tasks.length > 1);
        const sent = isShared
          ? tasks.map((task, index) =>
              helpers.work(task, seeds[index]).catch((error) => instead(index, error)),
            )
          : [];
        return answersOf(tasks.length, sent, here, (error) => this.goAlone(error)) as Promise<Answer[]>;
      },
    };
  }
}

/** The better of two valid bounds. One that is NaN says nothing. */
function raised(node: OpenNode, bound: number): number {
  return bound > node.bound ? bound : node.bound;
}

function childOf(parent: OpenNode, key: number | null, child: SearchNode<unknown>): OpenNode {
  const { state, cache, label, exclusive } = child;
  const bound = raised(parent, child.bound);
  return { bound, state, cache, label, exclusive, depth: parent.depth + 1, parent: key, failures: 0 };
}
