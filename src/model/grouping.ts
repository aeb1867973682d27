import { InputError, PluginError } from './errors.js';
import type { Column, GroupType, Usage } from './group.js';
import type { GroupingRules } from './rules.js';

/** A problem's rules applied to one instance, with defaults filled in and costs turned to be minimised. */
export class Grouping<Instance = unknown> {
  /** 1 for min and −1 for max: the factor between the problem's values and the framework's. */
  readonly sign: 1 | -1;
  readonly usage: Usage;
  readonly size: number;
  readonly labels: readonly string[];
  readonly types: readonly Required<GroupType>[];
  readonly integral: boolean;
  /** Limits on the minimised cost of a group; infinite where unknown. */
  readonly lowestCost: number;
  readonly highestCost: number;

  constructor(
    readonly rules: GroupingRules<Instance>,
    readonly instance: Instance,
  ) {
    this.sign = rules.sense === 'min' ? 1 : -1;
    this.usage = rules.usage;
    this.labels = labelsOf(rules.items(instance));
    this.size = this.labels.length;
    this.types = (rules.groupTypes?.(instance) ?? [{}]).map((type, index) => this.complete(type, index));
    const { integerCosts } = rules;
    this.integral = typeof integerCosts === 'function' ? integerCosts(instance) : (integerCosts ?? false);
    const [lowest, highest] = rules.costRange?.(instance) ?? [-Infinity, Infinity];
    [this.lowestCost, this.highestCost] = this.sign === 1 ? [lowest, highest] : [-highest, -lowest];
  }

  /** The minimised cost of a group of distinct original items, or null if it is not allowed. */
  cost(items: readonly number[], type: number): number | null {
    const { minSize, maxSize } = this.types[type];
    if (items.length < minSize || items.length > maxSize) return null;
    const cost = this.rules.cost(this.instance, items, type);
    if (cost === null) return null;
    const fault = this.faultOf(cost);
    if (fault) throw new PluginError(`The cost of group ${this.describe(items)} is ${cost}, ${fault}.`);
    return this.sign * cost + 0;
  }

  /** The column of a group of distinct original items, or null if it is not allowed. */
  column(items: readonly number[], type: number): Column | null {
    const sorted = items.toSorted((a, b) => a - b);
    const cost = this.cost(sorted, type);
    return cost === null ? null : { items: sorted, type, cost };
  }

  /** A group by its labels, for messages. */
  describe(items: readonly number[]): string {
    const shown = items.slice(0, 20).map((item) => this.labels[item] ?? `#${item}`);
    return `{${shown.join(', ')}${items.length > shown.length ? ', …' : ''}}`;
  }

  private faultOf(cost: number): string | null {
    if (!Number.isFinite(cost)) return 'not a finite number; return null for a group that is not allowed';
    if (this.integral && !Number.isInteger(cost)) return 'but the problem declares integerCosts';
    // A cover could take such a group again and again, and trimming it to nothing would do harm.
    if (this.usage === 'at-least-once' && this.sign * cost < -1e-12) {
      return "but with 'at-least-once' no group may be better than none, which costs 0; use 'exactly-once'";
    }
    const slack = 1e-9 * Math.abs(cost);
    const inRange =
      this.sign * cost >= this.lowestCost - slack && this.sign * cost <= this.highestCost + slack;
    return inRange ? null : "outside the problem's costRange";
  }

  private complete(type: GroupType, index: number): Required<GroupType> {
    const { minCount = 0, maxCount = Infinity, minSize = 1, maxSize = Infinity } = type;
    for (const [name, value] of Object.entries({ minCount, maxCount, minSize, maxSize })) {
      if (value >= 0 && (Number.isInteger(value) || (value === Infinity && name.startsWith('max')))) continue;
      throw new InputError(
        `Group type ${index}: ${name} must be a whole number of at least 0, not ${value}.`,
      );
    }
    if (minCount > maxCount) throw new InputError(`Group type ${index}: minCount is above maxCount.`);
    if (this.usage === 'at-least-once' && (minCount > 0 || minSize > 1)) {
      throw new InputError(`Group type ${index}: minCount and minSize do not go with 'at-least-once'.`);
    }
    return { minCount, maxCount, minSize: Math.max(1, minSize), maxSize: Math.min(maxSize, this.size) };
  }
}

function labelsOf(items: number | readonly string[]): readonly string[] {
  if (Array.isArray(items)) {
    const labels = items.map(String);
    if (new Set(labels).size < labels.length) throw new InputError("The items' labels must be distinct.");
    return labels;
  }
  if (typeof items !== 'number' || !Number.isInteger(items) || items < 0) {
    throw new InputError(`items must give a count or a list of labels, not ${String(items)}.`);
  }
  return Array.from({ length: items }, (_, item) => String(item + 1));
}
