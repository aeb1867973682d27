import type { MasterSolution } from '../../master/restricted-master.js';
import type { Grouping } from '../../model/grouping.js';
import type { RootSolution } from '../../model/result.js';

/** The root's LP solution by labels, and in the problem's own sense. */
export function describeSolution(grouping: Grouping, { support, duals }: MasterSolution): RootSolution {
  const { sign, labels, size, hasData } = grouping;
  const signed = (values: Float64Array): number[] => Array.from(values, (value) => sign * value + 0);
  return {
    columns: support.map(({ column: { items, type, data, cost }, value }) => ({
      items: items.map((item) => labels[item]),
      type,
      ...(hasData && { data }),
      cost: sign * cost + 0,
      value,
    })),
    items: [...labels],
    itemDuals: signed(duals.rows.subarray(0, size)),
    typeDuals: signed(duals.types),
    constraintDuals: signed(duals.rows.subarray(size, size + grouping.constraints.length)),
  };
}
