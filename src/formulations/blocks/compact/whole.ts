// HiGHS's own MIP solver on a model as it is stated. All values here are minimised.

import { Objective } from '../../../highs/objective.js';
import { withWholeLimits } from '../../../highs/presolve.js';
import { isTrusted, LARGEST_PLAIN, type MipRow, spreadOf, withRows } from '../../../highs/rows.js';
import {
  isBounded,
  type Job,
  type Listener,
  type JobOutcome,
  type Sharing,
} from '../../../highs/run-highs.js';
import { isSmall, runJob } from '../../../highs/run-job.js';
import type { Control } from '../../../model/control.js';
import { SolverFault } from '../../../model/errors.js';
import type { Term } from '../../../model/linear-model.js';
import type { Constraints, MatrixModel } from '../../../model/matrix-model.js';
import { impliedBounds } from '../../../pricing/oracles/blocks/domain.js';
import { LEAST_PRECISION } from '../../../tree/bounds.js';
import { brokenRow, type ModelEvaluator } from '../evaluate.js';
import { lostCoefficient, withScaledRows } from '../scaling.js';
import { withSmallerBigM } from './big-m.js';

export interface WholeOptions {
  /** Limits in the place of the model's own, and rows beside its own. */
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  readonly rows?: readonly MipRow[];
  /** Only solutions that cost less are of interest. */
  readonly cutoff?: number;
  /** It is ignored if it is infeasible. */
  readonly start?: Float64Array;
  readonly nodeLimit?: number;
  readonly seed?: number;
  /** One run, whatever the model's numbers are. It may end `unproved` where more runs would not. */
  readonly heuristic?: boolean;
  /** Keeps the event loop free even if the model is small. */
  readonly ownThread?: boolean;
  readonly sharing?: Sharing;
  /** Options of HiGHS, which replace ours. */
  readonly highs?: Job['options'];
  /** Gets each improving solution, which the evaluator has accepted. */
  readonly onSolution?: (values: Float64Array, cost: number) => void;
  readonly onBound?: (bound: number) => void;
}

export interface WholeResult {
  /**
   * `optimal`: `bound` is within a cost unit of `cost`, or within 10⁻⁶ of it where costs are real. `infeasible`: it is as near to the
   * cutoff, which nothing has beaten. `unproved`: the search has ended, but the model's numbers support neither claim.
   * `unbounded`: the LP is, which leaves open whether there is a solution. `stopped`: a limit was reached.
   */
  readonly status: 'optimal' | 'infeasible' | 'unproved' | 'unbounded' | 'stopped';
  readonly values: Float64Array | null;
  /** Infinity without values. */
  readonly cost: number;
  /** No solution within the limits and rows costs less, HiGHS's tolerances allowed for. */
  readonly bound: number;
  readonly nodes: number;
}

type Ending = WholeResult['status'];
type StopControl = Pick<Control, 'shouldStop' | 'secondsLeft'>;

const RELATIVE_GAP = 1e-7;
/** The nodes of a run whose bounds do not count. Its solution limits the variables, and so the big-M that they need. */
const PROBE_NODES = 100;
/** How long the last solution may be polished after a stop. */
const POLISH_MILLISECONDS = 300;

/** Callbacks may throw. */
export function solveWhole(
  model: MatrixModel,
  evaluator: ModelEvaluator,
  control: StopControl,
  options: WholeOptions = {},
): Promise<WholeResult> {
  return new WholeSearch(model, evaluator, control, options).solve();
}

class WholeSearch {
  private readonly objective: Objective;
  private readonly job: Job;
  private readonly cutoff: number;
  private readonly hasBigM: boolean;
  /** Whether HiGHS would drop a coefficient that counts. Only the restated model then proves anything. */
  private readonly isBlind: boolean;
  /** How much the costs that are too faint for HiGHS could take off a bound. */
  private readonly unseen: number;
  private values: Float64Array | null = null;
  private cost = Infinity;
  /** HiGHS's best solution, if the evaluator has refused it. */
  private refused: Float64Array | null = null;
  private bound = -Infinity;
  private nodes = 0;

  constructor(
    private readonly model: MatrixModel,
    private readonly evaluator: ModelEvaluator,
    private readonly control: StopControl,
    private readonly options: WholeOptions,
  ) {
    const {
      lower = model.lower,
      upper = model.upper,
      rows = [],
      cutoff = Infinity,
      start,
      seed = 0,
    } = options;
    const { sign, costUnit } = evaluator;
    this.cutoff = cutoff;
    this.objective = new Objective(
      model.costs.map((cost) => sign * cost),
      sign * model.constant,
      true,
    );
    this.job = {
      constraints: withRows(withWholeLimits({ ...withScaledRows(model), lower, upper }), rows),
      costs: this.objective.costs,
      strict: false,
      presolve: true,
      start,
      cutoff: Infinity,
      nodeLimit: Infinity,
      mayBeUnbounded: true,
      seed,
      options: {
        mip_abs_gap: (this.objective.scale * costUnit) / 2,
        // HiGHS does not know the constant, which may cancel the rest.
        mip_rel_gap: costUnit > 0 || model.constant !== 0 ? 0 : RELATIVE_GAP,
        ...options.highs,
      },
    };
    this.hasBigM = spreadOf(this.job.constraints) > LARGEST_PLAIN;
    this.isBlind = lostCoefficient(model) !== null;
    this.unseen = this.objective.unseen(() => impliedBounds(this.job.constraints));
  }

  async solve(): Promise<WholeResult> {
    const status = await this.search();
    const { values, cost, nodes } = this;
    return { status, values, cost, bound: Math.min(this.bound, cost), nodes };
  }

  /** Each attempt is slower than the one before it, and is made only if that one's claim was not confirmed. */
  private async search(): Promise<Ending> {
    const { constraints, costs } = this.job;
    const { lower, upper, integrality } = constraints;
    if (costs.length === 0 || lower.some((limit, variable) => limit > upper[variable])) {
      if (costs.length === 0 && !brokenRow(constraints, costs)) this.take(costs);
      this.raise(Infinity);
      return this.verdict();
    }
    // An optimum at the cheapest limits, as of penalties that are all avoided, needs no word from HiGHS.
    const terms = costs.map((cost, variable) => cost && cost * (cost > 0 ? lower : upper)[variable]);
    if (terms.every((term) => term === 0)) this.raise(this.evaluator.sign * this.model.constant);
    if (!this.isBlind && (!isBounded(this.job) || !integrality.includes(1))) {
      const status = await this.solveLp();
      if (status === 'unbounded' || status === 'stopped') return status;
    }
    const asStated = () => this.solveAsStated();
    // Each better solution allows a smaller big-M.
    const again = this.hasBigM ? [asStated] : [];
    const careful = [...again, () => this.solveStrictly(), () => this.solveRestated(), ...again];
    const attempts = this.options.heuristic ? [asStated] : [asStated, ...careful];
    let fault: SolverFault | null = null;
    for (const attempt of attempts) {
      if (this.verdict() !== 'unproved') break;
      let stopped = false;
      try {
        stopped = (await attempt()) === 'stopped';
      } catch (error) {
        if (!(error instanceof SolverFault)) throw error;
        fault = error;
      }
      await this.polish();
      if (stopped && this.verdict() === 'unproved') return 'stopped';
    }
    if (fault && this.verdict() === 'unproved' && !this.values) throw fault;
    return this.verdict();
  }

  private verdict(): 'optimal' | 'infeasible' | 'unproved' {
    if (!meets(this.model, this.evaluator, this.bound, Math.min(this.cost, this.cutoff))) return 'unproved';
    return this.values ? 'optimal' : 'infeasible';
  }

  /** What a run need not reach. With a cost unit it lies halfway between two costs, clear of HiGHS's tolerances. */
  private get limit(): number {
    const { costUnit } = this.evaluator;
    const target = Math.min(this.cost, this.cutoff);
    return costUnit > 0 ? (unitsUpTo(target, costUnit) - 0.5) * costUnit : target;
  }

  private get nodesLeft(): number {
    return (this.options.nodeLimit ?? Infinity) - this.nodes;
  }

  private readonly mustStop = (): boolean => this.control.shouldStop() || this.control.secondsLeft() <= 0;

  private isTrusted(constraints: Constraints): boolean {
    return !this.isBlind && isTrusted(constraints);
  }

  private readonly believe = (bound: number): void =>
    this.raise(bound === Infinity ? bound : bound - this.unseen);

  /** Solves a pure LP, and tells of any other model whether its LP is bounded. */
  private async solveLp(): Promise<Ending> {
    const { constraints } = this.job;
    const job = { ...this.job, constraints: relaxed(constraints), start: undefined };
    let outcome = await this.run(job);
    // Presolve may take an unbounded LP for an infeasible one, or not say which it is.
    if (outcome.status === 'infeasible' || outcome.status === 'unbounded')
      outcome = await this.run({ ...job, presolve: false });
    if (!constraints.integrality.includes(1)) {
      if (outcome.values) this.take(outcome.values);
      this.believe(this.objective.safeBound(outcome.bound));
    } else if (outcome.status === 'infeasible' && !this.hasBigM) this.raise(Infinity);
    return outcome.status;
  }

  private async solveAsStated(): Promise<Ending> {
    const constraints = this.tamed();
    if (!constraints) return 'infeasible';
    if (this.isTrusted(constraints)) return this.runMip({ constraints }, this.believe);
    const nodeLimit = Math.min(this.nodesLeft, this.options.heuristic ? Infinity : PROBE_NODES);
    const ending = await this.runMip({ constraints, nodeLimit, strict: true }, () => undefined);
    return this.mustStop() || this.nodesLeft <= 0 ? ending : 'unproved';
  }

  /** With strict tolerances HiGHS is wrong more often, but seldom both with presolve and without: both must claim a bound. */
  private async solveStrictly(): Promise<Ending> {
    const constraints = this.tamed();
    if (!constraints || !this.isTrusted(constraints)) return 'unproved';
    let claimed = -Infinity;
    const ending = await this.runMip({ constraints, strict: true }, (bound) => (claimed = bound));
    if (ending === 'stopped') return ending;
    return this.runMip({ constraints, strict: true, presolve: false }, (bound) =>
      this.believe(Math.min(bound, claimed)),
    );
  }

  private async runMip(changes: Partial<Job>, hear: (bound: number) => void): Promise<Ending> {
    if (this.mustStop() || this.nodesLeft <= 0) return 'stopped';
    const { objective } = this;
    const cutoff = objective.toHighs(this.limit);
    const bound = (claimed: number): void => hear(objective.safeBound(Math.min(claimed, cutoff)));
    const outcome = await this.run(
      { ...this.job, cutoff, nodeLimit: this.nodesLeft, ...changes },
      { ...this.options.sharing, solution: (values) => void this.take(values), bound },
    );
    // The LP is bounded, so presolve has only failed to say that there is no solution.
    if (outcome.status === 'unbounded' && changes.presolve !== false)
      return this.runMip({ ...changes, presolve: false }, hear);
    this.nodes += outcome.nodes;
    if (outcome.values) this.take(outcome.values);
    bound(outcome.bound);
    return outcome.status;
  }

  /** The rows, with any big-M as small as the solutions within `limit` allow. Null if that shows that there are none. */
  private tamed(): Constraints | null {
    const { constraints, costs } = this.job;
    if (!this.hasBigM) return constraints;
    const terms = Array.from(costs, (cost, variable): Term => [cost, variable]);
    const tamed = withSmallerBigM(constraints, {
      terms,
      lower: -Infinity,
      upper: this.objective.toHighs(this.limit),
    });
    if (!tamed) this.raise(this.limit);
    return tamed;
  }

  /** For rows whose numbers mislead HiGHS. */
  private async solveRestated(): Promise<Ending> {
    if (this.mustStop() || this.nodesLeft <= 0) return 'stopped';
    const { solveMip } = await import('../../../highs/solve-mip.js');
    const { model, evaluator, options } = this;
    const { start, seed } = this.job;
    const constraints = this.tamed();
    if (!constraints) return 'infeasible';
    const costs = model.costs.map((cost) => evaluator.sign * cost);
    const mip = { ...constraints, costs, constant: evaluator.sign * model.constant, products: [], names: [] };
    const result = await solveMip({ build: () => mip }, 'min', this.control, {
      start,
      seed,
      cutoff: this.limit < Infinity ? this.limit : undefined,
      nodeLimit: this.nodesLeft,
      ownThread: options.ownThread,
      sharing: options.sharing,
      onSolution: (values) => void this.take(values),
      onBound: this.believe,
    });
    this.nodes += result.nodes;
    this.believe(result.bound);
    return result.status;
  }

  /** A big-M turns a tolerance on an integer variable into a real amount. With the integer ones fixed, an LP repairs the others. */
  private async polish(): Promise<void> {
    const { refused } = this;
    const { constraints } = this.job;
    if (!refused || !constraints.integrality.includes(0)) return;
    const fixed = (limit: number, variable: number): number =>
      constraints.integrality[variable] ? Math.round(refused[variable]) : limit;
    const limits = { lower: constraints.lower.map(fixed), upper: constraints.upper.map(fixed) };
    const endAt = performance.now() + POLISH_MILLISECONDS;
    const job = { ...this.job, constraints: relaxed({ ...constraints, ...limits }), start: undefined };
    const { values } = await this.run(
      { ...job, options: { primal_feasibility_tolerance: 1e-9 } },
      { shouldStop: () => this.mustStop() && performance.now() > endAt },
    );
    if (values) this.take(values);
    this.refused = null;
  }

  private run(job: Job, listener: Partial<Listener> = {}): Promise<JobOutcome> {
    const whole = { shouldStop: this.mustStop, solution() {}, bound() {}, ...listener };
    return runJob(job, whole, !this.options.ownThread && !this.hasBigM && isSmall(job));
  }

  private take(values: Float64Array): void {
    const cost = this.evaluator.costOf(values);
    this.refused = cost === null ? values : null;
    if (cost === null || cost >= Math.min(this.cost, this.cutoff)) return;
    [this.values, this.cost] = [values, cost];
    this.options.onSolution?.(values, cost);
  }

  private raise(bound: number): void {
    if (!(bound > this.bound)) return;
    this.bound = bound;
    if (bound < Infinity) this.options.onBound?.(Math.min(bound, this.cost));
  }
}

/** Whether a bound shows that nothing costs less than a target. A real target near 0 has no size, and takes the least cost's. */
export function meets(
  { costs }: MatrixModel,
  { costUnit }: ModelEvaluator,
  bound: number,
  target: number,
): boolean {
  if (bound >= target || target === Infinity) return bound >= target;
  if (costUnit > 0) return bound >= (unitsUpTo(target, costUnit) - 0.75) * costUnit;
  const isWithin = (size: number): boolean => target - bound <= LEAST_PRECISION * Math.abs(size);
  return isWithin(target) || (isWithin(1) && costs.every((cost) => cost === 0 || isWithin(cost)));
}

/** The least multiple of the unit that does not beat the target, in units. */
function unitsUpTo(target: number, unit: number): number {
  return target === Infinity ? target : Math.ceil(target / unit - 1e-9 - 1e-15 * Math.abs(target / unit));
}

function relaxed(constraints: Constraints): Constraints {
  return { ...constraints, integrality: constraints.integrality.map(() => 0) };
}
