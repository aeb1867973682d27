/** A piece spares the clients that it does not have, and a cluster those that all its members spare. */
export class Graph {
  readonly size: number;
  /** For each piece, the clients that it spares, as a bitset of `words` words. */
  readonly words: number;
  readonly spares: Int32Array;
  readonly bases: Float64Array;
  /** None is negative. */
  readonly slopes: Float64Array;

  constructor(
    readonly clients: number,
    readonly neighbors: readonly ReadonlySet<number>[],
    bases: readonly number[],
    slopes: readonly number[],
  ) {
    this.size = neighbors.length;
    this.words = (clients + 31) >> 5;
    this.spares = new Int32Array(this.size * this.words);
    neighbors.forEach((own, piece) => {
      for (let client = 0; client < clients; client++)
        if (!own.has(client)) this.spares[piece * this.words + (client >> 5)] |= 1 << client;
    });
    this.bases = Float64Array.from(bases);
    this.slopes = Float64Array.from(slopes);
  }

  /** What a piece adds to the worth of a cluster that spares so many clients. */
  gain(piece: number, spared: number): number {
    return this.bases[piece] + this.slopes[piece] * spared;
  }

  /** The fewest spared clients with which a piece gains this much; above `clients` if it never does. */
  sparedFor(piece: number, gain: number): number {
    let spared = 0;
    while (spared <= this.clients && this.gain(piece, spared) < gain) spared++;
    return spared;
  }

  /** How many clients a cluster spares; −1 if it is empty. */
  countSpared(cluster: readonly number[]): number {
    const { words, spares } = this;
    if (cluster.length === 0) return -1;
    let count = 0;
    for (let word = 0; word < words; word++) {
      let bits = -1;
      for (const piece of cluster) bits &= spares[piece * words + word];
      count += countBits(bits);
    }
    return count;
  }
}

export function countBits(bits: number): number {
  bits = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  bits = (bits & 0x33333333) + ((bits >>> 2) & 0x33333333);
  return Math.imul((bits + (bits >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The place of the lowest bit that is set in a word of a bitset. */
export function lowestBit(word: number, bits: number): number {
  return 32 * word + 31 - Math.clz32(bits & -bits);
}
