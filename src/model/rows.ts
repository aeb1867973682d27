import * as v from 'valibot';
import { type Column, isMasterVariable, type UsedColumn } from './column.js';
import { PluginError } from './errors.js';
import type { Constraint } from './rules.js';
import { anything, checkShape, finite, members, oneOf } from './schema.js';
import type { Subset } from './subset.js';
import type { Variables } from './variables.js';

/** A row of the master other than the unit rows and the count rows. */
export interface Row {
  /** Equal for rows with equal coefficients, whatever their limits. */
  readonly key: string;
  readonly lower: number;
  readonly upper: number;
  /**
   * What oracles see of it. A linear form folds into their duals and prices. A `penalty` has no negative
   * coefficient and no lower limit, so its dual only makes groups worse. A `copy` is a unit row. A `box` is 1 for the columns of one
   * block within it, and may have either limit.
   */
  readonly form: LinearForm | 'penalty' | 'copy' | 'box';
  /** The size of its largest weight, if that is below 1. Its duals are as much larger. */
  readonly unit?: number;
  /** Present if it is a subset-row cut. */
  readonly subset?: Subset;
  /** As in a constraint. */
  readonly derivation?: object;
  coefficient(column: Column): number;
}

/** By how much continuous values may miss a limit. */
export const FEASIBILITY = 1e-6;

/** In the place of a type: groups of every type. */
export const ANY_TYPE = -1;

/** A weighted sum of a group's quantities. */
export interface LinearForm {
  /** By type. */
  readonly groups: ReadonlyMap<number, number>;
  /** By type, then by item. */
  readonly items: ReadonlyMap<number, ReadonlyMap<number, number>>;
  readonly variables: ReadonlyMap<number, number>;
  readonly masterVariables: ReadonlyMap<number, number>;
}

export interface LinearRow extends Row {
  readonly form: LinearForm;
  /** For messages. */
  readonly name: string;
}

/** What the quantities of a constraint may refer to. */
export interface Vocabulary {
  readonly size: number;
  readonly blocks: readonly unknown[];
  readonly variables: Variables;
}

const termsShape = v.custom(
  (terms) => Array.isArray(terms) && terms.every((term) => Number.isFinite(term?.[0]) && term[1] != null),
  'a list of [coefficient, quantity], with finite coefficients',
);
const constraintShape = members(
  { terms: termsShape, relation: oneOf('<=', '>=', '='), rightHandSide: finite },
  { name: anything, derivation: anything },
);

/** Throws a PluginError that starts with `name` if the constraint is malformed. */
export function linearRow(
  constraint: Constraint,
  name: string,
  key: string,
  vocabulary: Vocabulary,
): LinearRow {
  checkShape(name, { ...constraint, name: undefined }, constraintShape);
  const { terms, relation, rightHandSide, derivation } = constraint;
  const lower = relation === '<=' ? -Infinity : rightHandSide;
  const upper = relation === '>=' ? Infinity : rightHandSide;
  return rowOfForm(formOf(terms, name, vocabulary), { key, name, lower, upper, derivation });
}

export function rowOfForm(form: LinearForm, row: Omit<LinearRow, 'form' | 'coefficient'>): LinearRow {
  let largest = 0;
  for (const weights of [form.groups, form.variables, form.masterVariables, ...form.items.values()])
    for (const weight of weights.values()) largest = Math.max(largest, Math.abs(weight));
  // Most variables of a column are not in the row, which a bit tells sooner than the map.
  const filter = new Int32Array(2 ** Math.ceil(Math.log2(1 + Math.min(form.variables.size, 1023))));
  for (const variable of form.variables.keys())
    filter[(variable >> 5) & (filter.length - 1)] |= 1 << variable;
  return {
    ...row,
    form,
    unit: Math.min(1, largest || 1),
    coefficient: (column) => valueOf(form, filter, column),
  };
}

function formOf(
  terms: Constraint['terms'],
  name: string,
  { size, blocks, variables }: Vocabulary,
): LinearForm {
  const form = { groups: new Map(), items: new Map(), variables: new Map(), masterVariables: new Map() };
  const addTo = (sums: Map<number, number>, key: number, amount: number): unknown =>
    sums.set(key, (sums.get(key) ?? 0) + amount);
  for (const [coefficient, quantity] of terms) {
    if (typeof quantity !== 'object') {
      const index = variables.inMaster.get(quantity);
      if (index === undefined) addTo(form.variables, variables.find(quantity, name), coefficient);
      else addTo(form.masterVariables, index, coefficient);
      continue;
    }
    const limits: Record<string, number> = { item: size, type: blocks.length };
    for (const [member, value] of Object.entries(quantity)) {
      if (value === undefined || (Number.isInteger(value) && value >= 0 && value < limits[member])) continue;
      const known =
        member in limits ? `${member}s are 0 to ${limits[member] - 1}` : 'a quantity has item and type';
      throw new PluginError(`${name} names the unknown ${member} ${JSON.stringify(value)}: ${known}.`);
    }
    const { item, type = ANY_TYPE } = quantity;
    if (item === undefined) addTo(form.groups, type, coefficient);
    else addTo(form.items.get(type) ?? form.items.set(type, new Map()).get(type), item, coefficient);
  }
  return form;
}

function valueOf(
  { groups, items, variables, masterVariables }: LinearForm,
  filter: Int32Array,
  column: Column,
): number {
  if (isMasterVariable(column)) return masterVariables.get(column.data as number) ?? 0;
  let sum = (groups.get(ANY_TYPE) ?? 0) + (groups.get(column.type) ?? 0);
  for (const type of items.size > 0 ? [ANY_TYPE, column.type] : []) {
    const weights = items.get(type);
    if (weights) for (const item of column.items) sum += weights.get(item) ?? 0;
  }
  const { values = [] } = column;
  for (let index = 0; index < values.length; index++) {
    const variable = values[index][1];
    if (filter[(variable >> 5) & (filter.length - 1)] & (1 << variable))
      sum += values[index][0] * (variables.get(variable) ?? 0);
  }
  return sum;
}

/** Whether dropping items and groups from a solution can never break the row. */
export function survivesTrimming({ form, lower, upper }: LinearRow): boolean {
  const weights = [form.groups, ...form.items.values()].flatMap((sums) => [...sums.values()]);
  const harmless = (weight: number): boolean => weight === 0 || (weight > 0 ? lower : -upper) === -Infinity;
  return form.variables.size === 0 && weights.every(harmless);
}

/** The row's sum over some columns if that breaks it by more than rounding explains, or else null. `continuous` values come from an LP. */
export function violation(row: Row, columns: readonly UsedColumn[], continuous = false): number | null {
  const terms = columns.map((column) => (column.count ?? 1) * row.coefficient(column));
  const sum = terms.reduce((total, term) => total + term, 0);
  const size = terms.reduce((total, term) => total + Math.abs(term), 0);
  const unit = continuous
    ? columns.reduce((most, column) => Math.max(most, Math.abs(row.coefficient(column))), 0)
    : 0;
  const rounding = continuous ? 1e-9 * size + FEASIBILITY * Math.min(1, unit) : 1e-12 * size;
  const slack = terms.every(Number.isSafeInteger) ? 0 : rounding;
  return sum < row.lower - slack || sum > row.upper + slack ? sum : null;
}
