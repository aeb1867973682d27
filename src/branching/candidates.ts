import { trimColumn } from '../model/evaluate.js';
import { type Column, columnKey } from '../model/group.js';
import type { Branching } from './decision.js';
import type { Subproblem } from './subproblem.js';

/** A column with its value in an LP solution. */
interface Share {
  readonly column: Column;
  readonly value: number;
}

export interface Candidate {
  readonly branching: Branching;
  /** How much of the LP solution the milder of the two decisions forbids, weighted by the duals at stake. */
  readonly score: number;
}

const FRACTION = 1e-6;

/**
 * Turns a fractional cover into a fractional partition that costs no more, by dropping each super-node from
 * as much of its columns as it is covered too often. A cover may have no fractional pair; a partition has.
 */
export function trimCover(node: Subproblem, support: readonly Share[]): readonly Share[] {
  const { grouping } = node;
  if (grouping.usage !== 'at-least-once') return support;
  const excess = new Float64Array(grouping.size).fill(-1);
  for (const { column, value } of support) for (const item of column.items) excess[item] += value;
  let shares = support;
  for (const items of node.superNodes) {
    let left = excess[items[0]];
    if (left <= FRACTION / 100) continue;
    shares = shares.flatMap(({ column, value }) => {
      if (left <= 0 || !column.items.includes(items[0])) return [{ column, value }];
      const cut = Math.min(left, value);
      left -= cut;
      const rest = column.items.filter((item) => !items.includes(item));
      const trimmed = rest.length > 0 ? [{ column: trimColumn(grouping, column, rest), value: cut }] : [];
      return cut < value ? [{ column, value: value - cut }, ...trimmed] : trimmed;
    });
  }
  return mergeEqual(shares);
}

/** Every way to branch that cuts off a fractional partition or packing, the most promising first. */
export function listCandidates(node: Subproblem, shares: readonly Share[], duals: Float64Array): Candidate[] {
  const count = node.superNodes.length;
  const groups = shares.map(({ column }) => node.superNodesIn(column.items));
  const holders = node.superNodes.map((): number[] => []);
  groups.forEach((group, index) => group.forEach((member) => holders[member].push(index)));
  const total = (indices: number[]): number => indices.reduce((sum, index) => sum + shares[index].value, 0);
  const used = holders.map(total);
  const first = node.superNodes.map((items) => items[0]);
  const stakes = relativeSizes(first.map((item) => Math.abs(duals[item])));

  const candidates: Candidate[] = [];
  const consider = (yes: number, no: number, stake: number, make: () => Branching): void => {
    if (Math.min(yes, no) <= FRACTION) return;
    candidates.push({ branching: make(), score: Math.min(yes, no) * stake });
  };
  const joint = new Float64Array(count);
  for (let a = 0; a < count; a++) {
    const item = first[a];
    const placing = (type: number | null) => (): Branching => [
      { kind: 'in', item, type },
      { kind: 'out', item, type },
    ];
    if (!node.requires(a)) consider(used[a], 1 - used[a], 2 * stakes[a], placing(null));
    for (let type = 0; node.grouping.types.length > 1 && type < node.grouping.types.length; type++) {
      const inType = total(holders[a].filter((index) => shares[index].column.type === type));
      consider(inType, 1 - inType, 2 * stakes[a], placing(type));
    }
    joint.fill(0);
    for (const index of holders[a]) for (const b of groups[index]) joint[b] += shares[index].value;
    for (let b = a + 1; b < count; b++) {
      consider(joint[b], (used[a] + used[b]) / 2 - joint[b], stakes[a] + stakes[b], () => [
        { kind: 'together', pair: [item, first[b]] },
        { kind: 'apart', pair: [item, first[b]] },
      ]);
    }
  }
  return candidates.sort((x, y) => y.score - x.score);
}

/** Each size as a multiple of the mean, plus one so that none counts for nothing. */
function relativeSizes(sizes: readonly number[]): number[] {
  const mean = sizes.reduce((sum, size) => sum + size, 0) / sizes.length;
  return sizes.map((size) => 1 + (mean > 0 ? size / mean : 0));
}

function mergeEqual(shares: readonly Share[]): Share[] {
  const merged = new Map<string, Share>();
  for (const { column, value } of shares) {
    const key = columnKey(column);
    merged.set(key, { column, value: value + (merged.get(key)?.value ?? 0) });
  }
  return [...merged.values()];
}
