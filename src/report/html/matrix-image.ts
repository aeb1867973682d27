import { encode } from 'fast-png';
import { latin1 } from '../../platform/index.js';
import { type BicliqueInstance, clientsOf } from '../../problems/biclique/instance.js';

/** Both show on a light and on a dark page, and they differ in lightness as well as in hue. */
export const edgeColours = { given: [47, 111, 196], added: [245, 166, 53] } as const;

/** The most pixels along either side. A larger matrix is averaged over blocks. */
const mostPixels = 600;

/** The shades of a block that is partly filled. Few shades keep the image small. */
const shades = 16;

/** The matrix of a clustering: services cluster by cluster, and alike clients side by side. */
export interface MatrixImage {
  readonly url: string;
  readonly width: number;
  readonly height: number;
  /** The client of each column. */
  readonly clients: readonly number[];
  readonly givenEdges: number;
  readonly addedEdges: number;
}

/** Puts the clients of the first cluster first, and breaks ties by the next cluster, and so on. */
function orderClients(count: number, reaches: readonly Int32Array[]): number[] {
  // Each cluster, from the last, moves its clients to the front and keeps their order.
  const rank = Float64Array.from({ length: count }, (_, client) => client);
  let front = 0;
  for (const reach of reaches.toReversed()) {
    front -= reach.length;
    reach.toSorted((a, b) => rank[a] - rank[b]).forEach((client, place) => (rank[client] = front + place));
  }
  return [...rank.keys()].sort((a, b) => rank[a] - rank[b]);
}

/** The pixel of each of `count` places along one side, and how many places each pixel holds. */
function bin(count: number): { pixelOf: Int32Array; sizes: Float64Array } {
  const sizes = new Float64Array(Math.min(count, mostPixels));
  const pixelOf = Int32Array.from({ length: count }, (_, place) =>
    Math.floor((place * sizes.length) / count),
  );
  for (const pixel of pixelOf) sizes[pixel]++;
  return { pixelOf, sizes };
}

/** Mixes the two colours by their edges, and is as opaque as the block is full. */
function blend(given: number, delivered: number, cells: number): number[] {
  if (delivered === 0) return [0, 0, 0, 0];
  const mix = Math.round((shades * given) / delivered) / shades;
  const colour = edgeColours.given.map(
    (value, channel) => mix * value + (1 - mix) * edgeColours.added[channel],
  );
  return [...colour, (255 * Math.ceil((shades * delivered) / cells)) / shades];
}

/** Draws a clustering as a PNG, without ever holding the full matrix. */
export function drawMatrix(
  instance: BicliqueInstance,
  clusters: readonly (readonly number[])[],
): MatrixImage {
  const reaches = clusters.map((services) => clientsOf(instance, services));
  const clients = orderClients(instance.clients, reaches);
  const [rows, columns] = [bin(clusters.flat().length), bin(clients.length)];
  const [height, width] = [rows.sizes.length, columns.sizes.length];
  const columnOf = new Int32Array(clients.length);
  clients.forEach((client, place) => (columnOf[client] = columns.pixelOf[place]));

  const given = new Float64Array(width * height);
  const delivered = new Float64Array(width * height);
  let place = 0;
  for (const [index, services] of clusters.entries()) {
    const reach = new Float64Array(width);
    for (const client of reaches[index]) reach[columnOf[client]]++;
    for (const service of services) {
      const start = width * rows.pixelOf[place++];
      for (const client of instance.neighbors[service]) given[start + columnOf[client]]++;
      for (let column = 0; column < width; column++) delivered[start + column] += reach[column];
    }
  }

  const data = new Uint8ClampedArray(4 * width * height);
  for (let pixel = 0; pixel < given.length; pixel++) {
    const cells = rows.sizes[Math.floor(pixel / width)] * columns.sizes[pixel % width];
    data.set(blend(given[pixel], delivered[pixel], cells), 4 * pixel);
  }
  const png = encode({ width, height, data }, { zlib: { level: 6 } });
  const givenEdges = given.reduce((total, edges) => total + edges, 0);
  const addedEdges = delivered.reduce((total, edges) => total + edges, 0) - givenEdges;
  return {
    url: `data:image/png;base64,${btoa(latin1(png))}`,
    width,
    height,
    clients,
    givenEdges,
    addedEdges,
  };
}
