import type { CompactModel, LinearModel, PricingModel, Solution, Term, Variable } from '../../plugin/api.js';
import { assignToFewestGroups } from '../shared/assignment-model.js';
import { imply } from '../shared/rows.js';
import { bestFit } from './greedy.js';
import { barOf, type BinPackingInstance, weightsIn } from './instance.js';

/** The members fit the capacity, and there are none unless the bin is `used`, if that is given. */
function fill(
  model: LinearModel,
  members: readonly Variable[],
  { weights, capacity }: { readonly weights: readonly number[]; readonly capacity: number },
  used?: Variable,
): void {
  const load = members.map((member, item): Term => [
    weights[item] < Infinity ? weights[item] : Math.abs(capacity) + 1,
    member,
  ]);
  if (used === undefined) return void model.constrain(load, '<=', capacity);
  model.constrain([...load, [-capacity, used]], '<=', 0);
  members.forEach((member, item) => {
    if (weights[item] === 0) imply(model, member, used);
  });
}

export const pricingModel: PricingModel<BinPackingInstance> = (model, chosen, { instance, type }) => {
  const { capacity, cost } = barOf(instance, type);
  model.addToObjective([], cost);
  fill(model, chosen, { weights: weightsIn(instance, type), capacity });
};

export const assignment: CompactModel<BinPackingInstance> = (model, instance) => {
  const items = instance.weights.flatMap((_, item) =>
    Array<number>(instance.demands?.[item] ?? 1).fill(item),
  );
  if (instance.bars) return assignToBars(model, instance, items);
  const copies = {
    capacity: instance.capacity,
    weights: items.map((item) => instance.weights[item]),
    labels: null,
  };
  const sizes = { items: items.length, groups: bestFit(copies).length };
  const decode = assignToFewestGroups(model, sizes, (members, used) => fill(model, members, copies, used));
  return (values) => decode(values).map((bin) => ({ items: bin.items.map((copy) => items[copy]) }));
};

/** Some optimal solution has no two bars of a type that are both at most half full, which limits their number. */
function assignToBars(
  model: LinearModel,
  instance: BinPackingInstance,
  items: readonly number[],
): (values: Float64Array) => Solution {
  const places = items.map((): Term[] => []);
  const bins = (instance.bars ?? []).flatMap(({ capacity, cost, quantity = Infinity }, type) => {
    const all = weightsIn(instance, type);
    const copies = [...items.keys()].filter((copy) => all[items[copy]] <= capacity);
    const weights = copies.map((copy) => all[items[copy]]);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const count = Math.min(quantity, copies.length, Math.floor((2 * total) / (capacity || 1)) + 1);
    const used = Array.from({ length: count }, (_, bar) =>
      model.binary({ cost, name: `y_${type + 1}_${bar + 1}` }),
    );
    return used.map((isUsed, bar) => {
      const members = copies.map((copy) => model.binary({ name: `x_${copy + 1}_${type + 1}_${bar + 1}` }));
      members.forEach((member, at) => places[copies[at]].push([1, member]));
      fill(model, members, { weights, capacity }, isUsed);
      if (bar > 0) imply(model, isUsed, used[bar - 1]);
      return { type, copies, members };
    });
  });
  for (const terms of places) model.constrain(terms, '=', 1);
  return (values) =>
    bins.map(({ type, copies, members }) => ({
      type,
      items: copies.filter((_, at) => values[members[at]] > 0.5).map((copy) => items[copy]),
    }));
}
