import { Lookout, UNSTOPPED } from '../shared/lookout.js';
import type { ColoringInstance } from './instance.js';

/** The steps after which the search for a clique tries no further start. */
const CLIQUE_WORK = 2e7;

/**
 * Brélaz's DSATUR: the vertex that sees the most colours gets the first colour that it does not see. After a
 * stop the rest are coloured in their order.
 */
export function saturationColoring({ neighbors }: ColoringInstance, control = UNSTOPPED): Int32Array {
  const count = neighbors.length;
  const colors = new Int32Array(count).fill(-1);
  const seen = neighbors.map(() => new Set<number>());
  // Colours seen, with uncoloured neighbours to break ties; −1 once coloured.
  const urgency = Int32Array.from(neighbors, ({ length }) => length);
  const lookout = new Lookout(control);
  for (let step = 0; step < count; step++) {
    let vertex = 0;
    for (let other = 1; other < count; other++) if (urgency[other] > urgency[vertex]) vertex = other;
    if (lookout.stopsAfter(count + 20 * neighbors[vertex].length)) return completeInOrder(neighbors, colors);
    let color = 0;
    while (seen[vertex].has(color)) color++;
    colors[vertex] = color;
    urgency[vertex] = -1;
    for (const other of neighbors[vertex]) {
      if (colors[other] >= 0) continue;
      urgency[other] += seen[other].has(color) ? -1 : count - 1;
      seen[other].add(color);
    }
  }
  return colors;
}

/** Gives each vertex without a colour the first that no neighbour has. */
function completeInOrder(neighbors: readonly Int32Array[], colors: Int32Array): Int32Array {
  const seenBy = new Int32Array(colors.length).fill(-1);
  neighbors.forEach((others, vertex) => {
    if (colors[vertex] >= 0) return;
    for (let index = 0; index < others.length; index++) {
      if (colors[others[index]] >= 0) seenBy[colors[others[index]]] = vertex;
    }
    do colors[vertex]++;
    while (seenBy[colors[vertex]] === vertex);
  });
  return colors;
}

/**
 * A large clique, grown greedily from each vertex by falling degree.
 * Each member needs its own colour.
 */
export function largeClique({ neighbors }: ColoringInstance, control = UNSTOPPED): number[] {
  const byDegree = (a: number, b: number): number => neighbors[b].length - neighbors[a].length;
  const adjacent = new Uint8Array(neighbors.length);
  let best: number[] = [];
  let work = 0;
  const lookout = new Lookout(control);
  for (const start of [...neighbors.keys()].sort(byDegree)) {
    if (neighbors[start].length < best.length || work > CLIQUE_WORK || lookout.stopped) break;
    const clique = [start];
    for (let candidates = [...neighbors[start]].sort(byDegree); candidates.length > 0;) {
      clique.push(candidates[0]);
      const others = neighbors[candidates[0]];
      for (const other of others) adjacent[other] = 1;
      candidates = candidates.filter((candidate) => adjacent[candidate] === 1);
      for (const other of others) adjacent[other] = 0;
      work += 3 * others.length;
      if (lookout.stopsAfter(20 * others.length)) candidates = [];
    }
    if (clique.length > best.length) best = clique;
  }
  return best;
}
