import { argMax } from '../shared/arrays.js';
import { heaviestEdge } from './centered.js';
import type { ClassedGraph } from './instance.js';

/** The classes of a graph, cut down to the vertices that may still be chosen. */
export type Candidates = readonly (readonly number[])[];

export interface HalfEdgeBound {
  readonly bound: number;
  /** The vertex that gives the bound in each class. */
  readonly best: number[];
  /** Without the vertices whose choice would bring the bound down to the floor. */
  readonly candidates: Candidates;
}

/**
 * The combinatorial bound: in each class, the most that a vertex and half its best edge to
 * each other class weigh.
 */
export function halfEdgeBound(graph: ClassedGraph, candidates: Candidates, floor: number): HalfEdgeBound {
  const promises = candidates.map((members) =>
    members.map((vertex) => {
      let promise = graph.vertexWeights[vertex];
      for (const others of candidates)
        if (others !== members) promise += heaviestEdge(graph, vertex, others) / 2;
      return promise;
    }),
  );
  const tops = promises.map((list) => argMax(list.length, (position) => list[position]));
  const bound = tops.reduce((sum, top, index) => sum + promises[index][top], 0);
  const regret = (index: number, position: number): number =>
    promises[index][tops[index]] - promises[index][position];
  return {
    bound,
    best: tops.map((top, index) => candidates[index][top]),
    candidates: candidates.map((members, index) =>
      members.filter((_, position) => bound - regret(index, position) > floor),
    ),
  };
}
