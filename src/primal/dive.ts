import { listCandidates, trimCover } from '../branching/candidates.js';
import type { Decision } from '../branching/decision.js';
import type { Subproblem } from '../branching/subproblem.js';
import type { MasterSolution } from '../master/restricted-master.js';
import type { Workspace } from '../master/workspace.js';
import { type Column, columnKey } from '../model/group.js';
import type { NodeControl } from '../tree/search.js';
import { offerIfWhole } from './rounding.js';

/** A column with this much is fixed along with the chosen one. Two such columns cannot share an item. */
const NEARLY_WHOLE = 0.95;
const RADIUS = 0.05;

/**
 * A primal heuristic on the master: fixes the fullest column, generates columns for the rest, and repeats.
 * Within a budget it backtracks, passing over the fullest columns a limited number of times in all.
 */
export class Dive {
  /** `budget` counts LPs, and does not cut the first descent short. No solution below `bound` is sought. */
  constructor(
    private readonly workspace: Workspace,
    private readonly context: NodeControl,
    private readonly bound: number,
    private budget: number,
  ) {}

  async descend(
    node: Subproblem,
    solution: MasterSolution,
    discrepancies: number,
    passedOver: readonly string[] = [],
  ): Promise<void> {
    const shares = trimCover(node, solution.support).toSorted((a, b) => b.value - a.value);
    const whole = shares.filter(({ value }) => value >= NEARLY_WHOLE).map(({ column }) => column);
    if (listCandidates(node, shares, solution.duals.items).length === 0) {
      return void this.context.offer([...node.fixed, ...whole]);
    }
    const taken = new Set(whole.flatMap(({ items }) => items));
    const fits = ({ items, type }: Column): boolean =>
      !items.some((item) => taken.has(item)) &&
      whole.filter((other) => other.type === type).length < node.countRange(type)[1];
    const choices = shares
      .map(({ column }) => column)
      .filter((column) => fits(column) && !passedOver.includes(columnKey(column)))
      .slice(0, discrepancies + 1);
    if (choices.length === 0 && whole.length > 0)
      return this.fix(node, solution, whole, discrepancies, passedOver);
    for (const [rank, choice] of choices.entries()) {
      if (this.done() || (rank > 0 && this.budget <= 0)) return;
      const tabu = [...passedOver, ...choices.slice(0, rank).map(columnKey)];
      await this.fix(node, solution, [...whole, choice], discrepancies - rank, tabu);
    }
  }

  private async fix(
    parent: Subproblem,
    { duals, support, value: parentValue }: MasterSolution,
    columns: readonly Column[],
    discrepancies: number,
    passedOver: readonly string[],
  ): Promise<void> {
    const { workspace, context } = this;
    const node = parent.apply(...columns.map((column): Decision => ({ kind: 'fix', column })));
    const rests = support.flatMap(({ column: { items, type } }) => {
      const rest = items.filter((item) => node.superNodeOf[item] >= 0);
      return (rest.length > 0 && node.grouping.column(rest, type)) || [];
    });
    const generation = await workspace.open(
      node,
      { center: duals.items, radius: RADIUS, columns: rests },
      context,
    );
    const { pricer } = generation.parts;
    const cutoff = (): number => workspace.cutoff(context);
    const ending = await generation.run({
      seeksProof: false,
      cutoff,
      suffices: (value) => value < cutoff() && workspace.roundUp(value) <= workspace.roundUp(parentValue),
      priceExactly: ({ duals, support, value }) => {
        const needed = value >= cutoff() || pricer.chain.heuristic.length === 0;
        return pricer.round(needed ? pricer.chain.exact : [], duals, support, { goal: 'probe' });
      },
      onSolution: (solution) => offerIfWhole(node.fixed, solution, context),
    });
    this.budget -= generation.iterations;
    workspace.iterations.dives += generation.iterations;
    if (ending.kind !== 'solved' || ending.solution.value >= cutoff() || this.done()) return;
    await this.descend(node, ending.solution, discrepancies, passedOver);
  }

  private done(): boolean {
    return this.bound >= this.workspace.cutoff(this.context) || this.context.shouldStop();
  }
}
