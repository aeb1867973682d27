import { sum } from '../../shared/arrays.js';
import { Lookout, UNSTOPPED } from '../../shared/lookout.js';
import type { Graph } from '../heuristics/graph.js';
import { lengthOf } from '../lists.js';

/** The weights of a cluster at which costs are tabulated span this factor either side of the average. */
const SPAN = 32;
const GRID_POINTS = 128;

/** Services past this much work, or this many, are counted as costing nothing. */
const MAX_WORK = 120_000_000;
const MAX_SERVICES = 50_000;

const TOLL_STEPS = 16;

/**
 * A bound from how little the services overlap, without the inner costs.
 *
 * By de Caen's inequality, a cluster S reaches at least Σ w_i·deg_i² / T_i clients, where T_i is
 * Σ w_l·|N(i) ∩ N(l)| over S. If S weighs W, then T_i is at most T_i(W), the sum over the weight W that
 * overlaps i most. So S costs at least Σ f_i(W), with f_i(W) = w_i·(deg_i²·W / T_i(W) − deg_i), which rises
 * with W. The shares w_i / W sum to at most k over a partition. With a toll on them, each service chooses W
 * alone.
 */
export function overlapBound(graph: Graph, control = UNSTOPPED): number {
  const total = sum(graph.weights);
  if (total === 0) return 0;
  const lightest = total / graph.k / SPAN;
  const ratio = (Math.min(total, (SPAN * total) / graph.k) / lightest) ** (1 / (GRID_POINTS - 2));
  // Range g holds the weights up to ends[g]: in it a service pays at least f(ends[g − 1]) and w / ends[g].
  const ends = Float64Array.from({ length: GRID_POINTS }, (_, range) => lightest * ratio ** range);
  ends[GRID_POINTS - 1] = total;
  const lookout = new Lookout(control);
  const costs = tabulate(graph, ends, lookout);
  const inverseEnds = ends.map((end) => 1 / end);
  // The bound is concave in the toll, which is sought on a logarithmic scale.
  let [low, high] = [(1e-4 * total) / graph.k, total * graph.clients + 1];
  let best = 0;
  for (let step = 0; step < TOLL_STEPS && !lookout.stopsAfter(costs.length); step++) {
    const toll = Math.sqrt(low) * Math.sqrt(high);
    const { cost, shares } = chooseRanges(graph, costs, inverseEnds, toll);
    best = Math.max(best, cost + toll * (shares - graph.k) - 1e-9 * (cost + toll * graph.k));
    if (shares > graph.k) low = toll;
    else high = toll;
  }
  return best;
}

function chooseRanges(
  { weights }: Graph,
  costs: Float64Array,
  inverseEnds: Float64Array,
  toll: number,
): { cost: number; shares: number } {
  let [cost, shares] = [0, 0];
  for (let service = 0; service < costs.length / GRID_POINTS; service++) {
    const base = service * GRID_POINTS;
    let [best, least] = [0, Infinity];
    for (let range = 0; range < GRID_POINTS; range++) {
      const value = costs[base + range] + toll * inverseEnds[range];
      if (value >= least) continue;
      least = value;
      best = range;
    }
    cost += weights[service] * costs[base + best];
    shares += weights[service] * inverseEnds[best];
  }
  return { cost, shares };
}

/** For each of the first services and each range, f_i / w_i at the range's lower end. */
function tabulate(graph: Graph, ends: Float64Array, lookout: Lookout): Float64Array {
  const count = Math.min(graph.services, MAX_SERVICES);
  const costs = new Float64Array(count * GRID_POINTS);
  const overlaps = new Overlaps(graph);
  for (let service = 0; service < count && overlaps.work < MAX_WORK; service++) {
    const degree = lengthOf(graph.clientsOf, service);
    if (degree === 0 || graph.weights[service] === 0) continue;
    const before = overlaps.work;
    const weightAt = overlaps.histogram(service);
    if (lookout.stopsAfter(overlaps.work - before + GRID_POINTS)) break;
    let [level, weight, sum] = [degree, 0, 0];
    for (let range = 1; range < GRID_POINTS; range++) {
      const wanted = ends[range - 1];
      for (; level > 0 && weight + weightAt[level] < wanted; level--) {
        weight += weightAt[level];
        sum += level * weightAt[level];
      }
      const most = sum + level * (wanted - weight);
      costs[service * GRID_POINTS + range] = (degree * degree * wanted) / most - degree * (1 + 1e-9);
    }
  }
  return costs;
}

class Overlaps {
  work = 0;
  private readonly common: Int32Array;
  private readonly touched: Int32Array;
  private readonly weightAt: Float64Array;

  constructor(private readonly graph: Graph) {
    this.common = new Int32Array(graph.services);
    this.touched = new Int32Array(graph.services + 1);
    this.weightAt = new Float64Array(graph.clients + 1);
  }

  /** For each number of common clients from 1 up, the weight of the services that have it with this one. */
  histogram(service: number): Float64Array {
    const { common, touched, weightAt } = this;
    const { clientsOf, weights } = this.graph;
    const { starts, entries } = this.graph.servicesOf;
    let count = 0;
    for (let at = clientsOf.starts[service]; at < clientsOf.starts[service + 1]; at++) {
      const client = clientsOf.entries[at];
      const end = starts[client + 1];
      for (let index = starts[client]; index < end; index++) {
        const other = entries[index];
        touched[count] = other;
        count += (common[other]++ - 1) >>> 31;
      }
      this.work += end - starts[client];
    }
    weightAt.fill(0, 0, lengthOf(clientsOf, service) + 1);
    for (let index = 0; index < count; index++) {
      weightAt[common[touched[index]]] += weights[touched[index]];
      common[touched[index]] = 0;
    }
    this.work += count;
    return weightAt;
  }
}
