// Release 0.1.0 let a program spread a built-in definition and change it. Newer members must not undo the change.
import {
  biclique,
  bipartiteQp,
  choiceClique,
  defineProblem,
  defineSearchProblem,
  InputError,
  similarityGroups,
  solve,
} from 'branch-and-price';
import { expect, test } from 'vitest';

function solveDerived({ kind, definition, instance }, changes) {
  const define = kind === 'search' ? defineSearchProblem : defineProblem;
  const factory = define({ ...definition, module: undefined, heuristics: [], ...changes });
  return solve(factory(instance), { threads: 1 });
}

test('equal services are parted if a cluster holds only two', async () => {
  // Of three services with the clients {0, 1} and three with {1, 2}, one of each must share a cluster.
  const edges = [0, 1, 2, 3, 4, 5].flatMap((service) =>
    [0, 1].map((next) => [service, next + (service % 2)]),
  );
  const result = await solveDerived(biclique({ edges, k: 3 }), {
    presolve: undefined,
    finish: undefined,
    guessDuals: undefined,
    tidy: undefined,
    pricing: ['exhaustive'],
    groupTypes: () => [{ maxCount: 3, maxSize: 2 }],
  });
  expect(result).toMatchObject({ status: 'optimal', objective: 2 });
});

test('similarity groups can be minimised', async () => {
  // The three pairings are worth 9 + 8, 1 + 2 and 5 + 4.
  const matrix = [
    [0, 9, 1, 5],
    [9, 0, 4, 2],
    [1, 4, 0, 8],
    [5, 2, 8, 0],
  ];
  const changes = { sense: 'min', pricing: ['exhaustive'] };
  const result = await solveDerived(similarityGroups({ matrix, sizes: [2, 2] }), changes);
  expect(result).toMatchObject({ status: 'optimal', objective: 3 });
});

test.each([
  ['bipartite-qp', () => bipartiteQp({ matrix: [[4]] })],
  ['choice-clique', () => choiceClique({ classes: ['a'], weights: [[4]] })],
])('the presolve of %s offers no solution that the changed problem refuses', async (_, make) => {
  const result = await solveDerived(make(), {
    evaluate() {
      throw new InputError('Nothing is allowed.');
    },
    search: () => ({
      integral: true,
      root: () => ({ bound: -Infinity, state: null }),
      process: () => ({ fate: 'infeasible', bound: Infinity }),
    }),
  });
  expect(result.status).toBe('infeasible');
});
