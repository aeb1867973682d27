import type { Proof } from '../model/duals.js';
import { ROOT, type State } from '../node/state.js';
import type { Stored } from '../tree/checkpoint/file.js';
import type { Snapshot } from '../tree/checkpoint/snapshot.js';
import type { Merged } from './merge.js';
import type { Plan } from './open-search.js';
import { usesOracles } from './settings.js';

/** Version 1 called a proof's pricing bounds its floors. */
type FirstProof = Omit<Proof, 'pricingBounds'> & { readonly floors: readonly number[] };

/** A stored search with the node states of this release. Only those of branch-and-price have changed. */
export function migrate(
  { version, identity, snapshot }: Stored,
  { problem, settings }: Plan,
  merged: Merged | null,
  blocks?: string,
): Snapshot {
  if (identity.blocks !== blocks) return atRoot(snapshot);
  if (merged && !identity.merged) return withMergedItems(snapshot, merged);
  if (!usesOracles(problem, settings.method)) return snapshot;
  let { open } = snapshot;
  if (version < 2) open = open.map((node) => ({ ...node, state: fromFirstVersion(node.state as State) }));
  if (version < 4 && problem.definition.name === 'biclique') open = withWholeLists(open);
  return { ...snapshot, open };
}

/**
 * Before version 4, biclique completion made other lists, and a step names sets by their places. The
 * top of a list covers all its steps, and keeps the least of their bounds.
 */
function withWholeLists(open: Snapshot['open']): Snapshot['open'] {
  const tops = new Map<string, Snapshot['open'][number]>();
  const others = open.filter((node) => {
    const state = node.state as State;
    if (state.kind !== 'list') return true;
    const key = JSON.stringify([state.listing.decisions, state.listing.target]);
    if (!((tops.get(key)?.bound ?? Infinity) <= node.bound))
      tops.set(key, { ...node, state: { ...state, step: null } });
    return false;
  });
  return [...tops.values(), ...others];
}

/** The stored nodes decide about single items. */
function withMergedItems(snapshot: Snapshot, { toMerged }: Merged): Snapshot {
  const { best } = snapshot;
  return { ...atRoot(snapshot), best: best && { ...best, solution: toMerged(best.solution) } };
}

/** For stored nodes that have lost their meaning. The root covers them all, and keeps the least of their bounds. */
function atRoot(snapshot: Snapshot): Snapshot {
  const { open } = snapshot;
  const bound = Math.max(
    snapshot.bound,
    open.reduce((least, node) => Math.min(least, node.bound), Infinity),
  );
  const depth = open.some((node) => node.depth === 0) ? 0 : 1;
  const root = { bound, state: ROOT, exclusive: true, depth, parent: null, failures: 0 };
  return { ...snapshot, open: open.length > 0 ? [root] : [] };
}

function fromFirstVersion(state: State): State {
  if (state.kind === 'master' || state.kind === 'widening')
    return state.proof ? { ...state, proof: renamed(state.proof) } : state;
  return { ...state, listing: { ...state.listing, proof: renamed(state.listing.proof) } };
}

function renamed(proof: Proof): Proof {
  const { duals, floors, bound } = proof as unknown as FirstProof;
  return { duals, pricingBounds: floors, bound };
}
