import { describe, expect, it } from 'vitest';
import { checkOracle, coloring, createRandom, InputError, solve } from '../../src/index.js';
import { readColoring } from '../../src/problems/coloring/read.js';
import { agreesOn, bruteForce, expectOptimum, unaided, VARIANTS } from '../support/grouping.js';
import { range } from '../support/lists.js';
import { variantsOf } from '../support/seeds.js';
import { sourceFromText } from '../support/source.js';

function graphOf(count: number, density: number, random) {
  const edges = range(count).flatMap((a) => range(a).map((b) => [a, b]));
  return { vertices: range(count), edges: edges.filter(() => random.real() < density) };
}

function draw(seed: number) {
  const random = createRandom(seed);
  const count = 10 - random.below(2) * random.below(11);
  const graph = graphOf(count, [0, 0.3, 0.5, 0.5, 0.7, 1][random.below(6)], random);
  const cost = (items) => (graph.edges.some((edge) => edge.every((end) => items.includes(end))) ? null : 1);
  return { problem: coloring(graph), optimum: bruteForce({ count, sense: 'min', cost }) };
}

const drawUnaided = (seed: number) => {
  const { problem, optimum } = draw(seed);
  return { problem: unaided(problem), optimum };
};

/** Mycielski's graphs have no triangle and need ever more colours, so the LP's bound falls short. */
function mycielski(colors: number) {
  let [count, edges] = [2, [[0, 1]]];
  for (let needed = 2; needed < colors; needed++, count = 2 * count + 1) {
    const shadows = edges.flatMap(([a, b]) => [
      [a, b + count],
      [a + count, b],
    ]);
    edges = [...edges, ...shadows, ...range(count).map((vertex) => [vertex + count, 2 * count])];
  }
  return coloring({ edges });
}

describe('equals brute force', () => {
  it('by default', () => agreesOn(draw, 60));
  it.each(VARIANTS)('without presolve, with %j', (options) => agreesOn(drawUnaided, 30, options));
  it('with MIP pricing', () => agreesOn(drawUnaided, 8, { pricing: ['local-search', 'mip'] }));
  it('with the compact model', () => agreesOn(drawUnaided, 10, { method: 'compact' }));
  it('on two threads', () => agreesOn(drawUnaided, 12, { threads: 2, heuristics: false }));
});

it.each(
  variantsOf(
    [
      [4, { enumeration: false, threads: 1 }],
      [4, { enumeration: false, threads: 2 }],
      [5, { threads: 2 }],
    ],
    2,
  ),
)('grows a tree to prove that a graph needs %i colours, with %j', async (colors, options) => {
  expect((await expectOptimum(mycielski(colors), colors, options)).nodes).toBeGreaterThan(1);
});

it.each(['local-search', 'independent-set'])(
  'has a sound oracle %s, also past one word of bits',
  async (name) => {
    const problem = coloring(graphOf(70, 0.6, createRandom(1)));
    const { improvable, missed } = await checkOracle(problem, name, { cases: 40, reference: 'exhaustive' });
    expect(missed).toBeLessThan(improvable / 2);
  },
);

it('colours by tabu search alone', async () => {
  expect(await solve(mycielski(4), { method: 'tabu', threads: 1 })).toMatchObject({
    status: 'feasible',
    objective: 4,
  });
});

describe('the DIMACS reader', () => {
  const read = (text: string) => readColoring(sourceFromText('graph.col', text, {}));

  it.each([
    'c a path\np edge 4 2\ne 1 2\nc between\ne 2 3\n',
    'A title\r\np col 4 4\r\n e 1 2\r\ne 2 1\r\n\r\ne 3 2\r\ne 2 3',
    'p edge 4 2\nn 1 7\ne 1 2\ne 2 3\n',
    'p edge 4 3\ne 1 2\ne 2 3\ne 4 4\n',
  ])('reads %j', (text) => {
    expect(read(text).neighbors.map((others) => [...others])).toEqual([[1], [0, 2], [1], []]);
  });

  it.each([
    ['c nothing\n', /graph.col/],
    ['e 1 2\np edge 2 1\n', /1.*must come before/],
    ['p edge 2 1\ne 1 3\n', /2.*vertex/],
    ['p edge 2 1\nx 1 2\n', /2.*start with c, p or e/],
    ['p edge 9 5\ne 1 2\n', /announces 5 edges/],
    ['p edge 2 0\np edge 2 0\n', /p line already/],
    ['p edge 1000000000 0\n', /number of vertices/],
  ])('refuses %j', (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });
});

it.each([
  [undefined, /edges must be an array/],
  [{ edges: [['a']] }, /edges\[0\] must hold two/],
  [{ edges: [['a', 'a']] }, /joins 'a' to itself/],
  [{ edges: [['a', null]] }, /a label must be/],
  [{ edges: [], vertices: [1, '1'] }, /holds '1' twice/],
])('refuses %j', (input, message) => expect(() => coloring(input)).toThrow(message));
