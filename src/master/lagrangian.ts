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
 * Σ duals + Σ over types of count · floor, with each count at the end of its range that gives less. For
 * clamped duals it is a lower bound on the cost of the groups still to be chosen: a solution costs its
 * groups' net costs, each at least its type's floor, plus the duals of its items, at least Σ duals.
 */
export function lagrangianValue(
  restriction: Restriction,
  duals: Float64Array,
  floors: readonly number[],
): number {
  let value = duals.reduce((sum, dual) => sum + dual, 0);
  const error = ROUNDING_ERROR * duals.reduce((sum, dual) => sum + Math.abs(dual), 0);
  value -= error;
  for (const [type, computed] of floors.entries()) {
    // A floor is a cost less a sum of duals, so it may be off by as much.
    const floor = computed - error;
    const count = restriction.countRange(type)[floor < 0 ? 1 : 0];
    if (count === 0) continue;
    // Groups are needed of a type that has none.
    if (floor === Infinity) return Infinity;
    value += count * floor;
  }
  return value;
}

/** The best bound on a node that follows from clamped duals and proved floors. */
export function prove(
  grouping: Grouping,
  restriction: Restriction,
  duals: Float64Array,
  floors: readonly number[],
): Proof {
  const fixed = fixedCost(restriction);
  const plain = { duals, floors, bound: fixed + lagrangianValue(restriction, duals, floors) };
  const { lowestCost } = grouping;
  const lowestFloor = Math.min(...floors);
  if (lowestCost <= 0 || lowestFloor >= 0 || lowestFloor === -Infinity) return plain;
  // Farley's bound. Under shrunk duals a net cost is at least (1 − share) · lowestCost + share · floor ≥ 0.
  const share = lowestCost / (lowestCost - lowestFloor);
  const shrunk = { duals: duals.map((dual) => share * dual), floors: floors.map(() => 0) };
  const bound = fixed + lagrangianValue(restriction, shrunk.duals, shrunk.floors);
  return bound > plain.bound ? { ...shrunk, bound } : plain;
}
