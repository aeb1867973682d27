import { type Branching, describeDecision } from '../branching/decision.js';
import { repairColumns, splitsCopies } from '../branching/repair.js';
import { shortlist, strongest } from '../branching/strong-branching.js';
import type { Fractional } from './relaxation.js';
import type { Outcome } from './state.js';
import type { Visit } from './visit.js';

/** The box within which children are tried. */
const TRIAL_RADIUS = 0.05;

/** Splits the node in two. The children start from its duals, and from its columns made to fit. */
export async function branch(visit: Visit, lp: Fractional, failedGap: number): Promise<Outcome> {
  const { subproblem, generation, context, node } = visit;
  const { support, duals } = lp.solution;
  const used = support.map(({ column }) => column);
  const known = [...generation.parts.master.known];
  const lpBound = Math.max(node.state.lpBound, generation.bound);
  const inherited = {
    kind: 'master',
    center: duals.rows,
    lpBound,
    proof: null,
    failedGap,
    target: node.state.target,
    listing: node.state.listing,
  } as const;
  const children = (await chooseBranching(visit, lp)).map((decision) => ({
    bound: visit.bound,
    state: { ...inherited, decisions: [...subproblem.decisions, decision] },
    cache: [
      ...used,
      ...repairColumns(subproblem, splitsCopies(subproblem, decision) ? known : used, decision),
    ],
    label: context.tracing
      ? describeDecision(decision, subproblem.grouping, (row) => subproblem.itemOf(row))
      : undefined,
  }));
  return { fate: 'branched', children };
}

/** Chooses how to branch: by trying a few candidates' children over the columns at hand, if that is on. */
async function chooseBranching(
  { workspace, subproblem: node, context }: Visit,
  { solution: { duals, support, value }, candidates }: Fractional,
): Promise<Branching> {
  const branchings = shortlist(candidates);
  // A child whose rows or demands differ from the node's cannot be tried over the node's columns.
  const triable = branchings.every(([first]) => first.kind !== 'fix' && !splitsCopies(node, first));
  if (!workspace.settings.strongBranching || branchings.length === 1 || !triable) return branchings[0];
  const used = support.map(({ column }) => column);
  const repaired = branchings.flat().flatMap((decision) => repairColumns(node, used, decision));
  const start = { center: duals.rows, radius: TRIAL_RADIUS, columns: [...used, ...repaired] };
  const { master, dualControl, typicalCost } = (await workspace.open(node, start, context)).parts;
  dualControl.apply();
  const gains = (branching: Branching): number[] => {
    const children = branching.map((decision) => node.apply(decision));
    return master.tryChildren(children, context.shouldStop).map((childValue) => childValue - value);
  };
  return strongest(branchings, gains, 1e-6 * typicalCost);
}
