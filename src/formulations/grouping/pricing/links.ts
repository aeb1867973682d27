import type { Column } from '../../../model/column.js';
import { sumOver } from '../../../model/duals.js';
import { callPlugin } from '../../../model/errors.js';
import type { Prices } from '../../../model/prices.js';
import {
  Chain,
  type Link,
  type Priced,
  type PricingContext,
  type PricingTask,
} from '../../../pricing/chain.js';
import { isTriple } from '../../../model/subset.js';
import { rankOneOf } from '../../../pricing/described.js';
import type { Oracle, PricingRequest } from '../../../pricing/oracle.js';
import { exhaustiveOracle } from '../../../pricing/oracles/exhaustive.js';
import { createRequest, type PricingTerms } from '../../../pricing/request.js';
import type { Grouping } from '../grouping.js';
import type { Subproblem } from '../subproblem.js';
import { explainBlindness, explainIdleColumn, readAnswer } from './answers.js';
import { checkClaim, Claims } from './claims.js';
import { groupIn, spaceFor } from './single-copies.js';
import type { Space } from './space.js';

/** After this many useless answers in a row, an oracle's author is told. */
const IDLE_ANSWERS = 3;
/** An oracle's own sums may be off by this share of the costs and duals in them. */
const ROUNDING = 1e-12;

/** Puts the master's pricing problems to the oracles of a grouping, and checks all that they say. */
export class GroupPricing {
  readonly claims: Claims;
  private readonly idle = new Map<string, { count: number; group: string; same: boolean }>();

  constructor(
    private readonly grouping: Grouping,
    private readonly oracles: readonly Oracle<unknown>[],
    private readonly relaxes = false,
  ) {
    this.claims = new Claims(grouping);
  }

  chain(): Chain {
    const { rules, instance } = this.grouping;
    const linkOf = (oracle: Oracle<unknown>): Link => {
      const { exact, quick, pricesFeasibility, pricesVariables, pricesCuts } = oracle;
      return {
        exact,
        quick,
        pricesFeasibility,
        pricesVariables,
        pricesCuts,
        ask: (task, context) => this.ask(oracle, task, context),
      };
    };
    const lastResort = (): Link[] =>
      [exhaustiveOracle(rules, instance)].filter(({ unfit }) => !unfit?.(instance)).map(linkOf);
    return new Chain(this.oracles.map(linkOf), lastResort);
  }

  private async ask(
    oracle: Oracle<unknown>,
    task: PricingTask,
    context: PricingContext,
  ): Promise<Omit<Priced, 'answered'>> {
    const { grouping } = this;
    const { prices, blockDual: typeDual, tolerance, feasibility } = task;
    const node = task.node as Subproblem;
    if (node.space(task.block).superNodes.length === 0) return { columns: [], pricingBound: Infinity };
    const { space, complete } = spaceFor(oracle, grouping, node.space(task.block));
    const request = this.request(oracle, space, task, context);
    const started = performance.now();
    const answer = await callPlugin(`Oracle "${oracle.name}"`, () => oracle.price(request));
    context.count(`oracle:${oracle.name}:seconds`, (performance.now() - started) / 1000);
    context.count(`oracle:${oracle.name}:calls`, 1);

    const returned = readAnswer(grouping, oracle.name, space, answer, feasibility);
    if (answer.warning) context.warn(answer.warning);
    this.claims.test(returned);
    const priced = feasibility ? returned.map(withoutCost) : returned;
    const reducedCosts = priced.map((column) => prices.net(column) - typeDual);
    const columns = returned.filter(
      (column, index) => reducedCosts[index] < -tolerance && task.accepts(column),
    );
    context.count(`oracle:${oracle.name}:columns`, columns.length);

    const bound = answer.bound ?? null;
    const blind = request.prices !== null && !oracle.pricesVariables;
    if (bound !== null && blind && oracle === this.oracles.at(-1))
      context.warn(explainBlindness(oracle.name));
    if (bound === null && !request.prices && !request.penalty) {
      const size = prices.duals.reduce((sum, dual) => sum + Math.abs(dual), Math.abs(typeDual));
      const useless = ({ cost }: Column, index: number): boolean =>
        reducedCosts[index] >= ROUNDING * (size + Math.abs(cost)) - tolerance;
      this.watchIdle(oracle.name, priced.every(useless) ? returned[0] : undefined, context);
    }
    if (bound === null || blind || !complete) return { columns, pricingBound: -Infinity };

    // An oracle may pass over what improves by less than the tolerance.
    const pricingBound = grouping.sign * bound + typeDual - tolerance;
    const { leniency, support } = task;
    const { type } = space;
    const claim = {
      oracle: oracle.name,
      node,
      type,
      prices,
      typeDual,
      pricingBound,
      leniency,
      feasibility,
      support,
    };
    const least = Math.min(checkClaim(grouping, claim, returned), checkClaim(grouping, claim, task.known));
    this.claims.keep(claim);
    return { columns, pricingBound: least };
  }

  private request(
    oracle: Oracle<unknown>,
    space: Space,
    task: PricingTask,
    { shouldStop, secondsLeft, pause, random, parallelFor }: PricingContext,
  ): PricingRequest<unknown> {
    const { tolerance, feasibility, goal, wanted } = task;
    const { threads, parallel, workers } = parallelFor(oracle.name);
    const { duals, groupDual, prices, penalty, cuts, limited } = termsOf(
      oracle,
      space,
      task.prices,
      task.blockDual,
    );
    const starts = (): number[][] =>
      [...task.support(), ...task.missed.filter(({ type }) => type === space.type)].map((column) =>
        groupIn(space, column),
      );
    return createRequest(
      space,
      {
        duals,
        groupDual,
        prices,
        penalty,
        cuts,
        limited,
        relaxes: this.relaxes,
        tolerance,
        feasibility,
        goal,
        wanted,
        starts,
      },
      { shouldStop, secondsLeft, pause, random, threads, parallel, workers },
    );
  }

  /** `useless` is a column of an answer that held neither an improving column nor a proof. */
  private watchIdle(oracle: string, useless: Column | undefined, context: PricingContext): void {
    const last = this.idle.get(oracle);
    if (last && last.count >= IDLE_ANSWERS) return;
    if (!useless) return void this.idle.delete(oracle);
    const group = useless.items.join();
    const streak = {
      count: (last?.count ?? 0) + 1,
      group,
      same: !last || (last.same && last.group === group),
    };
    this.idle.set(oracle, streak);
    if (streak.count === IDLE_ANSWERS)
      context.warn(explainIdleColumn(this.grouping, oracle, useless, streak.same));
  }
}

const withoutCost = (column: Column): Column => ({ ...column, cost: 0 });

/** The master's prices as an oracle sees them: by super-node, and in the problem's own sense. */
export function termsOf(
  oracle: object,
  space: Space,
  prices: Prices,
  typeDual: number,
): Required<Pick<PricingTerms, 'duals' | 'groupDual' | 'prices' | 'penalty' | 'cuts' | 'limited'>> {
  const { members, superNodes, type } = space;
  const sign = space.sense === 'min' ? 1 : -1;
  const duals = new Float64Array(members.length);
  for (let node = 0; node < duals.length; node++) {
    duals[node] = sign * (sumOver(members[node], prices.duals) + prices.forItems(superNodes[node], type)) + 0;
  }
  const penalty = (group: readonly number[], data?: unknown): number => {
    const column = space.column(group, data);
    return column ? prices.penalty(column) : 0;
  };
  const cuts = rankOneOf(oracle) || prices.cuts.every(isTriple) ? prices.cuts : prices.cuts.filter(isTriple);
  return {
    duals,
    groupDual: sign * (typeDual + prices.forGroup(type)) + 0,
    prices: prices.variables && (sign === 1 ? prices.variables : prices.variables.map((price) => 0 - price)),
    penalty: prices.penalizes ? penalty : null,
    cuts,
    limited: prices.limits.length > 0 || cuts.length < prices.cuts.length,
  };
}
