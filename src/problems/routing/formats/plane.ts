// The coordinates in the main table.
import type { InputLine, InputRecords, InputSource } from '../../../plugin/api.js';
import { shown } from '../../shared/reading.js';
import { euclidean, greatCircle, type Point } from '../distances.js';
import { X, Y } from './columns.js';
import { type Contents, coordinate } from './contents.js';
import { unitOfDistance } from './measures.js';

const LONGITUDE = /(?<!\p{L})(lon|lng|long)(?!\p{L})|longitude/iu;
const LATITUDE = /(?<!\p{L})lat(?!\p{L})|latitude/iu;

interface Plane extends Pick<Contents, 'unit' | 'isGeographic' | 'distance'> {
  readonly points: readonly (Point | null)[];
}

/** The coordinates, or null if there are none. Those that are only drawn may have gaps. */
export function planeOf(
  source: InputSource,
  { headings, units }: InputRecords,
  lines: readonly InputLine[],
  isDrawn: boolean,
): Plane | null {
  if (headings[X] === null || headings[Y] === null) return null;
  const [x, y] = [X, Y].map((role) => (headings[role] ?? '').replace(/([a-z])([A-Z])/g, '$1 $2'));
  const isGeographic = LONGITUDE.test(x) && LATITUDE.test(y);
  if (!isGeographic && [x, y].some((heading) => LONGITUDE.test(heading) || LATITUDE.test(heading)))
    source.fail('give the longitude as x and the latitude as y, under headings that say so');
  if (units[X] && units[Y] && units[X] !== units[Y])
    source.fail(
      `columns ${shown(headings[X])} and ${shown(headings[Y])} differ in their unit; convert them to one`,
    );
  // A further order for a place need not repeat where that is.
  const known = new Map<string, Point>();
  const points = lines.map((line) => {
    const [name] = line.fields;
    if (!line.fields[X] && !line.fields[Y] && (isDrawn || known.has(name))) return known.get(name) ?? null;
    const point = pointOf(line, isGeographic);
    if (name) known.set(name, point);
    return point;
  });
  const measure = isGeographic ? greatCircle : euclidean;
  return {
    points,
    isGeographic,
    unit: isGeographic ? 'km' : unitOfDistance(units[X]),
    distance: (from, to) => measure(points[from] as Point, points[to] as Point),
  };
}

function pointOf(line: InputLine, isGeographic: boolean): Point {
  // Degrees have no thousands, so any mark in them is a decimal one.
  const degrees = (index: number): number =>
    isGeographic ? Number(line.fields[index].replace(',', '.')) : NaN;
  const x = degrees(X) || coordinate(line, X, 'the x coordinate');
  const y = degrees(Y) || coordinate(line, Y, 'the y coordinate');
  if (isGeographic && (Math.abs(x) > 360 || Math.abs(y) > 90))
    line.fail(`${x} and ${y} are no longitude and latitude in degrees`);
  return { x, y };
}
