// Tests HiGHS's solutions against a model's own rows, and cuts off those that fail.
import type { Term, Variable } from '../model/linear-model.js';
import type { Constraints } from './mip-builder.js';
import { hasWholeCoefficients, isDiscrete, isPlain, ROUNDING, type Row, rowOf } from './rows.js';

/** A plain row that continuous variables miss by less than this share of its size is met. */
const NOISE = 1e-12;

export interface Audit {
  /** A discrete row that is missed by more than rounding, if there is one. */
  readonly broken: Row | null;
  /** Rows that the numbers cannot settle: those met or missed within rounding, or within HiGHS's tolerances. */
  readonly doubtful: readonly Row[];
}

export function audit(constraints: Constraints, values: Float64Array): Audit {
  const { rowLower, rowUpper, rowStarts, variables, coefficients } = constraints;
  const doubtful: Row[] = [];
  for (let index = 0; index < rowLower.length; index++) {
    let [sum, size] = [0, 0];
    for (let entry = rowStarts[index]; entry < rowStarts[index + 1]; entry++) {
      const term = coefficients[entry] * values[variables[entry]];
      sum += term;
      size += Math.abs(term);
    }
    const excess = Math.max(rowLower[index] - sum, sum - rowUpper[index]);
    if (excess < -ROUNDING * size) continue;
    if (isPlain(constraints, index) && excess <= Math.min(0.5, NOISE * size)) continue;
    const row = rowOf(constraints, index);
    const discrete = isDiscrete(constraints, row);
    const exact = discrete && hasWholeCoefficients(row) && size <= Number.MAX_SAFE_INTEGER;
    if (discrete && excess > ROUNDING * (exact ? 1 : size)) return { broken: row, doubtful: [] };
    if (!exact || excess > 0) doubtful.push(row);
  }
  return { broken: null, doubtful };
}

/**
 * The row that asks one of these variables to leave its value. It cuts off nothing else only if each is a
 * whole number at one of its limits, so otherwise there is none.
 */
export function excluding(
  { lower, upper, integrality }: Constraints,
  values: Float64Array,
  variables: Iterable<Variable>,
): Row | null {
  const terms: Term[] = [];
  let least = 1;
  for (const variable of new Set(variables)) {
    const value = values[variable];
    const direction = value - 1 < lower[variable] ? 1 : -1;
    if (!integrality[variable] || (direction < 0 && value + 1 <= upper[variable])) return null;
    terms.push([direction, variable]);
    least += direction * value;
  }
  return { terms, lower: least, upper: Infinity };
}
