/** More than the error of a root, and less than the root of a whole number below 1e16 can miss a whole number by. */
const NOISE = 1e-9;

/** The ways to round a distance, with the words that tell the user so. */
export const ROUNDINGS: Readonly<Record<Rounding, { words: string; round: (value: number) => number }>> = {
  nearest: { words: 'rounded to whole numbers', round: (value) => Math.floor(value + 0.5 + NOISE) },
  down: { words: 'rounded down', round: (value) => Math.floor(value + NOISE) },
  up: { words: 'rounded up', round: (value) => Math.ceil(value - NOISE) + 0 },
  'down-1': {
    words: 'cut off after one decimal',
    round: (value) => Math.floor(10 * value + NOISE) / 10,
  },
  none: { words: 'not rounded', round: (value) => value },
};

export type Rounding = 'nearest' | 'down' | 'up' | 'down-1' | 'none';

export interface Point {
  readonly x: number;
  readonly y: number;
}

export function euclidean(from: Point, to: Point): number {
  return Math.sqrt((from.x - to.x) ** 2 + (from.y - to.y) ** 2);
}

const EARTH_RADIUS_KM = 6371;

/** In kilometres on a sphere, between points whose x is a longitude and y a latitude in degrees. */
export function greatCircle(from: Point, to: Point): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number): number => Math.sin((degrees * radians) / 2) ** 2;
  const across = Math.cos(from.y * radians) * Math.cos(to.y * radians) * haversine(to.x - from.x);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine(to.y - from.y) + across)));
}

/** A square table, row by row, with 0 on its diagonal. */
export function tableOf(size: number, entry: (from: number, to: number) => number): Float64Array {
  const table = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) if (from !== to) table[from * size + to] = entry(from, to);
  }
  return table;
}
