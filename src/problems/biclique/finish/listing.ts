import type { ListRequest } from '../../../plugin/api.js';
import { sum } from '../../shared/arrays.js';
import { fitsKernel } from '../closure/plan.js';
import { pricesOf, type Query, ratesOf, roundoffOf } from '../closure/query.js';
import { type BicliqueInstance, flatNeighbors, hasWholeCosts } from '../instance.js';
import { collect, type Wanted } from './collect.js';
import { packSteps, PRICE_SCALE } from './proof.js';
import { listOf, type SetList } from './set-list.js';
import { findStray } from './strays.js';

/** The search holds the list about twice, and nine bytes for each set, in the 4 GB of a WebAssembly memory. */
const MOST_WORDS = 3e8;
/** A list of up to so many words is searched sooner than it is thinned. */
const SHORT_WORDS = 1.5e6;
/** Without a forecast, a list is taken to be longer if the gap is above this share of the bound. */
const NARROW = 0.003;
/** A search that starts with fewer sets would overflow only late, and so is left to make a longer list. */
const FAST_SETS = 2000;
/**
 * A thinned list reaches a share of the gap below the best profit, and further the heavier a set is. Each pair is that share
 * for no weight and for a heavy cluster. The second is tried if the first leaves too much room for strays.
 */
const THINNINGS: readonly Shares[] = [
  [0.28, 1.05],
  [0.5, 1.4],
];
/** The search for strays may take this many nanoseconds for each set, for each poll of the listing, and in any case. */
const [WORK_PER_SET, WORK_PER_POLL, LEAST_WORK] = [2e4, 1.5e5, 1e8];

type Shares = readonly [light: number, heavy: number];

/**
 * A guess at the share of all weight that k − 1 good clusters leave over. In a dense graph, a few of them hold most services
 * whatever k is.
 */
function heavyShare(instance: BicliqueInstance): number {
  const { weights, clients, k } = instance;
  const isDense = flatNeighbors(instance).entries.length > 0.4 * weights.length * clients;
  return isDense ? Math.min(0.3, Math.max(0.22, 2 / k)) : Math.min(0.4, 2 / k);
}

/**
 * Lists closed sets for one request. A solution costs the bound, plus for each cluster what its profit lacks of the best
 * profit. So one that meets the target has only clusters within target − bound of the best, and no member that loses more
 * than that.
 */
export class Lister {
  private readonly query: Query;
  /** No set has a higher profit. */
  private readonly best: number;
  /** What rounding may do to a cost. */
  private readonly tolerance: number;

  constructor(private readonly request: ListRequest<BicliqueInstance>) {
    const { instance, apart, duals, bound, target } = request;
    this.best = Math.max(0, -request.pricingBounds[0]);
    this.tolerance = 1e-7 * Math.max(Math.abs(target), Math.abs(bound), 1e-6) + roundoffOf(instance);
    const slack = Math.max(0, target - bound) + this.tolerance;
    this.query = { instance, apart, prices: pricesOf(instance, duals), slack };
  }

  /** All sets if they are few. Otherwise enough of them for a best solution, unless that has been offered. */
  async list(): Promise<SetList | null> {
    const { request, query } = this;
    if (!fitsKernel(request.instance)) return null;
    const threshold = this.best - query.slack;
    // Forecasts are on the high side.
    const { expectedBytes, bound } = request;
    const mayBeShort = expectedBytes
      ? expectedBytes < 8 * SHORT_WORDS
      : query.slack < NARROW * Math.abs(bound);
    const short = await this.search(query, threshold, (sets) =>
      !mayBeShort ? 0 : sets > FAST_SETS ? SHORT_WORDS : Infinity,
    );
    if (short || request.shouldStop()) return short;
    for (const shares of THINNINGS) {
      const list = await this.thinned(shares);
      if (list !== 'too thin') return list;
    }
    return this.search(query, threshold);
  }

  /**
   * The clusters of a solution share the gap, so few of them can be far below the best profit. This lists the others, and
   * searches for the solutions that have such strays. It offers the best one. Any shares from 0 up are safe,
   * if the second is not the smaller.
   */
  async thinned([light, heavy]: Shares): Promise<SetList | 'too thin' | null> {
    const { request, query, best, tolerance } = this;
    const { instance, slack } = query;
    const rates = ratesOf(instance);
    const rise = ((heavy - light) * slack) / (heavyShare(instance) * sum(rates) || 1);
    // A certificate states these as they are.
    const rounded = (value: number): number =>
      hasWholeCosts(instance) ? Math.ceil(value * PRICE_SCALE) / PRICE_SCALE : value;
    const prices = query.prices.map((price, service) => rounded(price + rise * rates[service]));
    const level = -rounded(light * slack - best);
    const list = await this.search({ ...query, prices, lossPrices: query.prices }, level);
    if (!list) return null;
    const profit = level + tolerance;
    const most = Math.min(instance.k, prices.length, Math.floor(slack / Math.max(0, best - profit)));
    const budget =
      LEAST_WORK + (WORK_PER_SET * list.records.length) / list.stride + WORK_PER_POLL * list.polls;
    const found = await findStray(
      {
        list,
        prices,
        profit,
        most,
        cutoff: request.target + tolerance,
        budget,
        certified: request.certified,
      },
      request,
    );
    if (!found) return request.shouldStop() ? null : 'too thin';
    if (found.solution) request.offer?.(found.solution);
    return { ...list, thinning: { prices, profit: level, steps: packSteps(found.steps) } };
  }

  private async search(
    query: Query,
    threshold: number,
    wordsIfLong?: Wanted['wordsIfLong'],
  ): Promise<SetList | null> {
    const { request } = this;
    const words = Math.floor(Math.min(MOST_WORDS, request.bytes / 4));
    const found = await collect(query, { threshold, words, wordsIfLong }, request);
    return found && listOf(this.query, this.best, found.batches, found.polls);
  }
}
