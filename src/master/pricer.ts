import type { Column, WeightedColumn } from '../model/column.js';
import type { Duals } from '../model/duals.js';
import type { Restriction } from '../model/restriction.js';
import { MOST_COLUMNS } from '../pricing/best-groups.js';
import type { Chain, Link, PricingContext, PricingTask } from '../pricing/chain.js';
import type { RestrictedMaster } from './restricted-master.js';

/** The most columns that one round takes from the pool. */
const RECALLED = 20;
/** Many blocks share this many columns. */
const COLUMNS_PER_ROUND = 200;

export interface Round {
  readonly columns: readonly Column[];
  /** For each block, a proved lower bound on a column's net cost, or −Infinity. */
  readonly pricingBounds: readonly number[];
  /** Whether each block got columns or a proof. */
  readonly answered: boolean;
}

export interface RoundOptions {
  readonly goal?: PricingTask['goal'];
  /** For each block. */
  readonly wanted?: number;
  /** False if the LP's columns are welcome too, and are not worth a check of each bound. */
  readonly known?: boolean;
  readonly feasibility?: boolean;
  readonly tolerance?: number;
  readonly accepts?: (column: Column) => boolean;
}

/** Prices every block of one node. */
export interface Pricer {
  /** Whether `quick` tries anything, and whether there is a way to a proof. */
  readonly hasHeuristics: boolean;
  readonly hasExact: boolean;
  /** What costs little, and may prove nothing. */
  quick(duals: Duals, support: readonly WeightedColumn[]): Promise<Round>;
  exact(duals: Duals, support: readonly WeightedColumn[], goal?: RoundOptions['goal']): Promise<Round>;
}

/** Prices with a chain of oracles. */
export class ChainPricer implements Pricer {
  /** How often the last round that sought a proof asked whether to stop. Any round past `mostPolls` is told to, and `overran`. */
  polls = 0;
  mostPolls = Infinity;
  overran = false;
  /** The columns of the last exact round. The heuristics had missed them, and may find more like them. */
  private missed: readonly Column[] = [];

  constructor(
    readonly chain: Chain,
    private readonly master: RestrictedMaster,
    private readonly node: Restriction,
    private readonly context: PricingContext,
  ) {}

  get hasHeuristics(): boolean {
    return this.chain.heuristic.length > 0;
  }

  get hasExact(): boolean {
    return this.chain.exact.length > 0;
  }

  async quick(duals: Duals, support: readonly WeightedColumn[]): Promise<Round> {
    const { polls, ...round } = await this.polled(this.chain.heuristic, duals, support);
    if (round.pricingBounds.every((bound) => bound > -Infinity)) this.polls = polls;
    return { ...round, columns: [...round.columns, ...this.master.recall(duals, RECALLED)] };
  }

  async exact(duals: Duals, support: readonly WeightedColumn[], goal?: RoundOptions['goal']): Promise<Round> {
    const { polls, ...round } = await this.polled(this.chain.exact, duals, support, goal);
    this.polls = polls;
    this.missed = round.columns;
    return round;
  }

  async round(
    oracles: readonly Link[],
    duals: Duals,
    support: readonly WeightedColumn[],
    options: RoundOptions = {},
    context = this.context,
  ): Promise<Round> {
    const { master, node } = this;
    const {
      goal = 'columns',
      feasibility = false,
      tolerance = master.tolerance,
      accepts,
      known = true,
    } = options;
    const { wanted = Math.min(MOST_COLUMNS, Math.ceil(COLUMNS_PER_ROUND / duals.blocks.length)) } = options;
    const columns: Column[] = [];
    const pricingBounds: number[] = [];
    let answered = true;
    for (const [block, blockDual] of duals.blocks.entries()) {
      if (node.countRange(block)[1] === 0) {
        pricingBounds.push(0);
        continue;
      }

      const task: PricingTask = {
        node,
        block,
        prices: master.pricesOf(duals.rows),
        blockDual,
        tolerance,
        feasibility,
        goal,
        wanted,
        leniency: (master.leniency * tolerance) / master.tolerance,
        known: known ? master.knownOfBlock(block) : [],
        accepts: (column) => !(known && master.holds(column)) && (accepts?.(column) ?? true),
        missed: this.missed,
        support: () => support.map(({ column }) => column).filter((column) => column.type === block),
      };
      const priced = await this.chain.price(oracles, task, context);
      columns.push(...priced.columns);
      pricingBounds.push(priced.pricingBound);
      answered &&= priced.answered;
    }
    return { columns, pricingBounds, answered };
  }

  /** A round that is told to stop after `mostPolls`, and how many it made. */
  private async polled(
    oracles: readonly Link[],
    duals: Duals,
    support: readonly WeightedColumn[],
    goal?: RoundOptions['goal'],
  ): Promise<Round & { polls: number }> {
    if (this.overran || oracles.length === 0) return { ...unanswered(duals), polls: this.polls };
    const { context } = this;
    // A few polls for each block are ours.
    let polls = -3 * duals.blocks.length;
    const shouldStop = (): boolean => (this.overran ||= ++polls > this.mostPolls) || context.shouldStop();
    return { ...(await this.round(oracles, duals, support, { goal }, { ...context, shouldStop })), polls };
  }
}

/** A round in which nothing was asked. */
export function unanswered({ blocks }: Duals): Round {
  return { columns: [], pricingBounds: Array.from(blocks, () => -Infinity), answered: false };
}
