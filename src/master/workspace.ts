import { loadHighs } from '../highs/runtime.js';
import { controlOf } from '../model/control.js';
import type { Column } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';
import type { SearchSettings } from '../model/options.js';
import type { Restriction } from '../model/restriction.js';
import { Chain, type PricingContext } from '../pricing/chain.js';
import type { Oracle } from '../pricing/oracle.js';
import { intervalOf } from '../tree/bounds.js';
import type { NodeControl } from '../tree/search.js';
import { ColumnGeneration } from './column-generation.js';
import { CostScale } from './cost-scale.js';
import { type PricedNode, Pricer } from './pricer.js';
import { RestrictedMaster } from './restricted-master.js';
import { Penalty, TrustRegion } from './stabilization.js';

/** Taken off a bound before it is rounded up, for oracles whose tolerance is coarser than ours. */
const ROUNDING_GUARD = 1e-4;
/** The tolerance of an LP that is scaled to the incumbent is at most this share of a typical cost. */
const COARSEST_TOLERANCE = 5e-8;

/** Where column generation at a node begins. */
export interface Start {
  readonly center: Float64Array;
  /** The first radius of the box around the centre, relative to the size of a dual. */
  readonly radius: number;
  readonly columns: readonly Column[];
}

/** What one thread keeps from node to node: the master with its pool, and the chain. */
export class Workspace {
  readonly chain: Chain;
  /** LPs solved at nodes and in dives, to keep the two in proportion. */
  readonly iterations = { nodes: 0, dives: 0 };
  private readonly scale: CostScale;
  private master: RestrictedMaster | null = null;

  constructor(
    readonly grouping: Grouping,
    private readonly root: Restriction,
    oracles: readonly Oracle<unknown>[],
    readonly settings: SearchSettings,
  ) {
    this.chain = new Chain(grouping, oracles);
    this.scale = new CostScale(grouping);
  }

  /** Moves the master to a node. */
  async open(node: PricedNode, start: Start, context: NodeControl): Promise<ColumnGeneration> {
    const { grouping } = this;
    const master = (this.master ??= new RestrictedMaster(await loadHighs(), grouping));
    this.rescale(context);
    const { typicalCost } = this.scale;
    master.load(node);
    master.add(start.columns.filter((column) => node.allows(column)));
    const dualControl = this.settings.stabilization
      ? new TrustRegion(grouping, node, master, typicalCost, start.center, start.radius)
      : new Penalty(grouping, master, typicalCost, start.center);
    const pricer = new Pricer(this.chain, master, node, pricingContext(context));
    return new ColumnGeneration({
      grouping,
      node,
      master,
      pricer,
      dualControl,
      control: context,
      typicalCost,
    });
  }

  /** Fits the LP's scale to the best solution. Says whether it changed. */
  rescale(context: NodeControl): boolean {
    this.scale.fit(context, this.master?.pool.all ?? []);
    return this.master?.scaleTo(this.scale.typicalCost) ?? false;
  }

  /** The size of a group's cost in the incumbent. The LP may still be scaled to a far dearer solution. */
  costSize(context: NodeControl): number {
    return this.scale.current(context, this.master?.pool.all ?? []);
  }

  /** A Lagrangian bound in the form for the tree, which rounds it up if costs are whole. */
  safe(bound: number): number {
    return this.grouping.integral ? bound - ROUNDING_GUARD : bound;
  }

  /**
   * The Lagrangian bound from which a node is closed.
   * With real costs, ties within the LP's tolerance count.
   */
  cutoff(context: NodeControl): number {
    if (this.grouping.integral) return context.cutoff() + ROUNDING_GUARD;
    const groups = this.grouping.types.reduce((sum, _, type) => sum + this.root.countRange(type)[1], 0);
    const tolerance = Math.min(this.master?.tolerance ?? 0, COARSEST_TOLERANCE * this.costSize(context));
    return context.cutoff() - 3 * groups * tolerance;
  }

  /** The least cost of a solution that a bound allows. */
  roundUp(bound: number): number {
    return intervalOf(this.safe(bound), Infinity, this.grouping.integral).lower;
  }

  dispose(): void {
    this.master?.dispose();
  }
}

export function pricingContext(context: NodeControl): PricingContext {
  return {
    ...controlOf(context),
    threads: context.threads,
    count: context.count,
    delegate: (oracle, tasks) => context.parallel(tasks.map((task) => ({ oracle, task }))),
    warn: (message) => context.emit({ type: 'warning', message }),
  };
}
