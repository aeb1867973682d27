import type { Candidate } from '../branching/candidate.js';
import type { MasterSolution } from '../master/restricted-master.js';
import type { Start } from '../master/workspace.js';
import type { Column } from '../model/column.js';
import type { Cut } from '../model/cut.js';
import type { Decision } from '../model/decision.js';
import type { Duals, Proof } from '../model/duals.js';
import type { Restriction, Scope } from '../model/restriction.js';
import type { LabelledColumn, MasterDuals } from '../model/result.js';
import type { DiveRule } from '../primal/dive.js';

/** Where the root's column generation begins. */
export interface RootStart extends Start {
  /** Present if the centre is a guess at the optimal duals. It looks for solutions with what that guess has shown. */
  readonly improveFromGuess?: () => Promise<void>;
}

/** The cuts of a formulation, and the variables that it can rule out. */
export interface Separation<Visit> {
  /** Whether the problem has cuts of its own. */
  readonly hasOwnCuts: boolean;
  /** Violated cuts that leave pricing as easy as it was, the most violated first. */
  ownCuts(visit: Visit, solution: MasterSolution): Promise<Cut[]>;
  /** At most so many subset-row cuts, with the least memory if it must be `sparing`. Null if they are not valid here. */
  subsetRows(
    visit: Visit,
  ): ((solution: MasterSolution, most: number, thorough: boolean, sparing: boolean) => Cut[]) | null;
  /** Further variables that are 0 in every solution below the cutoff. Null if it cannot tell at this node. */
  elimination(visit: Visit): ((proof: Proof, cutoff: number) => Promise<number[]>) | null;
}

/**
 * What gives the master's rows, blocks and columns a meaning. The algorithm of `solveNode` asks it whatever depends on
 * that. One thread has one, for all its nodes.
 */
export interface Formulation<Node extends Restriction, Visit> extends DiveRule<Node> {
  under(scope: Scope): Node;

  /** What comes before the root's first LP: solutions, columns and a guess at the duals. */
  startRoot(visit: Visit): Promise<RootStart>;
  /** Heuristics that are worth running before the root has converged, where that takes long. */
  improveEarly(visit: Visit, solution: MasterSolution): Promise<void>;
  /** Looks for solutions once column generation has ended: thoroughly at the root, and briefly after its cuts and at other nodes. */
  searchRoot(visit: Visit, solution: MasterSolution, finishFollows: boolean): Promise<void>;
  searchNode(visit: Visit, solution: MasterSolution): Promise<void>;

  readonly separation?: Separation<Visit>;

  /** The ways to branch on an LP solution that is no solution, the most promising first. */
  candidates(visit: Visit, solution: MasterSolution): Promise<Candidate[]>;
  /** Whether a split on the number of columns may go before the cuts and the finish. It pays where those are dear. */
  readonly splitsCountFirst?: boolean;
  /** Whether a child's LP has the node's demands, so that it can be tried over the node's columns. */
  canTry(node: Node, decision: Decision): boolean;
  /** Columns that obey a decision, near those that the LP has `used`, or else near any `known` ones. */
  repair(node: Node, decision: Decision, used: readonly Column[], known: readonly Column[]): Column[];

  /** For users: in their own words, and in the problem's own sense. */
  describeDecision(node: Node, decision: Decision): string;
  describeColumn(column: Column): LabelledColumn;
  describeDuals(duals: Duals): MasterDuals;
  /** The labels of the unit rows. */
  readonly labels: readonly string[];
}
