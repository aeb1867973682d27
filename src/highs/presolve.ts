// Ways round faults of HiGHS that cut off optima. Two lie in its presolve, where integer and continuous variables meet.

import type { Constraints } from '../model/matrix-model.js';
import { largestCoefficient, rowOf } from './rows.js';

/** The rule for parallel rows and columns, as a bit. */
const PARALLEL_RULE = 2 ** 13;
const MOST_PASSES = 10;
/** An integer variable whose value is this far from 0 is counted from there. */
const FAR = 1e4;
/** HiGHS is not believed where it has searched this far from there. */
const TOO_FAR = 1e5;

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

const isWide = ({ lower, upper, integrality }: Constraints, variable: number): boolean =>
  integrality[variable] === 1 && Math.max(-lower[variable], upper[variable]) >= FAR;

export function mayBeFar(constraints: Constraints): boolean {
  return constraints.lower.some((_, variable) => isWide(constraints, variable));
}

/** Whether a limit is stated that lies too far out, or a number in a row that a wide variable could match only there. */
export function hasFarNumbers(constraints: Constraints): boolean {
  const isFar = (size: number): boolean => Number.isFinite(size) && Math.abs(size) >= TOO_FAR;
  const isFarRow = (_: number, index: number): boolean => {
    const { terms, lower, upper } = rowOf(constraints, index);
    const numbers = [lower, upper, largestCoefficient(terms)];
    return terms.some(([unit, at]) => isWide(constraints, at) && numbers.some((size) => isFar(size / unit)));
  };
  return (
    constraints.lower.some(isFar) || constraints.upper.some(isFar) || constraints.rowLower.some(isFarRow)
  );
}

export function isTooFar(values: Float64Array, origin: Float64Array, { integrality }: Constraints): boolean {
  return values.some((value, at) => integrality[at] === 1 && Math.abs(value - origin[at]) >= TOO_FAR);
}

/** From where to count each variable in a search around a point. Without one, that is the nearer limit. */
export function originNear(
  point: Float64Array | null,
  { lower, upper, integrality }: Constraints,
): Float64Array {
  return lower.map((least, variable) => {
    const nearest = Math.round(Math.max(least, Math.min(point?.[variable] ?? 0, upper[variable])));
    return integrality[variable] && Math.abs(nearest) >= FAR ? nearest : 0;
  });
}

export function countedFrom(origin: Float64Array, given: Constraints): Constraints {
  const { lower, upper, rowLower, rowUpper, rowStarts, variables, coefficients } = given;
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
  return { ...given, ...limits };
}
