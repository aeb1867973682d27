import type { MasterSolution } from '../master/restricted-master.js';
import { suitsSubgradients } from '../master/subgradient.js';
import type { Awaitable } from '../model/control.js';
import type { Cut } from '../model/cut.js';
import type { Proof } from '../model/duals.js';
import { type Restriction, translate } from '../model/restriction.js';
import { uses } from '../model/techniques.js';
import { LISTED_RADIUS } from './effort.js';
import type { Separation } from './formulation.js';
import type { Visit } from './visit.js';

/** The most cuts that one round adds, and that an LP holds. */
const CUTS_PER_ROUND = 100;
const MOST_CUTS = 400;
/** A round that closes less than this share of the gap is weak. */
const WEAK_ROUND = 0.03;
/** Beyond so many binding cuts, the LP's time grows about with their square, and so does that share. */
const DEAR_CUTS = 100;
/**
 * Pricing's effort is counted in polls of `shouldStop`, each about a millisecond. No subset-row cuts are added
 * once a call takes more than the first, and the last ones are taken back if it passes the second.
 */
const SLOW_POLLS = 300;
const MOST_POLLS = 1500;
/** The same for cuts that remember items. They are far stronger than those that remember steps, which take over once they fail. */
const MOST_BOLD_POLLS = 300;
/** Below this, column generation always converges between two rounds. */
const QUICK_POLLS = 10;
/** New cuts move the duals further than a decision does. */
const CUT_RADIUS = 0.15;
/** Variables are eliminated again, and a list is tried again, where the gap has shrunk to these shares. */
const [ELIMINATION_GAP, LISTING_GAP] = [0.6, 0.6];
/** An LP is steady once so many steps have moved it by less than this share of what the round has gained. */
const [STEADY_STEPS, STEADY_SHARE] = [3, 0.1];

/** A list is short if it has at most so many columns within this share of the bound, where the optimum mostly lies. */
const [SHORT_LIST, USUAL_GAP] = [10_000, 0.015];

/** The rounds of cuts at one node. */
export class Cutting {
  private weakRounds = 0;
  private subsetRounds = 0;
  private subsetRows = false;
  private eliminatedAt = Infinity;
  /** The node before the last round. */
  private last: {
    readonly node: Restriction;
    readonly proof: Proof | null;
    readonly solution: MasterSolution;
    readonly binding: number;
  } | null = null;
  private ended = false;
  private sparing: boolean;
  private listedAt = Infinity;
  /** The LP's values since the last round, or null if it must converge; and whether column generation has broken off at the latest. */
  private values: number[] | null = null;
  private isRough = false;

  /** It ends after `mostWeakRounds` weak rounds of subset-row cuts in a row. */
  constructor(
    private readonly visit: Visit,
    private readonly mostWeakRounds: number,
  ) {
    this.sparing = visit.subproblem.cuts.some((cut) => 'subset' in cut && cut.subset.steps);
  }

  /**
   * Changes the node's cuts, and opens the master with them. Once that is over, it only adds zeros, and returns false.
   * The problem's `own` cuts have rounds of their own only at the root.
   */
  next(solution: MasterSolution, kinds: 'own' | 'all'): Awaitable<boolean> {
    const { solver, subproblem, context } = this.visit;
    const { separation } = solver.formulation;
    if (!separation || (kinds === 'own' && !(separation.hasOwnCuts && subproblem.decisions.length === 0)))
      return false;
    return context.during('cuts', () => this.round(solution, kinds));
  }

  /**
   * Whether the next round can be made from this LP solution. The last steps of column generation are the dearest and hardly change it. They
   * are needed only where the bound is: to eliminate variables, and to end the rounds.
   */
  willDo({ value }: MasterSolution): boolean {
    const { workspace, context, generation } = this.visit;
    const { last, values } = this;
    if (
      !last ||
      !values ||
      !this.subsetRows ||
      workspace.listed ||
      generation.parts.oracles.polls < QUICK_POLLS
    )
      return false;
    const moved = Math.abs(value - (values.at(-STEADY_STEPS) ?? Infinity));
    values.push(value);
    return (this.isRough =
      moved < STEADY_SHARE * (value - last.solution.value) &&
      !this.isWeak(value, last.binding) &&
      workspace.cutoff(context) - value >= ELIMINATION_GAP * this.eliminatedAt);
  }

  private get separation(): Separation<Visit> {
    return this.visit.solver.formulation.separation as Separation<Visit>;
  }

  private async round(solution: MasterSolution, kinds: 'own' | 'all'): Promise<boolean> {
    const { visit, last } = this;
    if (this.ended || visit.context.shouldStop()) return false;
    if (last && visit.generation.parts.oracles.overran) return this.takeBack(last);
    const zeros = this.isRough ? visit.subproblem.tightening.zeros : await this.eliminate();
    const cutting = this.mostWeakRounds > 0;
    const binding = cutting ? visit.bindingCuts(solution) : [];
    const cuts = cutting ? await this.separate(solution, binding.length, kinds) : [];
    const { isRough } = this;
    [this.values, this.isRough] = [cuts.length > 0 ? [] : null, false];
    if (cuts.length === 0 && isRough) return true;
    if (cuts.length === 0) {
      visit.rescope({ cuts: visit.subproblem.tightening.cuts, zeros });
      return false;
    }
    const before = visit.subproblem;
    const kept = this.weakRounds > 0 && before.cuts.length + cuts.length <= MOST_CUTS ? before.cuts : binding;
    this.last = { node: before, proof: visit.generation.proof, solution, binding: binding.length };
    const replaced = new Set(cuts.map(({ replaces }) => replaces));
    visit.rescope({ cuts: [...kept.filter(({ key }) => !replaced.has(key)), ...cuts], zeros });
    await this.open(translate(solution.duals.rows, before, visit.subproblem), solution);
    const isBold =
      !this.sparing && cuts.some((cut) => 'subset' in cut && cut.subset.memory && !cut.subset.steps);
    if (this.subsetRows) visit.generation.parts.oracles.mostPolls = isBold ? MOST_BOLD_POLLS : MOST_POLLS;
    return true;
  }

  /** The problem's own cuts go first, since they leave pricing as easy as it was. */
  private async separate(solution: MasterSolution, binding: number, kinds: 'own' | 'all'): Promise<Cut[]> {
    const { workspace, generation } = this.visit;
    const { understands, oracles } = generation.parts;
    const weak = !this.isRough && this.isWeak(solution.value, binding);
    this.weakRounds = weak && this.subsetRows ? this.weakRounds + 1 : 0;
    const room = Math.min(CUTS_PER_ROUND, MOST_CUTS - binding);
    if (this.weakRounds >= this.mostWeakRounds || room <= 0) return [];

    const linear = (await this.separation.ownCuts(this.visit, solution)).slice(0, room);
    if (kinds === 'own') return weak ? [] : linear;
    this.subsetRows ||= weak || linear.length === 0;
    const subsetRows = this.separation.subsetRows(this.visit);
    // Where columns are so large that subgradients pay, almost every column would stand in every cut.
    if (
      !this.subsetRows ||
      !subsetRows ||
      !understands.cuts ||
      suitsSubgradients(generation.parts) ||
      oracles.polls > SLOW_POLLS ||
      !uses(workspace.settings, 'subset-row-cuts')
    )
      return weak ? [] : linear;
    if (!this.isRough && (await this.listIsShort())) return [];

    // Cuts over more than three items take longer to find and to price, which pays only at the root, once the plain ones are in.
    const isThorough = this.visit.isAtTop && (this.subsetRounds++ > 0 || workspace.listed !== undefined);
    return [...linear, ...subsetRows(solution, room - linear.length, isThorough, this.sparing)];
  }

  /** Whether the last round has gained too little, if it has led to this value. */
  private isWeak(value: number, binding: number): boolean {
    if (!this.last) return false;
    const { workspace, context } = this.visit;
    const [before, size] = [this.last.solution.value, workspace.costSize(context)];
    const gap = Math.min(workspace.cutoff(context) - before, 0.02 * (Math.abs(before) + size));
    return (
      value - before <= WEAK_ROUND * Math.max(1, (binding / DEAR_CUTS) ** 2) * Math.max(gap, 1e-4 * size)
    );
  }

  /** Over a list, cuts leave pricing as quick as it was. So once the finish can make a short one, they are left to it. */
  private async listIsShort(): Promise<boolean> {
    const {
      workspace,
      solver,
      subproblem,
      node,
      context,
      generation: { proof },
    } = this.visit;
    if (
      !proof ||
      !solver.finish ||
      workspace.listed ||
      workspace.settings.rootOnly ||
      node.state.failedGap < Infinity
    )
      return false;
    const target = Math.min(workspace.cutoff(context), proof.bound + USUAL_GAP * Math.abs(proof.bound));
    if (!(target - proof.bound < LISTING_GAP * this.listedAt)) return false;
    this.listedAt = target - proof.bound;
    // A round of cuts takes many calls of pricing, so the trial may take a few.
    const most = SLOW_POLLS + 5 * this.visit.generation.parts.oracles.polls;
    let polls = 0;
    const shouldStop = (): boolean => ++polls > most || context.shouldStop();
    return solver.finish.lists.hasAtMost(
      SHORT_LIST,
      { decisions: subproblem.decisions, ...subproblem.tightening, proof, target, bytes: Infinity },
      { ...context, shouldStop },
    );
  }

  private async takeBack({ node, proof, solution }: NonNullable<Cutting['last']>): Promise<boolean> {
    const { visit } = this;
    this.ended = visit.generation.parts.oracles.mostPolls === MOST_POLLS;
    [this.sparing, this.last, this.values, this.isRough] = [true, null, null, false];
    visit.generation.proof = null;
    visit.rescope(node.tightening);
    visit.generation.proof = proof;
    await this.open(solution.duals.rows, solution);
    return true;
  }

  private open(center: Float64Array, { support }: MasterSolution): Promise<void> {
    const { visit } = this;
    const radius = visit.workspace.listed ? LISTED_RADIUS : CUT_RADIUS;
    return visit.open({ center, radius, columns: support.map(({ column }) => column) });
  }

  /** The node's zeros, with the variables that its bound now rules out. */
  private async eliminate(): Promise<readonly number[] | undefined> {
    const { workspace, subproblem, generation, context } = this.visit;
    const { proof } = generation;
    const { zeros } = subproblem.tightening;
    const eliminate = this.separation.elimination(this.visit);
    const cutoff = workspace.cutoff(context);
    if (
      !eliminate ||
      !proof ||
      workspace.listed ||
      !uses(workspace.settings, 'variable-elimination') ||
      !(cutoff - proof.bound < ELIMINATION_GAP * this.eliminatedAt)
    )
      return zeros;
    this.eliminatedAt = cutoff - proof.bound;
    const found = await eliminate(proof, cutoff);
    return found.length > 0 ? [...(zeros ?? []), ...found] : zeros;
  }
}
