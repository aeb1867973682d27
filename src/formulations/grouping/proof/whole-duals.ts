import type { Column } from '../../../model/column.js';
import { type Proof, superNodeDuals } from '../../../model/duals.js';
import type { LinearRow } from '../../../model/rows.js';
import type { Subset } from '../../../model/subset.js';
import type { Subproblem } from '../subproblem.js';
import { pieceOrder } from './pieces.js';

/** A group that pricing has not met may have this many times the coefficients of those that it has. */
const UNSEEN = 64;
/** The sizes of all duals together stay below this, which leaves the checker room for its sums. */
const LARGEST = 2 ** 46;

/** Duals and pricing bounds, in whole multiples of 1 / `scale` of a unit of cost. */
export interface WholeDuals {
  readonly scale: number;
  readonly duals: number[];
  readonly constraints?: number[];
  readonly limits?: number[];
  readonly cuts?: object[];
  readonly floors: number[];
}

interface Rounding {
  /** Columns that show how large the coefficients of rows are. */
  readonly known?: Iterable<Column>;
  /** Whether cuts name their memories. */
  readonly hints: boolean;
  /** Whether costs do not count. */
  readonly isRay?: boolean;
}

/**
 * Rounds a proof, at a loss of less than `spare` in its bound. Half of that lowers the pricing bounds, which covers the
 * oracles' tolerances. The duals of items and rank-1 cuts are rounded down, which makes no group better.
 */
export function wholeDuals(
  node: Subproblem,
  { duals, pricingBounds }: Pick<Proof, 'duals' | 'pricingBounds'>,
  spare: number,
  { known = [], hints, isRay }: Rounding,
): WholeDuals {
  const { grouping, members, masterVariables } = node;
  const { size, copies, blocks: types, costUnit } = grouping;
  const rows = node.extraRows.map((row, index) => ({ row, dual: duals[size + index] }));
  const priced = rows.filter(({ row, dual }) => dual !== 0 && row.form !== 'copy');
  const fixed = node.fixed.reduce((sum, { count = 1 }) => sum + count, 0);
  const groups = types.reduce((sum, _, type) => sum + Math.max(0, node.countRange(type)[1]), fixed);
  const ofPieces = superNodeDuals(members, duals);
  // About the most that the bound loses by a unit in the last place of each number, and about the largest sum of duals.
  let exposure = 1 + copies + groups;
  let total = costUnit + ofPieces.reduce((sum, dual, piece) => sum + Math.abs(dual) * node.demands[piece], 0);
  /** By master variable, how far rounding may move its net cost. */
  const errors = masterVariables.map(() => 0);
  for (const { row, dual } of priced) {
    let largest = Math.max(1, Math.abs(row.lower > -Infinity ? row.lower : row.upper));
    const isLinear = typeof row.form !== 'string';
    if (isLinear) {
      for (const column of known) largest = Math.max(largest, Math.abs(row.coefficient(column)));
      for (const [index, weight] of (row as LinearRow).form.masterVariables)
        errors[index] += Math.abs(weight);
    }
    exposure += largest * (isLinear ? UNSEEN * groups : 1);
    total += largest * Math.abs(dual);
  }
  // Costs count a little more than the duals were made for, so that no net cost passes 0 towards an infinite limit.
  let extra = 0;
  masterVariables.forEach(({ lower, upper, column }, index) => {
    const limits = [lower, upper].filter(Number.isFinite).map(Math.abs);
    exposure += errors[index] * Math.max(0, ...limits);
    if (limits.length < 2 && !isRay)
      extra = Math.max(extra, Math.ceil((2 * errors[index] * costUnit) / Math.abs(column.cost)));
  });
  exposure += (extra * groups * total) / costUnit;
  const exponent = Math.min(
    Math.ceil(Math.log2((4 * exposure * costUnit) / spare)),
    priced.some(({ row }) => !row.subset) ? Math.floor(Math.log2((LARGEST * costUnit) / total)) : Infinity,
  );
  const factor = 2 ** Math.max(0, exponent) / costUnit;
  const down = (value: number): number => Math.floor(factor * value);
  const constraints = rows.flatMap(({ row, dual }) =>
    typeof row.form === 'string' || row.derivation ? [] : Math.round(factor * dual),
  );
  const limits = rows.flatMap(({ row, dual }) => (row.form === 'penalty' && !row.subset ? down(dual) : []));
  const cuts = priced.flatMap(({ row: { subset, derivation }, dual }): object[] => {
    if (subset) return [rankOne(subset, down(dual), hints)];
    return derivation ? [{ ...derivation, dual: Math.round(factor * dual) }] : [];
  });
  return {
    scale: 2 ** Math.max(0, exponent) + extra,
    duals: pieceOrder(node).map((piece) => down(ofPieces[piece])),
    ...(constraints.length > 0 && { constraints }),
    ...(limits.length > 0 && { limits }),
    ...(cuts.length > 0 && { cuts }),
    // A bound that is not finite belongs to a type of which the node needs no group.
    floors: pricingBounds.map((bound) =>
      Number.isFinite(bound) ? down(bound - spare / (2 * groups || 1)) : 0,
    ),
  };
}

function rankOne(
  { items, weights, divisor = 2, memory, steps }: Subset,
  dual: number,
  hints: boolean,
): object {
  if (!weights && !(hints && memory)) return [...items, dual];
  return {
    items,
    weights: weights ?? items.map(() => 1),
    divisor,
    dual,
    ...(hints && memory && { memory, steps }),
  };
}
