import type { SubsetCut } from '../../oracle.js';
import type { Network } from './network.js';
import { NONE } from './unfold.js';

/**
 * The bits that a label carries: first the items that it remembers, then for each cut whether its count is 1.
 * At a state they become `(bits & keep) ^ flip`. A bit that is set in both the label and `flip` is an item
 * that would repeat, or a cut whose penalty is due. The rule reads the same from either end of a path.
 */
export class Marks {
  readonly itemWords: number;
  readonly words: number;
  /** By state, `words` each. */
  readonly keep: Int32Array;
  readonly flip: Int32Array;
  /** Likewise, the bits that dominance looks at. */
  readonly compared: Int32Array;
  /** By bit. */
  private readonly penalties: Float64Array;

  /**
   * `remembered` has a set of items for each state. If `relaxed`, labels forget the others there. If not, no
   * item can repeat, but dominance overlooks the others, and may lose paths.
   */
  constructor(network: Network, cuts: readonly SubsetCut[], remembered: Int32Array, relaxed: boolean) {
    const { states, itemWords } = network;
    const words = itemWords + Math.ceil(cuts.length / 32);
    this.itemWords = itemWords;
    this.words = words;
    const keep = (this.keep = new Int32Array(states * words).fill(-1));
    const flip = (this.flip = new Int32Array(states * words));
    this.compared = new Int32Array(states * words).fill(-1);
    this.penalties = new Float64Array(32 * words);
    const statesOf: number[][] = [];
    network.item.forEach((item, state) => {
      if (item !== NONE) {
        (statesOf[item] ??= []).push(state);
        flip[state * words + (item >> 5)] = 1 << item;
        keep.fill(0, state * words + itemWords, (state + 1) * words);
      }
      for (let word = 0; word < itemWords; word++) {
        (relaxed ? keep : this.compared)[state * words + word] = remembered[state * itemWords + word];
      }
    });
    cuts.forEach(({ items, memory, penalty }, cut) => {
      const bit = 32 * itemWords + cut;
      const mark = (masks: Int32Array, marked: Iterable<number>): void => {
        for (const item of marked)
          for (const state of statesOf[item] ?? []) masks[state * words + (bit >> 5)] |= 1 << bit;
      };
      this.penalties[bit] = penalty;
      mark(flip, items);
      mark(keep, memory ?? statesOf.keys());
    });
  }

  /** The sum of the penalties of the cuts in one word. */
  penalty(word: number, cuts: number): number {
    let sum = 0;
    for (; cuts !== 0; cuts &= cuts - 1) sum += this.penalties[32 * word + 31 - Math.clz32(cuts & -cuts)];
    return sum;
  }

  /**
   * How much cheaper a label must be to dominate any other at its state: Infinity if it remembers an earlier
   * item.
   */
  handicap(state: number, bits: Int32Array, at: number): number {
    const { words, itemWords, compared, flip } = this;
    let sum = 0;
    for (let word = 0, mask = state * words; word < words; word++, mask++) {
      if (word >= itemWords) sum += this.penalty(word, bits[at + word]);
      else if ((bits[at + word] & compared[mask] & ~flip[mask]) !== 0) return Infinity;
    }
    return sum;
  }

  /** The items that dominance compares at a state, folded into one word. A subset's word is a subset. */
  signature(state: number, bits: Int32Array, at: number): number {
    let folded = 0;
    for (let word = 0; word < this.itemWords; word++)
      folded |= bits[at + word] & this.compared[state * this.words + word];
    return folded;
  }

  /**
   * Writes a label's bits on reaching a state. Returns the penalties due there: Infinity if an item repeats.
   */
  enter(state: number, bits: Int32Array, at: number, into: Int32Array, to: number): number {
    const { words, itemWords, keep, flip } = this;
    let due = 0;
    for (let word = 0, mask = state * words; word < words; word++, mask++) {
      const again = bits[at + word] & flip[mask];
      if (again !== 0) {
        if (word < itemWords) return Infinity;
        due += this.penalty(word, again);
      }
      into[to + word] = (bits[at + word] & keep[mask]) ^ flip[mask];
    }
    return due;
  }
}
