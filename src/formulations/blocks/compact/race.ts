// Neither branch-and-price nor HiGHS on the whole model wins on all models, and no score tells which will. So both run.

import type { Sharing } from '../../../highs/run-highs.js';
import type { Solution } from '../../../model/group.js';
import { createRandom } from '../../../model/random.js';
import { threadObstacle } from '../../../platform/index.js';
import type { Arena, Rival } from '../../../tree/rival.js';
import type { NodeOutcome } from '../../../tree/search.js';
import type { OpenSearch } from '../../../tree/source.js';
import { concede } from '../../../tree/tally.js';
import type { StatedModel } from '../build.js';
import { ModelEvaluator, valuesOf } from '../evaluate.js';
import { refuseHugeCoefficients } from '../scaling.js';
import { Contender } from './contender.js';
import { processWhole, type WholeContext } from './search.js';
import { Alternation, Throttle, TURN, type Turns } from './turns.js';
import { meets } from './whole.js';

export interface RaceOptions {
  readonly seed: number;
  /** Whether the two sides may run at the same time. */
  readonly parallel: boolean;
  /** Whether the user's oracles take part, whose mistakes must end the solve. */
  readonly hasOracles: boolean;
}

/** Without threads HiGHS cannot wait, and starts anew for each turn, which is this many times as long as all before it. */
const GROWTH = 3;

/** HiGHS on the whole model, as the rival of the decomposition's tree. */
export class Race implements Rival {
  bound = -Infinity;
  private readonly evaluator: ModelEvaluator;
  private readonly contender: Contender;
  private arena!: Arena;
  private turns!: Turns;
  private running?: Promise<void>;
  private poll = (): void => {};
  /** The costs of the best solutions that were given before the race, that HiGHS has found, and that it has been told of. */
  private given = Infinity;
  private found = Infinity;
  private told = Infinity;
  /** HiGHS's best bound, as it was before it made a proof. */
  private claimed = -Infinity;
  private nodes = 0;
  private state: 'open' | 'proved' | 'refuted' | 'ended' = 'open';

  constructor(
    private readonly stated: StatedModel,
    open: OpenSearch,
    private readonly options: RaceOptions,
  ) {
    refuseHugeCoefficients(stated.model);
    this.evaluator = new ModelEvaluator(stated);
    this.contender = new Contender(stated.model, this.evaluator, open, options.hasOracles);
  }

  /** Opens the tree's search, which detects the blocks only once HiGHS is under way. */
  get open(): OpenSearch {
    return this.contender.open;
  }

  get starves(): boolean {
    return this.state === 'open' && this.share() < 1;
  }

  start(arena: Arena): void {
    const { explorer } = (this.arena = arena);
    const share = (): number => this.share();
    this.given = explorer.incumbent;
    this.turns =
      this.options.parallel && !threadObstacle()
        ? new Throttle(share)
        : new Alternation(share, explorer.tally.counts, this.stated.model);
    this.running = this.run();
  }

  attend(): void {
    this.poll();
  }

  confront(): void {
    if (this.running) this.hear(this.claimed);
  }

  rest(): Promise<void> | undefined {
    const { explorer, signals, bound } = this.arena;
    return signals.stopped() || bound() >= explorer.cutoff ? undefined : this.turns.rest();
  }

  async finish(): Promise<void> {
    if (!this.running) return;
    this.turns.end();
    this.poll();
    await this.running;
    const { tally, best, cutoff } = this.arena.explorer;
    tally.nodes = Math.max(tally.nodes, this.nodes);
    const byHighs = this.state === 'proved';
    if (!byHighs && this.arena.bound() < cutoff) return;
    const cost = best?.cost ?? Infinity;
    const foundByHighs = this.found <= cost;
    const alone = byHighs ? 'compact' : 'decomposition';
    tally.records.set('proved by', cost < this.given && byHighs !== foundByHighs ? 'both' : alone);
  }

  /**
   * The tree's share of the processor, against 1 for HiGHS. On identical blocks it wins by orders of magnitude, even where only a
   * solution is missing. On distinct blocks it needs the better bound, and with continuous variables HiGHS mostly catches up.
   */
  private share(): number {
    const { explorer, bound } = this.arena;
    const kind = this.contender.kind;
    if (kind === 'unknown') return 1;
    if (kind === 'none') return 0;
    const lead = bound() - this.bound;
    const noise = 1e-6 * Math.abs(this.bound);
    const atRoot = explorer.tally.nodes === 0;
    if (kind === 'identical') return atRoot || !(lead < -noise) ? 1 : 0.5;
    if (lead > noise || this.bound === -Infinity) return kind === 'discrete' ? 1 : 0.5;
    return atRoot ? 0.5 : 0.1;
  }

  private async run(): Promise<void> {
    const { explorer, signals, warn } = this.arena;
    try {
      const outcome = await this.solve();
      this.nodes = Math.max(this.nodes, outcome.nodes ?? 0);
      if (explorer.tally.records.has('unbounded')) this.prove(-Infinity);
      else if ('bound' in outcome) this.hear(outcome.bound);
      else if (this.contender.kind === 'none' && this.state === 'open' && !signals.stopped())
        this.arena.exhausted();
    } catch (error) {
      warn(`HiGHS failed on the whole model (${(error as Error).message}). The decomposition goes on alone.`);
    }
    if (this.state === 'open') this.state = 'ended';
    this.turns.end();
  }

  private async solve(): Promise<NodeOutcome<null>> {
    const { turns, stated, evaluator } = this;
    const { explorer, signals } = this.arena;
    const alternation = turns instanceof Alternation ? turns : null;
    const restarts = threadObstacle() !== null;
    const nodeLimit = explorer.nodeLimit - explorer.tally.nodes;
    let turnEnd = restarts ? GROWTH * TURN : Infinity;
    const isTurnOver = (): boolean => (alternation?.done ?? 0) >= turnEnd && this.contender.kind !== 'none';
    const context: WholeContext = {
      shouldStop: () => signals.stopped() || this.state !== 'open' || isTurnOver(),
      secondsLeft: () => signals.secondsLeft(),
      best: () => explorer.best?.solution ?? null,
      incumbent: () => explorer.incumbent,
      cutoff: () => explorer.cutoff,
      offer: (solution) => this.take(solution),
      advance: (bound) => this.hear(bound),
      concede() {},
      record: (name, value) => void explorer.tally.records.set(name, value),
    };
    const sharing: Sharing = {
      suggestion: () => {
        const { best } = explorer;
        if (!best || best.cost >= Math.min(this.found, this.told)) return undefined;
        this.told = best.cost;
        return valuesOf(best.solution);
      },
      work: (work) => {
        this.nodes = Math.max(this.nodes, Math.min(work.nodes, nodeLimit));
        if (alternation) alternation.done += work.effort;
        return restarts ? undefined : alternation?.pass();
      },
      ...(!alternation && { detach: (poll) => (this.poll = poll) }),
    };
    // The seed of the method compact, so that HiGHS starts on the same path.
    const seed = createRandom(this.options.seed).below(2 ** 31);
    for (;;) {
      const outcome = await processWhole(stated, evaluator, context, {
        seed,
        nodeLimit,
        sharing,
        ownThread: true,
      });
      if (outcome.fate !== 'suspended' || !alternation || !isTurnOver()) return outcome;
      await alternation.pass();
      if (signals.stopped() || this.state !== 'open') return outcome;
      turnEnd = (1 + GROWTH) * alternation.done;
    }
  }

  private take(solution: Solution): number {
    // Before the tree hears of it, since that may end the race.
    this.found = Math.min(this.found, this.evaluator.evaluate(solution).cost);
    return this.arena.explorer.offer(solution);
  }

  /** Takes a bound of HiGHS, and holds it against the incumbent. */
  private hear(bound: number): void {
    if (this.state === 'refuted') return;
    const { explorer, advanced, warn } = this.arena;
    const { best, incumbent } = explorer;
    const claimed = (this.claimed = Math.max(this.claimed, bound));
    if (best && claimed - best.cost > 1e-5 * (Math.abs(best.cost) + (sizeOf(best.solution) || 1))) {
      [this.state, this.bound] = ['refuted', -Infinity];
      warn('A solution refutes the bound of HiGHS on the whole model, which no longer counts.');
    } else if (this.state !== 'proved' && meets(this.stated.model, this.evaluator, claimed, incumbent)) {
      this.prove(claimed);
    } else if (claimed > this.bound) {
      this.bound = claimed;
      advanced();
    }
  }

  private prove(bound: number): void {
    const { explorer, signals } = this.arena;
    this.state = 'proved';
    if (bound > -Infinity) {
      if (!this.evaluator.integral) concede(explorer.tally, bound);
      this.bound = Infinity;
    }
    signals.stop();
    this.turns.end();
  }
}

/** The size of the terms of a solution's cost. */
const sizeOf = ([entry]: Solution): number => (entry as { cost?: number }).cost ?? 0;
