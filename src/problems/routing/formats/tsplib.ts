// TSPLIB's form, with the keywords and sections that PyVRP and LKH-3 add.
import { InputError, type InputLine, type InputSource } from '../../../plugin/api.js';
import {
  MAX_DEPOTS,
  MAX_MEASURES,
  MAX_VALUE,
  type Site,
  USUAL_VEHICLE,
  type Vehicle,
  withAlikeAsOne,
} from '../network.js';
import { amount, type Contents, coordinate, hasLoad, timeWindow } from './contents.js';
import { readMatrix } from './tsplib-matrix.js';
import { type Metric, METRICS } from './tsplib-metrics.js';
import { choiceOf, numberOf, type Part, partsOf } from './tsplib-parts.js';

/** A file may have more customers than can be solved, since --customers keeps only the first. */
const MOST_NODES = 100_000;

/** Others, such as VRPB and PDPTW, have rules of order that only their TYPE states. */
const TYPES = Object.fromEntries(
  `CVRP ACVRP VRPTW CVRPTW OVRP DCVRP ADCVRP HFVRP MDVRP MDVRPTW PCVRPTW VRPSPD VRPSPDTW VRPMPD VRPMPDTW TSP ATSP TSPTW`
    .split(' ')
    .map((type) => [type, type]),
);

/** LKH-3's section, of which the demand does not count. */
const BOTH_WAYS = 'PICKUP_AND_DELIVERY_SECTION';
const BOTH_WAYS_COLUMNS = ['demand', 'ready time', 'due time', 'service time', 'pickup', 'delivery'];

/** Reads a `.vrp` or a `.tsp` file. */
export function readTsplib(source: InputSource): Contents {
  const file = new TsplibFile(source);
  const metric = choiceOf(file.part('EDGE_WEIGHT_TYPE'), 'EDGE_WEIGHT_TYPE', METRICS);
  const distance = metric ? file.computedDistances(metric) : file.listedDistances();
  const depots = file.depots();
  const points = file.drawnPoints(metric);
  const sites = file.sites(depots).map((site, node) => ({ ...site, ...points[node] }));
  const mentioned = /-k(\d+)$/.exec(file.parts.get('NAME')?.value ?? '')?.[1];
  const { length } = sites[0].deliveries;
  return {
    sites,
    depots,
    measures: Array.from({ length }, (_, measure) => (length > 1 ? `load ${measure + 1}` : '')),
    fleet: file.fleet(sites, depots),
    distance,
    rounding: metric?.rounding ?? 'none',
    mentioned: mentioned === undefined ? undefined : Number(mentioned),
  };
}

/** Nodes are numbered from 0 here, and from 1 in the file. */
class TsplibFile {
  readonly parts: ReadonlyMap<string, Part>;
  private readonly size: number;
  private readonly type: string;
  /** Whether one vehicle visits all nodes. */
  private readonly isTour: boolean;

  constructor(private readonly source: InputSource) {
    this.parts = partsOf(source);
    this.size = this.count('DIMENSION', MOST_NODES);
    const type = this.parts.get('TYPE');
    this.type = type ? choiceOf(type, 'TYPE', TYPES) : 'CVRP';
    this.isTour = this.type.includes('TSP');
    if (this.type.endsWith('TW') && !this.parts.has(BOTH_WAYS)) this.part('TIME_WINDOW_SECTION');
  }

  part(key: string): Part {
    return this.parts.get(key) ?? this.source.fail(`there is no ${key}`);
  }

  /** Coordinates beside a table are only for drawing. */
  listedDistances(): Contents['distance'] {
    const table = readMatrix(this.part('EDGE_WEIGHT_SECTION'), this.part('EDGE_WEIGHT_FORMAT'), this.size);
    return (from, to) => table[from * this.size + to];
  }

  computedDistances({ axes, between }: Metric): Contents['distance'] {
    const { parts } = this;
    parts.get('EDGE_WEIGHT_SECTION')?.line.fail('EDGE_WEIGHT_SECTION needs the EDGE_WEIGHT_TYPE EXPLICIT');
    const [format, coordinates] = [parts.get('EDGE_WEIGHT_FORMAT'), parts.get('NODE_COORD_TYPE')];
    if (format) choiceOf(format, 'EDGE_WEIGHT_FORMAT', { FUNCTION: true });
    if (coordinates)
      choiceOf(coordinates, 'NODE_COORD_TYPE', { [axes === 2 ? 'TWOD_COORDS' : 'THREED_COORDS']: true });
    const points = this.points('NODE_COORD_SECTION', axes);
    return (from, to) => between(points[from], points[to]);
  }

  /** Coordinates that give no distances need not be there, nor be sound: there is then no map. */
  drawnPoints(metric: Metric | null): Pick<Site, 'x' | 'y'>[] {
    try {
      const key = this.parts.has('NODE_COORD_SECTION') ? 'NODE_COORD_SECTION' : 'DISPLAY_DATA_SECTION';
      return this.points(key, metric?.axes ?? 2).map(([x, y]) =>
        metric === METRICS.GEO ? { x: y, y: x } : { x, y },
      );
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  }

  depots(): number[] {
    if (this.isTour && !this.parts.has('DEPOT_SECTION')) return [0];
    const { line, rows } = this.part('DEPOT_SECTION');
    const nodes = rows.flatMap((row) =>
      row.fields.map((_, index) => row.integer(index, 'a depot', -1, this.size)),
    );
    if (nodes.at(-1) === -1) nodes.pop();
    if (nodes.length === 0 || nodes.some((node) => node < 1))
      line.fail('DEPOT_SECTION must hold the number of a node, and then -1');
    if (nodes.length > MAX_DEPOTS) line.fail(`the limit is ${MAX_DEPOTS} depots`);
    return [...new Set(nodes)].map((node) => node - 1);
  }

  sites(depots: readonly number[]): Site[] {
    const { parts } = this;
    const optional = (key: string, ...columns: string[]): InputLine[] | null =>
      parts.has(key) ? this.rows(key, columns) : null;
    const both = optional(BOTH_WAYS, ...BOTH_WAYS_COLUMNS);
    if (both && !/^VRP[SM]PD/.test(this.type))
      this.part(BOTH_WAYS).line.fail(
        `${BOTH_WAYS} needs the TYPE VRPSPD or VRPMPD; pairs of a pickup and its delivery are not supported`,
      );
    this.oneOf('SERVICE_TIME', 'SERVICE_TIME_SECTION', BOTH_WAYS);
    this.oneOf('TIME_WINDOW_SECTION', BOTH_WAYS);
    this.oneOf('BACKHAUL_SECTION', BOTH_WAYS);
    const key =
      this.oneOf('DEMAND_SECTION', 'LINEHAUL_SECTION', BOTH_WAYS) ?? (this.isTour ? null : 'DEMAND_SECTION');
    const measures =
      key && !both ? Math.min(MAX_MEASURES, (this.part(key).rows[0]?.fields.length ?? 2) - 1) || 1 : 1;
    const demands = key && !both ? this.rows(key, Array(measures).fill('demand')) : null;
    const pickups = optional('BACKHAUL_SECTION', ...Array<string>(measures).fill('pickup'));
    const windows = optional('TIME_WINDOW_SECTION', 'ready time', 'due time');
    const services = optional('SERVICE_TIME_SECTION', 'service time');
    const prizes = optional('PRIZE_SECTION', 'prize');
    const usual = parts.has('SERVICE_TIME') ? this.amount('SERVICE_TIME') : 0;
    const inOneRow = (row: InputLine): Omit<Site, 'label'> => ({
      deliveries: [amount(row, 6, 'the delivery')],
      pickups: [amount(row, 5, 'the pickup')],
      service: amount(row, 4, 'the service time'),
      ...timeWindow(row, 2),
    });
    const inSections = (node: number): Omit<Site, 'label'> => ({
      deliveries: demands ? amountsIn(demands[node], 'the demand') : [0],
      pickups: pickups ? amountsIn(pickups[node], 'the pickup') : [],
      service: services ? amount(services[node], 1, 'the service time') : depots.includes(node) ? 0 : usual,
      ...(windows ? timeWindow(windows[node], 1) : { ready: 0, due: Infinity }),
    });
    return Array.from({ length: this.size }, (_, node): Site => {
      const [isDepot, row] = [depots.includes(node), both?.[node]];
      const site = {
        label: String(node + 1),
        ...(row ? inOneRow(row) : inSections(node)),
        // As in PyVRP, a customer without a prize must be served.
        penalty: (!isDepot && prizes && amount(prizes[node], 1, 'the prize')) || undefined,
      };
      if (isDepot && hasLoad(site))
        (row ?? demands?.[node] ?? pickups?.[node])?.fail('the demand of the depot must be 0');
      if (isDepot && site.service > 0)
        (row ?? services?.[node])?.fail('the service time of the depot must be 0');
      return site;
    });
  }

  fleet(sites: readonly Site[], depots: readonly number[]): Vehicle[] {
    const { parts } = this;
    const count = parts.has('VEHICLES') ? this.count('VEHICLES', MAX_VALUE) : this.isTour ? 1 : Infinity;
    const differ = [...parts.keys()].some((key) => /^(VEHICLES_\w+|CAPACITY)_SECTION$/.test(key));
    const listed = differ ? this.count('VEHICLES', MOST_NODES) : 1;
    /** For each vehicle, what a keyword says of all or its section of each. */
    const each = (key: string, width = 1): number[][] | null => {
      const given = this.oneOf(key, `${key}_SECTION`);
      if (given === key) return Array<number[]>(listed).fill(Array<number>(width).fill(this.amount(key)));
      const rows = given ? this.rows(given, Array(width).fill('value'), 'vehicle', listed) : null;
      return rows && rows.map((line) => amountsIn(line, key));
    };
    const capacities = each('CAPACITY', sites[0].deliveries.length);
    if (!capacities && sites.some(hasLoad)) this.part('CAPACITY');
    const [homes, fixedCosts, rates, distances, durations] = [
      'DEPOT',
      'FIXED_COST',
      'UNIT_DISTANCE_COST',
      'MAX_DISTANCE',
      'MAX_DURATION',
    ].map((key) => each(`VEHICLES_${key}`)?.flat());
    if (depots.length > 1 && !homes && !this.source.sideFile('fleet'))
      this.part('DEPOT_SECTION').line.fail(
        'DEPOT_SECTION lists several depots, so a VEHICLES_DEPOT_SECTION or --fleet must say whose they are',
      );
    const limits = this.limits(sites);
    const vehicles = Array.from({ length: listed }, (_, place): Vehicle => {
      const start = homes ? homes[place] - 1 : depots[0];
      if (!depots.includes(start))
        this.part('VEHICLES_DEPOT_SECTION').line.fail(
          `vehicle ${place + 1} has node ${start + 1}, which is not in the DEPOT_SECTION`,
        );
      return {
        ...USUAL_VEHICLE,
        ...(differ ? { name: `vehicle ${place + 1}`, count: 1 } : { count }),
        capacities: capacities?.[place] ?? [],
        fixedCost: fixedCosts?.[place] ?? 0,
        rate: rates?.[place] ?? 1,
        start,
        end: this.type === 'OVRP' ? null : start,
        maxDistance: Math.min(distances?.[place] ?? Infinity, limits.maxDistance),
        maxDuration: Math.min(durations?.[place] ?? Infinity, limits.maxDuration),
      };
    });
    return withAlikeAsOne(vehicles);
  }

  /** DISTANCE limits a route's distance together with its service times. In LKH-3's files, 0 is no limit. */
  private limits(sites: readonly Site[]): Pick<Vehicle, 'maxDistance' | 'maxDuration'> {
    const limit = (this.parts.has('DISTANCE') && this.amount('DISTANCE')) || Infinity;
    if (sites.every(({ service }) => service === 0)) return { maxDistance: limit, maxDuration: Infinity };
    if (limit < Infinity && sites.some(({ ready }) => ready > 0))
      this.part('DISTANCE').line.fail(
        'beside service times and windows, DISTANCE has several readings; give VEHICLES_MAX_DISTANCE or VEHICLES_MAX_DURATION',
      );
    return { maxDistance: Infinity, maxDuration: limit };
  }

  /** Which of some parts that say the same thing the file has. */
  private oneOf(...keys: string[]): string | undefined {
    const [key, other] = keys.filter((each) => this.parts.has(each));
    if (other) this.part(key).line.fail(`${key} does not go with a ${other}`);
    return key;
  }

  private amount(key: string): number {
    const part = this.part(key);
    const value = numberOf(part, key);
    return value >= 0 && value <= MAX_VALUE
      ? value
      : part.line.fail(`${key} must be from 0 to 1e11, not ${value}`);
  }

  private count(key: string, most: number): number {
    const part = this.part(key);
    const value = numberOf(part, key);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    return part.line.fail(`${key} must be a whole number from 1 to ${most}, not ${value}`);
  }

  private points(key: string, axes: number): number[][] {
    const names = ['x', 'y', 'z'].slice(0, axes);
    return this.rows(key, names).map((line) =>
      names.map((name, axis) => coordinate(line, axis + 1, `the ${name} coordinate`)),
    );
  }

  /** The row of each node, or of each vehicle, in a section. */
  private rows(key: string, columns: readonly string[], noun = 'node', length = this.size): InputLine[] {
    const section = this.part(key);
    const rows: InputLine[] = [];
    for (const line of section.rows) {
      if (line.fields.length !== 1 + columns.length) {
        line.fail(`a row of ${key} must have ${1 + columns.length} numbers: ${noun}, ${columns.join(', ')}`);
      }
      const place = line.integer(0, `a ${noun}`, 1, length) - 1;
      if (rows[place]) line.fail(`${noun} ${place + 1} is on line ${rows[place].number} already`);
      rows[place] = line;
    }
    return Array.from(
      { length },
      (_, place) => rows[place] ?? section.line.fail(`${key} lacks ${noun} ${place + 1} of ${length}`),
    );
  }
}

/** All fields of a row after its number. */
function amountsIn(line: InputLine, what: string): number[] {
  return line.fields.slice(1).map((_, index) => amount(line, index + 1, what));
}
