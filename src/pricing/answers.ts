import { netCost } from '../model/duals.js';
import { PluginError } from '../model/errors.js';
import type { Column } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';
import type { PricedGroup, PricingAnswer, PricingRequest } from './oracle.js';

/** An oracle's proof: under these item duals, no allowed group of this type has a lower net cost. */
export interface Claim {
  readonly oracle: string;
  readonly type: number;
  readonly duals: Float64Array;
  readonly typeDual: number;
  readonly pricingBound: number;
  readonly tolerance: number;
}

/** An oracle may have a tolerance of its own, this many times ours: about 1e-5 of a typical cost. */
export const CLAIM_SLACK = 4000;

const SIGN_RULE = 'a reduced cost is cost − Σ duals − groupDual, for min and max alike';

/** Checks an answer's form and each of its groups, and returns them as columns of original items. */
export function readAnswer(
  grouping: Grouping,
  oracle: string,
  request: PricingRequest<unknown>,
  answer: PricingAnswer,
): Column[] {
  const fail = (mistake: string): never => {
    throw new PluginError(`Oracle "${oracle}" ${mistake}.`);
  };
  if (!Array.isArray(answer?.columns)) fail('must answer with { columns: [{ group }], bound }');
  const { bound = null } = answer;
  if (bound !== null && (typeof bound !== 'number' || Number.isNaN(bound))) {
    fail(`gave the bound ${String(bound)}: it must be a number, or null for "I do not know"`);
  }
  return answer.columns.map((priced) => readGroup(grouping, request, priced, fail));
}

function readGroup(
  grouping: Grouping,
  { superNodes, apart, type, minSize, maxSize, feasibility }: PricingRequest<unknown>,
  priced: PricedGroup,
  fail: (mistake: string) => never,
): Column {
  if (!(priced?.group?.length > 0)) fail('returned a column without a non-empty list `group`');
  const members = new Set(priced.group);
  const items: number[] = [];
  for (const node of members) {
    if (!Number.isInteger(node) || !superNodes[node]) {
      fail(`returned a group with ${node}, but this node's super-nodes are 0 to ${superNodes.length - 1}`);
    }
    for (const item of superNodes[node]) items.push(item);
  }
  const name = (): string => `returned the group ${grouping.describe(items)}`;
  if (members.size < priced.group.length) fail(`${name()} with a super-node twice`);
  const broken = apart.find((pair) => members.has(pair[0]) && members.has(pair[1]));
  if (broken) {
    const [first, second] = broken.map((node) => grouping.describe(superNodes[node]));
    fail(`${name()}, which breaks a branching decision: ${first} and ${second} are in \`apart\``);
  }
  if (items.length < minSize || items.length > maxSize) {
    fail(`${name()} of ${items.length} items, but a group has ${minSize} to ${maxSize}`);
  }
  const column =
    grouping.column(items, type) ?? fail(`${name()}, which the problem's \`cost\` does not allow`);
  const cost = grouping.sign * column.cost;
  const slack = 1e-6 * Math.max(1, Math.abs(cost));
  if (priced.cost !== undefined && !feasibility && !(Math.abs(priced.cost - cost) <= slack)) {
    fail(`${name()} with the wrong cost: it says ${priced.cost}, and the problem says ${cost + 0}`);
  }
  return column;
}

/** Throws if one of the columns, all of which the claim covers, is better than the claim allows. */
export function checkClaim(grouping: Grouping, claim: Claim, columns: Iterable<Column>): void {
  const { oracle, type, duals, typeDual, pricingBound, tolerance } = claim;
  for (const column of columns) {
    if (column.type !== type) continue;
    const net = netCost(column, duals);
    if (net >= pricingBound - CLAIM_SLACK * tolerance - 1e-9 * (Math.abs(net) + Math.abs(column.cost)))
      continue;
    const [claimed, actual] = [pricingBound, net].map(
      (value) => +(grouping.sign * (value - typeDual)).toPrecision(9),
    );
    const reversed = 2 * column.cost - net >= pricingBound - tolerance;
    throw new PluginError(
      `Oracle "${oracle}" gave a bound that a known column contradicts: it claims that no reduced cost is ` +
        `better than ${claimed}, but the group ${grouping.describe(column.items)} has ${actual}. ` +
        (reversed ? `The duals' sign may be reversed: ${SIGN_RULE}. ` : '') +
        'An oracle that did not search every group must leave the bound out.',
    );
  }
}

/** Why an oracle might keep returning a column that does not improve the master. */
export function explainIdleColumn(grouping: Grouping, oracle: string, column: Column, same: boolean): string {
  const group = grouping.describe(column.items);
  return same
    ? `Oracle "${oracle}" keeps returning the same column, ${group}, which does not improve the master. ` +
        'It may ignore the duals or `groupDual`: return only groups that pass `improves`.'
    : `Oracle "${oracle}" keeps returning columns that do not improve the master, such as ${group}. ` +
        `The duals' sign may be reversed: ${SIGN_RULE}.`;
}
