// HiGHS takes a value within its tolerance of a whole number for that number, which a large coefficient turns into a real
// amount. With a big-M of 10⁸ or more it also cuts off optima, and calls models infeasible that are not.

import { type MipRow, withRows } from '../../../highs/rows.js';
import type { Constraints } from '../../../model/matrix-model.js';
import { Domain } from '../../../pricing/oracles/blocks/domain.js';

/**
 * Constraints with smaller coefficients, whose solutions are among the given ones, and include all that meet the row `wanted`.
 * Null if there are none of those.
 *
 * Let an inequality be missed by at most d within the bounds that propagation finds. An integer variable with a larger
 * coefficient then makes it idle with one step from its worst bound, and does so with the coefficient d too.
 */
export function withSmallerBigM(constraints: Constraints, wanted: MipRow): Constraints | null {
  const domain = new Domain(withRows(constraints, [wanted]));
  if (!domain.reset(constraints.lower, constraints.upper)) return null;
  const { rowStarts, variables, integrality } = constraints;
  const tight = {
    ...withRows(constraints, []),
    lower: constraints.lower.slice(),
    upper: constraints.upper.slice(),
  };
  const { coefficients, rowLower, rowUpper } = tight;
  // Whole bounds keep the slack of propagation out of the model.
  const lower = domain.lower.map((bound, variable) => Math.max(Math.floor(bound), tight.lower[variable]));
  const upper = domain.upper.map((bound, variable) => Math.min(Math.ceil(bound), tight.upper[variable]));
  for (const row of rowLower.keys()) {
    if (Number.isFinite(rowLower[row]) === Number.isFinite(rowUpper[row])) continue;
    const [sign, sides] = rowUpper[row] < Infinity ? [1, rowUpper] : [-1, rowLower];
    const entries = Array.from(
      { length: rowStarts[row + 1] - rowStarts[row] },
      (_, at) => rowStarts[row] + at,
    );
    const limits = (entry: number): Float64Array => (sign * coefficients[entry] > 0 ? upper : lower);
    const worst = (entry: number): number =>
      coefficients[entry] === 0 ? 0 : limits(entry)[variables[entry]];
    const terms = [-sides[row], ...entries.map((entry) => coefficients[entry] * worst(entry))];
    const rounding = 1e-14 * terms.reduce((size, term) => size + Math.abs(term), 0);
    const miss = Math.max(1, Math.ceil(sign * terms.reduce((sum, term) => sum + term) + rounding));
    const large = entries.filter(
      (entry) => integrality[variables[entry]] && Math.abs(coefficients[entry]) > 2 * miss,
    );
    if (large.length === 0) continue;
    for (const entry of entries)
      (limits(entry) === upper ? tight.upper : tight.lower)[variables[entry]] =
        limits(entry)[variables[entry]];
    for (const entry of large) {
      const smaller = Math.sign(coefficients[entry]) * miss;
      sides[row] = sides[row] - coefficients[entry] * worst(entry) + smaller * worst(entry);
      coefficients[entry] = smaller;
    }
    // The rounding errors of the large numbers are no longer small beside the row.
    if (!terms.every(Number.isInteger)) sides[row] += sign * rounding;
  }
  return tight;
}
