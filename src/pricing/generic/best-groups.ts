import type { PricedGroup, PricingRequest } from '../oracle.js';

/** How many columns a generic oracle returns at most. */
const CAPACITY = 30;

/** Keeps the most improving of the distinct groups shown to it. */
export class BestGroups {
  private readonly kept: { group: number[]; key: string; reducedCost: number }[] = [];

  constructor(private readonly tolerance: PricingRequest<unknown>['tolerance']) {}

  get count(): number {
    return this.kept.length;
  }

  /** `reducedCost` is minimised, whatever the problem's sense. */
  consider(group: readonly number[], reducedCost: number): void {
    const { kept } = this;
    if (reducedCost >= (kept.length < CAPACITY ? -this.tolerance : kept[CAPACITY - 1].reducedCost)) return;
    const sorted = group.toSorted((a, b) => a - b);
    const key = sorted.join();
    if (kept.some((entry) => entry.key === key)) return;
    kept.push({ group: sorted, key, reducedCost });
    kept.sort((a, b) => a.reducedCost - b.reducedCost);
    if (kept.length > CAPACITY) kept.pop();
  }

  columns(): PricedGroup[] {
    return this.kept.map(({ group }) => ({ group }));
  }
}
