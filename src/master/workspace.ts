import { loadHighs } from '../highs/runtime.js';
import type { Column } from '../model/column.js';
import { controlOf, parallelOf } from '../model/control.js';
import type { MasterProblem } from '../model/master-problem.js';
import type { SearchSettings } from '../model/options.js';
import type { Restriction } from '../model/restriction.js';
import { uses } from '../model/techniques.js';
import type { Chain, PricingContext } from '../pricing/chain.js';
import { LEAST_PRECISION, PRECISION, roundedUp } from '../tree/bounds.js';
import type { NodeControl } from '../tree/search.js';
import { ColumnGeneration, type Policy } from './column-generation.js';
import { ColumnPool, type PooledColumn } from './column-pool.js';
import { clampDuals } from './lagrangian.js';
import { ListPricer } from './list-pricer.js';
import { ChainPricer } from './pricer.js';
import { RestrictedMaster } from './restricted-master.js';
import { Penalty, TrustRegion } from './stabilization.js';
import { ascend, briefAscent, suitsSubgradients } from './subgradient.js';

/** Taken off a bound before it is rounded up, for oracles whose tolerance is coarser than ours. */
export const ROUNDING_GUARD = 1e-4;
/** The LP's tolerance, summed over all columns, may take this share of the precision of a proof. */
const LP_SHARE = 0.1;
/** The precision of a proof where solutions have continuous values. */
const CONTINUOUS_PRECISION = 1e-7;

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

/** The size of a column's cost, by which the LP is scaled and its tolerances are judged. */
export interface CostScale {
  /** Above 0 once it has been fitted. */
  readonly typicalCost: number;
  /** Whether that is a guess, since no cost other than 0 has been seen. */
  readonly isGuess: boolean;
  /** Fits `typicalCost` to the best solution or, without one, to the known columns. */
  fit(context: NodeControl, pool: readonly Column[]): void;
  /** `typicalCost`, fitted again if the incumbent has changed. */
  current(context: NodeControl, pool: readonly Column[]): number;
  /** What the precision of a proof with real costs is relative to: the size of the incumbent's cost, unless that is 0. */
  objectiveSize(context: NodeControl, pool: readonly Column[]): number;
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
    readonly problem: MasterProblem,
    private readonly chain: Chain,
    readonly settings: SearchSettings,
    private readonly newScale: () => CostScale,
    list?: readonly Column[],
  ) {
    this.scale = newScale();
    this.pool = new ColumnPool(problem, !list);
    this.listed = list && [...new Set(list.map((column) => this.pool.intern(column)))];
  }

  /** A workspace that prices these columns, and no others. */
  forList(list: readonly Column[]): Workspace {
    return new Workspace(this.problem, this.chain, this.settings, this.newScale, list);
  }

  /** Moves the master to a node. */
  async open(node: Restriction, start: Start, context: NodeControl): Promise<ColumnGeneration> {
    const { problem } = this;
    const master = (this.master ??= new RestrictedMaster(await loadHighs(), problem, this.pool));
    this.rescale(context);
    const { typicalCost } = this.scale;
    master.load(node, start, this.listed);
    const dualControl = uses(this.settings, 'box-step')
      ? new TrustRegion(problem, node, master, typicalCost, start.center, start.radius)
      : new Penalty(master, typicalCost, clampDuals(node, start.center));
    const oracles = new ChainPricer(this.chain, master, node, pricingContext(context));
    const [exact] = this.chain.exact;
    const pricer = this.listed ? new ListPricer(master) : oracles;
    const variables = Boolean(this.listed ?? exact?.pricesVariables);
    return new ColumnGeneration({
      problem,
      node,
      master,
      pricer,
      oracles,
      understands: {
        variables,
        ownRows: variables || problem.variables.names.length === 0,
        cuts: Boolean(this.listed ?? exact?.pricesCuts),
      },
      dualControl,
      control: context,
      typicalCost,
      scaleIsGuess: this.scale.isGuess,
    });
  }

  /** Where subgradient steps pay, moves the centre by them, and opens the master again with their columns. */
  async ascend(
    generation: ColumnGeneration,
    context: NodeControl,
    policy: Pick<Policy, 'cutoff' | 'onProof'>,
    pace = briefAscent(this.problem),
  ): Promise<ColumnGeneration> {
    const { parts } = generation;
    if (this.listed || !suitsSubgradients(parts) || !uses(this.settings, 'subgradient')) return generation;
    const { center, columns } = await context.during('guessingDuals', () =>
      ascend(generation, parts.dualControl.center, policy, pace),
    );
    const next = await this.open(parts.node, { center, columns, radius: ASCENDED_RADIUS }, context);
    next.proof = generation.proof;
    return next;
  }

  /** Fits the LP's scale to the best solution. Says whether it changed. */
  rescale(context: NodeControl): boolean {
    this.scale.fit(context, this.pool.all);

    const wanted =
      (LP_SHARE * PRECISION * this.objectiveSize(context)) / Math.max(1, this.problem.mostColumns);
    return this.master?.scaleTo(this.scale.typicalCost, wanted) ?? false;
  }

  /** The size of a column's cost in the incumbent. The LP may still be scaled to a far dearer solution. */
  costSize(context: NodeControl): number {
    return this.scale.current(context, this.pool.all);
  }

  /** A Lagrangian bound in the form for the tree, which rounds it up if costs are whole. */
  safe(bound: number): number {
    return bound - ROUNDING_GUARD * this.problem.costUnit;
  }

  /** The Lagrangian bound from which a node is closed. */
  cutoff(context: NodeControl): number {
    const cutoff = context.cutoff();
    if (this.problem.integral) return cutoff + ROUNDING_GUARD * this.problem.costUnit;
    const [incumbent, size] = [context.incumbent(), this.objectiveSize(context)];
    const precision = this.problem.continuous ? CONTINUOUS_PRECISION : PRECISION;
    if (incumbent === Infinity || (size === Math.abs(incumbent) && precision === PRECISION)) return cutoff;
    // No bound with rounding errors reaches an incumbent that costs 0, or whose own values have such errors.
    context.concede(incumbent - precision * size);
    return Math.min(cutoff, incumbent - precision * size);
  }

  /**
   * With real costs, whether a bound that falls short of the cutoff closes its node all the same. It is for a node that
   * seems to hold nothing better. No branching makes the bounds of a MIP more exact, or those of costs that cancel.
   */
  settlesFor(bound: number, context: NodeControl): boolean {
    // By the problem's `costRange`, nothing costs less than 0.
    const { lowestCost, masterVariables } = this.problem;
    if (context.incumbent() === 0 && lowestCost >= 0 && masterVariables.length === 0) return true;
    const cutoff = this.cutoff(context);
    const size = cutoff < context.cutoff() ? this.objectiveSize(context) : Math.abs(cutoff);
    // Where every column that was seen costs 0, nothing tells the unit of an oracle's rounding errors.
    const shortfall = this.scale.isGuess && context.incumbent() === 0 ? PRECISION : LEAST_PRECISION * size;
    const isNear = cutoff < Infinity && bound >= cutoff - shortfall;
    if (isNear) context.concede(bound);
    return isNear;
  }

  /** The least cost of a solution that a bound allows. */
  roundUp(bound: number): number {
    return roundedUp(this.safe(bound), this.problem.costUnit);
  }

  dispose(): void {
    this.master?.dispose();
  }

  private objectiveSize(context: NodeControl): number {
    return this.scale.objectiveSize(context, this.pool.all);
  }
}

export function pricingContext(context: NodeControl): PricingContext {
  return {
    ...controlOf(context),
    count: context.count,
    during: context.during,
    parallelFor: (oracle) => parallelOf(context, (task) => ({ oracle, task })),
    warn: (message) => context.emit({ type: 'warning', message }),
  };
}
