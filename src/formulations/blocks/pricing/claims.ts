import { PluginError } from '../../../model/errors.js';
import { FEASIBILITY } from '../../../model/rows.js';
import type { BlockOracle } from '../../../pricing/block-oracle.js';
import { costOf } from '../../../pricing/oracles/blocks/points.js';
import type { BlockQuery } from '../../../pricing/oracles/blocks/solver.js';
import type { BlockMaster } from '../master.js';

/** What an oracle is asked, in the minimising master's terms. */
export type Question = Pick<BlockQuery, 'costs' | 'lower' | 'upper' | 'below'>;

/** An oracle's word that no point of a block within the question's bounds costs less than `bound`. */
export interface BlockClaim extends Question {
  readonly oracle: BlockOracle;
  readonly block: number;
  readonly bound: number;
}

const MOST_SHOWN = 12;

/** Throws a PluginError if a point of the block lies within a claim's bounds, and beats it by more than tolerances explain. */
export function confront(master: BlockMaster, claim: BlockClaim, point: Float64Array): void {
  const { costs, lower, upper, bound } = claim;
  const cost = costOf(costs, point);
  const isOutside = (value: number, index: number): boolean =>
    value < lower[index] - FEASIBILITY || value > upper[index] + FEASIBILITY;
  if (cost >= bound || point.some(isOutside)) return;
  const { integrality } = master.priced[claim.block].constraints;
  const size = point.reduce(
    (sum, value, index) =>
      sum + Math.abs(costs[index]) * Math.max(integrality[index] ? 1e-3 : 1, Math.abs(value)),
    0,
  );
  if (cost < bound - FEASIBILITY * size)
    refute(master, claim, point, `is worth ${shown(master.sign * cost)}`);
}

/** `evidence` says what the values show. */
export function refute(
  master: BlockMaster,
  claim: BlockClaim,
  values: Float64Array,
  evidence: string,
): never {
  const { oracle, block, costs, lower, upper, bound } = claim;
  const { sign, model, priced } = master;
  const { name, members, constraints } = priced[block];
  const named = (has: (index: number) => boolean, show: (index: number) => string): string => {
    const indices = [...values.keys()].filter(has);
    const parts = indices
      .slice(0, MOST_SHOWN)
      .map((index) => `${model.names[members[0][index]]} ${show(index)}`);
    return [...parts, ...(indices.length > MOST_SHOWN ? ['…'] : [])].join(', ');
  };
  const held = named(
    (index) => values[index] !== 0,
    (index) => `= ${shown(values[index])}`,
  );
  const prices = named(
    (index) => costs[index] !== 0,
    (index) => `at ${shown(sign * costs[index])}`,
  );
  const moved = named(
    (index) => lower[index] !== constraints.lower[index] || upper[index] !== constraints.upper[index],
    (index) => `in [${lower[index]}, ${upper[index]}]`,
  );
  const claimed = bound === Infinity ? 'there is no point' : `no point is better than ${shown(sign * bound)}`;
  throw new PluginError(
    `Oracle "${oracle.name}" gave a wrong bound for ${name}: it claims that ${claimed}, but {${held}} ${evidence}.\n` +
      `That request was to ${model.sense}imise, with ${prices || 'all prices 0'}${moved && `, and with ${moved}`}.\n` +
      'Prices may have either sign. An oracle that did not search every point must leave the bound out.',
  );
}

const shown = (value: number): number => Number(value.toPrecision(9));
