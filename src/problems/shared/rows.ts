// Rows that the linear models of several problems have.
import type { LinearModel, Term, Variable } from '../../plugin/api.js';

export function sumOf(variables: readonly Variable[]): Term[] {
  return variables.map((variable) => [1, variable]);
}

/** premise ≤ conclusion. */
export function imply(model: LinearModel, premise: Variable, conclusion: Variable): void {
  model.constrain(
    [
      [1, premise],
      [-1, conclusion],
    ],
    '<=',
    0,
  );
}

/** conclusion ≥ first + second − 1. */
export function bothImply(model: LinearModel, first: Variable, second: Variable, conclusion: Variable): void {
  model.constrain(
    [
      [1, first],
      [1, second],
      [-1, conclusion],
    ],
    '<=',
    1,
  );
}
