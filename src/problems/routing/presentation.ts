import type { Facts, Group, Picture, Presentation, Sheet, SolutionTable } from '../../plugin/api.js';
import { counted } from '../shared/reading.js';
import { withRemarks } from '../shared/remarks.js';
import { whyInfeasible } from './causes.js';
import { timeOf } from './clock.js';
import { routeCost, type RoutingInstance } from './instance.js';
import type { Network, Site, Vehicle } from './network.js';
import { networkOf } from './scaling.js';
import { scheduleOf, type Stop } from './schedule.js';
import { tidy } from './units.js';

const UNITS = { km: 'kilometre', m: 'metre', mi: 'mile' };

const sumOf = (values: readonly number[]): number => tidy(values.reduce((sum, value) => sum + value, 0));

export function presentRoutes(instance: RoutingInstance): Presentation {
  const { vehicles, fleet } = instance;
  const hasCosts =
    fleet !== undefined &&
    (fleet.penalties !== null || fleet.kinds.some(({ fixedCost, rate }) => fixedCost > 0 || rate !== 1));
  const words = {
    item: 'customer',
    group: 'route',
    objective: hasCosts ? 'cost' : 'distance',
    scope: vehicles === null ? undefined : `at most ${counted(vehicles, 'vehicle')}`,
  };
  const network = networkOf(instance);
  if (!network) return words;
  const routes = new Routes(instance, network, hasCosts);
  return {
    ...words,
    ...(network.unit && !hasCosts && { unit: UNITS[network.unit] }),
    groupFacts: (route) => routes.summary(route),
    itemFacts: (route) => routes.itemFacts(route),
    ...(hasCosts && { totals: (groups: readonly Group[]) => routes.totals(groups) }),
    ...(network.hasSheets && {
      sheets: (groups: readonly Group[]) => new Routes(instance, network, hasCosts, true).sheets(groups),
    }),
    tables: { sheets: routes.table() },
    picture: mapOf(network),
    whyInfeasible: () => whyInfeasible(network, instance),
  };
}

/** For a result: which vehicle drives each route, and when it is where. Without a fleet or a clock, its groups say all. */
export function detailsOf(instance: RoutingInstance, groups: readonly Group[]): unknown {
  const network = networkOf(instance);
  if (!network || !(network.timing === 'clock' || network.fleet[0].name)) return undefined;
  return new Routes(instance, network, true).details(groups);
}

/** The facts of routes and their stops. Those that no customer of the instance has are left out. */
class Routes {
  private readonly customers: readonly Site[];
  private readonly isTimed: boolean;
  /** For each measure. */
  private readonly hasPickups: readonly boolean[];

  constructor(
    private readonly instance: RoutingInstance,
    private readonly network: Network,
    private readonly hasCosts: boolean,
    /** To fit a page, a stop has no distance, and all measures of an amount share a cell. */
    private readonly isNarrow = false,
  ) {
    this.customers = network.sites.slice(1, network.customers + 1);
    this.isTimed = instance.times !== null || network.timing !== undefined;
    this.hasPickups = network.measures.map((_, measure) =>
      this.customers.some(({ pickups }) => pickups?.[measure]),
    );
  }

  summary(route: Group): Facts {
    const stops = scheduleOf(this.network, route);
    const { end } = this.network.fleet[route.type ?? 0];
    const last = stops[stops.length - 1];
    return {
      ...(this.hasCosts && { distance: this.distanceOf([route]) }),
      ...this.measured('load', (measure) => Math.max(...stops.map(({ loads }) => loads[measure]))),
      ...(this.isTimed &&
        (end === null ? { 'done at': this.time(last.departure) } : { 'back at': this.time(last.arrival) })),
    };
  }

  itemFacts(route: Group): Facts[] {
    const { name } = this.network.fleet[route.type ?? 0];
    const stops = scheduleOf(this.network, route).slice(1, route.items.length + 1);
    return stops.map(({ site, arrival, start, departure, loads }) => {
      const times = {
        arrival: this.time(arrival),
        start: this.time(start),
        due: this.time(site.due),
        departure: this.time(departure),
      };
      const facts = {
        ...this.orders(site, 'demand'),
        ...(this.isTimed && times),
        ...this.measured('load', (measure) => loads[measure]),
        ...(name && { vehicle: name }),
      };
      return withRemarks(facts, site.remarks);
    });
  }

  totals(groups: readonly Group[]): Facts {
    return {
      distance: this.distanceOf(groups),
      'fixed costs': sumOf(groups.map(({ type = 0 }) => this.network.fleet[type].fixedCost)) || null,
      penalties: sumOf(this.leftOut(groups).map(({ penalty = 0 }) => penalty)) || null,
    };
  }

  sheets(groups: readonly Group[]): Sheet[] {
    const vehicles = this.vehiclesOf(groups);
    const { measures, unit } = this.network;
    const sheets = groups.map((route, index): Sheet => {
      const { name, remarks } = vehicles[index];
      const facts = {
        customers: route.items.length,
        [unit ? `distance (${unit})` : 'distance']: this.rounded(this.distanceOf([route])),
        'amounts in': measures.length > 1 ? measures.join(' / ') : null,
        cost: this.hasCosts ? this.rounded(routeCost(this.instance, route.items, route.type) ?? NaN) : null,
      };
      return {
        title: `Route ${index + 1}${name ? `: ${name}` : ''}`,
        facts: withRemarks(facts, remarks),
        rows: this.rows(route),
        newPage: true,
      };
    });
    const rows = this.leftOut(groups).map((site) =>
      withRemarks(
        { name: site.label, ...this.orders(site, 'deliver', null), penalty: site.penalty ?? null },
        site.remarks,
      ),
    );
    return rows.length > 0 ? [...sheets, { title: 'Left out', rows, newPage: true }] : sheets;
  }

  details(groups: readonly Group[]): unknown {
    const vehicles = this.vehiclesOf(groups);
    const routes = groups.map((route, index) => ({
      vehicle: vehicles[index].name ?? null,
      cost: tidy(routeCost(this.instance, route.items, route.type) ?? NaN),
      ...this.summary(route),
      stops: this.rows(route),
    }));
    return { routes, leftOut: this.leftOut(groups).map(({ label }) => label) };
  }

  /** The drivers' sheets, one below the other. */
  table(): SolutionTable {
    const isNamed = this.network.fleet.some(({ name }) => name);
    const columns = Object.keys(this.rows({ items: [0] })[1]);
    return {
      columns: ['route', ...(isNamed ? ['vehicle'] : []), ...columns],
      rows: (groups) =>
        this.vehiclesOf(groups).flatMap(({ name = null }, index) =>
          this.rows(groups[index]).map((row) => [
            index + 1,
            ...(isNamed ? [name] : []),
            ...columns.map((column) => (row[column] ?? null) as string | number | null),
          ]),
        ),
    };
  }

  private distanceOf(groups: readonly Group[]): number {
    return sumOf(groups.flatMap((route) => scheduleOf(this.network, route).map(({ distance }) => distance)));
  }

  private rows(route: Group): Facts[] {
    return scheduleOf(this.network, route).map((stop, at) => this.row(stop, at, route.items.length));
  }

  /** Stop 0 is the start, and one after the last customer is the end. */
  private row({ site, distance, arrival, departure, loads }: Stop, at: number, customers: number): Facts {
    const [isStart, isEnd] = [at === 0, at > customers];
    const hasWindow = !isStart && !isEnd && (site.ready > 0 || site.due < Infinity);
    const times = {
      arrival: isStart ? null : this.time(arrival, true),
      departure: isEnd ? null : this.time(departure, true),
      window: hasWindow ? `${this.time(site.ready)}–${this.time(site.due) ?? ''}` : null,
    };
    const hasLoads =
      this.instance.fleet?.loads.some(({ deliveries }) => deliveries.some(Boolean)) ??
      this.instance.capacity > 0;
    const facts = {
      stop: isStart || isEnd ? null : at,
      name: site.label,
      ...(this.isTimed && times),
      distance: isStart || this.isNarrow ? null : this.rounded(distance),
      ...(hasLoads && {
        ...this.orders(site, 'deliver', null),
        ...this.measured('load', (measure) => loads[measure]),
      }),
    };
    return withRemarks(facts, site.remarks);
  }

  private orders({ deliveries, pickups }: Site, word: string, none: number | null = 0): Facts {
    return {
      ...this.measured(word, (measure) => deliveries[measure] || none),
      ...this.measured('pickup', (measure) => pickups?.[measure] || none, this.hasPickups),
    };
  }

  private measured(
    word: string,
    valueOf: (measure: number) => number | null,
    applies?: readonly boolean[],
  ): Facts {
    const { measures } = this.network;
    const values = measures.map((_, measure) => valueOf(measure));
    if (this.isNarrow && measures.length > 1)
      return {
        [word]: values.every((value) => value === null)
          ? null
          : values.map((value) => value ?? 0).join('\u00a0/\u00a0'),
      };
    const entries = measures.map((name, measure) => [
      measures.length > 1 ? `${word} (${name})` : word,
      values[measure],
    ]);
    return Object.fromEntries(entries.filter((_, measure) => applies?.[measure] ?? true));
  }

  /** Alike vehicles are taken in the input's order. Those of a row with a count are numbered. */
  private vehiclesOf(groups: readonly Group[]): Pick<Vehicle, 'name' | 'remarks'>[] {
    const used = this.network.fleet.map(() => 0);
    return groups.map(({ type = 0 }) => {
      const kind = this.network.fleet[type];
      let number = ++used[type];
      const { name, count, remarks } =
        kind.members?.find((member) => number <= member.count || !(number -= member.count)) ?? kind;
      return { name: name && count > 1 ? `${name} #${number}` : name, remarks };
    });
  }

  private leftOut(groups: readonly Group[]): Site[] {
    const served = new Set(groups.flatMap(({ items }) => items));
    return this.customers.filter((_, item) => !served.has(item));
  }

  private time(value: number, isRounded = false): string | number | null {
    const { timing } = this.network;
    return value < Infinity
      ? timeOf(isRounded && timing !== 'clock' ? this.rounded(value) : value, timing)
      : null;
  }

  /** As far as a driver wants to know. */
  private rounded(value: number): number {
    return Number(value < 1 ? value.toPrecision(2) : value.toFixed(2));
  }
}

function mapOf({ sites, fleet, isGeographic }: Network): Picture | undefined {
  const { x: meridian = 0, y: latitude = 0 } = sites[0];
  // Degrees of longitude shrink towards the poles, and start again at the date line.
  const eastward = (x: number): number =>
    (((x - meridian + 900) % 360) - 180) * Math.cos((latitude * Math.PI) / 180);
  const points = sites.map(({ x = NaN, y = NaN }) => ({ x: isGeographic ? eastward(x) : x, y }));
  if (!points.every(({ x, y }) => Number.isFinite(x + y))) return undefined;
  const [capacity = Infinity, ...others] = fleet.flatMap(({ capacities }) => capacities);
  const isRound = fleet.every(({ start, end }) => start === 0 && end === 0);
  return {
    kind: 'map',
    title: 'The routes',
    caption:
      (isRound
        ? 'The square is the depot. A route leaves it along its dashed line, and returns along its dotted one.'
        : 'A square is a depot. A route starts along its dashed line, and any dotted one leads to its end.') +
      (capacity < Infinity && others.length === 0 ? ` A vehicle carries at most ${capacity}.` : ''),
    point: (item) => points[item + 1],
    hub: ({ type = 0 }) => points[fleet[type].start],
    end: ({ type = 0 }) => points[fleet[type].end ?? -1] ?? null,
  };
}
