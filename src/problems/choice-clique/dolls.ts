import { type Brancher, type Goal, type Pausing, searchInline } from '../shared/depth-first.js';
import type { CenteredGraph } from './centered.js';
import { Enumeration } from './enumeration.js';
import { cliqueWeight } from './instance.js';

/** The most steps to spend on dolls: a few seconds. */
const MOST_STEPS = 2e9;

/** The enumeration of one graph, and its dolls so far. They hold for any vertex weights and any floor. */
export class DollSearch {
  readonly dolls = [0];
  readonly everything: Uint8Array;
  readonly enumeration: Enumeration;
  private spent = 0;

  constructor(
    readonly graph: CenteredGraph,
    readonly meter = { steps: 0, nodes: 0 },
  ) {
    this.enumeration = new Enumeration(graph, meter);
    this.everything = new Uint8Array(graph.vertexWeights.length).fill(1);
  }

  /** Branches over the classes from `first` on. A state marks the vertices that may be chosen. */
  brancher(weights: Float64Array, first = 0): Brancher<Uint8Array> {
    this.enumeration.useDolls(this.dolls);
    return {
      meter: this.meter,
      expand: (part, goal, end) => this.enumeration.search(first, weights, part.state, goal, end),
    };
  }

  /**
   * Adds dolls, each found with the help of the smaller ones, while they have cost little beside the search
   * that they shorten, and less than `most` steps. Returns an estimate of that search's steps.
   */
  *grow(weights: Float64Array, goal: Goal, most = MOST_STEPS): Pausing<number> {
    const { enumeration, dolls } = this;
    for (;;) {
      enumeration.useDolls(dolls);
      const paths = Math.ceil(Math.min(200, 4 + this.spent / 1e5, 1e8 / this.everything.length ** 2));
      const estimate = enumeration.estimate(weights, this.everything, paths, goal);
      const budget = Math.min(estimate / 4, most, MOST_STEPS);
      const [count, review] = [dolls.length, Math.min(budget, 2 * this.spent + 1e4)];
      while (dolls.length < this.graph.classes.length && this.spent < review && !goal.shouldStop()) {
        yield* this.addDoll(goal, Math.min(2 * most, MOST_STEPS));
      }
      if (dolls.length === count) return estimate;
    }
  }

  private *addDoll({ shouldStop, random }: Goal, most: number): Pausing<void> {
    const { graph, meter } = this;
    const edgesAlone = { ...graph, vertexWeights: new Float64Array(this.everything.length) };
    let best = -Infinity;
    const found: Goal['found'] = (chosen) => (best = Math.max(best, cliqueWeight(edgesAlone, chosen)));
    const start = meter.steps - this.spent;
    const brancher = this.brancher(edgesAlone.vertexWeights, graph.classes.length - this.dolls.length);
    const slices = searchInline(brancher, this.everything, {
      shouldStop,
      random,
      found,
      floor: () => best + graph.roundoff,
    });
    for (;;) {
      const { done } = slices.next();
      this.spent = meter.steps - start;
      if (done) this.dolls.push(best);
      if (done || this.spent > most || shouldStop()) return;
      yield Infinity;
    }
  }
}
