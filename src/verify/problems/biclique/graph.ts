/** What a search for closed sets seeks: see closed-sets.ts. */
export interface Terms {
  readonly threshold: number;
  /** By piece. */
  readonly leastGains: readonly number[];
  readonly tick: () => void;
}

/** Takes a closed set: its members, its number of clients, and its worth. */
export type Report = (members: number[], spared: number, worth: number) => void;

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
    /** By piece and client: what it loses besides its slope if the client is reached. A search may ignore that. */
    readonly surcharges: readonly Float64Array[] | null = null,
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
    if (cluster.length === 0) return -1;
    let count = 0;
    for (let word = 0; word < this.words; word++) count += countBits(this.sparedBy(cluster, word));
    return count;
  }

  /** Whether some of the members, which lose at most `budget` together, make a cluster reach all that the members do. */
  canComplete(
    cluster: readonly number[],
    members: readonly number[],
    gain: (piece: number) => number,
    budget: number,
  ): boolean {
    for (let word = 0; word < this.words; word++) {
      const lacking = this.sparedBy(cluster, word) & ~this.sparedBy(members, word);
      if (lacking === 0) continue;
      // One of the further members has this client.
      const client = lowestBit(word, lacking);
      return members.some((piece) => {
        const left = budget + gain(piece);
        return (
          left >= 0 &&
          this.neighbors[piece].has(client) &&
          this.canComplete([...cluster, piece], members, gain, left)
        );
      });
    }
    return true;
  }

  /** One word of the bitset of the clients that a cluster spares. */
  sparedBy(cluster: readonly number[], word: number): number {
    let bits = -1 >>> Math.max(0, 32 * (word + 1) - this.clients);
    for (const piece of cluster) bits &= this.spares[piece * this.words + word];
    return bits;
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
