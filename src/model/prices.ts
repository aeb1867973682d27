import { type Column, rowsOf } from './column.js';
import { sumOver } from './duals.js';
import type { Term } from './linear-model.js';
import type { MasterProblem } from './master-problem.js';
import type { Restriction } from './restriction.js';
import { ANY_TYPE, type LinearForm, type Row } from './rows.js';
import { type PricedCut, SubsetCounter } from './subset.js';

/** What the rows pay for a column under some duals. The linear rows are folded, so that this is quick to tell. */
export class Prices {
  /** For each of the problem's variables; null if all are 0. */
  variables: Float64Array | null = null;
  /** The penalty rows whose dual is not 0: subset-row cuts, and others. */
  readonly cuts: PricedCut[] = [];
  readonly limits: { readonly row: Row; readonly penalty: number }[] = [];
  /** The rows over boxes whose dual is not 0. */
  readonly boxes: { readonly row: Row; readonly dual: number }[] = [];
  private readonly counter: SubsetCounter;
  private readonly penalties: Float64Array;
  /** By type, after one place for all types: what a group gets for itself, and for each original item beyond the dual of its row. */
  private readonly groups: Float64Array;

  private readonly items = new Map<number, Float64Array>();
  private plain = true;
  /** Without rows for copies, these prices hold for the columns of any node. */
  private hasCopies = false;

  constructor(
    private readonly vocabulary: Pick<MasterProblem, 'size' | 'blocks' | 'variables'>,
    { extraRows }: Pick<Restriction, 'extraRows'>,
    readonly duals: Float64Array,
  ) {
    this.groups = new Float64Array(vocabulary.blocks.length + 1);
    extraRows.forEach((row, index) => {
      const dual = duals[vocabulary.size + index];
      if (row.form === 'copy') this.hasCopies = true;
      else if (dual === 0) return;
      else if (row.subset) this.cuts.push({ ...row.subset, penalty: -dual });
      else if (row.form === 'penalty') this.limits.push({ row, penalty: -dual });
      else if (row.form === 'box') this.boxes.push({ row, dual });
      else this.fold(row.form, dual);
    });
    this.penalties = Float64Array.from(this.cuts, ({ penalty }) => penalty);
    this.counter = new SubsetCounter(this.cuts);
  }

  get penalizes(): boolean {
    return this.cuts.length + this.limits.length > 0;
  }

  /**
   * A column's cost less what the rows pay for it, the count rows aside. Where that is `enough` or more, any
   * value from `enough` up to it may be given, which spares the penalties.
   */
  net(column: Column, enough = Infinity, cost = column.cost): number {
    let net = cost - sumOver(this.hasCopies ? rowsOf(column) : column.items, this.duals);
    if (!this.plain) {
      if (this.variables && column.values) net -= priceOf(column.values, this.variables);
      net -= this.forGroup(column.type) + this.forItems(column.items, column.type);
    }
    for (let index = 0; index < this.boxes.length; index++)
      net -= this.boxes[index].dual * this.boxes[index].row.coefficient(column);
    return net < enough && this.penalizes ? net + this.penalty(column) : net;
  }

  /** How much dearer the penalty rows make a column. */
  penalty(column: Column): number {
    const { counter, penalties } = this;
    let sum = 0;
    for (let hit = counter.count(column.items); hit-- > 0;) sum += penalties[counter.hits[hit]];
    for (const { row, penalty } of this.limits) sum += penalty * row.coefficient(column);
    return sum;
  }

  /** What the linear rows pay for any group of a type. */
  forGroup(type: number): number {
    return this.groups[ANY_TYPE + 1] + this.groups[type + 1];
  }

  /** What the linear rows pay for some original items in a group of a type. */
  forItems(items: readonly number[], type: number): number {
    if (this.items.size === 0) return 0;
    const [any, own] = [this.items.get(ANY_TYPE), this.items.get(type)];
    return (any ? sumOver(items, any) : 0) + (own ? sumOver(items, own) : 0);
  }

  private fold(form: LinearForm, dual: number): void {
    const { groups, items, vocabulary } = this;
    this.plain = false;
    for (const [type, weight] of form.groups) groups[type + 1] += dual * weight;
    for (const [type, weights] of form.items) {
      const sums = items.get(type) ?? new Float64Array(vocabulary.size);
      for (const [item, weight] of weights) sums[item] += dual * weight;
      items.set(type, sums);
    }
    for (const [variable, weight] of form.variables) {
      (this.variables ??= new Float64Array(vocabulary.variables.names.length))[variable] += dual * weight;
    }
  }
}

/** Σ value · price over a group's variables. */
export function priceOf(values: readonly Term[], prices: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index][0] * prices[values[index][1]];
  return sum;
}
