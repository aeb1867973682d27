import type { MasterSolution } from '../master/restricted-master.js';
import { superNodeDuals } from '../model/duals.js';
import type { Heuristic, Relaxation } from '../plugin/heuristic.js';
import { Dive } from '../primal/dive.js';
import { runHeuristic } from '../primal/heuristic.js';
import type { Visit } from './visit.js';

/** The problem's own heuristics, unless they are turned off. */
export function heuristicsOf({ workspace, solver }: Visit): readonly Heuristic<unknown>[] {
  return (workspace.settings.heuristics && solver.definition.heuristics) || [];
}

export async function runHeuristics(
  visit: Visit,
  stage: 'start' | 'root' | 'node',
  relaxation: Relaxation | null,
): Promise<void> {
  const { node, context, subproblem: view } = visit;
  for (const heuristic of heuristicsOf(visit)) {
    if (node.bound < context.cutoff()) await runHeuristic(heuristic, context, { stage, view, relaxation });
  }
}

/** The master as heuristics see it. */
export function relaxationOf(
  { subproblem, generation }: Visit,
  { support, duals }: MasterSolution,
): Relaxation {
  const values = new Map(support.map(({ column, value }) => [column, value]));
  const columns = [...generation.parts.master.known].map((column) => ({
    items: subproblem.superNodesIn(column.items),
    type: column.type,
    value: values.get(column) ?? 0,
  }));
  columns.sort((a, b) => b.value - a.value);
  return { columns, duals: superNodeDuals(subproblem.superNodes, duals.items) };
}

/** `budget` counts the LPs that backtracking may take. */
export async function dive(
  visit: Visit,
  solution: MasterSolution,
  budget: number,
  discrepancies: number,
): Promise<void> {
  const { workspace, context, generation, subproblem } = visit;
  if (!workspace.settings.heuristics || visit.pruned()) return;
  await new Dive(workspace, context, generation.bound, budget).descend(subproblem, solution, discrepancies);
}
