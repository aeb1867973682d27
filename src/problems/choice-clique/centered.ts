import { classIndex, type ClassedGraph } from './instance.js';

/**
 * A graph in the form that the search wants. Its vertices are renumbered class by class, the most strongly
 * linked classes first. Between any two classes, each vertex's mean edge weight is moved to the vertex. No
 * clique changes its weight, but edges now hold only what depends on both ends, and bounds overrate only
 * that.
 */
export class CenteredGraph implements ClassedGraph {
  readonly classes: number[][] = [];
  readonly vertexWeights: Float64Array;
  /** 0 within a class, and −Infinity where two vertices may not be chosen together. */
  readonly edgeWeights: Float64Array;
  /** The number that each vertex has in the original graph. */
  readonly originals: readonly number[];
  /** More than rounding can take from the weight of a clique, or from a bound on it. */
  readonly roundoff: number;

  /** Edges that weigh less than `lightest` are forbidden, as are those of weight −Infinity. */
  constructor(graph: ClassedGraph, lightest = -Infinity) {
    const size = graph.vertexWeights.length;
    const ordered = orderClasses(graph);
    this.originals = ordered.flat();
    let next = 0;
    for (const members of ordered) this.classes.push(members.map(() => next++));
    const classOf = classIndex(graph);
    this.vertexWeights = Float64Array.from(this.originals, (vertex) => graph.vertexWeights[vertex]);
    this.edgeWeights = new Float64Array(size * size);
    const { originals, edgeWeights } = this;
    for (let row = 0, at = 0; row < size; row++) {
      const from = originals[row];
      for (let column = 0; column < size; column++, at++) {
        if (classOf[from] === classOf[originals[column]]) continue;
        const weight = graph.edgeWeights[from * size + originals[column]];
        edgeWeights[at] = weight < lightest ? -Infinity : weight;
      }
    }
    let scale = 0;
    this.classes.forEach((first, index) => {
      for (const second of this.classes.slice(0, index))
        scale += this.center(first, second) + this.center(second, first);
    });
    for (const members of this.classes)
      scale += Math.max(...members.map((vertex) => Math.abs(this.vertexWeights[vertex])));
    this.roundoff = 8 * this.classes.length * Number.EPSILON * scale;
  }

  /**
   * Moves each vertex's mean edge into the other class to the vertex.
   * Returns the largest size of those edges.
   */
  private center(members: readonly number[], others: readonly number[]): number {
    const { edgeWeights, vertexWeights } = this;
    const size = vertexWeights.length;
    let largest = 0;
    for (let member = 0; member < members.length; member++) {
      const vertex = members[member];
      let sum = 0;
      let count = 0;
      for (let index = 0; index < others.length; index++) {
        const weight = edgeWeights[vertex * size + others[index]];
        if (weight === -Infinity) continue;
        largest = Math.max(largest, Math.abs(weight));
        sum += weight;
        count++;
      }
      const mean = sum / Math.max(1, count);
      vertexWeights[vertex] += mean;
      for (let index = 0; index < others.length; index++)
        edgeWeights[others[index] * size + vertex] = edgeWeights[vertex * size + others[index]] -= mean;
    }
    return largest;
  }
}

/** By falling spread of their edges for each bit that it takes to decide them. */
function orderClasses(graph: ClassedGraph): (readonly number[])[] {
  const size = graph.vertexWeights.length;
  const classOf = classIndex(graph);
  const urgency = (members: readonly number[], index: number): number => {
    if (members.length === 1) return Number.MAX_VALUE;
    let spread = 0;
    for (let other = 0; other < size; other++) {
      if (classOf[other] === index) continue;
      let count = 0;
      let sum = 0;
      let squares = 0;
      for (let member = 0; member < members.length; member++) {
        const weight = graph.edgeWeights[members[member] * size + other];
        if (weight === -Infinity) continue;
        count++;
        sum += weight;
        squares += weight * weight;
      }
      if (count > 0) spread += squares / count - (sum / count) * (sum / count);
    }
    return spread / Math.log2(members.length);
  };
  const urgencies = graph.classes.map(urgency);
  return [...urgencies.keys()]
    .sort((a, b) => urgencies[b] - urgencies[a])
    .map((index) => graph.classes[index]);
}

/** The heaviest edge from a vertex to any of some others. */
export function heaviestEdge(graph: ClassedGraph, vertex: number, others: readonly number[]): number {
  const at = vertex * graph.vertexWeights.length;
  let heaviest = -Infinity;
  for (let index = 0; index < others.length; index++)
    heaviest = Math.max(heaviest, graph.edgeWeights[at + others[index]]);
  return heaviest;
}

/**
 * A weight below which an edge is in no clique worth more than `floor`, even with the best of all else.
 * Forbidding such edges keeps large penalties out of the means, where they would spoil every bound.
 */
export function lightestUsefulEdge(graph: ClassedGraph, floor: number): number {
  let most = 0;
  graph.classes.forEach((members, index) => {
    most += Math.max(...members.map((vertex) => graph.vertexWeights[vertex]));
    for (const others of graph.classes.slice(0, index)) {
      most += members.reduce((best, vertex) => Math.max(best, heaviestEdge(graph, vertex, others)), 0);
    }
  });
  return floor - most - 1e-6 * (Math.abs(floor) + Math.abs(most));
}
