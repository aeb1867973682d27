import { BestGroups } from '../best-groups.js';
import type { Oracle, PricingAnswer, PricingRequest } from '../oracle.js';

/** The most descents in one call, and the evaluations after which no further one starts. */
const DESCENTS = 40;
const EVALUATIONS = 100_000;
/** A call ends early once it has this many columns. */
const ENOUGH = 10;

/** Descents over subsets by adding, dropping and swapping one super-node. Only `reducedCost` is used. */
class SubsetDescent {
  evaluations = 0;
  private readonly sign: number;
  private readonly nodes: number[];
  private group: number[] = [];
  /** The minimised reduced cost of `group`; Infinity if it is not allowed. */
  private value = Infinity;

  constructor(
    private readonly request: PricingRequest<unknown>,
    private readonly found: BestGroups,
  ) {
    this.sign = request.sense === 'min' ? 1 : -1;
    this.nodes = [...request.superNodes.keys()];
  }

  /** Goes from a group, which need not be allowed, to a local optimum. */
  descend(start: readonly number[]): void {
    this.group = [...start];
    this.value = this.evaluate(this.group);
    while (!this.request.shouldStop() && (this.flip() || this.swap()));
    this.found.consider(this.group, -this.value);
  }

  /** A random group that just reaches the smallest size, if it can, and holds no apart pair. */
  randomStart(): number[] {
    const { superNodes, apart, minSize, maxSize, random } = this.request;
    const group: number[] = [];
    const barred = new Set<number>();
    let size = 0;
    for (const node of random.shuffle(this.nodes)) {
      if (size >= minSize) break;
      if (barred.has(node) || size + superNodes[node].length > maxSize) continue;
      group.push(node);
      size += superNodes[node].length;
      for (const [first, second] of apart) {
        if (first === node || second === node) barred.add(first + second - node);
      }
    }
    return group;
  }

  /** Makes the best addition or drop, if one helps. */
  private flip(): boolean {
    const { group } = this;
    for (const node of group) this.tryGroup(group.filter((member) => member !== node));
    for (const node of this.outsiders(group)) this.tryGroup([...group, node]);
    return this.group !== group;
  }

  /** Replaces the first member for which that helps, by the best outsider. */
  private swap(): boolean {
    const { group } = this;
    const outsiders = this.outsiders(group);
    for (const place of group.keys()) {
      for (const node of outsiders) this.tryGroup(group.with(place, node));
      if (this.group !== group) return true;
      if (this.request.shouldStop()) break;
    }
    return false;
  }

  private outsiders(group: readonly number[]): number[] {
    const members = new Set(group);
    return this.nodes.filter((node) => !members.has(node));
  }

  private tryGroup(group: number[]): void {
    const value = this.evaluate(group);
    if (value >= this.value - this.request.tolerance) return;
    this.group = group;
    this.value = value;
  }

  private evaluate(group: readonly number[]): number {
    this.evaluations++;
    const reducedCost = group.length > 0 ? this.request.reducedCost(group) : null;
    return reducedCost === null ? Infinity : this.sign * reducedCost;
  }
}

async function price(request: PricingRequest<unknown>): Promise<PricingAnswer> {
  const found = new BestGroups(request.tolerance);
  const search = new SubsetDescent(request, found);
  const starts = request.random.shuffle([...request.starts()]);
  for (let descent = 0; descent < DESCENTS && !request.shouldStop(); descent++) {
    search.descend((descent % 2 === 0 ? starts.pop() : undefined) ?? search.randomStart());
    if (found.count >= ENOUGH || search.evaluations >= EVALUATIONS) break;
    await request.pause();
  }
  return { columns: found.columns() };
}

/** A heuristic oracle for any problem. It starts from the master's groups and from random ones in turn. */
export const localSearchOracle: Oracle<unknown> = { name: 'local-search', pricesFeasibility: true, price };
