import type { PricingRequest } from '../oracle.js';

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
  /** `prizes[i]` is the sum of the positive duals of the candidates before `i`. */
  readonly prizes: readonly number[];
  next: number;
}

/** Depth-first search through every allowed group whose minimised reduced cost may be at most `limit`. */
export class SubsetSearch {
  /** The visitor may lower it as it goes. */
  limit = Infinity;
  evaluations = 0;
  private readonly sign: number;
  private readonly duals: Float64Array;
  private readonly partners: Set<number>[];
  private readonly group: number[] = [];
  private readonly stack: Frame[] = [];

  /** With `bestOnly`, a group may be skipped if one of its subsets is known to be as good. */
  constructor(
    private readonly request: PricingRequest<unknown>,
    private readonly facts: CostFacts,
    private readonly bestOnly: boolean,
    private readonly visit: (group: readonly number[], reducedCost: number) => void,
  ) {
    this.sign = request.sense === 'min' ? 1 : -1;
    this.duals = request.duals.map((dual) => this.sign * dual);
    this.partners = request.superNodes.map(() => new Set());
    for (const [first, second] of request.apart) {
      this.partners[first].add(second);
      this.partners[second].add(first);
    }
    const order = [...this.duals.keys()].sort((a, b) => this.duals[b] - this.duals[a]);
    this.open(0, this.sign * request.groupDual, facts.lowestCost, order);
  }

  get finished(): boolean {
    return this.stack.length === 0;
  }

  /** No group that is yet to be visited has a lower reduced cost. */
  openBound(): number {
    return this.stack.reduce((least, frame) => Math.min(least, this.boundOf(frame)), Infinity);
  }

  /** Searches on for about this many evaluations. */
  advance(evaluations: number): void {
    const { stack, group } = this;
    const end = this.evaluations + evaluations;
    while (stack.length > 0 && this.evaluations < end) {
      const frame = stack[stack.length - 1];
      group.length = stack.length - 1;
      if (this.boundOf(frame) > this.limit || frame.next === frame.candidates.length) stack.pop();
      else this.extend(frame, frame.next++);
    }
  }

  /** Candidates are in order of falling dual, and each takes at least one of the places left. */
  private boundOf({ size, paid, costFloor, candidates, prizes, next }: Frame): number {
    if (next === candidates.length) return Infinity;
    const last = Math.min(candidates.length, next + this.request.maxSize - size);
    return costFloor - paid - (prizes[last] - prizes[next]);
  }

  private extend(frame: Frame, index: number): void {
    const { superNodes, minSize, maxSize } = this.request;
    const { monotone } = this.facts;
    const node = frame.candidates[index];
    const size = frame.size + superNodes[node].length;
    const paid = frame.paid + this.duals[node];
    this.evaluations++;
    this.group.push(node);
    const cost = frame.costs?.[index] ?? (size < minSize ? Infinity : this.cost());
    if (cost < Infinity && cost - paid <= this.limit) this.visit(this.group, cost - paid);
    if (size >= maxSize) return;
    const useful = (other: number): boolean => !(monotone && this.bestOnly) || this.duals[other] > 0;
    const rest = frame.candidates.filter(
      (other, place) => place > index && !this.partners[node].has(other) && useful(other),
    );
    this.open(size, paid, monotone ? cost : frame.costFloor, rest);
  }

  private open(size: number, paid: number, costFloor: number, nodes: readonly number[]): void {
    const { superNodes, minSize, maxSize } = this.request;
    let candidates = nodes.filter((node) => size + superNodes[node].length <= maxSize);
    if (candidates.reduce((sum, node) => sum + superNodes[node].length, size) < minSize) return;
    let costs: number[] | null = null;
    if (this.facts.monotone) {
      const all = candidates.map((node) => this.costWith(node));
      candidates = candidates.filter((_, index) => all[index] < Infinity);
      costs = all.filter((cost) => cost < Infinity);
      costFloor = costs.reduce((least, cost) => Math.min(least, cost), Infinity);
    }
    const prizes = [0];
    for (const node of candidates) prizes.push(prizes[prizes.length - 1] + Math.max(0, this.duals[node]));
    this.stack.push({ size, paid, costFloor, candidates, costs, prizes, next: 0 });
  }

  private costWith(node: number): number {
    this.evaluations++;
    this.group.push(node);
    const cost = this.cost();
    this.group.pop();
    return cost;
  }

  private cost(): number {
    const cost = this.request.cost(this.group);
    return cost === null ? Infinity : this.sign * cost;
  }
}
