import { InputError } from './model/errors.js';
import { checkProblem } from './options.js';
import type { Problem } from './plugin/definition.js';
import { evaluatorOf, type LabelGroups } from './plugin/evaluator.js';

export type Verdict =
  | { readonly feasible: true; readonly objective: number }
  | { readonly feasible: false; readonly reason: string };

/**
 * Recomputes the feasibility and the objective of a solution, given as in `Result.groups`. Without
 * `groupTypes`, each group in turn gets the best type that allows it.
 */
export function check<Instance>(
  problem: Problem<Instance>,
  groups: LabelGroups,
  groupTypes?: readonly number[],
): Verdict {
  checkProblem(problem);
  const { sign, evaluate, fromLabels } = evaluatorOf(strict(problem));
  try {
    const solution = fromLabels(groups, groupTypes);
    return { feasible: true, objective: sign * evaluate(solution).cost + 0 };
  } catch (error) {
    if (error instanceof InputError) return { feasible: false, reason: error.message };
    throw error;
  }
}

/** The problem without what could mend a solution: `tidy`, and the trimming of a cover to a partition. */
function strict<Instance>(problem: Problem<Instance>): Problem<Instance> {
  if (problem.kind === 'search') return problem;
  const { definition } = problem;
  const usage = definition.usage === 'at-least-once' ? 'exactly-once' : definition.usage;
  return { ...problem, definition: { ...definition, usage, tidy: undefined } };
}
