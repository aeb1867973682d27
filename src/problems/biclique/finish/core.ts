import { Leaders } from './leaders.js';
import type { SetList } from './set-list.js';

const STEPS = 40;
/** The first step, as a share of Polyak's; it is halved after so many steps without a better bound. */
const FIRST_STEP = 1.5;
const PATIENCE = 5;
/** The weight of the newest subgradient in the direction. */
const NOVELTY = 0.4;

/**
 * The most profitable sets of a node, unpacked for subgradient steps on the prices. The value over the core is
 * no bound: prices found here are then checked against all the node's sets.
 */
export class Core {
  /** By place in the core: how often the set was among the leaders, the later steps counting more. */
  usage = new Float64Array(0);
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

  /** Raises Σ prices − the `count` best profits towards `goal`. Leaves the best prices in place, and returns their value. */
  optimize(prices: Float64Array, caps: Float64Array, count: number, goal: number): number {
    const { trial, direction, slope } = this;
    trial.set(prices);
    this.usage.fill(0);
    let best = -Infinity;
    let share = FIRST_STEP;
    for (let step = 0, idle = 0; step < STEPS && best < goal; step++) {
      const value = this.evaluate(count, step + 1);
      if (value > best) {
        best = value;
        idle = 0;
        prices.set(trial);
      } else if (++idle === PATIENCE) {
        share /= 2;
        idle = 0;
      }
      const novelty = step === 0 ? 1 : NOVELTY;
      let norm = 0;
      for (let service = 0; service < trial.length; service++) {
        const mixed = novelty * slope[service] + (1 - novelty) * direction[service];
        direction[service] = mixed > 0 && trial[service] >= caps[service] ? 0 : mixed;
        norm += direction[service] * direction[service];
      }
      if (norm < 1e-9) break;
      const length = (share * novelty * (goal - value)) / Math.max(norm, 0.5);
      for (let service = 0; service < trial.length; service++) {
        trial[service] = Math.min(caps[service], trial[service] + length * direction[service]);
      }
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
