import type { PricedGroup } from './oracle.js';

/** How many columns one answer holds at most. */
const CAPACITY = 30;

/** Keeps the most improving of the distinct groups shown to it. */
export class BestGroups {
  private readonly kept: { group: number[]; key: string; gain: number }[] = [];

  constructor(private readonly tolerance: number) {}

  get count(): number {
    return this.kept.length;
  }

  /** `gain` is the reduced cost, negated when minimising. */
  consider(group: ArrayLike<number>, gain: number): void {
    const { kept } = this;
    if (gain <= (kept.length < CAPACITY ? this.tolerance : kept[CAPACITY - 1].gain)) return;
    const sorted = Array.from(group).sort((a, b) => a - b);
    const key = sorted.join();
    if (kept.some((entry) => entry.key === key)) return;
    kept.splice(kept.findLastIndex((entry) => entry.gain >= gain) + 1, 0, { group: sorted, key, gain });
    if (kept.length > CAPACITY) kept.pop();
  }

  columns(): PricedGroup[] {
    return this.kept.map(({ group }) => ({ group }));
  }
}
