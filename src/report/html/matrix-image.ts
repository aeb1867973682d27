import { encode } from 'fast-png';
import { latin1 } from '../../platform/index.js';
import type { MatrixPicture } from '../../plugin/presentation.js';

/** Both show on a light and on a dark page, and they differ in lightness as well as in hue. */
export const cellColours = { given: [47, 111, 196], added: [245, 166, 53] } as const;

/** The most pixels along either side. A larger matrix is averaged over blocks. */
const mostPixels = 600;

/** The shades of a block that is partly filled. Few shades keep the image small. */
const shades = 16;

/** The rows group by group, and alike columns side by side. */
export interface MatrixImage {
  readonly url: string;
  readonly width: number;
  readonly height: number;
  /** The picture's columns, from left to right. */
  readonly order: readonly number[];
  readonly givenCells: number;
  readonly addedCells: number;
}

/** Puts the columns of the first group first, and breaks ties by the next group, and so on. */
function orderColumns(count: number, reaches: readonly Int32Array[]): number[] {
  // Each group, from the last, moves its columns to the front and keeps their order.
  const rank = Float64Array.from({ length: count }, (_, column) => column);
  let front = 0;
  for (const reach of reaches.toReversed()) {
    front -= reach.length;
    reach.toSorted((a, b) => rank[a] - rank[b]).forEach((column, place) => (rank[column] = front + place));
  }
  return [...rank.keys()].sort((a, b) => rank[a] - rank[b]);
}

/** The pixel of each of `count` places along one side, and how many places each pixel holds. */
export function bin(count: number): { pixelOf: Int32Array; sizes: Float64Array } {
  const sizes = new Float64Array(Math.min(count, mostPixels));
  const pixelOf = Int32Array.from({ length: count }, (_, place) =>
    Math.floor((place * sizes.length) / count),
  );
  for (const pixel of pixelOf) sizes[pixel]++;
  return { pixelOf, sizes };
}

/** Mixes the two colours by their cells, and is as opaque as the block is full. */
function blend(given: number, delivered: number, cells: number): number[] {
  if (delivered === 0) return [0, 0, 0, 0];
  const mix = Math.round((shades * given) / delivered) / shades;
  const colour = cellColours.given.map(
    (value, channel) => mix * value + (1 - mix) * cellColours.added[channel],
  );
  return [...colour, (255 * Math.ceil((shades * delivered) / cells)) / shades];
}

export function pngUrl(width: number, height: number, data: Uint8ClampedArray): string {
  return `data:image/png;base64,${btoa(latin1(encode({ width, height, data }, { zlib: { level: 6 } })))}`;
}

/** Draws groups of rows as a PNG, without ever holding the full matrix. */
export function drawMatrix(picture: MatrixPicture, groups: readonly (readonly number[])[]): MatrixImage {
  const reaches = groups.map((items) => {
    const reach = new Set<number>();
    for (const item of items) for (const column of picture.row(item)) reach.add(column);
    return Int32Array.from(reach);
  });
  const order = orderColumns(picture.columns.length, reaches);
  const [rows, columns] = [bin(groups.flat().length), bin(order.length)];
  const [height, width] = [rows.sizes.length, columns.sizes.length];
  const pixelOf = new Int32Array(order.length);
  order.forEach((column, place) => (pixelOf[column] = columns.pixelOf[place]));

  const given = new Float64Array(width * height);
  const delivered = new Float64Array(width * height);
  let place = 0;
  for (const [index, items] of groups.entries()) {
    const reach = new Float64Array(width);
    for (const column of reaches[index]) reach[pixelOf[column]]++;
    for (const item of items) {
      const start = width * rows.pixelOf[place++];
      for (const column of picture.row(item)) given[start + pixelOf[column]]++;
      for (let pixel = 0; pixel < width; pixel++) delivered[start + pixel] += reach[pixel];
    }
  }

  const data = new Uint8ClampedArray(4 * width * height);
  for (let pixel = 0; pixel < given.length; pixel++) {
    const cells = rows.sizes[Math.floor(pixel / width)] * columns.sizes[pixel % width];
    data.set(blend(given[pixel], delivered[pixel], cells), 4 * pixel);
  }
  const givenCells = given.reduce((total, cells) => total + cells, 0);
  const addedCells = delivered.reduce((total, cells) => total + cells, 0) - givenCells;
  return { url: pngUrl(width, height, data), width, height, order, givenCells, addedCells };
}
