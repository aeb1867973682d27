import { plainData } from '../model/plain-data.js';
import type { PricedGroup, PricingRequest } from './oracle.js';

/** How many columns one answer holds at most. */
export const MOST_COLUMNS = 30;

/** Keeps the most improving of the distinct groups shown to it. */
export class BestGroups {
  private readonly kept: { group: number[]; data: unknown; key: string; gain: number }[] = [];

  constructor(private readonly request: Pick<PricingRequest<unknown>, 'tolerance' | 'ordered' | 'wanted'>) {}

  get count(): number {
    return this.kept.length;
  }

  /** `gain` is the reduced cost, negated when minimising. */
  consider(group: ArrayLike<number>, gain: number, data?: unknown): void {
    const { kept } = this;
    const { wanted = MOST_COLUMNS } = this.request;
    if (gain <= (kept.length < wanted ? this.request.tolerance : kept[wanted - 1].gain)) return;
    const sorted = this.request.ordered ? Array.from(group) : Array.from(group).sort((a, b) => a - b);
    const key = data === undefined ? sorted.join() : `${sorted.join()} ${JSON.stringify(plainData(data))}`;
    if (kept.some((entry) => entry.key === key)) return;
    kept.splice(kept.findLastIndex((entry) => entry.gain >= gain) + 1, 0, { group: sorted, data, key, gain });
    if (kept.length > wanted) kept.pop();
  }

  columns(): PricedGroup[] {
    return this.kept.map(({ group, data }) => (data === undefined ? { group } : { group, data }));
  }
}
