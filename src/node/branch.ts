import type { Candidate } from '../branching/candidate.js';
import { decisiveCount } from '../branching/rules/counts.js';
import { shortlist, strongest } from '../branching/strong-branching.js';
import type { MasterSolution } from '../master/restricted-master.js';
import { suitsSubgradients } from '../master/subgradient.js';
import type { Branching } from '../model/decision.js';
import { translate } from '../model/restriction.js';
import { uses } from '../model/techniques.js';
import type { Fractional } from './relaxation.js';
import type { Outcome } from './state.js';
import type { Visit } from './visit.js';

/** The box within which children are tried. */
const TRIAL_RADIUS = 0.05;
/** Cuts seldom raise an LP's value by more than this share. */
const BEYOND_CUTS = 0.02;

/** A split on the number of columns that gains more than cuts or LPs over a list could, and so goes before them. */
export function earlyCandidates(
  { solver, workspace, subproblem, generation, isAtTop }: Visit,
  { support, value }: MasterSolution,
): Candidate[] {
  if (!solver.formulation.splitsCountFirst || !isAtTop || workspace.listed || workspace.settings.rootOnly)
    return [];
  return decisiveCount(
    workspace.problem,
    subproblem,
    support,
    generation.parts.master.knownOfBlock(0),
    workspace.roundUp(value) + BEYOND_CUTS * Math.abs(value),
  );
}

/** Splits the node in two. The children start from its duals, and from its columns made to fit. */
export async function branch(
  visit: Visit,
  { solution }: Fractional,
  failedGap: number,
  given?: readonly Candidate[],
): Promise<Outcome> {
  const { generation, context, node, subproblem: before } = visit;
  const { formulation } = visit.solver;
  const candidates = given ?? (await formulation.candidates(visit, solution));
  if (candidates.length === 0) return context.shouldStop() ? visit.suspend() : visit.close('unproved');
  const known = [...generation.parts.master.known];
  const branching = await chooseBranching(visit, solution, candidates);
  visit.rescope({
    ...before.tightening,
    cuts: before.cuts.length > 0 ? visit.bindingCuts(solution) : undefined,
  });
  const { subproblem } = visit;
  const used = solution.support.map(({ column }) => column);
  const center = translate(solution.duals.rows, before, subproblem);
  const lpBound = Math.max(node.state.lpBound, generation.bound);
  const inherited = { ...visit.state, center, lpBound, proof: null, support: undefined, failedGap };
  const children = branching.map((decision) => ({
    bound: visit.bound,
    state: { ...inherited, decisions: [...subproblem.decisions, decision] },
    cache: [...used, ...formulation.repair(subproblem, decision, used, known)],
    label: context.tracing ? formulation.describeDecision(subproblem, decision) : undefined,
  }));
  return { fate: 'branched', children };
}

/** Chooses how to branch: by trying a few candidates' children over the columns at hand, if that is on. */
async function chooseBranching(
  { workspace, solver: { formulation }, subproblem: node, context, generation }: Visit,
  { duals, support, value }: MasterSolution,
  candidates: readonly Candidate[],
): Promise<Branching> {
  const branchings = shortlist(candidates);
  const triable = branchings.every(([first]) => formulation.canTry(node, first));
  // Where subgradients pay, the LP is so dense that trying the children takes longer than solving them.
  if (suitsSubgradients(generation.parts)) return branchings[0];
  if (branchings.length === 1 || !triable || !uses(workspace.settings, 'strong-branching'))
    return branchings[0];
  const children = new Map(
    branchings.map((branching) => [branching, branching.map((decision) => node.apply(decision))]),
  );
  const used = support.map(({ column }) => column);
  const repaired = branchings.flat().flatMap((decision) => formulation.repair(node, decision, used, used));
  const start = {
    center: duals.rows,
    radius: TRIAL_RADIUS,
    columns: [...used, ...repaired],
    children: [...children.values()].flat(),
  };
  const { master, dualControl, typicalCost } = (await workspace.open(node, start, context)).parts;
  dualControl.apply();
  const valueIn = master.childValues(context.shouldStop);
  if (!valueIn) return branchings[0];
  const gains = (branching: Branching): number[] =>
    (children.get(branching) ?? []).map((child) => valueIn(child) - value);
  return strongest(branchings, gains, 1e-6 * typicalCost);
}
