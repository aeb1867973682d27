import type { InputLine, InputSource } from '../../../plugin/api.js';
import { shown, unusedLabel } from '../../shared/reading.js';
import { timeOf } from '../clock.js';
import { MAX_DEPOTS, USUAL_VEHICLE } from '../network.js';
import {
  COLLECT,
  COLUMNS,
  DEMAND,
  DUE,
  PAIR,
  PENALTY,
  READY,
  SERVICE,
  WINDOW_CELL,
  X,
  Y,
} from './columns.js';
import { amount, type Contents, hasLoad } from './contents.js';
import { depotAmong, isIdleDepot, type Row } from './depots.js';
import { FleetTable } from './fleet.js';
import { loadColumnsOf, loadsIn } from './loads.js';
import { Matrix } from './matrix.js';
import { measureOf, nameOfMeasure, unitOfDistance, wordsOf } from './measures.js';
import { planeOf } from './plane.js';
import { Times, unitOfTime } from './times.js';

export interface TableFlags {
  /** The label of the depot. */
  readonly depot?: string;
  readonly speed?: number;
  readonly timesIn?: string;
}

/** A row for each depot and each order, and the further tables that the flags name. */
export function readTable(source: InputSource, { depot, speed, timesIn }: TableFlags): Contents {
  const times = new Times();
  const [fleetFile, distanceFile, timeFile] = ['fleet', 'distances', 'times'].map((flag) =>
    source.sideFile(flag),
  );
  const fleet = fleetFile && new FleetTable(fleetFile, times);
  const lengths = distanceFile && new Matrix(distanceFile, 'distance');
  const durations = timeFile && new Matrix(timeFile, 'time');
  const capacities = fleet?.capacities ?? [];
  const columns = COLUMNS.map((column, role) =>
    role === X || role === Y ? { ...column, required: !lengths && !durations } : column,
  );
  const isLoad = (heading: string, role: number): boolean =>
    ([DEMAND, COLLECT, PAIR].includes(role) || (role < 0 && wordsOf(heading).size > 0)) &&
    measureOf(heading, capacities) >= 0;
  const table = { ...source.table().records(columns, isLoad), columns };
  const lines = [...table.rows];
  if (lines.length === 0) source.fail('there is no data in it');
  const labels = labelsOf(lines, table.headings[0] !== null);
  const names = lines.map((line, row) => [
    line.fields[0] || labels[row],
    ...Object.values(table.remarks(line)),
  ]);
  const plane = planeOf(source, table, lines, lengths !== null);
  if (!lengths && !plane && fleet?.needsDistances)
    fleet.source.fail(
      'it has a cost or a limit for distance, so give --distances, or coordinates in the main table',
    );
  const unit = lengths ? unitOfDistance(lengths.heading) : plane?.unit;

  const cells = lines.map((line) => [
    ...times.window(table, line, [WINDOW_CELL, READY, DUE]),
    times.read(table, line, SERVICE, 'service'),
  ]);
  const pace = times.settle({
    speed,
    table: durations
      ? {
          unit: durations.hasClock ? 'min' : (timesIn ?? unitOfTime(durations.heading)),
          median: durations.median,
          fail: (cause) => durations.source.fail(cause),
        }
      : undefined,
    needsSpeed: lengths ? unit !== undefined : plane?.isGeographic === true,
  });
  const loads = loadColumnsOf(source, table, fleet);
  const rows = lines.map((line, row): Row => {
    const [ready, due, service] = cells[row].map((time, at) => times.valueOf(time, at === 1 ? Infinity : 0));
    if (due < ready) {
      const [from, to] = [ready, due].map((time) => timeOf(time, times.timing));
      line.fail(`the due time ${to} is before the ready time ${from}`);
    }
    const penalty = line.fields[PENALTY] ? amount(line, PENALTY, 'the penalty') : undefined;
    const remarks = table.remarks(line);
    return {
      label: labels[row],
      ...plane?.points[row],
      ...loadsIn(table, line, loads),
      ready,
      due,
      service,
      penalty,
      remarks,
      line,
    };
  });

  let usual: number | undefined;
  const usualDepot = (): number => (usual ??= rows.indexOf(depotAmong(source, rows, depot)));
  const rowOf = new Map(labels.map((label, row) => [label.normalize(), row]));
  const find = (label: string): number => rowOf.get(label.normalize()) ?? -1;
  const home = fleet ? 0 : usualDepot();
  const vehicles = fleet?.vehicles({ find, usualDepot, unit }) ?? [
    { ...USUAL_VEHICLE, start: home, end: home },
  ];
  // Beside a fleet, a depot may be one that no vehicle uses.
  const idle = [...rows.keys()].filter((row) => fleet && isIdleDepot(rows[row], depot));
  const depots = [...new Set([...vehicles.flatMap(({ start, end }) => [start, end ?? start]), ...idle])];
  if (depots.length > MAX_DEPOTS) source.fail(`the limit is ${MAX_DEPOTS} depots`);
  rows.forEach((row, at) => {
    const { line, label } = row;
    if (!depots.includes(at)) {
      if (loads.length > 0 && loads.every(({ field }) => !line.fields[field]))
        line.fail('the demand is missing');
    } else if (hasLoad(row) || row.service > 0 || row.penalty)
      line.fail(
        `${shown(label)} is the depot, whose demand${row.penalty ? ', penalty' : ''} and service time must be 0`,
      );
  });
  source.note(`depot${depots.length > 1 ? 's' : ''} ${depots.map((row) => shown(labels[row])).join(', ')}`);
  if (!lengths && plane?.isGeographic) source.note('great-circle kilometres');
  if (!lengths && !plane) source.note('times count as distances');
  if (times.unit) source.note(`plain numbers of time in ${times.unit}`);

  const listed = durations?.between(names);
  return {
    sites: rows.map((row, at) => (depots.includes(at) ? { ...row, penalty: undefined } : row)),
    depots,
    measures: capacities.length > 1 ? capacities.map(nameOfMeasure) : [''],
    fleet: vehicles,
    distance: lengths?.between(names) ?? plane?.distance ?? (listed as Contents['distance']),
    travelTime:
      listed || pace !== 1 ? (from, to, distance) => pace * (listed?.(from, to) ?? distance) : undefined,
    rounding: 'none',
    isGeographic: plane?.isGeographic,
    unit,
    timing: times.timing,
    hasSheets: true,
  };
}

/** Rows of one name are orders of their own, such as `Mill` and `Mill (2)`. */
function labelsOf(lines: readonly InputLine[], hasLabels: boolean): string[] {
  if (!hasLabels) return lines.map((_, row) => String(row));
  const taken = new Set(lines.map(({ fields }) => fields[0]));
  const counts = new Map<string, number>();
  return lines.map((line) => {
    const name =
      line.fields[0] || line.fail('the customer is missing; if it is the one above, give --missing above');
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const label = count === 1 ? name : unusedLabel(name, taken, count);
    taken.add(label);
    return label;
  });
}
