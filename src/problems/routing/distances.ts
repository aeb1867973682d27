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

/** A square table, row by row, with 0 on its diagonal. */
export function tableOf(size: number, entry: (from: number, to: number) => number): Float64Array {
  const table = new Float64Array(size * size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) if (from !== to) table[from * size + to] = entry(from, to);
  }
  return table;
}
