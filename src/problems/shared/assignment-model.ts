import type { LinearModel, Solution, Variable } from '../../plugin/api.js';
import { imply, sumOf } from './rows.js';

/**
 * Puts each item into one of some groups, and pays 1 for each group in use. `restrict` adds the rows of one
 * group, which must keep it empty unless `used` is 1. Against symmetry, groups are used in order, and item i
 * goes into one of the first i + 1: the variables of other places are fixed at 0.
 */
export function assignToFewestGroups(
  model: LinearModel,
  { items, groups }: { readonly items: number; readonly groups: number },
  restrict: (members: readonly Variable[], used: Variable) => void,
): (values: Float64Array) => Solution {
  const everyItem = [...Array(items).keys()];
  const used = Array.from({ length: groups }, (_, group) =>
    model.binary({ cost: 1, name: `y_${group + 1}` }),
  );
  const members = used.map((_, group) =>
    everyItem.map((item) =>
      model.binary({ upper: item < group ? 0 : 1, name: `x_${item + 1}_${group + 1}` }),
    ),
  );
  for (const item of everyItem) model.constrain(sumOf(members.map((row) => row[item])), '=', 1);
  members.forEach((row, group) => {
    restrict(row, used[group]);
    if (group > 0) imply(model, used[group], used[group - 1]);
  });
  return (values) => members.map((row) => ({ items: everyItem.filter((item) => values[row[item]] > 0.5) }));
}
