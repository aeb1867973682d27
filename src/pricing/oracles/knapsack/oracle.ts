import * as v from 'valibot';
import { PluginError } from '../../../model/errors.js';
import { anything, checkShape, finite, members, recordOf, whole } from '../../../model/schema.js';
import { described, outlined, pricesRankOne } from '../../described.js';
import type { Oracle, PricingRequest, PricingSpace } from '../../oracle.js';
import { type GroupSink, searchOracle } from '../../search-oracle.js';
import { KnapsackSearch, type PricedKnapsack } from './search.js';
import type { Piece } from './table.js';

/** A sum over a group: `fixed`, and `perItem[item]` for each copy of an item. What is left out is 0. */
interface Additive {
  readonly fixed?: number;
  readonly perItem?: ArrayLike<number>;
}

/** The groups whose items fit into a capacity. Lists are by the items of the instance. */
export interface Knapsack {
  readonly capacity: number;
  /** Whole numbers from 0, or Infinity for an item that may not go in. */
  readonly weights: ArrayLike<number>;
  /** A group's cost. */
  readonly cost: Additive;
  /** In a problem with variables: by name, those that are not always 0. */
  readonly variables?: Readonly<Record<string, Additive>>;
  /** In a problem with `data`: that of these groups. */
  readonly data?: unknown;
}

/** A knapsack over the super-nodes of one node. */
interface Contracted {
  readonly knapsack: Knapsack;
  readonly weights: Float64Array;
  readonly costs: Float64Array;
  /** The super-nodes that fit, the heaviest first. */
  readonly order: readonly number[];
}

const byItem = v.custom((value) => typeof Object(value).length === 'number', 'a list by item');
const additive = members({}, { fixed: finite, perItem: byItem });
const knapsackShape = members(
  { capacity: whole, weights: byItem, cost: additive },
  { variables: recordOf(additive), data: anything },
);

/** About a millisecond. */
const STEPS = 20_000;
/** For each column that is wanted beside the best, a group is filled around so many different heaviest items. */
const STARTS = 10;

/**
 * An exact oracle for groups that must fit a capacity, and whose cost is a sum over their items. `describe`
 * gives the knapsack of a group type, or several with different data. It must agree with the problem's `cost`.
 */
export function knapsackOracle<Instance>(
  name: string,
  describe: (instance: Instance, type: number) => Knapsack | readonly Knapsack[],
): Oracle<Instance> {
  const knapsacksAt = new WeakMap<object, Contracted[]>();
  const oracle = searchOracle<Instance>(
    name,
    function* (request, sink) {
      const { space } = request;
      if (space.ordered)
        throw new PluginError(`Oracle "${name}" is a knapsack, and cannot price an ordered problem.`);
      const knapsacks =
        knapsacksAt.get(space) ??
        [describe(space.instance, space.type)].flat().map((knapsack) => contract(name, knapsack, space));
      knapsacksAt.set(space, knapsacks);
      for (const [index, contracted] of knapsacks.entries()) {
        const priced = price(contracted, request, sink);
        if (!priced) continue;
        const search = new KnapsackSearch(priced, space, request.cuts, sink);
        const starts = sink.listing ? 0 : STARTS * (request.wanted - 1);
        const stride = Math.ceil(priced.pieces.length / starts);
        if (!sink.listing) search.suggest();
        for (let first = 0; first < priced.pieces.length && starts > 0; first += stride)
          search.suggest(first);
        while (!search.advance(STEPS)) yield index < knapsacks.length - 1 ? Infinity : search.openGain();
        search.release();
      }
      return true;
    },
    { subtractsCuts: true },
  );
  return {
    ...oracle,
    ...described(),
    ...outlined((instance, type) => ({ knapsacks: [describe(instance, type)].flat() })),
    ...pricesRankOne(),
    quick: true,
    pricesFeasibility: true,
    pricesCopies: true,
    pricesVariables: true,
  };
}

function contract(name: string, knapsack: Knapsack, space: PricingSpace<unknown>): Contracted {
  const fail = (mistake: string): never => {
    throw new PluginError(`The knapsack of oracle "${name}" ${mistake}.`);
  };
  checkShape(`The knapsack of oracle "${name}"`, knapsack, knapsackShape);
  const { capacity, cost, variables } = knapsack;
  if (space.variables.length > 0 && !variables) fail("must give the problem's variables");
  const unknown = Object.keys(variables ?? {}).find((variable) => !space.variables.includes(variable));
  if (unknown !== undefined) fail(`names the unknown variable "${unknown}"`);
  const weights = bySuperNode(knapsack.weights, space);
  const costs = bySuperNode(cost.perItem, space);
  const unfit = weights.find((weight) => !(weight >= 0 && Math.floor(weight) === weight));
  if (unfit !== undefined) fail(`needs a whole weight of at least 0 for each item, not ${unfit}`);
  const order = [...weights.keys()]
    .filter((node) => weights[node] <= capacity)
    .sort((a, b) => weights[b] - weights[a]);
  if (order.some((node) => !Number.isFinite(costs[node]))) fail('needs a finite cost for each item');
  return { knapsack, weights, costs, order };
}

function bySuperNode(values: ArrayLike<number> | undefined, space: PricingSpace<unknown>): Float64Array {
  const sums = new Float64Array(space.superNodes.length);
  if (values) sums.forEach((_, node) => space.itemsOf(node).forEach((item) => (sums[node] += values[item])));
  return sums;
}

/** The knapsack under the request's duals; null if it holds no group above the threshold. */
function price(
  { knapsack, weights, costs, order }: Contracted,
  request: PricingRequest<unknown>,
  sink: GroupSink,
): PricedKnapsack | null {
  const { prices, feasibility, space, copies, minSize } = request;
  const { capacity, cost, variables = {}, data } = knapsack;
  const sign = request.sense === 'min' ? 1 : -1;
  let { duals, groupDual } = request;
  for (const [variable, { fixed = 0, perItem }] of prices ? Object.entries(variables) : []) {
    const price = (prices as Float64Array)[space.variables.indexOf(variable)];
    groupDual += price * fixed;
    if (perItem) duals = bySuperNode(perItem, space).map((value, node) => duals[node] + price * value);
  }
  const base = sign * (groupDual - (feasibility ? 0 : (cost.fixed ?? 0)));
  const profitOf = (node: number): number => sign * (duals[node] - (feasibility ? 0 : costs[node]));
  const copiesOf = (node: number): number =>
    weights[node] > 0 ? Math.min(copies[node], Math.floor(capacity / weights[node])) : copies[node];
  let most = base;
  for (const node of order) most += Math.max(0, profitOf(node)) * (copies[node] > 1 ? copiesOf(node) : 1);
  if (order.length === 0 || most <= Math.min(0, sink.threshold)) return null;
  const pieces: Piece[] = [];
  for (const node of order) {
    const profit = profitOf(node);
    // Unless all groups are wanted or sizes call for it, a piece without profit can be the best only on its own.
    if (profit > 0 || ((sink.listing || minSize > 1) && most + profit > sink.threshold)) {
      pieces.push({ node, weight: weights[node], profit, copies: copiesOf(node) });
    } else if (base + profit > sink.threshold && space.cost([node], data) !== null) {
      sink.take(
        [node],
        base + profit - (request.cuts.length > 0 ? (request.penalty?.([node], data) ?? 0) : 0),
        data,
      );
    }
  }
  // Penalties count only once they fall due, and that is soonest among the pieces that most groups want.
  if (request.cuts.length > 0) pieces.sort((a, b) => b.profit - a.profit);
  return { pieces, capacity, base, data };
}
