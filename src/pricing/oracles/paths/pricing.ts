import type { EnumerationRequest, PricingAnswer, PricingRequest } from '../../oracle.js';
import type { Network } from './network.js';
import { type FoundPath, Pass, type PricedNetwork, type Steps } from './pass.js';
import { promisingArcs } from './promising.js';
import type { NgRelaxation } from './relaxation.js';
import type { Wasm } from './wasm.js';

/** The heuristic's hasty pass keeps so many arcs into and out of a state, and a label bears so many rivals. */
const [HASTY_DEGREE, RIVALS] = [12, 8];
/** The arcs of each state that its thorough passes keep. One that would keep most of all arcs takes all. */
const DEGREES = [6, 14];
const MOST_OF_ALL = 0.6;
/** A pass of fewer steps takes about as long as an LP, and its better columns spare many of those. */
const CHEAP_STEPS = 40;
/** After a pass of fewer steps, the relaxation may tighten. */
const TIGHTENING_STEPS = 10;
/** The tabu search shares so many moves among at most so many walks. */
const MOVES = 225;
const WALKS = 15;
/** The heuristic is content with the first share of the columns that the master wants, and an answer holds at most the second. */
const [ENOUGH, MOST] = [1 / 3, 3];

/** What lasts from request to request, for one type at one node of the tree. */
export interface PathNode {
  readonly network: Network;
  readonly relaxation: NgRelaxation;
  /** For each of `DEGREES`, whether its last pass was not cheap. */
  readonly slow: boolean[];
}

/** The searches that answer one request. */
export class PathPricing {
  private readonly network: Network;
  private readonly priced: PricedNetwork;
  /** The best lower bound so far on the minimised reduced cost. */
  private bound = -Infinity;
  /** The most improving groups so far. */
  private best: FoundPath[] = [];

  constructor(
    private readonly node: PathNode,
    private readonly request: PricingRequest<unknown>,
    private readonly wasm: Wasm,
  ) {
    this.network = node.network;
    this.priced = { ...node, reducedCosts: node.network.reducedCosts(request), cuts: request.cuts };
  }

  /** Begins with the most thorough search that is cheap, and goes on to dearer ones until it has enough. */
  *guess(): Steps<void> {
    const { slow } = this.node;
    const { allArcs } = this.network;
    const search = (stage: number): Steps<unknown> => {
      const arcs = this.promising(DEGREES[stage]);
      return this.thorough(arcs.length > MOST_OF_ALL * allArcs.length ? allArcs : arcs, false);
    };
    let stage = DEGREES.length - 1;
    for (; stage >= 0; stage--) {
      slow[stage] ||= (yield* counted(search(stage), CHEAP_STEPS)) === CHEAP_STEPS;
      if (!slow[stage]) break;
    }
    if (stage < 0) {
      this.walk();
      yield* this.hasty();
    }
    while (
      ++stage < DEGREES.length &&
      this.best.length < ENOUGH * this.request.wanted &&
      this.bound === -Infinity
    )
      slow[stage] = (yield* counted(search(stage))) >= CHEAP_STEPS;
  }

  *prove(): Steps<void> {
    yield* this.thorough(this.network.allArcs, this.request.goal === 'bound');
    if (this.request.limited && this.bound < 0 && (this.best.length === 0 || this.request.goal === 'bound'))
      yield* this.pastLimits();
  }

  /** What has been found and proved, whether or not the search has ended. */
  answer(): PricingAnswer {
    const { bound, request } = this;
    return {
      columns: this.best.map(({ arcs }) => this.network.groupOf(arcs)),
      bound: bound === -Infinity ? null : request.sense === 'min' ? bound : 0 - bound,
    };
  }

  *list({ slack, add, cheapestOnly, room }: EnumerationRequest<unknown>): Steps<boolean> {
    const { network } = this;
    const limit = this.justAbove(slack);
    const pass = yield* this.completed(limit, false);
    // Groups with the same items may differ in their super-nodes, and then cannot stand in for each other.
    return yield* pass.list(
      limit,
      cheapestOnly && !network.sharesItems,
      (path) => {
        const { group, data } = network.groupOf(path);
        return add(group, data);
      },
      room,
    );
  }

  /** The arcs that a group within the slack may take. */
  *usefulArcs(slack: number): Steps<number[]> {
    const limit = this.justAbove(slack);
    return yield* (yield* this.completed(limit, true)).usefulArcs(limit);
  }

  /** Short walks from the groups that the master uses. */
  private walk(): void {
    const { network, request } = this;
    const arcAt = network.arcTable();
    if (!arcAt) return;
    const groups = request.random.shuffle([...request.starts()]).slice(0, WALKS);
    const starts = groups.map((group) => network.pathOf(group)).filter((path) => path !== null);
    const found = this.pass(false).walk(arcAt, starts, Math.ceil(MOVES / groups.length), -request.tolerance);
    // A walk knows no ties. From a path with repeats it may pass the largest size, which is no resource if no group could.
    const isColumn = ({ arcs }: FoundPath): boolean =>
      arcs.length - 1 <= request.maxSize && !(network.ties.length > 0 && network.brokenBy(arcs));
    this.keep(found.filter(isColumn));
  }

  /** A pass that keeps few labels, and all rules. */
  private *hasty(): Steps<void> {
    const { tolerance, wanted } = this.request;
    const pass = this.pass(false);
    yield* pass.hasten(this.promising(HASTY_DEGREE), RIVALS);
    this.keep(yield* pass.bestPaths(-tolerance, wanted));
  }

  /**
   * Passes under a relaxation that tightens, until one finds improving columns or shows that the arcs hold none. With `toTheEnd`, the
   * best path must be a column. Returns the last pass.
   */
  private *thorough(arcs: Int32Array, toTheEnd: boolean): Steps<Pass> {
    const { request, network } = this;
    const { relaxation } = this.node;
    for (;;) {
      const pass = this.pass(true);
      const mayGrow = (yield* counted(pass.meet(arcs))) < TIGHTENING_STEPS;
      if (this.ranAway(pass)) continue;
      const found = yield* pass.bestPaths(
        -request.tolerance,
        (network.reversed ? 2 : 1) * MOST * request.wanted,
      );
      if (arcs === network.allArcs) this.bound = Math.max(this.bound, found[0]?.reducedCost ?? 0);
      const isColumn = (path: readonly number[]): boolean =>
        !network.brokenBy(path) &&
        (relaxation.isElementary(path) ||
          (!(mayGrow && relaxation.hasRoomToForbid(path)) && this.isWelcome(path)));
      const columns = found.filter((path) => isColumn(path.arcs));
      this.keep(columns);
      if (columns[0] === found[0] || (columns.length > 0 && !toTheEnd)) return pass;
      for (const path of found)
        if (!columns.includes(path)) relaxation.forbid(path.arcs, this.isWelcome(path.arcs));
    }
  }

  /** Whether the master takes a path that repeats an item. */
  private isWelcome(path: readonly number[]): boolean {
    const { group, data } = this.network.groupOf(path);
    return this.request.relaxes && this.request.space.cost(group, data) !== null;
  }

  /**
   * Labels know nothing of the limits on single columns, so the best paths may be those columns, and dominate others that improve. A list
   * of all groups that would improve without the limits has these too.
   */
  private *pastLimits(): Steps<void> {
    const { request } = this;
    const pass = yield* this.completed(this.justAbove(0), false);
    const found: FoundPath[] = [];
    const isWhole = yield* pass.list(-request.tolerance, false, (arcs, reducedCost) => {
      const path = this.withLimits({ arcs, reducedCost });
      if (path.reducedCost < -request.tolerance) found.push(path);
      return found.length < request.wanted;
    });
    this.keep(found);
    if (isWhole) this.bound = Math.max(this.bound, Math.min(0, ...found.map((path) => path.reducedCost)));
  }

  /** A path with the reduced cost that the master sees. */
  private withLimits({ arcs }: FoundPath): FoundPath {
    const { reducedCosts } = this.priced;
    const { group, data } = this.network.groupOf(arcs);
    return {
      arcs,
      reducedCost: arcs.reduce(
        (sum, arc) => sum + reducedCosts[arc],
        this.request.penalty?.(group, data) ?? 0,
      ),
    };
  }

  /** A path and its reverse count as one. */
  private keep(found: readonly FoundPath[]): void {
    const { limited, tolerance, wanted } = this.request;
    const { reversed } = this.network;
    const improving = limited
      ? found.map((path) => this.withLimits(path)).filter(({ reducedCost }) => reducedCost < -tolerance)
      : found;
    const distinct = new Map<string, FoundPath>();
    for (const path of [...this.best, ...improving].sort((a, b) => a.reducedCost - b.reducedCost)) {
      if (distinct.size >= MOST * wanted) break;
      const { arcs } = path;
      const key = (
        reversed && reversed[arcs[arcs.length - 1]] < arcs[0]
          ? arcs.map((arc) => reversed[arc]).reverse()
          : arcs
      ).join();
      if (!distinct.has(key)) distinct.set(key, path);
    }
    this.best = [...distinct.values()];
  }

  /** A pass whose labels from the sink, or from both ends, cover every path with a reduced cost below `limit`. */
  private *completed(limit: number, bothEnds: boolean): Steps<Pass> {
    for (;;) {
      const pass = yield* this.thorough(this.network.allArcs, true);
      yield* pass.complete('sink', limit);
      if (bothEnds) yield* pass.complete('source', limit);
      if (!this.ranAway(pass)) return pass;
    }
  }

  /** Whether cycles have stopped a pass. The next will not have them. */
  private ranAway(pass: Pass): boolean {
    const path = pass.runaway();
    if (path) this.node.relaxation.forbidCycles(path);
    return path !== null;
  }

  private promising(degree: number): Int32Array {
    return promisingArcs(this.network, this.priced.reducedCosts, degree);
  }

  private pass(relaxed: boolean): Pass {
    return new Pass(this.wasm, this.priced, relaxed);
  }

  /** A limit that no reduced cost within the slack reaches, however its sum was rounded. */
  private justAbove(slack: number): number {
    const { duals, groupDual, prices } = this.request;
    const size = [...duals, ...(prices ?? []), groupDual, slack].reduce(
      (sum, term) => sum + Math.abs(term),
      0,
    );
    return slack + 1e-12 * (size + 1e-3);
  }
}

/** Runs a search for at most so many steps, and returns how many it took. */
function* counted(search: Steps<unknown>, most = Infinity): Steps<number> {
  let steps = 0;
  for (; steps < most && !search.next().done; steps++) yield;
  return steps;
}
