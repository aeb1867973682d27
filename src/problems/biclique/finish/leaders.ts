/** The few highest positive profits of a scan, in falling order, and where each was seen. */
export class Leaders {
  readonly profits: Float64Array;
  readonly places: Int32Array;
  /** A profit must pass this to be entered: the last leader's, or 0 while there are too few. */
  entry = 0;
  count = 0;
  private wanted = 0;

  constructor(most: number) {
    this.profits = new Float64Array(most);
    this.places = new Int32Array(most);
  }

  get total(): number {
    let total = 0;
    for (let rank = 0; rank < this.count; rank++) total += this.profits[rank];
    return total;
  }

  reset(wanted: number): void {
    this.wanted = wanted;
    this.count = 0;
    this.entry = 0;
  }

  enter(profit: number, place: number): void {
    const { profits, places } = this;
    let rank = this.count < this.wanted ? this.count++ : this.count - 1;
    for (; rank > 0 && profits[rank - 1] < profit; rank--) {
      profits[rank] = profits[rank - 1];
      places[rank] = places[rank - 1];
    }
    profits[rank] = profit;
    places[rank] = place;
    if (this.count === this.wanted) this.entry = profits[this.count - 1];
  }
}
