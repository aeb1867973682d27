import type { CompactModel, LinearModel, Variable } from '../../plugin/api.js';
import { bothImply, imply } from '../shared/rows.js';
import type { BipartiteProgram } from './instance.js';

type AddProduct = (model: LinearModel, weight: number, x: Variable, y: Variable, name: string) => void;

/** A model with a binary for each row and column, whose products are added in the given way. */
function modelWith(addProduct: AddProduct): CompactModel<BipartiteProgram> {
  return (model, { rowWeights, columnWeights, matrix }) => {
    const x = Array.from(rowWeights, (cost, row) => model.binary({ cost, name: `x_${row + 1}` }));
    const y = Array.from(columnWeights, (cost, column) => model.binary({ cost, name: `y_${column + 1}` }));
    matrix.forEach((weight, at) => {
      const [row, column] = [Math.floor(at / y.length), at % y.length];
      if (weight !== 0) addProduct(model, weight, x[row], y[column], `z_${row + 1}_${column + 1}`);
    });
    return (values) =>
      [x, y].map((side) => ({ items: [...side.keys()].filter((index) => values[side[index]] > 0.5) }));
  };
}

/** The standard linearisation. A product is limited only on the side to which its weight pushes it. */
const linearize: AddProduct = (model, cost, x, y, name) => {
  const z = model.continuous({ cost, upper: 1, name });
  if (cost < 0) bothImply(model, x, y, z);
  else for (const factor of [x, y]) imply(model, z, factor);
};

export const compactModels = {
  linear: modelWith(linearize),
  quadratic: modelWith((model, weight, x, y) => model.addProduct(weight, x, y)),
};
