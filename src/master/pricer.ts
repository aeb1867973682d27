import type { Duals } from '../model/duals.js';
import type { Column } from '../model/group.js';
import type { Restriction } from '../model/restriction.js';
import type { Chain, PricingContext, PricingTask } from '../pricing/chain.js';
import type { Oracle, PricingRequest, PricingSpace } from '../pricing/oracle.js';
import type { RestrictedMaster, WeightedColumn } from './restricted-master.js';

/** A node as column generation sees it. */
export interface PricedNode extends Restriction {
  space(type: number): PricingSpace<unknown>;
  readonly decisions: readonly unknown[];
}

export interface Round {
  readonly columns: readonly Column[];
  /** For each type, a proved lower bound on a group's net cost, or −Infinity. */
  readonly pricingBounds: readonly number[];
  /** Whether each type got columns or a proof. */
  readonly answered: boolean;
}

export interface RoundOptions {
  readonly goal?: PricingRequest<unknown>['goal'];
  readonly feasibility?: boolean;
  readonly tolerance?: number;
  readonly accepts?: (column: Column) => boolean;
}

/** Prices every group type of one node. */
export class Pricer {
  constructor(
    readonly chain: Chain,
    private readonly master: RestrictedMaster,
    private readonly node: PricedNode,
    private readonly context: PricingContext,
  ) {}

  async round(
    oracles: readonly Oracle<unknown>[],
    duals: Duals,
    support: readonly WeightedColumn[],
    options: RoundOptions = {},
  ): Promise<Round> {
    const { master, node } = this;
    const { goal = 'columns', feasibility = false, tolerance = master.tolerance, accepts } = options;
    const columns: Column[] = [];
    const pricingBounds: number[] = [];
    let answered = true;
    for (const [type, typeDual] of duals.types.entries()) {
      if (node.countRange(type)[1] === 0) {
        pricingBounds.push(0);
        continue;
      }
      const space = node.space(type);
      const task: PricingTask = {
        space,
        duals: duals.items,
        typeDual,
        tolerance,
        feasibility,
        goal,
        atRoot: node.decisions.length === 0,
        known: master.known,
        accepts: (column) => !master.holds(column) && (accepts?.(column) ?? true),
        starts: () => groupsIn(space, support, duals.items.length),
      };
      const priced = await this.chain.price(oracles, task, this.context);
      columns.push(...priced.columns);
      pricingBounds.push(priced.pricingBound);
      answered &&= priced.answered;
    }
    return { columns, pricingBounds, answered };
  }
}

/** The support's columns of the space's type, as groups of its super-nodes. */
function groupsIn(
  space: PricingSpace<unknown>,
  support: readonly WeightedColumn[],
  size: number,
): number[][] {
  const nodeOfFirst = new Int32Array(size).fill(-1);
  space.superNodes.forEach((items, node) => (nodeOfFirst[items[0]] = node));
  return support
    .filter(({ column }) => column.type === space.type)
    .map(({ column }) => column.items.map((item) => nodeOfFirst[item]).filter((node) => node >= 0));
}
