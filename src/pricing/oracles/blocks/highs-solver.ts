import type { Highs, Model } from 'highs';
import { Objective } from '../../../highs/objective.js';
import { withWholeLimits } from '../../../highs/presolve.js';
import { isTrusted } from '../../../highs/rows.js';
import { type Job, type Listener, modelDataOf, runHighs } from '../../../highs/run-highs.js';
import { discardHighs } from '../../../highs/runtime.js';
import { LONGEST_SECONDS, StopClock } from '../../../highs/stop-clock.js';
import { SolverFault } from '../../../model/errors.js';
import type { Constraints } from '../../../model/matrix-model.js';
import { impliedBounds } from './domain.js';
import { costOf, Points } from './points.js';
import type { BlockAnswer, BlockQuery, BlockSolver } from './query.js';

const LP = {
  presolve: 'off',
  solver: 'simplex',
  dual_feasibility_tolerance: 1e-9,
  primal_feasibility_tolerance: 1e-9,
};

/** On a block, these heuristics, restarts and symmetry cost more than they save. */
const MIP = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_restart: false,
  mip_detect_symmetry: false,
};

/** A solution that beats the cutoff by this, in HiGHS's units, is still wanted once it is cleaned. */
const CLEAR_GAIN = 1e-2;

/** Solves any block: first its LP, from the last basis, and then its MIP if need be. */
export class HighsSolver implements BlockSolver {
  readonly name: string;
  /** If not, a MIP only yields points, and the bound is the LP's. */
  readonly isTrusted: boolean;
  /** About what the last MIP took, in the units of our own searches. */
  work = 0;
  private readonly models: Partial<Record<'lp' | 'cone', Model>> = {};

  constructor(
    private readonly highs: Highs,
    private readonly block: Constraints,
  ) {
    this.name = block.integrality.includes(1) ? 'mip' : 'lp';
    this.isTrusted = isTrusted(block);
  }

  solve(query: BlockQuery, points = new Points(this.block, query)): BlockAnswer {
    const { costs, lower, upper } = query;
    if (costs.length === 0) return points.answer(points.offer(costs) ? 0 : Infinity);
    if (lower.some((least, at) => least > upper[at])) return points.answer(Infinity);
    try {
      const bound = this.minimize(query, costs, points);
      return bound === null ? this.solveUnbounded(query, points) : points.answer(bound);
    } catch (cause) {
      if (!(cause instanceof Error) || !/^(Highs|RuntimeError)/.test(cause.name)) throw cause;
      discardHighs();
      throw new SolverFault(`HiGHS failed on a block: ${String(cause)}`, { cause });
    }
  }

  dispose(): void {
    for (const model of Object.values(this.models)) model.dispose();
  }

  /** Offers the best points under these costs, and returns their bound, or null if the LP may be unbounded. */
  private minimize(query: BlockQuery, costs: Float64Array, points: Points): number | null {
    const { integrality } = this.block;
    const { optimal, infeasible } = this.highs.constants.modelStatus;
    const objective = new Objective(costs, 0);
    const unseen = objective.unseen(
      () => impliedBounds({ ...this.block, lower: query.lower, upper: query.upper }),
      query.tolerance,
    );
    const believed = (bound: number): number =>
      bound === Infinity
        ? bound
        : Math.min(objective.safeBound(bound) + query.tolerance, bound / objective.toHighs(1)) - unseen;
    const lp = this.load('lp', objective.costs, query);
    const status = this.run(lp, query);
    if (status === infeasible) return this.isTrusted || this.name === 'lp' ? Infinity : -Infinity;
    if (status !== optimal) return query.shouldStop() ? -Infinity : null;
    const relaxed = believed(lp.getObjectiveValue());
    const cutoff = (): number =>
      costs === query.costs
        ? Math.min(query.below, points.best ? costOf(costs, points.best) : Infinity)
        : Infinity;
    if (relaxed >= cutoff()) return relaxed;
    const values = lp.getSolution().colValue;
    const isWhole = values.every(
      (value, at) => !integrality[at] || Math.abs(value - Math.round(value)) < 1e-9,
    );
    if (isWhole && points.offer(values)) return relaxed;
    if (this.name === 'lp') throw new SolverFault('The solution of HiGHS misses a row of a block.');

    const bound = this.solveMip(query, objective.costs, objective.toHighs(cutoff()), points);
    return this.isTrusted ? Math.max(relaxed, believed(bound)) : relaxed;
  }

  /** Offers the MIP's last few solutions, and returns its bound. The costs, the cutoff and the bound are in HiGHS's units. */
  private solveMip(query: BlockQuery, costs: Float64Array, cutoff: number, points: Points): number {
    const job: Job = {
      constraints: withWholeLimits({ ...this.block, lower: query.lower, upper: query.upper }),
      costs,
      cutoff,
      strict: true,
      presolve: true,
      nodeLimit: Infinity,
      seed: 0,
      mayBeUnbounded: true,
      options: MIP,
    };
    const found: Float64Array[] = [];
    let [nodes, nodeLimit] = [0, Infinity];
    const listener: Listener = {
      shouldStop: () => nodes > nodeLimit || query.shouldStop(),
      work: (work) => void (nodes = work.nodes),
      bound() {},
      solution(values) {
        found.push(values);
        if (costOf(costs, values) < cutoff - CLEAR_GAIN) nodeLimit = Math.min(nodeLimit, 3 * nodes + 20);
      },
    };
    let outcome = runHighs(this.highs, job, listener);
    // The LP is bounded, so presolve has only failed to say that there is no solution.
    if (outcome.status === 'unbounded') outcome = runHighs(this.highs, { ...job, presolve: false }, listener);
    this.work = Math.max(100, outcome.steps) * (2e4 + 10 * this.block.variables.length);
    if (outcome.values) found.push(outcome.values);
    for (const solution of found.slice(-5)) this.offerVertex(solution, query, points);
    return Math.min(cutoff, outcome.bound);
  }

  /** A MIP's continuous values are only within tolerances, so the LP finds them anew for its whole ones. */
  private offerVertex(values: Float64Array, query: BlockQuery, points: Points): void {
    const { integrality } = this.block;
    if (integrality.includes(0)) {
      const fix = (bound: number, at: number): number => (integrality[at] ? Math.round(values[at]) : bound);
      const lp = this.load('lp', null, { lower: query.lower.map(fix), upper: query.upper.map(fix) });
      const solved = this.run(lp, query) === this.highs.constants.modelStatus.optimal;
      if (solved && points.offer(lp.getSolution().colValue)) return;
    }
    points.offer(values);
  }

  /** The best ray is the optimum of an LP over the recession cone within the unit box. */
  private solveUnbounded(query: BlockQuery, points: Points): BlockAnswer {
    const { costs, tolerance } = query;
    const objective = new Objective(costs, 0);
    const side = (bound: number): number => (Number.isFinite(bound) ? 0 : Math.sign(bound));
    const box = { lower: query.lower.map(side), upper: query.upper.map(side) };
    const cone = this.load('cone', objective.costs, box);
    const solved = this.run(cone, query) === this.highs.constants.modelStatus.optimal;
    if (solved) {
      const { colValue, colDual } = cone.getSolution();
      const ray = colValue.map((value) => (Math.abs(value) < 1e-12 ? 0 : value));
      const improves = costOf(costs, ray) < -tolerance && ray.some((value) => Math.abs(value) > 0.5);
      // Less the prices of the box, which add up to the ray's gain, the costs have no improving ray.
      const level = costs.map((cost, at) =>
        (colDual[at] > 0 ? box.lower : box.upper)[at] ? cost - colDual[at] / objective.toHighs(1) : cost,
      );
      if (improves && query.hasPoint()) return { ...points.answer(-Infinity), ray };
      // A ray means nothing in an empty block.
      const bound = this.minimize(query, improves ? costs.map(() => 0) : level, points);
      if (bound === Infinity) return points.answer(bound);
      if (improves) return { ...points.answer(-Infinity), ray };
      const { best } = points;
      if (bound !== null)
        return points.answer(best ? bound + costOf(costs, best) - costOf(level, best) : bound);
    }
    if (query.shouldStop()) return points.answer(-Infinity);
    throw new SolverFault('HiGHS found neither an optimum nor a ray of a block.');
  }

  private load(
    kind: 'lp' | 'cone',
    costs: Float64Array | null,
    bounds: Pick<BlockQuery, 'lower' | 'upper'>,
  ): Model {
    const model = (this.models[kind] ??= this.create(kind));
    const all = { kind: 'range', from: 0, to: bounds.lower.length - 1 } as const;
    if (costs) model.changeColsCost(all, costs);
    model.changeColsBounds(all, bounds.lower, bounds.upper);
    return model;
  }

  private create(kind: 'lp' | 'cone'): Model {
    const { block } = this;
    const side = (bound: number): number => (kind === 'cone' && Number.isFinite(bound) ? 0 : bound);
    const sides = { rowLower: block.rowLower.map(side), rowUpper: block.rowUpper.map(side) };
    const relaxed = { ...block, ...sides, integrality: block.integrality.map(() => 0) };
    const model = this.highs.createModel();
    model.options.set({ output_flag: false, time_limit: LONGEST_SECONDS, ...LP });
    model.passModel(modelDataOf(relaxed, new Float64Array(block.lower.length)));
    return model;
  }

  private run(model: Model, query: BlockQuery): number {
    model.zeroAllClocks();
    const run = (): number => new StopClock(query.shouldStop).during(() => model.run().modelStatus);
    const status = run();
    if (status !== this.highs.constants.modelStatus.unknown) return status;
    // The last basis may have been a bad start.
    model.clearSolver();
    return run();
  }
}
