import type { CallbackData, Highs, HighsCallbackMap, Model, ModelData } from 'highs';
import { PluginError, SolverFault } from '../model/errors.js';
import type { Constraints } from '../model/matrix-model.js';
import {
  countedFrom,
  hasFarNumbers,
  isTooFar,
  mayBeFar,
  originNear,
  safePresolve,
  withImpliedIntegers,
} from './presolve.js';
import { discardHighs } from './runtime.js';
import { LONGEST_SECONDS, StopClock } from './stop-clock.js';

/** One run of HiGHS, which minimises. It is plain data, so that it can go to another thread. */
export interface Job {
  readonly constraints: Constraints;
  readonly costs: Float64Array;
  /** Whether to keep to tolerances of 10⁻⁹ instead of 10⁻⁶. */
  readonly strict: boolean;
  readonly presolve: boolean;
  readonly start?: Float64Array;
  readonly cutoff: number;
  readonly nodeLimit: number;
  readonly seed: number;
  /** Whether `unbounded` is an outcome, which leaves open whether there is a solution. Otherwise it is an error. */
  readonly mayBeUnbounded?: boolean;
  /** Options of HiGHS, which replace ours. */
  readonly options?: Readonly<Record<string, number | string | boolean>>;
}

/** How far a MIP has come. */
export interface Work {
  readonly nodes: number;
  /** Since this was last told: very roughly in milliseconds, and the same in every run. */
  readonly effort: number;
}

/** What it takes to run beside another method. A run on a thread that has `work` is ended at once when it must stop. */
export interface Sharing {
  /** A new solution from elsewhere, for HiGHS to prune by and to improve. */
  suggestion?(): Float64Array | undefined;
  /** Called at the same points in every run. A run on a thread that is not detached waits for the promise. */
  work?(work: Work): Promise<void> | void;
  /** Keeps a run on a thread from waiting until it is heard. `poll` hears it while the event loop is blocked. */
  detach?(poll: () => void): void;
}

/** Hears of a run while it lasts. An exception of any member ends the run, and is passed on. */
export interface Listener extends Sharing {
  shouldStop(): boolean;
  solution(values: Float64Array): void;
  bound(bound: number): void;
}

/** What HiGHS claims, unchecked. `infeasible` includes that nothing beats the cutoff. */
export interface JobOutcome {
  readonly status: 'optimal' | 'infeasible' | 'unbounded' | 'stopped';
  readonly values: Float64Array | null;
  readonly bound: number;
  readonly nodes: number;
  /** Those of the simplex method. */
  readonly steps: number;
}

const EXACT = { output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0, time_limit: LONGEST_SECONDS };

const MOST_REPEATS = 3;

const STRICT = { mip_feasibility_tolerance: 1e-9 };

/**
 * Runs a job on this thread. With integer values in the millions, HiGHS has cut off optima. So they are counted from the LP's optimum,
 * and a search that ends far from there is repeated around its solution.
 */
export function runHighs(highs: Highs, job: Job, listener: Listener): JobOutcome {
  const { constraints } = job;
  if (!mayBeFar(constraints)) return new HighsRun(highs, job, listener).solve();
  const relaxed = { ...constraints, integrality: constraints.integrality.map(() => 0) };
  const lpJob = { ...job, constraints: relaxed, start: undefined, cutoff: Infinity, mayBeUnbounded: true };
  const lp = new HighsRun(highs, lpJob, listener).solve();
  const lpBound = lp.status === 'optimal' ? lp.bound : -Infinity;
  listener.bound(lpBound);
  // Only its end shows where a search has been, and a bound cannot be taken back.
  const wary = hasFarNumbers(constraints) ? { ...listener, bound() {} } : listener;
  let last: JobOutcome | undefined;
  for (let round = 0; ; round++) {
    const origin = originNear((last ?? lp).values, constraints);
    const nodes = last?.nodes ?? 0;
    const rest = { ...job, start: last?.values ?? job.start, nodeLimit: Math.max(1, job.nodeLimit - nodes) };
    const outcome = runFrom(origin, highs, rest, wary);
    if (last && outcome.status === 'infeasible') return last;
    last = { ...outcome, values: outcome.values ?? last?.values ?? null, nodes: nodes + outcome.nodes };
    if (!outcome.values || !isTooFar(outcome.values, origin, constraints)) return last;
    if (outcome.status === 'stopped' || round === MOST_REPEATS) return { ...last, bound: lpBound };
  }
}

function runFrom(origin: Float64Array, highs: Highs, job: Job, listener: Listener): JobOutcome {
  if (!origin.some(Boolean)) return new HighsRun(highs, job, listener).solve();
  const constant = origin.reduce((sum, value, variable) => sum + value * job.costs[variable], 0);
  const there = (values?: Float64Array): Float64Array | undefined =>
    values?.map((value, variable) => value - origin[variable]);
  const back = (values: Float64Array): Float64Array =>
    values.map((value, variable) => value + origin[variable]);
  const { values, bound, ...outcome } = new HighsRun(
    highs,
    // A relative gap would now be that of another objective.
    {
      ...job,
      constraints: countedFrom(origin, job.constraints),
      start: there(job.start),
      cutoff: job.cutoff - constant,
      options: { ...job.options, mip_rel_gap: 0 },
    },
    {
      ...listener,
      suggestion: () => there(listener.suggestion?.()),
      solution: (found) => listener.solution(back(found)),
      bound: (proved) => listener.bound(proved + constant),
    },
  ).solve();
  return { ...outcome, values: values && back(values), bound: bound + constant };
}

class HighsRun {
  private readonly hasIntegers: boolean;
  private readonly clock = new StopClock(() => this.mustStop());
  private effort = 0;
  private bestBound = -Infinity;
  private listenerFailure: { readonly error: unknown } | null = null;

  constructor(
    private readonly highs: Highs,
    private readonly job: Job,
    private readonly listener: Listener,
  ) {
    this.hasIntegers = job.constraints.integrality.includes(1);
  }

  solve(): JobOutcome {
    let outcome: JobOutcome;
    try {
      outcome = this.highs.withModel((model) => this.run(model));
    } catch (cause) {
      if (cause instanceof PluginError) throw cause;
      discardHighs();
      throw cause instanceof SolverFault ? cause : new SolverFault(`HiGHS failed: ${cause}`, { cause });
    }
    if (this.listenerFailure) throw this.listenerFailure.error;
    return outcome;
  }

  private run(model: Model): JobOutcome {
    const { strict, presolve, start, cutoff, nodeLimit, seed } = this.job;
    model.options.set({
      ...EXACT,
      ...(strict && STRICT),
      ...safePresolve(this.job.constraints),
      presolve: presolve ? 'choose' : 'off',
      random_seed: seed & 0x7fffffff,
      ...this.job.options,
    });
    model.passModel(modelDataOf(withImpliedIntegers(this.job.constraints), this.job.costs));
    if (nodeLimit < 2 ** 31) model.options.set('mip_max_nodes', nodeLimit);
    if (cutoff < Infinity && this.hasIntegers) model.options.set('objective_bound', cutoff);
    if (start) model.setSolution({ colValue: start });
    const { modelStatus } = this.clock.during(() => model.run(this.callbacks()));
    const count = (name: string): number => Math.max(0, Number(model.info.get(name)));
    const work = { nodes: count('mip_node_count'), steps: count('simplex_iteration_count') };
    return { ...this.read(model, this.statusOf(modelStatus)), ...work };
  }

  private mustStop(): boolean {
    let stop = false;
    this.shielded(() => (stop = this.listener.shouldStop()));
    return stop || this.listenerFailure !== null;
  }

  private callbacks(): HighsCallbackMap {
    const { mipInterrupt, simplexInterrupt, mipImprovingSolution, mipUserSolution } =
      this.highs.constants.callbackType;
    return {
      [simplexInterrupt]: (event) => {
        if (this.mustStop()) event.interrupt();
      },
      [mipInterrupt]: (event) => {
        const bound = event.data.mip_dual_bound ?? -Infinity;
        if (bound > this.bestBound && bound < Infinity) {
          this.bestBound = bound;
          this.shielded(() => this.listener.bound(bound));
        }
        if (this.listener.work) this.shielded(() => void this.listener.work?.(this.workAt(event.data)));
        if (this.mustStop()) event.interrupt();
      },
      [mipUserSolution]: (event) => {
        let values: Float64Array | undefined;
        this.shielded(() => (values = this.listener.suggestion?.()));
        // HiGHS tests it, so one that was meant for an earlier job does no harm.
        if (values?.length === this.job.costs.length) event.setSolution(values);
      },
      [mipImprovingSolution]: ({ data: { mip_solution: values } }) => {
        if (values?.length === this.job.costs.length) this.shielded(() => this.listener.solution(values));
      },
    };
  }

  private workAt({
    mip_node_count: nodes = 0n,
    mip_total_lp_iterations: iterations = 0n,
  }: CallbackData): Work {
    const size = this.job.constraints.coefficients.length;
    const before = this.effort;
    this.effort = Math.max(
      before,
      0.015 * this.clock.readings + (0.02 + size / 100_000) * Number(iterations),
    );
    return { nodes: Number(nodes), effort: this.effort - before };
  }

  /** Keeps the listener's exception from unwinding through HiGHS, and from being taken for HiGHS's own. */
  private shielded(callback: () => void): void {
    try {
      this.clock.aside(callback);
    } catch (error) {
      this.listenerFailure ??= { error };
    }
  }

  private statusOf(code: number): JobOutcome['status'] {
    const known = this.highs.constants.modelStatus;
    if (code === known.optimal) return 'optimal';
    if (code === known.infeasible || code === known.objectiveBound) return 'infeasible';
    if (code === known.timeLimit || code === known.interrupted || code === known.solutionLimit) {
      return 'stopped';
    }
    if (code === known.unboundedOrInfeasible && isBounded(this.job)) return 'infeasible';
    if ((code === known.unbounded || code === known.unboundedOrInfeasible) && !isBounded(this.job)) {
      if (this.job.mayBeUnbounded) return 'unbounded';
      throw new PluginError('The model may be unbounded: give limits to the variables that have a cost.');
    }
    const name = Object.entries(known).find(([, value]) => value === code)?.[0] ?? code;
    throw new SolverFault(`HiGHS ended a MIP in the status ${name}.`);
  }

  private read(model: Model, status: JobOutcome['status']): Omit<JobOutcome, 'nodes' | 'steps'> {
    if (status === 'infeasible') return { status, values: null, bound: Infinity };
    if (status === 'unbounded') return { status, values: null, bound: -Infinity };
    let proved = status === 'optimal' ? model.getObjectiveValue() : -Infinity;
    if (this.hasIntegers) proved = Number(model.info.get('mip_dual_bound'));
    const found = model.info.get('primal_solution_status') === this.highs.constants.solutionStatus.feasible;
    if (!found && status === 'optimal')
      throw new SolverFault('HiGHS called a MIP solved without a solution.');
    if (!found) return { status, values: null, bound: proved < Infinity ? proved : -Infinity };
    const objective = model.getObjectiveValue();
    if (status === 'optimal' && objective >= this.job.cutoff) {
      return { status: 'infeasible', values: null, bound: Infinity };
    }
    return { status, values: model.getSolution().colValue, bound: Math.min(proved, objective) };
  }
}

/** Whether the variables' own limits bound the objective. */
export function isBounded({
  constraints: { lower, upper },
  costs,
}: Pick<Job, 'constraints' | 'costs'>): boolean {
  return costs.every((cost, variable) => cost === 0 || Number.isFinite((cost > 0 ? lower : upper)[variable]));
}

export function modelDataOf(constraints: Constraints, costs: Float64Array): ModelData {
  const { lower, upper, integrality, rowLower, rowUpper, rowStarts, variables, coefficients } = constraints;
  const size = { numCols: costs.length, numRows: rowLower.length };
  return {
    ...size,
    colCost: costs,
    colLower: lower,
    colUpper: upper,
    integrality,
    rowLower,
    rowUpper,
    matrix: { ...size, format: 'csr', starts: rowStarts, indices: variables, values: coefficients },
  };
}
