import { FRACTION } from '../branching/candidate.js';
import type { FinishDriver } from '../enumeration/driver.js';
import type { ColumnGeneration, Policy } from '../master/column-generation.js';
import type { MasterSolution } from '../master/restricted-master.js';
import type { Pace } from '../master/subgradient.js';
import type { Start, Workspace } from '../master/workspace.js';
import type { Cut } from '../model/cut.js';
import type { Proof } from '../model/duals.js';
import { ownRowsOf, type Restriction, type Tightening, translate } from '../model/restriction.js';
import type { Formulation } from './formulation.js';
import type { Context, MasterState, Node, Outcome } from './state.js';

/** What one thread keeps for all its nodes. */
export interface Solver<Sub extends Restriction = Restriction> {
  readonly formulation: Formulation<Sub, Visit<Sub>>;
  readonly workspace: Workspace;
  /** Absent if the formulation cannot list columns. */
  readonly finish?: FinishDriver;
  onVisit?(visit: Visit<Sub>): void;
  /**
   * Hears that no counts of columns that cost less than `bound` meet the cuts from these duals, under which costs do not count.
   * `path` leads from the node to the part of it that this is about.
   */
  onCounts?(node: Sub, rays: readonly Omit<Proof, 'bound'>[], bound: number, path: string): void;
  /** Hears that such a part is split: its child 0 has at least so many columns of a type, and its child 1 fewer. */
  onCountSplit?(type: number, least: number, path: string): void;
}

/** What is known during one visit of a node, and the ways in which the visit can end. */
export class Visit<Sub extends Restriction = Restriction> {
  readonly workspace: Workspace;
  private current: Sub | undefined;
  /** Set by `open`. */
  generation!: ColumnGeneration;

  constructor(
    readonly solver: Solver<Sub>,
    readonly node: Node<MasterState>,
    readonly context: Context,
  ) {
    this.workspace = solver.workspace;
    solver.onVisit?.(this);
  }

  get subproblem(): Sub {
    return (this.current ??= this.solver.formulation.under(this.node.state));
  }

  /** Whether nothing is decided but numbers of columns. */
  get isAtTop(): boolean {
    return this.subproblem.decisions.every(({ kind }) => kind === 'count');
  }

  /** The node's state with the cuts and zeros that it has now. Its duals may be for other cuts. */
  get state(): MasterState {
    const { cuts, zeros } = this.subproblem.tightening;
    return { ...this.node.state, cuts, zeros };
  }

  /** Changes the cuts and zeros. The proof must have no dual on a cut that goes. */
  rescope(tightening: Tightening): void {
    const { generation, subproblem: before } = this;
    const { proof } = generation;
    this.current = before.tightened(tightening);
    if (proof) generation.proof = { ...proof, duals: translate(proof.duals, before, this.current) };
  }

  /**
   * The cuts that have a dual in this solution or in the proof. Where the bound is stuck, no cut has one, and
   * those that the solution just meets count too. The others can go.
   */
  bindingCuts({ duals, support, variables }: MasterSolution): Cut[] {
    const { cuts, extraRows, lower, upper } = this.subproblem;
    const ownRows = ownRowsOf(this.subproblem);
    const priced = (row: number): boolean => Boolean(duals.rows[row] || this.generation.proof?.duals[row]);
    const tight = (row: number): boolean => {
      const sum = [...support, ...variables].reduce(
        (total, { column, value }) =>
          total + value * extraRows[row - this.workspace.problem.size].coefficient(column),
        0,
      );
      return Math.min(sum - lower[row], upper[row] - sum) <= FRACTION;
    };
    return cuts.filter((_, place) => priced(ownRows + place) || tight(ownRows + place));
  }

  /** The better of the node's own bound and what column generation has proved, in the tree's form. */
  get bound(): number {
    return Math.max(this.node.bound, this.workspace.safe(this.generation?.bound ?? -Infinity));
  }

  /** Moves the master to this node. What has been proved stays. */
  async open(start: Start): Promise<void> {
    const proof = this.generation ? this.generation.proof : this.node.state.proof;
    const polls = this.generation?.parts.oracles.polls ?? 0;
    this.generation = await this.workspace.open(this.subproblem, start, this.context);
    this.generation.parts.oracles.polls = polls;
    this.generation.proof = proof;
  }

  async ascend(policy: Policy, pace?: Pace): Promise<void> {
    this.generation = await this.workspace.ascend(this.generation, this.context, policy, pace);
  }

  pruned(): boolean {
    const { workspace, context } = this;
    return this.node.bound >= context.cutoff() || this.generation.bound >= workspace.cutoff(context);
  }

  /** Whether the bound meets the LP's value, up to the tolerances of the oracles. */
  converged({ value }: MasterSolution): boolean {
    const size = Math.max(Math.abs(value), this.workspace.costSize(this.context));
    return value - this.generation.bound <= 1e-6 * size;
  }

  close(fate: 'bound' | 'solved' | 'unproved'): Outcome {
    return { fate, bound: this.bound };
  }

  suspend(state: MasterState = this.node.state): Outcome {
    return { fate: 'suspended', node: { ...this.node, bound: this.bound, state } };
  }
}
