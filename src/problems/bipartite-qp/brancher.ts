import { argMax, indicesOf } from '../shared/arrays.js';
import type { Brancher, Goal, Part, Pausing } from '../shared/depth-first.js';
import { Lookout } from '../shared/lookout.js';
import { boundClosely, boundToPrune } from '../shared/semidefinite.js';
import type { BipartiteProgram } from './instance.js';
import { Point } from './point.js';
import { BipartiteRelaxation } from './relaxation.js';
import { IN, OUT, Residual } from './residual.js';

export interface RowState {
  /** FREE, IN or OUT for each row. */
  readonly decisions: Uint8Array;
  /** Whether the semidefinite bound is worth trying. It knows no conflicts, so it must be off with any. */
  readonly semidefinite: boolean;
}

/** Up to this many free rows, trying every choice is quicker than the semidefinite bound. */
const FEW_ROWS = 7;

/** Branch and bound over the rows of a program. The best columns follow from the rows. */
export class RowBrancher implements Brancher<RowState> {
  readonly meter = { steps: 0, nodes: 0 };
  private readonly residual: Residual;
  private relaxation?: BipartiteRelaxation;
  private point?: Point;

  /** `conflicts` lists, for each row, those that may not be chosen with it. */
  constructor(
    private readonly program: BipartiteProgram,
    conflicts?: readonly (readonly number[])[],
  ) {
    this.residual = new Residual(program, this.meter, conflicts);
  }

  expand(part: Part<RowState>, goal: Goal): Part<RowState>[] | Pausing<Part<RowState>[]> {
    const { residual } = this;
    const { semidefinite } = part.state;
    const decisions = part.state.decisions.slice();
    this.meter.nodes++;
    const linearBound = residual.reduce(decisions, goal.floor(), goal);
    const bound = Math.min(part.bound, linearBound);
    if (bound <= goal.floor()) return [];
    const reduced = { ...part, bound, state: { decisions, semidefinite } };
    if (residual.rowCount <= (semidefinite ? FEW_ROWS : 0))
      return this.enumerate(decisions, goal) ? [] : [{ ...part, bound }];
    if (semidefinite) return this.relax(reduced, linearBound, goal);
    const position = argMax(residual.rowCount, (position) => residual.rowHighs[position]);
    return this.split(reduced, position);
  }

  /** The parts with and without a free row. */
  private split(part: Part<RowState>, position: number): Part<RowState>[] {
    const row = this.residual.rows[position];
    const inside = part.state.decisions.slice();
    const outside = part.state.decisions.slice();
    this.residual.choose(inside, row);
    outside[row] = OUT;
    return [inside, outside].map((decisions) => ({ ...part, state: { ...part.state, decisions } }));
  }

  /** The first part of a slice gets a close bound, for the tree to report. Below it, only pruning counts. */
  private *relax(part: Part<RowState>, linearBound: number, goal: Goal): Pausing<Part<RowState>[]> {
    const { residual } = this;
    const { decisions } = part.state;
    const relaxation = (this.relaxation ??= new BipartiteRelaxation(residual));
    if (goal.floor() === -Infinity) this.round(decisions, (position) => residual.rowGains[position], goal);
    if (!relaxation.load(part.warm, goal.random, goal)) return [part];
    const bound = part.warm ? boundToPrune(relaxation, goal) : yield* boundClosely(relaxation, goal);
    if (!part.warm && bound > goal.floor() && !goal.shouldStop())
      this.round(decisions, (position) => relaxation.leaning(position), goal);
    if (bound <= goal.floor()) return [];
    // Where penalties dwarf the other entries, the linear bounds are the better ones, and far cheaper.
    const semidefinite = bound === Infinity || bound < linearBound;
    const position = argMax(residual.rowCount, (position) => relaxation.urgency(position));
    const state = { decisions, semidefinite };
    const children = this.split(
      { bound: Math.min(bound, part.bound), state, warm: relaxation.save() },
      position,
    );
    return relaxation.leaning(position) > 0 ? children : children.reverse();
  }

  /** Chooses the free rows with a positive leaning, and climbs from there. */
  private round(decisions: Uint8Array, leaning: (position: number) => number, goal: Goal): void {
    const { rows, rowCount } = this.residual;
    const point = (this.point ??= new Point(this.program, this.meter));
    const leaningIn = rows.subarray(0, rowCount).filter((_, position) => leaning(position) > 0);
    point.moveTo([...indicesOf(decisions, IN), ...leaningIn]);
    point.climb(goal.shouldStop);
    if (point.value() > goal.floor()) goal.found(point.rows());
  }

  /**
   * Tries every choice of the free rows in Gray code order, in which one row changes at a time. Returns false
   * if a stop came first.
   */
  private enumerate(decisions: Uint8Array, goal: Goal): boolean {
    const lookout = new Lookout(goal);
    const { rows, rowCount, rowGains, columns, columnCount, columnGains, roundoff } = this.residual;
    const { matrix, columnWeights } = this.program;
    let linear = this.residual.constant + roundoff;
    let floor = goal.floor();
    for (let position = 0; position < rowCount; position++) decisions[rows[position]] = OUT;
    for (let step = 0, sign = 0, at = 0; step < 2 ** rowCount; step++) {
      if (step > 0) {
        if (lookout.stopsAfter(8 * columnCount)) return false;
        const position = 31 - Math.clz32(step & -step);
        const row = rows[position];
        sign = decisions[row] === IN ? -1 : 1;
        decisions[row] = sign > 0 ? IN : OUT;
        linear += sign * rowGains[position];
        at = row * columnWeights.length;
      }
      let doubled = 0;
      for (let index = 0; index < columnCount; index++) {
        const gain = (columnGains[index] += sign * matrix[at + columns[index]]);
        doubled += gain + Math.abs(gain);
      }
      if (linear + doubled / 2 <= floor) continue;
      goal.found(indicesOf(decisions, IN));
      floor = goal.floor();
    }
    this.meter.steps += 2 ** (rowCount + 1) * columnCount;
    return true;
  }
}
