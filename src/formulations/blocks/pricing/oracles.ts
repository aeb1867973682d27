import { type Awaitable, type Control, controlOf } from '../../../model/control.js';
import { callPlugin, PluginError } from '../../../model/errors.js';
import { unlessOverdue } from '../../../model/overdue.js';
import { anything, checkShape, listOf, members, text } from '../../../model/schema.js';
import type { BlockOracle, BlockRequest } from '../../../pricing/block-oracle.js';
import type { PricingContext, PricingTask } from '../../../pricing/chain.js';
import { costOf } from '../../../pricing/oracles/blocks/points.js';
import type { BlockAnswer, BlockQuery } from '../../../pricing/oracles/blocks/solver.js';
import type { BlockMaster } from '../master.js';
import { type BlockClaim, confront, type Question } from './claims.js';
import { DescribedBlock } from './described.js';

const answerShape = members({ points: listOf(anything) }, { bound: anything, warning: text });

/** Each new point is held against so many of the latest claims about its block. */
const RECENT_CLAIMS = 4;
/** The claims that are kept for the audit have about so many prices at most. */
const KEPT_PRICES = 2 ** 18;

/** Runs an oracle, and adds its work to the figures of the solve. */
export async function counted(
  name: string,
  { count }: Pick<PricingContext, 'count'>,
  ask: () => Awaitable<BlockAnswer>,
): Promise<BlockAnswer> {
  const started = performance.now();
  const answer = await ask();
  count(`oracle:${name}:seconds`, (performance.now() - started) / 1000);
  count(`oracle:${name}:calls`, 1);
  count(`oracle:${name}:columns`, answer.points.length);
  return answer;
}

/** Puts a model's pricing problems to the user's oracles, and checks all that they say. */
export class BlockOracles {
  /** Those of the search. When there are too many, every second one goes. */
  claims: BlockClaim[] = [];
  /** For each block, the last oracle that has had something to say of it. */
  readonly answering: (string | undefined)[] = [];
  private readonly recent: BlockClaim[][] = [];
  private readonly described: DescribedBlock[] = [];

  constructor(
    private readonly master: BlockMaster,
    readonly oracles: readonly BlockOracle[],
    private readonly instance: unknown,
  ) {}

  /** The first answer with an improving point or a proof. Null if the block's rows must be solved. */
  async ask(
    block: number,
    { costs, lower, upper, below }: BlockQuery,
    { known, leniency }: Pick<PricingTask, 'known' | 'leniency'>,
    context: PricingContext,
  ): Promise<BlockAnswer | null> {
    const question = { costs, lower, upper, below };
    const found: Float64Array[] = [];
    for (const oracle of this.oracles) {
      const { points, bound } = await counted(oracle.name, context, () =>
        this.askOne(oracle, block, question, context),
      );
      if (bound > -Infinity || points.length > 0) this.answering[block] = oracle.name;
      if (bound > -Infinity) {
        const claim = { ...question, oracle, block, bound };
        // Only a claim that ends the generation is worth a pass over all columns.
        if (bound >= below - leniency)
          for (const column of known) confront(this.master, claim, this.master.pointOf(column));
        this.keep(claim);
      }
      found.push(...points.filter((point) => costOf(costs, point) < below));
      // A point that improves by less may be one that the master has, and then nothing would be settled.
      const improves = points.some((point) => costOf(costs, point) < below - leniency);
      if (improves || bound >= below - leniency)
        return { points: found.sort((a, b) => costOf(costs, a) - costOf(costs, b)), bound };
    }
    return this.master.priced[block].options.allows ? { points: found, bound: -Infinity } : null;
  }

  /** Throws a PluginError if the answer is malformed, or one of its points refutes it or an earlier one. */
  async askOne(
    oracle: BlockOracle,
    block: number,
    question: Question,
    control: Control & Partial<Pick<PricingContext, 'warn'>>,
  ): Promise<BlockAnswer> {
    const { sign, model } = this.master;
    const described = (this.described[block] ??= new DescribedBlock(this.master, block));
    const request: BlockRequest<unknown> = {
      ...controlOf(control),
      instance: this.instance,
      block: described.block,
      names: described.names,
      sense: model.sense,
      prices: question.costs.map((cost) => sign * cost + 0),
      lower: question.lower.slice(),
      upper: question.upper.slice(),
      threshold: sign * question.below,
    };
    const answer = await callPlugin(`Oracle "${oracle.name}"`, () =>
      unlessOverdue(oracle.price(request), null, control),
    );
    if (answer === null) return { points: [], bound: -Infinity };
    checkShape(`The answer of oracle "${oracle.name}"`, answer, answerShape);
    if (answer.warning) control.warn?.(answer.warning);
    const given = answer.bound ?? -sign * Infinity;
    if (typeof given !== 'number' || Number.isNaN(given))
      throw new PluginError(`Oracle "${oracle.name}" gave the bound ${given}, which is no number.`);
    // A search that was told to stop may not have seen every point.
    const bound = control.shouldStop() ? -Infinity : sign * given;
    const points = answer.points.map((point) => described.read(oracle.name, question, point));
    for (const claim of [{ ...question, oracle, block, bound }, ...(this.recent[block] ?? [])])
      for (const point of points) confront(this.master, claim, point);
    return { points, bound };
  }

  private keep(claim: BlockClaim): void {
    this.recent[claim.block] = [claim, ...(this.recent[claim.block] ?? [])].slice(0, RECENT_CLAIMS);
    if (this.claims.length * claim.costs.length > KEPT_PRICES)
      this.claims = this.claims.filter((_, place) => place % 2 === 1);
    this.claims.push(claim);
  }
}
