import type { Term } from '../model/linear-model.js';
import type { Constraints } from '../model/matrix-model.js';

/** Up to this size, HiGHS's tolerance of 10⁻⁶ on a whole-number variable cannot hide a difference of 1 in a row. */
export const LARGEST_PLAIN = 1e5;

/** HiGHS's bounds count up to this spread of a row. Past `LARGEST_PLAIN` its solutions often fail, and its bounds fall short. */
export const TRUSTED_SPREAD = 1e7;

/** With a smaller coefficient of a continuous variable, they count only up to `LARGEST_PLAIN`. */
const FINE = 1e-4;

/** The share of its size by which a row of real numbers may be missed, since 0.1 + 0.2 is above 0.3. */
export const ROUNDING = 1e-9;

/** lower ≤ Σ terms ≤ upper. */
export interface MipRow {
  readonly terms: readonly Term[];
  readonly lower: number;
  readonly upper: number;
}

export function rowOf(constraints: Constraints, row: number): MipRow {
  const { rowLower, rowUpper, rowStarts, variables, coefficients } = constraints;
  const terms: Term[] = [];
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
    if (coefficients[entry] !== 0) terms.push([coefficients[entry], variables[entry]]);
  }
  return { terms, lower: rowLower[row], upper: rowUpper[row] };
}

/** A copy of the constraints with more rows, and without whatever else the object holds. */
export function withRows(constraints: Constraints, rows: readonly MipRow[]): Constraints {
  const { lower, upper, integrality, rowLower, rowUpper, rowStarts, variables, coefficients } = constraints;
  const entries = rows.reduce((count, { terms }) => count + terms.length, variables.length);
  const rowCount = rowLower.length + rows.length;
  const copy = {
    lower,
    upper,
    integrality,
    rowLower: startingWith(rowLower, new Float64Array(rowCount)),
    rowUpper: startingWith(rowUpper, new Float64Array(rowCount)),
    rowStarts: startingWith(rowStarts, new Int32Array(rowCount + 1)),
    variables: startingWith(variables, new Int32Array(entries)),
    coefficients: startingWith(coefficients, new Float64Array(entries)),
  };
  let [index, entry] = [rowLower.length, variables.length];
  for (const row of rows) {
    for (const [coefficient, variable] of row.terms) {
      if (coefficient === 0) continue;
      copy.coefficients[entry] = coefficient;
      copy.variables[entry++] = variable;
    }
    copy.rowLower[index] = row.lower;
    copy.rowUpper[index] = row.upper;
    copy.rowStarts[++index] = entry;
  }
  const used = {
    variables: copy.variables.subarray(0, entry),
    coefficients: copy.coefficients.subarray(0, entry),
  };
  return { ...copy, ...used };
}

function startingWith<Store extends Float64Array | Int32Array>(first: Store, store: Store): Store {
  store.set(first);
  return store;
}

/** Whether a row has only small whole numbers, so that HiGHS can take it as it is. */
export function isPlain({ rowLower, rowUpper, rowStarts, coefficients }: Constraints, row: number): boolean {
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
    if (!isSmall(coefficients[entry], LARGEST_PLAIN)) return false;
  }
  return isPlainSide(rowLower[row]) && isPlainSide(rowUpper[row]);
}

/** The largest ratio of a coefficient to another of its row, or of an integer variable's to 1. */
export function spreadOf({ rowLower, rowStarts, variables, coefficients, integrality }: Constraints): number {
  return rowLower.reduce((spread, _, row) => {
    let [least, most] = [Infinity, 0];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const size = Math.abs(coefficients[entry]);
      if (size > 0) least = Math.min(least, size);
      most = Math.max(most, size);
      if (integrality[variables[entry]]) spread = Math.max(spread, size);
    }
    return Math.max(spread, most / least);
  }, 0);
}

/** Whether HiGHS's bounds on a MIP with these rows count. */
export function isTrusted(constraints: Constraints): boolean {
  const { coefficients, variables, integrality } = constraints;
  const isFine = coefficients.some(
    (value, entry) => value !== 0 && Math.abs(value) < FINE && !integrality[variables[entry]],
  );
  return spreadOf(constraints) <= (isFine ? LARGEST_PLAIN : TRUSTED_SPREAD);
}

const isSmall = (value: number, limit: number): boolean =>
  Number.isInteger(value) && Math.abs(value) <= limit;

const isPlainSide = (side: number): boolean => !Number.isFinite(side) || isSmall(side, 100 * LARGEST_PLAIN);

/** Whether all of a row's variables are whole numbers with a lower limit. */
export function isDiscrete({ integrality, lower }: Constraints, { terms }: MipRow): boolean {
  return terms.every(([, variable]) => integrality[variable] === 1 && lower[variable] > -Infinity);
}

export function hasWholeCoefficients({ terms }: MipRow): boolean {
  return terms.every(([coefficient]) => Number.isSafeInteger(coefficient));
}

export function largestCoefficient(terms: readonly Term[]): number {
  return terms.reduce((most, [coefficient]) => Math.max(most, Math.abs(coefficient)), 0);
}
