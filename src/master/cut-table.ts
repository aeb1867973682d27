import type { Column } from '../model/column.js';
import type { Prices } from '../model/prices.js';
import type { Row } from '../model/rows.js';
import { type Subset, SubsetCounter } from '../model/subset.js';

/** A table that has grown beyond this is not kept for another node. */
const MOST_KEPT = 10_000_000;

/** The coefficients of columns in a node's subset-row cuts. A column is priced many times, and finding them takes far longer than adding them up. */
export class CutTable {
  private readonly counter: SubsetCounter;
  private readonly starts = new Map<Column, number>();
  /** For each column: how many hits it has, and those. */
  private hits = new Int32Array(0);
  private length = 0;

  private constructor(private readonly rows: readonly Row[]) {
    this.counter = new SubsetCounter(rows.map(({ subset }) => subset as Subset));
  }

  /** For a node's extra rows. It is the earlier table if that has the same cuts. */
  static over(extraRows: readonly Row[], earlier?: CutTable): CutTable {
    const rows = extraRows.filter(({ subset }) => subset);
    const isSame =
      rows.length === earlier?.rows.length && rows.every(({ key }, at) => key === earlier.rows[at].key);
    return isSame && earlier.length < MOST_KEPT ? earlier : new CutTable(rows);
  }

  /** A quicker `prices.net`, for the node that has these rows. */
  pricer(prices: Prices, extraRows: readonly Row[]): Prices['net'] {
    if (prices.cuts.length === 0 || prices.limits.length > 0) return prices.net.bind(prices);
    const duals = prices.duals.subarray(-extraRows.length).filter((_, row) => extraRows[row].subset);
    return (column, enough = Infinity, cost = column.cost) => {
      let net = prices.net(column, -Infinity, cost);
      if (net >= enough) return net;
      const start = this.starts.get(column) ?? this.enter(column);
      const { hits } = this;
      for (let at = start + hits[start]; at > start; at--) net -= duals[hits[at]];
      return net;
    };
  }

  private enter(column: Column): number {
    const { counter, length: start } = this;
    const count = counter.count(column.items);
    this.length += count + 1;
    if (this.length > this.hits.length) {
      const wider = new Int32Array(2 * this.length);
      wider.set(this.hits);
      this.hits = wider;
    }
    this.hits[start] = count;
    for (let hit = 0; hit < count; hit++) this.hits[start + 1 + hit] = counter.hits[hit];
    this.starts.set(column, start);
    return start;
  }
}
