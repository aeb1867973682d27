/** A seeded source of random numbers: one seed gives one sequence on every machine. */
export interface Random {
  /** Uniform in [0, 1). */
  real(): number;
  /** A uniform whole number in [0, limit). */
  below(limit: number): number;
  /** Shuffles in place and returns its argument. */
  shuffle<List extends { length: number; [index: number]: unknown }>(list: List): List;
}

/** A Weyl sequence scrambled by two multiply-shift rounds: one word of state, and no allocation. */
class WeylRandom implements Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = scramble(seed | 0) ^ Math.floor(seed / 2 ** 32);
  }

  real(): number {
    this.state[0] += 0x9e3779b9 | 0;
    return (scramble(this.state[0]) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.real() * limit);
  }

  shuffle<List extends { length: number; [index: number]: unknown }>(list: List): List {
    for (let last = list.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const value = list[last];
      list[last] = list[other];
      list[other] = value;
    }
    return list;
  }
}

function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Starts the sequence of a whole-number seed. */
export function createRandom(seed: number): Random {
  return new WeylRandom(seed);
}
