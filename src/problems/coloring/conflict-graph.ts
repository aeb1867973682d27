import type { PricingSpace } from '../../plugin/api.js';
import { oncePer } from '../shared/once.js';
import type { ColoringInstance } from './instance.js';

/** The edges and the apart pairs of a node, which pricing treats alike. */
export interface ConflictGraph {
  /** The super-nodes that may stand in a group: those that hold no edge. */
  readonly vertices: readonly number[];
  readonly neighbors: readonly Int32Array[];
}

export const conflictGraphOf = oncePer((space: PricingSpace<ColoringInstance>): ConflictGraph => {
  const neighbors = [...space.instance.neighbors];
  for (const pair of space.apart) {
    for (const [vertex, other] of [pair, pair.toReversed()]) {
      if (!neighbors[vertex].includes(other)) neighbors[vertex] = Int32Array.of(...neighbors[vertex], other);
    }
  }
  return {
    neighbors,
    vertices: [...neighbors.keys()].filter((vertex) => !neighbors[vertex].includes(vertex)),
  };
});
