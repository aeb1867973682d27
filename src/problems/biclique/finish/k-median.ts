import { type FinishContext, type FinishNode, InputError } from '../../../api.js';
import { sum } from '../../shared/arrays.js';
import { roundoffOf } from '../closure/query.js';
import { Candidates, MOST_CORE_SETS } from './candidates.js';
import { membersOf, type SetList } from './set-list.js';

/** A node of the k-median search, by places in the list. */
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

/** What a node hands on to its children. */
interface Cache {
  /** The sets that it had left. */
  readonly sets: Int32Array;
  /** Its bound on the payments, and the limit by which it dropped sets. */
  readonly paid: number;
  readonly limit: number;
  /** The most profitable of them, if they are many and one is merely banned. */
  readonly core?: Int32Array;
}

/** In a certificate, prices are whole multiples of one over this. */
const PRICE_SCALE = 256;

/** The sets that a round adds to its core, and its subgradient steps. Both may grow with the cost of pricing all sets. */
const coreSize = (count: number): number => Math.floor(200 + Math.min(600, 0.5 * Math.sqrt(count)));
const stepCount = (count: number): number => Math.floor(50 + 0.3 * Math.sqrt(count));
/** The most rounds of steps at a node. Another follows only if the core overstated by this share of the gap. */
const ROUNDS = 5;
const PROGRESS = 0.2;
/** The steps aim this share of the gap above the cutoff. */
const AIM = 0.3;
/** Banning a set seldom changes much. All sets are priced again only if the core promises this share of the gap. */
const WORTH_PRICING = 0.1;

/**
 * What is left once the sets are listed: choose at most k of them, and each service pays its weight times the
 * size of the smallest chosen set that can serve it. For any prices that are at most what each service
 * already pays, Σ prices less the profits of the best further sets is a lower bound on the payments.
 */
export class KMedian {
  private readonly candidates: Candidates;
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
    this.offset = neighbors.reduce((sum, { length }, i) => sum + innerCosts[i] - weights[i] * length, 0);
    this.offset -= roundoffOf(list.instance);
    this.unit = sum(weights) / weights.length;
    this.caps = new Float64Array(weights.length);
    this.homes = new Int32Array(weights.length);
  }

  /** The time taken so far, in about nanoseconds. */
  get work(): number {
    return this.candidates.work;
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
    const inheritance = (cache ?? null) as Cache | null;
    const load = (): void => candidates.load(inheritance?.sets ?? null, banned);
    if (left === 1) {
      load();
      return this.chooseLast(chosen, context);
    }

    const prices = start.map((price, service) => Math.min(price, caps[service]));
    const limit = context.cutoff() - this.offset;
    const record = (this.record = context.certify && []);
    const { paid, set, priced } = this.raiseBound(prices, left, limit, inheritance, load);
    const bound = Math.max(inherited, paid + this.offset);
    // Rounding may tell the two tests apart.
    const closed = paid >= limit || bound >= context.cutoff() || (priced && candidates.count === 0);
    const path = step?.path ?? '';
    context.certify?.({
      path,
      scale: PRICE_SCALE,
      prices: record ?? [],
      set: closed ? undefined : membersOf(list, set),
    });
    if (closed) return [];
    const handed = priced
      ? this.handOn(chosen, inheritance?.sets ?? null, paid, context)
      : (inheritance as Cache);
    const clients = `${list.records[set * list.stride]} clients`;
    const common = { banned: [...banned, set], prices, signature };
    const core = handed.core?.filter((other) => other !== set);
    return [
      {
        bound,
        step: { ...common, chosen: [...chosen, set], path: record && `${path}0` },
        cache: { ...handed, core: undefined } satisfies Cache,
        label: `a cluster has the ${clients} of set ${set}`,
      },
      {
        bound,
        step: { ...common, chosen, path: record && `${path}1` },
        cache: { ...handed, core: core?.length ? core : undefined } satisfies Cache,
        label: `no cluster has the ${clients} of set ${set}`,
      },
    ];
  }

  /** Tries the leaders of the last pricing as a solution, and returns what children need of it. */
  private handOn(
    chosen: readonly number[],
    from: Int32Array | null,
    paid: number,
    context: FinishContext,
  ): Cache {
    const { candidates } = this;
    const limit = context.cutoff() - this.offset;
    this.assess([...chosen, ...candidates.leaders], context);
    const core = candidates.count > 2 * coreSize(0) ? candidates.best(coreSize(candidates.count)) : undefined;
    return { sets: candidates.snapshot(from), paid, limit, core };
  }

  /**
   * Improves the prices in place, dropping sets on the way. Returns the best bound on the payments, the set to
   * branch on, and whether it has loaded and priced the node's sets.
   */
  private raiseBound(
    prices: Float64Array,
    wanted: number,
    limit: number,
    inheritance: Cache | null,
    load: () => void,
  ): { paid: number; set: number; priced: boolean } {
    const { candidates, caps } = this;
    // After a better solution has been found, many sets can go.
    let core = inheritance?.limit === limit ? inheritance.core : undefined;
    let priced = !core;
    if (priced) load();
    let paid = priced ? this.price(prices, wanted, limit) : (inheritance as Cache).paid;
    let set = -1;
    for (let round = 0; round < ROUNDS && paid < limit && !(priced && candidates.count === 0); round++) {
      if (priced) core = unite(candidates.best(coreSize(candidates.count)), core);
      const gap = limit - paid;
      const beyond = AIM * gap + 0.2 * this.unit;
      const trial = prices.slice();
      const hoped = candidates.optimize(core as Int32Array, trial, {
        steps: stepCount(priced ? candidates.count : 0),
        caps,
        wanted,
        goal: limit + beyond,
        way: gap + beyond,
      });
      ({ set } = hoped);
      if (!priced && hoped.value - paid < WORTH_PRICING * gap) break;
      if (!priced) load();
      priced = true;
      const value = this.price(trial, wanted, limit);
      if (value > paid) {
        paid = value;
        prices.set(trial);
      }
      if (hoped.value - paid < PROGRESS * gap) break;
    }
    return { paid, set, priced };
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
    for (const set of candidates.sets) {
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

function unite(fresh: Int32Array, old: Int32Array | undefined): Int32Array {
  return old ? Int32Array.from(new Set([...fresh, ...old])).subarray(0, MOST_CORE_SETS) : fresh;
}
