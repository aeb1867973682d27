// AssemblyScript. The labels at one state, with dominance among them and joins with them.
import { face, handicapOf, itemWords, penaltyOf, remembered, signatureOf, unsharedAt, words } from './marks';
import { Bits, listOf, moved, Reals, spend, zeroed } from './memory';
import { levels } from './network';

const FIRST_ROWS = 32;
/** Four rows share a block, which holds their costs, their signatures and their last levels in 32 bits each. */
const BLOCK = 48;

/** A label is dropped once its state has so many that are no dearer, which loses paths. 0 is no limit. */
export let rivals = 0;
export let labelBytes = 0;
let bitsOffset = 0;
let facing = changetype<Bits>(0);

export function layOutLabels(mostRivals: i32): void {
  rivals = mostRivals;
  bitsOffset = <i32>offsetof<Label>() + 8 * levels;
  labelBytes = bitsOffset + 8 * words;
  facing = listOf<u64>(words, 0);
}

/** Its levels and its marks follow it. */
@final
@unmanaged
export class Label {
  cost: f64;
  /** The least cost up to its row, and the least first level from its row on. They let a scan stop early. */
  cheapest: f64;
  earliest: f64;
  /** The slot and the row that it came from, and how many items its path covers. */
  slot: i32;
  parent: i32;
  size: i32;
  signature: i32;

  @inline
  get levels(): Reals {
    return changetype<Reals>(changetype<usize>(this) + offsetof<Label>());
  }

  @inline
  get bits(): Bits {
    return changetype<Bits>(changetype<usize>(this) + bitsOffset);
  }

  @inline
  after(rows: i32): Label {
    return changetype<Label>(changetype<usize>(this) + rows * labelBytes);
  }
}

/** Its rows rise roughly by their first level. */
@final
@unmanaged
export class Front {
  /** The least cost of any label. */
  cheapest: f64;
  /** Any further label is needless if its cost is at least `ceiling`, and its first level at least `ceilingFrom`. */
  ceiling: f64;
  ceilingFrom: f64;
  state: i32;
  /** The bits of a signature that stand for one item only. */
  unshared: i32;
  count: i32;
  rows: i32;
  first: Label;
  blocks: usize;
  /** With a limit on rivals, the least costs in rising order. */
  least: Reals;
  /** The row that dominated last, and so is likely to again; and the one that the last `join` chose. */
  champion: i32;
  partner: i32;

  static at(state: i32): Front {
    const front = zeroed<Front>(offsetof<Front>());
    front.state = state;
    front.unshared = unsharedAt(state);
    front.cheapest = front.ceiling = Infinity;
    front.ceilingFrom = -Infinity;
    front.least = listOf<f64>(rivals, Infinity);
    return front;
  }

  append(label: Label): void {
    const row = this.count;
    if (row == this.rows) {
      this.rows = max(FIRST_ROWS, 2 * row);
      this.first = changetype<Label>(
        moved(changetype<usize>(this.first), row * labelBytes, this.rows * labelBytes),
      );
      this.blocks = moved(this.blocks, (row >> 2) * BLOCK, (this.rows >> 2) * BLOCK);
    }
    const copy = this.first.after(this.count++);
    for (let at = 0; at < labelBytes; at += 8)
      store<u64>(changetype<usize>(copy) + at, load<u64>(changetype<usize>(label) + at));
    const block = this.blocks + (row >> 2) * BLOCK;
    if ((row & 3) == 0) v128.store(block, f32x4.splat(NaN));
    store<f32>(block + 4 * (row & 3), <f32>label.cost);
    store<i32>(block + 4 * (row & 3), label.signature, 16);
    store<f32>(block + 4 * (row & 3), <f32>label.levels[levels - 1], 32);
    copy.cheapest = this.cheapest = min(this.cheapest, label.cost);
    const level = (copy.earliest = label.levels[0]);
    for (let above = row - 1; above >= 0 && this.first.after(above).earliest > level; above--)
      this.first.after(above).earliest = level;
    if (label.cost < this.ceiling) this.lowerCeiling(label);
    spend(20);
  }

  /** The ceiling is the cost of the last rival that a label can bear, or that of a label which remembers nothing. */
  private lowerCeiling(label: Label): void {
    const cost = label.cost;
    let ceiling = levels > 1 ? Infinity : cost + handicapOf(this.state, label.bits);
    if (rivals > 0) {
      const least = this.least;
      let place = rivals - 1;
      for (; place > 0 && least[place - 1] > cost; place--) least[place] = least[place - 1];
      least[place] = cost;
      ceiling = min(ceiling, least[rivals - 1]);
    }
    this.ceiling = min(this.ceiling, ceiling);
    this.ceilingFrom = max(this.ceilingFrom, label.levels[0]);
  }

  /** Whether a row from `from` on dominates a label at the same state. */
  @inline
  dominates(label: Label, from: i32): bool {
    if (this.count == from) return false;
    const champion = this.first.after(this.champion);
    return (
      ((champion.signature & ~label.signature) == 0 && this.beats(champion, label)) || this.scan(label, from)
    );
  }

  private scan(label: Label, from: i32): bool {
    const cost = f32x4.splat(<f32>label.cost);
    const absent = i32x4.splat(~label.signature);
    const level = f32x4.splat(<f32>label.levels[levels - 1]);
    const top = (this.count - 1) >> 2;
    let block = top;
    for (let at = this.blocks + block * BLOCK; block >= from >> 2; block--, at -= BLOCK) {
      let lanes = inline.always(lanesWithin(at, cost, absent, level));
      for (; lanes != 0; lanes &= lanes - 1) {
        spend(4);
        const row = 4 * block + ctz(lanes);
        if (!this.beats(this.first.after(row), label)) continue;
        this.champion = row;
        spend(top - block);
        return true;
      }
      if ((block & 7) == 0 && this.first.after(4 * block).cheapest > label.cost) break;
    }
    spend(top - block);
    return false;
  }

  /**
   * A label dominates another if every way on is open to it too, and costs it no more in all. So it has no higher level, remembers
   * no further item, and is cheaper by the penalty of each cut whose count is higher. A count is below its divisor, so that falls due once at most.
   */
  @inline
  private beats(label: Label, other: Label): bool {
    let lead = other.cost - label.cost;
    if (lead < 0) return false;
    for (let level = 0; level < levels; level++) if (label.levels[level] > other.levels[level]) return false;
    const bits = label.bits;
    const otherBits = other.bits;
    for (let word = 0; word < itemWords; word++)
      if (bits[word] & ~otherBits[word] & remembered[this.state * itemWords + word]) return false;
    for (let word = itemWords; word < words; word++) {
      const alone = bits[word] & ~otherBits[word];
      lead -= inline.always(penaltyOf(word, alone));
      if (lead < 0) return false;
    }
    return true;
  }

  /** How many leading rows may fit a path from the other end that arrives with this first level. */
  @inline
  fitting(arriving: f64): i32 {
    let end = 0;
    for (let high = this.count; end < high;) {
      const middle = (end + high) >> 1;
      const fits = this.first.after(middle).earliest + arriving <= 0;
      end = select<i32>(middle + 1, end, fits);
      high = select<i32>(high, middle, fits);
    }
    spend(10);
    return end;
  }

  /**
   * The least that a label here adds to a path from the other end, which arrives over an arc with these levels and marks, if that is
   * below `limit`; otherwise Infinity. With `any`, the first below `limit` will do. The two ends count levels with opposite signs, so
   * they fit if each sum is at most 0.
   */
  join(arc: i32, arriving: Reals, bits: Bits, limit: f64, any: bool): f64 {
    const end = this.fitting(arriving[0]);
    if (end == 0 || this.first.after(end - 1).cheapest >= limit) return Infinity;
    face(arc, bits, facing);
    let best = Infinity;
    const held = i32x4.splat(signatureOf(this.state, bits) & this.unshared);
    const level = f32x4.splat(<f32>-arriving[levels - 1]);
    const top = (end - 1) >> 2;
    let block = top;
    for (let at = this.blocks + block * BLOCK; block >= 0; block--, at -= BLOCK) {
      const below = f32x4.splat(<f32>limit);
      for (let lanes = inline.always(lanesWithin(at, below, held, level)); lanes != 0; lanes &= lanes - 1) {
        spend(4);
        const row = 4 * block + ctz(lanes);
        const cost = costBeside(this.first.after(row), arriving, limit);
        if (cost >= limit) continue;
        limit = best = cost;
        this.partner = row;
        if (any) return best;
      }
      if ((block & 1) == 0 && this.first.after(4 * block).cheapest >= limit) break;
    }
    spend(top - block);
    return best;
  }
}

/** The rows of a block with at most this cost and last level, and none of these bits. Rounding to 32 bits keeps the order, so it misses none. */
function lanesWithin(block: usize, cost: v128, barred: v128, level: v128): i32 {
  const isLower = v128.and(f32x4.le(v128.load(block), cost), f32x4.le(v128.load(block, 32), level));
  return i32x4.bitmask(v128.and(isLower, i32x4.eq(v128.and(v128.load(block, 16), barred), i32x4.splat(0))));
}

/** A label's cost with the penalties that fall due where it meets `facing`, as far as that is below `limit`. */
function costBeside(label: Label, arriving: Reals, limit: f64): f64 {
  const bits = label.bits;
  for (let word = 0; word < itemWords; word++) if (bits[word] & facing[word]) return Infinity;
  for (let level = 0; level < levels; level++) if (label.levels[level] + arriving[level] > 0) return Infinity;
  let cost = label.cost;
  for (let word = itemWords; word < words && cost < limit; word++)
    cost += penaltyOf(word, bits[word] & facing[word]);
  return cost;
}
