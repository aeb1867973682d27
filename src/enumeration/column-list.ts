import type { Subproblem } from '../branching/subproblem.js';
import { sumOver } from '../model/duals.js';
import { callPlugin, PluginError } from '../model/errors.js';
import type { Grouping } from '../model/grouping.js';
import type { ListRequest } from '../plugin/finish.js';
import type { Oracle } from '../pricing/oracle.js';
import { createRequest } from '../pricing/request.js';

/**
 * The columns that can stand in a solution within a target, by rising excess: a column's excess is its net
 * cost above its type's pricing bound. A solution costs `base`, plus its columns' excesses, plus the penalties of the
 * super-nodes that it leaves out, plus what its counts of groups add at the pricing bounds. None of these is
 * negative.
 */
export interface ColumnList {
  readonly base: number;
  /** For each super-node; Infinity if it is required. */
  readonly penalties: Float64Array;
  readonly kinds: readonly {
    readonly pricingBound: number;
    readonly fewest: number;
    readonly most: number;
  }[];
  readonly count: number;
  /** Column c holds the super-nodes whose bits are set in `words` words from c · words on. */
  readonly words: number;
  readonly masks: Int32Array;
  readonly excesses: Float64Array;
  readonly types: Int32Array;
}

/** Columns as they are listed. */
class Collection {
  readonly excesses: number[] = [];
  readonly types: number[] = [];
  private masks = new Int32Array(1024);

  constructor(
    private readonly words: number,
    private readonly capacity: number,
  ) {}

  /** Returns false if there is no room. */
  add(superNodes: readonly number[], type: number, excess: number): boolean {
    const start = this.types.length * this.words;
    if (this.types.length >= this.capacity) return false;
    if (start + this.words > this.masks.length) {
      const masks = new Int32Array(2 * (start + this.words));
      masks.set(this.masks);
      this.masks = masks;
    }
    for (const node of superNodes) this.masks[start + (node >> 5)] |= 1 << node;
    this.types.push(type);
    this.excesses.push(excess);
    return true;
  }

  /** In shared memory, and in an order that does not depend on the order of listing. */
  sorted(): Pick<ColumnList, 'count' | 'words' | 'masks' | 'excesses' | 'types'> {
    const { words } = this;
    const count = this.types.length;
    const masks = new Int32Array(new SharedArrayBuffer(4 * count * words));
    const excesses = new Float64Array(new SharedArrayBuffer(8 * count));
    const types = new Int32Array(new SharedArrayBuffer(4 * count));
    const order = Int32Array.from(this.types.keys()).sort((a, b) => this.compare(a, b));
    order.forEach((column, place) => {
      for (let word = 0; word < words; word++)
        masks[place * words + word] = this.masks[column * words + word];
      excesses[place] = this.excesses[column];
      types[place] = this.types[column];
    });
    return { count, words, masks, excesses, types };
  }

  private compare(a: number, b: number): number {
    const { words, masks } = this;
    let order = this.excesses[a] - this.excesses[b] || this.types[a] - this.types[b];
    for (let word = 0; order === 0 && word < words; word++)
      order = masks[a * words + word] - masks[b * words + word];
    return order;
  }
}

/**
 * Lists with the oracle's `enumerate`.
 * Null if there are more than `mostColumns`, or the bytes do not suffice.
 */
export async function listColumns<Instance>(
  grouping: Grouping<Instance>,
  subproblem: Subproblem<Instance>,
  oracle: Oracle<Instance>,
  request: ListRequest<Instance>,
  mostColumns: number,
): Promise<ColumnList | null> {
  const { duals, target } = request;
  const kinds = request.floors.map((pricingBound, type) => {
    const [fewest, most] = subproblem.countRange(type);
    // A type without groups has an infinite pricing bound, and nothing to list.
    return most === 0 || pricingBound === Infinity
      ? { pricingBound: 0, fewest, most: 0 }
      : { pricingBound, fewest, most };
  });
  const base = kinds.reduce(
    (sum, { pricingBound, fewest, most }) => sum + pricingBound * (pricingBound < 0 ? most : fewest),
    duals.reduce((sum, dual) => sum + dual, 0),
  );
  const rounding =
    1e-11 * duals.reduce((sum, dual) => sum + Math.abs(dual), Math.abs(target) + Math.abs(base));
  const slack = Math.max(0, target - base) + 2 * rounding;
  if (!Number.isFinite(slack)) return null;
  const words = (duals.length + 31) >> 5;
  // A column is held while it is listed, when it is sorted, and by the search.
  const collection = new Collection(
    words,
    Math.min(mostColumns, Math.floor(request.bytes / (12 * words + 48))),
  );
  for (const [type, { pricingBound, most }] of kinds.entries()) {
    if (most === 0) continue;
    const listing = { grouping, subproblem, oracle, request, collection };
    if (!(await listType(listing, type, pricingBound, slack))) return null;
  }
  const penalties = duals.map((dual, node) => (subproblem.requires(node) ? Infinity : -dual));
  return { base: base - rounding, penalties, kinds, ...collection.sorted() };
}

interface Listing<Instance> {
  readonly grouping: Grouping<Instance>;
  readonly subproblem: Subproblem<Instance>;
  readonly oracle: Oracle<Instance>;
  readonly request: ListRequest<Instance>;
  readonly collection: Collection;
}

/**
 * Adds the columns of one type, each checked and its cost recomputed.
 * Returns whether that is all of them.
 */
async function listType<Instance>(
  { grouping, subproblem, oracle, request, collection }: Listing<Instance>,
  type: number,
  pricingBound: number,
  slack: number,
): Promise<boolean> {
  const { sign } = grouping;
  const space = subproblem.space(type);
  if (space.superNodes.length === 0) return true;
  const nodeOf = space.superNodes.map((items) => subproblem.superNodeOf[items[0]]);
  const duals = Float64Array.from(nodeOf, (node) => sign * request.duals[node] + 0);
  const fail = (group: readonly number[], mistake: string): never => {
    const items = grouping.describe(group.flatMap((node) => space.superNodes[node] ?? [node]));
    throw new PluginError(`Oracle "${oracle.name}" listed the group ${items}, ${mistake}.`);
  };
  let full = false;
  const add = (listed: ArrayLike<number>): boolean => {
    const group = Array.from(listed).sort((a, b) => a - b);
    const wellFormed = group.every((node, place) => node in nodeOf && node !== group[place - 1]);
    const cost = (wellFormed ? space.cost(group) : null) ?? fail(group, 'which is not allowed at this node');
    const excess = sign * (cost - sumOver(group, duals)) - pricingBound;
    if (excess < -1e-5 * (1 + Math.abs(cost) + Math.abs(pricingBound)))
      fail(group, 'which contradicts the bound that pricing gave');
    if (excess <= slack)
      full ||= !collection.add(
        group.map((node) => nodeOf[node]),
        type,
        Math.max(0, excess),
      );
    return !full;
  };
  const terms = {
    duals,
    groupDual: sign * pricingBound + 0,
    tolerance: 0,
    feasibility: false,
    goal: 'bound' as const,
  };
  const pricing = createRequest(space, { ...terms, starts: () => [] }, request);
  const complete = await callPlugin(`Oracle "${oracle.name}"`, () =>
    oracle.enumerate?.({ ...pricing, slack, add }),
  );
  return complete === true && !full;
}
