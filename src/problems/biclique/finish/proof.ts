// What the finish tells a certificate. See "Lists, in biclique completion" in docs/reference/certificates-format.md.
import { sharedBuffer } from '../../../plugin/api.js';

/** In a certificate, prices are whole multiples of one over this. */
export const PRICE_SCALE = 256;

/** A node with two or more sets to go: all prices under which sets were dropped or a bound was taken, and the members of the set that it branches on. */
export interface PricesStep {
  readonly path: string;
  readonly scale: number;
  readonly prices: number[][];
  readonly set?: number[];
}

export interface Certify {
  list(strays?: { scale: number; prices: number[]; profit: number }): void;
  prices(step: PricesStep): void;
}

/** How a list was thinned. */
export interface Thinning {
  readonly prices: Float64Array;
  readonly profit: number;
  /** For a certificate, the steps of the search for strays. Each task clones the list, so they are in shared memory, as lines of JSON. */
  readonly steps: Uint8Array;
}

export function packSteps(lines: readonly string[]): Uint8Array {
  const bytes = new Uint8Array(sharedBuffer(lines.reduce((length, line) => length + line.length + 1, 0)));
  const encoder = new TextEncoder();
  let end = 0;
  for (const line of lines) {
    bytes.set(encoder.encode(`${line}\n`), end);
    end += line.length + 1;
  }
  return bytes;
}

/** Records the top of a list if the search is there, and gives what records the nodes below. Those of a thinned list have no stray. */
export function recorderFor(
  certify: Certify,
  thinning: Thinning | undefined,
  atTop: boolean,
): Certify['prices'] {
  if (!thinning) {
    if (atTop) certify.list();
    return certify.prices;
  }
  if (atTop) {
    const prices = Array.from(thinning.prices, (price) => PRICE_SCALE * price);
    certify.list({ scale: PRICE_SCALE, prices, profit: PRICE_SCALE * thinning.profit });
    for (const line of new TextDecoder().decode(thinning.steps.slice()).split('\n'))
      if (line) certify.prices(JSON.parse(line));
  }
  return (step) => certify.prices({ ...step, path: `0${step.path}` });
}
