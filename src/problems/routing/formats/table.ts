import type { InputColumn, InputLine, InputSource } from '../../../api.js';
import { shown, warnOfTwins } from '../../shared/reading.js';
import { euclidean, greatCircle, type Point } from '../distances.js';
import type { Site } from '../instance.js';
import { amount, type Contents, coordinate } from './contents.js';

const COLUMNS: readonly InputColumn[] = [
  {
    role: 'customer',
    headings:
      /^((customer|cust|client|stop|site|location|place|node) ?)?(name|label|id|no|nr|number)?(?<=.)$/,
  },
  {
    role: 'x',
    headings: /^(x ?(coord\w*|pos\w*)?|(coord|pos) x|east(ing)?|lon|lng|long|longitude)$/,
    required: true,
  },
  { role: 'y', headings: /^(y ?(coord\w*|pos\w*)?|(coord|pos) y|north(ing)?|lat|latitude)$/, required: true },
  {
    role: 'demand',
    headings: /^(demand|load|quantity|qty|weight|volume|pallets|parcels|bedarf|menge)( \p{L}{1,3})?$/u,
  },
  { role: 'ready time', headings: /^((tw|window|time window) )?(ready|earliest|opens?|start|from)( time)?$/ },
  {
    role: 'due time',
    headings: /^((tw|window|time window) )?(due|latest|closes?|end|until|to|deadline)( time| date)?$/,
  },
  { role: 'service time', headings: /^(service( ?time| duration)?|duration)$/ },
];
const [X, Y, DEMAND, READY, DUE, SERVICE] = [1, 2, 3, 4, 5, 6];

const DEPOT = /\b(depot|dépôt|warehouse|hub|lager)\b/i;

/** A row for the depot and one for each customer. `depot` is the label that the user gave, if any. */
export function readTable(source: InputSource, depot?: string): Contents {
  const { headings, rows } = source.table().records(COLUMNS);
  const isGeographic = /^\W*(lon|lng)/i.test(headings[X] ?? '') && /^\W*lat/i.test(headings[Y] ?? '');
  if (!isGeographic && [X, Y].some((role) => /^\W*(lon|lng|lat)/i.test(headings[role] ?? '')))
    source.fail('give the longitude as x and the latitude as y, under headings that say so');
  const lines = new Map<string, InputLine>();
  for (const line of rows) {
    const label =
      headings[0] === null ? String(lines.size) : line.fields[0] || line.fail('the customer is missing');
    const earlier = lines.get(label);
    if (earlier) line.fail(`line ${earlier.number} has the label ${shown(label)} too`);
    lines.set(label, line);
  }
  const all = Array.from(lines, ([label, line]) => siteOf(label, line, isGeographic));
  if (all.length === 0) source.fail('there is no data in it');
  const home = depotAmong(source, all, depot);
  if (home.demand > 0 || home.service > 0)
    lines.get(home.label)?.fail(`${shown(home.label)} is the depot, whose demand and service time must be 0`);
  const sites = [home, ...all.filter((site) => site !== home)];
  const undemanding = sites
    .slice(1)
    .find(({ label }) => headings[DEMAND] !== null && !lines.get(label)?.fields[DEMAND]);
  if (undemanding) lines.get(undemanding.label)?.fail('the demand is missing');
  warnOfTwins(source, [...lines.keys()], 'customers');
  source.note(`depot ${shown(home.label)}${isGeographic ? '; great-circle kilometres' : ''}`);
  if (isGeographic && sites.some(({ due }) => due < Infinity))
    source.warn('driving one kilometre is taken to last one unit of its times');
  const measure = isGeographic ? greatCircle : euclidean;
  return {
    sites,
    capacity: null,
    vehicles: null,
    distance: (from, to) => measure(sites[from], sites[to]),
    rounding: 'none',
    isGeographic,
  };
}

function siteOf(label: string, line: InputLine, isGeographic: boolean): Site & Point {
  const optional = (index: number, what: string, usual = 0): number =>
    line.fields[index] ? amount(line, index, what) : usual;
  const [x, y] = [coordinate(line, X, 'the x coordinate'), coordinate(line, Y, 'the y coordinate')];
  if (isGeographic && (Math.abs(x) > 360 || Math.abs(y) > 90))
    line.fail(`${x} and ${y} are no longitude and latitude in degrees`);
  const [ready, due] = [optional(READY, 'the ready time'), optional(DUE, 'the due time', Infinity)];
  if (due < ready) line.fail(`the due time ${due} is before the ready time ${ready}`);
  return {
    label,
    x,
    y,
    ready,
    due,
    demand: optional(DEMAND, 'the demand'),
    service: optional(SERVICE, 'the service time'),
  };
}

/** The row that the user names, or the one that is called a depot, or the first if it alone has no demand. */
function depotAmong<Place extends Site>(source: InputSource, sites: readonly Place[], given?: string): Place {
  if (given !== undefined) {
    const site = sites.find(({ label }) => label.normalize() === given.normalize());
    return site ?? source.fail(`--depot: no row has the label ${shown(given)}`);
  }
  const idle = sites.filter(({ demand }) => demand === 0);
  const called = idle.filter(({ label }) => DEPOT.test(label));
  if (called.length > 1) {
    source.fail(
      `${shown(called[0].label)} and ${shown(called[1].label)} both seem to be depots, and only one is supported; ` +
        'name it with --depot, and the other is a customer',
    );
  }
  if (called.length === 1) return called[0];
  if (idle[0] === sites[0] && (idle.length === 1 || sites[0].label === '0')) return idle[0];
  return source.fail(
    idle.length === 0
      ? 'every row has a demand, so none is the depot; add a row for it, with the demand 0'
      : `no row is called "depot"; name the one depot, as in --depot ${shown(idle[0].label)}`,
  );
}
