// A ray counts only if it improves by more than a tolerance for each unit of its length. A variable in grams, where the rest of the
// model is in tonnes, would stay below that however much it gains in all. So a block is solved with such a variable in a larger unit.

import { largestCoefficient, type MipRow, rowOf } from '../../../highs/rows.js';
import type { Term } from '../../../model/linear-model.js';
import type { Constraints } from '../../../model/matrix-model.js';
import { impliedBounds } from '../../../pricing/oracles/blocks/domain.js';
import type { BlockSolver } from '../../../pricing/oracles/blocks/solver.js';
import type { BlockMaster, PricedBlock } from '../master.js';
import { withScaledRows } from '../scaling.js';

/** A variable keeps its unit unless it takes this many to make a difference. */
const MANY = 2 ** 14;

/** For each of the model's variables, how much 1 of it weighs against a typical cost, or in a row of the master. */
export function weightsOf({ model, split }: BlockMaster, typicalCost: number): Float64Array {
  const weights = model.costs.map((cost) => Math.abs(cost) / typicalCost);
  for (const row of split.masterRows) weigh(rowOf(model, row), weights);
  return weights;
}

/**
 * For each continuous variable of a block that has no limit, the amount that has the weight 1. One without a weight is weighed in the
 * block's own rows. The units are powers of two, so that scaling is exact.
 */
export function unitsOf({ constraints, members, rays }: PricedBlock, weights: Float64Array): Float64Array {
  const units = constraints.lower.map(() => 1);
  if (rays < 0) return units;
  const { lower, upper } = impliedBounds(withScaledRows(constraints));
  const adopt = (weight: number, at: number): void => {
    const isOpen = !constraints.integrality[at] && upper[at] - lower[at] === Infinity;
    if (isOpen && weight > 0 && weight * MANY < 1) units[at] = 2 ** -Math.round(Math.log2(weight));
  };
  members[0].forEach((variable, at) => adopt(weights[variable], at));
  const [scaled, within] = [inUnits(constraints, units), units.map(() => 0)];
  for (const row of scaled.rowLower.keys()) weigh(rowOf(scaled, row), within);
  members[0].forEach((variable, at) => weights[variable] === 0 && adopt(within[at], at));
  return units;
}

/** Raises each variable's weight to its share of the row's largest number. */
function weigh({ terms, lower, upper }: MipRow, weights: Float64Array): void {
  const sides = [lower, upper].filter(Number.isFinite).map((side): Term => [side, 0]);
  const size = largestCoefficient([...terms, ...sides]);
  for (const [value, at] of terms) weights[at] = Math.max(weights[at], Math.abs(value) / size);
}

function inUnits(block: Constraints, units: Float64Array): Constraints {
  return {
    ...block,
    lower: block.lower.map((limit, at) => limit / units[at]),
    upper: block.upper.map((limit, at) => limit / units[at]),
    coefficients: block.coefficients.map((value, entry) => value * units[block.variables[entry]]),
  };
}

/** A solver that works in these units. Its queries and answers are in the block's own. */
export function solverInUnits(
  block: Constraints,
  units: Float64Array,
  solverOf: (block: Constraints) => BlockSolver,
): BlockSolver {
  if (units.every((unit) => unit === 1)) return solverOf(withScaledRows(block));
  const solver = solverOf(withScaledRows(inUnits(block, units)));
  const times = (values: Float64Array): Float64Array => values.map((value, at) => value * units[at]);
  // Solvers know a node by the identity of its bounds.
  const known = new WeakMap<Float64Array, Float64Array>();
  const divided = (values: Float64Array): Float64Array => {
    const result = known.get(values) ?? values.map((value, at) => value / units[at]);
    known.set(values, result);
    return result;
  };
  return {
    get name() {
      return solver.name;
    },
    solve(query) {
      const { points, bound, ray } = solver.solve({
        ...query,
        costs: times(query.costs),
        lower: divided(query.lower),
        upper: divided(query.upper),
      });
      return { points: points.map(times), bound, ray: ray && times(ray) };
    },
    dispose: () => solver.dispose(),
  };
}
