import type { Lists } from '../enumeration/lists.js';
import type { ListedState, Listing } from '../enumeration/state.js';
import type { Proof } from '../model/duals.js';
import { scopeOf } from '../model/restriction.js';
import { uses } from '../model/techniques.js';
import { nodeEffort } from './effort.js';
import { solveNode } from './node.js';
import { type Context, type MasterState, type Node, type Outcome, ROOT } from './state.js';
import { type Solver, Visit } from './visit.js';

/** A node below a list: the same algorithm, on a master that has the list for its pricing. */
export async function solveListedNode(
  solver: Solver,
  lists: Lists,
  node: Node<MasterState>,
  listing: Listing,
  context: Context,
): Promise<Outcome> {
  const master = await lists.master(listing, context);
  if (!master)
    return context.shouldStop() ? { fate: 'suspended', node } : { fate: 'unproved', bound: node.bound };
  const { workspace } = master;
  const atTop = node.state.decisions.length === listing.decisions.length;
  const cache = atTop ? master.promising(listing.proof) : node.cache;
  const visit = new Visit({ ...solver, workspace }, { ...node, cache }, context);
  if (atTop) lists.onKept(solver.formulation.under(listing), listing.proof);
  const ordinary = nodeEffort(visit);
  const cutoff = (): number => workspace.cutoff(context);
  let struck: readonly [Proof | null, number] = [null, Infinity];
  /** Strikes out the columns that the node's proof rules out, unless that is done. */
  const strikeOut = (): Proof | null => {
    const { proof } = visit.generation;
    if (proof && (proof !== struck[0] || cutoff() < struck[1])) {
      master.strikeOut(visit.subproblem, proof, cutoff());
      lists.onKept(visit.subproblem, proof);
    }
    struck = [proof, cutoff()];
    return proof;
  };
  master.enter(visit.subproblem);
  return solveNode(visit, {
    ...ordinary,
    async lookForSolutions(solution) {
      strikeOut();
      await ordinary.lookForSolutions(solution);
    },
    async finish() {
      const { subproblem } = visit;
      const proof = strikeOut();
      const searched =
        proof &&
        uses(workspace.settings, 'short-lists') &&
        (await lists.searchShort(subproblem, workspace, proof, context));
      return searched ? { fate: 'solved', bound: visit.bound } : { failedGap: node.state.failedGap };
    },
  });
}

/** The first node below a list. */
export function topOfList({ kind, listing }: ListedState): MasterState {
  const { proof, target } = listing;
  const top = { ...ROOT, ...scopeOf(listing), center: proof.duals, lpBound: proof.bound, target };
  return kind === 'listed' ? { ...top, listing } : { ...top, failedGap: Math.max(0, target - proof.bound) };
}
