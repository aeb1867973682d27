import type { PricingRequest } from '../../api.js';
import { type BinPackingInstance, heaviestFirst } from './instance.js';

/** Beyond this many cells, weights are counted in coarser units. */
const MOST_CELLS = 2 ** 21;

/** Kept between calls, since clearing fresh memory would take as long as filling it. */
let spare: Float64Array | null = null;

/**
 * Dynamic programming for the most dual that the items from some place on can put into some room. It ignores
 * apart pairs and rounds weights down, so its values are limits, and exact where neither matters.
 */
export class KnapsackTable {
  /** The super-nodes that were asked for, the heaviest first. All other arrays are by place in this list. */
  readonly items: number[];
  readonly weights: number[];
  readonly duals: number[];
  /** The later places that each one is apart from. */
  readonly partners: number[][];
  private readonly unit: number;
  private readonly width: number;
  private readonly values: Float64Array;

  constructor(
    { instance, duals, apart }: PricingRequest<BinPackingInstance>,
    wanted: (item: number) => boolean,
  ) {
    const items = (this.items = heaviestFirst(instance).filter(wanted));
    this.weights = items.map((item) => instance.weights[item]);
    this.duals = items.map((item) => duals[item]);
    this.partners = items.map(() => []);
    for (const pair of apart) {
      const [first, second] = pair.map((item) => items.indexOf(item)).sort((a, b) => a - b);
      if (first >= 0) this.partners[first].push(second);
    }
    this.unit = Math.ceil((instance.capacity + 1) / Math.floor(MOST_CELLS / (items.length + 1)));
    this.width = Math.floor(instance.capacity / this.unit) + 1;
    const cells = (items.length + 1) * this.width;
    this.values = spare && spare.length >= cells ? spare : new Float64Array(cells);
    spare = null;
    this.fill();
  }

  /** No set of the items from `place` on that fits into `room` has more dual. */
  limit(place: number, room: number): number {
    return this.values[place * this.width + Math.floor(room / this.unit)];
  }

  /** Hands the memory on to the next table. */
  release(): void {
    spare = this.values;
  }

  private fill(): void {
    const { values, width, items } = this;
    values.fill(0, items.length * width, (items.length + 1) * width);
    for (let place = items.length - 1; place >= 0; place--) {
      const row = place * width;
      const weight = Math.min(width, Math.floor(this.weights[place] / this.unit));
      const dual = this.duals[place];
      values.copyWithin(row, row + width, row + width + weight);
      for (let cell = row + weight; cell < row + width; cell++) {
        const skipped = values[cell + width];
        const taken = values[cell + width - weight] + dual;
        values[cell] = taken > skipped ? taken : skipped;
      }
    }
  }
}
