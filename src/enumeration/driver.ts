import type { Decision } from '../branching/decision.js';
import type { Subproblem } from '../branching/subproblem.js';
import type { Subproblems } from '../branching/subproblems.js';
import type { Workspace } from '../master/workspace.js';
import { controlOf } from '../model/control.js';
import { type Proof, superNodeDuals } from '../model/duals.js';
import { callPlugin } from '../model/errors.js';
import type { Finish, FinishContext, FinishNode } from '../plugin/finish.js';
import type { NodeControl, NodeOutcome, SearchNode } from '../tree/search.js';
import type { FinishState, Listing, ListState, WideningState } from './state.js';
import { nextTarget } from './targets.js';

/** After an overflow, a list is tried again where the gap has shrunk to this share. */
const RETRY_GAP = 0.8;
/**
 * Below the root several threads may list at once, and branching is at hand:
 * each gets this share of the budget.
 */
const LOWER_SHARE = 1 / 16;

type Node = SearchNode<FinishState>;
type Outcome = NodeOutcome<FinishState>;

/** The finish leaves the node to others. */
export interface Declined {
  /** The gap between bound and target at which a list last overflowed. */
  readonly failedGap: number;
  /** If a limit cut its search short: the nodes that it had explored. */
  readonly nodes?: number;
}

export type Attempt = Outcome | Declined;

/** What travels with a node of the list search. */
interface ListCache {
  readonly list: unknown;
  readonly own?: unknown;
}

/**
 * The enumeration finish. At the root it aims just above the bound and widens the target until the incumbent
 * is reached, and the search over each list goes through the tree. If a list overflows, the root branches on
 * a pair, and nodes lower down try again on their own thread.
 */
export class FinishDriver {
  /** The list that was last rebuilt, for nodes that came from a checkpoint or another machine. */
  private rebuilt: { readonly key: string; readonly list: unknown } | null = null;

  constructor(
    private readonly workspace: Workspace,
    private readonly subproblems: Subproblems,
    private readonly finishFor: (node: Subproblem) => Finish<unknown> | null,
  ) {}

  existsFor(node: Subproblem): boolean {
    return this.finishFor(node) !== null;
  }

  /** Takes over a node whose column generation is done, or says at which gap listing has failed so far. */
  async attempt(
    { decisions, failedGap }: { readonly decisions: readonly Decision[]; readonly failedGap: number },
    proof: Proof | null,
    context: NodeControl,
  ): Promise<Attempt> {
    const { workspace } = this;
    const target = this.highestTarget(context);
    const gap = Math.max(0, target - (proof?.bound ?? -Infinity));
    if (!proof || !(gap < RETRY_GAP * failedGap)) return { failedGap };
    if (!this.existsFor(this.subproblems.under(decisions))) return { failedGap };
    const bound = workspace.safe(proof.bound);
    if (decisions.length === 0) {
      const state = { kind: 'widening', proof, earlier: [] } as const;
      return { fate: 'branched', children: [{ bound, state, exclusive: true, label: 'enumeration' }] };
    }
    const listing = { decisions, proof, target, bytes: LOWER_SHARE * workspace.settings.enumerationBytes };
    const list = await this.list(listing, context);
    if (list === null) return { failedGap: gap };
    const open: FinishNode<unknown>[] = [{ bound, step: null }];
    let nodes = 1;
    for (let part = open.pop(); part; part = open.pop()) {
      const nodeLimit = context.nodesLeft() - nodes;
      if (context.shouldStop() || nodeLimit < 1) return { failedGap, nodes };
      const explored = await this.explore(listing, list, part, context, nodeLimit);
      open.push(...explored.children.toReversed());
      nodes += explored.nodes;
      await context.pause();
    }
    return { fate: 'solved', bound, nodes };
  }

  /**
   * Splits the root's remaining solutions into those up to the next target, which it lists for,
   * and the rest.
   */
  async widen(node: SearchNode<WideningState>, context: NodeControl): Promise<Attempt> {
    const { workspace } = this;
    const { proof, earlier } = node.state;
    const highest = this.highestTarget(context);
    const target = nextTarget(node, highest, workspace);
    const listing = { decisions: [], proof, target, bytes: workspace.settings.enumerationBytes };
    const list = await this.list(listing, context);
    if (context.shouldStop()) return { fate: 'suspended', node };
    if (list === null) return { failedGap: Math.max(0, target - proof.bound) };
    const bytes = this.finishFor(this.subproblems.root)?.bytes?.(list) ?? 0;
    const shown = +target.toPrecision(8) * workspace.grouping.sign;
    const within: Node = {
      bound: node.bound,
      state: { kind: 'list', listing, step: null },
      cache: { list } satisfies ListCache,
      label: `${shown} or better`,
    };
    const beyond: Node = {
      bound: workspace.grouping.integral ? target + 1 : target,
      state: { ...node.state, earlier: [...earlier, { width: target - proof.bound, bytes }] },
      exclusive: true,
      label: `worse than ${shown}`,
    };
    return { fate: 'branched', children: target < highest ? [within, beyond] : [within] };
  }

  async searchList(node: SearchNode<ListState>, context: NodeControl): Promise<Outcome> {
    const { listing, step } = node.state;
    const { list, own } = (node.cache as ListCache | undefined) ?? {
      list: await this.rebuild(listing, context),
    };
    if (list === null)
      return context.shouldStop() ? { fate: 'suspended', node } : { fate: 'unproved', bound: node.bound };
    const { children, nodes } = await this.explore(
      listing,
      list,
      { bound: node.bound, step, cache: own },
      context,
    );
    if (children.length === 0)
      return { fate: 'bound', bound: Math.min(listing.target, context.incumbent()), nodes };
    const nodeOf = (child: FinishNode<unknown>): Node => ({
      bound: this.workspace.safe(child.bound),
      state: { kind: 'list', listing, step: child.step },
      cache: { list, own: child.cache } satisfies ListCache,
      label: child.label,
    });
    return { fate: 'branched', children: children.map(nodeOf), nodes };
  }

  /** The cost of the worst solution that would still beat the incumbent. */
  private highestTarget(context: NodeControl): number {
    return context.incumbent() - (this.workspace.grouping.integral ? 1 : 0);
  }

  private async list({ decisions, proof, target, bytes }: Listing, context: NodeControl): Promise<unknown> {
    const node = this.subproblems.under(decisions);
    const { instance, superNodes, apart } = node;
    const list = await callPlugin('The enumeration finish', () =>
      this.finishFor(node)?.list({
        instance,
        superNodes,
        apart,
        floors: proof.pricingBounds,
        bound: proof.bound,
        target,
        bytes,
        ...controlOf(context),
        threads: context.threads,
        duals: superNodeDuals(superNodes, proof.duals),
        parallel: (tasks) => context.parallel(tasks.map((task) => ({ finish: true, task }))),
      }),
    );
    return list ?? null;
  }

  private async rebuild(listing: Listing, context: NodeControl): Promise<unknown> {
    const key = JSON.stringify([listing.decisions, listing.target, [...listing.proof.duals]]);
    if (this.rebuilt?.key !== key || this.rebuilt.list === null) {
      this.rebuilt = null;
      this.rebuilt = { key, list: await this.list(listing, context) };
    }
    return this.rebuilt.list;
  }

  private explore(
    { decisions, target }: Listing,
    list: unknown,
    part: FinishNode<unknown>,
    context: NodeControl,
    nodeLimit = context.nodesLeft(),
  ): Promise<ReturnType<Finish<unknown>['explore']>> {
    const { workspace } = this;
    const node = this.subproblems.under(decisions);
    const finish = this.finishFor(node) as Finish<unknown>;
    const aboveTarget = target + (workspace.grouping.integral ? 1e-3 : 0) + 1e-9 * Math.abs(target);
    const own: FinishContext = {
      ...controlOf(context),
      nodeLimit,
      cutoff: () => Math.min(aboveTarget, workspace.cutoff(context)),
      offer: (solution) => void context.offer(node.expand(solution)),
    };
    return callPlugin('The enumeration finish', () => finish.explore(list, part, own));
  }
}
