// The cuts of routing, each derived again from the instance.
import { entryAt, exactly, type Fields, quotient, Rejected, sum } from '../../fields.js';
import type { Row, Rules, Term } from '../../rules.js';
import type { Cargo, Instance } from './instance.js';

/** The search for an order takes a set as a word of bits, and gives up after so many states. */
const [LARGEST_SET, MOST_STATES] = [30, 50_000];

const roundedUp = (value: number, divisor: number): number => quotient(value + divisor - 1, divisor);

/** `stepOf` gives the variable that counts the steps from one item to another. */
export function cutsOf(instance: Instance, stepOf: (from: number, to: number) => number): Rules['derive'] {
  const known = new Map<string, Row>();
  return (cut) => {
    if (cut.is('kind', 'fleet')) return { row: fleetRow(instance, cut), dual: 1 };
    if (!cut.is('kind', 'within') && !cut.is('kind', 'border'))
      throw new Rejected(`routing has no cut of the kind "${cut.text('kind')}"`);
    const key = `${cut.text('kind')} ${cut.whole('visits')} ${cut.wholes('items')}`;
    const row = known.get(key) ?? visitsRow(instance, cut, stepOf);
    known.set(key, row);
    return { row, dual: cut.whole('dual') };
  };
}

/**
 * A visit to a set of customers is a stretch of a route within it, or one of them that is left out. The visits are the customers less
 * the steps within the set. If none is left out, the arcs that cross its border are twice the visits.
 */
function visitsRow(instance: Instance, cut: Fields, stepOf: (from: number, to: number) => number): Row {
  const [items, visits] = [cut.wholes('items'), cut.whole('visits')];
  const hasOptional = items.filter((item) => entryAt(instance.optional, item, 'item')).length > 0;
  const follows =
    new Set(items).size === items.length &&
    !(hasOptional && cut.is('kind', 'border')) &&
    (visits <= fewestVisits(instance, items) || (visits === 2 && needsTwoVisits(instance, items)));
  if (!follows)
    throw new Rejected(`the cut of ${visits} visits to the items ${items.join(', ')} is not valid`);
  const steps = (weight: number): Term[] =>
    items.flatMap((from) =>
      items.flatMap((to) => (from === to ? [] : { weight, variable: stepOf(from, to) })),
    );
  if (cut.is('kind', 'within')) return { terms: steps(1), lower: -Infinity, upper: items.length - visits };
  return {
    terms: [...items.map((item) => ({ weight: 2, item })), ...steps(-2)],
    lower: 2 * visits,
    upper: Infinity,
  };
}

/** Each vehicle carries no more than its capacity. A customer that is left out counts as a further one, which has room for it. */
function fewestVisits({ cargoes, kinds, optional }: Instance, items: readonly number[]): number {
  const hasOptional = items.some((item) => optional[item]);
  const needs = cargoes.map(({ amounts, capacities }) => {
    const largest = Math.max(...capacities);
    const holds = kinds.map(({ count }, kind) => ({ count, capacity: capacities[kind] }));
    let rest = sum(items.map((item) => Math.min(amounts[item + 1], optional[item] ? largest : Infinity)));
    let visits = 0;
    for (const { count, capacity } of hasOptional
      ? [{ count: Infinity, capacity: largest }]
      : holds.sort(byCapacity)) {
      if (rest <= 0 || capacity === 0 || count === 0) continue;
      const used = Math.min(count, capacity >= rest ? 1 : roundedUp(rest, capacity));
      visits += used;
      rest -= used * capacity;
    }
    // Where the whole fleet has no room, there is no solution, and any cut holds.
    return rest > 0 ? Infinity : visits;
  });
  return Math.max(Math.min(1, items.length), ...needs);
}

const byCapacity = (a: { capacity: number }, b: { capacity: number }): number =>
  Number(b.capacity > a.capacity) - Number(b.capacity < a.capacity);

/** Of any solution. */
export function fewestRoutes(instance: Instance): number {
  return fewestVisits(instance, requiredOf(instance));
}

function requiredOf({ optional }: Instance): number[] {
  return [...optional.keys()].filter((item) => !optional[item]);
}

/**
 * The vehicles have room for the total of a cargo, and none needs more than that. This is the mixed-integer rounding of that row by a
 * divisor, times the dual. Its weights are rounded up.
 */
function fleetRow(instance: Instance, cut: Fields): Row {
  const { amounts, capacities }: Cargo = entryAt(instance.cargoes, cut.whole('cargo'), 'cargo');
  const [divisor, dual] = [cut.whole('divisor'), cut.whole('dual')];
  if (divisor < 1 || dual < 0)
    throw new Rejected('a cut on the fleet needs a divisor above 0, and a dual of at least 0');
  const total = sum(requiredOf(instance).map((item) => amounts[item + 1]));
  const rest = total % divisor || divisor;
  const terms = capacities.map((capacity, type) => {
    const hold = Math.min(capacity, total);
    const share = BigInt(dual) * BigInt(quotient(hold, divisor) * rest + Math.min(rest, hold % divisor));
    return { type, weight: exactly((share + BigInt(rest - 1)) / BigInt(rest)) };
  });
  return { terms, lower: exactly(dual * roundedUp(total, exactly(divisor))), upper: Infinity };
}

/** Whether the windows let no route serve these customers one right after the other, in any order. */
function needsTwoVisits(instance: Instance, items: readonly number[]): boolean {
  const { size, times } = instance;
  if (!times || items.length < 2 || items.length > LARGEST_SET) return false;
  const { earliest, latest } = hoursOf(instance, times);
  const order = items.map((item) => item + 1).sort((a, b) => latest[a] - latest[b]);
  const duration = (from: number, to: number): number => times.durations[order[from] * size + order[to]];
  const entries = order.map((_, to) =>
    Math.min(...order.map((_, from) => (from === to ? Infinity : duration(from, to)))),
  );
  /** By the customers left and the last one served, the earliest time from which no order is left. */
  const failed = new Map<number, number>();
  function canFinish(left: number, last: number, time: number): boolean {
    const waiting = [...order.keys()].filter((next) => left & (1 << next));
    // All customers that are due no later than one must be entered by its time.
    let entered = time;
    if (waiting.some((next) => (entered += entries[next]) > latest[order[next]])) return false;
    if (time >= (failed.get(left * 32 + last) ?? Infinity)) return false;
    failed.set(left * 32 + last, time);
    return (
      left === 0 ||
      failed.size > MOST_STATES ||
      waiting.some((next) => serves(left, next, time + duration(last, next)))
    );
  }
  function serves(left: number, next: number, arrival: number): boolean {
    const start = Math.max(earliest[order[next]], arrival);
    return start <= latest[order[next]] && canFinish(left ^ (1 << next), next, start);
  }
  return !order.some((_, first) => serves(2 ** order.length - 1, first, 0));
}

const hours = new WeakMap<Instance, { earliest: number[]; latest: number[] }>();

/** By vertex, the earliest and the latest start of service on any route, as shortest paths from the depots and to them. */
function hoursOf(
  instance: Instance,
  { durations, ready, due }: NonNullable<Instance['times']>,
): { earliest: number[]; latest: number[] } {
  const known = hours.get(instance);
  if (known) return known;
  const { size, customers, kinds } = instance;
  const vertices = Array.from({ length: customers }, (_, item) => item + 1);
  const [earliest, latest] = [Infinity, -Infinity].map((value) => Array<number>(size).fill(value));
  const reach = (from: number, time: number): void => {
    for (const to of vertices) {
      const start = Math.max(ready[to], time + durations[from * size + to]);
      if (start <= due[to] && start < earliest[to]) arrivals.push([to, (earliest[to] = start)]);
    }
  };
  const leave = (to: number, time: number): void => {
    for (const from of vertices) {
      const start = Math.min(due[from], time - durations[from * size + to]);
      if (start >= ready[from] && start > latest[from]) departures.push([from, (latest[from] = start)]);
    }
  };
  const arrivals = kinds.map((kind) => [kind.start, kind.leave[0]]);
  const departures = kinds.map((kind) => [kind.end, kind.finish[1]]);
  for (const [vertex, time] of arrivals) reach(vertex, time);
  for (const [vertex, time] of departures) leave(vertex, time);
  hours.set(instance, { earliest, latest });
  return { earliest, latest };
}
