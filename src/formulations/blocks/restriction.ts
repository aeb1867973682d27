import { bareColumn, type Column, type UsedColumn } from '../../model/column.js';
import type { Box, Decision } from '../../model/decision.js';
import { featuresOf } from '../../model/features.js';
import type { MasterVariable } from '../../model/master-problem.js';
import type { Restriction } from '../../model/restriction.js';
import { FEASIBILITY, type Row, rowOfForm } from '../../model/rows.js';
import { type BlockMaster, formOver } from './master.js';

/** The bounds of a block's variables. They never change. */
export interface Region {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The bounds of a block that decisions have tightened, and how many of its variables they keep away from 0. */
interface Tightened extends Region {
  readonly needed: number;
}

/** A row that counts the columns of a block within a box. */
export interface BoxRow extends Row {
  readonly block: number;
  readonly box: Box;
}

const FEATURES = featuresOf({
  rows: true,
  'variable-constraints': true,
  'master-variables': true,
  fractional: true,
});
const excludesZero = (lower: number, upper: number): boolean => lower > FEASIBILITY || upper < -FEASIBILITY;

/**
 * A model under some decisions. A bound on a variable reaches the pricing of its block. Identical blocks have no variables of
 * their own, so there decisions are rows over boxes (Vanderbeck 2011). Only dives fix columns.
 */
export class BlockRestriction implements Restriction {
  readonly features = FEATURES;
  readonly tightening = {};
  readonly members = [];
  readonly cuts = [];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly extraRows: readonly Row[];
  readonly masterVariables: readonly MasterVariable[];
  readonly fixed: readonly UsedColumn[];
  private readonly regions: (Tightened | undefined)[];
  private readonly taken: number[];
  /** Of the model's variables. Fixed columns take the last members of their class, so the first stands for the others. */
  readonly bounds: Region;
  private readonly isInfeasible: boolean;

  /** The root, or else a parent under further decisions. */
  constructor(
    readonly master: BlockMaster,
    readonly decisions: readonly Decision[] = [],
    parent?: BlockRestriction,
  ) {
    const added = decisions.slice(parent?.decisions.length ?? 0);
    const { lower, upper } = parent?.bounds ?? master.model;
    const bounds = { lower: lower.slice(), upper: upper.slice() };
    const limit = (variable: number, least: number, most: number): void => {
      bounds.lower[variable] = Math.max(bounds.lower[variable], least);
      bounds.upper[variable] = Math.min(bounds.upper[variable], most);
    };
    const [fixed, extraRows] = [[...(parent?.fixed ?? [])], [...(parent?.extraRows ?? master.constraints)]];
    this.taken = parent?.taken.slice() ?? master.blocks.map(() => 0);
    for (const decision of added) {
      if (decision.kind === 'bound') limit(decision.variable, decision.lower, decision.upper);
      else if (decision.kind === 'box') extraRows.push(boxRow(master, decision));
      else if (decision.kind === 'fix') {
        const { column, count } = decision;
        const point = master.pointOf(column);
        fixed.push({ ...bareColumn(column), count });
        for (let copy = 0; copy < count; copy++)
          master.priced[column.type].members
            .at(-++this.taken[column.type])
            ?.forEach((variable, index) => limit(variable, point[index], point[index]));
      }
    }
    [this.fixed, this.extraRows, this.bounds] = [fixed, extraRows, bounds];
    const used = extraRows.map((row) =>
      fixed.reduce((sum, column) => sum + (column.count ?? 1) * row.coefficient(column), 0),
    );
    this.lower = Float64Array.from(extraRows, (row, index) => row.lower - used[index]);
    this.upper = Float64Array.from(extraRows, (row, index) => row.upper - used[index]);

    this.isInfeasible = !master.propagate(bounds);
    this.masterVariables = master.masterVariables.map((variable, index) => {
      const own = master.inMaster[index];
      // A model without blocks has no count that could say so.
      if (this.isInfeasible) return { ...variable, lower: 1, upper: 0 };
      return variable.integer
        ? { ...variable, lower: bounds.lower[own], upper: bounds.upper[own] }
        : variable;
    });
    this.regions = master.priced.map(({ members: [variables], constraints }, block) => {
      const before = parent?.region(block) ?? constraints;
      const stays = (variable: number, index: number): boolean =>
        bounds.lower[variable] === before.lower[index] && bounds.upper[variable] === before.upper[index];
      if (variables.every(stays)) return parent?.regions[block];
      const [least, most] = [bounds.lower, bounds.upper].map((side) =>
        new Float64Array(variables).map((variable) => side[variable]),
      );
      return {
        lower: least,
        upper: most,
        needed: least.filter((value, index) => excludesZero(value, most[index])).length,
      };
    });
  }

  region(block: number): Region {
    return this.regions[block] ?? this.master.priced[block].constraints;
  }

  countRange(block: number): readonly [number, number] {
    const { minCount, maxCount } = this.master.blocks[block];
    return this.isInfeasible
      ? [1, 0]
      : [Math.max(0, minCount - this.taken[block]), maxCount - this.taken[block]];
  }

  /** A point must lie within the bounds, and a ray must run towards none. */
  allows({ type, values = [] }: Column): boolean {
    const block = this.master.owners[type];
    const region = this.regions[block];
    if (!region) return true;
    const { offset } = this.master.priced[block];
    let held = 0;
    for (const [value, variable] of values) {
      const [lower, upper] = [region.lower[variable - offset], region.upper[variable - offset]];
      if (
        type !== block
          ? (value > 0 ? upper : -lower) < Infinity
          : value < lower - FEASIBILITY || value > upper + FEASIBILITY
      )
        return false;
      if (excludesZero(lower, upper)) held++;
    }
    return type !== block || held === region.needed;
  }

  apply(...decisions: readonly Decision[]): this {
    return decisions.length === 0
      ? this
      : (new BlockRestriction(this.master, [...this.decisions, ...decisions], this) as this);
  }

  tightened(): this {
    return this;
  }

  inherit(duals: Float64Array): Float64Array {
    return this.lower.map((_, row) => duals[row] ?? 0);
  }
}

export function isInBox(box: Box, point: Float64Array): boolean {
  return box.every(([index, least]) => point[index] >= least);
}

/** The columns in which a binary variable is 1 are counted by its sum, which leaves pricing as easy as it was. */
function boxRow(
  master: BlockMaster,
  { type: block, box, lower, upper }: Extract<Decision, { kind: 'box' }>,
): Row | BoxRow {
  const { constraints, offset } = master.priced[block];
  const key = `box ${block} ${box.join(' ')} ${lower} ${upper}`;
  const [[index, least]] = box;
  if (box.length === 1 && least === 1 && constraints.lower[index] === 0 && constraints.upper[index] === 1) {
    return rowOfForm(formOver(new Map([[offset + index, 1]])), { key, name: key, lower, upper });
  }
  const valueOf = ({ values = [] }: Column, index: number): number =>
    values.find(([, variable]) => variable === offset + index)?.[0] ?? 0;
  const coefficient = (column: Column): number =>
    Number(column.type === block && box.every(([index, least]) => valueOf(column, index) >= least));
  return { key, form: 'box', block, box, lower, upper, coefficient };
}
