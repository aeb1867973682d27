import type { CompactModel, LinearModel, Variable } from '../../plugin/api.js';
import { sumOf } from '../shared/rows.js';
import type { ClassedGraph } from './instance.js';

/** Adds the edges between two classes. */
type AddEdges = (
  model: LinearModel,
  x: readonly Variable[],
  first: readonly number[],
  second: readonly number[],
  weigh: (from: number, to: number) => number,
) => void;

/**
 * A model with a binary for each vertex and an equation for each class, whose edges are added
 * in the given way.
 */
function modelWith(addEdges: AddEdges): CompactModel<ClassedGraph> {
  return (model, { classes, vertexWeights, edgeWeights }) => {
    const x = Array.from(vertexWeights, (cost, vertex) => model.binary({ cost, name: `x_${vertex + 1}` }));
    const weigh = (from: number, to: number): number => edgeWeights[from * x.length + to];
    classes.forEach((members, index) => {
      model.constrain(sumOf(members.map((vertex) => x[vertex])), '=', 1);
      for (const others of classes.slice(0, index)) addEdges(model, x, others, members, weigh);
    });
    return (values) => [{ items: [...x.keys()].filter((vertex) => values[x[vertex]] > 0.5) }];
  };
}

/**
 * The standard linearisation with the class equations: a vertex's edges into another class sum to the vertex.
 * Those equations imply y ≤ x and y ≥ x + x′ − 1, so these rows are left out.
 */
const linearize: AddEdges = (model, x, first, second, weigh) => {
  const y = first.map((from) =>
    second.map((to) => model.continuous({ cost: weigh(from, to), name: `y_${from + 1}_${to + 1}` })),
  );
  const sumTo = (vertex: number, edges: readonly Variable[]): void =>
    model.constrain([[-1, x[vertex]], ...sumOf(edges)], '=', 0);
  first.forEach((vertex, at) => sumTo(vertex, y[at]));
  second.forEach((vertex, at) =>
    sumTo(
      vertex,
      y.map((edges) => edges[at]),
    ),
  );
};

const multiply: AddEdges = (model, x, first, second, weigh) => {
  for (const from of first)
    for (const to of second) if (weigh(from, to) !== 0) model.addProduct(weigh(from, to), x[from], x[to]);
};

export const compactModels = { linear: modelWith(linearize), quadratic: modelWith(multiply) };
