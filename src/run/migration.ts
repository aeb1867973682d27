import type { Proof } from '../model/duals.js';
import type { State } from '../node/state.js';
import type { Stored } from '../tree/checkpoint/file.js';
import type { Snapshot } from '../tree/checkpoint/snapshot.js';
import type { Plan } from './open-search.js';
import { usesOracles } from './settings.js';

/** Version 1 called a proof's pricing bounds its floors. */
type FirstProof = Omit<Proof, 'pricingBounds'> & { readonly floors: readonly number[] };

/** A stored search with the node states of this release. Only those of branch-and-price have changed. */
export function migrate({ version, snapshot }: Stored, { problem, settings }: Plan): Snapshot {
  if (version > 1 || !usesOracles(problem, settings.method)) return snapshot;
  const open = snapshot.open.map((node) => ({ ...node, state: fromFirstVersion(node.state as State) }));
  return { ...snapshot, open };
}

function fromFirstVersion(state: State): State {
  if (state.kind !== 'list') return state.proof ? { ...state, proof: renamed(state.proof) } : state;
  return { ...state, listing: { ...state.listing, proof: renamed(state.listing.proof) } };
}

function renamed(proof: Proof): Proof {
  const { duals, floors, bound } = proof as unknown as FirstProof;
  return { duals, pricingBounds: floors, bound };
}
