import type { Column } from '../../model/column.js';
import { snapped } from '../../model/cost-unit.js';
import { InputError, PluginError } from '../../model/errors.js';
import { type Features, featuresOf } from '../../model/features.js';
import type { GroupType } from '../../model/group.js';
import type { Term } from '../../model/linear-model.js';
import type { MasterProblem, MasterVariable } from '../../model/master-problem.js';
import { plainData } from '../../model/plain-data.js';
import { linearRow, type LinearRow, survivesTrimming } from '../../model/rows.js';
import type { GroupingRules } from '../../model/rules.js';
import { anything, checkShape, count, finite, flag, members } from '../../model/schema.js';
import { Variables } from '../../model/variables.js';
import { Items } from './items.js';
import { masterVariablesOf, slackRowsOf } from './master-variables.js';

/** With the defaults filled in, and its cost minimised. */
type FullType = Required<Omit<GroupType, 'cost'>> & Pick<GroupType, 'cost'>;

const NO_DATA = [undefined];

const least = count(0, Number.MAX_SAFE_INTEGER);
const typeShape = members(
  {},
  {
    name: anything,
    minCount: least,
    maxCount: count(0),
    minSize: least,
    maxSize: count(0),
    fractional: flag,
    cost: finite,
  },
);

/** A group's items in rising order. Most lists are short, and many are sorted already. */
function sorted(items: readonly number[]): readonly number[] {
  let next = 1;
  while (next < items.length && items[next - 1] <= items[next]) next++;
  if (next >= items.length) return items;
  if (items.length > 32) return items.toSorted((a, b) => a - b);
  const result = items.slice();
  for (; next < items.length; next++) {
    let place = next;
    for (; place > 0 && result[place - 1] > items[next]; place--) result[place] = result[place - 1];
    result[place] = items[next];
  }
  return result;
}

function ordinal(number: number): string {
  const isTeen = Math.floor(number / 10) % 10 === 1;
  return `${number}${(!isTeen && ['th', 'st', 'nd', 'rd'][number % 10]) || 'th'}`;
}

/** A problem's rules applied to one instance, with defaults filled in and costs turned to be minimised. */
export class Grouping<Instance = unknown> extends Items implements MasterProblem {
  /** 1 for min and −1 for max: the factor between the problem's values and the framework's. */
  readonly sign: 1 | -1;
  readonly ordered: boolean;
  /** Whether the LP may hold groups that repeat an item beyond its demand. */
  readonly repeats: boolean;
  readonly hasData: boolean;
  /** The group types. */
  readonly blocks: readonly FullType[];
  readonly variables: Variables;
  readonly masterVariables: readonly MasterVariable[];
  /** By the place of a master variable that alone makes up for what the groups lack of an item, that item and its own demand. */
  readonly shortages: ReadonlyMap<number, { readonly item: number; readonly demand: number }>;
  /** The problem's own, and then the row of each of the items `slackRows`. */
  readonly constraints: readonly LinearRow[];
  readonly slackRows: readonly number[];
  readonly continuous: boolean;
  readonly mostColumns: number;
  readonly features: Features;
  /** What the cost of every group is a whole multiple of, or 0. */
  private readonly groupUnit: number;
  /** What every solution's cost is a whole multiple of, and whether there is such a unit: otherwise it is 0. */
  readonly costUnit: number;
  readonly integral: boolean;
  /** Limits on the minimised cost of a group; infinite where unknown. */
  readonly lowestCost: number;
  readonly highestCost: number;
  /** How often `cost` has been asked, as a measure of work. */
  evaluations = 0;
  /** Scratch space: the copies of each item in a group. */
  private held?: Int32Array;

  constructor(
    readonly rules: GroupingRules<Instance>,
    readonly instance: Instance,
  ) {
    const types = rules.groupTypes?.(instance) ?? [{}];
    super(
      rules as GroupingRules<unknown>,
      instance,
      types.some((type) => type?.fractional),
    );
    this.sign = rules.sense === 'min' ? 1 : -1;
    this.ordered = rules.ordered ?? false;
    // No branching could remove a relaxed group of a fractional type from the LP.
    if (rules.repeats === true && this.fractional)
      throw new PluginError('A problem with a fractional type may not have `repeats`.');
    this.repeats = Boolean(rules.repeats) && !this.fractional;
    this.hasData = rules.data !== undefined;
    const given = rules.masterVariables?.(instance) ?? [];
    this.masterVariables = masterVariablesOf(given, this.sign);
    const slackRows = slackRowsOf(given, this);
    const dropsItems = (rules.usages?.(instance) ?? [rules.usage]).includes('at-least-once');
    this.loosen(new Map(slackRows.map(({ item, most }) => [item, most])));
    this.slackRows = slackRows.map(({ item }) => item);
    this.shortages = new Map(
      slackRows.flatMap(({ item, constraint, shortage }) =>
        shortage < 0 ? [] : [[shortage, { item, demand: constraint.rightHandSide }]],
      ),
    );
    this.blocks = types.map((type, index) => this.complete(type, index, dropsItems));
    this.variables = new Variables(
      rules.variables?.(instance) ?? [],
      given.map(({ name }) => name),
    );
    const constraints = (rules.constraints?.(instance) ?? []).map((constraint, index) => {
      const name = constraint?.name === undefined ? index + 1 : `"${constraint.name}"`;
      return linearRow(constraint, `Constraint ${name}`, `constraint ${index}`, this);
    });
    if (dropsItems) this.checkCovering(constraints);
    this.constraints = constraints.concat(
      slackRows.map(({ item, constraint }) =>
        linearRow(constraint, `${constraint.name}`, `item ${item}`, this),
      ),
    );
    this.continuous = this.fractional || this.masterVariables.some(({ integer }) => !integer);
    this.mostColumns = this.blocks.reduce(
      (sum, { maxCount, minSize }) => sum + Math.min(maxCount, Math.ceil(this.copies / minSize)),
      0,
    );
    this.features = featuresOf({
      demands: this.hasDemands,
      order: this.ordered,
      data: this.hasData,
      'variable-constraints': constraints.some(({ form }) => form.variables.size > 0),
      'master-variables': given.length > 0,
      fractional: this.fractional,
    });
    const { integerCosts } = rules;
    const whole = typeof integerCosts === 'function' ? integerCosts(instance) : integerCosts;
    const unit = (this.groupUnit = rules.costUnit?.(instance) ?? (whole ? 1 : 0));
    if (!(unit >= 0 && unit < Infinity))
      throw new PluginError(`The problem's costUnit must be a number of at least 0, not ${unit}.`);
    const keepsUnit = ({ column: { cost }, integer }: MasterVariable): boolean =>
      cost === 0 || (integer && cost === snapped(cost, unit));
    this.costUnit = !this.fractional && this.masterVariables.every(keepsUnit) ? unit : 0;
    this.integral = this.costUnit > 0;
    const [lowest, highest] = rules.costRange?.(instance) ?? [-Infinity, Infinity];
    [this.lowestCost, this.highestCost] = this.sign === 1 ? [lowest, highest] : [-highest, -lowest];
  }

  /** The minimised cost of a group of original items, or null if it is not allowed. Demands are not checked. */
  cost(group: readonly number[], type: number, data?: unknown): number | null {
    const { minSize, maxSize, cost: stated } = this.blocks[type];
    this.evaluations++;
    if (group.length < minSize || group.length > maxSize) return null;
    const items = this.arranged(group);
    const { rules, instance } = this;
    const costOf =
      typeof rules.repeats === 'function' && this.isRelaxed({ items }) ? rules.repeats : rules.cost;
    const cost = this.hasData
      ? costOf.call(rules, instance, items, type, data)
      : costOf.call(rules, instance, items, type);
    if (cost === null) return null;
    const isOther = stated !== undefined && stated !== this.sign * cost;
    const fault = isOther ? 'but its type states another' : this.faultOf(cost, items);
    if (fault) throw new PluginError(`The cost of group ${this.describe(items)} is ${cost}, ${fault}.`);
    return this.sign * cost + 0;
  }

  /** The problem's variables in an allowed group. */
  measure(items: readonly number[], type: number, data?: unknown): readonly Term[] {
    const { rules, instance, hasData } = this;
    return rules.measure
      ? this.variables.read(rules.measure(instance, this.arranged(items), type, hasData ? data : undefined))
      : [];
  }

  /** The column of a group of original items, or null if it is not allowed. */
  column(group: readonly number[], type: number, given?: unknown): Column | null {
    const items = this.arranged([...group]);
    const data = this.hasData ? plainData(given) : undefined;
    const cost = this.cost(items, type, data);
    if (cost === null) return null;
    if (!this.hasData && !this.rules.measure) return { items, type, cost };
    return { items, type, cost, data, values: this.measure(items, type, data) };
  }

  /** Whether a column repeats an item beyond its demand, so that no solution can hold it. */
  isRelaxed({ items }: Pick<Column, 'items'>): boolean {
    if (!this.repeats) return false;
    const held = (this.held ??= new Int32Array(this.size));
    let exceeds = false;
    for (const item of items) if (++held[item] > 1) exceeds ||= held[item] > Math.ceil(this.demand(item));
    for (const item of items) held[item] = 0;
    return exceeds;
  }

  /** The data that a group may have, as far as the problem lists it. */
  choices(items: readonly number[], type: number): readonly unknown[] {
    const { data } = this.rules;
    return data === undefined
      ? NO_DATA
      : data === true
        ? []
        : data(this.instance, this.arranged(items), type);
  }

  /** The cheapest column of these items, in this order, over the data that the problem lists. */
  cheapest(items: readonly number[], type: number): Column | null {
    let best: Column | null = null;
    for (const data of this.choices(items, type)) {
      const column = this.column(items, type, data);
      if (column && (!best || column.cost < best.cost)) best = column;
    }
    return best;
  }

  /** The rules get a group in one form only, whoever has found it. */
  private arranged(items: readonly number[]): readonly number[] {
    return this.ordered ? items : sorted(items);
  }

  /** A cover is trimmed to a solution, which must break no side constraint and change no order. */
  private checkCovering(constraints: readonly LinearRow[]): void {
    const fragile = constraints.find((row) => !survivesTrimming(row));
    if (!(this.ordered || this.repeats || this.rules.measure || fragile)) return;
    const cause = fragile
      ? `break ${fragile.name.replace('C', 'c')}`
      : `change its ${this.ordered ? 'order' : 'variables'}`;
    throw new PluginError(
      `'at-least-once' does not go with this problem: dropping an item from a group could ${cause}. Use 'exactly-once'.`,
    );
  }

  private faultOf(cost: number, items: readonly number[]): string | null {
    if (!Number.isFinite(cost)) return 'not a finite number; return null for a group that is not allowed';
    const costUnit = this.groupUnit;
    if (costUnit === 1 && !Number.isInteger(cost)) return 'but the problem declares integerCosts';
    if (costUnit !== 1 && Math.abs(cost - snapped(cost, costUnit)) > 1e-9 * costUnit + 1e-14 * Math.abs(cost))
      return `which is no multiple of the problem's costUnit, ${costUnit}`;
    // A cover could take such a group again and again, and trimming it to nothing would do harm.
    if (this.sign * cost < -1e-12 && items.every((item) => this.usageOf(item) === 'at-least-once')) {
      return "but with 'at-least-once' no group may be better than none, which costs 0; use 'exactly-once'";
    }
    const slack = 1e-9 * Math.abs(cost);
    const inRange =
      this.sign * cost >= this.lowestCost - slack && this.sign * cost <= this.highestCost + slack;
    return inRange ? null : "outside the problem's costRange";
  }

  private complete(type: GroupType, index: number, dropsItems: boolean): FullType {
    checkShape(`Group type ${index}`, type, typeShape, InputError);
    const { minCount = 0, maxCount = Infinity, minSize = 1, maxSize = Infinity, fractional = false } = type;
    if (minCount > maxCount) throw new InputError(`Group type ${index}: minCount is above maxCount.`);
    if (dropsItems && (minCount > 0 || minSize > 1)) {
      throw new InputError(`Group type ${index}: minCount and minSize do not go with 'at-least-once'.`);
    }
    return {
      name: String(type.name ?? `${ordinal(index + 1)} type`),
      minCount,
      maxCount,
      fractional,
      ...(type.cost !== undefined && { cost: this.sign * type.cost + 0 }),
      minSize: Math.max(1, minSize),
      maxSize: this.rules.repeats === true ? maxSize : Math.min(maxSize, this.copies),
    };
  }
}
