import type { Column } from '../../model/column.js';
import type { Term } from '../../model/linear-model.js';
import {
  type Block,
  masterColumn,
  type MasterProblem,
  type MasterVariable,
} from '../../model/master-problem.js';
import type { Constraints, Decomposition, MatrixModel } from '../../model/matrix-model.js';
import { type LinearForm, type LinearRow, rowOfForm } from '../../model/rows.js';
import type { BlockOptions } from '../../plugin/definition.js';
import { Domain, impliedBounds } from '../../pricing/oracles/blocks/domain.js';
import type { ModelEvaluator } from './evaluate.js';
import { withScaledRows } from './scaling.js';
import { identicalBlocks } from './structure/identical.js';
import { type Split, splitModel } from './structure/split.js';

/** Identical blocks of a model, which are priced once. Most classes have one member. */
export interface PricedBlock {
  /** The place of its first member in the decomposition, and what that was given. */
  readonly index: number;
  readonly name: string;
  readonly options: BlockOptions;
  /** For each member, its variables as indices in the model. */
  readonly members: readonly Int32Array[];
  readonly constraints: Constraints;
  /** Minimised. A linking variable's is 0, since its master variable has it. */
  readonly costs: Float64Array;
  /** The index of its first variable among those of all blocks. */
  readonly offset: number;
  /** The master's block that holds its rays; −1 if it is bounded. */
  readonly rays: number;
}

/** Where a variable of the model stands: in the master, in blocks that have one member, or in both. */
interface Places {
  master?: number;
  readonly blocks: [block: number, index: number][];
}

const FAR = 1e6;
const NONE: ReadonlyMap<number, never> = new Map<number, never>();

/** A model's rows count no groups and no items. */
export function formOver(
  variables: LinearForm['variables'],
  masterVariables: typeof variables = NONE,
): LinearForm {
  return { groups: NONE, items: NONE, variables, masterVariables };
}

/**
 * The Dantzig-Wolfe master of a model. Its blocks are the points of each of `priced`, and then the rays of those that may be
 * unbounded. A linking variable is a master variable, with a row that ties it to its copy in each block.
 */
export class BlockMaster implements MasterProblem {
  readonly size = 0;
  readonly continuous = true;
  readonly isBounded = true;
  readonly lowestCost = -Infinity;
  readonly highestCost = Infinity;
  readonly sign: 1 | -1;
  readonly costUnit: number;
  readonly integral: boolean;
  readonly mostColumns: number;
  readonly split: Split;
  readonly priced: readonly PricedBlock[];
  /** For each of the master's blocks, the index of its own in `priced`. */
  readonly owners: readonly number[];
  readonly blocks: readonly Block[];
  readonly variables: { readonly names: readonly string[] };
  readonly masterVariables: readonly MasterVariable[];
  /** The model's variable behind each master variable. One more may follow, which is fixed at 1 and costs the constant. */
  readonly inMaster: readonly number[];
  readonly places: readonly Places[];
  /** The model's master rows, and then one for each of `ties`. */
  readonly constraints: readonly LinearRow[];
  private domain: Domain | undefined;
  readonly ties: (readonly [block: number, index: number])[] = [];

  constructor(
    readonly model: MatrixModel,
    decomposition: Decomposition,
    options: readonly BlockOptions[],
    evaluator: ModelEvaluator,
  ) {
    ({ sign: this.sign, costUnit: this.costUnit, integral: this.integral } = evaluator);
    const split = (this.split = splitModel(model, decomposition));
    this.mostColumns = split.blocks.length;
    this.priced = this.classesOf(options);
    const unbounded = [...this.priced.keys()].filter((block) => this.priced[block].rays >= 0);
    this.owners = [...this.priced.keys(), ...unbounded];
    this.blocks = [
      ...this.priced.map(({ members: { length } }) => ({
        minCount: length,
        maxCount: length,
        fractional: false,
      })),
      ...unbounded.map(() => ({ minCount: 0, maxCount: Infinity, fractional: true })),
    ];
    this.variables = {
      names: this.priced.flatMap(({ members: [first] }) =>
        Array.from(first, (variable) => model.names[variable]),
      ),
    };

    this.inMaster = [...split.masterVariables, ...split.linkingVariables];
    const places = (this.places = model.names.map((): Places => ({ blocks: [] })));
    this.inMaster.forEach((variable, index) => (places[variable].master = index));
    this.priced.forEach(({ members: [first] }, block) =>
      first.forEach((variable, index) => places[variable].blocks.push([block, index])),
    );
    const own = this.inMaster.map((variable, index): MasterVariable => {
      const [integer, lower, upper] = [
        model.integrality[variable] === 1,
        model.lower[variable],
        model.upper[variable],
      ];
      const column = masterColumn(index, this.sign * model.costs[variable] + 0);
      return {
        name: model.names[variable],
        column,
        integer,
        lower,
        upper,
      };
    });
    const constant = {
      name: 'constant',
      column: masterColumn(own.length, this.sign * model.constant),
      integer: false,
      lower: 1,
      upper: 1,
    };
    this.masterVariables = model.constant === 0 ? own : [...own, constant];
    this.constraints = [
      ...split.masterRows.map((row) => this.masterRow(row)),
      ...split.linkingVariables.flatMap((variable) => this.tiesOf(variable)),
    ];
  }

  /** Tightens the bounds of the integer variables by all rows of the model. Returns false if no solution obeys them. */
  propagate({ lower, upper }: { readonly lower: Float64Array; readonly upper: Float64Array }): boolean {
    const domain = (this.domain ??= new Domain(withScaledRows(this.model)));
    if (!domain.reset(lower, upper)) return false;
    this.model.integrality.forEach((integer, variable) => {
      // A huge bound in the place of none would only cost digits.
      if (integer && domain.lower[variable] > -FAR) lower[variable] = domain.lower[variable];
      if (integer && domain.upper[variable] < FAR) upper[variable] = domain.upper[variable];
    });
    return true;
  }

  /** The column of a point, or of a ray. */
  column(block: number, point: Float64Array, isRay = false): Column {
    const { costs, offset, rays } = this.priced[block];
    const values: Term[] = [];
    let cost = 0;
    point.forEach((value, index) => {
      if (value !== 0) values.push([value, offset + index]);
      cost += value * costs[index];
    });
    return { items: [], type: isRay ? rays : block, cost, values };
  }

  pointOf({ type, values = [] }: Column): Float64Array {
    const { costs, offset } = this.priced[this.owners[type]];
    const point = new Float64Array(costs.length);
    for (const [value, variable] of values) point[variable - offset] = value;
    return point;
  }

  /** Blocks are counted together only if their integer variables are bounded: a ray then changes no box, and any member can take it. */
  private classesOf(options: readonly BlockOptions[]): PricedBlock[] {
    const { model, split } = this;
    const classes = identicalBlocks(model, split).flatMap(({ blocks, variables }) => {
      const { constraints } = split.blocks[blocks[0]];
      const { lower, upper } = impliedBounds(withScaledRows(constraints));
      const isOpen = (index: number): boolean => upper[index] - lower[index] === Infinity;
      const isBounded = ![...lower.keys()].some(isOpen);
      const apart =
        constraints.integrality.some((integer, index) => integer && isOpen(index)) ||
        blocks.some((block) => options[block]?.allows);
      return apart
        ? blocks.map((index) => ({ index, members: [split.blocks[index].variables], isBounded }))
        : [{ index: blocks[0], members: variables, isBounded }];
    });
    let [offset, rays] = [0, classes.length];
    return classes.map(({ index, members, isBounded }) => {
      const { constraints, isLinking, variables } = split.blocks[index];
      const costs = Float64Array.from(variables, (variable, at) =>
        isLinking[at] ? 0 : this.sign * model.costs[variable] + 0,
      );
      offset += costs.length;
      const name = options[index]?.name ?? `block ${index + 1}`;
      return {
        index,
        name,
        options: options[index] ?? {},
        members,
        constraints,
        costs,
        offset: offset - costs.length,
        rays: isBounded ? -1 : rays++,
      };
    });
  }

  /** The other members of a class have the coefficients of its first. */
  private masterRow(row: number): LinearRow {
    const { rowStarts, variables, coefficients, rowLower, rowUpper, rowNames } = this.model;
    const [inBlocks, inMaster] = [new Map<number, number>(), new Map<number, number>()];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const { master, blocks } = this.places[variables[entry]];
      if (master !== undefined) inMaster.set(master, coefficients[entry]);
      else
        for (const [block, index] of blocks)
          inBlocks.set(this.priced[block].offset + index, coefficients[entry]);
    }
    return rowOfForm(formOver(inBlocks, inMaster), {
      key: `row ${row}`,
      name: rowNames[row],
      lower: rowLower[row],
      upper: rowUpper[row],
    });
  }

  private tiesOf(variable: number): LinearRow[] {
    const { master, blocks } = this.places[variable];
    return blocks.map(([block, index]) => {
      this.ties.push([block, index]);
      const copy = this.priced[block].offset + index;
      const form = formOver(new Map([[copy, 1]]), new Map([[master as number, -1]]));
      return rowOfForm(form, {
        key: `tie ${copy}`,
        name: `${this.model.names[variable]} in ${this.priced[block].name}`,
        lower: 0,
        upper: 0,
      });
    });
  }
}
