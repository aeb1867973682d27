import type { Column } from '../../../model/column.js';
import type { Awaitable, Control } from '../../../model/control.js';
import { callPlugin, InputError, PluginError, ProgramError } from '../../../model/errors.js';
import type { Grouping } from '../grouping.js';
import { plainData } from '../../../model/plain-data.js';
import { createRandom } from '../../../model/random.js';
import { readAnswer } from '../pricing/answers.js';
import type { Oracle, PricedGroup, PricingAnswer, PricingRequest } from '../../../pricing/oracle.js';
import { createRequest, inPlace } from '../../../pricing/request.js';
import type { Space } from '../pricing/space.js';
import { allGroups, type OracleCase, penaltyOf, spaceOf } from './oracle-case.js';

export interface Limits extends Omit<Control, 'random'> {
  readonly warn?: (message: string) => void;
  /** Whether to pass over mistakes that cost only time, or the proof, and cannot make a proof wrong. */
  readonly proofsOnly?: boolean;
  /** After so many seconds an oracle is told to end one call. What it claims must still hold. */
  readonly secondsPerCall?: number;
}

/** Relative to the sum of the duals: what counts as improving, and by how much an oracle's bound may err. */
const TOLERANCE = 1e-9;
const LENIENCE = 1e-5;

/** A group, and its reduced cost with the sign that makes improving positive. */
interface Valued extends PricedGroup {
  readonly gain: number;
}

/** Puts one case to oracles. Its methods throw a PluginError that names the mistake. */
export class Trial {
  private readonly scale: number;
  private readonly space: Space;
  private readonly request: PricingRequest<unknown>;
  /** Null where there are too many to try. Of a problem that does not list its data, only those that the case knows. */
  private readonly groups: readonly Valued[] | null;
  /** Whether the last call was told to stop. */
  private stopped = false;

  constructor(
    private readonly grouping: Grouping,
    private readonly given: OracleCase,
    private readonly limits: Limits,
    /** A trial of the same groups, which spares listing them again. */
    like?: Trial,
  ) {
    const { duals, groupDual, feasibility, goal } = given;
    this.scale = duals.reduce((sum, dual) => sum + Math.abs(dual), Math.abs(groupDual)) || 1;
    const space = (this.space = spaceOf(grouping, given));
    this.request = createRequest(
      space,
      {
        duals: Float64Array.from(duals),
        groupDual,
        prices: given.prices ? Float64Array.from(given.prices) : null,
        cuts: given.cuts,
        penalty: penaltyOf(grouping, space, given.cuts),
        tolerance: TOLERANCE * this.scale,
        feasibility,
        goal,
        starts: () => [],
      },
      { ...limits, random: createRandom(given.seed), threads: 1, parallel: () => Promise.resolve([]) },
    );
    const known = like?.groups ?? given.groups;
    const groups =
      like || known
        ? known?.filter(({ group }) => space.obeysDecisions(group))
        : allGroups(grouping, space, limits.shouldStop);
    // A problem's `cost` may be slow.
    const valued = groups?.flatMap((priced) => (limits.shouldStop() ? [] : this.valued(priced)));
    this.groups = valued && !limits.shouldStop() ? valued : null;
  }

  /** Whether there are groups to hold a claim against. */
  get isSmall(): boolean {
    return this.groups !== null;
  }

  /** The best group of a small case; of a large one, the best that the reference returns. */
  async best(reference?: Oracle<unknown>): Promise<Valued | null> {
    const groups = this.groups ?? [];
    if (!reference || (this.groups && !this.given.groups)) return bestOf(groups);
    const found = this.bestIn(await this.ask(reference, { ...this.request, goal: 'bound' }));
    return bestOf(found ? [found, ...groups] : groups);
  }

  /** The columns with which an oracle answers. */
  async columnsOf(oracle: Oracle<unknown>): Promise<Column[]> {
    return readAnswer(this.grouping, oracle.name, this.space, await this.ask(oracle, this.request));
  }

  /** Returns whether there was an improving group to find, and whether the oracle found one. */
  async judge(
    oracle: Oracle<unknown>,
    reference?: Oracle<unknown>,
  ): Promise<{ exists: boolean; found: boolean }> {
    const { request } = this;
    const answer = await this.ask(oracle, request);
    const { stopped } = this;
    const own = this.bestIn(answer);
    const best = bestOf([own, await this.best(reference)].filter((valued) => valued !== null));
    const exists = !stopped && best !== null && best.gain > LENIENCE * this.scale;
    const found = own !== null && own.gain > request.tolerance;
    const mistake =
      this.falseBound(answer, best, stopped) ??
      (stopped || this.limits.proofsOnly ? null : this.weakness(oracle, answer, own, best));
    if (mistake) {
      const reversed = best && !stopped && (await this.solvesWithReversedDuals(oracle, best));
      const hint = reversed
        ? " The duals' sign seems reversed: a reduced cost is cost − Σ duals − groupDual."
        : '';
      throw new PluginError(`Oracle "${oracle.name}" ${mistake}.${hint}`);
    }
    if (oracle.enumerate && this.groups && !request.feasibility && !this.limits.shouldStop())
      await this.judgeListing(oracle, this.groups);
    return { exists, found };
  }

  /** The most that a group gains, by the answer's bound. */
  private claimedGain({ bound }: PricingAnswer): number {
    return bound === undefined || bound === null ? Infinity : -this.grouping.sign * bound;
  }

  private falseBound(answer: PricingAnswer, best: Valued | null, stopped: boolean): string | null {
    if (!best || best.gain <= this.claimedGain(answer) + LENIENCE * this.scale) return null;
    return `gave the bound ${answer.bound}${stopped ? ' after shouldStop had ended its search' : ''}, but ${this.describe(best)}`;
  }

  private weakness(
    oracle: Oracle<unknown>,
    answer: PricingAnswer,
    own: Valued | null,
    best: Valued | null,
  ): string | null {
    const { goal, tolerance } = this.request;
    const lenience = LENIENCE * this.scale;
    if (own && own.gain > tolerance) return null;
    const improving = best && best.gain > lenience ? best : null;
    if (own && own.gain < -lenience && improving) {
      return `returned only groups that do not improve: ${this.describe(own)}, while ${this.describe(improving)}`;
    }
    if (!oracle.exact || goal === 'probe' || !this.groups) return null;
    if (improving) return `is exact, but found nothing although ${this.describe(improving)}`;
    return this.claimedGain(answer) > 2 * lenience
      ? 'is exact, but neither found an improving group nor gave the bound 0'
      : null;
  }

  /** Whether the oracle gives just the right answer once it is handed the negated duals. */
  private async solvesWithReversedDuals(oracle: Oracle<unknown>, best: Valued): Promise<boolean> {
    const { request, given } = this;
    const isBest = (gain: number): boolean => Math.abs(gain - best.gain) <= LENIENCE * this.scale;
    const duals = request.duals.map((dual) => -dual);
    for (const groupDual of new Set([given.groupDual, -given.groupDual])) {
      const answer = await this.ask(oracle, { ...request, duals, groupDual });
      const gain =
        typeof answer.bound === 'number' ? -this.grouping.sign * answer.bound : this.bestIn(answer)?.gain;
      if (gain !== undefined && isBest(gain)) return true;
    }
    return false;
  }

  private async judgeListing(oracle: Oracle<unknown>, groups: readonly Valued[]): Promise<void> {
    const slack = this.given.seed % 4 === 0 ? this.scale : this.scale / 8;
    const listed = new Set<string>();
    const name = `Oracle "${oracle.name}"`;
    const keyOf = ({ group, data }: PricedGroup): string => {
      const nodes = this.space.ordered ? group : group.toSorted((a, b) => a - b);
      return `[${nodes.join(', ')}]${this.grouping.hasData ? ` with the data ${JSON.stringify(plainData(data))}` : ''}`;
    };
    const add = (group: ArrayLike<number>, data?: unknown): boolean => {
      const priced = { group: Array.from(group), data };
      readAnswer(this.grouping, oracle.name, this.space, { columns: [priced] });
      if (listed.has(keyOf(priced)) && !this.limits.proofsOnly)
        throw new PluginError(`${name} listed the group ${keyOf(priced)} twice.`);
      listed.add(keyOf(priced));
      return true;
    };
    const request = {
      ...this.requestFor(oracle, this.request),
      goal: 'bound' as const,
      slack,
      cheapestOnly: false,
      add,
    };
    if (!(await this.call(oracle, () => oracle.enumerate?.(request), false))) return;
    const missing = groups.find(
      (valued) => valued.gain > LENIENCE * this.scale - slack && !listed.has(keyOf(valued)),
    );
    if (missing) {
      throw new PluginError(
        `${name} called its list for the slack ${slack} complete, but left a group out: ${this.describe(missing)}.`,
      );
    }
  }

  private async ask(oracle: Oracle<unknown>, request: PricingRequest<unknown>): Promise<PricingAnswer> {
    const answer = await this.call(oracle, () => oracle.price(this.requestFor(oracle, request)), {
      columns: [],
    });
    readAnswer(this.grouping, oracle.name, this.space, answer, request.feasibility);
    // Of a call that only the test has cut short, the user need not hear.
    if (answer.warning && (!this.stopped || this.limits.shouldStop())) this.limits.warn?.(answer.warning);
    return answer;
  }

  /** An oracle that crashes claims nothing. Where only proofs count, its answer is then `nothing`. */
  private call<Answer>(
    oracle: Oracle<unknown>,
    action: () => Awaitable<Answer>,
    nothing: Answer,
  ): Promise<Answer> {
    return callPlugin(`Oracle "${oracle.name}"`, async () => {
      try {
        return await action();
      } catch (error) {
        const isMistake =
          error instanceof InputError || (error instanceof PluginError && !(error instanceof ProgramError));
        if (isMistake || !this.limits.proofsOnly) throw error;
        return nothing;
      }
    });
  }

  /** Each call starts from the case's seed, so that a replay sees what the first run saw. */
  private requestFor(oracle: Oracle<unknown>, request: PricingRequest<unknown>): PricingRequest<unknown> {
    let polls = this.given.polls ?? Infinity;
    const end = performance.now() + 1000 * (this.limits.secondsPerCall ?? Infinity);
    this.stopped = false;
    const shouldStop = (): boolean =>
      (this.stopped ||= polls-- <= 0 || performance.now() > end || request.shouldStop());
    const control = { ...request, shouldStop, random: createRandom(this.given.seed) };
    return { ...control, ...inPlace(oracle, control) };
  }

  private bestIn({ columns }: PricingAnswer): Valued | null {
    return bestOf(columns.map(({ group, data }) => this.valued({ group: Array.from(group), data })));
  }

  private valued({ group, data }: PricedGroup): Valued {
    const { reducedCost, penalty } = this.request;
    const gain = -this.grouping.sign * (reducedCost(group, data) ?? NaN) - (penalty?.(group, data) ?? 0);
    return { group, data, gain };
  }

  private describe({ group, data, gain }: Valued): string {
    const items = this.grouping.describe(group.flatMap((node) => this.given.superNodes[node]));
    const reducedCost = Number((-this.grouping.sign * gain).toPrecision(7));
    return `the group [${group.join(', ')}], of the items ${items}${data === undefined ? '' : ` and the data ${JSON.stringify(data)}`}, has the reduced cost ${reducedCost}`;
  }
}

function bestOf(groups: readonly Valued[]): Valued | null {
  return groups.reduce<Valued | null>(
    (best, other) => (best && best.gain >= other.gain ? best : other),
    null,
  );
}
