import type { EnumerationRequest, PricingAnswer, PricingRequest } from '../../oracle.js';
import { Listing } from './listing.js';
import { Marks } from './marks.js';
import type { Meter, Steps } from './meter.js';
import type { Network } from './network.js';
import { type FoundPath, Pass } from './pass.js';
import { promisingArcs } from './promising.js';
import type { Relaxation } from './relaxation.js';
import { TabuSearch } from './tabu.js';
/** How many arcs into and out of each state the heuristic passes keep. */
const STAGES = (process.env.STAGES ?? '8:2,12:8,20:30')
  .split(',')
  .map((s) => s.split(':').map(Number))
  .map(([degree, rivals]) => ({ degree, rivals }));
/** In place of the last stage, the exact search gets so many times its work. A slow one is tried again in time. */
const PATIENCE = 3;
const FORGETTING = 0.9;
/** The tabu search makes so many walks of so many moves. */
const WALKS = 15;
const MOVES = 15;
/** The relaxation learns from this many of the best paths at a time. */
const LESSONS = 60;

/** What lasts from request to request, for one type at one node of the tree. */
export interface PathNode {
  readonly network: Network;
  readonly relaxation: Relaxation;
  readonly habits: Habits;
}

/** What the last searches have taught the heuristic. */
export interface Habits {
  /** The place in `STAGES` at which it starts. */
  stage: number;
  /** What the last stage and the exact search took when they last ran. */
  lastStageWork: number;
  exactWork: number;
}

/** The searches that answer one request. */
export class PathPricing {
  private readonly network: Network;
  private readonly reducedCosts: Float64Array;
  private readonly allArcs: Int32Array;
  /** The best lower bound so far on the minimised reduced cost. */
  private bound = -Infinity;

  constructor(
    private readonly node: PathNode,
    private readonly request: PricingRequest<unknown>,
    private readonly meter: Meter,
  ) {
    const { network } = node;
    this.network = network;
    this.reducedCosts = network.reducedCosts(request);
    this.allArcs = network.tail.map((_, arc) => arc);
  }

  /**
   * A tabu search, then ever more thorough passes from the stage that the last requests called for, until there are
   * enough groups. The exact search replaces the last stage while it takes less work.
   */
  *guess(): Steps<PricingAnswer> {
    const { network, reducedCosts, request, meter } = this;
    const { habits } = this.node;
    const enough = request.wanted / 3;
    let found = this.bestOf(yield* this.nearStarts());
    while (found.length < enough) {
      const isLast = habits.stage === STAGES.length - 1;
      if (isLast && habits.exactWork < habits.lastStageWork) {
        const answer = yield* meter.within(PATIENCE * habits.lastStageWork, this.prove(found));
        if (answer) return answer;
      }
      const { degree, rivals } = STAGES[habits.stage];
      const before = meter.work;
      const pass = this.pass(promisingArcs(network, reducedCosts, degree), rivals);
      // Two halves that were each kept for their low cost would mostly share an item, so one end does it all.
      yield* pass.forward.complete();
      const more = yield* pass.bestPaths(-request.tolerance, request.wanted);
      found = this.bestOf([...found, ...more]);
      if (isLast) {
        habits.lastStageWork = meter.work - before;
        habits.exactWork *= FORGETTING;
      }
      if (more.length >= request.wanted) habits.stage = Math.max(0, habits.stage - 1);
      else if (isLast) break;
      else if (found.length < enough) habits.stage++;
    }
    return { columns: found.map(({ arcs }) => network.groupOf(arcs)) };
  }

  /** `known` are improving groups that another search has found. */
  *prove(known: readonly FoundPath[] = []): Steps<PricingAnswer> {
    const { habits } = this.node;
    const before = this.meter.work;
    // It stays so if the search is cut short.
    habits.exactWork = Math.max(habits.exactWork, 2 * PATIENCE * habits.lastStageWork);
    const { groups } = yield* this.exact(this.request.goal === 'bound');
    habits.exactWork = this.meter.work - before;
    const columns = this.bestOf([...known, ...groups]).map(({ arcs }) => this.network.groupOf(arcs));
    return { ...this.soFar(), columns };
  }

  /** The answer of a search that was cut short. */
  soFar(): PricingAnswer {
    const { bound, request } = this;
    return { columns: [], bound: bound === -Infinity ? null : request.sense === 'min' ? bound : 0 - bound };
  }

  *list({ slack, add, cheapestOnly }: EnumerationRequest<unknown>): Steps<boolean> {
    const { network } = this;
    const limit = this.justAbove(slack);
    const pass = yield* this.completed(limit, false);
    // Groups with the same items may differ in their super-nodes, and then cannot stand in for each other.
    const listing = new Listing(pass, this.marks(false), limit, cheapestOnly && !network.sharesItems);
    return yield* listing.run((path) => {
      const { group, data } = network.groupOf(path);
      return add(group, data);
    });
  }

  /** The arcs that a group within the slack may take. */
  *usefulArcs(slack: number): Steps<number[]> {
    const limit = this.justAbove(slack);
    return yield* (yield* this.completed(limit, true)).usefulArcs(limit);
  }

  /** The improving groups on short walks from those that the master uses. */
  private *nearStarts(): Steps<FoundPath[]> {
    const { network, request, meter } = this;
    const arcAt = network.arcTable();
    if (!arcAt) return [];
    const search = new TabuSearch(network, arcAt, this.reducedCosts, this.marks(false), meter);
    const found: FoundPath[] = [];
    const starts = request.random.shuffle([...request.starts()]).slice(0, WALKS);
    for (const group of starts) {
      const states = network.statesOf(group);
      if (states)
        found.push(...search.walk(states, Math.ceil((WALKS * MOVES) / starts.length), -request.tolerance));
      while (meter.isDue()) yield;
    }
    return found;
  }

  /** As many distinct paths as the master wants, the best first. */
  private bestOf(paths: readonly FoundPath[]): FoundPath[] {
    const distinct = new Map(paths.map((path) => [path.arcs.join(), path]));
    return [...distinct.values()].sort((a, b) => a.reducedCost - b.reducedCost).slice(0, this.request.wanted);
  }

  /**
   * Passes under a relaxation that tightens, until one finds improving groups or shows that there are none. With
   * `toTheEnd`, the best path must be a group.
   */
  private *exact(toTheEnd: boolean): Steps<{ pass: Pass; groups: FoundPath[] }> {
    const { request } = this;
    const { relaxation } = this.node;
    for (;;) {
      const pass = this.pass(this.allArcs, Infinity);
      yield* pass.meet();
      if (pass.runaway) {
        relaxation.forbidCycles(pass.runaway);
        continue;
      }
      const found = yield* pass.bestPaths(-request.tolerance, 2 * request.wanted);
      this.bound = Math.max(this.bound, found[0]?.reducedCost ?? 0);
      const groups = found.filter((path) => relaxation.isProper(path.arcs));
      if (groups[0] === found[0] || (groups.length > 0 && !toTheEnd)) return { pass, groups };
      for (const path of found.slice(0, LESSONS)) relaxation.forbid(path.arcs);
    }
  }

  /** A pass whose labels from the sink, or from both ends, cover every path with a reduced cost below `limit`. */
  private *completed(limit: number, bothEnds: boolean): Steps<Pass> {
    for (;;) {
      const { pass } = yield* this.exact(true);
      yield* pass.backward.complete({ other: pass.forward, limit });
      if (bothEnds && !pass.runaway) yield* pass.forward.complete({ other: pass.backward, limit });
      if (!pass.runaway) return pass;
      this.node.relaxation.forbidCycles(pass.runaway);
    }
  }

  private pass(arcs: Int32Array, rivals: number): Pass {
    const { network, reducedCosts, meter } = this;
    // A heuristic pass keeps to all rules, so each of its paths is a group.
    const relaxed = rivals === Infinity;
    const resources = relaxed ? [...this.node.relaxation.resources] : network.resources;
    const marks = this.marks(relaxed);
    // The labels of the pass before are garbage now.
    meter.bytes = 0;
    meter.work += 30 * arcs.length;
    return new Pass({
      network,
      arcs,
      resources,
      levels: resources.length,
      reducedCosts,
      marks,
      rivals,
      meter,
    });
  }

  private marks(relaxed: boolean): Marks {
    return new Marks(this.network, this.request.cuts, this.node.relaxation.remembered, relaxed);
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
