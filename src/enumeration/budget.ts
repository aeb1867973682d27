import { dualValue, roundingErrors } from '../master/lagrangian.js';
import { totalCost } from '../model/column.js';
import type { Proof } from '../model/duals.js';
import type { Restriction } from '../model/restriction.js';

/**
 * A solution costs at least `base` plus its columns' excesses, where a column's excess is its net cost above
 * its type's pricing bound. So no column of a solution within the target has more excess than `slack`.
 */
export interface Budget {
  readonly base: number;
  readonly slack: number;
  readonly kinds: readonly {
    readonly pricingBound: number;
    readonly fewest: number;
    readonly most: number;
  }[];
}

export function budgetOf(
  node: Restriction,
  proof: Pick<Proof, 'duals' | 'pricingBounds'>,
  target: number,
): Budget {
  const kinds = proof.pricingBounds.map((pricingBound, type) => {
    const [fewest, most] = node.countRange(type);
    // A type without groups has an infinite pricing bound, and nothing to list.
    return most === 0 || pricingBound === Infinity
      ? { pricingBound: 0, fewest, most: 0 }
      : { pricingBound, fewest, most };
  });
  const base = kinds.reduce(
    (sum, { pricingBound, fewest, most }) => sum + pricingBound * (pricingBound < 0 ? most : fewest),
    totalCost(node.fixed) + dualValue(node, proof.duals),
  );
  const rounding =
    1000 * roundingErrors(node, proof.duals).total + 1e-11 * (Math.abs(target) + Math.abs(base));
  return {
    base: base - rounding,
    slack: Math.max(0, target - base) + 2 * rounding + (node.margin ?? 0),
    kinds,
  };
}
