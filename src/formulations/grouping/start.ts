import { groupsIn, isMasterVariable, totalCost } from '../../model/column.js';
import { controlOf, parallelOf } from '../../model/control.js';
import { callPlugin, PluginError } from '../../model/errors.js';
import { isValid } from '../../model/features.js';
import { wantsRelaxation } from '../../model/options.js';
import { uses } from '../../model/techniques.js';
import { BLIND_RADIUS } from '../../node/effort.js';
import type { RootStart } from '../../node/formulation.js';
import type { Visit } from '../../node/visit.js';
import type { ProblemDefinition } from '../../plugin/definition.js';
import type { Relaxation } from '../../plugin/heuristic.js';
import { bestColumns } from './cost-scale.js';
import { findFirstSolution, type GroupHeuristics } from './primal/solutions.js';
import type { Subproblem } from './subproblem.js';

/** The first radius of the box: around a guess, a saved centre, and an even split of costs. */
const GUESS_RADIUS = 0.001;
const RESUMED_RADIUS = 0.01;
const SPLIT_RADIUS = 0.2;
/** The share of the time at hand that the problem's guess may take. */
const TIME_FOR_A_GUESS = 0.3;

export const BOUNDER = "The problem's bounder";

/** What comes before the root's first LP: a solution from the heuristics, a guess at the duals, and the problem's own bounds. */
export async function startOfRoot(
  definition: ProblemDefinition<unknown>,
  heuristics: GroupHeuristics,
  visit: Visit<Subproblem>,
): Promise<RootStart> {
  const { node, context } = visit;
  const { settings } = visit.workspace;
  const { grouping } = visit.subproblem;
  const open = (): boolean => node.bound < context.cutoff();
  const { center: saved, support = [], failedGap } = node.state;
  if (!saved) await heuristics.run(visit, 'start', null);
  await context.during('primalHeuristics', () => findFirstSolution(visit));
  const columns = context.shouldStop()
    ? []
    : [...bestColumns(grouping, context).filter((column) => !isMasterVariable(column)), ...support];
  if (saved && failedGap < Infinity) return { center: saved, radius: GUESS_RADIUS, columns };
  const guess =
    definition.guessDuals &&
    uses(settings, 'guessed-duals') &&
    (open() || wantsRelaxation(settings)) &&
    (await context.during('guessingDuals', () => askForGuess(definition, visit)));
  const improve = async (): Promise<void> => {
    if (guess) await heuristics.improve(visit, () => guess);
  };
  if (open() && uses(settings, 'problem-bounds') && isValid('problem-bounds', visit.subproblem))
    await context.during('exactPricing', () => askForBounds(definition, visit, guess || null, improve));
  if (guess) {
    const guessed = guess.columns.flatMap(
      ({ items, type = 0, data }) =>
        (!context.shouldStop() &&
          grouping.column(grouping.hasDemands ? items : [...new Set(items)], type, data)) ||
        [],
    );
    const center = guess.duals.map((dual) => grouping.sign * dual);
    return {
      center,
      radius: GUESS_RADIUS,
      columns: [...columns, ...guessed],
      improveFromGuess: improve,
    };
  }
  if (saved) return { center: saved, radius: RESUMED_RADIUS, columns };
  const center = new Float64Array(grouping.size).fill(Infinity);
  for (const { items, cost } of columns)
    for (const item of items) center[item] = Math.min(center[item], cost / items.length);
  return {
    center: center.map((share) => (share < Infinity ? share : 0)),
    radius: columns.length > 0 ? SPLIT_RADIUS : BLIND_RADIUS,
    columns,
  };
}

async function askForBounds(
  { bounder }: ProblemDefinition<unknown>,
  { subproblem: { grouping }, context, workspace }: Visit<Subproblem>,
  guess: Relaxation | null,
  improve: () => Promise<void>,
): Promise<void> {
  if (!bounder || context.shouldStop()) return;
  await callPlugin(BOUNDER, () =>
    bounder.run({
      ...controlOf(context),
      instance: grouping.instance,
      best: groupsIn(context.best()),
      guess,
      improve,
      ...parallelOf(context, (task) => ({ bounder: true, task })),
      prove(bound) {
        const proved = workspace.safe(grouping.sign * bound);
        // The incumbent's cost may be only a cutoff.
        const known = context.best() ? totalCost(bestColumns(grouping, context)) : Infinity;
        if (!Number.isFinite(bound) || proved > known + 1e-9 * Math.abs(known))
          throw new PluginError(
            `${BOUNDER} gave ${bound}, which is no finite number or is refuted by a solution.`,
          );
        context.advance(proved);
      },
    }),
  );
}

async function askForGuess(
  definition: ProblemDefinition<unknown>,
  { subproblem: { grouping }, context }: Visit<Subproblem>,
): Promise<Relaxation | null> {
  const { secondsLeft, pause, random } = context;
  const reserve = (1 - TIME_FOR_A_GUESS) * secondsLeft();
  const shouldStop = (): boolean => context.shouldStop() || secondsLeft() < reserve;
  const request = {
    instance: grouping.instance,
    best: groupsIn(context.best()),
    shouldStop,
    secondsLeft,
    pause,
    random,
  };
  const guess = await callPlugin("The problem's guessDuals", () => definition.guessDuals?.(request));
  if (!guess || (guess.duals.length === grouping.size && guess.duals.every(Number.isFinite)))
    return guess ?? null;
  throw new PluginError("The problem's guessDuals must give one finite dual for each item.");
}
