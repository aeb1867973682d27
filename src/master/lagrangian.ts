import { totalCost } from '../model/column.js';
import { type Proof, sumOver } from '../model/duals.js';
import type { MasterProblem } from '../model/master-problem.js';
import type { Restriction } from '../model/restriction.js';

/** A sum of duals is trusted up to this share of their total size, so that huge duals cannot fake a bound. */
const ROUNDING_ERROR = 1e-14;
/** The share of its terms by which the reduced cost of a basic variable may differ from 0. */
const DUAL_NOISE = 1e-9;
/** A limit from this size on mostly stands for none. */
const FAR = 1e6;

/**
 * Gathers the dual of merged rows on the first of them, and gives every dual the sign that its row demands: positive
 * only against a lower limit, and negative only against an upper one. Rows that `duals` lacks get 0.
 */
export function clampDuals({ members, lower, upper }: Restriction, duals: Float64Array): Float64Array {
  const clamped = new Float64Array(lower.length);
  clamped.set(duals.subarray(0, lower.length));
  for (const rows of members) if (rows.length > 1) clamped[rows[0]] = sumOver(rows, clamped);
  return clamped.map((dual, row) => (Number.isFinite(dual > 0 ? lower[row] : upper[row]) ? dual : 0));
}

/**
 * Σ dual · right-hand side for clamped duals, which the rows pay at least for any solution, plus the least that the master
 * variables add. In phase 1 those are `free` of cost.
 */
export function dualValue(restriction: Restriction, duals: Float64Array, free = false): number {
  const { lower, upper, masterVariables } = restriction;
  let value = masterVariables.length > 0 ? variablesValue(restriction, duals, free) : 0;
  for (let row = 0; row < duals.length; row++) {
    if (duals[row] !== 0) value += duals[row] * (duals[row] > 0 ? lower[row] : upper[row]);
  }
  return value;
}

/**
 * Σ reduced cost · limit over the master variables, each at the limit that gives less. Towards an infinite limit that is
 * −Infinity, unless the reduced cost is 0 but for rounding errors: those of an LP's duals are. It then counts for as far as the
 * variable's other limit and its rows may take it. A far limit would blow up even the last digit, and so does not count where no more than
 * that is left.
 */
function variablesValue(
  { masterVariables, extraRows, lower: rowLower, upper: rowUpper }: Restriction,
  duals: Float64Array,
  free: boolean,
): number {
  const reducedCosts = Float64Array.from(masterVariables, ({ column }) => (free ? 0 : column.cost));
  const sizes = reducedCosts.map(Math.abs);
  const floors = new Float64Array(sizes.length);
  const reaches = Float64Array.from(masterVariables, ({ lower, upper }) => Math.max(0, lower, -upper));
  const first = duals.length - extraRows.length;
  const largest = duals.reduce(
    (most, dual, row) =>
      Math.max(most, Math.abs(dual) * (row < first ? 1 : (extraRows[row - first].unit ?? 1))),
    0,
  );
  extraRows.forEach(({ form, unit = 1 }, row) => {
    if (typeof form === 'string') return;
    const dual = duals[first + row];
    const side = dual && (dual > 0 ? rowLower : rowUpper)[first + row];
    for (const [index, weight] of form.masterVariables) {
      if (weight !== 0) reaches[index] = Math.max(reaches[index], Math.abs(side / weight));
      reducedCosts[index] -= dual * weight;
      sizes[index] += Math.abs(dual * weight);
      floors[index] += (1e-3 * largest * Math.abs(weight)) / unit;
    }
  });
  return masterVariables.reduce((sum, { lower, upper }, index) => {
    const [reducedCost, size] = [reducedCosts[index], sizes[index]];
    const limit = reducedCost > 0 ? lower : upper;
    if (!Number.isFinite(limit))
      return Math.abs(reducedCost) <= DUAL_NOISE * (size + floors[index])
        ? sum - Math.abs(reducedCost) * reaches[index]
        : -Infinity;
    if (
      Math.abs(limit) >= FAR &&
      lower < FAR &&
      upper > -FAR &&
      Math.abs(reducedCost) <= ROUNDING_ERROR * size
    )
      return sum;
    return sum + reducedCost * limit - ROUNDING_ERROR * size * Math.abs(limit);
  }, 0);
}

/**
 * `dualValue` + Σ over blocks of count · pricing bound, with each count at the end of its range that gives less.
 * It is a lower bound on the cost of the columns still to be chosen: a solution costs its columns' net costs, each
 * at least its block's pricing bound, plus what the rows pay for it.
 */
export function lagrangianValue(
  restriction: Restriction,
  duals: Float64Array,
  pricingBounds: readonly number[],
  free = false,
): number {
  const { total, ofColumn } = roundingErrors(restriction, duals);
  let value = dualValue(restriction, duals, free) - total;
  for (const [block, computed] of pricingBounds.entries()) {
    const pricingBound = computed - ofColumn;
    const count = restriction.countRange(block)[pricingBound < 0 ? 1 : 0];
    // Rays have no length of their own, and their pricing bound only says whether one improves.
    if (count === 0 || (count === Infinity && computed >= 0)) continue;
    // Columns are needed of a block that has none.
    if (pricingBound === Infinity) return Infinity;
    value += count * pricingBound;
  }
  return value;
}

/** How far rounding may have moved `dualValue`, and the net cost of one column. */
export function roundingErrors(
  { lower, upper, extraRows }: Restriction,
  duals: Float64Array,
): { total: number; ofColumn: number } {
  const items = lower.length - extraRows.length;
  let total = 0;
  let ofColumn = 0;
  duals.forEach((dual, row) => {
    if (dual === 0) return;
    const unit = row < items ? 1 : (extraRows[row - items].unit ?? 1);
    const size = Math.abs(dual) * Math.max(unit, Math.abs(dual > 0 ? lower[row] : upper[row]));
    total += size;
    ofColumn += row < items ? Math.abs(dual) : size;
  });
  return { total: ROUNDING_ERROR * total, ofColumn: ROUNDING_ERROR * ofColumn };
}

/** The best bound on a node that follows from clamped duals and proved pricing bounds. */
export function prove(
  problem: MasterProblem,
  restriction: Restriction,
  duals: Float64Array,
  pricingBounds: readonly number[],
): Proof {
  const fixed = totalCost(restriction.fixed);
  const plain = { duals, pricingBounds, bound: fixed + lagrangianValue(restriction, duals, pricingBounds) };
  const { lowestCost } = problem;
  const lowest = Math.min(...pricingBounds);
  if (lowestCost <= 0 || lowest >= 0 || lowest === -Infinity) return plain;
  // Farley's bound. Under shrunk duals a net cost is at least (1 − share) · lowestCost + share · pricing bound ≥ 0.
  const share = lowestCost / (lowestCost - lowest);
  const shrunk = { duals: duals.map((dual) => share * dual), pricingBounds: pricingBounds.map(() => 0) };
  const bound = fixed + lagrangianValue(restriction, shrunk.duals, shrunk.pricingBounds);
  return bound > plain.bound ? { ...shrunk, bound } : plain;
}
