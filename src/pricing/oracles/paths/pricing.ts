import type { EnumerationRequest, PricingAnswer, PricingRequest } from '../../oracle.js';
import { Listing } from './listing.js';
import { Marks } from './marks.js';
import type { Meter, Steps } from './meter.js';
import type { Network } from './network.js';
import { type FoundPath, Pass } from './pass.js';
import { promisingArcs } from './promising.js';
import type { Relaxation } from './relaxation.js';
/** How many arcs into and out of each state the heuristic passes keep. */
const HASTY_DEGREE = 8;
const CAREFUL_DEGREE = 10;
/** The relaxation learns from this many of the best paths at a time. */
const LESSONS = 10;

/** The searches that answer one request. */
export class PathPricing {
  private readonly reducedCosts: Float64Array;
  private readonly allArcs: Int32Array;
  /** The best lower bound so far on the minimised reduced cost. */
  private bound = -Infinity;

  constructor(
    private readonly network: Network,
    private readonly relaxation: Relaxation,
    private readonly request: PricingRequest<unknown>,
    private readonly meter: Meter,
  ) {
    this.reducedCosts = network.reducedCosts(request);
    this.allArcs = network.tail.map((_, arc) => arc);
  }

  /** Ever slower passes, until one finds improving groups. */
  *guess(): Steps<PricingAnswer> {
    const { network, reducedCosts } = this;
    let found = yield* this.hasty(promisingArcs(network, reducedCosts, HASTY_DEGREE));
    if (found.length === 0) found = yield* this.hasty(this.allArcs);
    if (found.length === 0) {
      found = (yield* this.careful(promisingArcs(network, reducedCosts, CAREFUL_DEGREE), false)).groups;
    }
    return { columns: found.map(({ arcs }) => network.groupOf(arcs)) };
  }

  *prove(): Steps<PricingAnswer> {
    const { groups } = yield* this.careful(this.allArcs, this.request.goal === 'bound');
    return { ...this.soFar(), columns: groups.map(({ arcs }) => this.network.groupOf(arcs)) };
  }

  /** The answer of a search that was cut short. */
  soFar(): PricingAnswer {
    const { bound, request } = this;
    return { columns: [], bound: bound === -Infinity ? null : request.sense === 'min' ? bound : 0 - bound };
  }

  *list({ slack, add, cheapestOnly }: EnumerationRequest<unknown>): Steps<boolean> {
    const { network, request } = this;
    const limit = this.justAbove(slack);
    const pass = yield* this.completed(limit, false);
    // Groups with the same items may differ in their super-nodes, and then cannot stand in for each other.
    const listing = new Listing(
      pass,
      new Marks(network, null, request.cuts),
      limit,
      cheapestOnly && !network.sharesItems,
    );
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

  /** A pass that keeps to all rules, but keeps only the cheapest label for each level of the first resource. */
  private *hasty(arcs: Int32Array): Steps<FoundPath[]> {
    const { request } = this;
    const pass = this.pass(arcs, true);
    yield* pass.meet();
    const found = yield* pass.bestPaths(-request.tolerance, request.wanted);
    return found;
  }

  /**
   * Passes under a relaxation that tightens, until one finds improving groups or shows that these arcs hold none.
   * With `toTheEnd`, the best path must be a group.
   */
  private *careful(arcs: Int32Array, toTheEnd: boolean): Steps<{ pass: Pass; groups: FoundPath[] }> {
    const { relaxation, request } = this;
    for (;;) {
      const pass = this.pass(arcs, false);
      yield* pass.meet();
      if (pass.runaway) {
        relaxation.forbidCycles(pass.runaway);
        continue;
      }
      const found = yield* pass.bestPaths(-request.tolerance, 2 * request.wanted);
      if (arcs === this.allArcs) this.bound = Math.max(this.bound, found[0]?.reducedCost ?? 0);
      const groups = found.filter((path) => relaxation.isProper(path.arcs));
      if (groups[0] === found[0] || (groups.length > 0 && !toTheEnd))
        return { pass, groups: groups.slice(0, request.wanted) };
      for (const path of found.slice(0, LESSONS)) relaxation.forbid(path.arcs);
    }
  }

  /** A pass whose labels from the sink, or from both ends, cover every path with a reduced cost below `limit`. */
  private *completed(limit: number, bothEnds: boolean): Steps<Pass> {
    for (;;) {
      const { pass } = yield* this.careful(this.allArcs, true);
      yield* pass.backward.complete(pass.forward, limit);
      if (bothEnds && !pass.runaway) yield* pass.forward.complete(pass.backward, limit);
      if (!pass.runaway) return pass;
      this.relaxation.forbidCycles(pass.runaway);
    }
  }

  private pass(arcs: Int32Array, hasty: boolean): Pass {
    const { network, relaxation, reducedCosts, meter, request } = this;
    const resources = hasty ? network.resources : [...relaxation.resources];
    const marks = new Marks(network, hasty ? null : relaxation.remembered, request.cuts);
    // The labels of the last pass are garbage now.
    meter.bytes = 0;
    meter.work += 10 * arcs.length;
    return new Pass({
      network,
      arcs,
      resources,
      levels: resources.length,
      reducedCosts,
      marks,
      hasty,
      meter,
    });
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
