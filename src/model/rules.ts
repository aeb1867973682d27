import type { GroupType, Sense, Usage } from './group.js';

/** What a grouping problem is, apart from any method of solving it. `Instance` is plain, cloneable data. */
export interface GroupingRules<Instance> {
  readonly sense: Sense;
  readonly usage: Usage;
  /** The number of items, or their distinct labels. */
  items(instance: Instance): number | readonly string[];
  /** Default: one type without limits. */
  groupTypes?(instance: Instance): readonly GroupType[];
  /** The cost of a non-empty group (its value when maximising), or null if the group is not allowed. */
  cost(instance: Instance, items: readonly number[], type: number): number | null;
  /** Whether every group's cost is a whole number. Bounds are rounded only then. Default false. */
  readonly integerCosts?: boolean | ((instance: Instance) => boolean);
  /**
   * Finite limits on the cost of any allowed group. They tighten bounds where the number of groups is free,
   * and let an ordinary exact oracle prove infeasibility.
   */
  costRange?(instance: Instance): readonly [lowest: number, highest: number];
  /**
   * The instance whose item `s` stands for all of `superNodes[s]`, such that every group of super-nodes
   * costs what its items cost in `instance`. Items in no super-node are dropped. It is applied to its own
   * results too. Without it, plug-ins get the original instance and expand `superNodes` themselves.
   */
  contract?(instance: Instance, superNodes: readonly (readonly number[])[]): Instance;
}
