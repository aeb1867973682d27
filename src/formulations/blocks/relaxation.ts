import type { Highs } from 'highs';
import { Objective } from '../../highs/objective.js';
import { modelDataOf } from '../../highs/run-highs.js';
import { InputError, SolverFault } from '../../model/errors.js';
import type { MatrixModel } from '../../model/matrix-model.js';
import type { NodeOutcome, SearchNode, TreeContext } from '../../tree/search.js';
import type { StatedModel } from './build.js';
import { brokenRow, type ModelEvaluator } from './evaluate.js';
import { lostCoefficient, refuseHugeCoefficients, withScaledRows } from './scaling.js';

/** The share of its terms by which a sum may be off. */
const NOISE = 1e-9;

/** The LP relaxation of a whole model, minimised. `unbounded` leaves open whether there is a solution. */
export type ModelRelaxation =
  | { readonly status: 'infeasible' | 'unbounded' | 'stopped' }
  | {
      readonly status: 'optimal';
      readonly bound: number;
      readonly values: Float64Array;
      readonly duals: Float64Array;
    };

export function solveRelaxation(
  highs: Highs,
  model: MatrixModel,
  shouldStop: () => boolean,
): ModelRelaxation {
  const { modelStatus, callbackType } = highs.constants;
  const sign = model.sense === 'min' ? 1 : -1;
  const minimised = model.costs.map((cost) => sign * cost);
  const { costs, scale } = new Objective(minimised, 0, true);
  if (costs.length === 0)
    return brokenRow(model, costs)
      ? { status: 'infeasible' }
      : {
          status: 'optimal',
          bound: sign * model.constant,
          values: costs,
          duals: model.rowLower.map(() => 0),
        };
  if (model.lower.some((lower, variable) => lower > model.upper[variable])) return { status: 'infeasible' };
  refuseHugeCoefficients(model);
  const lost = lostCoefficient(model);
  if (lost)
    throw new InputError(
      `The ${lost} is too small beside the others. Give that variable a larger unit, or limits.`,
    );
  const scaled = withScaledRows(model);
  return highs.withModel((lp): ModelRelaxation => {
    lp.options.set({ output_flag: false, solver: 'simplex' });
    lp.passModel(modelDataOf({ ...scaled, integrality: model.integrality.map(() => 0) }, costs));
    const run = (): number =>
      lp.run({ [callbackType.simplexInterrupt]: (event) => void (shouldStop() && event.interrupt()) })
        .modelStatus;
    let status = run();
    // Presolve may take an unbounded LP for an infeasible one, or not say which it is.
    if (status !== modelStatus.optimal && !shouldStop()) {
      lp.options.set('presolve', 'off');
      lp.clearSolver();
      status = run();
    }
    if (status === modelStatus.infeasible) return { status: 'infeasible' };
    if (status === modelStatus.unbounded || status === modelStatus.unboundedOrInfeasible)
      return { status: 'unbounded' };
    if (status !== modelStatus.optimal) {
      if (shouldStop()) return { status: 'stopped' };
      throw new SolverFault(`HiGHS ended the model's LP with model status ${status}.`);
    }
    const { colValue: values, rowDual } = lp.getSolution();
    const duals = rowDual.map((dual, row) => (dual * scaled.factors[row]) / scale);
    const bound = boundFrom(model, minimised, values, duals) + sign * model.constant;
    return { status: 'optimal', bound, values, duals };
  });
}

/**
 * For any duals y, the cost of x is (c − yA)x + y(Ax), and each term has a least value within its limits. The LP's own value is no
 * bound: its tolerance lets a small cost pass for 0, however far that variable could go.
 */
function boundFrom(
  model: MatrixModel,
  costs: Float64Array,
  values: Float64Array,
  duals: Float64Array,
): number {
  const { rowStarts, variables, coefficients } = model;
  const least = costs.reduce((size, cost) => Math.min(size, Math.abs(cost) || Infinity), Infinity);
  const [reducedCosts, sizes] = [costs.slice(), costs.map(Math.abs)];
  const terms: number[] = [];
  duals.forEach((dual, row) => {
    const limit = (dual > 0 ? model.rowLower : model.rowUpper)[row];
    if (!Number.isFinite(limit)) return;
    terms.push(dual * limit);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      reducedCosts[variables[entry]] -= dual * coefficients[entry];
      sizes[variables[entry]] += Math.abs(dual * coefficients[entry]);
    }
  });
  reducedCosts.forEach((cost, variable) => {
    const isNoise = Math.abs(cost) <= NOISE * Math.max(sizes[variable], least);
    const value = (isNoise ? values : cost > 0 ? model.lower : model.upper)[variable];
    terms.push(cost * value, -NOISE * sizes[variable] * Math.abs(value));
  });
  return terms.reduce((sum, term) => sum + term - NOISE * Math.abs(term), 0);
}

/**
 * Ends the root of a model whose LP has no optimum, by the search that knows how far to believe that. Where a block has rules
 * beyond its rows, nothing follows from an unbounded LP.
 */
export async function settleWithoutOptimum<State>(
  { status }: ModelRelaxation,
  stated: StatedModel,
  evaluator: ModelEvaluator,
  node: SearchNode<State>,
  context: TreeContext<State>,
): Promise<NodeOutcome<State>> {
  if (status === 'unbounded' && stated.options?.some(({ allows }) => allows))
    throw new InputError(
      "The model's rows do not bound its objective. Give limits to the variables that have a cost.",
    );
  const { processWhole } = await import('./compact/search.js');
  const whole = { ...context, advance: (bound: number) => context.advance(bound) };
  const outcome = await processWhole(stated, evaluator, whole, { nodeLimit: context.nodesLeft() });
  return 'bound' in outcome ? outcome : { fate: 'suspended', node, nodes: outcome.nodes };
}
