import type { Column } from '../model/group.js';
import type { Decision } from './decision.js';
import type { Subproblem } from './subproblem.js';

/**
 * The nearest columns that obey a pair decision, for those that break it: with one of the two super-nodes
 * added or dropped. `node` is the subproblem before the decision, and allows all that is returned.
 */
export function repairColumns(node: Subproblem, columns: readonly Column[], decision: Decision): Column[] {
  if (decision.kind !== 'together' && decision.kind !== 'apart') return [];
  const sides = decision.pair.map((item) => node.superNodes[node.superNodeOf[item]]);
  const repaired: Column[] = [];
  for (const { items, type } of columns) {
    const held = sides.map((side) => items.includes(side[0]));
    if (decision.kind === 'apart' ? !(held[0] && held[1]) : held[0] === held[1]) continue;
    sides.forEach((side, index) => {
      const changed = held[index] ? items.filter((item) => !side.includes(item)) : [...items, ...side];
      const column = changed.length > 0 ? node.grouping.column(changed, type) : null;
      if (column && node.allows(column)) repaired.push(column);
    });
  }
  return repaired;
}
