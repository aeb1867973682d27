// What the windows allow at best. Travel times need not obey the triangle inequality, so the quickest way to a
// customer may lead past others.
import { oncePer } from '../shared/once.js';
import type { Network, RoutingInstance } from './instance.js';

type Times = NonNullable<RoutingInstance['times']>;

/** Dijkstra's method from the depot. `extend` never gives less than it gets, and Infinity for a missed window. */
function leastFromDepot(
  size: number,
  start: number,
  extend: (value: number, from: number, to: number) => number,
): Float64Array {
  const least = new Float64Array(size).fill(Infinity);
  const open = new Set(least.keys());
  least[0] = start;
  for (let from = 0; from >= 0;) {
    open.delete(from);
    let next = -1;
    for (const to of open) {
      least[to] = Math.min(least[to], extend(least[from], from, to));
      if (least[to] < (next < 0 ? Infinity : least[next])) next = to;
    }
    from = next;
  }
  return least;
}

/** For each vertex, the earliest and the latest start of service on any route. */
export const reachOf = oncePer(({ durations, ready, due }: Times) => {
  const size = ready.length;
  const earliest = leastFromDepot(size, ready[0], (time, from, to) => {
    const start = Math.max(ready[to], time + durations[from * size + to]);
    return start <= due[to] ? start : Infinity;
  });
  const negated = leastFromDepot(size, -due[0], (time, to, from) => {
    const start = Math.min(due[from], -time - durations[from * size + to]);
    return start >= ready[from] ? -start : Infinity;
  });
  return { earliest, latest: negated.map((time) => 0 - time) };
});

/** The first customer that plainly no vehicle can serve, as a vertex, with the reason. */
export function unservable(
  { sites, capacity }: Network,
  instance: RoutingInstance,
): { vertex: number; cause: string } | null {
  const reach = instance.times && reachOf(instance.times);
  const obstacle = (vertex: number): string | null => {
    if (instance.demands[vertex] > instance.capacity) {
      return `its demand of ${sites[vertex].demand} is above the capacity of ${capacity}`;
    }
    if (!reach || reach.earliest[vertex] <= reach.latest[vertex]) return null;
    return reach.earliest[vertex] === Infinity
      ? `none can reach it by its due time of ${sites[vertex].due}`
      : `none that serves it can be back at the depot by ${sites[0].due}`;
  };
  for (let vertex = 1; vertex < sites.length; vertex++) {
    const cause = obstacle(vertex);
    if (cause) return { vertex, cause };
  }
  return null;
}
