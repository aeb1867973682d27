// The table of --fleet: a row for each kind of vehicle.
import type { InputColumn, InputLine, InputRecords, InputSource } from '../../../plugin/api.js';
import { figures, plain, prices, words } from '../../shared/columns.js';
import { shown, unusedLabel } from '../../shared/reading.js';
import { MAX_MEASURES, MAX_VALUE, type Network, type Vehicle, withAlikeAsOne } from '../network.js';
import { tidy } from '../units.js';
import { amount } from './contents.js';
import { METRES, unitOfDistance } from './measures.js';
import type { Time, Times } from './times.js';

const TIME = '( time)?( in)?( s| seconds| min| mins| minutes| h| hrs| hours)?';
const LENGTH = '(km|kilomet(re|er)s?|mi|miles?|m|met(re|er)s?)';
const MOST = '(max|maximum)';
const PLACE = '( depot| location| place| site| at)?';

const COLUMNS: readonly InputColumn[] = [
  plain('vehicle', '((vehicle|van|truck|lorry|fahrzeug) ?)?(type|kind|class|model|name|label|id)?(?<=.)'),
  figures(
    'count',
    'count|number|quantity|qty|available|vehicles|(number|no|num) (of )?(vehicles|available)|anzahl',
  ),
  prices(
    'fixed cost',
    'fixed|fix(ed)? ?costs?( per (day|route|vehicle))?|(cost|rate) per (day|route|vehicle)|(day|daily) (cost|rate)',
  ),
  prices(
    'cost per km',
    `(cost|price|rate) (per )?((unit )?(of )?distance|unit|${LENGTH})|per ${LENGTH}|(variable|distance|unit distance) cost`,
  ),
  words('start', `(start|from)${PLACE}|depot|base|home`),
  words('end', `(end|to|finish)${PLACE}`),
  figures('shift start', `(shift (start|from|begin)|start time|earliest( start)?|available from)${TIME}`),
  figures('shift end', `(shift (end|to|until)|end time|latest( end)?|available until)${TIME}`),
  figures('max distance', `(${MOST} (distance|range)|range)( in)?( ${LENGTH})?|${MOST} ${LENGTH}`),
  figures('max duration', `${MOST} (route |shift )?(duration|time|hours|minutes)${TIME}`),
  figures('shift', 'shift|(working|shift) hours'),
  words('driver', 'driver( name)?|fahrer'),
  words('plate', '((number|licen[cs]e) )?plate|reg|registration|kennzeichen'),
  {
    role: 'cost',
    headings: /^((unit |total )?(price|cost|value)|preis)$/,
    unsupported: 'head it "fixed cost" if it is paid for each route, or else "cost per km"',
  },
  {
    role: 'pace',
    headings: /(^| )(speed|per hour|hourly|breaks?)( |$)/,
    unsupported:
      'a speed of its own, a cost for time and breaks are not supported; if it does not count, name it with --ignore',
  },
];
const [COUNT, FIXED, RATE, START, END, READY, DUE, DISTANCE, DURATION, SHIFT, DRIVER, PLATE] = COLUMNS.map(
  (_, role) => role + 1,
);

const MOST_ROWS = 10_000;

/** What the main table says to the vehicles. */
export interface Setting {
  /** The place in its sites of a label, or −1. */
  find(label: string): number;
  /** For a vehicle without a start. */
  usualDepot(): number;
  readonly unit: Network['unit'];
}

/** Any further column that is not harmless is a capacity. */
export class FleetTable {
  /** The headings of the capacities, and their units. */
  readonly capacities: readonly string[];
  readonly units: readonly string[];
  private readonly table: InputRecords;
  private readonly rows: { line: InputLine; shift: (Time | null)[]; duration: Time | null }[] = [];

  constructor(
    readonly source: InputSource,
    private readonly times: Times,
  ) {
    this.table = source.table().records(COLUMNS, (_, role) => role < 0);
    const table = { ...this.table, columns: COLUMNS };
    if (table.headings.includes(''))
      source.fail('it needs a header, such as: vehicle, count, capacity, fixed cost');
    this.capacities = table.headings.slice(COLUMNS.length) as string[];
    this.units = table.units.slice(COLUMNS.length);
    if (this.capacities.length > MAX_MEASURES)
      source.fail(`the limit is ${MAX_MEASURES} columns of capacities`);
    for (const line of table.rows) {
      if (this.rows.length === MOST_ROWS) line.fail('the limit is 10,000 rows');
      const shift = times.window(table, line, [SHIFT, READY, DUE]);
      this.rows.push({ line, shift, duration: times.read(table, line, DURATION, 'limit') });
    }
    if (this.rows.length === 0) source.fail('there is no vehicle in it');
  }

  /** Whether it has a cost or a limit for distance. */
  get needsDistances(): boolean {
    return this.rows.some(({ line }) => line.fields[RATE] || line.fields[DISTANCE]);
  }

  refuseCapacity(measure: number, lack: string): never {
    const heading = shown(this.capacities[measure]);
    return this.source.fail(
      `column ${heading} is taken for a capacity, but ${lack}; if it does not count, give --ignore ${heading}`,
    );
  }

  /** Call it once the times are settled. */
  vehicles(setting: Setting): Vehicle[] {
    const { table, times } = this;
    const names = new Set<string>();
    /** The main table's units of distance in one of a column's. */
    const factorOf = (role: number): number => {
      const unit = unitOfDistance(`${table.headings[role]} ${table.units[role]}`);
      return unit && setting.unit ? METRES[unit] / METRES[setting.unit] : 1;
    };
    const vehicles = this.rows.map(({ line, shift, duration }, row): Vehicle => {
      const { fields } = line;
      const figure = (role: number, usual: number): number =>
        fields[role] ? amount(line, role, `the ${COLUMNS[role]?.role ?? 'capacity'}`) : usual;
      const place = (role: number): number => {
        const found = setting.find(fields[role]);
        return found >= 0
          ? found
          : line.fail(`the ${COLUMNS[role].role} ${line.quote(role)} is no row of the main table`);
      };
      const name = unusedLabel(fields[0] || `vehicle ${row + 1}`, names);
      names.add(name);
      const start = fields[START] ? place(START) : setting.usualDepot();
      const isOpen = /^(open|any(where)?)$/i.test(fields[END]) && setting.find(fields[END]) < 0;
      const [ready, due] = [times.valueOf(shift[0], 0), times.valueOf(shift[1], Infinity)];
      if (due < ready) line.fail('the shift ends before it starts; write 1:30 of the next day as 25:30');
      const own = [DRIVER, PLATE]
        .filter((role) => fields[role])
        .map((role) => [table.headings[role], fields[role]]);
      return {
        name,
        count: fields[COUNT] ? line.integer(COUNT, 'the count', 0, MAX_VALUE) : Infinity,
        capacities: this.capacities.map((_, measure) => figure(COLUMNS.length + measure, Infinity)),
        fixedCost: figure(FIXED, 0),
        rate: fields[RATE] ? tidy(figure(RATE, 1) / factorOf(RATE)) : 1,
        start,
        end: isOpen ? null : fields[END] ? place(END) : start,
        ready,
        due,
        maxDistance: tidy(figure(DISTANCE, Infinity) * factorOf(DISTANCE)),
        maxDuration: times.valueOf(duration, Infinity),
        remarks: { ...Object.fromEntries(own), ...table.remarks(line) },
      };
    });
    return withAlikeAsOne(vehicles);
  }
}
