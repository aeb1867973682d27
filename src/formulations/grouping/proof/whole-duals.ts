import type { Column } from '../../../model/column.js';
import { type Proof, superNodeDuals } from '../../../model/duals.js';
import type { Row } from '../../../model/rows.js';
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

interface PricedRow {
  readonly row: Row;
  readonly dual: number;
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
  const { size, blocks: types, costUnit } = node.grouping;
  const rows = node.extraRows.map((row, index) => ({ row, dual: duals[size + index] }));
  const priced = rows.filter(({ row, dual }) => dual !== 0 && row.form !== 'copy');
  const fixed = node.fixed.reduce((sum, { count = 1 }) => sum + count, 0);
  const groups = types.reduce((sum, _, type) => sum + Math.max(0, node.countRange(type)[1]), fixed);
  const ofPieces = superNodeDuals(node.members, duals);
  const extra = isRay ? 0 : extraScale(node, priced);
  const scale = scaleFor(node, { ofPieces, priced, groups, known, extra }, spare);
  const factor = scale / costUnit;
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
    scale: scale + extra,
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

/** The least power of two at which a unit in the last place of each number loses little of `spare`. */
function scaleFor(
  { grouping: { copies, costUnit }, demands, masterVariables }: Subproblem,
  terms: {
    ofPieces: Float64Array;
    priced: readonly PricedRow[];
    groups: number;
    known: Iterable<Column>;
    extra: number;
  },
  spare: number,
): number {
  const { ofPieces, priced, groups, known, extra } = terms;
  let loss = 1 + copies + groups;
  /** About the largest sum of duals. */
  let total = ofPieces.reduce((sum, dual, piece) => sum + Math.abs(dual) * demands[piece], costUnit);
  for (const { row, dual } of priced) {
    const isLinear = typeof row.form !== 'string';
    let largest = Math.max(1, Math.abs(row.lower > -Infinity ? row.lower : row.upper));
    for (const column of isLinear ? known : [])
      largest = Math.max(largest, Math.abs(row.coefficient(column)));
    loss += largest * (isLinear ? UNSEEN * groups : 1);
    total += largest * Math.abs(dual);
  }
  for (const { lower, upper, column } of masterVariables)
    loss += weightOf(column, priced) * Math.max(0, ...[lower, upper].filter(Number.isFinite).map(Math.abs));
  loss += (extra * groups * total) / costUnit;
  // Only the estimate for rows is on the high side, and may give way.
  const most = priced.some(({ row }) => !row.subset)
    ? Math.floor(Math.log2((LARGEST * costUnit) / total))
    : Infinity;
  return 2 ** Math.max(0, Math.min(most, Math.ceil(Math.log2((4 * loss * costUnit) / spare))));
}

/** Costs count this much more than the duals were made for, so that rounding takes no net cost past 0 towards an infinite limit. */
function extraScale({ masterVariables, grouping }: Subproblem, priced: readonly PricedRow[]): number {
  return masterVariables.reduce((most, { lower, upper, column }) => {
    if (Number.isFinite(upper - lower)) return most;
    return Math.max(
      most,
      Math.ceil((2 * weightOf(column, priced) * grouping.costUnit) / Math.abs(column.cost)),
    );
  }, 0);
}

/** How far a unit in each dual moves the net cost of a master variable. */
function weightOf(column: Column, priced: readonly PricedRow[]): number {
  return priced.reduce((sum, { row }) => sum + Math.abs(row.coefficient(column)), 0);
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
