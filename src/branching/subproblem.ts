import type { Column, Pair, Solution } from '../model/group.js';
import type { Grouping } from '../model/grouping.js';
import type { Restriction } from '../model/restriction.js';
import type { Contracted, PricingSpace } from '../pricing/oracle.js';
import type { Decision } from './decision.js';
import { createSpace } from './space.js';

type SuperNodes = readonly (readonly number[])[];

/** The problem under some decisions, with "together" contracted to super-nodes. Immutable. */
export class Subproblem<Instance = unknown> implements Restriction, Contracted<Instance> {
  /** The super-node of each original item; −1 if a dive has placed it. */
  readonly superNodeOf: Int32Array;
  readonly apart: readonly Pair[];
  private readonly required = new Set<number>();
  /** For each type, the super-nodes that its groups may not hold. */
  private readonly barred: Set<number>[];
  private readonly spaces: PricingSpace<Instance>[] = [];
  private readonly marks: Uint8Array;
  private contracted: { readonly instance: Instance } | null = null;

  private constructor(
    readonly grouping: Grouping<Instance>,
    readonly decisions: readonly Decision[],
    readonly superNodes: SuperNodes,
    readonly fixed: readonly Column[],
    /** The nearest ancestor whose instance is contracted already; null once this one's is. */
    private base: Subproblem<Instance> | null,
  ) {
    this.superNodeOf = new Int32Array(grouping.size).fill(-1);
    superNodes.forEach((items, node) => items.forEach((item) => (this.superNodeOf[item] = node)));
    this.marks = new Uint8Array(superNodes.length);
    this.barred = grouping.types.map(() => new Set());
    this.apart = this.apartPairs();
    for (const decision of decisions) {
      if (decision.kind === 'in' || decision.kind === 'out') this.place(decision);
    }
  }

  static root<Instance>(grouping: Grouping<Instance>): Subproblem<Instance> {
    const items = Array.from({ length: grouping.size }, (_, item) => [item]);
    const root = new Subproblem(grouping, [], items, [], null);
    root.contracted = { instance: grouping.instance };
    return root;
  }

  /**
   * The subproblem after further decisions.
   * Two items that are together are never set apart, nor the reverse.
   */
  apply(...decisions: readonly Decision[]): Subproblem<Instance> {
    if (decisions.length === 0) return this;
    const members = this.superNodes.map((items) => items);
    const nodeOf = this.superNodeOf.slice();
    const fixed = [...this.fixed];
    for (const decision of decisions) {
      if (decision.kind === 'together') {
        const [kept, merged] = decision.pair.map((item) => nodeOf[item]).sort((a, b) => a - b);
        if (kept === merged) continue;
        for (const item of members[merged]) nodeOf[item] = kept;
        members[kept] = [...members[kept], ...members[merged]].sort((a, b) => a - b);
        members[merged] = [];
      } else if (decision.kind === 'fix') {
        fixed.push(decision.column);
        for (const item of decision.column.items) members[nodeOf[item]] = [];
      }
    }
    const superNodes = members.filter((items) => items.length > 0);
    const all = [...this.decisions, ...decisions];
    return new Subproblem(this.grouping, all, superNodes, fixed, this.contracted ? this : this.base);
  }

  /** The instance over this node's super-nodes, contracted from that of an ancestor. */
  get instance(): Instance {
    if (!this.contracted && this.base) {
      this.contracted = { instance: this.base.contract(this.superNodes) };
      this.base = null;
    }
    return (this.contracted as { instance: Instance }).instance;
  }

  /** What oracles see when they price a type: super-nodes that it may not hold are left out. */
  space(type: number): PricingSpace<Instance> {
    return (this.spaces[type] ??= createSpace(this.grouping, type, this.without(this.barred[type])));
  }

  requires(superNode: number): boolean {
    return this.grouping.usage !== 'at-most-once' || this.required.has(superNode);
  }

  countRange(type: number): readonly [number, number] {
    const { minCount, maxCount, minSize } = this.grouping.types[type];
    const used = this.fixed.filter((column) => column.type === type).length;
    // The groups of a solution are disjoint and not empty.
    const room = Math.min(this.superNodes.length, Math.floor(this.grouping.size / minSize));
    return [Math.max(0, minCount - used), Math.min(maxCount - used, room)];
  }

  allows(column: Column): boolean {
    if (this.decisions.length === 0) return true;
    const { items, type } = column;
    const { marks, superNodeOf, superNodes } = this;
    marks.fill(0);
    let whole = 0;
    for (const item of items) {
      const node = superNodeOf[item];
      if (node < 0) return false;
      if (marks[node] === 0) whole += superNodes[node].length;
      marks[node] = 1;
    }
    if (whole !== items.length) return false;
    for (const node of this.barred[type]) if (marks[node] === 1) return false;
    return !this.apart.some((pair) => marks[pair[0]] + marks[pair[1]] === 2);
  }

  /** The super-nodes that make up a set of original items. */
  superNodesIn(items: readonly number[]): number[] {
    const firsts = items.filter((item) => this.superNodes[this.superNodeOf[item]][0] === item);
    return firsts.map((item) => this.superNodeOf[item]);
  }

  /** Maps groups of super-nodes back to original items, and adds the fixed groups. */
  expand(solution: Solution): Solution {
    const groups = solution.map(({ items, type }) => ({
      items: Array.from(items).flatMap((node) => this.superNodes[node] ?? [NaN]),
      type,
    }));
    return [...this.fixed, ...groups];
  }

  /** This node's instance contracted further, to unions of its super-nodes given by original items. */
  private contract(superNodes: SuperNodes): Instance {
    const { rules } = this.grouping;
    if (!rules.contract || superNodes.length === this.superNodes.length) return this.instance;
    return rules.contract(
      this.instance,
      superNodes.map((items) => this.superNodesIn(items)),
    );
  }

  private without(dropped: ReadonlySet<number>): Contracted<Instance> {
    if (dropped.size === 0) return this;
    const kept = [...this.superNodes.keys()].filter((node) => !dropped.has(node));
    const superNodes = kept.map((node) => this.superNodes[node]);
    const apart = this.apart
      .filter(([a, b]) => !dropped.has(a) && !dropped.has(b))
      .map(([a, b]): Pair => [kept.indexOf(a), kept.indexOf(b)]);
    return { instance: this.contract(superNodes), superNodes, apart };
  }

  private apartPairs(): Pair[] {
    const pairs = new Map<number, Pair>();
    for (const decision of this.decisions) {
      if (decision.kind !== 'apart') continue;
      const [a, b] = decision.pair.map((item) => this.superNodeOf[item]).sort((x, y) => x - y);
      if (a >= 0) pairs.set(a * this.superNodes.length + b, [a, b]);
    }
    return [...pairs.values()];
  }

  private place({ kind, item, type }: Extract<Decision, { kind: 'in' | 'out' }>): void {
    const node = this.superNodeOf[item];
    if (node < 0) return;
    if (kind === 'in') this.required.add(node);
    this.barred.forEach((nodes, other) => {
      const named = type === null || type === other;
      if (named === (kind === 'out')) nodes.add(node);
    });
  }
}
