import { readFileSync } from 'node:fs';
import { expect, onTestFinished, vi } from 'vitest';
import {
  binPacking,
  coloring,
  createRandom,
  defineProblem,
  pathModel,
  routing,
  solve,
  verify,
} from '../../src/index.js';
import { Lister } from '../../src/problems/biclique/finish/listing.js';
import { bicliqueProblem } from '../../src/problems/biclique/problem.js';
import { drawJob, inputOf } from '../problems/cutting/support.js';
import { variableProblem } from '../support/fixtures/variable-problems.js';
import { allWalks, dice, drawGraph, drawSymmetric } from '../support/paths.js';
import { drawWithVariables } from '../support/variables.js';
import { maybeCosted, uniformInstance } from '../support/biclique.js';
import { listOf, range, sum } from '../support/lists.js';
import { drawMixed, mixedProblem } from '../support/mixed.js';
import { scratch } from '../support/scratch.js';

export const freshPath = (ending = '.jsonl') => scratch(`certificate${ending}`);

export const stepsIn = (path: string) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export const verifySteps = (problem, steps) =>
  verify(problem, () => steps.map((step) => `${JSON.stringify(step)}\n`));

export const rejection = (reason: RegExp, line = expect.any(Number)) => ({
  verified: false,
  line,
  reason: expect.stringMatching(reason),
});

/** Each copy of a value with one of its numbers changed. */
export function* altered(value, change) {
  if (typeof value === 'number') yield change(value);
  else if (typeof value === 'object' && value !== null)
    for (const key of Object.keys(value))
      for (const entry of altered(value[key], change))
        yield Array.isArray(value) ? value.with(Number(key), entry) : { ...value, [key]: entry };
}

/** Solves, and expects a certificate that proves just what the result says. */
export async function certify(problem, options = {}, certificate = freshPath()) {
  const result = await solve(problem, { threads: 1, certificate, ...options });
  const { status, objective, lowerBound, upperBound } = result;
  const verification = await verify(problem, certificate);
  expect(verification).toEqual({
    verified: true,
    status,
    objective,
    lowerBound,
    upperBound,
    lines: expect.any(Number),
  });
  return { result, steps: certificate.endsWith('.gz') ? [] : stepsIn(certificate) };
}

export function drawBiclique(seed: number, services = 12) {
  const random = createRandom(seed);
  const clients = [5, 10, 14, 20, 40][random.below(5)];
  const instance = uniformInstance(services, clients, 2 + random.below(3), 0.05 + 0.75 * random.real(), seed);
  const weight = [() => 1, () => 1, () => random.below(4), () => 1e5 + random.below(1000)][random.below(4)];
  return bicliqueProblem(maybeCosted({ ...instance, weights: instance.weights.map(weight) }, seed, 4));
}

/** Its proof takes some dozens of nodes, by the finish or by pairs. */
export const larger = (seed = 1) => bicliqueProblem(uniformInstance(22, 20, 4, 0.35, seed));

/** For the rest of the test, even a short list is thinned if it can be. */
export function drawThinned(seed: number) {
  const light = 0.2 + (seed % 7) / 10;
  const spy = vi.spyOn(Lister.prototype, 'list').mockImplementation(async function () {
    const thinned = await this.thinned([light, light + (seed % 3) / 5]);
    return thinned === 'too thin' ? listAsUsual.call(this) : thinned;
  });
  onTestFinished(() => spy.mockRestore());
  return drawBiclique(seed, 16);
}

const listAsUsual = Lister.prototype.list;

/** Mycielski's graph of a five-cycle, whose LP bound is far from its four colours, with random further edges. */
export function drawColoring(seed: number) {
  const random = createRandom(seed);
  const edges = range(5).flatMap((a) => [
    [a, (a + 1) % 5],
    [a + 5, (a + 1) % 5],
    [a + 5, (a + 4) % 5],
    [a + 5, 10],
  ]);
  for (let more = random.below(8); more > 0; more--) edges.push(random.shuffle(range(14)).slice(0, 2));
  return coloring({ edges });
}

export function drawPacking(seed: number) {
  const random = createRandom(seed);
  const unit = [1, 1, 99_999_989][random.below(3)];
  const weights = listOf(4 + random.below(8), () => unit * (6 + random.below(12)) + random.below(unit));
  const demands = random.below(2) === 0 ? weights.map(() => random.below(5)) : undefined;
  return binPacking({ capacity: 31 * unit, weights, demands });
}

/** It needs four bins, although the LP fits it into three. */
export function drawHardPacking(seed: number) {
  return binPacking({
    capacity: 81,
    weights: createRandom(seed).shuffle([4, 6, 6, 9, 16, 29, 32, 37, 40, 62]),
  });
}

/** Several stock lengths and materials, at prices in cents. */
export function drawStock(seed: number) {
  const job = drawJob(seed, 14);
  const stock = job.stock.map((bar) => ({ ...bar, cost: Number(bar.cost.toFixed(2)) }));
  return binPacking(inputOf({ ...job, stock }));
}

const inWholeNumbers = (instance, factor: number) => ({
  ...instance,
  constraints: instance.constraints.map(({ terms, relation, rightHandSide }) => ({
    terms: terms.map(([weight, quantity]) => [Math.round(factor * weight), quantity]),
    relation,
    rightHandSide: Math.round(factor * rightHandSide),
  })),
  ordered: false,
  unit: 1,
});

/** A user's problem with demands, usages, types, data and side constraints, all in whole numbers. */
export function drawDefined(seed: number, options = {}) {
  return mixedProblem(inWholeNumbers(drawMixed(seed, options).instance, 2));
}

/** Groups of one or two items, each quick or safe, under a limit on risk. Only a split on a single group tells the two apart. */
export function drawChoices(seed: number) {
  const random = createRandom(seed);
  const risks = listOf(3 + random.below(3), () => 3 + random.below(7));
  const riskOf = (items, { quick }) => (quick ? sum(items.map((item) => risks[item])) : 0);
  const [demands, most] = [risks.map(() => 1 + random.below(2)), 5 + random.below(12)];
  return defineProblem({
    name: 'choices',
    sense: 'min',
    usage: 'exactly-once',
    items: () => risks.length,
    demands: () => demands,
    groupTypes: () => [{ maxSize: 1 + (seed % 2) }],
    data: () => [{ quick: true }, { quick: false }],
    cost: (_, items, __, data) => 50 + items[0] - 2 * riskOf(items, data),
    integerCosts: true,
    variables: () => ['risk'],
    measure: (_, items, __, data) => [[riskOf(items, data), 'risk']],
    constraints: () => [{ terms: [[1, 'risk']], relation: '<=', rightHandSide: most }],
  })(null);
}

/** A user's problem with integer master variables, of which some have no upper limit. */
export function drawWithMasterVariables(seed: number) {
  const instance = inWholeNumbers(drawWithVariables(seed).instance, 2);
  const masterVariables = instance.masterVariables.map(
    ({ cost, coefficient, lower = 0, upper = Infinity, ...rest }) => ({
      ...rest,
      cost: Math.round(cost),
      integer: true,
      lower: Math.max(lower, -3),
      upper: Math.round(cost) * (instance.sense === 'min' ? 1 : -1) > 0 ? upper : Math.min(upper, 4),
      ...(coefficient && { coefficient: Math.sign(coefficient) * Math.ceil(Math.abs(coefficient)) }),
    }),
  );
  const types = instance.types.map((type) => ({ ...type, fractional: false }));
  const demands = instance.demands.map(Math.ceil);
  const copies = demands.map((demand, item) =>
    masterVariables.reduce(
      (most, { coefficient = 1, lower, upper, item: own }) =>
        most - (own === item ? Math.min(0, coefficient * (coefficient > 0 ? lower : upper)) : 0),
      demand,
    ),
  );
  return variableProblem({ ...instance, masterVariables, types, demands, copies, cuts: [] });
}

/** A user's problem of paths with every kind of rule, in units of a quarter. Null if a graph has a cycle without items. */
export function drawPaths(seed: number, mostItems = 9) {
  const die = dice(seed);
  const { upTo, chance } = die;
  const items = range(4 + upTo(mostItems - 4));
  const plain = chance(0.7);
  const graphs = listOf(1 + upTo(1), () =>
    plain && chance(0.4) ? drawSymmetric(die, items) : drawGraph(die, items, plain),
  );
  const isIdle = ({ vertices, sink }, { from, to, item }) =>
    to !== sink && to <= from && (item ?? vertices[to].item) === undefined;
  for (const graph of graphs) Object.assign(graph, { arcs: graph.arcs.filter((arc) => !isIdle(graph, arc)) });
  if (graphs.some((graph) => !allWalks(graph))) return null;
  const types = graphs.map(() => ({
    maxCount: 1 + upTo(4),
    minSize: chance(0.15) ? 2 : 1,
    maxSize: 2 + upTo(6),
  }));
  const demands = chance(0.2) ? items.map(() => 1 + upTo(1)) : undefined;
  const tolls =
    graphs.some(({ arcs }) => arcs.some(({ measures }) => measures)) && chance(0.5) ? [upTo(3)] : [];
  const model = pathModel({
    graph: (graphs, type) => ({
      ...graphs[type],
      arcs: graphs[type].arcs.map((arc) => ({ ...arc, cost: arc.cost / 4 })),
    }),
    groupTypes: () => types,
    data: !plain,
  });
  return defineProblem({
    name: 'paths',
    sense: chance(0.6) ? 'min' : 'max',
    usage: chance(plain ? 0.7 : 0.3) ? 'exactly-once' : 'at-most-once',
    items: () => items.length,
    demands: () => demands,
    ...model,
    // Apart from the problem, it refuses no path without items.
    variables: (graphs) => model.variables(graphs),
    costUnit: () => 0.25,
    constraints: () => tolls.map((most) => ({ terms: [[1, 'toll']], relation: '<=', rightHandSide: most })),
  })(graphs);
}

/** So many customers that the LP is seldom whole, with or without windows, and distances in tenths. */
export function drawRoutes(seed: number, count = 14) {
  const { upTo, chance } = dice(seed);
  const points = listOf(count + 1, () => [upTo(40), upTo(40)]);
  const timed = chance(0.5);
  return routing({
    depot: {},
    customers: listOf(count, () => ({
      demand: 1 + upTo(8),
      ...(timed && { service: 5, window: [upTo(80)].flatMap((ready) => [ready, ready + 60 + upTo(30)]) }),
    })),
    distances: points.map(([x, y]) => points.map(([u, v]) => Math.floor(10 * Math.hypot(x - u, y - v)) / 10)),
    capacity: 14 + upTo(14),
  });
}
