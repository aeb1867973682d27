import { type FinishContext, type FinishNode, InputError } from '../../../plugin/api.js';
import { sum } from '../../shared/arrays.js';
import { ratesOf, roundoffOf } from '../closure/query.js';
import { refundOf } from '../instance.js';
import { Candidates } from './candidates.js';
import type { Remainder } from './last-cluster.js';
import { coreSize, PriceSearch, type PriceTask } from './price-search.js';
import { PRICE_SCALE, type PricesStep } from './proof.js';
import { membersOf, type SetList } from './set-list.js';

/** A node of the k-median search, by places in the list. */
export interface Step {
  readonly chosen: readonly number[];
  readonly banned: Int32Array;
  readonly prices: Float64Array;
  readonly signature: number;
  /** Only for a certificate: the way from the top of the list, with 0 for a set chosen and 1 for one banned. */
  readonly path?: string;
}

export interface Context extends Pick<FinishContext, 'cutoff' | 'offer'> {
  readonly shouldStop?: () => boolean;
  /** Present if a certificate is being written. */
  readonly certify?: (step: PricesStep) => void;
  /**
   * Leaves `count` clusters open, and lets each service pay its entry of `prices` instead. In the place of `offer`, `complete`
   * gets each choice of sets that is then below the cutoff, and in which of them each service pays least.
   */
  readonly strays?: {
    readonly count: number;
    readonly prices: Float64Array;
    complete(remainder: Remainder, homes: Int32Array): void;
  };
}

/** What a node hands on to its children. */
interface Cache {
  /** The sets that it had left; null for all. */
  readonly sets: Int32Array | null;
  /** Its bound on the payments, and the limit by which it dropped sets. */
  readonly paid: number;
  readonly limit: number;
  /** The most profitable of them, if they are many and one is merely banned. */
  readonly core?: Int32Array;
  /** The better part of them, if they are very many. */
  readonly shortlist?: Int32Array;
}

/** A shortlist overrates prices, so their search aims this many clients of an average service past the limit. */
const OVERSHOOT = 6;

/** A run of bans has thousands of nodes, so they share one buffer, whose free places hold −1. */
function appended(sets: Int32Array, set: number): Int32Array {
  let all = new Int32Array(sets.buffer);
  if (all[sets.length] !== -1) {
    all = new Int32Array(Math.ceil(1.25 * sets.length) + 8).fill(-1);
    all.set(sets);
  }
  all[sets.length] = set;
  return all.subarray(0, sets.length + 1);
}

/**
 * What is left once the sets are listed: choose at most k of them, and each service pays for the
 * cheapest chosen set that can serve it. For any prices that are at most what each service
 * already pays, Σ prices less the profits of the best further sets is a lower bound on the payments.
 */
export class KMedian {
  private readonly candidates: Candidates;
  /**
   * A solution's cost less what its services pay, and less the rounding error, so that no sum
   * prunes too much.
   */
  readonly offset: number;
  /** What one more client costs an average service. */
  private readonly unit: number;
  /** By service: what it pays in the chosen sets, Infinity if none serves it, and in which of them. */
  private readonly caps: Float64Array;
  private readonly homes: Int32Array;
  /** For a certificate: the prices under which the node in hand may have dropped sets. */
  private record: Float64Array[] | undefined;

  constructor(private readonly list: SetList) {
    const { weights, innerCosts } = list.instance;
    this.candidates = new Candidates(list);
    this.offset = innerCosts.reduce(
      (sum, inner, service) => sum + inner - refundOf(list.instance, service),
      0,
    );
    this.offset -= roundoffOf(list.instance);
    this.unit = sum(ratesOf(list.instance)) / weights.length;
    this.caps = new Float64Array(weights.length);
    this.homes = new Int32Array(weights.length);
  }

  /** The time taken so far, in about nanoseconds. */
  get work(): number {
    return this.candidates.work;
  }

  /** Returns no children if the node is closed; or else that with a promising set chosen, and that with it banned. */
  expand({ step, cache, bound: inherited }: FinishNode<Step | null>, context: Context): FinishNode<Step>[] {
    const { list, candidates, caps, unit } = this;
    const {
      chosen,
      banned,
      prices: start,
    } = step ?? { chosen: [], banned: new Int32Array(0), prices: list.prices };
    const { signature } = list;
    if (step && step.signature !== signature) {
      throw new InputError('A saved node of the finish belongs to another list than this release makes.');
    }
    const left = Math.min(list.instance.k, caps.length) - chosen.length - (context.strays?.count ?? 0);
    this.assess(chosen, context);
    const inheritance = (cache ?? null) as Cache | null;
    const capped = start.map((price, service) => Math.min(price, caps[service]));
    if (left <= 1) {
      if (left === 1) this.chooseLast(chosen, inheritance?.sets ?? null, banned, context);
      return [];
    }

    const limit = context.cutoff() - this.offset;
    const record: Float64Array[] | undefined = (this.record = context.certify && []);
    const price = (prices: Float64Array): number => this.price(prices, left, limit);
    const task = { caps, wanted: left, limit, unit, price, shouldStop: context.shouldStop };
    // After a better solution has been found, many sets can go.
    const known = inheritance?.limit === limit && inheritance.core;
    const guess = known ? null : this.guess(task, capped, inheritance?.shortlist, banned);
    const search = new PriceSearch(candidates, task, guess ?? capped);
    const priced = !known || search.promises(known, inheritance.paid);
    if (priced) {
      candidates.load(inheritance?.sets ?? null, banned);
      search.run();
    }
    const { paid, prices, set } = search;
    const bound = Math.max(inherited, paid + this.offset);
    // Rounding may tell the two tests apart.
    const closed = paid >= limit || bound >= context.cutoff() || (priced && candidates.count === 0);
    const path = step?.path ?? '';
    if (priced && !record?.includes(prices)) record?.unshift(prices);
    context.certify?.({
      path,
      scale: PRICE_SCALE,
      prices: record?.map((some) => Array.from(some, (price) => price * PRICE_SCALE)) ?? [],
      set: closed ? undefined : membersOf(list, set),
    });
    if (closed) return [];
    const handed = priced
      ? this.handOn(chosen, inheritance?.sets ?? null, paid, context)
      : (inheritance as Cache);
    const clients = `${list.records[set * list.stride]} clients`;
    const common = { banned: appended(banned, set), prices, signature };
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

  /** Prices that suit a shortlist. From those, the first pricing of all sets drops most of them. */
  private guess(
    task: PriceTask,
    from: Float64Array,
    sets: Int32Array | undefined,
    banned: Int32Array,
  ): Float64Array | null {
    if (!sets) return null;
    const { candidates } = this;
    const limit = task.limit + OVERSHOOT * task.unit;
    const price = (prices: Float64Array): number => candidates.price(prices, task.wanted, limit);
    const search = new PriceSearch(candidates, { ...task, limit, price }, from);
    candidates.load(sets, banned);
    search.run();
    return search.prices;
  }

  /** Tries the leaders of the last pricing as a solution, and returns what children need of it. */
  private handOn(chosen: readonly number[], from: Int32Array | null, paid: number, context: Context): Cache {
    const { candidates } = this;
    const limit = context.cutoff() - this.offset;
    if (!context.strays) this.assess([...chosen, ...candidates.leaders], context);
    const core = candidates.count > 2 * coreSize(0) ? candidates.best(coreSize(candidates.count)) : undefined;
    return { sets: candidates.snapshot(from), paid, limit, core, shortlist: candidates.shortlist() };
  }

  /** For a certificate the prices are rounded first, in place, so that the checker finds the very same bound. */
  private price(prices: Float64Array, left: number, limit: number): number {
    const { candidates, record } = this;
    if (record) prices.set(prices.map((price) => Math.round(price * PRICE_SCALE) / PRICE_SCALE));
    const paid = candidates.price(prices, left, limit);
    if (!candidates.isWhole) record?.push(prices);
    return paid;
  }

  /** Tries each set that serves all who are not served yet. */
  private chooseLast(
    chosen: readonly number[],
    from: Int32Array | null,
    banned: Int32Array,
    context: Context,
  ): void {
    const { candidates, caps } = this;
    const { records, stride } = this.list;
    candidates.load(from, banned);
    if (context.strays || candidates.isWhole) {
      // A price as high as the limit keeps only the sets that serve that service. The limit allows for the rounding of such sums.
      const limit = Math.max(0, (1 + 1e-9) * (context.cutoff() - this.offset));
      const prices = caps.map((cap) => Math.min(cap, limit));
      candidates.price(prices, 1, limit, 1);
    }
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
  }

  /**
   * Sends each service to the cheapest of these sets that serves it, and offers the outcome if
   * it is wanted.
   */
  private assess(sets: readonly number[], context: Context): void {
    const { caps } = this;
    const { strays } = context;
    caps.fill(Infinity);
    sets.forEach((set, home) => this.serve(set, home));
    if (strays) {
      const inSets = caps.slice();
      strays.prices.forEach((price, service) => (caps[service] = Math.min(price, caps[service])));
      const room = context.cutoff() - this.cost();
      if (room <= 0) return;
      const excesses = inSets.map((paid, service) => paid - caps[service]);
      strays.complete({ caps: inSets, excesses, room }, this.homes);
      return;
    }
    if (this.cost() >= context.cutoff()) return;
    const services = [...this.homes.keys()];
    context.offer(
      sets.map((_, home) => ({ items: services.filter((service) => this.homes[service] === home) })),
    );
  }

  private serve(set: number, home: number): void {
    const { records, stride, instance } = this.list;
    const start = set * stride;
    const payments = this.candidates.paymentsFrom(set);
    for (let word = 1, member = 0; word < stride; word++) {
      for (let bits = records[start + word]; bits !== 0; bits &= bits - 1) {
        const service = 32 * word - 1 - Math.clz32(bits & -bits);
        const payment = payments ? payments[member++] : instance.weights[service] * records[start];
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

/** A search lives as long as a clone of its list does. */
const searches = new WeakMap<SetList, KMedian>();
let latest: { readonly id: number; readonly search: WeakRef<KMedian> } | null = null;

/** Each task brings a thread a new clone of the list, and a new search would copy all its sets again. */
export function searchFor(list: SetList): KMedian {
  const known = searches.get(list);
  if (known) return known;
  const search = (latest?.id === list.id ? latest.search.deref() : null) ?? new KMedian(list);
  searches.set(list, search);
  latest = { id: list.id, search: new WeakRef(search) };
  return search;
}
