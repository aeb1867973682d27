// The tolerances of HiGHS and of our own simplex are absolute, and HiGHS drops tiny coefficients without a word.

import { InputError } from '../../model/errors.js';
import type { Constraints, MatrixModel } from '../../model/matrix-model.js';
import { FEASIBILITY } from '../../model/rows.js';
import { impliedBounds } from '../../pricing/oracles/blocks/domain.js';

/** HiGHS takes a coefficient up to the first for 0, and refuses one from the second on. */
const [DROPPED, REFUSED] = [1e-9, 1e15];
/** A coefficient up to this, and up to this share of its row's largest, is a rounding error. */
const NOISE = 1e-15;
/** A row is scaled if all its coefficients are below the first, or all above the second. */
const [SMALL, LARGE] = [2 ** -4, 2 ** 10];

type Scaled = Constraints & { readonly factors: Float64Array };

const known = new WeakMap<Constraints, Scaled>();

/**
 * The same constraints with each row times a power of two, which is exact. A large row of integer variables stays, since a
 * difference of 1 counts there. All callers share the result, so none may change it.
 */
export function withScaledRows(given: Constraints): Scaled {
  const scaled = known.get(given) ?? scaleRows(given);
  known.set(given, scaled);
  return scaled;
}

function scaleRows(given: Constraints): Scaled {
  const { rowLower, rowUpper, rowStarts, variables, integrality } = given;
  const coefficients = given.coefficients.slice();
  const factors = rowLower.map((_, row) => {
    let [least, most, isDiscrete] = [Infinity, 0, true];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      least = Math.min(least, Math.abs(coefficients[entry]) || Infinity);
      most = Math.max(most, Math.abs(coefficients[entry]));
      isDiscrete &&= integrality[variables[entry]] === 1;
    }
    const size = most < SMALL ? most || 1 : least > LARGE && !isDiscrete ? least : 1;
    const factor = 2 ** -Math.round(Math.log2(size));
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) coefficients[entry] *= factor;
    return factor;
  });
  const scaled = (limit: number, row: number): number => limit * factors[row];
  return { ...given, coefficients, factors, rowLower: rowLower.map(scaled), rowUpper: rowUpper.map(scaled) };
}

function placeOf(model: MatrixModel, entry: number): string {
  const row = model.rowStarts.findLastIndex((start) => start <= entry);
  return `coefficient ${model.coefficients[entry]} of ${model.names[model.variables[entry]]} in the row ${model.rowNames[row]}`;
}

/** Throws an InputError if a coefficient is too large for HiGHS. */
export function refuseHugeCoefficients(model: MatrixModel): void {
  const huge = withScaledRows(model).coefficients.findIndex((value) => Math.abs(value) >= REFUSED);
  if (huge >= 0) throw new InputError(`The ${placeOf(model, huge)} is too large: it must be below 1e15.`);
}

/** Says which coefficient HiGHS would drop although its variable can be large enough for it to count, or null. */
export function lostCoefficient(model: MatrixModel): string | null {
  const scaled = withScaledRows(model);
  let bounds: ReturnType<typeof impliedBounds> | undefined;
  const lost = scaled.coefficients.findIndex((value, entry) => {
    if (Math.abs(value) > DROPPED) return false;
    const { lower, upper } = (bounds ??= impliedBounds(scaled));
    const variable = model.variables[entry];
    return Math.abs(value) * Math.max(-lower[variable], upper[variable]) > FEASIBILITY / 100;
  });
  return lost >= 0 ? placeOf(model, lost) : null;
}

/** The model without rounding errors such as cos 90°, which would keep every proof from it. A variable that has only such coefficients keeps them. */
export function withoutNoise(model: MatrixModel): MatrixModel {
  const { rowLower, rowStarts, variables, coefficients } = model;
  if (coefficients.every((value) => Math.abs(value) > NOISE)) return model;
  const isNoise = new Uint8Array(coefficients.length);
  const hasOther = new Uint8Array(model.lower.length);
  for (const row of rowLower.keys()) {
    const entries = coefficients.subarray(rowStarts[row], rowStarts[row + 1]);
    const most = entries.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    entries.forEach((value, place) => {
      if (value !== 0 && Math.abs(value) <= NOISE * Math.min(1, most)) isNoise[rowStarts[row] + place] = 1;
      else hasOther[variables[rowStarts[row] + place]] = 1;
    });
  }
  return {
    ...model,
    coefficients: coefficients.map((value, entry) =>
      isNoise[entry] && hasOther[variables[entry]] ? 0 : value,
    ),
  };
}
