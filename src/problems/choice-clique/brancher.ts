import { argMax } from '../shared/arrays.js';
import type { Brancher, Goal, Part, Pausing } from '../shared/depth-first.js';
import { boundClosely, boundToPrune } from '../shared/semidefinite.js';
import { CenteredGraph, lightestUsefulEdge } from './centered.js';
import { DollSearch } from './dolls.js';
import { type Candidates, halfEdgeBound } from './half-edges.js';
import type { ClassedGraph } from './instance.js';
import { CliqueRelaxation } from './relaxation.js';
import { tabuSearch } from './tabu.js';

/** What the root settles for the whole search. */
export interface Plan {
  /** Lighter edges are forbidden. */
  readonly lightest: number;
  readonly dolls: readonly number[];
  /** Whether to branch on the semidefinite bound, or else to enumerate at once. */
  readonly semidefinite: boolean;
}

/** Null at the root. `allowed` marks the vertices of the centred graph that may be chosen. */
export type CliqueState = { readonly plan: Plan; readonly allowed: Uint8Array } | null;

type Planned = Part<NonNullable<CliqueState>>;

/** Y_ii of each vertex. */
type Mass = (vertex: number) => number;

/**
 * An enumeration of this many steps is over before the semidefinite bound could pay;
 * one of that many takes days.
 */
const FEW_STEPS = 2e8;
const HOPELESS_STEPS = 1e14;
/** With at most this many cliques left, enumeration is quicker than the semidefinite bound. */
const FEW_CLIQUES = 256;

/** Branch and bound for one graph. Solutions are reported by their original vertices. */
export class CliqueBrancher implements Brancher<CliqueState> {
  readonly meter = { steps: 0, nodes: 0 };
  private prepared?: {
    readonly lightest: number;
    readonly search: DollSearch;
    relaxation?: CliqueRelaxation;
  };

  constructor(private readonly original: ClassedGraph) {}

  expand(
    part: Part<CliqueState>,
    goal: Goal,
    end: number,
  ): Part<CliqueState>[] | Pausing<Part<CliqueState>[]> {
    const { state } = part;
    if (!state) return this.plan(part, goal);
    return state.plan.semidefinite
      ? this.relax({ ...part, state }, goal)
      : this.enumerate({ ...part, state }, goal, end);
  }

  /** The original vertices that may be chosen in a state. */
  vertices(state: CliqueState): readonly number[] {
    if (!state) return this.original.classes.flat();
    return this.prepare(state.plan).search.graph.originals.filter((_, vertex) => state.allowed[vertex]);
  }

  private prepare({ lightest }: Pick<Plan, 'lightest'>): NonNullable<typeof this.prepared> {
    if (this.prepared?.lightest !== lightest) {
      this.prepared = {
        lightest,
        search: new DollSearch(new CenteredGraph(this.original, lightest), this.meter),
      };
    }
    return this.prepared;
  }

  private *plan(root: Part<CliqueState>, goal: Goal): Pausing<Part<CliqueState>[]> {
    const { original } = this;
    const { best, bound } = halfEdgeBound(original, original.classes, goal.floor());
    this.polish(best, goal);
    const lightest = lightestUsefulEdge(original, goal.floor());
    if (goal.shouldStop()) return [root];
    const { search } = this.prepare({ lightest });
    if (goal.shouldStop()) return [root];
    const { graph, everything: allowed } = search;
    let highest = bound + graph.roundoff;
    let steps = yield* search.grow(graph.vertexWeights, goal, FEW_STEPS / 8);
    let semidefinite = false;
    if (steps > Math.max(FEW_STEPS, semidefiniteSteps(graph, 0)) && !goal.shouldStop()) {
      const relaxed = yield* this.solveRelaxation({ lightest }, graph.classes, undefined, goal);
      if (!relaxed) return [root];
      highest = Math.min(highest, relaxed.bound);
      const rival = semidefiniteSteps(graph, relativeGap(graph, relaxed.estimate, goal.floor()));
      if (highest > goal.floor()) steps = yield* search.grow(graph.vertexWeights, goal, rival / 4);
      // Where neither search can hope to end, the semidefinite one at least lowers the bound.
      semidefinite = steps > Math.min(rival, HOPELESS_STEPS);
    }
    return [
      { bound: highest, state: { plan: { lightest, dolls: search.dolls.slice(), semidefinite }, allowed } },
    ];
  }

  private enumerate({ bound, state: { plan, allowed } }: Planned, goal: Goal, end: number): Planned[] {
    const { graph, enumeration } = this.prepare(plan).search;
    const found = (chosen: number[]): void => goal.found(chosen.map((vertex) => graph.originals[vertex]));
    enumeration.useDolls(plan.dolls);
    return enumeration
      .search(0, graph.vertexWeights, allowed, { ...goal, found }, end)
      .map((left) => ({ bound: Math.min(bound, left.bound), state: { plan, allowed: left.state } }));
  }

  /** The first part of a slice gets a close bound, for the tree to report. Below it, only pruning counts. */
  private *relax(part: Planned, goal: Goal): Pausing<Planned[]> {
    const { plan, allowed } = part.state;
    const { graph } = this.prepare(plan).search;
    this.meter.nodes++;
    let candidates: Candidates = graph.classes.map((members) => members.filter((vertex) => allowed[vertex]));
    let { bound } = part;
    if (!part.warm) {
      const reduced = halfEdgeBound(graph, candidates, goal.floor() - graph.roundoff);
      if (reduced.candidates.some((members) => members.length === 0)) return [];
      candidates = reduced.candidates;
      bound = Math.min(bound, reduced.bound + graph.roundoff);
    }
    if (candidates.reduce((count, members) => count * members.length, 1) <= FEW_CLIQUES)
      return this.enumerate(part, goal, Infinity);
    const solved = yield* this.solveRelaxation(plan, candidates, part.warm, goal);
    if (!solved) return [{ ...part, bound }];
    const { warm, mass, bound: relaxed } = solved;
    if (relaxed <= goal.floor()) return [];
    return halves(candidates, mass).map((dropped) => {
      const kept = new Uint8Array(allowed.length);
      for (const members of candidates) for (const vertex of members) kept[vertex] = 1;
      for (const vertex of dropped) kept[vertex] = 0;
      return { bound: Math.min(bound, relaxed), state: { plan, allowed: kept }, warm };
    });
  }

  /**
   * The semidefinite bound, its point, and the diagonal of Y; null if a stop came before there was a point. A
   * cold start is also rounded to a solution.
   */
  private *solveRelaxation(
    plan: Pick<Plan, 'lightest'>,
    candidates: Candidates,
    start: Float64Array | undefined,
    goal: Goal,
  ): Pausing<{ bound: number; estimate: number; warm: Float64Array; mass: Mass } | null> {
    const prepared = this.prepare(plan);
    const { graph } = prepared.search;
    const relaxation = (prepared.relaxation ??= new CliqueRelaxation(graph, this.meter));
    if (!relaxation.load(candidates, start, goal.random, goal)) return null;
    const bound = start ? boundToPrune(relaxation, goal) : yield* boundClosely(relaxation, goal);
    const warm = relaxation.save();
    const mass: Mass = (vertex) => relaxation.mass(warm, vertex);
    if (!start && bound > goal.floor()) {
      const rounded = candidates.map((members) => members[argMax(members.length, (at) => mass(members[at]))]);
      this.polish(
        rounded.map((vertex) => graph.originals[vertex]),
        goal,
      );
    }
    return { bound, estimate: relaxation.value, warm, mass };
  }

  /** Improves a bound's own choice of vertices by a few steps of tabu search. */
  private polish(start: readonly number[], goal: Goal): void {
    const { chosen, weight } = tabuSearch(this.original, start, start.length);
    if (weight > goal.floor()) goal.found(chosen);
  }
}

/** The relaxation's lead over the floor, as a share of the floor's lead over the mean clique. */
function relativeGap({ classes, vertexWeights }: CenteredGraph, relaxed: number, floor: number): number {
  const meanOf = (members: readonly number[]): number =>
    members.reduce((sum, vertex) => sum + vertexWeights[vertex], 0) / members.length;
  const lead = floor - classes.reduce((sum, members) => sum + meanOf(members), 0);
  return lead > 0 ? (relaxed - floor) / lead : Infinity;
}

/**
 * A rough forecast of the search on the semidefinite bound, in the enumeration's steps, fitted
 * to generated graphs.
 */
function semidefiniteSteps({ classes, vertexWeights }: CenteredGraph, gap: number): number {
  const nodes = 100 + 2 ** (1.8 * classes.length * gap);
  return 40 * (vertexWeights.length - classes.length) ** 2 * nodes;
}

/**
 * Splits the class with the most fractional diagonal into two halves of about equal mass, the
 * lighter first.
 */
function halves(candidates: Candidates, mass: Mass): number[][] {
  const open = candidates.filter((members) => members.length > 1);
  const fractionality = (index: number): number =>
    -open[index].reduce((sum, vertex) => sum + mass(vertex) ** 2, 0);
  const members = open[argMax(open.length, fractionality)].toSorted((a, b) => mass(b) - mass(a));
  const sides = members.slice(0, 2).map((vertex) => ({ vertices: [vertex], total: mass(vertex) }));
  for (const vertex of members.slice(2)) {
    const lighter = sides[0].total < sides[1].total ? sides[0] : sides[1];
    lighter.vertices.push(vertex);
    lighter.total += mass(vertex);
  }
  return sides.sort((a, b) => a.total - b.total).map((side) => side.vertices);
}
