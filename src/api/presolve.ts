// What a problem finds by itself, before the search.
import { groupingOf } from '../formulations/evaluator.js';
import { trivialGroups } from '../formulations/grouping/primal/trivial.js';
import type { Control } from '../model/control.js';
import type { Solution } from '../model/group.js';
import { wantsRelaxation } from '../model/options.js';
import { checkShape } from '../model/schema.js';
import { uses } from '../model/techniques.js';
import type { Presolved, Problem } from '../plugin/definition.js';
import { presolvedShape } from '../plugin/shape.js';
import type { Plan } from '../run/open-search.js';

/** The answers of the presolve and, unless the search `isOver`, of the special case. Each gets a new control. */
export async function presolvedOf(
  { problem, settings }: Plan,
  isOver: boolean,
  control: () => Control,
): Promise<Presolved[]> {
  // A compact model is a baseline, and shows what HiGHS does alone.
  if (settings.method === 'compact' || !uses(settings, 'presolve')) return [];
  const presolved = presolve(problem, control());
  const isSpecial =
    settings.method === 'exact' && !wantsRelaxation(settings) && !settings.certified && !isOver;
  const special = isSpecial
    ? checked(await problem.definition.specialCase?.(problem.instance, control()))
    : null;
  return [presolved, special].flatMap((each) => each || []);
}

function presolve({ definition, instance }: Problem, control: Control): Presolved | null {
  return checked(definition.presolve?.(instance, control));
}

function checked(presolved: Presolved | null = null): Presolved | null {
  if (presolved) checkShape("The answer of the problem's presolve", presolved, presolvedShape);
  return presolved;
}

/** For a solve that a limit has ended before anything was found. */
export function trivialSolution({ problem, settings }: Plan, control: Control): Solution | null {
  const presolved = settings.method === 'compact' ? presolve(problem, control) : null;
  return presolved?.solution ?? (problem.kind === 'grouping' ? trivialGroups(groupingOf(problem)) : null);
}
