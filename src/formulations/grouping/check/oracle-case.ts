import type { Column } from '../../../model/column.js';
import { rowOfCut } from '../../../model/cut.js';
import type { Pair } from '../../../model/group.js';
import type { Grouping } from '../grouping.js';
import type { Random } from '../../../model/random.js';
import type { Oracle, PricedGroup, PricingRequest, SubsetCut } from '../../../pricing/oracle.js';
import { unlistedData } from '../../../pricing/oracles/exhaustive.js';
import { ordersOf } from '../../../pricing/oracles/subset-search.js';
import { createSpace, type Space } from '../pricing/space.js';

/** One pricing problem as plain data. Its members are those of a pricing request. */
export interface OracleCase {
  readonly type: number;
  /** Items that are in none are dropped. */
  readonly superNodes: readonly (readonly number[])[];
  readonly apart: readonly Pair[];
  readonly duals: readonly number[];
  readonly groupDual: number;
  /** Default: one of each super-node, and no prices. */
  readonly copies?: readonly number[];
  readonly prices?: readonly number[];
  /** Default: none. */
  readonly cuts?: readonly SubsetCut[];
  /** Where the problem does not list its data: the allowed groups that are known. */
  readonly groups?: readonly { readonly group: readonly number[]; readonly data?: unknown }[];
  readonly feasibility: boolean;
  readonly goal: 'columns' | 'probe' | 'bound';
  /** How often `shouldStop` says no before it says yes. Default: always. */
  readonly polls?: number;
  /** Seeds the request's `random`. */
  readonly seed: number;
}

type Decisions = Pick<OracleCase, 'type' | 'superNodes' | 'apart' | 'copies'>;

/** Up to this many super-nodes, trying every group takes a moment. */
export const SMALL = 10;
/** The same for an ordered problem, and the most that one with copies gets: each has up to three. */
const SMALL_ORDERED = 6;
const SMALL_WITH_COPIES = 6;

export function spaceOf(grouping: Grouping, { type, superNodes, apart, copies }: Decisions): Space {
  const instance = grouping.rules.contract?.(grouping.instance, superNodes) ?? grouping.instance;
  const demands = copies ?? superNodes.map(() => 1);
  return createSpace(grouping, type, { instance, superNodes, members: superNodes, demands, apart });
}

/**
 * Every allowed group of a space, in each order and with all data. Null if there are too many, if data is not listed,
 * or if it must stop.
 */
export function allGroups(grouping: Grouping, space: Space, shouldStop: () => boolean): PricedGroup[] | null {
  const { copies, ordered, choices, cost, maxSize } = space;
  const pieces = copies.reduce((sum, count) => sum + count, 0);
  if (unlistedData(grouping.rules) || (ordered ? pieces > SMALL_ORDERED : copies.length > SMALL)) return null;
  const groups: PricedGroup[] = [];
  const extend = (set: readonly number[], first: number): void => {
    for (let node = first; node < copies.length && !shouldStop(); node++) {
      const grown = [...set, node];
      for (const group of ordered ? ordersOf(grown) : [grown]) {
        for (const data of choices(group)) {
          if (shouldStop()) return;
          if (cost(group, data) !== null) groups.push({ group, data });
        }
      }
      if (grown.length < maxSize)
        extend(grown, grown.length - grown.indexOf(node) < copies[node] ? node : node + 1);
    }
  };
  extend([], 0);
  return shouldStop() ? null : groups;
}

/**
 * A case with some of the super-nodes, or with all items. Its duals have the signs that a master would give. Where the problem
 * does not list its data, the case is drawn around `known` columns.
 */
export function randomCase(
  grouping: Grouping,
  random: Random,
  whole: boolean,
  feasibility: boolean,
  {
    pricesCopies,
    pricesVariables,
    pricesCuts,
  }: Pick<Oracle<unknown>, 'pricesCopies' | 'pricesVariables' | 'pricesCuts'>,
  known: readonly Column[],
  shouldStop: () => boolean,
): OracleCase {
  const type = random.below(grouping.blocks.length);
  const isUnlisted = unlistedData(grouping.rules) !== null;
  const samples = isUnlisted
    ? neighbors(
        known.filter((column) => column.type === type),
        random,
      )
    : Array.from({ length: 3 }, () => randomColumn(grouping, type, random, shouldStop));
  const [first = [], ...near] = samples.map((column) => column?.items ?? []);
  const withCopies = grouping.hasDemands && pricesCopies;
  const drawn = randomSuperNodes(grouping, type, first, isUnlisted ? near.flat() : [], random, whole);
  const fewest = Math.min(
    withCopies ? SMALL_WITH_COPIES : SMALL,
    grouping.ordered && !isUnlisted ? SMALL_ORDERED / (withCopies ? 3 : 1) : SMALL,
  );
  const superNodes = whole ? drawn : drawn.slice(0, fewest);
  const apart = new Map<string, Pair>();
  for (let left = superNodes.length > 1 ? random.below(4) : 0; left > 0; left--) {
    const [first, second] = random
      .shuffle([...superNodes.keys()])
      .slice(0, 2)
      .sort((a, b) => (grouping.ordered ? 0 : a - b));
    apart.set(`${first} ${second}`, [first, second]);
  }
  const costs = samples.map((column) => (column ? Math.abs(column.cost) / column.items.length : 0));
  const unit = ((!feasibility && Math.max(0, ...costs)) || 1) * (0.5 + 2.5 * random.real());
  const lowest = grouping.covering && grouping.constraints.length === 0 ? 0 : -1;
  const duals = superNodes.map(({ length }) =>
    random.below(6) === 0
      ? 0
      : rounded(grouping.sign * unit * length * (lowest + (1 - lowest) * random.real())),
  );
  const goal = (['bound', 'columns', 'bound', 'probe'] as const)[random.below(4)];
  return {
    type,
    superNodes,
    apart: [...apart.values()],
    duals,
    groupDual: 0,
    ...(withCopies && {
      copies: superNodes.map((items) =>
        items.length > 1 ? 1 : Math.min(1 + random.below(3), Math.ceil(grouping.demand(items[0]))),
      ),
    }),
    ...(pricesVariables &&
      grouping.variables.names.length > 0 && { prices: randomPrices(grouping, samples, unit, random) }),
    feasibility,
    goal,
    seed: random.below(1000),
    ...(pricesCuts &&
      random.below(3) === 0 && { cuts: randomCuts(grouping, superNodes.flat(), unit, random) }),
  };
}

/**
 * The case with an apart pair or a cut that hits its best group, as a solve's would. Pairs and cuts that are drawn at
 * random seldom change the answer, and so would hide an oracle's mistakes with them.
 */
export function aimedAt(
  grouping: Grouping,
  given: OracleCase,
  best: readonly number[],
  random: Random,
): OracleCase {
  const place = random.below(Math.max(1, best.length - 1));
  const [first, second] = grouping.ordered
    ? best.slice(place)
    : random
        .shuffle([...best])
        .slice(0, 2)
        .sort((a, b) => a - b);
  if (second === undefined || first === second) return given;
  if (!given.cuts?.length) return { ...given, apart: [...given.apart, [first, second]] };
  const [cut, ...others] = given.cuts;
  const items = [...new Set([given.superNodes[first][0], given.superNodes[second][0], ...cut.items])].slice(
    0,
    3,
  );
  if (items.some((item) => grouping.demand(item) !== 1)) return given;
  const memory = cut.memory && [...new Set([...cut.memory, ...items])];
  return { ...given, cuts: [{ items, memory, penalty: 4 * cut.penalty }, ...others] };
}

/** The case with a group dual under which its best group, whose reduced cost is now `best`, is a near thing. */
export function balanced(grouping: Grouping, given: OracleCase, best: number, random: Random): OracleCase {
  const { sign } = grouping;
  const typical = given.duals.reduce((sum, dual) => sum + Math.abs(dual), 0) / given.duals.length;
  const wanted = sign * best + typical * (random.real() - 0.3);
  // Only a lower limit on the number of groups gives a positive dual. A row or a decision may set one too.
  const { blocks: types, constraints, variables } = grouping;
  const eitherSign =
    types[given.type].minCount > 0 || types.length + constraints.length + variables.names.length > 1;
  const allowed = eitherSign ? wanted : Math.min(0, wanted);
  return { ...given, groupDual: rounded(sign * allowed) };
}

/** The cases that lack known groups, some super-nodes or one apart pair, the smallest first. */
export function* smallerCases(given: OracleCase): Generator<OracleCase> {
  const { length } = given.superNodes;
  if (given.groups && given.groups.length > 1)
    for (const one of given.groups) yield { ...given, groups: [one] };
  for (let run = length >> 1; run > 0; run >>= 1) {
    for (let first = 0; first < length; first += run) {
      const kept = [...given.superNodes.keys()].toSpliced(first, run);
      const apart = given.apart.map(([a, b]): Pair => [kept.indexOf(a), kept.indexOf(b)]);
      yield {
        ...given,
        superNodes: kept.map((node) => given.superNodes[node]),
        duals: kept.map((node) => given.duals[node]),
        ...(given.copies && { copies: kept.map((node) => given.copies?.[node] ?? 1) }),
        apart: apart.filter((pair) => !pair.includes(-1)),
        ...(given.groups && {
          groups: given.groups
            .map(({ group, data }) => ({ group: group.map((node) => kept.indexOf(node)), data }))
            .filter(({ group }) => !group.includes(-1)),
        }),
      };
    }
  }
  for (const pair of given.apart.keys()) yield { ...given, apart: given.apart.toSpliced(pair, 1) };
}

const presentItems = (grouping: Grouping): number[] =>
  [...grouping.labels.keys()].filter((item) => grouping.demand(item) > 0);

const rounded = (value: number): number => Number(value.toPrecision(4)) + 0;

/** For each variable, the signs that a minimising master can give its price. Cuts and branching may give it either. */
function priceSigns({ rules, variables, constraints }: Grouping): Set<number>[] {
  const hasOwnRows = ['separate', 'branchOn'].some((member) => Reflect.get(rules, member));
  const signs = variables.names.map(
    (_, variable) => new Set(hasOwnRows || variables.priorities.has(variable) ? [1, -1] : []),
  );
  for (const { form, lower, upper } of constraints) {
    for (const [variable, weight] of form.variables) {
      if (lower > -Infinity) signs[variable].add(Math.sign(weight));
      if (upper < Infinity) signs[variable].add(-Math.sign(weight));
    }
  }
  return signs;
}

/** Prices under which a variable of the sampled groups weighs about as much as an item. */
function randomPrices(
  grouping: Grouping,
  samples: readonly (Column | null)[],
  unit: number,
  random: Random,
): number[] {
  const sizes = grouping.variables.names.map(() => 0);
  for (const column of samples) {
    for (const [value, variable] of column?.values ?? [])
      sizes[variable] = Math.max(sizes[variable], Math.abs(value));
  }
  return priceSigns(grouping).map((signs, variable) => {
    // An oracle that makes its own data may rely on what a master can do, as a shortest path does on its lengths.
    if (signs.size === 0 && unlistedData(grouping.rules)) return 0;
    const price = random.below(4) === 0 ? 0 : (unit * (2 * random.real() - 1)) / (sizes[variable] || 1);
    const isTurned = signs.size === 1 && !signs.has(grouping.sign * Math.sign(price));
    return rounded(isTurned ? -price : price);
  });
}

function randomCuts(
  grouping: Grouping,
  present: readonly number[],
  unit: number,
  random: Random,
): SubsetCut[] {
  const single = present.filter((item) => grouping.demand(item) === 1);
  return Array.from({ length: single.length < 3 ? 0 : 1 + random.below(4) }, () => {
    const items = random.shuffle(single).slice(0, 3);
    const memory = grouping.ordered
      ? present.filter((item) => items.includes(item) || random.below(2) === 0)
      : null;
    return { items, memory, penalty: rounded(unit * (0.05 + random.real())) };
  });
}

/** What a case's cuts add to a group; null if it has none. */
export function penaltyOf(
  grouping: Grouping,
  space: Space,
  cuts: readonly SubsetCut[] = [],
): PricingRequest<unknown>['penalty'] {
  const rows = cuts.map((subset) => rowOfCut({ key: '', subset }, grouping));
  const penalty = (group: readonly number[], data?: unknown): number => {
    const column = space.column(group, data);
    return column
      ? rows.reduce((sum, row, place) => sum + cuts[place].penalty * row.coefficient(column), 0)
      : 0;
  };
  return cuts.length > 0 ? penalty : null;
}

/** One of the columns, and two that share items with it if there are such. */
function neighbors(columns: Column[], random: Random): Column[] {
  const [first, ...others] = random.shuffle(columns);
  const isApart = ({ items }: Column): number => Number(!items.some((item) => first.items.includes(item)));
  return first ? [first, ...others.sort((a, b) => isApart(a) - isApart(b)).slice(0, 2)] : [];
}

/** The group of super-nodes that a column is, or null if they do not make it. */
export function groupOf(grouping: Grouping, { superNodes }: Decisions, { items }: Column): number[] | null {
  const group = items
    .map((item) => superNodes.findIndex(([first]) => first === item))
    .filter((node) => node >= 0);
  const made = group.flatMap((node) => superNodes[node]);
  return `${grouping.ordered ? made : made.sort((a, b) => a - b)}` === `${items}` ? group : null;
}

/** An allowed group, grown at random; null if the attempt fails. */
function randomColumn(
  grouping: Grouping,
  type: number,
  random: Random,
  shouldStop: () => boolean,
): Column | null {
  const { minSize } = grouping.blocks[type];
  const order = random.shuffle(presentItems(grouping));
  const group = order.slice(0, minSize - 1);
  const size = minSize + random.below(5);
  for (const item of order.slice(minSize - 1, minSize + 200)) {
    if (group.length < size && !shouldStop() && grouping.cheapest([...group, item], type)) group.push(item);
  }
  return group.length >= minSize ? grouping.cheapest(group, type) : null;
}

/** Only items of one allowed group are put together, as branching would. Other items stand alone, the `near` ones first. */
function randomSuperNodes(
  grouping: Grouping,
  type: number,
  group: readonly number[],
  near: readonly number[],
  random: Random,
  whole: boolean,
): number[][] {
  const { minSize } = grouping.blocks[type];
  const partCount = Math.max(random.below(SMALL / 2) + 1, Math.min(minSize, SMALL / 2));
  const parts = Array.from({ length: partCount }, (): number[] => []);
  // All but the first part stay small, so that other items can take their place.
  group.forEach((item, place) => {
    // Branching joins only direct successors, so each part of an ordered group is a stretch of it.
    const part = grouping.ordered
      ? Math.max(0, place - Math.max(0, group.length - partCount))
      : place < partCount
        ? place
        : random.below(2) * random.below(partCount);
    parts[part].push(item);
  });
  const isOther = (item: number): boolean => !group.includes(item);
  const others = [
    ...new Set([...near.filter(isOther), ...random.shuffle(presentItems(grouping).filter(isOther))]),
  ];
  const all = [...parts.filter(({ length }) => length > 0), ...others.map((item) => [item])];
  const kept = whole ? all : all.slice(0, SMALL - random.below(3));
  return kept
    .map((items) => (grouping.ordered ? items : items.sort((a, b) => a - b)))
    .sort((a, b) => a[0] - b[0]);
}
