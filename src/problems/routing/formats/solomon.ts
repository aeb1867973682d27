import type { InputLine, InputSource } from '../../../plugin/api.js';
import { euclidean, type Point } from '../distances.js';
import { type Site, USUAL_VEHICLE } from '../network.js';
import { amount, type Contents, coordinate, timeWindow } from './contents.js';

/** What precedes this line is the instance's name. */
export const SOLOMON_START = /^[^\S\n]*"?VEHICLES?\b(?:[^\S\n]|[",;])*(NUMBER|$)/im;

const COLUMNS = 'CUST NO., XCOORD., YCOORD., DEMAND, READY TIME, DUE DATE, SERVICE TIME';

/** Columns are read by their place, so headings that name others, or another order, are refused. */
const FLEET_HEADINGS = /^VEHICLES?NUMBERCAPACITY$/i;
const SITE_HEADINGS =
  /^(CUSTOMERS?)?(CUST(OMER)?(NO|NUMBER)?X(COORD)?Y(COORD)?DEMANDREADY(TIME)?DUE(DATE|TIME)?SERVICE(TIME)?)?$/i;

/** Reads Solomon's format: the number and the capacity of the vehicles, then a row for each site. */
export function readSolomon(source: InputSource): Contents {
  const lines = [...source.lines(SOLOMON_START)];
  let place = 0;
  const skipHeadings = (pattern: RegExp, expected: string): void => {
    const first = place;
    while (place < lines.length && /^\p{L}/u.test(lines[place].fields.join(''))) place++;
    const words = lines.slice(first, place).flatMap(({ fields }) => fields);
    if (!pattern.test(words.join('').replace(/[\s._]/g, '')))
      source.fail(`the headings must be ${expected}`, lines[first]?.number);
  };
  skipHeadings(FLEET_HEADINGS, 'VEHICLE, and below it NUMBER and CAPACITY');
  const fleet = lines[place++] ?? source.fail('the file ends before the number of vehicles');
  if (fleet.fields.length !== 2) fleet.fail('this line must hold the number of vehicles and their capacity');
  const vehicles = fleet.integer(0, 'the number of vehicles', 1);
  const capacity = amount(fleet, 1, 'the capacity');
  skipHeadings(SITE_HEADINGS, `CUSTOMER, and below it ${COLUMNS}`);
  const sites = readSites(lines.slice(place));
  if (sites.length === 0) source.fail('the file ends before the depot');
  const distance = (from: number, to: number): number => euclidean(sites[from], sites[to]);
  const vehicle = { ...USUAL_VEHICLE, count: vehicles, capacities: [capacity] };
  return { sites, depots: [0], measures: [''], fleet: [vehicle], distance, rounding: 'down-1' };
}

function readSites(lines: readonly InputLine[]): (Site & Point)[] {
  const lineOf = new Map<number, number>();
  return lines.map((line, index) => {
    if (line.fields.length !== 7) {
      line.fail(`a row must have 7 numbers (${COLUMNS}), and this has ${line.fields.length}`);
    }
    const number = line.integer(0, 'the number of a customer', 0);
    if (lineOf.has(number)) line.fail(`the number ${number} is on line ${lineOf.get(number)} already`);
    if (number === 0 && index > 0) line.fail('the depot, number 0, must be the first row');
    lineOf.set(number, line.number);
    const site = {
      label: String(number),
      x: coordinate(line, 1, 'the x coordinate'),
      y: coordinate(line, 2, 'the y coordinate'),
      deliveries: [amount(line, 3, 'the demand')],
      ...timeWindow(line, 4),
      service: amount(line, 6, 'the service time'),
    };
    if (index === 0 && (site.deliveries[0] > 0 || site.service > 0)) {
      line.fail('the first row is the depot, whose demand and service time must be 0');
    }
    return site;
  });
}
