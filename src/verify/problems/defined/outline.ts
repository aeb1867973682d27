// What a problem has told a ready oracle of its groups. The checker searches that in its own way.
import { Unfit, whole } from '../../fields.js';
import { type Additive, searchKnapsack } from '../../pricing/knapsack.js';
import { type Arc, type Graph, Network, SINK, SOURCE, type Window } from '../../pricing/paths/network.js';
import { searchPaths } from '../../pricing/paths/search.js';
import type { Pricing } from '../../rules.js';
import { inUnits } from './definition.js';

interface Knapsack {
  readonly capacity: number;
  readonly weights: ArrayLike<number>;
  readonly cost: Partial<Additive>;
  readonly variables?: Readonly<Record<string, Partial<Additive>>>;
  readonly data?: unknown;
}

interface PathGraph {
  readonly resources?: readonly (string | { readonly maxSpan?: number })[];
  readonly vertices: readonly {
    readonly item?: number;
    readonly windows?: readonly Window[];
    readonly opens?: number;
  }[];
  readonly arcs: readonly {
    readonly from: number;
    readonly to: number;
    readonly cost: number;
    readonly uses?: readonly number[];
    readonly item?: number;
    readonly variable?: string | null;
    readonly measures?: Readonly<Record<string, number>>;
  }[];
  readonly source: number;
  readonly sink: number;
}

type Listed = readonly { readonly items: readonly number[]; readonly data?: unknown }[];

/** The groups of one type, in one of three forms. */
export interface Outline {
  readonly knapsacks?: readonly Knapsack[];
  readonly groups?: Listed;
  /** Each of its arcs names its variable. */
  readonly graph?: PathGraph;
  /** Whether a path is its group's data. */
  readonly hasData?: boolean;
}

interface Vocabulary {
  /** Of costs; negative if the problem maximises. */
  readonly unit: number;
  placeOf(variable: string): number;
  /** Whether a row can count a variable. */
  matters(variable: number): boolean;
}

/** `removes` says whether labelling knows all rules of the groups, and so soon shows that none has some variables. */
export function pricingByOutline(
  outlines: readonly Outline[],
  vocabulary: Vocabulary,
): { price(request: Pricing): void; removes: boolean } {
  const searches = outlines.map(
    ({ knapsacks = [], groups, graph, hasData }): ((request: Pricing) => void) => {
      if (groups) return (request) => searchList(groups, request);
      if (graph) {
        const network = new Network({ ...wholeGraph(graph, vocabulary), hasData });
        return (request) => searchPaths(network, request);
      }
      const all = knapsacks.map((knapsack) => wholeKnapsack(knapsack, vocabulary));
      // The problem's cost may forbid a part of a group that it allows.
      return (request) => all.forEach((knapsack) => searchKnapsack(knapsack, { ...request, all: true }));
    },
  );
  const isPlain = ({ resources = [], vertices }: PathGraph): boolean =>
    resources.every((resource) => typeof resource === 'string') &&
    vertices.every(({ opens }) => opens === undefined);
  return {
    price: (request) => searches[request.type](request),
    removes: outlines.every(({ graph }) => graph && isPlain(graph)),
  };
}

const GIVEN_COST = 'a cost that its oracle is given';

/** The named variables that matter, by place. */
function placed<Value>(
  named: Iterable<readonly [string, Value]>,
  { placeOf, matters }: Vocabulary,
): [number, Value][] {
  return Array.from(named, ([name, value]): [number, Value] => [placeOf(name), value]).filter(([place]) =>
    matters(place),
  );
}

function wholeKnapsack(knapsack: Knapsack, vocabulary: Vocabulary): Parameters<typeof searchKnapsack>[0] {
  const weights = Array.from(knapsack.weights, (weight) =>
    weight === Infinity ? weight : whole(weight, 'a weight'),
  );
  const capacity = whole(knapsack.capacity, 'a capacity');
  if (weights.some((weight) => weight < 0)) throw new Unfit('a weight of its knapsack is negative');
  const mapped = (
    { fixed = 0, perItem }: Partial<Additive>,
    convert: (value: number) => number,
  ): Additive => ({
    fixed: convert(fixed),
    perItem: perItem && weights.map((weight, item) => (weight > capacity ? 0 : convert(perItem[item]))),
  });
  const variables = placed(Object.entries(knapsack.variables ?? {}), vocabulary).map(
    ([place, each]) => [place, mapped(each, (value) => whole(value, 'a variable of its knapsack'))] as const,
  );
  const cost = mapped(knapsack.cost, (value) => inUnits(value, GIVEN_COST, vocabulary.unit));
  return { capacity, weights, cost, variables: new Map(variables), data: knapsack.data };
}

/** The rules beyond windows are left to `cost`. An arc's item gets a vertex of its own. */
function wholeGraph(
  { resources = [], vertices, arcs, source, sink }: PathGraph,
  vocabulary: Vocabulary,
): Graph {
  const amount = (value: number): number =>
    Math.abs(value) === Infinity ? value : whole(value, 'a use or a window');
  const stops = [vertices[source], vertices[sink], ...vertices].map(({ item = -1, windows }) => ({
    item,
    windows: resources.map((_, resource): Window => {
      const [low, high] = windows?.[resource] ?? [0, Infinity];
      return [amount(low), amount(high)];
    }),
  }));
  const links = arcs.flatMap((given, name): Arc | Arc[] => {
    const { item, variable, measures = {} } = given;
    if (given.from === sink && sink !== source) return [];
    if (given.to === source && sink !== source) return [];
    const named = [...Object.entries(measures), ...(variable ? [[variable, 1] as const] : [])];
    const arc = {
      from: given.from === source ? SOURCE : given.from + 2,
      to: given.to === sink ? SINK : given.to + 2,
      cost: inUnits(given.cost, GIVEN_COST, vocabulary.unit),
      uses: resources.map((_, resource) => whole(given.uses?.[resource] ?? 0, 'a use or a window')),
      values: placed(named, vocabulary).map(
        ([place, value]) => [whole(value, 'a measure of an arc'), place] as const,
      ),
      name,
    };
    if (item === undefined) return arc;
    const middle = stops.push({ item, windows: stops[arc.to].windows }) - 1;
    return [
      { ...arc, to: middle },
      { from: middle, to: arc.to, cost: 0, uses: resources.map(() => 0), values: [] },
    ];
  });
  return { vertices: stops, arcs: links };
}

/** Visits each way to cut a listed group into pieces. */
function searchList(groups: Listed, { pieces, visit, tick }: Pricing): void {
  const holders = new Map<number, number[]>();
  pieces.forEach(({ items }, place) => {
    const least = Math.min(...items);
    holders.set(least, [...(holders.get(least) ?? []), place]);
  });
  /** The pieces of one least item are chosen in the order of their places, so that no way comes twice. */
  function cut(items: readonly number[], chosen: readonly number[], from: number, data: unknown): void {
    if (items.length === 0) return visit(chosen, data);
    for (const place of holders.get(items[0]) ?? []) {
      const rest = [...items];
      const fits = pieces[place].items.every(
        (item) => rest.includes(item) && rest.splice(rest.indexOf(item), 1),
      );
      if (fits && place >= from) cut(rest, [...chosen, place], rest[0] === items[0] ? place : 0, data);
    }
  }
  for (const { items, data } of groups) {
    tick();
    cut(
      items.toSorted((a, b) => a - b),
      [],
      0,
      data,
    );
  }
}
