// Ways round faults of HiGHS that cut off optima. Two lie in its presolve, where integer and continuous variables meet.

import type { Constraints } from '../model/matrix-model.js';

/** The rule for parallel rows and columns, as a bit. */
const PARALLEL_RULE = 2 ** 13;
const MOST_PASSES = 10;
/** An integer variable that stays this far from 0 is counted from its nearer limit. */
export const FAR = 1e4;

const isMixed = ({ integrality }: Constraints): boolean => integrality.includes(0) && integrality.includes(1);

/** Options that turn off the rule with the first fault. */
export function safePresolve(constraints: Constraints): { presolve_rule_off?: number } {
  return isMixed(constraints) ? { presolve_rule_off: PARALLEL_RULE } : {};
}

/**
 * The same solutions, with each continuous variable called integer that an equation makes whole, and with whole limits for all of
 * those. Where presolve finds such a variable by itself, it may tighten a coefficient as if a fractional limit were whole.
 */
export function withImpliedIntegers(constraints: Constraints): Constraints {
  if (!isMixed(constraints)) return constraints;
  const { rowLower, rowUpper, rowStarts, variables, coefficients } = constraints;
  const integrality = constraints.integrality.slice();
  for (let pass = 0, found = true; found && pass < MOST_PASSES; pass++) {
    found = false;
    rowLower.forEach((side, row) => {
      if (side !== rowUpper[row]) return;
      const [start, end] = [rowStarts[row], rowStarts[row + 1]];
      const own = variables.subarray(start, end);
      const place = own.findIndex((variable) => !integrality[variable]);
      if (place < 0 || place !== own.findLastIndex((variable) => !integrality[variable])) return;
      const isMultiple = (value: number): boolean => Number.isInteger(value / coefficients[start + place]);
      if (!isMultiple(side) || !coefficients.subarray(start, end).every(isMultiple)) return;
      integrality[own[place]] = 1;
      found = true;
    });
  }
  return withWholeLimits({ ...constraints, integrality });
}

/** HiGHS mishandles fractional limits of integer variables. */
export function withWholeLimits<Given extends Pick<Constraints, 'lower' | 'upper' | 'integrality'>>(
  given: Given,
): Given {
  const { lower, upper, integrality } = given;
  return {
    ...given,
    lower: lower.map((limit, variable) => (integrality[variable] ? Math.ceil(limit - 1e-9) : limit)),
    upper: upper.map((limit, variable) => (integrality[variable] ? Math.floor(limit + 1e-9) : limit)),
  };
}

/**
 * The model with each integer variable that lies far from 0 counted from its nearer limit, and those limits. Null if there is none.
 * With values in the millions, HiGHS has cut off optima.
 */
export function fromNearerLimits(
  given: Constraints,
): { constraints: Constraints; origin: Float64Array } | null {
  const { lower, upper, integrality, rowLower, rowUpper, rowStarts, variables, coefficients } = given;
  const origin = lower.map((least, variable) => {
    const nearest = Math.round(Math.max(least, Math.min(0, upper[variable])));
    return integrality[variable] && Math.abs(nearest) >= FAR ? nearest : 0;
  });
  if (!origin.some(Boolean)) return null;
  const moved = (limit: number, variable: number): number => limit - origin[variable];
  const movedRow = (outwards: 1 | -1) => (limit: number, row: number) => {
    let [rest, inexact] = [limit, 0];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const term = coefficients[entry] * origin[variables[entry]];
      rest -= term;
      if (!Number.isInteger(coefficients[entry])) inexact += Math.abs(term);
    }
    // The rounding errors of the large numbers are no longer small beside the row.
    return rest + outwards * 1e-15 * inexact;
  };
  const limits = {
    lower: lower.map(moved),
    upper: upper.map(moved),
    rowLower: rowLower.map(movedRow(-1)),
    rowUpper: rowUpper.map(movedRow(1)),
  };
  return { constraints: { ...given, ...limits }, origin };
}
