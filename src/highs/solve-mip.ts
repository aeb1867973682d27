import type { Control } from '../model/control.js';
import { InputError, SolverFault } from '../model/errors.js';
import type { Sense } from '../model/group.js';
import { type JudgedSolution, cutAgainst, judge, type Referee } from './judge.js';
import { type Inequality, relaxed, split } from './inequality.js';
import { BuildStopped, type Mip, type MipBuilder } from './mip-builder.js';
import { type Costs, Objective, withLowerPenalties } from './objective.js';
import { restate, type Restatement } from './restate.js';
import { type MipRow, TRUSTED_SPREAD, withRows } from './rows.js';
import type { Job, Listener, JobOutcome, Sharing } from './run-highs.js';
import { isSmall, runJob } from './run-job.js';

/** All values are in the model's own sense. */
export interface MipOptions {
  /** A value for each variable. It is ignored if it is infeasible. */
  readonly start?: Float64Array;
  /** Only solutions better than this are of interest. */
  readonly cutoff?: number;
  readonly nodeLimit?: number;
  readonly seed?: number;
  /** Without one, a solution counts unless it misses a row of whole-number variables by more than rounding. */
  readonly referee?: Referee;
  /** Keeps the event loop free even if the model is small. Starting the thread takes some 50 ms, once. */
  readonly ownThread?: boolean;
  /** Its suggestions are not used. */
  readonly sharing?: Sharing;
  /** Gets each improving solution while HiGHS runs. */
  readonly onSolution?: (values: Float64Array, objective: number) => void;
  /** Gets each better proved bound while HiGHS runs. */
  readonly onBound?: (bound: number) => void;
}

export interface MipResult {
  /**
   * `optimal`: the search is complete, and `bound` is as near to the objective as the size of the costs allows.
   * `infeasible`: there is no solution, or none that beats the cutoff. `unproved`: the search has ended, but
   * the model's numbers support neither claim. `stopped`: a limit was reached.
   */
  readonly status: 'optimal' | 'infeasible' | 'unproved' | 'stopped';
  /** The best solution, with whole-number variables rounded; null if none was found. */
  readonly values: Float64Array | null;
  readonly objective: number | null;
  /** No solution is better than this, HiGHS's tolerances allowed for. It may be infinite either way. */
  readonly bound: number;
  readonly nodes: number;
}

type StopControl = Pick<Control, 'shouldStop' | 'secondsLeft'>;

/** Solves a model to a gap of 0, or until `control` or the node limit stops it. Callbacks may throw. */
export async function solveMip(
  builder: Pick<MipBuilder, 'build'>,
  sense: Sense,
  control: StopControl,
  options: MipOptions = {},
): Promise<MipResult> {
  const mip = builder.build();
  if (mip.products.length > 0) {
    throw new InputError('HiGHS cannot solve an integer model with products. Export it for another solver.');
  }
  return new MipSearch(mip, sense === 'min' ? 1 : -1, control, options).solve();
}

interface Run {
  readonly status: JobOutcome['status'];
  readonly found: JudgedSolution | null;
}

/** Some of the model's solutions: those that meet these rows, with these inequalities for the model's own. */
interface Part {
  readonly rows: readonly MipRow[];
  readonly inequalities: readonly Inequality[];
  bound: number;
}

/**
 * HiGHS only ever sees a relaxation of the model in numbers that suit it, so its bounds hold for the model.
 * Where its optimum is none of the model, the search splits in parts that all leave that point out, or cuts it
 * off. Most models need one run. Inside, all minimises.
 */
class MipSearch {
  private readonly cutoff: number;
  private costs: Costs;
  /** The last one is in hand. */
  private readonly open: Part[] = [];
  private readonly cuts: MipRow[] = [];
  private best: JudgedSolution | null = null;
  private closedBound = Infinity;
  private bound = -Infinity;
  private proved = true;
  private nodes = 0;

  constructor(
    private readonly mip: Mip,
    private readonly sign: 1 | -1,
    private readonly control: StopControl,
    private readonly options: MipOptions,
  ) {
    this.cutoff = options.cutoff === undefined ? Infinity : sign * options.cutoff;
    this.costs = { costs: mip.costs.map((cost) => sign * cost), constant: sign * mip.constant };
  }

  async solve(): Promise<MipResult> {
    try {
      if (this.mip.costs.length > 0) await this.search();
      else this.bound = Math.min(this.take(new Float64Array(0)).cost, this.cutoff);
    } catch (error) {
      if (error instanceof BuildStopped) return this.result('stopped');
      throw error;
    }
    if (this.open.length > 0) return this.result('stopped');
    if (this.best && this.best.cost >= this.cutoff) this.best = null;
    return this.result(this.proved ? (this.best ? 'optimal' : 'infeasible') : 'unproved');
  }

  private async search(): Promise<void> {
    const { open } = this;
    const model = restate(this.mip, () => this.mustStop());
    open.push({ rows: [], inequalities: model.inequalities, bound: -Infinity });
    this.lowerPenalties();
    while (open.length > 0) {
      const part = open[open.length - 1];
      const { costs, constant } = this.costs;
      const objective = new Objective(
        costs.map((cost, variable) => cost * model.units[variable]),
        constant,
      );
      if (!objective.reaches(part.bound, this.target)) {
        const { status, found } = await this.solvePart(model, part, objective);
        if (status === 'stopped') return;
        const settled = objective.reaches(part.bound, this.target);
        if ((!settled && found && this.remove(found, part)) || this.lowerPenalties()) continue;
        this.proved &&= settled;
      }
      this.closedBound = Math.min(this.closedBound, part.bound);
      open.pop();
      this.updateBound();
    }
  }

  /** What a solution must beat. */
  private get target(): number {
    return Math.min(this.cutoff, this.best?.cost ?? Infinity);
  }

  private mustStop(): boolean {
    return this.control.shouldStop() || this.control.secondsLeft() <= 0;
  }

  /** Raises the part's bound, and returns the optimum of its relaxation. */
  private async solvePart(model: Restatement, part: Part, objective: Objective): Promise<Run> {
    const { start, nodeLimit = Infinity, seed = 0 } = this.options;
    const rows = part.inequalities.map((inequality) => {
      if (this.mustStop()) throw new BuildStopped();
      return relaxed(inequality, this.mip);
    });
    if (this.mustStop() || this.nodes >= Math.max(1, nodeLimit)) return { status: 'stopped', found: null };
    const job: Job = {
      constraints: withRows(model.constraints, [...rows, ...part.rows, ...this.cuts]),
      costs: objective.costs,
      strict: model.spread > 0 || !objective.plain,
      presolve: true,
      start: start?.map((value, variable) => value / model.units[variable]),
      cutoff: objective.toHighs(model.spread > 0 ? this.cutoff : this.target),
      nodeLimit: nodeLimit - this.nodes,
      seed,
    };
    const believe = (bound: number): void => {
      part.bound = Math.max(part.bound, objective.safeBound(Math.min(bound, job.cutoff)));
      this.updateBound();
    };
    if (model.spread === 0) return this.run(model, job, believe);
    try {
      if (model.spread <= TRUSTED_SPREAD) return await this.runTwice(model, job, believe);
    } catch (error) {
      // HiGHS fails where its own solution misses a row by about its tolerance. A looser one yields that point.
      if (!(error instanceof SolverFault)) throw error;
    }
    return this.run(model, { ...job, strict: false }, () => undefined);
  }

  /** Rows that are not plain may mislead HiGHS, but seldom both with presolve and without: both must claim a bound. */
  private async runTwice(model: Restatement, job: Job, believe: (bound: number) => void): Promise<Run> {
    const claims = [-Infinity, -Infinity];
    const claimOf = (run: number) => (bound: number) => {
      claims[run] = Math.max(claims[run], bound);
      believe(Math.min(...claims));
    };
    const check = { ...job, presolve: false };
    // Without this root, a limit that falls into the first run would find no bound at all.
    if (this.options.onBound && this.bound === -Infinity)
      await this.run(model, { ...check, nodeLimit: 1 }, claimOf(1));
    const first = await this.run(model, job, claimOf(0));
    if (first.status === 'stopped') return first;
    const second = await this.run(model, check, claimOf(1));
    return (first.found?.excess ?? 0) > (second.found?.excess ?? 0)
      ? { ...second, found: first.found }
      : second;
  }

  private async run({ units, spread }: Restatement, job: Job, bound: (bound: number) => void): Promise<Run> {
    const take = (values: Float64Array): JudgedSolution =>
      this.take(units.map((unit, at) => unit * values[at]));
    const listener: Listener = {
      ...this.options.sharing,
      suggestion: undefined,
      shouldStop: () => this.mustStop(),
      solution: take,
      bound,
    };
    const outcome = await runJob(job, listener, !this.options.ownThread && spread === 0 && isSmall(job));
    this.nodes += outcome.nodes;
    const found = outcome.values && take(outcome.values);
    bound(outcome.bound);
    return { status: outcome.status, found };
  }

  /** The best solution counts by itself, since it may have been cut off for being overrated. */
  private updateBound(): void {
    const closed = Math.min(this.closedBound, this.best?.cost ?? Infinity);
    const bound = this.open.reduce((least, part) => Math.min(least, part.bound), closed);
    if (bound <= this.bound) return;
    this.bound = bound;
    if (bound < Infinity) this.options.onBound?.(this.sign * bound);
  }

  private take(raw: Float64Array): JudgedSolution {
    const found = judge(this.mip, this.sign, raw, this.options.referee);
    if (found.cost < (this.best?.cost ?? Infinity)) {
      this.best = found;
      this.options.onSolution?.(found.values, this.sign * found.cost);
    }
    return found;
  }

  /** Removes a solution from the relaxation of the part in hand, if it is overrated. Returns whether it did. */
  private remove(found: JudgedSolution, part: Part): boolean {
    if (found.excess <= 0) return false;
    for (const [index, inequality] of part.inequalities.entries()) {
      const parts = split(inequality, this.mip, found.values)?.map((each) => ({
        rows: [...part.rows, each.row],
        inequalities: part.inequalities.with(index, each.inequality),
        bound: part.bound,
      }));
      if (!parts) continue;
      this.open.splice(-1, 1, ...parts.reverse());
      return true;
    }
    const cut = cutAgainst(found, this.mip);
    if (cut) this.cuts.push(cut);
    return Boolean(cut);
  }

  private lowerPenalties(): boolean {
    const lowered = withLowerPenalties(this.costs, this.mip, this.target);
    this.costs = lowered ?? this.costs;
    return lowered !== null;
  }

  private result(status: MipResult['status']): MipResult {
    const { best, sign, nodes } = this;
    const bound = sign * Math.min(this.bound, best?.cost ?? Infinity);
    return { status, values: best?.values ?? null, objective: best && sign * best.cost, bound, nodes };
  }
}
