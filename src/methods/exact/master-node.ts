import { type Candidate, listCandidates, trimCover } from '../../branching/candidates.js';
import { describeDecision } from '../../branching/decision.js';
import { repairColumns } from '../../branching/repair.js';
import type { Subproblem } from '../../branching/subproblem.js';
import type { ColumnGeneration } from '../../master/column-generation.js';
import type { MasterSolution } from '../../master/restricted-master.js';
import { superNodeDuals } from '../../model/duals.js';
import type { Column } from '../../model/group.js';
import type { Relaxation } from '../../plugin/heuristic.js';
import { runHeuristic } from '../heuristic.js';
import { chooseBranching } from './branch.js';
import { Dive } from './dive.js';
import type { FinishDriver } from './finish/driver.js';
import { nodePolicy } from './policy.js';
import { beginRoot, type RootStart } from './root/start.js';
import { RootPolicy } from './root/policy.js';
import { checkTrimming } from './root/trimming.js';
import type { Context, MasterState, Node, Outcome } from './state.js';
import type { Start, Workspace } from './workspace.js';

/** Up to this many items the root LP is solved even where it could be skipped, for its value. */
const QUICK_MASTER = 64;
/** The first radius of the box around duals that were optimal before. */
const NODE_RADIUS = 0.02;
/** The share of nodes at which the problem's heuristics run, and the most LPs in dives for one at a node. */
const HEURISTIC_SHARE = 0.1;
const DIVING_SHARE = 0.1;
const ROOT_DISCREPANCIES = 2;

/** One visit of a node: bound it by column generation, look for solutions, then finish it or branch. */
export class MasterNode {
  private readonly subproblem: Subproblem;
  private readonly isRoot: boolean;
  private generation!: ColumnGeneration;
  private ranHeuristics = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly finish: FinishDriver,
    private readonly node: Node<MasterState>,
    private readonly context: Context,
  ) {
    this.subproblem = workspace.subproblem(node.state.decisions);
    this.isRoot = node.state.decisions.length === 0;
  }

  async process(): Promise<Outcome> {
    const { workspace, context, node } = this;
    const start = this.isRoot ? await beginRoot(workspace, node, context) : this.inheritedStart();
    const moot = node.bound >= context.cutoff() && !workspace.settings.rootOnly;
    if (moot) return this.close('bound');
    if (context.shouldStop()) return { fate: 'suspended', node };
    return this.generate(start);
  }

  /** Runs column generation from a start, and acts on how it ends. */
  private async generate(start: RootStart): Promise<Outcome> {
    const { workspace, context, node } = this;
    const generation = await workspace.open(this.subproblem, start, context);
    generation.proof = this.generation?.proof ?? node.state.proof;
    this.generation = generation;
    const rootPolicy = this.isRoot
      ? new RootPolicy(workspace, generation, node, context, (solution) =>
          this.runHeuristics(() => this.relaxation(solution)),
        )
      : null;
    const skipped = rootPolicy && start.guess && (await this.skipMaster(start.guess, rootPolicy));
    if (skipped) return skipped;
    const ending = await generation.run(rootPolicy ?? nodePolicy(workspace, generation, node, context));
    workspace.effort.nodes += generation.iterations;

    if (ending.kind === 'infeasible' || generation.bound === Infinity)
      return { fate: 'infeasible', bound: Infinity };
    if (ending.kind !== 'solved') {
      if (this.pruned()) return this.close('bound');
      if (context.shouldStop()) return this.suspend(rootPolicy?.state);
      // The duals may have seemed hopelessly large only because the size of costs was not known yet.
      if (!workspace.rescale(context)) return this.close('unproved');
      return this.generate({ center: generation.parts.dualControl.center, radius: NODE_RADIUS, columns: [] });
    }
    const { solution } = ending;
    const shares = trimCover(this.subproblem, solution.support);
    const candidates = listCandidates(this.subproblem, shares, solution.duals.items);
    if (candidates.length === 0)
      context.offer(shares.filter(({ value }) => value > 0.5).map(({ column }) => column));
    if (workspace.rescale(context) && !this.converged(solution)) return this.generate(this.restart(solution));
    if (this.isRoot && this.converged(solution)) context.record('relaxation', solution.value);

    if (this.pruned()) return this.close(candidates.length === 0 ? 'solved' : 'bound');
    if (candidates.length === 0) return this.close(this.settles(solution) ? 'solved' : 'unproved');
    // Pricing proved nothing, and found nothing that could beat the incumbent.
    if (solution.value >= workspace.cutoff(context) && !this.converged(solution))
      return this.close('unproved');
    return this.narrow(solution, candidates, rootPolicy?.state);
  }

  /** Goes on from a fractional solution. */
  private async narrow(
    solution: MasterSolution,
    candidates: Candidate[],
    resumable?: MasterState,
  ): Promise<Outcome> {
    const { workspace, context, subproblem, generation } = this;
    if (this.isRoot) checkTrimming(subproblem, solution);
    await this.runHeuristics(() => this.relaxation(solution));
    await this.dive(solution);
    if (this.pruned()) return this.close('bound');
    if (workspace.settings.rootOnly) return this.close('unproved');
    if (context.shouldStop()) return this.suspend(resumable);

    const attempt = await this.finish.attempt(this.node, generation.proof, context);
    if ('fate' in attempt) return attempt;
    const used = solution.support.map(({ column }) => column);
    const branching = await chooseBranching(workspace, subproblem, solution, candidates, context);
    const lpBound = Math.max(this.node.state.lpBound, generation.bound);
    const inherited = {
      kind: 'master',
      center: solution.duals.items,
      lpBound,
      proof: null,
      ...attempt,
    } as const;
    const children = branching.map((decision) => ({
      bound: this.provedBound(),
      state: { ...inherited, decisions: [...subproblem.decisions, decision] },
      cache: [...used, ...repairColumns(subproblem, used, decision)],
      label: context.tracing ? describeDecision(decision, workspace.grouping) : undefined,
    }));
    return { fate: 'branched', children };
  }

  /** Goes from guessed duals straight to the finish, if pricing confirms that they are nearly optimal. */
  private async skipMaster(guess: Relaxation, policy: RootPolicy): Promise<Outcome | null> {
    const { workspace, context, generation, finish } = this;
    const { settings, grouping } = workspace;
    if (settings.rootOnly || grouping.size <= QUICK_MASTER || !finish.existsFor(this.subproblem)) return null;
    const confirmed = await policy.confirm(() => this.runHeuristics(() => guess));
    if (this.pruned()) return this.close('bound');
    if (context.shouldStop()) return this.suspend(policy.state);
    const attempt = confirmed ? await finish.attempt(this.node, generation.proof, context) : null;
    return attempt && 'fate' in attempt ? attempt : null;
  }

  private inheritedStart(): Start {
    const { state, cache = [] } = this.node;
    return { center: state.center as Float64Array, radius: NODE_RADIUS, columns: cache as Column[] };
  }

  private restart({ duals }: MasterSolution): Start {
    return { center: duals.items, radius: NODE_RADIUS, columns: [] };
  }

  private async runHeuristics(relaxationOf: () => Relaxation): Promise<void> {
    const { subproblem: view, context } = this;
    const { heuristics } = this.workspace;
    if (this.ranHeuristics || heuristics.length === 0 || this.node.state.proof) return;
    if (!this.isRoot && context.random.real() > HEURISTIC_SHARE) return;
    this.ranHeuristics = true;
    const call = { stage: this.isRoot ? 'root' : 'node', view, relaxation: relaxationOf() } as const;
    for (const heuristic of heuristics) await runHeuristic(heuristic, context, call);
  }

  private relaxation({ support, duals }: MasterSolution): Relaxation {
    const { subproblem } = this;
    const values = new Map(support.map(({ column, value }) => [column, value]));
    const columns = [...this.generation.parts.master.known].map((column) => ({
      items: subproblem.superNodesIn(column.items),
      type: column.type,
      value: values.get(column) ?? 0,
    }));
    columns.sort((a, b) => b.value - a.value);
    return { columns, duals: superNodeDuals(subproblem.superNodes, duals.items) };
  }

  private async dive(solution: MasterSolution): Promise<void> {
    const { workspace, context, generation, isRoot } = this;
    const { effort, settings, definition } = workspace;
    if (!settings.heuristics || this.pruned() || this.node.state.proof) return;
    // A problem's own finish, from its own heuristics' solution, gets there sooner than a dive.
    if (isRoot && definition.finish && this.ranHeuristics) return;
    if (!isRoot && effort.dives > DIVING_SHARE * effort.nodes) return;
    const dive = new Dive(workspace, context, generation.bound, isRoot ? 2 * generation.iterations + 200 : 0);
    await dive.descend(this.subproblem, solution, isRoot ? ROOT_DISCREPANCIES : 0);
  }

  /** Whether the bound meets the LP's value, up to the tolerances of the oracles. */
  private converged({ value }: MasterSolution): boolean {
    const size = Math.max(Math.abs(value), this.workspace.costSize(this.context));
    return value - this.generation.bound <= 1e-6 * size;
  }

  /** Whether a whole LP solution is the node's optimum although rounding does not say so. */
  private settles(solution: MasterSolution): boolean {
    return !this.workspace.grouping.integral && this.converged(solution);
  }

  private pruned(): boolean {
    const { workspace, context } = this;
    return this.node.bound >= context.cutoff() || this.generation.bound >= workspace.cutoff(context);
  }

  private provedBound(): number {
    return Math.max(this.node.bound, this.workspace.safe(this.generation?.bound ?? -Infinity));
  }

  private close(fate: 'bound' | 'solved' | 'unproved'): Outcome {
    return { fate, bound: this.provedBound() };
  }

  private suspend(state: MasterState = this.node.state): Outcome {
    return { fate: 'suspended', node: { ...this.node, bound: this.provedBound(), state } };
  }
}
