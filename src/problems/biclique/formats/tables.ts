import type { InputSource } from '../../../api.js';
import { EdgeCollector, edgeCount, type GraphFile, MOST_SERVICES } from './graph.js';

/** An edge list, a matrix, or a list or a basket a row. */
export function readTable(source: InputSource): GraphFile {
  const { left, right, neighbors } = source.graph(['service', 'client'], MOST_SERVICES);
  const edges = new EdgeCollector();
  neighbors.forEach((clients, service) => clients.forEach((client) => edges.add(service, client)));
  const file = edges.finish(left, right);
  const doubt = degeneracyOf(file);
  if (doubt) source.warn(`${doubt}, so the file may have been misread; see --format and --columns`);
  return file;
}

/** A table of another shape than it was taken for often gives such a graph, which is then solved at once. */
function degeneracyOf({ graph }: GraphFile): string | null {
  const { neighbors, clients } = graph;
  const edges = edgeCount(graph);
  if (neighbors.length < 2) return null;
  if (edges === 0) return 'there is no edge';
  if (neighbors.every(({ length }) => length === 1)) return 'every service has one edge';
  if (edges === neighbors.length * clients) return 'every service has every client';
  const isMatched =
    edges === clients && clients > 4 && new Set(neighbors.flatMap((own) => [...own])).size === edges;
  return isMatched ? 'every client has one edge' : null;
}
