import { Leaders } from './leaders.js';
import type { SetList } from './set-list.js';

const STEPS = 40;
/** The first step as a share of Polyak's, and its factors after a step that gained and one that did not. */
const FIRST_STEP = 0.3;
const GROW = 2;
const SHRINK = 0.85;
/** The weight of the newest subgradient in the direction. */
const NOVELTY = 0.15;

/**
 * The most profitable sets of a node, unpacked for subgradient steps on the prices. The value over the core
 * is no bound: prices found here are then checked against all the node's sets.
 */
export class Core {
  /** By place in the core: how often the set was among the leaders, the later steps counting more. */
  private usage = new Float64Array(0);
  sets: Int32Array = new Int32Array(0);
  /** Entries looked at so far. */
  work = 0;
  private starts = new Int32Array(0);
  private services = new Int32Array(0);
  private charges = new Float64Array(0);
  private readonly leaders: Leaders;
  private readonly direction: Float64Array;
  private readonly slope: Float64Array;
  private readonly trial: Float64Array;

  constructor(private readonly list: SetList) {
    const { length } = list.prices;
    this.leaders = new Leaders(Math.min(list.instance.k, length));
    this.direction = new Float64Array(length);
    this.slope = new Float64Array(length);
    this.trial = new Float64Array(length);
  }

  /** Unpacks the sets, without the members that cannot gain in them under their price caps. */
  load(sets: Int32Array, caps: Float64Array): void {
    const { records, stride, instance } = this.list;
    this.sets = sets;
    if (this.starts.length <= sets.length) {
      this.starts = new Int32Array(2 * sets.length + 1);
      this.usage = new Float64Array(2 * sets.length);
      this.services = new Int32Array(2 * sets.length * caps.length);
      this.charges = new Float64Array(this.services.length);
    }
    const { starts, services, charges } = this;
    let length = 0;
    for (let place = 0; place < sets.length; place++) {
      const start = sets[place] * stride;
      for (let word = 1; word < stride; word++) {
        for (let bits = records[start + word]; bits !== 0; bits &= bits - 1) {
          const service = 32 * word - 1 - Math.clz32(bits & -bits);
          services[length] = service;
          charges[length] = instance.weights[service] * records[start];
          if (charges[length] < caps[service]) length++;
        }
      }
      starts[place + 1] = length;
    }
  }

  /**
   * A set that the last steps used much and that has many members. Choosing it caps many prices; a small set
   * gets in no other's way, and branching on those makes the tree a hundred times larger on dense graphs.
   */
  branchingSet(): number {
    const { usage, starts, sets } = this;
    const score = (place: number): number => usage[place] * (starts[place + 1] - starts[place]) ** 1.5;
    let best = 0;
    for (let place = 1; place < sets.length; place++)
      if (usage[place] > 0 && score(place) > score(best)) best = place;
    return sets[best];
  }

  /**
   * The volume algorithm on Σ prices − the `count` best profits.
   * Leaves the best prices, and returns their value.
   */
  optimize(prices: Float64Array, caps: Float64Array, count: number, goal: number): number {
    const { trial, direction, slope } = this;
    trial.set(prices);
    this.usage.fill(0);
    let best = this.evaluate(count, 1);
    direction.set(slope);
    let share = FIRST_STEP;
    for (let step = 0; step < STEPS && best < goal; step++) {
      let norm = 0;
      for (let service = 0; service < trial.length; service++) {
        if (direction[service] < 0 || prices[service] < caps[service]) norm += direction[service] ** 2;
      }
      if (norm < 1e-9) break;
      const length = (share * (goal - best)) / norm;
      for (let service = 0; service < trial.length; service++) {
        trial[service] = Math.min(caps[service], prices[service] + length * direction[service]);
      }
      const value = this.evaluate(count, step + 1);
      let agreement = 0;
      for (let service = 0; service < trial.length; service++) {
        agreement += slope[service] * direction[service];
        direction[service] += NOVELTY * (slope[service] - direction[service]);
      }
      if (value > best) {
        best = value;
        prices.set(trial);
        share *= agreement > 0 ? GROW : 1;
      } else share *= SHRINK;
    }
    return best;
  }

  /** The value at the trial prices. Fills `slope`: 1 less the number of leaders in which a service gains. */
  private evaluate(count: number, weight: number): number {
    const { trial, slope, starts, services, charges, leaders } = this;
    const size = this.sets.length;
    leaders.reset(count);
    for (let place = 0, at = 0; place < size; place++) {
      let twice = 0;
      for (const end = starts[place + 1]; at < end; at++) {
        const gain = trial[services[at]] - charges[at];
        twice += gain + Math.abs(gain);
      }
      if (twice > 2 * leaders.entry) leaders.enter(twice / 2, place);
    }
    this.work += starts[size] + 4 * trial.length;
    slope.fill(1);
    for (let rank = 0; rank < leaders.count; rank++) {
      const place = leaders.places[rank];
      this.usage[place] += weight;
      for (let at = starts[place]; at < starts[place + 1]; at++) {
        if (trial[services[at]] > charges[at]) slope[services[at]]--;
      }
    }
    let value = -leaders.total;
    for (let service = 0; service < trial.length; service++) value += trial[service];
    return value;
  }
}
