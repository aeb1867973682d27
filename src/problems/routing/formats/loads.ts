// The amounts in the main table.
import type { InputLine, InputRecords, InputSource } from '../../../plugin/api.js';
import { shown } from '../../shared/reading.js';
import type { Site } from '../network.js';
import { COLLECT, COLUMNS, DEMAND, TYPE } from './columns.js';
import { amount } from './contents.js';
import { FleetTable } from './fleet.js';
import { measureOf, PICKUP, wordsOf } from './measures.js';

interface LoadColumn {
  readonly field: number;
  readonly measure: number;
  readonly isPickup: boolean;
}

/** The columns of amounts, each with the capacity that it counts against. */
export function loadColumnsOf(
  source: InputSource,
  { headings, units }: InputRecords,
  fleet: FleetTable | null,
): LoadColumn[] {
  const capacities = fleet?.capacities ?? [];
  const claimed = [...headings.keys()].slice(COLUMNS.length);
  const columns: LoadColumn[] = [];
  for (const field of [...claimed, DEMAND, COLLECT]) {
    const heading = headings[field];
    if (heading === null) continue;
    const isPickup = field === COLLECT || (field !== DEMAND && PICKUP.test(heading));
    const isVague =
      source.options.columns || [heading, capacities[0] ?? ''].some((each) => wordsOf(each).size === 0);
    const measure = capacities.length < 2 && isVague ? 0 : measureOf(heading, capacities);
    const twin = columns.find((other) => other.measure === measure && other.isPickup === isPickup);
    if (measure < 0 || twin) {
      source.fail(
        `column ${shown(heading)} has no capacity of its own in the fleet, which has ${capacities.map(shown).join(', ')}; ` +
          `give it one under the same heading, or give --ignore ${shown(heading)} if it does not count`,
      );
    }
    const others = [
      fleet?.units[measure],
      ...columns.filter((each) => each.measure === measure).map((each) => units[each.field]),
    ];
    const other = others.find((unit) => unit && units[field] && unit !== units[field]);
    if (other)
      source.fail(
        `column ${shown(heading)} is in ${units[field]}, and its capacity or a further load in ${other}; convert them to one unit`,
      );
    columns.push({ field, measure, isPickup });
  }
  const unused = capacities.findIndex((_, measure) => columns.every((column) => column.measure !== measure));
  if (unused >= 0) fleet?.refuseCapacity(unused, 'the main table has no load under that heading');
  return columns;
}

/** In a row whose type is a pickup, all amounts are collected. */
export function loadsIn(
  { headings }: InputRecords,
  line: InputLine,
  columns: readonly LoadColumn[],
): Pick<Site, 'deliveries' | 'pickups'> {
  const collects = /^(pick.?up|collect(ion)?|return|backhaul)$/i.test(line.fields[TYPE]);
  if (!collects && !/^(|depot|warehouse|customer|client|stop|delivery|drop.?off)$/i.test(line.fields[TYPE])) {
    line.fail(
      `column ${shown(headings[TYPE])} says ${line.quote(TYPE)}, and may say depot, delivery or pickup; ` +
        `if it does not count, give --ignore ${shown(headings[TYPE])}`,
    );
  }
  const length = Math.max(0, ...columns.map(({ measure }) => measure)) + 1;
  const [deliveries, pickups] = [Array<number>(length).fill(0), Array<number>(length).fill(0)];
  for (const { field, measure, isPickup } of columns) {
    const value = line.fields[field] ? amount(line, field, isPickup ? 'the pickup' : 'the demand') : 0;
    if (value > 0 && collects && !isPickup && columns.some((other) => other.isPickup))
      line.fail(`its type is ${line.quote(TYPE)}, but its amount is not in the column of pickups`);
    (isPickup || collects ? pickups : deliveries)[measure] += value;
  }
  return { deliveries, pickups };
}
