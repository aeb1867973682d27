import type { Candidate } from '../../branching/candidates.js';
import type { Branching } from '../../branching/decision.js';
import { repairColumns } from '../../branching/repair.js';
import { shortlist, strongest } from '../../branching/strong-branching.js';
import type { Subproblem } from '../../branching/subproblem.js';
import type { MasterSolution } from '../../master/restricted-master.js';
import type { Context } from './state.js';
import type { Workspace } from './workspace.js';

/** The box within which children are tried. */
const TRIAL_RADIUS = 0.05;

/** Chooses how to branch: by trying a few candidates' children over the columns at hand, if that is on. */
export async function chooseBranching(
  workspace: Workspace,
  node: Subproblem,
  { duals, support, value }: MasterSolution,
  candidates: readonly Candidate[],
  context: Context,
): Promise<Branching> {
  const branchings = shortlist(candidates);
  if (!workspace.settings.strongBranching || branchings.length === 1) return branchings[0];
  const used = support.map(({ column }) => column);
  const repaired = branchings.flat().flatMap((decision) => repairColumns(node, used, decision));
  const start = { center: duals.items, radius: TRIAL_RADIUS, columns: [...used, ...repaired] };
  const { master, dualControl, typicalCost } = (await workspace.open(node, start, context)).parts;
  dualControl.apply();
  const gains = (branching: Branching): number[] => {
    const children = branching.map((decision) => node.apply(decision));
    return master.tryChildren(children, context.shouldStop).map((childValue) => childValue - value);
  };
  return strongest(branchings, gains, 1e-6 * typicalCost);
}
