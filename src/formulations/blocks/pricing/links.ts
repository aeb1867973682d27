import type { Highs } from 'highs';
import type { Column } from '../../../model/column.js';
import type { Prices } from '../../../model/prices.js';
import { Chain, type Priced, type PricingContext, type PricingTask } from '../../../pricing/chain.js';
import {
  type BlockAnswer,
  type BlockQuery,
  blockSolver,
  type BlockSolver,
} from '../../../pricing/oracles/blocks/solver.js';
import type { BlockMaster } from '../master.js';
import type { BlockRestriction, BoxRow } from '../restriction.js';
import { withScaledRows } from '../scaling.js';
import { priceWithBoxes, type RegionSolver } from './boxes.js';
import { type BlockOracles, counted } from './oracles.js';
import { solverInUnits, unitsOf, weightsOf } from './units.js';

/** Prices the blocks of a model on one thread: by the user's oracles, and then by each block's own rows. */
export class BlockPricing {
  private readonly solvers: BlockSolver[] = [];
  private weights?: Float64Array;
  /** What pricing the points of a block has just shown of its rays. */
  private readonly rays: { readonly prices: Prices; readonly columns: Column[]; isBounded: boolean }[] = [];

  constructor(
    private readonly master: BlockMaster,
    private readonly highs: Highs,
    private readonly oracles: BlockOracles,
    private readonly typicalCost: () => number,
  ) {}

  chain(): Chain {
    return new Chain([
      {
        exact: true,
        pricesFeasibility: true,
        pricesVariables: true,
        ask: (task, context) => this.ask(task, context),
      },
    ]);
  }

  /** The name of the search that prices a block's rows. */
  nameOf(block: number): string {
    const { constraints } = this.master.priced[block];
    return (this.solvers[block] ?? blockSolver(this.highs, withScaledRows(constraints))).name;
  }

  dispose(): void {
    this.solvers.forEach((solver) => solver.dispose());
  }

  private solverOf(block: number): BlockSolver {
    const { master, highs, typicalCost } = this;
    return (this.solvers[block] ??= solverInUnits(
      master.priced[block].constraints,
      unitsOf(master.priced[block], (this.weights ??= weightsOf(master, typicalCost()))),
      (constraints) => blockSolver(highs, constraints),
    ));
  }

  private async ask(task: PricingTask, context: PricingContext): Promise<Omit<Priced, 'answered'>> {
    const { master } = this;
    const { prices, blockDual, tolerance, feasibility } = task;
    const block = master.owners[task.block];
    const net = (column: Column): number => prices.net(column, Infinity, feasibility ? 0 : column.cost);
    const improves = (column: Column): boolean =>
      net(column) - blockDual < -tolerance && task.accepts(column);
    if (block !== task.block) {
      const found = this.rays[block]?.prices === prices ? this.rays[block] : null;
      return {
        columns: found?.columns.filter(improves) ?? [],
        pricingBound: found?.isBounded ? 0 : -Infinity,
      };
    }

    const { offset, costs: own } = master.priced[block];
    const costs = own.map(
      (cost, index) => (feasibility ? 0 : cost) - (prices.variables?.[offset + index] ?? 0),
    );
    const bonuses = prices.boxes.flatMap(({ row, dual }) =>
      (row as BoxRow).block === block ? { box: (row as BoxRow).box, dual } : [],
    );
    const rays = (this.rays[block] = { prices, columns: [] as Column[], isBounded: false as boolean });
    const columns: Column[] = [];
    const take = ({ points, ray }: BlockAnswer): boolean => {
      if (ray) rays.columns.push(master.column(block, ray, true));
      columns.push(...points.map((point) => master.column(block, point)).filter(improves));
      return columns.length + rays.columns.length > 0;
    };
    const solve: RegionSolver = ({ lower, upper }, below) => {
      const isWithin = (point: Float64Array): boolean =>
        point.every((value, index) => value >= lower[index] && value <= upper[index]);
      const hasPoint = (): boolean => task.support().some((column) => isWithin(master.pointOf(column)));
      return this.solve(
        block,
        { costs, lower, upper, below, tolerance, hasPoint, shouldStop: context.shouldStop },
        task,
        context,
      );
    };
    const bound = await priceWithBoxes(
      (task.node as BlockRestriction).region(block),
      bonuses,
      blockDual - tolerance,
      solve,
      take,
    );
    rays.isBounded = bound > -Infinity;
    return {
      columns: columns.slice(0, task.wanted),
      pricingBound: bound - tolerance,
    };
  }

  private async solve(
    block: number,
    query: BlockQuery,
    task: PricingTask,
    context: PricingContext,
  ): Promise<BlockAnswer> {
    if (query.lower.some((lower, index) => lower > query.upper[index]))
      return { points: [], bound: Infinity };
    const given = await this.oracles.ask(block, query, task, context);
    if (given) return given;
    const solver = this.solverOf(block);
    return counted(solver.name, context, () => solver.solve(query));
  }
}
