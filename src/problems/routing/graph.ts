import type { PathArc, PathGraph } from '../../api.js';
import type { RoutingInstance } from './instance.js';
import { reachOf } from './reach.js';

/** An arc with the name of the variable that counts it. */
export interface RoutingArc extends PathArc {
  readonly variable: string;
}

/** The routes as paths from the depot to the depot, without the arcs that no route can take. */
export function graphOf(instance: RoutingInstance): PathGraph & { readonly arcs: readonly RoutingArc[] } {
  const { size, labels, distances, distanceScale, demands, capacity, times } = instance;
  const reach = times && reachOf(times);
  const names = ['depot', ...labels.map((label) => JSON.stringify(label))];
  // Where a route and its reverse are alike, a decision on one direction alone would change nothing.
  const undirected = !times && isSymmetric(instance);
  const arcs: RoutingArc[] = [];
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      const duration = times?.durations[from * size + to] ?? 0;
      if (from === to || demands[from] + demands[to] > capacity) continue;
      if (reach && reach.earliest[from] + duration > reach.latest[to]) continue;
      arcs.push({
        from,
        to,
        cost: distances[from * size + to] / distanceScale,
        uses: reach ? [duration, demands[to]] : [demands[to]],
        variable:
          undirected && to < from ? `${names[to]} to ${names[from]}` : `${names[from]} to ${names[to]}`,
      });
    }
  }
  const vertices = Array.from({ length: size }, (_, vertex) => {
    const load = [0, capacity] as const;
    return {
      ...(vertex > 0 && { item: vertex - 1 }),
      windows: reach ? [[reach.earliest[vertex], reach.latest[vertex]] as const, load] : [load],
    };
  });
  return { resources: reach ? ['time', 'load'] : ['load'], vertices, arcs, source: 0, sink: 0 };
}

function isSymmetric({ size, distances }: RoutingInstance): boolean {
  return distances.every(
    (distance, arc) => distance === distances[(arc % size) * size + Math.floor(arc / size)],
  );
}
