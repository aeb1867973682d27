import { Leaders } from './leaders.js';
import { type SetList, sharedWords } from './set-list.js';

/** A longer list of sets goes to shared memory, so that handing its node to another thread copies nothing. */
const SHARED_FROM = 4096;
const BUCKETS = 256;

/** The sets that one node of the k-median search may still choose, with their profits at the last prices. */
export class Candidates {
  count = 0;
  /** Members looked at so far, roughly. */
  work = 0;
  readonly leaders: Leaders;
  private sets = new Int32Array(0);
  private profits = new Float32Array(0);
  private readonly banned: Uint8Array;
  private readonly histogram = new Int32Array(BUCKETS + 1);

  constructor(private readonly list: SetList) {
    this.banned = new Uint8Array(list.records.length / list.stride);
    this.leaders = new Leaders(Math.min(list.instance.k, list.prices.length));
  }

  /** Starts from some sets (all, if null), less the banned ones. */
  load(from: Int32Array | null, banned: readonly number[]): void {
    const length = from?.length ?? this.banned.length;
    if (this.sets.length < length) {
      this.sets = new Int32Array(length);
      this.profits = new Float32Array(length);
    }
    for (const set of banned) this.banned[set] = 1;
    let count = 0;
    for (let place = 0; place < length; place++) {
      const set = from ? from[place] : place;
      this.sets[count] = set;
      count += 1 - this.banned[set];
    }
    for (const set of banned) this.banned[set] = 0;
    this.count = count;
  }

  at(place: number): number {
    return this.sets[place];
  }

  /**
   * Returns Σ prices − the `wanted` best profits, a lower bound on what the services pay. Then drops each set
   * that would lift the bound to `limit` by taking the last leader's place.
   */
  price(prices: Float64Array, wanted: number, limit: number): number {
    const { records, stride, instance } = this.list;
    const { weights } = instance;
    const { sets, profits, leaders, count } = this;
    leaders.reset(wanted);
    for (let place = 0; place < count; place++) {
      const start = sets[place] * stride;
      const reach = records[start];
      let twice = 0;
      for (let word = 1; word < stride; word++) {
        for (let bits = records[start + word]; bits !== 0; bits &= bits - 1) {
          const service = 32 * word - 1 - Math.clz32(bits & -bits);
          const gain = prices[service] - weights[service] * reach;
          twice += gain + Math.abs(gain);
        }
      }
      profits[place] = twice / 2;
      if (twice > 2 * leaders.entry) leaders.enter(twice / 2, sets[place]);
    }
    this.work += 40 * count;
    let bound = -leaders.total;
    for (let service = 0; service < prices.length; service++) bound += prices[service];
    // Rounding to 32 bits is monotone, so comparing rounded values drops no set that exact ones would keep.
    this.keepFrom(Math.fround(leaders.entry - (limit - bound)));
    return bound;
  }

  /** About the `size` most profitable sets. */
  best(size: number): Int32Array {
    const { sets, profits, histogram, count } = this;
    if (count <= 1.5 * size) return sets.slice(0, count);
    let lowest = Infinity;
    let highest = 0;
    for (let place = 0; place < count; place++) {
      lowest = Math.min(lowest, profits[place]);
      highest = Math.max(highest, profits[place]);
    }
    const scale = highest > lowest ? BUCKETS / (highest - lowest) : 0;
    histogram.fill(0);
    for (let place = 0; place < count; place++) histogram[((highest - profits[place]) * scale) | 0]++;
    let last = 0;
    let above = 0;
    while (above + histogram[last] < size) above += histogram[last++];
    const best = new Int32Array(size);
    for (let place = 0, sure = 0, tied = above; place < count; place++) {
      const bucket = ((highest - profits[place]) * scale) | 0;
      if (bucket < last) best[sure++] = sets[place];
      else if (bucket === last && tied < size) best[tied++] = sets[place];
    }
    return best;
  }

  /** The sets, for children to start from. `inherited` is reused if little was dropped, to save memory. */
  snapshot(inherited: Int32Array | null): Int32Array {
    if (this.count < SHARED_FROM) return this.sets.slice(0, this.count);
    if (inherited && this.count > 0.9 * inherited.length) return inherited;
    const copy = sharedWords(this.count);
    copy.set(this.sets.subarray(0, this.count));
    return copy;
  }

  private keepFrom(least: number): void {
    const { sets, profits, count } = this;
    let kept = 0;
    for (let place = 0; place < count; place++) {
      if (profits[place] < least) continue;
      sets[kept] = sets[place];
      profits[kept++] = profits[place];
    }
    this.count = kept;
  }
}
