import type { GroupType, Sense, Usage } from './group.js';

/**
 * A quantity of a group. A string or a number is one of the problem's `variables`, by name or by index, and a string may
 * also name a master variable. An
 * object counts the copies of `item` in a group of `type`: without `type` in any group, and without `item` it
 * counts the group itself.
 */
export type Quantity = string | number | { readonly item?: number; readonly type?: number };

/** A linear row over quantities, each summed over the groups of a solution. */
export interface Constraint {
  /** For messages. */
  readonly name?: string;
  readonly terms: readonly (readonly [coefficient: number, quantity: Quantity])[];
  readonly relation: '<=' | '>=' | '=';
  readonly rightHandSide: number;
  /** For a cut of a built-in problem: what a certificate says of it, from which the checker derives it again. */
  readonly derivation?: object;
}

/** One of a problem's own variables. */
export interface VariableDefinition {
  readonly name: string;
  /** Whether it is a whole number of at least 0 in every group. The tree then branches on its sum. */
  readonly integer?: boolean;
  /** The highest are branched on first. Default 0. Those below 0 compete with pairs, and the others go before them. */
  readonly priority?: number;
}

/** A variable of the master itself, which no group holds. */
export interface MasterVariableDefinition {
  readonly name: string;
  /** For each unit of it. Default 0. */
  readonly cost?: number;
  /** Default 0. */
  readonly lower?: number;
  /** Default: no limit. */
  readonly upper?: number;
  /** Default false. */
  readonly integer?: boolean;
  /** An item in whose row it stands, as a slack does: the item's copies, plus `coefficient` times this variable, meet its demand. */
  readonly item?: number;
  /** Default 1, for a shortage. A negative one allows a surplus, and needs `demands`. */
  readonly coefficient?: number;
}

/** What a grouping problem is, apart from any method of solving it. `Instance` is plain, cloneable data. */
export interface GroupingRules<Instance> {
  readonly sense: Sense;
  /** Of all items. A problem needs this or `usages`. */
  readonly usage?: Usage;
  /** The number of items, or their distinct labels. */
  items(instance: Instance): number | readonly string[];
  /** How many copies there are of each item: from 0, and whole unless a type is `fractional`. Default: one. */
  demands?(instance: Instance): readonly number[] | undefined;
  /** The usage of each item, where they differ. It replaces `usage`. */
  usages?(instance: Instance): readonly Usage[];
  /** Whether the order of a group's items counts, as in a route. Default false. */
  readonly ordered?: boolean;
  /**
   * Says that every group carries plain data, which `cost` gets. A function lists all data that a group of
   * these items may have, which lets the generic oracles and heuristics make groups.
   */
  readonly data?: true | ((instance: Instance, items: readonly number[], type: number) => readonly unknown[]);
  /**
   * Lets oracles return relaxed groups, which hold an item more often than its demand, such as a route that
   * visits a customer twice. They stand in the LP, and never in a solution. A function gives their costs; with true, `cost` must.
   */
  readonly repeats?:
    boolean | ((instance: Instance, items: readonly number[], type: number, data?: unknown) => number | null);
  /** Default: one type without limits. */
  groupTypes?(instance: Instance): readonly GroupType[];
  /**
   * The cost of a non-empty group (its value when maximising), or null if the group is not allowed. Unless the
   * problem is `ordered`, the items come in rising order, here and in `data` and `measure`.
   */
  cost(instance: Instance, items: readonly number[], type: number, data?: unknown): number | null;
  /** The quantities that `measure` gives, with distinct names. */
  variables?(instance: Instance): readonly (string | VariableDefinition)[];
  /** The variables that are not 0 in an allowed group, each by name or by place. Repeated ones are summed. */
  measure?(
    instance: Instance,
    items: readonly number[],
    type: number,
    data?: unknown,
  ): Iterable<readonly [value: number, variable: string | number]>;
  /** Variables that stand in constraints and cuts beside the groups' quantities. See docs/guides/master-variables.md. */
  masterVariables?(instance: Instance): readonly MasterVariableDefinition[];

  /** The side constraints that a solution must meet. */
  constraints?(instance: Instance): readonly Constraint[];
  /** Whether every group's cost is a whole number. Bounds are rounded only then. Default false. */
  readonly integerCosts?: boolean | ((instance: Instance) => boolean);
  /** What every group's cost is a whole multiple of, such as 0.1; 0 for real costs. Where it is defined, it replaces `integerCosts`. */
  costUnit?(instance: Instance): number | undefined;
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
