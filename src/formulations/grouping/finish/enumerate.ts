import { budgetOf } from '../../../enumeration/budget.js';
import type { Column } from '../../../model/column.js';
import type { Control, Parallel } from '../../../model/control.js';
import type { Proof } from '../../../model/duals.js';
import { callPlugin, PluginError } from '../../../model/errors.js';
import { isValid } from '../../../model/features.js';
import { Prices } from '../../../model/prices.js';
import { usesAny } from '../../../model/variables.js';
import type { ListRequest } from '../../../plugin/finish.js';
import type { Oracle } from '../../../pricing/oracle.js';
import { createRequest } from '../../../pricing/request.js';
import { termsOf } from '../pricing/links.js';
import { spaceFor } from '../pricing/single-copies.js';
import type { Subproblem } from '../subproblem.js';

/** Asks for the columns of a node that can stand in a solution of at most the request's target. */
export interface ColumnListing {
  readonly node: Subproblem;
  readonly oracle: Oracle<unknown>;
  readonly proof: Pick<Proof, 'duals' | 'pricingBounds'>;
  readonly request: Pick<ListRequest<unknown>, 'target' | 'bytes'> & Control & Parallel;
  /** Columns of any node. A list that lacks one of them within its slack is refuted. */
  readonly known?: readonly Column[];
  readonly room?: number;
}

/**
 * Hands each column within the slack to `add`, which returns false when it has no room. Each is checked, and
 * its cost recomputed. Returns whether that was all of them.
 */
export async function enumerateColumns(
  listing: ColumnListing,
  add: (column: Column, excess: number) => boolean,
): Promise<boolean> {
  const { node, oracle, proof } = listing;
  const { slack, kinds } = budgetOf(node, proof, listing.request.target);
  const prices = new Prices(node.grouping, node, proof.duals);
  if (!Number.isFinite(slack) || (prices.variables && !oracle.pricesVariables)) return false;
  for (const [type, { pricingBound, most }] of kinds.entries()) {
    if (most > 0 && !(await enumerateType(listing, { type, prices, pricingBound, slack }, add))) return false;
  }
  return true;
}

async function enumerateType(
  { node, oracle, request, known = [], room }: ColumnListing,
  {
    type,
    prices,
    pricingBound,
    slack,
  }: { type: number; prices: Prices; pricingBound: number; slack: number },
  take: (column: Column, excess: number) => boolean,
): Promise<boolean> {
  const { grouping } = node;
  const { space, complete: hasAll } = spaceFor(oracle, grouping, node.space(type));
  if (space.superNodes.length === 0 || !hasAll) return hasAll;
  const isDue = (column: Column): boolean =>
    column.type === type &&
    prices.net(column) - pricingBound < slack - 1e-5 * Math.abs(column.cost) &&
    node.allows(column) &&
    !grouping.isRelaxed(column);
  // Of groups that differ only in their order or data, a list may leave out the dearer ones.
  const due = new Map(
    grouping.ordered || grouping.hasData
      ? []
      : known.filter(isDue).map((column) => [column.items.join(), column]),
  );
  const fail = (group: readonly number[], mistake: string): never => {
    const items = grouping.describe(group.flatMap((member) => space.superNodes[member] ?? [member]));
    throw new PluginError(`Oracle "${oracle.name}" listed the group ${items}, ${mistake}.`);
  };
  let full = false;
  const add = (listed: ArrayLike<number>, data?: unknown): boolean => {
    const group = Array.from(listed);
    const wellFormed = group.every((member) => member in space.superNodes) && space.obeysDecisions(group);
    const column =
      (wellFormed ? space.column(group, data) : null) ?? fail(group, 'which is not allowed at this node');
    if (usesAny(column, node.zeros) || grouping.isRelaxed(column)) return true;
    if (due.size > 0) due.delete(column.items.join());
    const excess = prices.net(column) - pricingBound;
    if (excess < -1e-5 * (1 + Math.abs(column.cost) + Math.abs(pricingBound))) {
      fail(group, 'which contradicts the bound that pricing gave');
    }
    if (excess <= slack) full ||= !take(column, Math.max(0, excess));
    return !full;
  };
  const terms = {
    ...termsOf(oracle, space, prices, pricingBound),
    tolerance: 0,
    feasibility: false,
    starts: () => [],
  };
  const pricing = createRequest(space, { ...terms, goal: 'bound' }, request);
  const listedAll = await callPlugin(`Oracle "${oracle.name}"`, () =>
    oracle.enumerate?.({ ...pricing, slack, cheapestOnly: isValid('cheapest-only', node), room, add }),
  );
  const complete = listedAll === true && !full;
  const [missing] = due.values();
  if (!complete || !missing) return complete;
  throw new PluginError(
    `Oracle "${oracle.name}" called its list for the slack ${slack} complete, but left out the group ${grouping.describe(missing.items)}.`,
  );
}

/** The variables that the oracle shows to be 0 in every column within the slack, and that are not known to be. */
export async function eliminateVariables({ node, oracle, proof, request }: ColumnListing): Promise<number[]> {
  const { grouping } = node;
  const { slack, kinds } = budgetOf(node, proof, request.target);
  const prices = new Prices(grouping, node, proof.duals);
  if (!Number.isFinite(slack) || (prices.variables && !oracle.pricesVariables)) return [];
  let unused = [...grouping.variables.names.keys()].filter((variable) => !node.zeros.has(variable));
  for (const [type, { pricingBound, most }] of kinds.entries()) {
    const { space, complete } = spaceFor(oracle, grouping, node.space(type));
    if (most === 0 || space.superNodes.length === 0) continue;
    const terms = {
      ...termsOf(oracle, space, prices, pricingBound),
      tolerance: 0,
      feasibility: false,
      starts: () => [],
    };
    const pricing = { ...createRequest(space, { ...terms, goal: 'bound' }, request), slack };
    const found = new Set(
      complete ? await callPlugin(`Oracle "${oracle.name}"`, () => oracle.eliminate?.(pricing)) : [],
    );
    unused = unused.filter((variable) => found.has(variable));
  }
  return unused;
}
