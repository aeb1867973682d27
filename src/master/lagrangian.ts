import { type Proof, sumOver } from '../model/duals.js';
import type { Grouping } from '../model/grouping.js';
import { fixedCost, type Restriction } from '../model/restriction.js';

/** A sum of duals is trusted up to this share of their total size, so that huge duals cannot fake a bound. */
const ROUNDING_ERROR = 1e-14;

/** Gathers each super-node's dual on its first item, with the sign that its row demands. */
export function clampDuals(grouping: Grouping, restriction: Restriction, duals: Float64Array): Float64Array {
  const clamped = new Float64Array(grouping.size);
  restriction.superNodes.forEach((items, node) => {
    const dual = sumOver(items, duals);
    if (grouping.usage === 'at-least-once') clamped[items[0]] = Math.max(0, dual);
    else clamped[items[0]] = restriction.requires(node) ? dual : Math.min(0, dual);
  });
  return clamped;
}

/**
 * Σ duals + Σ over types of count · pricing bound, with each count at the end of its range that gives less. For
 * clamped duals it is a lower bound on the cost of the groups still to be chosen: a solution costs its
 * groups' net costs, each at least its type's pricing bound, plus the duals of its items, at least Σ duals.
 */
export function lagrangianValue(
  restriction: Restriction,
  duals: Float64Array,
  pricingBounds: readonly number[],
): number {
  let value = duals.reduce((sum, dual) => sum + dual, 0);
  const error = ROUNDING_ERROR * duals.reduce((sum, dual) => sum + Math.abs(dual), 0);
  value -= error;
  for (const [type, computed] of pricingBounds.entries()) {
    // A pricing bound is a cost less a sum of duals, so it may be off by as much.
    const pricingBound = computed - error;
    const count = restriction.countRange(type)[pricingBound < 0 ? 1 : 0];
    if (count === 0) continue;
    // Groups are needed of a type that has none.
    if (pricingBound === Infinity) return Infinity;
    value += count * pricingBound;
  }
  return value;
}

/** The best bound on a node that follows from clamped duals and proved pricing bounds. */
export function prove(
  grouping: Grouping,
  restriction: Restriction,
  duals: Float64Array,
  pricingBounds: readonly number[],
): Proof {
  const fixed = fixedCost(restriction);
  const plain = { duals, pricingBounds, bound: fixed + lagrangianValue(restriction, duals, pricingBounds) };
  const { lowestCost } = grouping;
  const lowest = Math.min(...pricingBounds);
  if (lowestCost <= 0 || lowest >= 0 || lowest === -Infinity) return plain;
  // Farley's bound. Under shrunk duals a net cost is at least (1 − share) · lowestCost + share · pricing bound ≥ 0.
  const share = lowestCost / (lowestCost - lowest);
  const shrunk = { duals: duals.map((dual) => share * dual), pricingBounds: pricingBounds.map(() => 0) };
  const bound = fixed + lagrangianValue(restriction, shrunk.duals, shrunk.pricingBounds);
  return bound > plain.bound ? { ...shrunk, bound } : plain;
}
