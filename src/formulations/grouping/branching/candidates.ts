import { type Candidate, FRACTION, fractionality, isFractional } from '../../../branching/candidate.js';
import { columnCandidate, columnCandidates } from '../../../branching/rules/columns.js';
import { countCandidates } from '../../../branching/rules/counts.js';
import { allColumns, type Sum, sumCandidates, variableSums } from '../../../branching/rules/sums.js';
import { variableCandidates } from '../../../branching/rules/variables.js';
import { pairCandidates } from '../../../branching/ryan-foster/pairs.js';
import type { MasterSolution } from '../../../master/restricted-master.js';
import type { WeightedColumn } from '../../../model/column.js';
import { isValid } from '../../../model/features.js';
import type { Quantity } from '../../../model/rules.js';
import type { Visit } from '../../../node/visit.js';
import type { ProblemDefinition } from '../../../plugin/definition.js';
import type { Grouping } from '../grouping.js';
import type { Subproblem } from '../subproblem.js';
import { wholeShares } from '../trim-cover.js';
import { proposedSums } from './own-rule.js';

/** The ways to branch on an LP solution that is no solution. */
export async function candidatesOf(
  definition: ProblemDefinition<unknown>,
  visit: Visit<Subproblem>,
  solution: MasterSolution,
): Promise<Candidate[]> {
  const { subproblem: node } = visit;
  const { variables: priced, ownRows } = visit.generation.parts.understands;
  const proposed = ownRows ? await proposedSums(definition, visit, solution) : [];
  const candidates = listCandidates(node, solution, {
    proposed: proposed.filter((sum) => isCertifiable(node, sum)),
    priced,
  });
  if (candidates.length > 0) return candidates;
  // Only the LP's tolerance let a whole solution meet a side constraint. Settling its values one by one removes it.
  const used = solution.support.find(
    ({ column, value }) => value > 0.5 && !node.grouping.blocks[column.type].fractional,
  );
  const [nearlyWhole] = variableCandidates(node, solution, 0);
  return nearlyWhole ? [nearlyWhole] : used ? [columnCandidate(used.column, Math.round(used.value), 1)] : [];
}

/**
 * The ways to branch that the first rule with any proposes, the most promising first. There are none only if
 * the LP solution is whole once its cover is trimmed. `proposed` comes from the problem's own rule, and `priced`
 * says whether pricing understands rows over variables.
 */
export function listCandidates(
  node: Subproblem,
  solution: MasterSolution,
  { proposed = [], priced = false }: { readonly proposed?: readonly Sum[]; readonly priced?: boolean } = {},
): Candidate[] {
  const { grouping } = node;
  const { support, duals } = solution;
  const shares = wholeShares(node, support);
  const variables = variableCandidates(node, solution);
  if (variables.length > 0 || shares.every(({ value }) => fractionality(value) <= FRACTION))
    return variables.sort(byScore);

  // Trimming may break rows that decisions have added, so counts, sums and columns are judged without it.
  const { priority, sums } =
    priced && !grouping.fractional ? fractionalVariables(node, solution) : { priority: -Infinity, sums: [] };
  const early = [...sumCandidates(proposed), ...(priority >= 0 ? sumCandidates(sums) : [])];
  const counts = (): Candidate[] => countCandidates(grouping, node, support);
  const pairs = (byType: boolean): Candidate[] =>
    // The checker of a certificate cannot tell the copies of an item apart on a path.
    isValid('pairs', node) && !(node.certified && grouping.ordered && grouping.hasDemands)
      ? pairCandidates(node, shares, duals.rows, byType)
      : sumCandidates(itemSums(node, shares));
  const hasVariables = grouping.masterVariables.length > 0;
  const rules = [
    () => (grouping.blocks.length > 1 || hasVariables ? counts() : []),
    () => (early.length > 0 ? [...early, ...counts()] : []),
    // Master variables let an item's number of copies vary, which decisions on one copy at a time settle slowly.
    () => (hasVariables && grouping.hasDemands ? sumCandidates(itemSums(node, support)) : []),
    // Where each type has one group, an item's type says more than any pair, and leaves pricing as easy as it was.
    () => (hasTypeForEachGroup(grouping) ? pairs(true) : []),
    () => [...sumCandidates(sums), ...pairs(false)],
    () => columnCandidates(support.filter(({ column }) => !grouping.blocks[column.type].fractional)),
  ];
  for (const rule of rules) {
    const candidates = rule();
    if (candidates.length > 0) return candidates.sort(byScore);
  }
  return [];
}

/** The checker of a certificate must see from its terms that a sum is whole. */
function isCertifiable({ certified, grouping: { variables } }: Subproblem, { terms }: Sum): boolean {
  const isWhole = (quantity: Quantity): boolean =>
    typeof quantity === 'object' ||
    variables.inMaster.has(quantity) ||
    variables.priorities.has(variables.find(quantity, 'A sum'));
  return !certified || terms.every(([weight, quantity]) => Number.isInteger(weight) && isWhole(quantity));
}

const byScore = (a: Candidate, b: Candidate): number => b.score - a.score;

/** The fractional integer variables of the highest priority that has any. */
function fractionalVariables(node: Subproblem, solution: MasterSolution): { priority: number; sums: Sum[] } {
  const { names, priorities } = node.grouping.variables;
  const values = variableSums(node.grouping, allColumns(node, solution));
  const places = [...values.keys()].filter((place) => isFractional(values[place]) && priorities.has(place));
  const priority = places.reduce(
    (highest, place) => Math.max(highest, priorities.get(place) as number),
    -Infinity,
  );
  const sums = places
    .filter((place) => priorities.get(place) === priority)
    .map((place): Sum => ({ name: names[place], terms: [[1, place]], value: values[place] }));
  return { priority, sums };
}

/** The copies of each item in the groups of each type that must be whole. */
function itemSums(node: Subproblem, shares: readonly WeightedColumn[]): Sum[] {
  const { labels, blocks } = node.grouping;
  const sums = new Map<string, Sum>();
  for (const {
    column: { items, type },
    value,
  } of allColumns(node, { support: shares, variables: [] })) {
    for (const item of blocks[type].fractional ? [] : items) {
      const key = `${item} ${type}`;
      sums.set(key, {
        name: `${labels[item]} (${blocks[type].name})`,
        terms: [[1, { item, type }]],
        value: value + (sums.get(key)?.value ?? 0),
      });
    }
  }
  return [...sums.values()];
}

function hasTypeForEachGroup({ blocks }: Grouping): boolean {
  return blocks.every(({ maxCount }) => maxCount <= 1);
}
