import { BYTES_PER_COLUMN, ListedMaster } from '../../../enumeration/listed-master.js';
import type { Lists, SearchList } from '../../../enumeration/lists.js';
import type { Listing } from '../../../enumeration/state.js';
import type { Workspace } from '../../../master/workspace.js';
import { type Column, columnKey } from '../../../model/column.js';
import { controlOf, parallelOf } from '../../../model/control.js';
import { type Proof, superNodeDuals } from '../../../model/duals.js';
import { callPlugin } from '../../../model/errors.js';
import { isValid } from '../../../model/features.js';
import type { Scope } from '../../../model/restriction.js';
import { uses } from '../../../model/techniques.js';
import type { Finish, FinishContext, FinishNode, ListRequest } from '../../../plugin/finish.js';
import type { Oracle } from '../../../pricing/oracle.js';
import type { NodeControl } from '../../../tree/search.js';
import type { Grouping } from '../grouping.js';
import type { ListRecorder, Recorder } from '../proof/recorder.js';
import type { Subproblem } from '../subproblem.js';
import type { Subproblems } from '../subproblems.js';
import { columnFinish, TOO_DEEP } from './column-finish.js';
import { type ColumnListing, enumerateColumns } from './enumerate.js';
import { searchShortList } from './short-list.js';

/** The most columns for LPs over a list. */
const MOST_LISTED = 200_000;
/** How many masters over lists a thread keeps. */
const KEPT_MASTERS = 4;

/** A list with the key of its listing. */
export interface KeptList {
  readonly key: string;
  readonly list: unknown;
}

/** Makes one thread's lists, and makes them again for nodes that come from elsewhere. */
export class GroupLists implements Lists {
  /** The last list that was made for the root, or for a node from elsewhere. */
  kept: KeptList | undefined;
  private readonly masters = new Map<string, ListedMaster>();
  private readonly keys = new WeakMap<Listing, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly subproblems: Subproblems,
    private readonly own: Finish<unknown> | undefined,
    readonly lister: Oracle<unknown> | undefined,
    private readonly recorder?: Recorder,
  ) {}

  get areQuick(): boolean {
    return !this.own && this.lister?.quick === true;
  }

  get margin(): number {
    return this.own ? this.subproblems.root.margin : 0;
  }

  areThinnedFor(scope: Scope): boolean {
    const node = this.subproblems.under(scope);
    return this.ownFinishAt(node) && this.own?.thins?.(node.instance) === true;
  }

  needNoLp(scope: Scope): boolean {
    return isValid('set-finish', this.subproblems.under(scope));
  }

  existFor(scope: Scope): boolean {
    const node = this.subproblems.under(scope);
    return (
      uses(this.workspace.settings, 'enumeration') &&
      (this.ownFinishAt(node) || (this.lister !== undefined && isValid('listing', node)))
    );
  }

  /** The finish that searches a list without LPs; null if there is none. */
  private finishFor(listing: Listing, committed = true): Finish<unknown> | null {
    const node = this.subproblems.under(listing);
    if (this.ownFinishAt(node)) return this.own as Finish<unknown>;
    return this.lister && isValid('set-finish', node)
      ? columnFinish(this.columnListing(listing), committed)
      : null;
  }

  async make(listing: Listing, context: NodeControl): Promise<SearchList | ListedMaster | null> {
    const travels = this.own?.portable && listing.decisions.length === 0;
    if (travels) this.kept = undefined;
    const contents = await this.list(listing, context, false);
    if (contents === TOO_DEEP) return this.master(listing, context);
    if (contents === null) return null;
    const finish = this.finishFor(listing);
    if (travels && finish === this.own) this.kept = { key: this.keyOf(listing), list: contents };
    return { contents, bytes: finish?.bytes?.(contents) ?? 0, effort: finish?.effort?.(contents) ?? 0 };
  }

  async remake(listing: Listing, context: NodeControl): Promise<unknown> {
    const key = this.keyOf(listing);
    if (this.kept?.key === key) return this.kept.list;
    this.kept = undefined;
    const list = await this.list(listing, context, true);
    if (list !== null) this.kept = { key, list };
    return list;
  }

  async master(listing: Listing, context: NodeControl): Promise<ListedMaster | null> {
    const { masters } = this;
    const key = this.keyOf(listing);
    const master = masters.get(key) ?? (await this.newMaster(listing, context));
    if (!master) return null;
    masters.delete(key);
    masters.set(key, master);
    for (const [oldest, { workspace }] of masters) {
      if (masters.size <= KEPT_MASTERS) break;
      workspace.dispose();
      masters.delete(oldest);
    }
    return master;
  }

  async hasAtMost(most: number, listing: Listing, context: NodeControl): Promise<boolean> {
    if (!this.lister || !this.existFor(listing)) return false;
    let count = 0;
    return enumerateColumns(
      { ...this.columnListing(listing), request: this.requestOf(listing, context), room: most },
      () => ++count <= most,
    );
  }

  explore(
    listing: Listing,
    list: unknown,
    part: FinishNode<unknown>,
    context: NodeControl,
    nodeLimit: number,
  ): Promise<ReturnType<Finish<unknown>['explore']>> {
    const node = this.subproblems.under(listing);
    const finish = this.finishFor(listing) as Finish<unknown>;
    const above = aboveTarget(listing, node.grouping);
    if (part.step === null && !this.ownFinishAt(node)) this.recorder?.search(node, listing.proof);
    const own: FinishContext & { certify?: ListRecorder } = {
      ...controlOf(context),
      nodeLimit,
      certify: this.recorder?.listSearch(node, listing.proof),
      cutoff: () => Math.min(above, this.workspace.cutoff(context)),
      offer: (solution) => void context.offer(node.expand(solution)),
    };
    return callPlugin('The enumeration finish', () => finish.explore(list, part, own));
  }

  onKept(node: Subproblem, proof: Proof): void {
    this.recorder?.keep(node, proof);
  }

  async searchShort(
    node: Subproblem,
    workspace: Workspace,
    proof: Proof,
    context: NodeControl,
  ): Promise<boolean> {
    const isDone = await searchShortList(node, workspace, proof, context);
    if (isDone) this.recorder?.search(node, proof);
    return isDone;
  }

  dispose(): void {
    for (const { workspace } of this.masters.values()) workspace.dispose();
  }

  private ownFinishAt(node: Subproblem): boolean {
    return this.own !== undefined && isValid('own-finish', node);
  }

  private async list(listing: Listing, context: NodeControl, committed: boolean): Promise<unknown> {
    const finish = this.finishFor(listing, committed);
    if (!finish) return TOO_DEEP;
    return (
      (await callPlugin('The enumeration finish', () => finish.list(this.requestOf(listing, context)))) ??
      null
    );
  }

  private async newMaster(listing: Listing, context: NodeControl): Promise<ListedMaster | null> {
    const node = this.subproblems.under(listing);
    const most = Math.min(MOST_LISTED, listing.bytes / BYTES_PER_COLUMN);
    const columns: Column[] = [];
    const request = this.requestOf(listing, context);
    const complete = await enumerateColumns(
      { ...this.columnListing(listing), request, room: most },
      (column) => columns.push(column) <= most,
    );
    return complete ? new ListedMaster(this.workspace, node, withoutDominated(node, columns)) : null;
  }

  private columnListing(listing: Listing): Omit<ColumnListing, 'request'> {
    const node = this.subproblems.under(listing);
    return {
      node,
      oracle: this.lister as Oracle<unknown>,
      proof: listing.proof,
      known: this.workspace.pool.all,
    };
  }

  private requestOf(listing: Listing, context: NodeControl): ListRequest<unknown> {
    const { proof, target, bytes, expectedBytes } = listing;
    const node = this.subproblems.under(listing);
    const { instance, superNodes, members, apart } = node;
    return {
      instance,
      superNodes,
      apart,
      pricingBounds: proof.pricingBounds,
      bound: proof.bound,
      target,
      bytes,
      expectedBytes,
      offer: (solution) => void context.offer(node.expand(solution)),
      certified: this.workspace.settings.certified,
      ...controlOf(context),
      duals: superNodeDuals(members, proof.duals),
      ...parallelOf(context, (task) => ({ finish: true, task })),
    };
  }

  private keyOf(listing: Listing): string {
    const { decisions, target, proof, cuts, zeros } = listing;
    const key =
      this.keys.get(listing) ??
      JSON.stringify([decisions, target, [...proof.duals], cuts?.map(({ key }) => key), zeros]);
    this.keys.set(listing, key);
    return key;
  }
}

/** Of equal costs, the same column is kept at every node. */
function withoutDominated(node: Subproblem, columns: readonly Column[]): readonly Column[] {
  if (!(node.grouping.ordered || node.grouping.hasData) || !isValid('dominance', node)) return columns;
  const cheapest = new Map<string, Column>();
  for (const column of columns) {
    const key = `${column.type} ${column.items.toSorted((a, b) => a - b)}`;
    const rival = cheapest.get(key);
    if (
      !rival ||
      column.cost < rival.cost ||
      (column.cost === rival.cost && columnKey(column) < columnKey(rival))
    )
      cheapest.set(key, column);
  }
  return [...cheapest.values()];
}

/** From this bound on, nothing meets the target. */
function aboveTarget({ target }: Listing, { costUnit }: Grouping): number {
  return target + 1e-3 * costUnit + 1e-9 * Math.abs(target);
}
