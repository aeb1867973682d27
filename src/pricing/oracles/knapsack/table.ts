/** A super-node as the knapsack sees it. */
export interface Piece {
  readonly node: number;
  readonly weight: number;
  /** What one copy adds to a group's gain. */
  readonly profit: number;
  /** At least 1, and no more than fit. */
  readonly copies: number;
}

/** Beyond this many cells, weights are counted in coarser units. */
const MOST_CELLS = 2 ** 21;
/** A row wider than this pays only if the search has even more groups to look at. */
const CHEAP_WIDTH = 2 ** 12;

/** Kept between calls, since clearing fresh memory would take as long as filling it. */
let spare: Float64Array | null = null;

/**
 * Dynamic programming for the most profit that the pieces from some place on can put into some room. It ignores
 * apart pairs and sizes and rounds weights down, so its values are limits, and exact where none of that matters.
 */
export class KnapsackTable {
  private readonly unit: number;
  private readonly width: number;
  private readonly values: Float64Array;
  /**
   * For each place, the band of cells that is filled. The earlier pieces cannot leave less room, and the later
   * ones cannot use more. Where not much more is on offer than fits, the band is narrow.
   */
  private readonly lowest: number[];
  private readonly highest: number[];

  constructor(pieces: readonly Piece[], capacity: number) {
    const { length } = pieces;
    const useful = pieces.reduce(
      (sum, { weight, copies, profit }) => sum + (profit > 0 ? weight * copies : 0),
      0,
    );
    const room = Math.min(capacity, useful);
    const groups = pieces.reduce((product, { copies }) => product * (copies + 1), 1);
    const widest = Math.min(Math.floor(MOST_CELLS / (length + 1)), Math.max(CHEAP_WIDTH, groups));
    const unit = (this.unit = Math.ceil((room + 1) / Math.max(1, widest)));
    const width = (this.width = Math.floor(room / unit) + 1);
    const highest = (this.highest = Array<number>(length + 1).fill(0));
    for (let place = length - 1; place >= 0; place--) {
      const { weight, copies, profit } = pieces[place];
      highest[place] = Math.min(
        width - 1,
        highest[place + 1] + (profit > 0 ? Math.ceil((weight * copies) / unit) : 0),
      );
    }
    const lowest = (this.lowest = [Math.min(highest[0], Math.floor(capacity / unit))]);
    pieces.forEach(({ weight, copies }, place) => {
      lowest.push(
        Math.min(highest[place + 1], Math.max(0, lowest[place] - Math.ceil((weight * copies) / unit))),
      );
    });
    this.values =
      spare && spare.length >= (length + 1) * width ? spare : new Float64Array((length + 1) * width);
    spare = null;
    this.values[length * width] = 0;
    for (let place = length - 1; place >= 0; place--) this.fill(place, pieces[place]);
  }

  /** No choice among the pieces from `place` on that fits into `room` has more profit. */
  limit(place: number, room: number): number {
    return this.values[place * this.width + Math.min(this.highest[place], Math.floor(room / this.unit))];
  }

  /** Hands the memory on to the next table. */
  release(): void {
    spare = this.values;
  }

  /** Copies go in as lots of 1, 2, 4 and so on, of which any number can be made. */
  private fill(place: number, { weight, profit, copies }: Piece): void {
    const { values, width, lowest, highest } = this;
    const row = place * width;
    const top = highest[place];
    const bottom = copies > 1 ? lowest[place + 1] : lowest[place];
    let from = row + width;
    values.fill(values[from + highest[place + 1]], from + highest[place + 1] + 1, from + top + 1);
    for (let lot = 1, left = profit > 0 ? copies : 0; left > 0; left -= lot, lot = Math.min(2 * lot, left)) {
      const shift = Math.min(width, Math.floor((lot * weight) / this.unit));
      const gain = lot * profit;
      const first = Math.max(bottom, Math.min(top + 1, lowest[place + 1] + shift)) | 0;
      for (let cell = top | 0; cell >= first; cell--) {
        const skipped = values[from + cell];
        const taken = values[from + cell - shift] + gain;
        values[row + cell] = taken > skipped ? taken : skipped;
      }
      if (from !== row) values.copyWithin(row + bottom, from + bottom, from + first);
      from = row;
    }
    if (from !== row) values.copyWithin(row + bottom, from + bottom, from + top + 1);
  }
}
