import type { Flag, FlagValues, InputSource } from '../../../api.js';
import { counted } from '../../shared/reading.js';
import { type Rounding, ROUNDINGS, tableOf } from '../distances.js';
import { instanceOf, MAX_CUSTOMERS, type Network, type RoutingInstance } from '../instance.js';
import { unservable } from '../reach.js';
import type { Contents } from './contents.js';
import { readSolomon, SOLOMON_START } from './solomon.js';
import { readTsplib } from './tsplib.js';

export const routingFlags: Readonly<Record<string, Flag>> = {
  customers: { description: 'keep only the first N customers', type: 'integer' },
  vehicles: { description: "the most routes; overrides the file's limit", type: 'integer' },
  rounding: {
    description: "how to round distances; by default down-1 in Solomon's files and as a .vrp file says",
    type: 'string',
    choices: Object.keys(ROUNDINGS),
  },
};

interface Flags {
  readonly customers?: number;
  readonly vehicles?: number;
  readonly rounding?: Rounding;
}

/** Reads a file of either format, and says which rounding and which limit on vehicles are in force. */
export function readRouting(source: InputSource, values: FlagValues = {}): RoutingInstance {
  const flags: Flags = values;
  const contents = readContents(source);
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
    capacity: contents.capacity,
    vehicles,
    distances,
    travelTimes: distances,
  };
  const instance = instanceOf(network);
  const lost = unservable(network, instance);
  if (lost) source.fail(`no vehicle can serve customer ${sites[lost.vertex].label}: ${lost.cause}`);
  const kept = customers < all ? `the first ${customers} of ` : '';
  source.note(`${kept}${counted(all, 'customer')}${instance.times ? ' with time windows' : ''}`);
  source.note(`capacity ${contents.capacity}`);
  source.note(describeFleet(vehicles, contents));
  source.note(`distances ${words}`);
  return instance;
}

function readContents(source: InputSource): Contents {
  if (/^[^\S\n]*"?(DIMENSION|\w+_SECTION)\b/im.test(source.text)) return readTsplib(source);
  if (SOLOMON_START.test(source.text)) return readSolomon(source);
  return source.fail(
    "this is neither in Solomon's format, with a line VEHICLE, nor in TSPLIB's, with a DIMENSION",
  );
}

/** The k in a name is the number of routes in some published sets and a mere lower bound in others. */
function describeFleet(vehicles: number | null, { mentioned }: Contents): string {
  if (vehicles !== null) return `at most ${counted(vehicles, 'vehicle')}`;
  const hint = mentioned ? ` (for the name's k, give --vehicles ${mentioned})` : '';
  return `no limit on vehicles${hint}`;
}
