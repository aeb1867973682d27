import type { Oracle } from '../../oracle.js';
import { searchOracle } from '../../search-oracle.js';
import type { Paths } from './paths.js';

/** The oracles of a problem whose groups are paths. */
export function pathOracles<Instance>(
  pathsOf: (instance: Instance, type: number) => Paths,
): Oracle<Instance>[] {
  const oracle = searchOracle<Instance>('paths', function* (request, sink) {
    const { graph, leaving, resources, hasData } = pathsOf(request.instance, request.type);
    const sign = request.sense === 'min' ? 1 : -1;
    function* extend(vertex: number, path: number[], items: number[], levels: number[]): Generator<number> {
      for (const place of leaving[vertex]) {
        const { to, item } = graph.arcs[place];
        const next = resources.map(({ low, use }, at) => Math.max(levels[at] + use[place], low[to]));
        const all = [...items, item, graph.vertices[to].item].filter((each) => each !== undefined);
        if (resources.some(({ high }, at) => next[at] > high[to]) || new Set(all).size < all.length) continue;
        if (to !== graph.sink) {
          yield* extend(to, [...path, place], all, next);
          continue;
        }
        const group = all
          .map((each) => request.superNodes.findIndex(([first]) => first === each))
          .filter((node) => node >= 0);
        if (group.flatMap(request.itemsOf).join() !== all.join()) continue;
        const data = hasData ? [...path, place] : undefined;
        const reducedCost = request.reducedCost(group, data);
        if (reducedCost !== null) sink.take(group, -sign * reducedCost, data);
        yield Infinity;
      }
    }
    yield* extend(
      graph.source,
      [],
      [],
      resources.map(({ low }) => low[graph.source]),
    );
    return true;
  });
  return [{ ...oracle, pricesFeasibility: true, pricesVariables: true }];
}
