import { loadHighs } from '../highs/runtime.js';
import { controlOf } from '../model/control.js';
import type { Column } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';
import type { SearchSettings } from '../model/options.js';
import type { Restriction } from '../model/restriction.js';
import type { Chain, PricingContext } from '../pricing/chain.js';
import { intervalOf } from '../tree/bounds.js';
import type { NodeControl } from '../tree/search.js';
import { ColumnGeneration, type Policy } from './column-generation.js';
import { ColumnPool, type PooledColumn } from './column-pool.js';
import { CostScale } from './cost-scale.js';
import { clampDuals } from './lagrangian.js';
import { ListPricer } from './list-pricer.js';
import { ChainPricer, type PricedNode } from './pricer.js';
import { RestrictedMaster } from './restricted-master.js';
import { Penalty, TrustRegion } from './stabilization.js';
import { ascend, briefAscent, suitsSubgradients } from './subgradient.js';

/** Taken off a bound before it is rounded up, for oracles whose tolerance is coarser than ours. */
export const ROUNDING_GUARD = 1e-4;
/** The tolerance of an LP that is scaled to the incumbent is at most this share of a typical cost. */
const COARSEST_TOLERANCE = 5e-8;

const ASCENDED_RADIUS = 0.002;

/** Where column generation at a node begins. */
export interface Start {
  readonly center: Float64Array;
  /** The first radius of the box around the centre, relative to the size of a dual. */
  readonly radius: number;
  readonly columns: readonly Column[];
  /** The children that will be tried. */
  readonly children?: readonly Restriction[];
}

/** What one thread keeps from node to node: the master with its pool, and the chain. */
export class Workspace {
  /** LPs solved at nodes and in dives, to keep the two in proportion. */
  readonly iterations = { nodes: 0, dives: 0 };
  readonly pool: ColumnPool;
  /** In a workspace for a list: those of the pool's columns that can still matter at the node in hand. */
  listed: readonly PooledColumn[] | undefined;
  private readonly scale: CostScale;
  private master: RestrictedMaster | null = null;

  constructor(
    readonly grouping: Grouping,
    private readonly chain: Chain,
    readonly settings: SearchSettings,
    list?: readonly Column[],
  ) {
    this.scale = new CostScale(grouping);
    this.pool = new ColumnPool(grouping.size, !list);
    this.listed = list && [...new Set(list.map((column) => this.pool.intern(column)))];
  }

  /** A workspace that prices these columns, and no others. */
  forList(list: readonly Column[]): Workspace {
    return new Workspace(this.grouping, this.chain, this.settings, list);
  }

  /** Moves the master to a node. */
  async open(node: PricedNode, start: Start, context: NodeControl): Promise<ColumnGeneration> {
    const { grouping } = this;
    const master = (this.master ??= new RestrictedMaster(await loadHighs(), grouping, this.pool));
    this.rescale(context);
    const { typicalCost } = this.scale;
    master.load(node, start, this.listed);
    const dualControl = this.settings.stabilization
      ? new TrustRegion(grouping, node, master, typicalCost, start.center, start.radius)
      : new Penalty(master, typicalCost, clampDuals(node, start.center));
    const oracles = new ChainPricer(this.chain, master, node, pricingContext(context));
    const [exact] = this.chain.exact;
    const pricer = this.listed ? new ListPricer(master) : oracles;
    const variables = Boolean(this.listed ?? exact?.pricesVariables);
    return new ColumnGeneration({
      grouping,
      node,
      master,
      pricer,
      oracles,
      understands: {
        variables,
        ownRows: variables || grouping.variables.names.length === 0,
        cuts: Boolean(this.listed ?? exact?.pricesCuts),
      },
      dualControl,
      control: context,
      typicalCost,
    });
  }

  /** Where subgradient steps pay, moves the centre by them, and opens the master again with their columns. */
  async ascend(
    generation: ColumnGeneration,
    context: NodeControl,
    policy: Pick<Policy, 'cutoff' | 'onProof'>,
    pace = briefAscent(this.grouping),
  ): Promise<ColumnGeneration> {
    const { parts } = generation;
    if (this.listed || !this.settings.stabilization || !suitsSubgradients(parts)) return generation;
    const { center, columns } = await ascend(generation, parts.dualControl.center, policy, pace);
    const next = await this.open(parts.node, { center, columns, radius: ASCENDED_RADIUS }, context);
    next.proof = generation.proof;
    return next;
  }

  /** Fits the LP's scale to the best solution. Says whether it changed. */
  rescale(context: NodeControl): boolean {
    this.scale.fit(context, this.pool.all);
    return this.master?.scaleTo(this.scale.typicalCost) ?? false;
  }

  /** The size of a group's cost in the incumbent. The LP may still be scaled to a far dearer solution. */
  costSize(context: NodeControl): number {
    return this.scale.current(context, this.pool.all);
  }

  /** A Lagrangian bound in the form for the tree, which rounds it up if costs are whole. */
  safe(bound: number): number {
    return bound - ROUNDING_GUARD * this.grouping.costUnit;
  }

  /**
   * The Lagrangian bound from which a node is closed.
   * With real costs, ties within the LP's tolerance count.
   */
  cutoff(context: NodeControl): number {
    if (this.grouping.integral) return context.cutoff() + ROUNDING_GUARD * this.grouping.costUnit;
    const { types, copies } = this.grouping;
    const groups = types.reduce(
      (sum, { maxCount, minSize }) => sum + Math.min(maxCount, Math.floor(copies / minSize)),
      0,
    );
    const tolerance = Math.min(this.master?.tolerance ?? 0, COARSEST_TOLERANCE * this.costSize(context));
    return context.cutoff() - 3 * groups * tolerance;
  }

  /** The least cost of a solution that a bound allows. */
  roundUp(bound: number): number {
    return intervalOf(this.safe(bound), Infinity, this.grouping.costUnit).lower;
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
