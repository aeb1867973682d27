import { withBounds } from '../../branching/rules/variables.js';
import { Contraction } from '../../branching/ryan-foster/contraction.js';
import type { SuperNodes } from '../../branching/ryan-foster/super-nodes.js';
import type { Column, UsedColumn } from '../../model/column.js';
import { type Cut, rowOfCut } from '../../model/cut.js';
import type { Decision } from '../../model/decision.js';
import { type Features, featuresOf } from '../../model/features.js';
import type { Pair, Solution } from '../../model/group.js';
import type { MasterVariable } from '../../model/master-problem.js';
import { ownRowsOf, type Tightening } from '../../model/restriction.js';
import type { Row } from '../../model/rows.js';
import { usesAny } from '../../model/variables.js';
import type { Contracted } from '../../pricing/oracle.js';
import type { Grouping } from './grouping.js';
import { GroupRules } from './pricing/group-rules.js';
import { columnOfRows, createSpace, type Parts, type Space } from './pricing/space.js';

/** In units of cost. */
const LIST_MARGIN = 0.01;

type Lists = readonly (readonly number[])[];

/** The problem under some decisions, with "together" contracted to super-nodes. Immutable. */
export class Subproblem implements SuperNodes, Contracted<unknown> {
  readonly members: Lists;
  /** As `members`, by original item. */
  readonly superNodes: Lists;
  /** With a fractional type, the copies that a group may hold, which fixing other groups does not lower. */
  readonly demands: readonly number[];

  readonly superNodeOf: Int32Array;
  readonly apart: readonly Pair[];

  readonly extraRows: readonly Row[];
  readonly zeros: ReadonlySet<number>;
  readonly masterVariables: readonly MasterVariable[];
  readonly features: Features;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** For each type, the super-nodes that its groups may not hold. */
  private readonly barred: Set<number>[];
  private readonly ranges: (readonly [number, number])[];
  private readonly rules: GroupRules;
  private spaces: Space[] = [];
  private contracted: { readonly instance: unknown } | null = null;

  private constructor(
    readonly grouping: Grouping,
    readonly decisions: readonly Decision[],
    private readonly contraction: Contraction,
    /** The nearest ancestor whose instance is contracted already; null at the root, and once this one's is. */
    private base: Subproblem | null,
    readonly tightening: Tightening,
    readonly certified: boolean,
  ) {
    const { members, demands, origins } = contraction;
    const { cuts = [], zeros = [] } = tightening;
    const extraRows = (this.extraRows = [
      ...contraction.extraRows,
      ...cuts.map((cut) => rowOfCut(cut, grouping)),
    ]);
    this.zeros = new Set([...contraction.zeros, ...zeros]);
    this.members = members.filter((rows, head) => rows && demands[head] > 0) as Lists;
    this.superNodes = grouping.hasDemands
      ? this.members.map((rows) => rows.map((row) => origins[row]))
      : this.members;
    this.demands = this.members.map(([head]) =>
      grouping.fractional ? Math.ceil(grouping.demand(head)) : demands[head],
    );
    this.masterVariables = withBounds(grouping.masterVariables, contraction.bounds);
    this.features =
      grouping.features |
      featuresOf({
        copies: this.demands.some((demand) => demand > 1),
        rows: extraRows.length > 0,
        fixed: this.fixed.length > 0,
        certificate: certified,
      });
    this.superNodeOf = new Int32Array(grouping.size + extraRows.length).fill(-1);
    this.members.forEach((rows, node) => rows.forEach((row) => (this.superNodeOf[row] = node)));
    this.apart = this.apartPairs();
    this.rules = new GroupRules(this.demands, this.apart, grouping);
    this.lower = new Float64Array(this.superNodeOf.length).fill(-Infinity);
    this.upper = new Float64Array(this.superNodeOf.length).fill(Infinity);
    this.barred = grouping.blocks.map(() => new Set());
    this.limitRows();
    for (const placement of contraction.placements) this.place(placement);
    this.ranges = this.countRanges();
  }

  static root(grouping: Grouping, certified = false): Subproblem {
    const root = new Subproblem(grouping, [], new Contraction(grouping), null, {}, certified);
    if (root.members.length === grouping.size) root.contracted = { instance: grouping.instance };
    return root;
  }

  get problem(): Grouping {
    return this.grouping;
  }

  get margin(): number {
    return this.certified ? LIST_MARGIN * this.grouping.costUnit : 0;
  }

  get fixed(): readonly UsedColumn[] {
    return this.contraction.fixed;
  }

  apply(...decisions: readonly Decision[]): this {
    if (decisions.length === 0) return this;
    const contraction = new Contraction(this.grouping, this.contraction);
    for (const decision of decisions) contraction.apply(decision);
    const all = [...this.decisions, ...decisions];
    return new Subproblem(
      this.grouping,
      all,
      contraction,
      this.contracted ? this : this.base,
      this.tightening,
      this.certified,
    ) as this;
  }

  tightened({ cuts, zeros }: Tightening): this {
    const { grouping, decisions, contraction, base, tightening } = this;
    if (cuts === tightening.cuts && zeros === tightening.zeros) return this;
    const next = new Subproblem(grouping, decisions, contraction, base, { cuts, zeros }, this.certified);
    next.contracted = this.contracted;
    if (zeros === tightening.zeros) next.spaces = this.spaces;
    return next as this;
  }

  get cuts(): readonly Cut[] {
    return this.tightening.cuts ?? [];
  }

  /** The instance over this node's super-nodes, contracted from that of an ancestor. */
  get instance(): unknown {
    this.contracted ??= { instance: this.contractedTo(this.superNodes, this.base) };
    this.base = null;
    return this.contracted.instance;
  }

  /** What oracles see when they price a type: super-nodes that it may not hold are left out. */
  space(type: number): Space {
    return (this.spaces[type] ??= createSpace(this.grouping, type, this.without(this.barred[type])));
  }

  requires(superNode: number): boolean {
    return this.lower[this.members[superNode][0]] > 0;
  }

  countRange(type: number): readonly [number, number] {
    return this.ranges[type];
  }

  itemOf(row: number): number {
    return this.contraction.origins[row];
  }

  /** A copy starts with the dual of its item, and any other new row with 0. */
  inherit(duals: Float64Array): Float64Array {
    const own = duals.subarray(0, duals.length - this.cuts.length);
    const inherited = this.lower.map((_, row) => own[row] ?? own[this.itemOf(row)] ?? 0);
    inherited.set(duals.subarray(own.length), ownRowsOf(this));
    return inherited;
  }

  allows(column: Column): boolean {
    if (usesAny(column, this.zeros)) return false;
    if (this.decisions.length === 0 && !this.grouping.hasDemands) return true;
    const group = this.groupOf(column);
    if (!group) return false;
    const barred = this.barred[column.type];
    return !(barred.size > 0 && group.some((node) => barred.has(node))) && this.rules.allow(group);
  }

  column(rows: readonly number[], type: number, data?: unknown): Column | null {
    const column = columnOfRows(
      this.grouping,
      rows,
      rows.map((row) => this.itemOf(row)),
      type,
      data,
    );
    return column && this.allows(column) ? column : null;
  }

  superNodesIn(rows: readonly number[]): number[] {
    const heads = rows.filter((row) => this.members[this.superNodeOf[row]][0] === row);
    return heads.map((row) => this.superNodeOf[row]);
  }

  /** Maps groups of super-nodes back to original items, and adds the fixed groups. */
  expand(solution: Solution): Solution {
    const groups = solution.map((group) => ({
      ...group,
      items: Array.from(group.items).flatMap((node) => this.superNodes[node] ?? [NaN]),
    }));
    return [...this.fixed, ...groups];
  }

  /** A column's super-nodes; null unless it consists of whole ones. */
  private groupOf({ items, rows = items }: Column): number[] | null {
    const { superNodeOf, members, grouping } = this;
    const group: number[] = [];
    let whole = 0;
    for (let place = 0; place < rows.length; place++) {
      const node = superNodeOf[rows[place]] ?? -1;
      // At another node, the same row may stand for a copy of another item.
      if (node < 0 || (rows !== items && this.itemOf(rows[place]) !== items[place])) return null;
      if (members[node][0] !== rows[place]) continue;
      if (grouping.ordered && members[node].some((row, at) => rows[place + at] !== row)) return null;
      group.push(node);
      whole += members[node].length;
    }
    if (whole !== rows.length) return null;
    return group.length === whole || group.every((node) => holdsEvenly(rows, members[node])) ? group : null;
  }

  /** The instance over some unions of an ancestor's super-nodes, which are given by original items. */
  private contractedTo(superNodes: Lists, ancestor: Subproblem | null): unknown {
    const { rules, instance, hasDemands } = this.grouping;
    if (!rules.contract) return instance;
    if (hasDemands || !ancestor) return rules.contract(instance, superNodes);
    if (superNodes.length === ancestor.superNodes.length) return ancestor.instance;
    return rules.contract(
      ancestor.instance,
      superNodes.map((items) => ancestor.superNodesIn(items)),
    );
  }

  private without(dropped: ReadonlySet<number>): Parts {
    if (dropped.size === 0) return this;
    const kept = [...this.superNodes.keys()].filter((node) => !dropped.has(node));
    const superNodes = kept.map((node) => this.superNodes[node]);
    const apart = this.apart
      .filter(([a, b]) => !dropped.has(a) && !dropped.has(b))
      .map(([a, b]): Pair => [kept.indexOf(a), kept.indexOf(b)]);
    const members = kept.map((node) => this.members[node]);
    const demands = kept.map((node) => this.demands[node]);
    return {
      instance: this.contractedTo(superNodes, this),
      superNodes,
      members,
      demands,
      apart,
      zeros: this.zeros,
    };
  }

  /** In an ordered problem, a pair counts only while its two items are the ends that would meet. */
  private apartPairs(): Pair[] {
    const { members, demands, grouping } = this;
    const pairs = new Map<number, Pair>();
    for (const rows of this.contraction.apart) {
      const [a, b] = rows.map((row) => this.superNodeOf[row]);
      if (a < 0 || b < 0 || (a === b && demands[a] === 1)) continue;
      if (grouping.ordered && (members[a].at(-1) !== rows[0] || members[b][0] !== rows[1])) continue;
      const pair: Pair = grouping.ordered || a < b ? [a, b] : [b, a];
      pairs.set(pair[0] * members.length + pair[1], pair);
    }
    return [...pairs.values()];
  }

  private limitRows(): void {
    const { grouping, lower, upper } = this;
    this.extraRows.forEach((row, index) => {
      const taken = this.fixed.reduce(
        (sum, column) => sum + (column.count ?? 1) * row.coefficient(column),
        0,
      );
      lower[grouping.size + index] = row.lower - taken;
      upper[grouping.size + index] = row.upper - taken;
    });
    this.superNodes.forEach((items, node) => {
      const [row] = this.members[node];
      if (items.some((item) => grouping.usageOf(item) !== 'at-most-once'))
        lower[row] = this.contraction.demands[row];
      if (items.some((item) => grouping.usageOf(item) !== 'at-least-once'))
        upper[row] = this.contraction.demands[row];
    });
  }

  private place({ kind, item, type }: Contraction['placements'][number]): void {
    const node = this.superNodeOf[item];
    if (node < 0) return;
    if (kind === 'in') this.lower[this.members[node][0]] = 1;
    this.barred.forEach((nodes, other) => {
      const named = type === null || type === other;
      if (named === (kind === 'out')) nodes.add(node);
    });
  }

  private countRanges(): [number, number][] {
    const { grouping } = this;
    const { blocks: types, copies } = grouping;
    const ranges = types.map(({ minCount, maxCount }): [number, number] => [minCount, maxCount]);
    for (const { type, lower, upper } of this.contraction.counts) {
      ranges[type] = [Math.max(ranges[type][0], lower), Math.min(ranges[type][1], upper)];
    }
    for (const { type, count = 1 } of this.fixed)
      ranges[type] = [ranges[type][0] - count, ranges[type][1] - count];
    // Groups are not empty, and hold no more copies than there are. Fixed groups that do leave no solution.
    const { demands, origins } = this.contraction;
    const overdrawn = demands.some(
      (demand, row) => demand < 0 && (demand <= -1 || grouping.usageOf(origins[row]) !== 'at-least-once'),
    );
    const left = overdrawn ? -1 : this.members.reduce((sum, [head]) => sum + Math.ceil(demands[head]), 0);
    // The limit of a fractional type has room to spare, so that it takes no share of an LP's duals.
    const implied = ({ fractional, minSize }: (typeof types)[number]): number =>
      fractional ? left + Math.sign(left) : Math.min(left, Math.floor(copies / minSize));
    return ranges.map(([fewest, most], type) => [Math.max(0, fewest), Math.min(most, implied(types[type]))]);
  }
}

/** Whether a column has each of a super-node's rows equally often. A second copy of one must not pass for another. */
function holdsEvenly(rows: readonly number[], members: readonly number[]): boolean {
  if (members.length === 1) return true;
  const copies = (member: number): number => rows.reduce((sum, row) => sum + Number(row === member), 0);
  const first = copies(members[0]);
  return members.every((member) => copies(member) === first);
}
