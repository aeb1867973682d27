import { priceOf } from '../../model/prices.js';
import type { PricingRequest } from '../oracle.js';
import type { GroupSink } from '../search-oracle.js';

/** A longer group has too many orders. */
const LONGEST_ORDER = 8;

/** What is known of the minimised costs of a problem's groups. */
export interface CostFacts {
  /** Whether dropping an item always leaves a group allowed and no dearer. */
  readonly monotone: boolean;
  /** No allowed group costs less; −Infinity if unknown. */
  readonly lowestCost: number;
}

/** A group, with the super-nodes that may still join it. All values are minimised. */
interface Frame {
  readonly size: number;
  /** Σ duals over the group, and the group dual. */
  readonly paid: number;
  /** No larger group costs less. */
  readonly costFloor: number;
  readonly candidates: readonly number[];
  /** The cost of the group with each candidate, where it has been computed. */
  readonly costs: readonly number[] | null;
  /** `prizes[i]` is the sum of the positive duals of all copies of the candidates before `i`. */
  readonly prizes: readonly number[];
  next: number;
}

/** Depth-first search through every allowed group whose gain may be above the sink's threshold. */
export class SubsetSearch {
  evaluations = 0;
  /** False once it has passed over a group with too many orders to try. */
  complete = true;
  private readonly sign: number;
  private readonly duals: Float64Array;
  private readonly partners: Set<number>[];
  private readonly group: number[] = [];
  private readonly stack: Frame[] = [];

  constructor(
    private readonly request: PricingRequest<unknown>,
    private readonly facts: CostFacts,
    private readonly sink: GroupSink,
  ) {
    this.sign = request.sense === 'min' ? 1 : -1;
    this.duals = request.duals.map((dual) => this.sign * dual);
    this.partners = request.superNodes.map(() => new Set());
    for (const [first, second] of request.ordered ? [] : request.apart) {
      this.partners[first].add(second);
      this.partners[second].add(first);
    }
    const order = [...this.duals.keys()].sort((a, b) => this.duals[b] - this.duals[a]);
    this.open(0, this.sign * request.groupDual, facts.lowestCost, order);
  }

  /** No group that is yet to be visited gains more. */
  openGain(): number {
    if (!this.complete) return Infinity;
    return this.stack.reduce((most, frame) => Math.max(most, this.gainLimit(frame)), -Infinity);
  }

  /** Searches on for about this many evaluations. Returns whether the search is complete. */
  advance(evaluations: number): boolean {
    const { stack, group } = this;
    const end = this.evaluations + evaluations;
    while (stack.length > 0 && this.evaluations < end) {
      const frame = stack[stack.length - 1];
      group.length = stack.length - 1;
      if (this.gainLimit(frame) <= this.sink.threshold) stack.pop();
      else this.extend(frame, frame.next++);
    }
    return stack.length === 0;
  }

  /** Candidates are in order of falling dual, and each takes at least one of the places left. */
  private gainLimit({ size, paid, costFloor, candidates, prizes, next }: Frame): number {
    if (next === candidates.length) return -Infinity;
    const last = Math.min(candidates.length, next + this.request.maxSize - size);
    return paid + (prizes[last] - prizes[next]) - costFloor;
  }

  private extend(frame: Frame, index: number): void {
    const { superNodes, minSize, maxSize } = this.request;
    const { monotone } = this.facts;
    const node = frame.candidates[index];
    const size = frame.size + superNodes[node].length;
    const paid = frame.paid + this.duals[node];
    this.evaluations++;
    this.group.push(node);
    let cost = frame.costs?.[index];
    if (cost === undefined || paid - cost > Math.min(0, this.sink.threshold))
      cost = size < minSize ? Infinity : this.cost(paid);
    if (size >= maxSize) return;
    // Where costs are monotone, a member without a positive dual only makes a group worse.
    const useful = (other: number): boolean => !monotone || this.sink.listing || this.duals[other] > 0;
    const again = this.group.length - this.group.indexOf(node) < this.request.copies[node];
    const rest = frame.candidates.filter(
      (other, place) =>
        place >= (again ? index : index + 1) && !this.partners[node].has(other) && useful(other),
    );
    this.open(size, paid, monotone ? cost : frame.costFloor, rest);
  }

  private open(size: number, paid: number, costFloor: number, nodes: readonly number[]): void {
    const { superNodes, copies, minSize, maxSize } = this.request;
    let candidates = nodes.filter((node) => size + superNodes[node].length <= maxSize);
    if (candidates.reduce((sum, node) => sum + copies[node] * superNodes[node].length, size) < minSize)
      return;
    let costs: number[] | null = null;
    if (this.facts.monotone) {
      const all = candidates.map((node) => this.costWith(node));
      candidates = candidates.filter((_, index) => all[index] < Infinity);
      costs = all.filter((cost) => cost < Infinity);
      costFloor = costs.reduce((least, cost) => Math.min(least, cost), Infinity);
    }
    const prizes = [0];
    for (const node of candidates)
      prizes.push(prizes[prizes.length - 1] + copies[node] * Math.max(0, this.duals[node]));
    this.stack.push({ size, paid, costFloor, candidates, costs, prizes, next: 0 });
  }

  private costWith(node: number): number {
    this.evaluations++;
    this.group.push(node);
    const cost = this.cost();
    this.group.pop();
    return cost;
  }

  /**
   * The least cost of the group over its orders and its data, less the prices of its variables. Given what the
   * duals pay for it, it hands in each of those forms.
   */
  private cost(paid?: number): number {
    const { cost, choices, measure, prices, ordered } = this.request;
    if (ordered && this.group.length > LONGEST_ORDER) {
      this.complete = false;
      return Infinity;
    }
    let least = Infinity;
    for (const group of ordered ? ordersOf(this.group) : [this.group]) {
      for (const data of choices(group)) {
        const own = cost(group, data);
        if (group !== this.group || data !== undefined) this.evaluations++;
        if (own === null) continue;
        const value = this.sign * (own - (prices ? priceOf(measure(group, data), prices) : 0));
        if (paid !== undefined) this.sink.take(group, paid - value, data);
        least = Math.min(least, value);
      }
    }
    return least;
  }
}

/** The distinct orders of a group. */
export function* ordersOf(group: readonly number[]): Generator<number[], void, void> {
  if (group.length <= 1) return yield [...group];
  for (const first of new Set(group)) {
    for (const rest of ordersOf(group.toSpliced(group.indexOf(first), 1))) yield [first, ...rest];
  }
}
