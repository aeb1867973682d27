import type { Decision } from '../../branching/decision.js';
import { Subproblem } from '../../branching/subproblem.js';
import { loadHighs } from '../../highs/runtime.js';
import { ColumnGeneration } from '../../master/column-generation.js';
import { Pricer } from '../../master/pricer.js';
import { RestrictedMaster } from '../../master/restricted-master.js';
import { Penalty, TrustRegion } from '../../master/stabilization.js';
import { controlOf } from '../../model/control.js';
import type { Column } from '../../model/group.js';
import { Grouping } from '../../model/grouping.js';
import type { SearchSettings } from '../../model/options.js';
import { createRandom } from '../../model/random.js';
import type { ProblemDefinition } from '../../plugin/definition.js';
import type { Heuristic } from '../../plugin/heuristic.js';
import { Chain, type PricingContext } from '../../pricing/chain.js';
import type { Oracle } from '../../pricing/oracle.js';
import { intervalOf } from '../../tree/bounds.js';
import type { Context } from './state.js';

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
  readonly grouping: Grouping;
  readonly chain: Chain;
  readonly root: Subproblem;
  /** LPs solved at nodes and in dives, to keep the two in proportion. */
  readonly effort = { nodes: 0, dives: 0 };
  private master: RestrictedMaster | null = null;
  private last: Subproblem;
  private typicalCost = 0;
  /** The incumbent to which `typicalCost` was fitted. */
  private fittedTo = NaN;

  constructor(
    readonly definition: ProblemDefinition<unknown>,
    instance: unknown,
    oracles: readonly Oracle<unknown>[],
    readonly settings: SearchSettings,
  ) {
    this.grouping = new Grouping(definition, instance);
    this.chain = new Chain(this.grouping, oracles);
    this.root = this.last = Subproblem.root(this.grouping);
  }

  get heuristics(): readonly Heuristic<unknown>[] {
    return (this.settings.heuristics && this.definition.heuristics) || [];
  }

  /** In a plunge, a child is contracted from its parent. */
  subproblem(decisions: readonly Decision[]): Subproblem {
    const follows = this.last.decisions.every((decision, depth) => decision === decisions[depth]);
    const base = follows ? this.last : this.root;
    return (this.last = base.apply(...decisions.slice(base.decisions.length)));
  }

  /** Moves the master to a node. */
  async open(node: Subproblem, start: Start, context: Context): Promise<ColumnGeneration> {
    const { grouping } = this;
    const master = (this.master ??= new RestrictedMaster(await loadHighs(), grouping));
    this.rescale(context);
    const { typicalCost } = this;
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
  rescale(context: Context): boolean {
    this.fit(context);
    return this.master?.scaleTo(this.typicalCost) ?? false;
  }

  /** The size of a group's cost in the incumbent. The LP may still be scaled to a far dearer solution. */
  costSize(context: Context): number {
    if (context.incumbent() !== this.fittedTo) this.fit(context);
    return this.typicalCost;
  }

  bestColumns(context: Context): Column[] {
    return (context.best() ?? []).flatMap(({ items, type = 0 }) => this.grouping.column(items, type) ?? []);
  }

  /** A Lagrangian bound in the form for the tree, which rounds it up if costs are whole. */
  safe(bound: number): number {
    return this.grouping.integral ? bound - ROUNDING_GUARD : bound;
  }

  /**
   * The Lagrangian bound from which a node is closed.
   * With real costs, ties within the LP's tolerance count.
   */
  cutoff(context: Context): number {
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

  private fit(context: Context): void {
    const incumbent = (this.fittedTo = context.incumbent());
    const columns = this.bestColumns(context);
    const size = meanSize(columns);
    const pool = this.master?.pool.all ?? [];
    const found = incumbent === Infinity ? meanSize(pool) : size;
    this.typicalCost = found || this.typicalCost || meanSize(this.sample()) || 1;
    if (incumbent === Infinity) return;
    if (size > 0 && columns.reduce((sum, { cost }) => sum + cost, 0) <= incumbent) return;
    // The incumbent's groups are on another thread or cost nothing, and penalties may swell the
    // other estimates.
    const known = [...this.sample(), ...pool];
    this.typicalCost = Math.min(this.typicalCost, Math.max(Math.abs(incumbent), leastSize(known)));
  }

  /** Some small random groups, for a first idea of the size of costs. */
  private sample(): Column[] {
    const { grouping } = this;
    const random = createRandom(0);
    const items = [...grouping.labels.keys()];
    return grouping.types.flatMap(({ minSize }, type) =>
      [0, 0, 0, 1, 1, 1, 2, 2, 3, 3].flatMap((extra) => {
        const group = random.shuffle(items).slice(0, minSize + extra);
        return (group.length > 0 && grouping.column(group, type)) || [];
      }),
    );
  }
}

export function pricingContext(context: Context): PricingContext {
  return {
    ...controlOf(context),
    threads: context.threads,
    count: context.count,
    delegate: (oracle, tasks) => context.parallel(tasks.map((task) => ({ oracle, task }))),
    warn: (message) => context.emit({ type: 'warning', message }),
  };
}

function meanSize(columns: readonly Column[]): number {
  return columns.reduce((sum, { cost }) => sum + Math.abs(cost), 0) / Math.max(1, columns.length);
}

/** The least size of a cost that is more than rounding noise beside the others; Infinity if all are 0. */
function leastSize(columns: readonly Column[]): number {
  const sizes = columns.map(({ cost }) => Math.abs(cost));
  const noise = 1e-13 * sizes.reduce((most, size) => Math.max(most, size), 0);
  return sizes.reduce((least, size) => (size > noise ? Math.min(least, size) : least), Infinity);
}
