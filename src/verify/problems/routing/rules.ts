import { entryAt, expectLength, type Fields, Rejected, sum, whole } from '../../fields.js';
import { type Arc, type Graph, Network, SINK, SOURCE, type Window } from '../../pricing/paths/network.js';
import { searchPaths } from '../../pricing/paths/search.js';
import type { Rules } from '../../rules.js';
import { cutsOf, fewestRoutes } from './cuts.js';
import { canDrive, type Given, type Instance, instanceOf, type Kind } from './instance.js';

/**
 * Vehicle routing: a group is the customers of one route, in order, and its type is a kind of vehicle. A certificate says which arcs
 * each of its variables counts. After those, one more variable counts each step from a customer to another, for the cuts.
 */
export function routingRules(given: Given, unit: number): Rules {
  const instance = instanceOf(given);
  const { size, customers, distances, distanceScale, kinds, loads, penalties, lengths, times, optional } =
    instance;
  /** By type, an arc between two items, of which −1 is the route's start or end. */
  const tables = kinds.map(({ start, end, fixedCost, rate }) =>
    Array.from({ length: (customers + 1) ** 2 }, (_, at) => {
      const [from, to] = [Math.floor(at / (customers + 1)), at % (customers + 1)];
      const distance = from === to ? 0 : distances[(from || start) * size + (to || end)];
      const cost = whole(
        (from ? 0 : fixedCost) + (rate * distance) / distanceScale,
        'the cost of an arc',
        unit,
      );
      return { cost, values: [] as [value: number, variable: number][] };
    }),
  );
  const arcAt = (type: number, from: number, to: number): (typeof tables)[number][number] =>
    tables[type][(from + 1) * (customers + 1) + to + 1];
  let arcs: readonly (readonly number[])[] = [];
  const stepOf = (from: number, to: number): number => arcs.length + from * customers + to;
  function defineVariables(header: Fields): void {
    arcs = header.rows('arcs');
    for (const type of kinds.keys())
      for (const from of optional.keys())
        for (const to of optional.keys()) arcAt(type, from, to).values.push([1, stepOf(from, to)]);
    for (const entry of arcs) {
      expectLength(entry, 4, 'numbers for an arc');
      const [variable, type, from, to] = entry;
      entryAt(arcs, variable, 'variable');
      entryAt(kinds, type, 'type');
      if ([from, to].some((item) => item < -1 || item >= customers))
        throw new Rejected(`there is no arc from ${from} to ${to}`);
      arcAt(type, from, to).values.push([1, variable]);
    }
  }
  const along = (items: readonly number[], type: number): ReturnType<typeof arcAt>[] =>
    [...items, -1].map((to, at) => arcAt(type, items[at - 1] ?? -1, to));
  const networks: Network[] = [];
  const omitted = [...optional.keys()].filter((item) => optional[item]);
  const fewest = kinds.length > 1 ? 0 : fewestRoutes(instance);
  return {
    name: 'routing',
    identity: [
      ...[customers, distances, distanceScale, times && [times.durations, times.ready, times.due]],
      ...[loads.map(({ deliveries, pickups }) => [deliveries, pickups]), penalties, lengths],
      kinds.map((kind) => [
        ...[kind.count, kind.capacities, kind.fixedCost, kind.rate, kind.start, kind.end],
        ...[kind.leave, kind.finish, kind.maxLength, kind.maxDuration],
      ]),
    ],
    sign: 1,
    unit,
    ordered: true,
    demands: optional.map(() => 1),
    optional,
    types: kinds.map(({ count }) => {
      const maxCount = Math.min(count, customers);
      return { minCount: Math.min(fewest, maxCount), maxCount, minSize: 1, maxSize: Infinity };
    }),
    masterVariables: omitted.map((item) => ({
      cost: whole(penalties?.[item + 1], 'a penalty', unit),
      lower: 0,
      upper: 1,
    })),
    constraints: omitted.map((item, master) => ({
      terms: [
        { weight: 1, item },
        { weight: 1, master },
      ],
      lower: 1,
      upper: 1,
    })),
    cost: (items, type) =>
      canDrive(instance, kinds[type], items) ? sum(along(items, type).map(({ cost }) => cost)) : null,
    measure: (items, type) => along(items, type).flatMap(({ values }) => values),
    isCount: (variable) => variable in arcs,
    price(request) {
      const { type } = request;
      networks[type] ??= new Network(graphOf(instance, kinds[type], (from, to) => arcAt(type, from, to)));
      searchPaths(networks[type], request);
    },
    removesSlowly:
      kinds.some(({ maxDuration }) => maxDuration < Infinity) || loads.some(({ pickups }) => pickups),
    derive: cutsOf(instance, stepOf),
    defineVariables,
  };
}

/** Every route is a path of it. The highest load and the waiting in a route's duration are left to `canDrive`. */
function graphOf(
  { size, customers, times, cargoes, kinds, lengths }: Instance,
  kind: Kind,
  termsOf: (from: number, to: number) => Pick<Arc, 'cost' | 'values'>,
): Graph {
  const items = [-1, -1, ...Array(customers).keys()];
  const places = items.map((item, vertex) => [kind.start, kind.end][vertex] ?? item + 1);
  const resources: { window(vertex: number): Window; use(from: number, to: number): number }[] = [];
  const limit = (most: number, use: (from: number, to: number) => number): unknown =>
    most < Infinity && resources.push({ window: () => [0, most], use });
  const along = (table: ArrayLike<number>) => (from: number, to: number) =>
    table[places[from] * size + places[to]];
  if (times) {
    const window = (vertex: number): Window =>
      [kind.leave, kind.finish][vertex] ?? [times.ready[places[vertex]], times.due[places[vertex]]];
    resources.push({ window, use: along(times.durations) });
    limit(kind.maxDuration, along(times.durations));
  }
  for (const { amounts, capacities } of cargoes)
    limit(capacities[kinds.indexOf(kind)], (_, to) => (to === SINK ? 0 : amounts[places[to]]));
  if (lengths) limit(kind.maxLength, along(lengths));
  const vertices = items.map((item, vertex) => ({
    item,
    windows: resources.map(({ window }) => window(vertex)),
  }));
  const arcs = items.flatMap((_, from) =>
    items.flatMap((_, to) => {
      if (from === to || from === SINK || to === SOURCE || (from === SOURCE && to === SINK)) return [];
      const uses = resources.map(({ use }) => use(from, to));
      const isLate = uses.some(
        (use, at) => vertices[from].windows[at][0] + use > vertices[to].windows[at][1],
      );
      return isLate ? [] : { from, to, uses, ...termsOf(items[from], items[to]) };
    }),
  );
  return { vertices, arcs };
}
