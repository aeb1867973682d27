import { defineOracle, type GroupSink, type PricingRequest, searchOracle } from '../../api.js';
import type { BinPackingInstance } from './instance.js';
import { KnapsackTable } from './knapsack-table.js';

/** About a millisecond. */
const STEPS = 100_000;
/** How many different heaviest items get a bin filled around them before the search. */
const MOST_STARTS = 300;

/** Depth-first search over the items of a table, which bounds it. */
class KnapsackSearch {
  /** The places in the bin, in rising order; and for each number of them, the room left and the gain. */
  private readonly chosen: number[] = [];
  private readonly rooms: number[];
  private readonly gains: number[];
  /** How many chosen items each place is apart from. */
  private readonly blocked: Int32Array;
  private next = 0;

  constructor(
    private readonly table: KnapsackTable,
    capacity: number,
    base: number,
    private readonly sink: GroupSink,
  ) {
    this.rooms = [capacity];
    this.gains = [base];
    this.blocked = new Int32Array(table.items.length);
  }

  /** Hands in the bin that the table suggests for this heaviest item. Call it before `advance`. */
  fillAround(first: number): void {
    const { table, chosen, rooms } = this;
    if (!this.fits(first)) return;
    this.add(first);
    for (let place = first + 1; place < table.items.length; place++) {
      const room = rooms[chosen.length];
      if (!this.fits(place)) continue;
      const taken = table.duals[place] + table.limit(place + 1, room - table.weights[place]);
      if (taken >= table.limit(place + 1, room)) this.add(place);
    }
    this.handIn();
    while (chosen.length > 0) this.removeLast();
  }

  /** No bin that is yet to be visited gains more. */
  openGain(): number {
    return this.gains[0] + this.table.limit(this.chosen[0] ?? this.next, this.rooms[0]);
  }

  /** Searches on for this many steps. Returns whether the search is complete. */
  advance(steps: number): boolean {
    const { table, chosen, rooms, gains, sink } = this;
    while (steps-- > 0) {
      const place = this.next++;
      const depth = chosen.length;
      if (place === table.items.length || gains[depth] + table.limit(place, rooms[depth]) <= sink.threshold) {
        if (depth === 0) return true;
        this.next = this.removeLast() + 1;
      } else if (this.fits(place)) {
        this.add(place);
        if (gains[depth + 1] > sink.threshold) this.handIn();
      }
    }
    return false;
  }

  private fits(place: number): boolean {
    return this.blocked[place] === 0 && this.table.weights[place] <= this.rooms[this.chosen.length];
  }

  private add(place: number): void {
    const depth = this.chosen.push(place);
    this.rooms[depth] = this.rooms[depth - 1] - this.table.weights[place];
    this.gains[depth] = this.gains[depth - 1] + this.table.duals[place];
    for (const other of this.table.partners[place]) this.blocked[other]++;
  }

  private removeLast(): number {
    const place = this.chosen.pop() as number;
    for (const other of this.table.partners[place]) this.blocked[other]--;
    return place;
  }

  private handIn(): void {
    const { chosen, table, gains } = this;
    this.sink.take(
      chosen.map((place) => table.items[place]),
      gains[chosen.length],
    );
  }
}

function* search(
  request: PricingRequest<BinPackingInstance>,
  sink: GroupSink,
): Generator<number, boolean, void> {
  const { instance, duals } = request;
  const base = request.groupDual - (request.feasibility ? 0 : 1);
  const matters = (item: number): boolean => sink.listing || duals[item] > 0;
  // An item without a positive dual can be the best group only on its own.
  instance.weights.forEach((weight, item) => {
    if (!matters(item) && weight <= instance.capacity) sink.take([item], base + duals[item]);
  });
  const table = new KnapsackTable(request, matters);
  const tree = new KnapsackSearch(table, instance.capacity, base, sink);
  const stride = Math.ceil(table.items.length / MOST_STARTS);
  for (let first = 0; first < table.items.length && !sink.listing; first += stride) tree.fillAround(first);
  while (!tree.advance(STEPS)) yield tree.openGain();
  table.release();
  return true;
}

/** Finds the bin with the most dual, and good ones around other items; or lists all good bins. */
export const knapsackOracle = defineOracle({ ...searchOracle('knapsack', search), pricesFeasibility: true });
