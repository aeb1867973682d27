// Small problems with mixed scales and near ties, each with its optimum by brute force.
import {
  biclique,
  binPacking,
  bipartiteQp,
  choiceClique,
  defineProblem,
  similarityGroups,
} from '../../src/index.js';
import { bruteForce } from './grouping.js';
import { range } from './lists.js';

export const pick = (random, options) => options[random.below(options.length)];
export const sumOf = (values: number[]) => values.reduce((total, value) => total + value, 0);
export const subsetsOf = (count: number) =>
  range(2 ** count).map((mask) => range(count).filter((index) => (mask >> index) & 1));

/** Draws whole numbers: small ones among huge ones, huge ones that nearly tie, or ones of every size. */
function wholeNumbers(random): () => number {
  const huge = 10 ** (3 + random.below(9));
  const small = () => 1 + random.below(9);
  return pick(random, [
    () => (random.below(4) === 0 ? huge : small()),
    () => (random.below(2) === 0 ? huge + random.below(3) : small()),
    () => huge * (1 + random.below(2)) + random.below(4),
    () => Math.ceil(huge ** random.real()),
  ]);
}

/** The same of one sign or both, and half of the time in a unit that makes them real. */
function signedNumbers(random): () => number {
  const size = wholeNumbers(random);
  const unit = pick(random, [1, 1, 0.37, 1e-9]);
  const sign = pick(random, [() => 1, () => pick(random, [1, -1]), (value) => (value > 9 ? -1 : 1)]);
  return () => {
    const value = size();
    return unit * value * sign(value);
  };
}

/** Weights within a few units of a half, a third or a quarter of the capacity, and some tiny ones. */
function nearFits(random, count: number) {
  const capacity = Math.floor(10 ** (2 + random.below(10)) / pick(random, [1, 1, 1 + random.real()]));
  const weights = range(count).map(() =>
    random.below(8) === 0
      ? random.below(4)
      : Math.floor(capacity / pick(random, [2, 2, 3, 3, 4])) + random.below(5) - 2,
  );
  return { capacity, weights };
}

function symmetric(count: number, draw: () => number): number[][] {
  const half = range(count).map(() => range(count).map(draw));
  return range(count).map((a) => range(count).map((b) => half[Math.min(a, b)][Math.max(a, b)]));
}

const pairsOf = (items: number[]) => items.flatMap((a) => items.filter((b) => b < a).map((b) => [a, b]));

/** Bins as a user might model them: in a real unit, and perhaps with a continuous variable for the load. */
export const usersBins = defineProblem({
  name: 'users-bins',
  sense: 'min',
  usage: 'exactly-once',
  items: ({ weights }) => weights.length,
  cost: ({ weights, capacity }, items) => (sumOf(items.map((item) => weights[item])) <= capacity ? 1 : null),
  integerCosts: true,
  pricingModel: (model, chosen, { instance, superNodes }) => {
    const { weights, capacity, unit, withLoad } = instance;
    const terms = superNodes.map((items, node) => [
      unit * sumOf(items.map((item) => weights[item])),
      chosen[node],
    ]);
    model.addToObjective([], 1);
    if (withLoad) model.constrain([...terms, [-1, model.continuous({ upper: unit * capacity })]], '=', 0);
    else model.constrain(terms, '<=', unit * capacity);
  },
});

export const hardProblems = {
  biclique(random) {
    const [count, clients, k] = [4 + random.below(4), 3 + random.below(4), 2 + random.below(3)];
    const matrix = range(count).map(() => range(clients).map(() => random.below(2)));
    const weights = matrix.map(wholeNumbers(random));
    const cost = (services) => {
      const reached = range(clients).filter((client) => services.some((service) => matrix[service][client]));
      const added = (service) => reached.filter((client) => !matrix[service][client]).length;
      return sumOf(services.map((service) => weights[service] * added(service)));
    };
    const optimum = bruteForce({ count, sense: 'min', types: [{ maxCount: k }], cost });
    return { problem: biclique({ matrix, weights, k }), optimum };
  },

  'bin-packing'(random) {
    const { capacity, weights } = nearFits(random, 5 + random.below(5));
    const cost = (items) => (sumOf(items.map((item) => weights[item])) <= capacity ? 1 : null);
    const optimum = bruteForce({ count: weights.length, sense: 'min', cost });
    return { problem: binPacking({ capacity, weights }), optimum };
  },

  'users-bins'(random) {
    const fits = nearFits(random, 5 + random.below(3));
    const problem = usersBins({ ...fits, unit: pick(random, [1, 0.1, 1e-7]), withLoad: random.below(2) });
    const cost = (items) => (sumOf(items.map((item) => fits.weights[item])) <= fits.capacity ? 1 : null);
    return { problem, optimum: bruteForce({ count: fits.weights.length, sense: 'min', cost }) };
  },

  'similarity-groups'(random) {
    const [count, size] = [6 + random.below(2), 2 + random.below(2)];
    const matrix = symmetric(count, signedNumbers(random));
    const cost = (items) => sumOf(pairsOf(items).map(([a, b]) => matrix[a][b]));
    const types = [{ minCount: 2, maxCount: 2, minSize: size, maxSize: size }];
    const optimum = bruteForce({ count, sense: 'max', mayLeaveOut: true, types, cost });
    return { problem: similarityGroups({ matrix, sizes: [size, size] }), optimum };
  },

  'bipartite-qp'(random) {
    const draw = signedNumbers(random);
    const matrix = range(5).map(() => range(5).map(draw));
    const rowWeights = range(5).map(draw);
    const worth = (rows) =>
      sumOf(rows.map((row) => rowWeights[row])) +
      sumOf(range(5).map((column) => Math.max(0, sumOf(rows.map((row) => matrix[row][column])))));
    return { problem: bipartiteQp({ matrix, rowWeights }), optimum: Math.max(...subsetsOf(5).map(worth)) };
  },

  'choice-clique'(random) {
    const weights = symmetric(12, signedNumbers(random));
    const worth = (code) => {
      const chosen = range(4).map((index) => 3 * index + (Math.floor(code / 3 ** index) % 3));
      return sumOf([...pairsOf(chosen), ...chosen.map((a) => [a, a])].map(([a, b]) => weights[a][b]));
    };
    const classes = range(12).map((vertex) => Math.floor(vertex / 3));
    return { problem: choiceClique({ classes, weights }), optimum: Math.max(...range(81).map(worth)) };
  },
};

/** Binary variables with a few rows that some choice meets exactly, or misses by one. */
export function hardRows(random) {
  const count = 6 + random.below(5);
  const costs = range(count).map(pick(random, [() => random.below(21) - 10, signedNumbers(random)]));
  const rows = range(1 + random.below(3)).map(() => {
    const size = wholeNumbers(random);
    const factors = range(count).map(() => pick(random, [1, 1, 1, -1, 0]) * size());
    const side = sumOf(factors.filter(() => random.below(2))) + random.below(3) - 1;
    return { factors, relation: pick(random, ['<=', '<=', '>=', '>=', '=']), side };
  });
  const worth = (chosen: number[]) => {
    const met = rows.every(({ factors, relation, side }) => {
      const total = sumOf(chosen.map((index) => factors[index]));
      return total === side || relation === (total < side ? '<=' : '>=');
    });
    return met ? sumOf(chosen.map((index) => costs[index])) : null;
  };
  const optimum = Math.min(...subsetsOf(count).map((chosen) => worth(chosen) ?? Infinity));
  return { costs, rows, worth, optimum };
}
