import type { Column } from '../model/column.js';
import type { Awaitable, Control, Parallel } from '../model/control.js';
import type { Prices } from '../model/prices.js';
import type { Restriction } from '../model/restriction.js';
import type { Phase } from '../model/result.js';
import type { Oracle, PricingRequest } from './oracle.js';

/** One block's pricing problem, in the minimising master's terms. */
export interface PricingTask extends Pick<
  PricingRequest<unknown>,
  'tolerance' | 'feasibility' | 'goal' | 'wanted'
> {
  readonly node: Restriction;
  readonly block: number;
  readonly prices: Prices;
  readonly blockDual: number;
  /** By how much a column may beat a proved bound, since an oracle may have a tolerance of its own. */
  readonly leniency: number;
  /** The block's columns that the LP uses. */
  readonly support: () => readonly Column[];
  /** What exact pricing last found at this node, of any block. */
  readonly missed: readonly Column[];
  /** Allowed columns of this block, against which proofs are checked. */
  readonly known: readonly Column[];
  /** Whether the master can take this improving column. It cannot if it has it: the LP's tolerance let it pass. */
  readonly accepts: (column: Column) => boolean;
}

/** An oracle as the master sees it. Its formulation makes the request from the task, and checks the answer. */
export interface Link extends Pick<
  Oracle<unknown>,
  'exact' | 'quick' | 'pricesFeasibility' | 'pricesVariables' | 'pricesCuts'
> {
  ask(task: PricingTask, context: PricingContext): Promise<Omit<Priced, 'answered'>>;
}

export interface Priced {
  readonly columns: Column[];
  /** A proved lower bound on the net cost of any column; −Infinity if nothing was proved. */
  readonly pricingBound: number;
  /** Whether an oracle found columns or proved what the goal asks for. */
  readonly answered: boolean;
}

/** What the chain needs of the node that it works for. */
export interface PricingContext extends Control {
  /** Runs tasks through the `work` method of the named oracle. */
  readonly parallelFor: (oracle: string) => Parallel;
  readonly count: (name: string, amount: number) => void;
  readonly during: <Value>(phase: Phase, work: () => Awaitable<Value>) => Awaitable<Value>;
  readonly warn: (message: string) => void;
}

/** Runs oracles in order until one yields columns or a proof. */
export class Chain {
  /** The oracles before the first exact one, and the rest. */
  readonly heuristic: readonly Link[];
  readonly exact: readonly Link[];

  /** `lastResort` gives those that are asked only to prove that a node has no solution. */
  constructor(
    readonly links: readonly Link[],
    readonly lastResort: () => readonly Link[] = () => [],
  ) {
    const firstExact = links.findIndex(({ exact }) => exact);
    this.heuristic = firstExact < 0 ? links : links.slice(0, firstExact);
    this.exact = links.slice(this.heuristic.length);
  }

  async price(links: readonly Link[], task: PricingTask, context: PricingContext): Promise<Priced> {
    let pricingBound = -Infinity;
    for (const link of links) {
      if (context.shouldStop()) break;
      const answer = await context.during(link.exact ? 'exactPricing' : 'heuristicPricing', () =>
        link.ask(task, context),
      );
      pricingBound = Math.max(pricingBound, answer.pricingBound);
      const settled =
        task.goal === 'bound' ? pricingBound > -Infinity : pricingBound >= task.blockDual - task.leniency;
      if (answer.columns.length > 0 || settled)
        return { columns: answer.columns, pricingBound, answered: true };
      if (task.goal === 'probe' && link.exact) break;
    }
    return { columns: [], pricingBound, answered: false };
  }
}
