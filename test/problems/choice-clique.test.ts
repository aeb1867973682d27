import { describe, expect, it } from 'vitest';
import { check, choiceClique, createRandom, solve } from '../../src/index.js';
import { CliqueBrancher } from '../../src/problems/choice-clique/brancher.js';
import { CenteredGraph, lightestUsefulEdge } from '../../src/problems/choice-clique/centered.js';
import { DollSearch } from '../../src/problems/choice-clique/dolls.js';
import { halfEdgeBound } from '../../src/problems/choice-clique/half-edges.js';
import { CliqueRelaxation } from '../../src/problems/choice-clique/relaxation.js';
import { Clique } from '../../src/problems/choice-clique/tabu.js';
import { searchInline } from '../../src/problems/shared/depth-first.js';
import { listOf, sum } from '../support/lists.js';
import {
  expectClose,
  finish,
  forRandomCases,
  generatedProblem,
  keeper,
  readProblem,
} from '../support/quadratic.js';
import { casesOf, variantsOf } from '../support/seeds.js';

/** Classes of uneven sizes, with their vertices mixed, and at most `cliques` solutions. */
function randomProblem(random, weight, cliques) {
  const classes: number[] = [];
  const largest = 2 + random.below(5);
  for (let index = 0, count = 1; ; index++) {
    const size = 1 + random.below(largest);
    if (index > 0 && (count * size > cliques || random.below(25) === 0)) break;
    count *= size;
    classes.push(...listOf(size, () => index));
  }
  const lower = classes.map((_, row) => listOf(row + 1, weight));
  const weights = classes.map((_, row) =>
    classes.map((_, column) => lower[Math.max(row, column)][Math.min(row, column)]),
  );
  return choiceClique({ classes: random.shuffle(classes), weights });
}

function valueOf({ vertexWeights, edgeWeights }, chosen) {
  let value = 0;
  for (const from of chosen) {
    value += vertexWeights[from];
    for (const to of chosen) if (from < to) value += edgeWeights[from * vertexWeights.length + to];
  }
  return value;
}

function bruteForce(graph, classes = graph.classes, chosen: number[] = []) {
  if (chosen.length === classes.length) return valueOf(graph, chosen);
  return Math.max(...classes[chosen.length].map((vertex) => bruteForce(graph, classes, [...chosen, vertex])));
}

const justBelow = (value) => value - 1e-6 * (Math.abs(value) || 1);

describe('the exact method', () => {
  it('equals brute force, with and without its heuristic', () =>
    forRandomCases(200, async (random, weight) => {
      const problem = randomProblem(random, weight, 3000);
      const result = await solve(problem, { threads: 1, heuristics: random.below(6) === 0 });
      expect(result.status).toBe('optimal');
      expectClose(result.objective, bruteForce(problem.instance));
    }));

  it('finds the optimum with the semidefinite bound when the floor is just below it', () =>
    forRandomCases(120, (random, weight) => {
      const { instance } = randomProblem(random, weight, 10_000);
      const optimum = bruteForce(instance);
      const goal = keeper((chosen) => valueOf(instance, chosen), random, justBelow(optimum));
      const plan = { lightest: lightestUsefulEdge(instance, goal.floor()), dolls: [0], semidefinite: true };
      const allowed = new Uint8Array(instance.vertexWeights.length).fill(1);
      finish(searchInline(new CliqueBrancher(instance), { plan, allowed }, goal));
      expectClose(goal.best, optimum);
    }));

  it.each([
    ['A', 72, 6],
    ['B', 70, 2],
    ['C', 60, 4],
  ])('finds by the semidefinite bound what enumeration proves, for type %s', async (type, vertices, size) => {
    const problem = await generatedProblem('choice-clique', { type, vertices, 'class-size': size });
    const { objective } = await solve(problem, { threads: 1, heuristics: false });
    const goal = keeper((chosen) => valueOf(problem.instance, chosen), createRandom(1), objective! - 0.01);
    const plan = { lightest: -Infinity, dolls: [0], semidefinite: true };
    finish(
      searchInline(
        new CliqueBrancher(problem.instance),
        { plan, allowed: new Uint8Array(vertices).fill(1) },
        goal,
      ),
    );
    expect(goal.best).toBe(objective);
  });

  it('meets every clique above a fixed floor once, with any number of dolls and however it is interrupted', () =>
    forRandomCases(100, (random) => {
      const graph = new CenteredGraph(randomProblem(random, () => random.below(50), 1000).instance);
      const { classes, vertexWeights } = graph;
      const edgesAlone = { ...graph, vertexWeights: vertexWeights.map(() => 0) };
      const { enumeration, everything } = new DollSearch(graph);
      enumeration.useDolls(
        listOf(1 + random.below(classes.length), (count) =>
          bruteForce(edgesAlone, classes.slice(classes.length - count)),
        ),
      );
      const floor = bruteForce(graph) - 40.5;
      const met: string[] = [];
      const goal = { floor: () => floor, found: (chosen) => met.push(chosen.join()) };
      for (const open = [everything]; open.length > 0;) {
        open.push(...enumeration.search(0, vertexWeights, open.pop(), goal, 0).map(({ state }) => state));
      }
      const all = classes.reduce(
        (cliques, members) => cliques.flatMap((clique) => members.map((vertex) => [...clique, vertex])),
        [[]],
      );
      expect(met.sort()).toEqual(
        all
          .filter((clique) => valueOf(graph, clique) > floor)
          .map(String)
          .sort(),
      );
    }));

  it.each(
    variantsOf([
      ['A', 150, 3],
      ['C', 120, 5],
    ]),
  )(
    'gives one optimum for type %s on one and two threads, and valid bounds at a limit',
    async (type, vertices, size) => {
      const problem = await generatedProblem('choice-clique', { type, vertices, 'class-size': size });
      const alone = await solve(problem, { threads: 1, traceNodes: 20, onProgress: () => {} });
      expect(alone.status).toBe('optimal');
      expect(await solve(problem, { threads: 2, heuristics: false })).toMatchObject({
        status: 'optimal',
        objective: alone.objective,
      });
      const stopped = await solve(problem, { threads: 1, nodeLimit: 1, heuristics: false });
      expect(stopped.upperBound).toBeGreaterThanOrEqual(alone.objective!);
    },
  );
});

describe('the bounds', () => {
  it('keep the optimum in the reduction', () =>
    forRandomCases(100, (random, weight) => {
      const { instance } = randomProblem(random, weight, 500);
      const optimum = bruteForce(instance);
      const { bound, candidates } = halfEdgeBound(instance, instance.classes, justBelow(optimum));
      expect(bound).toBeGreaterThan(justBelow(optimum));
      expect(bruteForce(instance, candidates)).toBe(optimum);
    }));

  it('never cut off an optimum by the semidefinite bound, cold or warm, however early it is stopped', async () => {
    let close = 0;
    const covered = () => expect(close).toBeGreaterThan(casesOf(100));
    await forRandomCases({ count: 200, covered }, (random, weight) => {
      const { instance } = randomProblem(random, weight, 1000);
      const graph = new CenteredGraph(instance);
      const relaxation = new CliqueRelaxation(graph, { steps: 0, nodes: 0 });
      let candidates = graph.classes;
      for (let depth = 0, warm; depth < 3 && candidates.some((members) => members.length > 1); depth++) {
        const optimum = bruteForce(
          instance,
          candidates.map((members) => members.map((vertex) => graph.originals[vertex])),
        );
        const gap = Math.abs(halfEdgeBound(graph, candidates, -Infinity).bound - optimum);
        relaxation.load(candidates, warm, random);
        let best = Infinity;
        for (let sweep = 0; sweep < 30; sweep++) {
          relaxation.sweep();
          for (const share of [0, 1e-3, 0.05, 1])
            best = Math.min(
              best,
              relaxation.certify(share * gap, () => false),
            );
        }
        expect(best).toBeGreaterThanOrEqual(optimum);
        if (best - optimum < gap / 2) close++;
        warm = relaxation.save();
        candidates = candidates.map((members) =>
          members.length > 1 && random.below(3) === 0
            ? members.toSpliced(random.below(members.length), 1)
            : members,
        );
      }
    });
  });
});

describe('tabu', () => {
  it('keeps its weight equal to a recomputation', () =>
    forRandomCases(60, (random) => {
      const { instance } = randomProblem(random, () => random.below(101) - 50, 1e5);
      const clique = new Clique(
        instance,
        instance.classes.map((members) => members[0]),
      );
      for (let move = 0; move < 20; move++) {
        const vertex = random.below(instance.vertexWeights.length);
        const promised = clique.weight + clique.change(vertex);
        clique.replace(vertex);
        expect([promised, clique.weight]).toEqual(listOf(2, () => valueOf(instance, clique.chosen)));
      }
    }));

  it('reaches the optimum, and claims no proof', async () => {
    const problem = await generatedProblem('choice-clique', { type: 'C', vertices: 50, 'class-size': 5 });
    const { objective } = await solve(problem, { threads: 1, heuristics: false });
    const result = await solve(problem, { method: 'tabu' });
    expect(result).toMatchObject({ status: 'feasible', objective });
    expect(result.upperBound).toBeGreaterThan(objective!);
  });
});

it('has a compact model that equals brute force', () =>
  forRandomCases(15, async (random) => {
    const problem = randomProblem(random, () => random.below(41) / 2 - 10, 60);
    expectClose((await solve(problem, { method: 'compact' })).objective, bruteForce(problem.instance));
  }));

describe('input', () => {
  const head = 'param n := 3 ;\nparam m := 2 ;\n';
  const members = 'param V := [1,1] 1 [1,2] 1 [2,3] 1 ;\n';

  it('reads AMPL however it is spaced, and takes missing weights as 0', async () => {
    const text =
      'data;\nparam n:=3; param m:=2;\nparam V default 0 := [1, 1] 1 [ 1 2 ] 1 [1,3] 0\n[2,3]1;\nparam W := [3,2]-1.5 [1,3] -4 [3,3] 2; # note\nend;';
    expect(await solve(await readProblem('choice-clique', text))).toMatchObject({
      objective: 0.5,
      groups: [['2', '3']],
    });
  });

  it.each([
    ['', /param n is missing/],
    ['param n := 1000000000 ;', /1.*from 1 to 3000/],
    ['param k := 1 ;', /parameters are n, m, V and W/],
    [members, /must come before/],
    [head + members, /param W is missing/],
    [head + 'param V := [1,1] 1 [2,1] 1 ;', /3.*vertex 1 is in the classes 1 and 2/],
    [head + 'param V := [1,1] 1 [2,3] 1 ;', /vertex 2 is in no class/],
    [head + 'param V := [1,1] 1 [1,2] 1 [1,3] 1 ;', /class 2 has no vertex/],
    [head + members + 'param W := [1,4] 1 ;', /4.*a vertex must be .* from 1 to 3/],
    [head + members + 'param W := [1,3] [2,3] 1 ;', /a weight must be a number/],
    [head + members + 'param W := [1,3] 1 [3,1] 2 ;', /weight 2 here and 1 before/],
    [head + members + 'param W := [1,3] 1', /cut short/],
    [head + members + 'param W := [1,3] 1 ;\nend;\n7', /follows "end;"/],
  ])('refuses the file %j', (text, message) =>
    expect(readProblem('choice-clique', text)).rejects.toThrow(message),
  );

  it.each([
    [undefined, /classes must be an array/],
    [{ classes: [], weights: [] }, /1 to 3000 vertices/],
    [{ classes: [1, 2], weights: [[0, 1]] }, /weights must have 2 entries/],
    [
      {
        classes: [1, 2],
        weights: [
          [0, 1],
          [2, 0],
        ],
      },
      /symmetric/,
    ],
    [{ classes: [1], weights: [[Infinity]] }, /weights\[0\]\[0\] must be a number/],
  ])('refuses the input %j', (input, message) => expect(() => choiceClique(input)).toThrow(message));

  it('says what is wrong with a solution', () => {
    const problem = choiceClique({
      classes: ['x', 'x', 'y'],
      weights: [
        [1, 9, 2],
        [9, 0, 3],
        [2, 3, 4],
      ],
      labels: ['a', 'b', 'c'],
    });
    expect(check(problem, [['c', 'a']])).toEqual({ feasible: true, objective: 7 });
    expect(check(problem, [['a', 'b']]).reason).toMatch(/Class 1 is chosen from twice: a and b/);
    expect(check(problem, [['a']]).reason).toMatch(/No vertex of class 2/);
  });

  it.each([
    ['A', [1, 10], [0, 172]],
    ['B', [1, 10], [1, 100]],
    ['C', [-7, 7], [-50, 50]],
  ])('generates type %s within its ranges', async (type, vertexRange, [low, high]) => {
    const { instance } = await generatedProblem('choice-clique', { type, vertices: 100, 'class-size': 4 });
    expect(instance.classes.map(({ length }) => length)).toEqual(listOf(25, () => 4));
    expect([Math.min(...instance.vertexWeights), Math.max(...instance.vertexWeights)]).toEqual(vertexRange);
    const edges = instance.edgeWeights.filter((_, at) => at % 101 > 0);
    expect(edges.every((weight) => Number.isInteger(weight) && weight >= low && weight <= high)).toBe(true);
    expect(Math.abs(sum(edges) / edges.length - (type === 'A' ? 66 : (low + high) / 2))).toBeLessThan(5);
  });

  it.each([
    [{ type: 'D', vertices: 4, 'class-size': 2 }, /--type/],
    [{ type: 'A', vertices: 5, 'class-size': 2 }, /must divide/],
  ])('refuses to generate %j', (options, message) =>
    expect(generatedProblem('choice-clique', options)).rejects.toThrow(message),
  );
});
