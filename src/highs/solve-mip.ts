import type { Highs, HighsCallbackMap, Model, ModelData } from 'highs';
import type { Control } from '../model/control.js';
import { InputError, PluginError, SolverFault } from '../model/errors.js';
import type { Sense } from '../model/group.js';
import type { Mip, MipBuilder } from './mip-builder.js';
import { discardHighs, loadHighs } from './runtime.js';
import { LONGEST_SECONDS, StopClock } from './stop-clock.js';

/** All values are in the model's own sense. */
export interface MipOptions {
  /** A value for each variable. It is ignored if it is infeasible. */
  readonly start?: Float64Array;
  /** Only solutions better than this are of interest. */
  readonly cutoff?: number;
  readonly nodeLimit?: number;
  readonly seed?: number;
  /** Gets each improving solution while HiGHS runs. */
  readonly onSolution?: (values: Float64Array, objective: number) => void;
  /** Gets each better proved bound while HiGHS runs. */
  readonly onBound?: (bound: number) => void;
}

export interface MipResult {
  /** `infeasible`: there is no solution, or none that beats the cutoff. `stopped`: a limit was reached. */
  readonly status: 'optimal' | 'infeasible' | 'stopped';
  /** The best solution, with whole-number variables rounded; null if none was found. */
  readonly values: Float64Array | null;
  readonly objective: number | null;
  /** No solution is better than this, HiGHS's tolerances allowed for. It may be infinite either way. */
  readonly bound: number;
  readonly nodes: number;
}

type StopControl = Pick<Control, 'shouldStop' | 'secondsLeft'>;

/** HiGHS closes a node whose bound is within this of the incumbent, in its own units. */
const PRUNING_TOLERANCE = 1e-6;

/** Solves a model to a gap of 0, or until `control` or the node limit stops it. Callbacks may throw. */
export async function solveMip(
  builder: MipBuilder,
  sense: Sense,
  control: StopControl,
  options: MipOptions = {},
): Promise<MipResult> {
  const mip = builder.build();
  if (mip.products.length > 0) {
    throw new InputError('HiGHS cannot solve an integer model with products. Export it for another solver.');
  }
  return new MipRun(await loadHighs(), mip, sense, control, options).solve();
}

/** One run of HiGHS, which always minimises `factor` times the objective without its constant. */
class MipRun {
  private readonly factor: number;
  private readonly hasCosts: boolean;
  private readonly cutoff: number;
  private readonly clock = new StopClock(() => this.mustStop());
  private bestBound = -Infinity;
  private callbackFailure: { readonly error: unknown } | null = null;

  constructor(
    private readonly highs: Highs,
    private readonly mip: Mip,
    sense: Sense,
    private readonly control: StopControl,
    private readonly options: MipOptions,
  ) {
    this.factor = (sense === 'min' ? 1 : -1) * objectiveScale(mip.costs);
    this.hasCosts = mip.costs.some((cost) => cost !== 0);
    this.cutoff = options.cutoff === undefined ? Infinity : this.factor * (options.cutoff - mip.constant);
  }

  solve(): MipResult {
    if (this.mip.costs.length === 0) return this.solveWithoutVariables();
    if (this.control.shouldStop()) return this.withoutSolution('stopped', -Infinity, 0);
    let result: MipResult;
    try {
      result = this.highs.withModel((model) => this.run(model));
    } catch (cause) {
      if (cause instanceof PluginError) throw cause;
      discardHighs();
      throw cause instanceof SolverFault ? cause : new SolverFault(`HiGHS failed: ${cause}`, { cause });
    }
    if (this.callbackFailure) throw this.callbackFailure.error;
    return result;
  }

  private run(model: Model): MipResult {
    const { start, nodeLimit = Infinity, seed = 0 } = this.options;
    model.options.set({ output_flag: false, mip_rel_gap: 0, mip_abs_gap: 0, random_seed: seed & 0x7fffffff });
    model.passModel(this.modelData());
    if (nodeLimit < 2 ** 31) model.options.set('mip_max_nodes', nodeLimit);
    if (this.cutoff < Infinity && this.hasIntegers()) model.options.set('objective_bound', this.cutoff);
    if (start) model.setSolution({ colValue: start });
    model.options.set('time_limit', Math.min(Math.max(this.control.secondsLeft(), 1e-3), LONGEST_SECONDS));
    const { modelStatus } = this.clock.during(() => model.run(this.callbacks()));
    return this.read(model, this.statusOf(modelStatus));
  }

  private mustStop(): boolean {
    let stop = false;
    this.shielded(() => (stop = this.control.shouldStop()));
    return stop || this.callbackFailure !== null;
  }

  private modelData(): ModelData {
    const { costs, lower, upper, integrality, rowLower, rowUpper, rowStarts, variables, coefficients } =
      this.mip;
    const size = { numCols: costs.length, numRows: rowLower.length };
    return {
      ...size,
      colCost: costs.map((cost) => this.factor * cost),
      colLower: lower,
      colUpper: upper,
      integrality,
      rowLower,
      rowUpper,
      matrix: { ...size, format: 'csr', starts: rowStarts, indices: variables, values: coefficients },
    };
  }

  private callbacks(): HighsCallbackMap {
    const { mipInterrupt, simplexInterrupt, mipImprovingSolution } = this.highs.constants.callbackType;
    const { onSolution, onBound } = this.options;
    return {
      [simplexInterrupt]: (event) => {
        if (this.mustStop()) event.interrupt();
      },
      [mipInterrupt]: (event) => {
        const bound = event.data.mip_dual_bound ?? -Infinity;
        if (onBound && bound > this.bestBound && bound < Infinity) {
          this.bestBound = bound;
          this.shielded(() => onBound(this.safeBound(bound)));
        }
        if (this.mustStop()) event.interrupt();
      },
      [mipImprovingSolution]: ({ data }) => {
        if (!onSolution || data.mip_solution?.length !== this.mip.costs.length) return;
        const values = this.rounded(data.mip_solution);
        this.shielded(() => onSolution(values, this.objectiveOf(values)));
      },
    };
  }

  /** Keeps a caller's exception from unwinding through HiGHS, and from being taken for HiGHS's own. */
  private shielded(callback: () => void): void {
    try {
      this.clock.aside(callback);
    } catch (error) {
      this.callbackFailure ??= { error };
    }
  }

  private statusOf(code: number): MipResult['status'] {
    const known = this.highs.constants.modelStatus;
    if (code === known.optimal) return 'optimal';
    if (code === known.infeasible || code === known.objectiveBound) return 'infeasible';
    if (code === known.timeLimit || code === known.interrupted || code === known.solutionLimit) {
      return 'stopped';
    }
    if (code === known.unboundedOrInfeasible && this.isBounded()) return 'infeasible';
    if (code === known.unbounded || code === known.unboundedOrInfeasible) {
      throw new PluginError('The model may be unbounded: give limits to the variables that have a cost.');
    }
    const name = Object.entries(known).find(([, value]) => value === code)?.[0] ?? code;
    throw new SolverFault(`HiGHS ended a MIP in the status ${name}.`);
  }

  private read(model: Model, status: MipResult['status']): MipResult {
    const nodes = Math.max(0, Number(model.info.get('mip_node_count')));
    if (status === 'infeasible') return this.withoutSolution(status, Infinity, nodes);
    let proved = status === 'optimal' ? model.getObjectiveValue() : -Infinity;
    if (this.hasIntegers()) proved = Number(model.info.get('mip_dual_bound'));
    const found = model.info.get('primal_solution_status') === this.highs.constants.solutionStatus.feasible;
    if (!found && status === 'optimal')
      throw new SolverFault('HiGHS called a MIP solved without a solution.');
    if (!found) return this.withoutSolution(status, proved < Infinity ? proved : -Infinity, nodes);
    if (status === 'optimal' && model.getObjectiveValue() >= this.cutoff) {
      return this.withoutSolution('infeasible', Infinity, nodes);
    }
    const values = this.rounded(model.getSolution().colValue);
    const bound = this.safeBound(Math.min(proved, model.getObjectiveValue()));
    return { status, values, objective: this.objectiveOf(values), bound, nodes };
  }

  private solveWithoutVariables(): MipResult {
    const { rowLower, rowUpper, constant } = this.mip;
    const feasible = rowLower.every((lower, row) => lower <= 0 && rowUpper[row] >= 0) && this.cutoff > 0;
    if (!feasible) return this.withoutSolution('infeasible', Infinity, 0);
    return { status: 'optimal', values: new Float64Array(0), objective: constant, bound: constant, nodes: 0 };
  }

  private withoutSolution(status: MipResult['status'], proved: number, nodes: number): MipResult {
    return { status, values: null, objective: null, bound: this.safeBound(proved), nodes };
  }

  /** HiGHS's bound in the model's units. It says nothing of what the cutoff removed. */
  private safeBound(proved: number): number {
    const bound = Math.min(proved, this.cutoff);
    const margin = Number.isFinite(bound) && this.hasCosts ? PRUNING_TOLERANCE + 1e-12 * Math.abs(bound) : 0;
    return (bound - margin) / this.factor + this.mip.constant;
  }

  private rounded(values: Float64Array): Float64Array {
    return values.map((value, variable) => (this.mip.integrality[variable] ? Math.round(value) + 0 : value));
  }

  private objectiveOf(values: Float64Array): number {
    return this.mip.costs.reduce((sum, cost, variable) => sum + cost * values[variable], this.mip.constant);
  }

  private hasIntegers(): boolean {
    return this.mip.integrality.includes(1);
  }

  private isBounded(): boolean {
    const { costs, lower, upper } = this.mip;
    return costs.every(
      (cost, variable) => cost === 0 || Number.isFinite((this.factor * cost > 0 ? lower : upper)[variable]),
    );
  }
}

/**
 * HiGHS's tolerances are absolute. A power of two brings the largest cost near 4,096, so that they are about
 * 10⁻¹⁰ of it whatever the user's unit. Whole numbers are not scaled down: a difference of 1 must still count.
 */
function objectiveScale(costs: Float64Array): number {
  const largest = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
  if (largest === 0) return 1;
  const scale = 2 ** Math.min(900, 12 - Math.round(Math.log2(largest)));
  return largest < 2 ** 40 && costs.every(Number.isInteger) ? Math.max(1, scale) : scale;
}
