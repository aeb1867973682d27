import { type Candidate, FRACTION, fractionality } from '../../branching/candidate.js';
import { allColumns } from '../../branching/rules/sums.js';
import { boundCandidate } from '../../branching/rules/variables.js';
import { rowOf } from '../../highs/rows.js';
import type { MasterSolution } from '../../master/restricted-master.js';
import type { Box } from '../../model/decision.js';
import { brokenRow } from './evaluate.js';
import type { BlockMaster, PricedBlock } from './master.js';
import { Mixture, type WeightedPoint } from './mixture.js';
import type { PseudoCosts } from './pseudo-costs.js';
import { type BlockRestriction, isInBox } from './restriction.js';

/** So many boxes of one variable are tried as the start of a box of two. */
const FIRST_SIDES = 30;

/** The ways to branch on a model's LP solution. Each kind is complete without those after it, but for its blocks alone. */
export function modelCandidates(
  node: BlockRestriction,
  solution: MasterSolution,
  costs: PseudoCosts,
): Candidate[] {
  const { master } = node;
  const mixture = new Mixture(master, allColumns(node, solution));
  const variables = (tolerance: number): Candidate[] =>
    [...mixture.values.keys()]
      .filter(
        (variable) =>
          master.model.integrality[variable] &&
          fractionality(mixture.values[variable]) > tolerance &&
          mixture.values[variable] > node.bounds.lower[variable] &&
          mixture.values[variable] < node.bounds.upper[variable],
      )
      .map((variable) => costs.candidate(variable, mixture.values[variable]));
  const rules = [
    () => variables(FRACTION),
    () =>
      master.priced.flatMap(({ members }, block) =>
        members.length > 1 ? boxCandidates(master, block, mixture.patterns[block]) : [],
      ),
    // The values look whole, but are no solution: a block has rules beyond its rows, or a large coefficient shows the LP's tolerance.
    () =>
      master.priced.flatMap((priced, block) =>
        priced.members.length === 1 ? disagreement(priced, mixture.patterns[block]) : [],
      ),
    () => variables(0),
    () => inBrokenRow(node, mixture.splitUp()),
  ];
  for (const rule of rules) {
    const candidates = rule();
    if (candidates.length > 0) return candidates.sort((a, b) => b.score - a.score);
  }
  return [];
}

/** Splits on the integer variables of a row that whole values break. Beside a big-M, the LP takes a tiny value for 0. */
function inBrokenRow({ master, bounds }: BlockRestriction, values: Float64Array | null): Candidate[] {
  const { model, places, priced } = master;
  const whole = values?.map((value, variable) => (model.integrality[variable] ? Math.round(value) : value));
  const broken = whole && brokenRow(model, whole);
  if (!broken) return [];
  return rowOf(model, broken.row).terms.flatMap(([coefficient, variable]) => {
    const [lower, upper] = [bounds.lower[variable], bounds.upper[variable]];
    const { master: inMaster, blocks } = places[variable];
    const isOwn = inMaster !== undefined || blocks.some(([block]) => priced[block].members.length === 1);
    if (!model.integrality[variable] || !isOwn || !(upper > lower && upper - lower < Infinity)) return [];
    return boundCandidate(
      variable,
      Math.max(lower + 1, Math.min(whole[variable], upper)),
      Math.abs(coefficient),
    );
  });
}

/** A split on an integer variable in which two points of a block differ. */
function disagreement(
  { members: [variables], constraints }: PricedBlock,
  [first, second]: readonly WeightedPoint[],
): Candidate[] {
  if (!second) return [];
  const index = first.point.findIndex(
    (value, at) => constraints.integrality[at] === 1 && value !== second.point[at],
  );
  return [boundCandidate(variables[index], Math.max(first.point[index], second.point[index]), second.weight)];
}

/**
 * Boxes that hold no whole number of a class's columns, with as few sides as are easily found. There is one if some pattern's
 * weight is not whole: each further side parts the fractional patterns within a box, and the last leaves one alone.
 */
function boxCandidates(master: BlockMaster, block: number, patterns: readonly WeightedPoint[]): Candidate[] {
  const { integrality } = master.priced[block].constraints;
  const weightIn = (box: Box, among: readonly WeightedPoint[]): number =>
    among.reduce((sum, { point, weight }) => sum + (isInBox(box, point) ? weight : 0), 0);
  /** The sides that part some patterns. */
  const sidesOf = (among: readonly WeightedPoint[]): Box[number][] =>
    [...integrality.keys()].flatMap((index) => {
      const values = integrality[index]
        ? [...new Set(among.map(({ point }) => point[index]))].sort((a, b) => a - b)
        : [];
      return values.slice(1).map((value) => [index, value] as const);
    });
  const inside = (box: Box): WeightedPoint[] =>
    patterns.filter(({ point, weight }) => fractionality(weight) > FRACTION / 100 && isInBox(box, point));
  const extend = (box: Box): Candidate[] => {
    const among = inside(box);
    return sidesOf(among).flatMap((side): Candidate[] => {
      if (fractionality(weightIn([side], among)) <= FRACTION) return [];
      const longer = [...box, side];
      const count = weightIn(longer, patterns);
      const decision = { kind: 'box', type: block, box: longer } as const;
      const branching = [
        { ...decision, lower: Math.ceil(count), upper: Infinity },
        { ...decision, lower: -Infinity, upper: Math.floor(count) },
      ] as const;
      return fractionality(count) > FRACTION
        ? [{ branching, score: fractionality(count) / Math.ceil(count) }]
        : [];
    });
  };
  for (let box: Box = []; ;) {
    const sides = sidesOf(inside(box));
    if (sides.length === 0) return [];
    const direct = extend(box);
    const found =
      direct.length > 0 ? direct : sides.slice(0, FIRST_SIDES).flatMap((side) => extend([...box, side]));
    if (found.length > 0) return found;
    box = [...box, sides[0]];
  }
}
