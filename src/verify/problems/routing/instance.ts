import { sum, Unfit, whole } from '../../fields.js';

type Numbers = ArrayLike<number>;
type Hours = readonly [number, number];

export interface Kind {
  readonly count: number;
  readonly capacities: readonly number[];
  readonly fixedCost: number;
  readonly rate: number;
  readonly start: number;
  readonly end: number;
  readonly leave: Hours;
  readonly finish: Hours;
  readonly maxLength: number;
  readonly maxDuration: number;
}

interface Fleet {
  readonly kinds: readonly Kind[];
  readonly loads: readonly { readonly deliveries: Numbers; readonly pickups: Numbers | null }[];
  readonly penalties: Numbers | null;
  readonly lengths: Numbers | null;
}

/** As it is read. Vertex `item + 1` is a customer, and any other a depot. A table has an arc at `from * size + to`. */
export interface Given {
  readonly size: number;
  readonly labels: readonly string[];
  readonly vehicles: number | null;
  readonly distances: Numbers;
  readonly distanceScale: number;
  readonly wholeDistances: boolean;
  readonly demands: Numbers;
  readonly capacity: number;
  readonly times: { readonly durations: Numbers; readonly ready: Numbers; readonly due: Numbers } | null;
  readonly fleet?: Fleet;
}

/** Amounts that a route must have room for all at once: the deliveries of one load, or its pickups. */
export interface Cargo {
  readonly amounts: Numbers;
  /** By kind. */
  readonly capacities: readonly number[];
}

export interface Instance extends Given, Fleet {
  readonly customers: number;
  readonly cargoes: readonly Cargo[];
  /** By item. */
  readonly optional: readonly boolean[];
}

/** With a fleet, also where all vehicles are alike. Throws an Unfit unless its amounts and times are whole and not negative. */
export function instanceOf(given: Given): Instance {
  const { size, labels, vehicles, demands, capacity, times } = given;
  if (!given.wholeDistances)
    throw new Unfit('its distances have too many decimals. Round them, as with --rounding down-1');
  const hours = [times?.ready[0] ?? 0, times?.due[0] ?? Infinity] as const;
  const only = {
    ...{ count: vehicles ?? Infinity, capacities: [capacity], fixedCost: 0, rate: 1, start: 0, end: 0 },
    ...{ leave: hours, finish: hours, maxLength: Infinity, maxDuration: Infinity },
  };
  const {
    fleet = {
      kinds: [only],
      loads: [{ deliveries: demands, pickups: null }],
      penalties: null,
      lengths: null,
    },
  } = given;
  const cargoes = fleet.loads.flatMap(({ deliveries, pickups }, load) =>
    (pickups ? [deliveries, pickups] : [deliveries]).map((amounts) => ({
      amounts,
      capacities: fleet.kinds.map(({ capacities }) => capacities[load]),
    })),
  );
  const limits = fleet.kinds.map((kind) => [
    ...kind.capacities,
    ...kind.leave,
    ...kind.finish,
    kind.maxLength,
    kind.maxDuration,
  ]);
  for (const numbers of [
    ...cargoes.map(({ amounts }) => amounts),
    ...Object.values(times ?? {}),
    fleet.lengths ?? [],
    ...limits,
  ])
    for (const value of Array.from(numbers))
      if (value !== Infinity && (whole(value, 'an amount or a time') < 0 || value * size > 2 ** 50))
        throw new Unfit(`an amount or a time is ${value}, which is negative or too large`);
  const optional = labels.map((_, item) => (fleet.penalties?.[item + 1] ?? Infinity) < Infinity);
  return { ...given, ...fleet, customers: labels.length, cargoes, optional };
}

/** Whether a kind of vehicle can serve these customers in this order. */
export function canDrive(
  { size, times, loads, lengths }: Instance,
  kind: Kind,
  items: readonly number[],
): boolean {
  const stops = [kind.start, ...items.map((item) => item + 1), kind.end];
  const along = (table: Numbers): number[] => stops.slice(1).map((to, at) => table[stops[at] * size + to]);
  const hasRoom = loads.every(({ deliveries, pickups }, load) => {
    let onBoard = sum(items.map((item) => deliveries[item + 1]));
    const fits = (): boolean => onBoard <= kind.capacities[load];
    return (
      fits() &&
      items.every((item) => ((onBoard += (pickups?.[item + 1] ?? 0) - deliveries[item + 1]), fits()))
    );
  });
  if (!hasRoom || (lengths && sum(along(lengths)) > kind.maxLength)) return false;
  if (!times) return true;
  const durations = along(times.durations);
  const windows = [...items.map((item) => [times.ready[item + 1], times.due[item + 1]]), kind.finish];
  // To leave as late as the windows allow makes the route shortest.
  const latest = windows.reduceRight((next, [, due], at) => Math.min(next, due) - durations[at], Infinity);
  let time = kind.leave[0];
  if (!windows.every(([ready, due], at) => (time = Math.max(ready, time + durations[at])) <= due))
    return false;
  return Math.max(sum(durations), time - Math.min(latest, kind.leave[1])) <= kind.maxDuration;
}
