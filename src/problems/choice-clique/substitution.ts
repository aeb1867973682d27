import type { ClassedGraph } from './instance.js';
import type { Candidates } from './half-edges.js';

/**
 * A part of the search with the class equations substituted away. One vertex of each class is its reference,
 * and is chosen unless another is. Over the others, z, a clique weighs
 * constant + linear·z + ½ zᵀ·couplings·z.
 */
export class Substitution {
  /** The vertex of each variable, class by class; where each class's variables start; and its reference. */
  variables: readonly number[] = [];
  starts: number[] = [];
  references: readonly number[] = [];
  constant = 0;
  readonly linear: Float64Array;
  /** Row after row, and 0 within a class. */
  readonly couplings: Float64Array;
  /** Stands in for forbidden edges. Any finite weight is valid, since no solution has such an edge. */
  private readonly penalty: number;

  constructor(private readonly graph: ClassedGraph) {
    const most = graph.vertexWeights.length - graph.classes.length;
    this.linear = new Float64Array(most);
    this.couplings = new Float64Array(most * most);
    this.penalty =
      2 *
      graph.edgeWeights.reduce((least, weight) => (weight < least && weight > -Infinity ? weight : least), 0);
  }

  load(candidates: Candidates, references: readonly number[]): void {
    const variables: number[] = (this.variables = []);
    this.references = references;
    this.starts = [0];
    candidates.forEach((members, index) => {
      for (const vertex of members) if (vertex !== references[index]) variables.push(vertex);
      this.starts.push(variables.length);
    });
    this.constant = 0;
    references.forEach((reference, index) => {
      const gain = this.gain(reference);
      this.constant += (gain + this.graph.vertexWeights[reference]) / 2;
      for (let i = this.starts[index]; i < this.starts[index + 1]; i++) {
        this.linear[i] = this.gain(variables[i]) - gain;
        this.couple(i, reference);
      }
    });
  }

  private edge(from: number, to: number): number {
    const weight = this.graph.edgeWeights[from * this.graph.vertexWeights.length + to];
    return weight === -Infinity ? this.penalty : weight;
  }

  /** The weight of a vertex and of its edges to the references. */
  private gain(vertex: number): number {
    let gain = this.graph.vertexWeights[vertex];
    for (const reference of this.references) gain += this.edge(vertex, reference);
    return gain;
  }

  /** Writes a row of couplings: what choosing two variables adds beyond what each adds alone. */
  private couple(i: number, ownReference: number): void {
    const { variables, references, starts, couplings } = this;
    for (let index = 0; index < references.length; index++) {
      if (starts[index] === starts[index + 1]) continue;
      const base = this.edge(variables[i], references[index]) - this.edge(ownReference, references[index]);
      for (let j = starts[index]; j < starts[index + 1]; j++) {
        couplings[i * variables.length + j] =
          this.edge(variables[i], variables[j]) - this.edge(ownReference, variables[j]) - base;
      }
    }
  }
}
