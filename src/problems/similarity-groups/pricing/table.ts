import type { PricingRequest, PricingSpace } from '../../../plugin/api.js';
import { oncePer } from '../../shared/once.js';
import { rivalsOf } from '../../shared/rivals.js';
import { categoryMembers, groupValue, type SimilarityInstance } from '../instance.js';

/**
 * The part of pricing that does not depend on the duals:
 * choose super-nodes whose sizes sum to `groupSize`.
 */
class PricingTable {
  readonly count: number;
  readonly groupSize: number;
  readonly sizes: Int32Array;
  /** For each super-node, those that cannot share a group with it. It may be among them itself. */
  readonly conflicts: readonly (readonly number[])[];
  private readonly rankings: (Uint16Array | undefined)[] = [];

  /** `similarities` is laid out as in the instance. */
  constructor(
    space: PricingSpace<SimilarityInstance>,
    readonly similarities: Float64Array,
  ) {
    this.count = space.superNodes.length;
    this.groupSize = space.minSize;
    // A super-node that holds a category twice is made too large for any group.
    this.sizes = Int32Array.from(space.superNodes, ({ length }, node) =>
      groupValue(space.instance, [node]) === null ? space.minSize + 1 : length,
    );
    this.conflicts = conflictsOf(space);
  }

  /** The super-nodes that may join this one, by falling similarity to it for each of their items. */
  ranking(node: number): Uint16Array {
    return (this.rankings[node] ??= this.rank(node));
  }

  /** Computes a ranking ahead of its use. Returns whether there was anything to do. */
  prepare(node: number): boolean {
    return this.rankings[node] !== this.ranking(node);
  }

  private rank(node: number): Uint16Array {
    const { count, sizes, similarities } = this;
    const barred = new Set([node, ...this.conflicts[node]]);
    const density = (other: number): number => similarities[node * count + other] / sizes[other];
    const others = [...sizes.keys()].filter((other) => !barred.has(other));
    return Uint16Array.from(others.sort((a, b) => density(b) - density(a)));
  }
}

/** One pricing problem: a group gains `base`, its members' prizes, and the similarities of its pairs. */
export interface HeaviestGroup {
  readonly table: PricingTable;
  readonly prizes: Float64Array;
  readonly base: number;
}

type Space = PricingSpace<SimilarityInstance>;

const valued = oncePer((space: Space) => new PricingTable(space, space.instance.similarities));
const valueless = oncePer(
  (space: Space) => new PricingTable(space, new Float64Array(space.instance.count ** 2)),
);

export function heaviestGroupOf(request: PricingRequest<SimilarityInstance>): HeaviestGroup {
  const { space, feasibility, duals, groupDual } = request;
  const table = (feasibility ? valueless : valued)(space);
  const prizes = duals.map((dual, node) => table.similarities[node * table.count + node] - dual);
  return { table, prizes, base: -groupDual };
}

/** The items of a category share its list, as one for each would take quadratic time. */
function conflictsOf({ instance, apart }: PricingSpace<SimilarityInstance>): (readonly number[])[] {
  const members = categoryMembers(instance);
  return rivalsOf(instance.count, apart).map((rivals, node) => {
    const lists = (instance.categories?.[node] ?? []).map((category) => members[category]);
    return lists.length === 1 && rivals.length === 0 ? lists[0] : rivals.concat(...lists);
  });
}
