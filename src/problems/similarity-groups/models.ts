import type { CompactModel, LinearModel, PricingModel, Term, Variable } from '../../plugin/api.js';
import { bothImply, imply, sumOf } from '../shared/rows.js';
import { categoryMembers, type SimilarityInstance, groupTypesOf } from './instance.js';

/** A variable in [0, 1] for each pair, worth its similarity. `pairs[i][j]` exists for j < i. */
function addPairs(model: LinearModel, { count, similarities }: SimilarityInstance): Variable[][] {
  return Array.from({ length: count }, (_, item) =>
    Array.from({ length: item }, (_, other) =>
      model.continuous({
        upper: 1,
        cost: similarities[item * count + other],
        name: `y_${other + 1}_${item + 1}`,
      }),
    ),
  );
}

/** The pairs of one item, each with the weight of the other item. */
function starOf(pairs: readonly Variable[][], item: number, weightOf: (other: number) => number): Term[] {
  return pairs.flatMap((row, other): Term[] =>
    other === item ? [] : [[weightOf(other), other < item ? pairs[item][other] : row[item]]],
  );
}

function addCategories(model: LinearModel, instance: SimilarityInstance, chosen: readonly Variable[]): void {
  for (const members of categoryMembers(instance))
    model.constrain(sumOf(members.map((item) => chosen[item])), '=', 1);
}

/**
 * A pair needs both ends, and a member's pairs must fill its group:
 * so each y is exact, whatever its sign.
 */
export const pricingModel: PricingModel<SimilarityInstance> = (
  model,
  chosen,
  { instance, superNodes, minSize },
) => {
  const pairs = addPairs(model, instance);
  const sizeOf = (node: number): number => superNodes[node].length;
  chosen.forEach((variable, node) => {
    model.addToObjective([[instance.similarities[node * instance.count + node], variable]]);
    const star = starOf(pairs, node, sizeOf);
    for (const [, pair] of star) imply(model, pair, variable);
    model.constrain([...star, [sizeOf(node) - minSize, variable]], '=', 0);
  });
  addCategories(model, instance, chosen);
};

/**
 * The models of Gonçalves and Lourenço. The pairs within groups force their y to 1, and these use up the
 * fixed sum of all y: so every other y is 0, and negative similarities need no further rows.
 */
function compactModel(withStars: boolean): CompactModel<SimilarityInstance> {
  return (model, instance) => {
    const { sizes, count } = instance;
    const items = [...Array(count).keys()];
    const groups = sizes.map((_, group) =>
      items.map((item) => model.binary({ name: `x_${item + 1}_${group + 1}` })),
    );
    const pairs = addPairs(model, instance);
    groups.forEach((chosen, group) => {
      model.constrain(sumOf(chosen), '=', sizes[group]);
      addCategories(model, instance, chosen);
      pairs.forEach((row, item) =>
        row.forEach((pair, other) => bothImply(model, chosen[item], chosen[other], pair)),
      );
    });
    const together = sizes.reduce((sum, size) => sum + (size * (size - 1)) / 2, 0);
    model.constrain(sumOf(pairs.flat()), '=', together);
    for (const item of items) {
      model.constrain(sumOf(groups.map((chosen) => chosen[item])), '<=', 1);
      if (!withStars) continue;
      const partners = groups.map((chosen, group): Term => [1 - sizes[group], chosen[item]]);
      model.constrain([...starOf(pairs, item, () => 1), ...partners], '=', 0);
    }
    const types = groupTypesOf(instance);
    return (values) =>
      groups.map((chosen, group) => ({
        items: items.filter((item) => values[chosen[item]] > 0.5),
        type: types[group],
      }));
  };
}

export const compactModels = { natural: compactModel(false), star: compactModel(true) };
