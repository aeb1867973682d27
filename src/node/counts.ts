// Where all columns of a block cost the same, the blocks' counts decide a solution's cost. Branching on one count at a time
// takes thousands of LPs to find the cheapest whole counts. Benders' method takes a few: any duals give a cut on the counts.
import {
  cheapestCounts,
  type CountCut,
  type Found,
  meets,
  type Range,
} from '../branching/rules/cheapest-counts.js';
import { clampDuals, dualValue, roundingErrors } from '../master/lagrangian.js';
import type { MasterSolution } from '../master/restricted-master.js';
import { ROUNDING_GUARD } from '../master/workspace.js';
import { times } from '../model/cost-unit.js';
import type { Decision } from '../model/decision.js';
import { isValid } from '../model/features.js';
import { uses } from '../model/techniques.js';
import { Dive } from '../primal/dive.js';
import { roundedUp } from '../tree/bounds.js';
import { NODE_RADIUS } from './effort.js';
import type { Node, Outcome, State } from './state.js';
import { withinTarget } from './target.js';
import type { Visit } from './visit.js';

const MOST_CUTS = 50;
/** The first LP on the way to some counts differs from the node's by at most so many columns of each block. */
const NEAR = 5;
const DIVE = { budget: 100, discrepancies: 2, hasty: false };

/** The cut from an LP, and its solution unless it is infeasible. Null if pricing proves nothing. */
type Probe = [PricedCut | null, MasterSolution?];
type PricedCut = CountCut & { readonly duals: Float64Array };

export class CountSearch {
  private readonly cuts: PricedCut[] = [];
  private readonly ranges: readonly Range[];
  /** The counts of the node's LP. */
  private readonly own: number[];
  private bound: number;

  /** `costs` are in units. */
  private constructor(
    private readonly visit: Visit,
    private readonly costs: readonly number[],
    private readonly solution: MasterSolution,
  ) {
    this.ranges = costs.map((_, block) => visit.subproblem.countRange(block));
    this.bound = visit.bound;
    this.own = costs.map(() => 0);
    for (const { column, value } of solution.support) this.own[column.type] += value;
  }

  /** Null unless nothing but counts is decided at this node, and several of them have a cost. */
  static at(visit: Visit, solution: MasterSolution): CountSearch | null {
    const { workspace, subproblem, node } = visit;
    const { problem, settings } = workspace;
    const costs = problem.blocks.map(({ cost = NaN }) => Math.round(cost / problem.costUnit));
    const applies =
      problem.integral &&
      costs.every((cost) => cost >= 0) &&
      costs.filter((cost) => cost > 0).length > 1 &&
      uses(settings, 'count-search') &&
      isValid('count-search', subproblem) &&
      !settings.rootOnly &&
      !workspace.listed &&
      node.state.target === undefined &&
      visit.isAtTop;
    return applies ? new CountSearch(visit, costs, solution) : null;
  }

  /**
   * Finds the cheapest counts that the LP allows, and dives for a solution with them. If that fails, it `looksForSolutions`,
   * and splits the node into those counts and all others. Null if it gives up.
   */
  async run(looksForSolutions: () => Promise<void>): Promise<Outcome | null> {
    const { visit, cuts } = this;
    const { context, workspace } = visit;
    let found: Found = { best: null, complete: false };
    let [cut, last]: Probe = [await this.cutFrom(this.solution.duals.rows)];
    while (!found.best || !cut || !meets(cut, found.best.counts)) {
      if (!cut || cuts.push(cut) > MOST_CUTS) return null;
      found = this.cheapest(this.ranges);
      if (found.complete) this.advance(found);
      if (!found.best)
        return found.complete
          ? { fate: this.bound < Infinity ? 'bound' : 'infeasible', bound: this.bound }
          : null;
      for (const counts of this.wayTo(found.best.counts)) {
        [cut, last] = await this.probe(counts);
        if (!cut || !meets(cut, found.best.counts)) break;
      }
    }
    if (!last) return null;
    const [{ counts, cost }, solution] = [found.best, last];
    const target = times(cost, workspace.problem.costUnit);
    const isOpen = (): boolean => this.bound < context.cutoff();
    await context.during('primalHeuristics', async () => {
      const within = withinTarget(context, target, workspace.problem);
      const dive = new Dive(workspace, visit.solver.formulation, within, target, DIVE);
      if (uses(workspace.settings, 'diving'))
        await dive.descend(visit.subproblem.apply(...this.pinned(counts)), solution);
      if (found.complete && isOpen()) await looksForSolutions();
    });
    if (!isOpen()) return { fate: 'bound', bound: this.bound };
    const { certified, certifiesTypeCosts } = workspace.settings;
    return found.complete && (!certified || certifiesTypeCosts)
      ? this.split(found.best, target, solution)
      : null;
  }

  /**
   * A solution pays the rows at least their `dualValue`, and no column pays more than its cost less its block's pricing
   * bound. Each block is priced against its whole cost, so that this bound is sharp also for one that the LP does not use.
   */
  private async cutFrom(given: Float64Array): Promise<PricedCut | null> {
    const { subproblem, generation, workspace, context } = this.visit;
    const { blocks, costUnit } = workspace.problem;
    const rows = clampDuals(subproblem, given);
    const costs = Float64Array.from(blocks, ({ cost = 0 }) => cost);
    const { pricingBounds } = await generation.parts.pricer.exact({ rows, blocks: costs }, [], 'bound');
    if (context.shouldStop() || pricingBounds.includes(-Infinity)) return null;
    const { total, ofColumn } = roundingErrors(subproblem, rows);
    const value = dualValue(subproblem, rows);
    return {
      duals: rows,
      worths: pricingBounds.map((pricingBound, block) => Math.max(0, costs[block] - pricingBound) + ofColumn),
      need: value - total - ROUNDING_GUARD * costUnit - 1e-12 * Math.abs(value) - (subproblem.margin ?? 0),
    };
  }

  private cheapest(ranges: readonly Range[]): Found {
    const { costUnit } = this.visit.workspace.problem;
    const [floor, ceiling] = [roundedUp(this.bound, costUnit), this.visit.context.incumbent()].map((value) =>
      Math.round(value / costUnit),
    );
    // For a certificate, the cuts alone must rule out all that is cheaper.
    const limits = { floor: this.visit.solver.onCounts ? 0 : floor, ceiling, near: this.own };
    return cheapestCounts({ costs: this.costs, ranges, cuts: this.cuts }, limits);
  }

  private advance(found: Found): void {
    const bound = this.boundOf(found);
    if (bound > this.bound) this.record(found.best, '');
    this.visit.context.advance((this.bound = bound));
  }

  /** For a certificate: the cuts allow nothing cheaper than the `best` counts, or than the incumbent if there are none. */
  private record(best: Found['best'], path: string): void {
    const { solver, subproblem, context, workspace } = this.visit;
    solver.onCounts?.(
      subproblem,
      this.cuts.map(({ duals, worths }) => ({ duals, pricingBounds: worths.map((worth) => -worth) })),
      best ? times(best.cost, workspace.problem.costUnit) : context.incumbent(),
      path,
    );
  }

  /** On the solutions that beat the incumbent, within the ranges that were searched. */
  private boundOf({ best, complete }: Found): number {
    const { workspace, context } = this.visit;
    if (!complete) return this.bound;
    return Math.max(
      this.bound,
      best ? workspace.safe(times(best.cost, workspace.problem.costUnit)) : context.incumbent(),
    );
  }

  /** Fixes the counts that have a cost, but for one that the LP then minimises: a constant objective would give no duals. */
  private pinned(counts: readonly number[]): Decision[] {
    const { costs, ranges } = this;
    const dear = [...costs.keys()].filter((block) => costs[block] > 0);
    const roomOf = (block: number): number =>
      Math.min(counts[block] - ranges[block][0] + 0.5, ranges[block][1] - counts[block]);
    const open = dear.reduce((most, block) => (roomOf(block) > roomOf(most) ? block : most));
    return dear
      .filter((type) => type !== open)
      .flatMap((type): Decision[] => [
        { kind: 'count', type, lower: counts[type], upper: Infinity },
        { kind: 'count', type, lower: 0, upper: counts[type] },
      ]);
  }

  /** Counts far from the LP's own make a slow LP and a weak cut, so nearer ones in that direction are tried first. */
  private wayTo(counts: readonly number[]): (readonly number[])[] {
    const { own } = this;
    const steps = counts.map((count, block) => (this.costs[block] > 0 ? count - own[block] : 0));
    const share = NEAR / Math.max(...steps.map(Math.abs));
    return share < 0.5
      ? [own.map((count, block) => Math.round(count + share * steps[block])), counts]
      : [counts];
  }

  private async probe(counts: readonly number[]): Promise<Probe> {
    const { workspace, context, subproblem } = this.visit;
    const { duals, support } = this.solution;
    const node = subproblem.apply(...this.pinned(counts));
    const start = { center: duals.rows, radius: NODE_RADIUS, columns: support.map(({ column }) => column) };
    const generation = await workspace.open(node, start, context);
    const { pricer, typicalCost } = generation.parts;
    const ending = await generation.run({
      seeksProof: true,
      cutoff: () => Infinity,
      suffices: () => false,
      priceExactly: (solution) => pricer.exact(solution.duals, solution.support),
    });
    workspace.iterations.nodes += generation.iterations;
    if (ending.kind === 'solved') return [await this.cutFrom(ending.solution.duals.rows), ending.solution];
    return [generation.ray && (await this.cutFrom(generation.ray.duals.map((dual) => typicalCost * dual)))];
  }

  /**
   * Any solution has more columns of some block with a cost than `counts` has, and there is a child for the first such block. Or
   * else it has just those counts and so costs the `target`, since the cuts allow no cheaper ones.
   */
  private split(
    best: NonNullable<Found['best']>,
    target: number,
    { duals, support }: MasterSolution,
  ): Outcome {
    const { visit, costs } = this;
    const { counts } = best;
    const { formulation, onCountSplit } = visit.solver;
    const { subproblem, state, generation } = visit;
    const inherited = { ...state, center: duals.rows, proof: null, support: undefined };
    const lpBound = Math.max(state.lpBound, generation.bound);
    const cache = support.map(({ column }) => column);
    const child = (
      bound: number,
      decisions: readonly Decision[],
      label: string,
      path: string,
    ): Node & { state: typeof state } => ({
      bound,
      state: {
        ...inherited,
        lpBound,
        decisions: [...subproblem.decisions, ...decisions],
        ...(onCountSplit && { name: ((state as State).name ?? '') + path }),
      },
      cache,
      label,
    });
    const children: Node[] = [];
    let path = '';
    const [ranges, earlier] = [[...this.ranges], [] as Decision[]];
    counts.forEach((count, type) => {
      if (costs[type] === 0) return;
      const more: Decision = { kind: 'count', type, lower: count + 1, upper: Infinity };
      const next = this.cheapest(ranges.with(type, [count + 1, ranges[type][1]]));
      onCountSplit?.(type, count + 1, path);
      if (next.complete) this.record(next.best, `${path}0`);
      if (next.best || !next.complete)
        children.push(
          child(
            this.boundOf(next),
            [...earlier, more],
            formulation.describeDecision(subproblem, more),
            `${path}0`,
          ),
        );
      earlier.push({ kind: 'count', type, lower: 0, upper: count });
      ranges[type] = [ranges[type][0], count];
      path += '1';
    });
    const pinned = this.pinned(counts);
    // With fewer columns of some block and no more of any, a solution would cost less than the cuts allow.
    for (const decision of pinned) {
      if (decision.kind !== 'count' || decision.upper < Infinity) continue;
      onCountSplit?.(decision.type, decision.lower, path);
      this.record(best, `${path}1`);
      path += '0';
    }
    const exact = child(this.bound, pinned, `the counts ${counts.join(', ')}`, path);
    return { fate: 'branched', children: [{ ...exact, state: { ...exact.state, target } }, ...children] };
  }
}
