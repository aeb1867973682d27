import type { Workspace } from '../master/workspace.js';
import type { Proof } from '../model/duals.js';
import type { Restriction, Scope } from '../model/restriction.js';
import type { Finish, FinishNode } from '../plugin/finish.js';
import type { NodeControl } from '../tree/search.js';
import type { ListedMaster } from './listed-master.js';
import type { Listing } from './state.js';

/** A list that a search without LPs explores. Only that search can read it, and it is cloned to other threads. */
export interface SearchList {
  readonly contents: unknown;
  /** As `Finish.bytes` and `Finish.effort`; 0 if they are not known. */
  readonly bytes: number;
  readonly effort: number;
}

/** How a formulation lists the columns within a gap, on one thread. */
export interface Lists {
  /** Whether short lists are made in no time. */
  readonly areQuick: boolean;
  /** How much lower than it is a bound is taken for a list. */
  readonly margin: number;
  existFor(scope: Scope): boolean;
  areThinnedFor(scope: Scope): boolean;
  /** Whether a node's list can be searched without LPs. */
  needNoLp(scope: Scope): boolean;
  /** Whether a listing has no more columns than this. */
  hasAtMost(most: number, listing: Listing, context: NodeControl): Promise<boolean>;
  /** A list for `explore`, or else a master over the list. Null if it is too long, or time has run out. */
  make(listing: Listing, context: NodeControl): Promise<SearchList | ListedMaster | null>;
  /** Each makes its kind again, for a node that comes from elsewhere. */
  remake(listing: Listing, context: NodeControl): Promise<SearchList['contents']>;
  master(listing: Listing, context: NodeControl): Promise<ListedMaster | null>;
  explore(
    listing: Listing,
    contents: SearchList['contents'],
    part: FinishNode<unknown>,
    context: NodeControl,
    nodeLimit: number,
  ): Promise<ReturnType<Finish<unknown>['explore']>>;
  /** Hears that a node keeps only the columns that a proof leaves it. */
  onKept(node: Restriction, proof: Proof): void;
  /** Tries to find the best solution among all the columns that a listed node has left, with no further LP. Says if it did. */
  searchShort(node: Restriction, workspace: Workspace, proof: Proof, context: NodeControl): Promise<boolean>;
}
