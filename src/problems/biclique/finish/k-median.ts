import { type FinishContext, type FinishNode, InputError } from '../../../api.js';
import { sum } from '../../shared/arrays.js';
import { roundoffOf } from '../closure/query.js';
import { Candidates } from './candidates.js';
import { Core } from './core.js';
import { membersOf, type SetList } from './set-list.js';

/** A node of the k-median search, by places in the list. Its cache is the sets that its parent had left. */
export interface Step {
  readonly chosen: readonly number[];
  readonly banned: readonly number[];
  readonly prices: Float64Array;
  readonly signature: number;
  /** Only for a certificate: the way from the top of the list, with 0 for a set chosen and 1 for one banned. */
  readonly path?: string;
}

/**
 * If a certificate is being written, `certify` must get each node with two or more sets to go: all prices under which
 * sets were dropped or a bound was taken, and the members of the set that it branches on.
 */
interface Context extends FinishContext {
  readonly certify?: (step: { path: string; scale: number; prices: number[][]; set?: number[] }) => void;
}

/** In a certificate, prices are whole multiples of one over this. */
const PRICE_SCALE = 256;

/** The sets that each round of subgradient steps adds to its core. */
const CORE_SIZE = 200;
/**
 * The most rounds of steps at a node.
 * Another follows only if the core overstated by this share of the gap.
 */
const ROUNDS = 3;
const PROGRESS = 0.2;
/** The steps aim this share of the gap above the cutoff. */
const AIM = 0.3;

/**
 * What is left once the sets are listed: choose at most k of them, and each service pays its weight times the
 * size of the smallest chosen set that can serve it. For any prices that are at most what each service
 * already pays, Σ prices less the profits of the best further sets is a lower bound on the payments.
 */
export class KMedian {
  private readonly candidates: Candidates;
  private readonly core: Core;
  /**
   * A solution's cost less what its services pay, and less the rounding error, so that no sum
   * prunes too much.
   */
  private readonly offset: number;
  /** What one more client costs an average service. */
  private readonly unit: number;
  /** By service: what it pays in the chosen sets, Infinity if none serves it, and in which of them. */
  private readonly caps: Float64Array;
  private readonly homes: Int32Array;
  /** For a certificate: the prices of the node in hand, times their scale. */
  private record: number[][] | undefined;

  constructor(private readonly list: SetList) {
    const { neighbors, weights, innerCosts } = list.instance;
    this.candidates = new Candidates(list);
    this.core = new Core(list);
    this.offset = neighbors.reduce((sum, { length }, i) => sum + innerCosts[i] - weights[i] * length, 0);
    this.offset -= roundoffOf(list.instance);
    this.unit = sum(weights) / weights.length;
    this.caps = new Float64Array(weights.length);
    this.homes = new Int32Array(weights.length);
  }

  /** A count of the work so far, in members looked at. */
  get work(): number {
    return this.candidates.work + this.core.work;
  }

  /** Bounds a node, and returns its children: with a promising set chosen, and with it banned. */
  expand({ step, cache, bound: inherited }: FinishNode<Step | null>, context: Context): FinishNode<Step>[] {
    const { list, candidates, caps } = this;
    const { chosen, banned, prices: start } = step ?? { chosen: [], banned: [], prices: list.prices };
    const { signature } = list;
    if (step && step.signature !== signature) {
      throw new InputError('A saved node of the finish belongs to another list than this release makes.');
    }
    const left = Math.min(list.instance.k, caps.length) - chosen.length;
    this.assess(chosen, context);
    if (left === 0) return [];
    const from = (cache as Int32Array | undefined) ?? null;
    candidates.load(from, banned);
    if (left === 1) return this.chooseLast(chosen, context);

    const prices = start.map((price, service) => Math.min(price, caps[service]));
    const limit = context.cutoff() - this.offset;
    const record = (this.record = context.certify && []);
    const paid = this.raiseBound(prices, left, limit);
    const bound = Math.max(inherited, paid + this.offset);
    // Rounding may tell the two tests apart, and at the limit the core has no set of this node to branch on.
    const set =
      paid >= limit || bound >= context.cutoff() || candidates.count === 0 ? null : this.core.branchingSet();
    const path = step?.path ?? '';
    if (record)
      context.certify?.({
        path,
        scale: PRICE_SCALE,
        prices: record,
        set: set === null ? undefined : membersOf(list, set),
      });
    if (set === null) return [];
    const { leaders } = candidates;
    this.assess([...chosen, ...leaders.places.subarray(0, leaders.count)], context);
    const sets = candidates.snapshot(from);
    const without = [...banned, set];
    return [
      {
        bound,
        step: { chosen: [...chosen, set], banned: without, prices, signature, path: record && `${path}0` },
        cache: sets,
        label: `set ${set} in`,
      },
      {
        bound,
        step: { chosen, banned: without, prices, signature, path: record && `${path}1` },
        cache: sets,
        label: `set ${set} out`,
      },
    ];
  }

  /** Improves the prices in place, dropping sets on the way, and returns the best bound on the payments. */
  private raiseBound(prices: Float64Array, left: number, limit: number): number {
    const { candidates, core, caps } = this;
    let bound = this.price(prices, left, limit);
    const trial = prices.slice();
    for (let round = 0; round < ROUNDS && bound < limit && candidates.count > 0; round++) {
      const gap = limit - bound;
      const fresh = candidates.best(CORE_SIZE);
      core.load(round === 0 ? fresh : Int32Array.from(new Set([...core.sets, ...fresh])), caps);
      trial.set(prices);
      const hoped = core.optimize(trial, caps, left, limit + AIM * gap + 0.2 * this.unit);
      const value = this.price(trial, left, limit);
      if (value > bound) {
        bound = value;
        prices.set(trial);
      }
      if (hoped - bound < PROGRESS * gap) break;
    }
    return bound;
  }

  /** For a certificate the prices are rounded first, in place, so that the checker finds the very same bound. */
  private price(prices: Float64Array, left: number, limit: number): number {
    if (this.record) {
      const whole = Array.from(prices, (price) => Math.round(price * PRICE_SCALE));
      whole.forEach((price, service) => (prices[service] = price / PRICE_SCALE));
      this.record.push(whole);
    }
    return this.candidates.price(prices, left, limit);
  }

  /** Tries each set that serves all who are not served yet. */
  private chooseLast(chosen: readonly number[], context: FinishContext): [] {
    const { candidates, caps } = this;
    const { records, stride } = this.list;
    const unserved = new Int32Array(stride);
    caps.forEach((cap, service) => (unserved[1 + (service >> 5)] |= cap === Infinity ? 1 << service : 0));
    const before = caps.slice();
    for (let place = 0; place < candidates.count; place++) {
      const set = candidates.at(place);
      let missed = 0;
      for (let word = 1; word < stride; word++) missed |= unserved[word] & ~records[set * stride + word];
      if (missed !== 0) continue;
      caps.set(before);
      this.serve(set, chosen.length);
      if (this.cost() < context.cutoff()) this.assess([...chosen, set], context);
    }
    candidates.work += 4 * candidates.count;
    return [];
  }

  /**
   * Sends each service to the smallest of these sets that serves it, and offers the outcome if
   * it is wanted.
   */
  private assess(sets: readonly number[], context: FinishContext): void {
    this.caps.fill(Infinity);
    sets.forEach((set, home) => this.serve(set, home));
    if (this.cost() >= context.cutoff()) return;
    const services = [...this.homes.keys()];
    context.offer(
      sets.map((_, home) => ({ items: services.filter((service) => this.homes[service] === home) })),
    );
  }

  private serve(set: number, home: number): void {
    const { records, stride, instance } = this.list;
    const start = set * stride;
    for (let word = 1; word < stride; word++) {
      for (let bits = records[start + word]; bits !== 0; bits &= bits - 1) {
        const service = 32 * word - 1 - Math.clz32(bits & -bits);
        const payment = instance.weights[service] * records[start];
        if (payment >= this.caps[service]) continue;
        this.caps[service] = payment;
        this.homes[service] = home;
      }
    }
  }

  private cost(): number {
    let cost = this.offset;
    for (let service = 0; service < this.caps.length; service++) cost += this.caps[service];
    return cost;
  }
}
