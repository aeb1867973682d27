import { innerProduct } from '../../shared/arrays.js';
import type { HeaviestGroup } from './table.js';

/**
 * A concave quadratic that equals the gain at every group x: peak − ½ (x − centre)ᵀ A (x − centre).
 *
 * For binary x whose excess e = sizes·x − groupSize is 0, adding Σ dᵢ (xᵢ − xᵢ²) / 2 + λ e − ρ e² / 2 changes
 * nothing. So A = diag(d) − similarities + ρ sizes sizesᵀ serves for any d that makes it positive definite.
 */
export interface ConcaveForm {
  readonly diagonal: Float64Array;
  readonly peak: number;
  readonly centre: Float64Array;
  /** A⁻¹, row by row. */
  readonly inverse: Float64Array;
  readonly logDeterminant: number;
  /** More than rounding can have changed any bound that is derived from this form. */
  readonly margin: number;
}

const NEWTON_STEPS = 25;
/**
 * ρ, in units of the largest similarity:
 * enough to make the size all but binding, and still well conditioned.
 */
const SIZE_PENALTY = 16;
/**
 * A pivot below this share of its diagonal entry counts as not positive, which keeps the
 * inverse accurate.
 */
const SMALLEST_PIVOT = 1e-5;

/**
 * Inverts a symmetric matrix in place.
 * Returns its log determinant, or NaN unless it is safely positive definite.
 */
function invert(matrix: Float64Array, count: number): number {
  const floors = Float64Array.from(
    { length: count },
    (_, row) => SMALLEST_PIVOT * Math.abs(matrix[row * count + row]),
  );
  let logDeterminant = 0;
  for (let step = 0; step < count; step++) {
    const pivotRow = step * count;
    const pivot = matrix[pivotRow + step];
    if (!(pivot > floors[step])) return NaN;
    logDeterminant += Math.log(pivot);
    matrix[pivotRow + step] = 1;
    for (let column = 0; column < count; column++) matrix[pivotRow + column] /= pivot;
    for (let row = 0; row < count * count; row += count) {
      if (row === pivotRow) continue;
      const factor = matrix[row + step];
      matrix[row + step] = 0;
      for (let column = 0; column < count; column++)
        matrix[row + column] -= factor * matrix[pivotRow + column];
    }
  }
  return logDeterminant;
}

function multiply(matrix: Float64Array, vector: Float64Array): Float64Array {
  return vector.map((_, row) => {
    let sum = 0;
    for (let column = 0; column < vector.length; column++)
      sum += matrix[row * vector.length + column] * vector[column];
    return sum;
  });
}

/** The form with this diagonal; null if it is not concave. */
function formOf(
  { table, prizes, base }: HeaviestGroup,
  penalty: number,
  diagonal: Float64Array,
): ConcaveForm | null {
  const { count, sizes, groupSize, similarities } = table;
  const inverse = new Float64Array(count * count);
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < count; column++) {
      const own = row === column ? diagonal[row] : -similarities[row * count + column];
      inverse[row * count + column] = own + penalty * sizes[row] * sizes[column];
    }
  }
  const logDeterminant = invert(inverse, count);
  if (Number.isNaN(logDeterminant)) return null;
  const sized = Float64Array.from(sizes);
  const pull = multiply(inverse, sized);
  const free = prizes.map((prize, node) => prize + diagonal[node] / 2);
  // This multiplier, ρ · groupSize + λ, gives the centre the size of a group, which makes the peak lowest.
  const multiplier = (groupSize - innerProduct(pull, free)) / innerProduct(pull, sized);
  const linear = free.map((value, node) => value + multiplier * sizes[node]);
  const centre = multiply(inverse, linear);
  const height = innerProduct(linear, centre) / 2;
  const peak = base + height + (penalty * groupSize * groupSize) / 2 - multiplier * groupSize;
  return {
    diagonal,
    peak,
    centre,
    inverse,
    logDeterminant,
    margin: 1e-8 * (height + Math.abs(base) + Math.abs(multiplier) * groupSize),
  };
}

/**
 * Newton's direction for peak − weight · log det A as a function of the diagonal, and the fall
 * that it promises.
 */
function newtonDirection(
  { centre, inverse }: ConcaveForm,
  weight: number,
): { direction: Float64Array; fall: number } {
  const count = centre.length;
  const slope = centre.map(
    (value, node) => (value * (value - 1)) / 2 + weight * inverse[node * count + node],
  );
  const hessian = new Float64Array(count * count);
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < count; column++) {
      const entry = inverse[row * count + column];
      hessian[row * count + column] = entry * ((centre[row] - 0.5) * (centre[column] - 0.5) + weight * entry);
    }
  }
  if (Number.isNaN(invert(hessian, count))) return { direction: slope, fall: 0 };
  const direction = multiply(hessian, slope);
  return { direction, fall: innerProduct(direction, slope) };
}

/**
 * Yields ever better forms. The groups that gain more than `threshold` lie in an ellipsoid, and the steps
 * shrink its volume, (peak − threshold)^(n/2) / √det A. A peak alone would fall to the semidefinite bound.
 */
export function* concaveForms(problem: HeaviestGroup, threshold: number): Generator<ConcaveForm> {
  const { count, similarities } = problem.table;
  const unit = similarities.reduce((most, similarity) => Math.max(most, Math.abs(similarity)), 0);
  const penalty = SIZE_PENALTY * unit;
  const rowSum = (row: number): number =>
    similarities.subarray(row * count, (row + 1) * count).reduce((sum, value) => sum + Math.abs(value), unit);
  // A diagonal that dominates its rows makes A positive definite.
  let form = formOf(
    problem,
    penalty,
    problem.prizes.map((prize, row) => rowSum(row) + Math.abs(prize) / count),
  );
  for (let step = 0; form; step++) {
    yield form;
    if (step === NEWTON_STEPS || form.peak <= threshold) return;
    const weight = (form.peak - threshold) / count;
    const { direction, fall } = newtonDirection(form, weight);
    if (fall < weight / 10) return;
    const current: ConcaveForm = form;
    const merit = ({ peak, logDeterminant }: ConcaveForm): number => peak - weight * logDeterminant;
    form = null;
    for (let length = 1; !form && length > 1e-3; length /= 2) {
      const next = formOf(
        problem,
        penalty,
        current.diagonal.map((value, node) => value + length * direction[node]),
      );
      if (next && merit(next) < merit(current) - (length * fall) / 10) form = next;
    }
  }
}
