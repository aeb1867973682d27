import type { Flag, FlagValues, InputSource } from '../../../api.js';
import { counted } from '../../shared/reading.js';
import { type Rounding, ROUNDINGS, tableOf } from '../distances.js';
import { instanceOf, MAX_CUSTOMERS, MAX_VALUE, type Network, type RoutingInstance } from '../instance.js';
import { unservable } from '../reach.js';
import type { Contents } from './contents.js';
import { readSolomon, SOLOMON_START } from './solomon.js';
import { readTable } from './table.js';
import { readTsplib } from './tsplib.js';

export const routingFlags: Readonly<Record<string, Flag>> = {
  customers: { description: 'keep only the first N customers', type: 'integer' },
  vehicles: { description: "the most routes; overrides the file's limit", type: 'integer' },
  capacity: { description: "what a vehicle carries; overrides the file's", type: 'number' },
  depot: { description: "the label of a table's depot", type: 'string' },
  rounding: {
    description:
      "how to round distances; by default down-1 in Solomon's files, as a .vrp file says, and none in a table",
    type: 'string',
    choices: Object.keys(ROUNDINGS),
  },
};

interface Flags {
  readonly customers?: number;
  readonly vehicles?: number;
  readonly capacity?: number;
  readonly depot?: string;
  readonly rounding?: Rounding;
}

/** Reads a file of any format, and says which rounding and which limit on vehicles are in force. */
export function readRouting(source: InputSource, values: FlagValues = {}): RoutingInstance {
  const flags: Flags = values;
  const contents = readContents(source, flags);
  const capacity = capacityOf(source, contents, flags);
  const all = contents.sites.length - 1;
  const { customers = all, vehicles = contents.vehicles, rounding = contents.rounding } = flags;
  if (all === 0) source.fail('there is a depot, but no customer');
  if (customers < 1 || customers > all) source.fail(`--customers must be from 1 to ${all}, not ${customers}`);
  if (customers > MAX_CUSTOMERS) source.fail(`the limit is ${counted(MAX_CUSTOMERS, 'customer')}`);
  if (vehicles !== null && vehicles < 1) source.fail(`--vehicles must be at least 1, not ${vehicles}`);
  const { round, words } = ROUNDINGS[rounding];
  const sites = contents.sites.slice(0, customers + 1);
  const distances = tableOf(sites.length, (from, to) => round(contents.distance(from, to)));
  const network: Network = {
    sites,
    capacity,
    vehicles,
    distances,
    travelTimes: distances,
    isGeographic: contents.isGeographic,
  };
  const instance = instanceOf(network);
  const lost = unservable(network, instance);
  if (lost) source.fail(`no vehicle can serve customer ${sites[lost.vertex].label}: ${lost.cause}`);
  const kept = customers < all ? `the first ${customers} of ` : '';
  source.note(`${kept}${counted(all, 'customer')}${instance.times ? ' with time windows' : ''}`);
  if (capacity < Infinity) source.note(`capacity ${capacity}`);
  source.note(describeFleet(vehicles, contents));
  source.note(`distances ${words}`);
  return instance;
}

function readContents(source: InputSource, { depot }: Flags): Contents {
  const { columns, header } = source.options;
  const isTsplib = /^[^\S\n]*"?(DIMENSION|\w+_SECTION)\b/im.test(source.text);
  if (!isTsplib && !SOLOMON_START.test(source.text)) {
    if (/\n.*\d[\s",;|]+-?\d/.test(source.text) && !/^\W*(NAME|TYPE)\s*:/m.test(source.text))
      return readTable(source, depot);
    source.fail(
      "this is neither in Solomon's format, with a line VEHICLE, nor in TSPLIB's, with a DIMENSION, nor a table",
    );
  }
  if ((columns ?? header ?? depot) !== undefined)
    source.fail('--columns, --header and --depot need a table, and this is none');
  return isTsplib ? readTsplib(source) : readSolomon(source);
}

function capacityOf(source: InputSource, contents: Contents, { capacity }: Flags): number {
  const hasDemands = contents.sites.some(({ demand }) => demand > 0);
  if (capacity === undefined) {
    if (contents.capacity !== null || !hasDemands) return contents.capacity ?? Infinity;
    source.fail('the file does not say what a vehicle carries; add --capacity, as in --capacity 100');
  }
  if (!hasDemands) source.fail('--capacity needs demands, and the file gives none; see --columns');
  return capacity >= 0 && capacity <= MAX_VALUE
    ? capacity
    : source.fail(`--capacity must be from 0 to 1e11, not ${capacity}`);
}

/** The k in a name is the number of routes in some published sets and a mere lower bound in others. */
function describeFleet(vehicles: number | null, { mentioned }: Contents): string {
  if (vehicles !== null) return `at most ${counted(vehicles, 'vehicle')}`;
  const hint = mentioned ? ` (for the name's k, give --vehicles ${mentioned})` : '';
  return `no limit on vehicles${hint}`;
}
