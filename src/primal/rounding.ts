import type { MasterSolution, WeightedColumn } from '../master/restricted-master.js';
import type { Column } from '../model/group.js';
import type { NodeControl } from '../tree/search.js';

/** Offers an LP solution that uses each of its columns exactly once. */
export function offerIfWhole(fixed: readonly Column[], solution: MasterSolution, context: NodeControl): void {
  const whole = ({ value }: WeightedColumn): boolean => Math.abs(value - 1) < 1e-6;
  if (!solution.feasible || solution.value >= context.incumbent() || !solution.support.every(whole)) return;
  context.offer([...fixed, ...solution.support.map(({ column }) => column)]);
}
