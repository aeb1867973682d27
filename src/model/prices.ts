import { sumOver } from './duals.js';
import { type Column, rowsOf } from './group.js';
import type { Term } from './linear-model.js';
import type { Restriction } from './restriction.js';
import { ANY_TYPE, type LinearForm, type Row, type Vocabulary } from './rows.js';

/** What the rows pay for a column under some duals. The linear rows are folded, so that this is quick to tell. */
export class Prices {
  /** For each of the problem's variables; null if all are 0. */
  variables: Float64Array | null = null;
  /** The penalty rows whose dual is not 0. */
  readonly penalties: { readonly row: Row; readonly dual: number }[] = [];
  /** By type: what a group gets for itself, and for each original item beyond the dual of its row. */
  private readonly groups = new Map<number, number>();
  private readonly items = new Map<number, Float64Array>();
  private plain = true;
  /** Without rows for copies, these prices hold for the columns of any node. */
  private hasCopies = false;

  constructor(
    private readonly vocabulary: Vocabulary,
    { extraRows }: Pick<Restriction, 'extraRows'>,
    readonly duals: Float64Array,
  ) {
    extraRows.forEach((row, index) => {
      const dual = duals[vocabulary.size + index];
      if (row.form === 'copy') this.hasCopies = true;
      else if (dual === 0) return;
      else if (row.form === 'penalty') this.penalties.push({ row, dual });
      else this.fold(row.form, dual);
    });
  }

  /** A column's cost less what the rows pay for it, the count rows aside. */
  net(column: Column): number {
    return column.cost - this.paid(column);
  }

  paid(column: Column): number {
    let sum = sumOver(this.hasCopies ? rowsOf(column) : column.items, this.duals);
    if (this.penalties.length > 0) sum -= this.penalty(column);
    if (this.plain) return sum;
    if (this.variables) sum += priceOf(column.values ?? [], this.variables);
    return sum + this.forGroup(column.type) + this.forItems(column.items, column.type);
  }

  /** How much dearer the penalty rows make a column. */
  penalty(column: Column): number {
    return this.penalties.reduce((sum, { row, dual }) => sum - dual * row.coefficient(column), 0);
  }

  /** What the linear rows pay for any group of a type. */
  forGroup(type: number): number {
    return (this.groups.get(ANY_TYPE) ?? 0) + (this.groups.get(type) ?? 0);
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
    for (const [type, weight] of form.groups) groups.set(type, (groups.get(type) ?? 0) + dual * weight);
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
