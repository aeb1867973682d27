import { PluginError } from '../model/errors.js';
import type { Solution } from '../model/group.js';
import type { StopReason } from '../model/result.js';
import { cutoffOf, gapOf, type Interval, lowerBoundOf, refutes, roundedUp, unitOf } from './bounds.js';
import type { CertificateStore, RootRecord, Snapshot, SnapshotStore } from './checkpoint/snapshot.js';
import { Explorer, type Helpers, type Observer, type SearchEvent, type Trace } from './explorer.js';
import type { NodeOrder, OpenNode } from './frontier.js';
import type { Journal } from './journal.js';
import type { Rival } from './rival.js';
import { now, type Signals } from './signals.js';
import type { SearchHolder } from './source.js';
import { SECONDS_OF } from './stopwatch.js';
import { addTally, type Incumbent, type Tally } from './tally.js';
import { Dispatcher } from './threads/dispatcher.js';
import type { Executor } from './threads/executor.js';

/** A search that ends sooner than this is not worth sending to other threads. */
const INLINE_SECONDS = 0.3;
const LOG_MILLISECONDS = 250;

export interface TreeOptions {
  readonly seed: number;
  readonly gap: number;
  readonly nodeLimit: number;
  readonly rootOnly: boolean;
  /** Open nodes past which the search goes depth first. */
  readonly budget: number;
  readonly order?: NodeOrder;
  readonly store?: SnapshotStore;
  readonly certificate?: CertificateStore;
  readonly rival?: Rival;
  /** Whether to go on with the root although its bound already proves the incumbent. */
  readonly finishRoot?: boolean;
  /** The search prunes as if it had a solution of this cost, and so proves no bound above it. */
  readonly ceiling?: number;
  /** A solution that takes no search, for a solve that ends without any. */
  readonly lastResort?: () => Solution | null;
  /** Throws if the search's bounds must not be reported. It runs before the last checkpoint is saved. */
  readonly audit?: (stopped: boolean) => Promise<void>;
}

/** Where work can go. Without any, all of it is done on the calling thread. */
export interface Executors {
  readonly executor?: Executor;
  readonly helpers?: Helpers;
  readonly workers?: Helpers;
}

/** The end of a search, in minimised values. */
export interface TreeOutcome extends Interval {
  readonly best: Incumbent | null;
  /** Whether the workers were found unfit. */
  readonly alone: boolean;
  readonly stoppedBy: StopReason | null;
  readonly root: RootRecord;
  readonly tally: Tally;
}

/** Drives a search to its end or to a limit. It owns the frontier, the incumbent and the bound. */
export class TreeManager implements Observer {
  private readonly explorer: Explorer;
  private readonly dispatcher: Dispatcher | null;
  /** The best raw bound so far on all that is open. */
  private bound = -Infinity;
  /** The raw bounds that were given before the search. The presolve's holds for closed parts too. */
  private presolved = -Infinity;
  private restored = -Infinity;
  private root: RootRecord | null = null;
  private readonly ceiling: number;
  private readonly remote: boolean;
  private resumed = false;
  private keys = 0;
  private stoppedBy: StopReason | null = null;
  private nextLog = now() + LOG_MILLISECONDS;
  private nextSave = Infinity;

  constructor(
    private readonly holder: SearchHolder,
    private readonly signals: Signals,
    private readonly journal: Journal,
    private readonly options: TreeOptions,
    { executor, helpers, workers }: Executors,
  ) {
    const { seed, budget, order, finishRoot = options.rootOnly } = options;
    signals.incumbent = this.ceiling = options.ceiling ?? Infinity;
    this.explorer = new Explorer(holder, signals, this, {
      seed,
      budget,
      order,
      helpers,
      workers,
      finishRoot,
      managing: true,
    });
    this.explorer.nodeLimit = options.nodeLimit;
    this.remote = executor?.remote === true;
    this.dispatcher = executor ? new Dispatcher(executor, this.explorer, signals, journal) : null;
    // Until the first nodes are open, the empty frontier must not pass for a proof.
    this.explorer.current = this.rootNode();
  }

  /** Goes on from a snapshot instead of the root. Call it before anything else. `fromRoot` takes all but its open nodes. */
  resume({ best, bound, open, tally, root }: Snapshot, fromRoot = false): void {
    this.resumed = !fromRoot;
    if (best) this.explorer.accept(best);
    this.bound = this.restored = bound;
    this.root = open.some(({ depth }) => depth === 0) ? null : root;
    this.explorer.nodeLimit += tally.nodes;
    addTally(this.explorer.tally, tally);
    for (const name of Object.values(SECONDS_OF)) this.explorer.tally.counts.delete(name);
    if (!fromRoot) this.explorer.open(open, false);
  }

  get solution(): Solution | undefined {
    return this.explorer.best?.solution;
  }

  /** Adds the work of another search. */
  count({ nodes, counts }: Tally): void {
    addTally(this.explorer.tally, { nodes, counts, records: new Map() });
  }

  /** Takes a solution that was found without the search. */
  offer(solution?: Solution | null): void {
    if (solution) this.explorer.offer(solution);
  }

  /** Takes the bound of the problem's presolve, or that of its parts. */
  assume(bound: number): void {
    this.presolved = Math.max(this.presolved, bound);
    this.bound = Math.max(this.bound, bound);
    if (this.explorer.best) this.confront(this.explorer.best, roundedUp(bound, this.unit));
  }

  async run(): Promise<TreeOutcome> {
    const timer = setInterval(() => this.tick(), LOG_MILLISECONDS / 5);
    try {
      await this.search();
      if (this.isOver()) this.signals.stop();
      await this.options.rival?.finish();
      if (!this.explorer.best && this.interval().lower < Infinity) this.offer(this.options.lastResort?.());
      this.log(false);
      if (this.journal.failure) throw this.journal.failure.error;
      const outcome = this.conclude();
      clearInterval(timer);
      await this.options.audit?.(outcome.stoppedBy === 'time' || outcome.stoppedBy === 'signal');
      this.save();
      return outcome;
    } finally {
      clearInterval(timer);
      this.signals.stop();
      await this.options.rival?.finish();
    }
  }

  get tracing(): boolean {
    return this.journal.tracesLeft > 0;
  }

  newKey(): number {
    return -++this.keys;
  }

  trace(trace: Trace): void {
    this.journal.trace(trace);
  }

  emit(event: SearchEvent): void {
    this.journal.emit(event);
  }

  certify(lines: string): void {
    try {
      this.options.certificate?.append(lines);
    } catch (error) {
      this.journal.fail(error);
    }
  }

  improved(best: Incumbent): void {
    this.confront(best, this.lower(this.signals.incumbent, this.ownBound()));
    this.signals.incumbent = best.cost;
    this.options.rival?.confront();
    this.log(true);
    this.checkGap();
  }

  advanced(): void {
    this.checkGap();
    this.tick();
  }

  tick(): void {
    if (this.journal.failure) return;
    this.options.rival?.attend();
    if (now() >= this.nextLog) this.log(false);
    if (now() >= this.nextSave) this.save();
  }

  rest(): Promise<void> | undefined {
    return this.options.rival?.rest();
  }

  private get unit(): number {
    return unitOf(this.holder.search);
  }

  /** Ends the solve with an error if a solution beats a bound that was said to be proved. */
  private confront({ cost, solution }: Incumbent, bound: number): void {
    const size = solution.reduce((sum, group) => sum + Math.abs((group as { cost?: number }).cost ?? 1), 0);
    if (!refutes(cost + (this.holder.search.continuous ? 1e-5 * (size + Math.abs(cost)) : 0), bound, size))
      return;
    const given = [
      [this.presolved, "the problem's presolve"],
      [this.restored, 'the search that wrote the checkpoint'],
    ] as const;
    const [claimed, source] = given.find(([raw]) => refutes(cost, roundedUp(raw, this.unit), size)) ?? [
      bound,
      this.holder.search.sourceOfBounds ?? "the problem's search",
    ];
    const { sign } = this.journal;
    const claim = claimed < Infinity ? `that none is better than ${sign * claimed}` : 'that there is none';
    this.journal.fail(
      new PluginError(`A solution of ${sign * cost} refutes the claim ${claim}, which rests on ${source}.`),
    );
  }

  private rootNode(): OpenNode {
    return { ...this.holder.search.root(), exclusive: true, depth: 0, parent: null, failures: 0 };
  }

  private async search(): Promise<void> {
    const { explorer, dispatcher, options } = this;
    const { frontier } = explorer;
    const root = explorer.current as OpenNode;
    if (!this.resumed) {
      if (explorer.finishRoot) frontier.add([root], false);
      else explorer.open([{ ...root, bound: Math.max(root.bound, this.bound) }], false);
    }
    explorer.current = null;
    this.save();
    if (explorer.tally.nodes > 0 && !this.resumed) this.checkGap();
    if (frontier.size > 0)
      options.rival?.start({
        explorer,
        signals: this.signals,
        bound: () => Math.min(explorer.bound, dispatcher?.bound ?? Infinity),
        advanced: () => this.checkGap(),
        exhausted: () => this.stop('nodes'),
        warn: this.journal.warn,
      });
    // A root that holds a whole tree, as a compact model's does, is suspended at the node limit.
    await explorer.explore((next) => next.depth === 0 && explorer.tally.nodes < explorer.nodeLimit);
    if (frontier.peek()?.depth !== 0) this.root ??= this.rootRecord();
    if (options.rootOnly) return this.stop('root');
    explorer.finishRoot = false;
    let shared = false;
    while (frontier.size > 0 && this.nodesLeft() > 0 && !this.signals.stopped() && !dispatcher?.hopeless) {
      await explorer.explore((next) => {
        shared ||= dispatcher !== null && frontier.ordinary > 1 && this.journal.seconds > INLINE_SECONDS;
        shared &&= !explorer.alone && !options.rival?.starves;
        // A cache does not reach other machines. If a lone node is split here, they all make it again at once.
        const lone = this.remote && frontier.ordinary === 1 && next.cache !== undefined;
        return (
          this.nodesLeft() > 0 && !this.signals.stopped() && (!shared || lone || next.exclusive === true)
        );
      });
      if (shared) await dispatcher?.run(() => (options.rival?.starves ? 0 : this.nodesLeft()));
    }
  }

  /** Whether nothing is left for a rival to prove. */
  private isOver(): boolean {
    return (
      this.ownBound() >= Math.min(this.ceiling, this.explorer.cutoff) ||
      this.explorer.tally.records.has('unbounded')
    );
  }

  /** Checks the gap and node limits, and returns how many more nodes may be processed. */
  private nodesLeft(): number {
    const left = this.explorer.nodeLimit - this.explorer.tally.nodes;
    this.checkGap();
    if (left <= 0) this.stop('nodes');
    return left;
  }

  private checkGap(): void {
    if (this.options.gap > 0 && gapOf(this.interval()) <= this.options.gap) this.stop('gap');
  }

  private stop(reason: StopReason): void {
    this.stoppedBy ??= this.outsideReason() ?? reason;
    this.signals.stop();
  }

  /** Threads see these two for themselves, without the manager. */
  private outsideReason(): StopReason | null {
    if (this.signals.interrupted) return 'signal';
    return this.signals.secondsLeft() === 0 ? 'time' : null;
  }

  private ownBound(): number {
    this.bound = Math.max(this.bound, Math.min(this.explorer.bound, this.dispatcher?.bound ?? Infinity));
    return (this.bound = Math.min(this.bound, this.ceiling));
  }

  /** A rival's bound is kept apart from the tree's, since it is withdrawn if a solution refutes it. */
  private jointBound(): number {
    return Math.max(this.ownBound(), Math.min(this.options.rival?.bound ?? -Infinity, this.ceiling));
  }

  /** What is proved of the least cost, where parts have been closed against this incumbent. */
  private lower(incumbent: number, bound: number): number {
    const { explorer, unit } = this;
    const searched = Math.min(lowerBoundOf(bound, incumbent, unit), explorer.tally.conceded ?? Infinity);
    return Math.max(searched, Math.min(roundedUp(this.presolved, unit), incumbent));
  }

  private interval(): Interval {
    const bound = this.jointBound();
    const [lower, upper] = [this.lower(this.explorer.incumbent, bound), this.explorer.best?.cost ?? Infinity];
    return { lower, upper, proved: upper <= this.ceiling && bound >= cutoffOf(upper, this.unit) };
  }

  private rootRecord(): RootRecord {
    return { ...this.interval(), seconds: this.journal.seconds };
  }

  /** The nodes that are not in the frontier because somebody works on them. */
  private busyNodes(): OpenNode[] {
    const { current } = this.explorer;
    return [...(current ? [current] : []), ...(this.dispatcher?.nodes() ?? [])];
  }

  private log(improved: boolean): void {
    const { tally, frontier } = this.explorer;
    this.nextLog = now() + LOG_MILLISECONDS;
    const open = frontier.size + this.busyNodes().length;
    this.journal.bounds(this.interval(), { nodes: tally.nodes, open, improved });
  }

  /** A full disk must not end a long proof, so a failure is only a warning. */
  private save(): void {
    const { store, certificate, rival } = this.options;
    if (!store) return;
    const { best, tally, frontier, unproved, cutoff } = this.explorer;
    const began = now();
    const bound = this.jointBound();
    const open = [...this.busyNodes(), ...frontier.nodes(), ...unproved].filter(
      (node) => Math.max(node.bound, rival?.bound ?? -Infinity) < cutoff,
    );
    // What only the ceiling has pruned stays open, for a solve that resumes without it.
    if (this.ceiling < (best?.cost ?? Infinity))
      open.push({ ...this.rootNode(), bound: this.ceiling, depth: 1 });
    try {
      store.save({ best, bound, open, tally, root: this.root, certificate: certificate?.mark() });
    } catch (error) {
      this.journal.warn((error as Error).message);
    }
    // However short the interval, saving takes at most a fifth of the time.
    this.nextSave = now() + Math.max(1000 * store.intervalSeconds, 4 * (now() - began));
  }

  private conclude(): TreeOutcome {
    const { best, tally, alone } = this.explorer;
    const interval = this.interval();
    const stoppedBy = interval.proved ? null : (this.stoppedBy ?? this.outsideReason());
    return { ...interval, best, alone, stoppedBy, root: this.root ?? this.rootRecord(), tally };
  }
}
