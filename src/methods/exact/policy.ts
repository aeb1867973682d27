import type { ColumnGeneration, Policy } from '../../master/column-generation.js';
import type { MasterSolution, WeightedColumn } from '../../master/restricted-master.js';
import type { Column } from '../../model/group.js';
import type { Context, MasterState, Node } from './state.js';
import type { Workspace } from './workspace.js';

/** Below the root: go on until the node is pruned, or until its bound can rise no further. */
export function nodePolicy(
  workspace: Workspace,
  generation: ColumnGeneration,
  { bound, state }: Node<MasterState>,
  context: Context,
): Policy {
  const { pricer, node } = generation.parts;
  return {
    patient: pricer.chain.exact.length > 0,
    cutoff: () => (bound >= context.cutoff() ? -Infinity : workspace.cutoff(context)),
    suffices: (value) =>
      workspace.grouping.integral &&
      workspace.roundUp(value) <= workspace.roundUp(Math.max(state.lpBound, generation.bound)),
    priceExactly: ({ duals, support }) => pricer.round(pricer.chain.exact, duals, support),
    onSolution: (solution) => offerIfWhole(node.fixed, solution, context),
    onProof: (proof) => context.advance(workspace.safe(proof.bound)),
  };
}

/** Offers an LP solution that uses each of its columns exactly once. */
export function offerIfWhole(fixed: readonly Column[], solution: MasterSolution, context: Context): void {
  const whole = ({ value }: WeightedColumn): boolean => Math.abs(value - 1) < 1e-6;
  if (!solution.feasible || solution.value >= context.incumbent() || !solution.support.every(whole)) return;
  context.offer([...fixed, ...solution.support.map(({ column }) => column)]);
}
