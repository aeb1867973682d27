import type { Proof } from '../model/duals.js';
import { InputError } from '../model/errors.js';
import { isEmpty } from '../model/restriction.js';
import { proveFeasibility } from './feasibility.js';
import { prove } from './lagrangian.js';
import { Unbounded } from './linear-program.js';
import type { NodeMaster } from './node-master.js';
import type { Round } from './pricer.js';
import type { MasterSolution, RestrictedMaster } from './restricted-master.js';

/** How far to go, which differs between the root, other nodes and dives. */
export interface Policy {
  /** Whether to go on for a proof once the node looks lost. */
  readonly seeksProof: boolean;
  /** A bound of at least this ends the node. */
  cutoff(): number;
  /** Whether to stop at a feasible LP of this value, although pricing may find more. */
  suffices(value: number): boolean;
  /** Prices when the heuristic oracles have found nothing. Null says that this would take long. */
  priceExactly(solution: MasterSolution): Promise<Round | null>;
  onSolution?(solution: MasterSolution): void;
  /** Whether to break off, since time is short. */
  isLate?(): boolean;
  /** After pricing at the solution's duals has found these columns. */
  onRound?(solution: MasterSolution, columns: Round['columns']): void;
  onProof?(proof: Proof): void;
}

export type Ending =
  /** The LP is feasible, and pricing found nothing more or the policy was content. */
  | { readonly kind: 'solved'; readonly solution: MasterSolution }
  /**
   * The LP is above the cutoff or infeasible over all columns found, and no oracle proved that
   * it stays so.
   */
  | { readonly kind: 'hopeless' }
  /** The policy has broken off at this LP. Another run goes on from it. */
  | { readonly kind: 'slow'; readonly solution: MasterSolution }
  /** The caller is content with this LP, which may be neither optimal nor feasible. Another run goes on from it. */
  | { readonly kind: 'rough'; readonly solution: MasterSolution }
  /** The first costs have been seen, and the LP must be scaled to them. */
  | { readonly kind: 'unscaled' }
  | { readonly kind: 'pruned' | 'infeasible' | 'stopped' };

/**
 * Duals of this many typical costs call for a test of feasibility, and of this many are past
 * the LP's precision.
 */
const DOUBTFUL = 32;
const HOPELESS = 1e9;
/** The most rounds in a row that may only widen the dual limits. */
const MAX_IDLE = 200;
const MOST_LOOSENINGS = 20;

/** Column generation at one node. Bounds come only from `accept`, never from the LP's value. */
export class ColumnGeneration {
  /** The best Lagrangian bound so far. */
  proof: Proof | null = null;
  /** The proof of phase 1, under zero costs, if that has found the node infeasible. */
  ray: Proof | null = null;
  iterations = 0;

  constructor(readonly parts: NodeMaster) {}

  get bound(): number {
    return this.proof?.bound ?? -Infinity;
  }

  async run(policy: Policy, willDo?: (solution: MasterSolution) => boolean): Promise<Ending> {
    const { problem, node, master, dualControl, control, typicalCost } = this.parts;
    if (isEmpty(node, problem)) return { kind: 'infeasible' };
    dualControl.apply();
    let doubted = false;
    for (let idle = 0; idle < MAX_IDLE; idle++) {
      if (this.parts.scaleIsGuess && master.pool.all.some(({ cost }) => cost !== 0))
        return { kind: 'unscaled' };
      const solution = this.solve();
      if (!solution) return { kind: 'stopped' };
      this.iterations++;
      control.count('iterations', 1);
      policy.onSolution?.(solution);
      if (policy.isLate?.()) return { kind: 'slow', solution };
      if (this.bound >= policy.cutoff()) return { kind: 'pruned' };
      if (solution.feasible && policy.suffices(solution.value)) return { kind: 'solved', solution };
      if (willDo?.(solution)) return { kind: 'rough', solution };

      const columns = await this.price(solution, policy);
      if (!columns) return { kind: 'slow', solution };
      policy.onRound?.(solution, columns);
      if (this.bound >= policy.cutoff()) return { kind: 'pruned' };
      await control.pause();
      if (control.shouldStop()) return { kind: 'stopped' };

      const reach = largestDual(solution, master) / typicalCost;
      if (columns.length > 0) {
        master.add(columns);
        // Weak pricing makes every step look good. Only a round without columns may lead further out.
        if (reach <= DOUBTFUL) dualControl.observe(solution, columns);
        idle = 0;
        continue;
      }
      if (solution.feasible || this.parts.oracles.overran) return { kind: 'solved', solution };

      if (reach > HOPELESS || (!policy.seeksProof && (reach > DOUBTFUL || solution.value >= policy.cutoff())))
        break;
      if (reach > DOUBTFUL && !doubted) {
        doubted = true;
        this.ray = await proveFeasibility(this.parts, policy.cutoff());
        if (this.ray) return { kind: 'infeasible' };
      }
      dualControl.widen(solution);
    }
    return { kind: 'hopeless' };
  }

  /** Keeps the Lagrangian bound of clamped duals and their proved pricing bounds, if it is the best. */
  accept(duals: Float64Array, pricingBounds: readonly number[], policy: Pick<Policy, 'onProof'>): void {
    const proof = prove(this.parts.problem, this.parts.node, duals, pricingBounds);
    if (!(proof.bound > this.bound)) return;
    this.proof = proof;
    policy.onProof?.(proof);
  }

  /** Null if it was interrupted. Master variables and rays limit the duals too, and the box must leave some. */
  private solve(): MasterSolution | null {
    const { problem, master, dualControl, control } = this.parts;
    for (let tries = 0; tries < MOST_LOOSENINGS; tries++) {
      try {
        return master.solve(control.shouldStop);
      } catch (error) {
        if (!(error instanceof Unbounded) || (problem.isBounded && tries === MOST_LOOSENINGS - 1))
          throw error;
        dualControl.loosen();
      }
    }
    throw new InputError(
      'The problem is unbounded or has no solution: give limits to the variables that have a cost.',
    );
  }

  /** The pool and the heuristic oracles first. Exact pricing waits until its answer could end the node. */
  private async price(solution: MasterSolution, policy: Policy): Promise<Round['columns'] | null> {
    const { pricer } = this.parts;
    const { duals, support } = solution;
    const { columns, pricingBounds, answered } = await pricer.quick(duals, support);
    this.accept(duals.rows, pricingBounds, policy);
    const decisive = solution.feasible || solution.value >= policy.cutoff();
    // An oracle that is not always exact may still have proved that nothing improves.
    if (columns.length > 0 || answered || !(decisive || !pricer.hasHeuristics)) return columns;
    const exact = await policy.priceExactly(solution);
    if (exact) this.accept(duals.rows, exact.pricingBounds, policy);
    return exact && exact.columns;
  }
}

function largestDual({ duals }: MasterSolution, master: RestrictedMaster): number {
  const largest = (most: number, dual: number): number => Math.max(most, Math.abs(dual));
  return duals.blocks.reduce(
    largest,
    duals.rows.reduce((most, dual, row) => largest(most, dual * master.scaleOf(row)), 0),
  );
}
