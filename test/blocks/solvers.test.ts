import type { Highs } from 'highs';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadHighs } from '../../src/highs/runtime.js';
import type { Constraints } from '../../src/model/matrix-model.js';
import { createRandom, type Random } from '../../src/model/random.js';
import { HighsSolver } from '../../src/pricing/oracles/blocks/highs-solver.js';
import { withPathCuts } from '../../src/pricing/oracles/blocks/path-cuts.js';
import { PointList } from '../../src/pricing/oracles/blocks/point-list.js';
import { blockSolver, type BlockQuery, type BlockSolver } from '../../src/pricing/oracles/blocks/solver.js';
import { impliedBounds } from '../../src/pricing/oracles/blocks/domain.js';
import { forSeeds } from '../support/seeds.js';

let highs: Highs;
beforeAll(async () => void (highs = await loadHighs()));

type Variable = [lower: number, upper: number, whole: number];
type Row = [lower: number, coefficients: number[], upper: number];

/** Variable 1 has an entry in every row, even if that is 0. */
function blockOf(variables: Variable[], rows: Row[]): Constraints {
  const entries = rows.map(([, row]) => row.flatMap((value, at) => (value || at === 1 ? [[at, value]] : [])));
  let start = 0;
  return {
    lower: Float64Array.from(variables, ([lower]) => lower),
    upper: Float64Array.from(variables, ([, upper]) => upper),
    integrality: Int32Array.from(variables, ([, , whole]) => whole),
    rowLower: Float64Array.from(rows, ([lower]) => lower),
    rowUpper: Float64Array.from(rows, ([, , upper]) => upper),
    rowStarts: Int32Array.from([0, ...entries.map((row) => (start += row.length))]),
    variables: Int32Array.from(entries.flat(), ([at]) => at),
    coefficients: Float64Array.from(entries.flat(), ([, value]) => value),
  };
}

const times = <Value>(count: number, make: (at: number) => Value): Value[] =>
  Array.from({ length: count }, (_, at) => make(at));
const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, value, at) => sum + value * b[at], 0);

/** Rows around a hidden point, which a few of them miss. */
function randomRows(random: Random, variables: Variable[], count: number): Row[] {
  const hidden = variables.map(([lower, upper]) => Math.max(lower, Math.min(upper, random.below(5) - 1)));
  return times(count, () => {
    const unit = [1, 1, 0.25, 0.1, 30][random.below(5)];
    const row = variables.map(() => (random.below(variables.length) < 4 ? unit * (random.below(13) - 5) : 0));
    const middle = dot(row, hidden) + (random.below(25) === 0 ? 7.5 * unit : 0);
    const [low, high] = [middle - unit * random.below(6), middle + unit * random.below(6)];
    const kinds: Row[] = [
      [-Infinity, row, high],
      [-Infinity, row, high],
      [low, row, Infinity],
      [low, row, high],
      [middle, row, middle],
    ];
    return kinds[random.below(5)];
  });
}

function integerBlock(random: Random, size: number): Constraints {
  const variables = times<Variable>(random.below(size), () =>
    random.below(4) ? [0, 1, 1] : [random.below(2) - 1, 2, 1],
  );
  return blockOf(variables, randomRows(random, variables, random.below(6)));
}

function mixedBlock(random: Random): Constraints {
  const kinds: Variable[] = [
    [0, 1, 1],
    [0, 1, 1],
    [-3, 6, 1],
    [0, 4.5, 0],
    [0, Infinity, 0],
    [-Infinity, Infinity, 0],
    [-Infinity, 2, 0],
  ];
  const variables = times(1 + random.below(14), () => kinds[random.below(kinds.length)]);
  return blockOf(variables, randomRows(random, variables, random.below(12)));
}

/** One or two capacities, perhaps behind a switch, with rows that tie items to the switch or keep them apart. */
function packingBlock(random: Random, size: number): Constraints {
  const count = 2 + random.below(size);
  const variables = times<Variable>(count, (at) => [0, at > 0 && random.below(5) === 0 ? 3 : 1, 1]);
  const unit = [1, 1, 0.37, 1e5][random.below(4)];
  const pair = (a: number, b: number, value: number) =>
    times(count, (at) => (at === a ? 1 : at === b ? value : 0));
  const rows = times<Row>([0, 1, 1, 1, 2][random.below(5)], () => {
    const weights = times(count, () => unit * (random.below(30) - 2));
    const capacity = unit * random.below(8 * count);
    if (random.below(4) === 0) return [-capacity, weights.map((weight) => -weight), Infinity];
    return random.below(2) ? [-Infinity, weights, capacity] : [-Infinity, weights.with(0, -capacity), 0];
  });
  if (random.below(2))
    for (let at = 1; at < count; at++) rows.push([-Infinity, pair(at, 0, -variables[at][1]), 0]);
  if (random.below(3) === 0)
    rows.push(...times<Row>(count, () => [-Infinity, pair(random.below(count), random.below(count), 1), 1]));
  return blockOf(variables, rows);
}

/** Production, stock, a setup and perhaps backlog for each period, with capacities that may bind. */
function lotSizingBlock(random: Random): Constraints {
  const periods = 2 + random.below(6);
  const variables = times(periods, (): Variable[] => [
    [0, Infinity, 0],
    [0, random.below(2) ? 40 : Infinity, 0],
    [0, 1, 1],
    [0, random.below(3) ? 0 : 15, 0],
  ]).flat();
  const rowOf = (terms: Record<number, number>) => variables.map((_, at) => terms[at] ?? 0);
  const rows = times(periods, (period): Row[] => {
    const [at, demand, unit] = [4 * period, 2.5 * random.below(6), [1, 1, -1, 2][random.below(4)]];
    const balance = rowOf({
      [at - 3]: unit,
      [at - 1]: -unit,
      [at]: unit * (1 + random.below(2)),
      [at + 1]: -unit,
      [at + 3]: unit,
    });
    const setup = at + 2 - (period > 0 && random.below(5) === 0 ? 4 : 0);
    return [
      [unit * demand, balance, unit > 0 && random.below(5) === 0 ? Infinity : unit * demand],
      [-Infinity, rowOf({ [at]: 1, [setup]: -[12, 60, 1e4][random.below(3)] }), random.below(8) ? 0 : 3],
    ];
  });
  return blockOf(variables, rows.flat());
}

function isPoint(block: Constraints, point: Float64Array, slack = 1e-7): boolean {
  const { rowStarts, variables, coefficients } = block;
  const within = (lower: number, value: number, upper: number) =>
    value >= lower - slack && value <= upper + slack;
  return (
    point.every(
      (value, at) =>
        within(block.lower[at], value, block.upper[at]) &&
        (!block.integrality[at] || Number.isInteger(value)),
    ) &&
    block.rowLower.every((lower, row) => {
      let sum = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        sum += coefficients[entry] * point[variables[entry]];
      return within(lower, sum, block.rowUpper[row]);
    })
  );
}

function allPoints(block: Constraints): Float64Array[] {
  const points: Float64Array[] = [];
  const point = block.lower.slice();
  const visit = (at: number) => {
    if (at === point.length) return void (isPoint(block, point) && points.push(point.slice()));
    for (point[at] = block.lower[at]; point[at] <= block.upper[at]; point[at]++) visit(at + 1);
  };
  visit(0);
  return points;
}

/** The least cost, which is Infinity in an empty block and -Infinity in an unbounded one. */
type Reference = (block: Constraints, costs: Float64Array) => number;

const bruteForce: Reference = (block, costs) =>
  allPoints(block).reduce((least, point) => Math.min(least, dot(costs, point)), Infinity);

const byHighs: Reference = (block, costs) =>
  highs.withModel((model) => {
    const size = { numCols: costs.length, numRows: block.rowLower.length };
    model.options.set({ output_flag: false, presolve: 'off', mip_rel_gap: 0, mip_abs_gap: 0 });
    model.options.set({ mip_feasibility_tolerance: 1e-9, mip_heuristic_run_feasibility_jump: false });
    const { lower, upper, integrality, rowLower, rowUpper, rowStarts, variables, coefficients } = block;
    const matrix = {
      ...size,
      format: 'csr',
      starts: rowStarts,
      indices: variables,
      values: coefficients,
    } as const;
    model.passModel({
      ...size,
      colCost: costs,
      colLower: lower,
      colUpper: upper,
      integrality,
      rowLower,
      rowUpper,
      matrix,
    });
    const { modelStatus } = model.run();
    if (modelStatus === highs.constants.modelStatus.optimal) return model.getObjectiveValue();
    return costs.some(Boolean) &&
      byHighs(
        block,
        costs.map(() => 0),
      ) === 0
      ? -Infinity
      : Infinity;
  });

function randomNode(random: Random, block: Constraints): Constraints {
  const [lower, upper] = [block.lower.slice(), block.upper.slice()];
  for (let count = random.below(4); count > 0 && lower.length > 0; count--) {
    const at = random.below(lower.length);
    (random.below(2) ? lower : upper)[at] = Math.max(lower[at], Math.min(upper[at], random.below(3)));
  }
  return { ...block, lower, upper };
}

type SolverOf = (block: Constraints) => BlockSolver;

/** Makes a list for each query that the last one does not suit. */
const listSolver: SolverOf = (block) => {
  const other = blockSolver(highs, block);
  let list: PointList | undefined;
  let name = 'none';
  return {
    get name() {
      return name;
    },
    solve(query) {
      if (!list?.suits(query)) (list = new PointList(block, query)).extend(1e7);
      if (list.isComplete) name = 'list';
      return (list.isComplete ? list : other).solve(query);
    },
    dispose: () => other.dispose(),
  };
};

/** Puts a series of queries to one solver, as a tree search does, and checks each answer. */
function check(
  random: Random,
  block: Constraints,
  reference: Reference,
  solverOf: SolverOf,
  seen: Set<string>,
): void {
  const solver = solverOf(block);
  let node = block;
  let hasPoint = false;
  for (let round = 0; round < 8; round++) {
    if (round % 3 === 2) [node, hasPoint] = [randomNode(random, block), false];
    const plain = block.lower.map(() => (random.below(6) ? (random.below(2001) - 1200) / 100 : 0));
    // Setups and switches mostly cost, so that the LP leaves them open.
    if (round % 2)
      block.upper.forEach((most, at) => (most > 4 || at === 0) && (plain[at] = Math.abs(plain[at])));
    const scale = 10 ** (random.below(15) - 6);
    const costs = plain.map((cost) => scale * cost);
    const optimum = scale * reference(node, plain);
    const near = Number.isFinite(optimum) ? optimum : 0;
    const below = [Infinity, 0, near + 3 * scale, near + 1e-4 * scale, near - 1e-4 * scale][random.below(5)];
    const noise = 1e-6 * scale;
    const query: BlockQuery = {
      ...node,
      costs,
      below,
      tolerance: 1e-8 * scale,
      hasPoint: () => hasPoint,
      shouldStop: () => false,
    };
    const { points, bound, ray } = solver.solve(query);
    const values = points.map((point) => dot(costs, point));
    expect(points.every((point) => isPoint(node, point))).toBe(true);
    expect(values.every((value, at) => value < below && value >= (values[at - 1] ?? value))).toBe(true);
    expect(new Set(points.map(String)).size).toBe(points.length);
    expect(bound).toBeLessThanOrEqual(optimum + noise);
    if (ray) {
      const cone = (bounds: Float64Array) => bounds.map((value) => (Number.isFinite(value) ? 0 : value));
      const sides = {
        lower: cone(node.lower),
        upper: cone(node.upper),
        rowLower: cone(node.rowLower),
        rowUpper: cone(node.rowUpper),
      };
      expect(isPoint({ ...node, ...sides, integrality: node.integrality.map(() => 0) }, ray)).toBe(true);
      expect(dot(costs, ray)).toBeLessThan(0);
    }
    expect(Boolean(ray)).toBe(optimum === -Infinity);
    // Only a search that has a point may end early.
    if (points.length === 0 && !ray) expect(bound).toBeGreaterThanOrEqual(Math.min(below, optimum) - noise);
    if (!ray && optimum < below - noise) expect(points.length).toBeGreaterThan(0);
    seen.add(ray ? 'ray' : optimum === Infinity ? 'empty' : points.length > 0 ? 'point' : 'bound');
    hasPoint ||= points.length > 0;
  }
  seen.add(solver.name);
  solver.dispose();
}

describe('the solver of a block', () => {
  const usual: SolverOf = (block) => blockSolver(highs, block);
  const onHighs: SolverOf = (block) => new HighsSolver(highs, block);
  const small = (random: Random) => (random.below(2) ? integerBlock(random, 10) : packingBlock(random, 8));

  it.each<[string, number, (random: Random) => Constraints, Reference, SolverOf, string[]]>([
    [
      'brute force on integer blocks',
      400,
      (random) => integerBlock(random, 11),
      bruteForce,
      usual,
      ['empty', 'point', 'bound'],
    ],
    [
      'brute force on packing blocks',
      800,
      (random) => packingBlock(random, 9),
      bruteForce,
      usual,
      ['knapsack', 'stable set', 'mip'],
    ],
    [
      'HiGHS on larger packing blocks',
      80,
      (random) => packingBlock(random, 50),
      byHighs,
      usual,
      ['point', 'bound'],
    ],
    ['HiGHS on mixed blocks', 300, mixedBlock, byHighs, usual, ['ray', 'empty', 'point', 'bound']],
    ['HiGHS on lot sizing', 150, lotSizingBlock, byHighs, usual, ['point', 'bound']],
    ['brute force when it lists', 200, small, bruteForce, listSolver, ['list']],
    ['HiGHS when it lists mixed blocks', 60, mixedBlock, byHighs, listSolver, ['list']],
    ['brute force when it turns to HiGHS', 100, small, bruteForce, onHighs, ['empty', 'point', 'bound']],
  ])('agrees with %s', (_, count, make, reference, solverOf, kinds) => {
    const seen = new Set<string>();
    const covered = () => expect([...seen]).toEqual(expect.arrayContaining(kinds));
    return forSeeds({ count, covered }, (seed: number) => {
      const random = createRandom(seed);
      check(random, make(random), reference, solverOf, seen);
    });
  });

  it('cuts off no point of lot sizing', () =>
    forSeeds(100, (seed: number) => {
      const block = lotSizingBlock(createRandom(seed));
      const { rowLower, rowStarts, variables, coefficients } = withPathCuts(block);
      for (let cut = block.rowLower.length; cut < rowLower.length; cut++) {
        const costs = block.lower.map(() => 0);
        for (let entry = rowStarts[cut]; entry < rowStarts[cut + 1]; entry++)
          costs[variables[entry]] = coefficients[entry];
        expect(byHighs(block, costs)).toBeGreaterThanOrEqual(rowLower[cut] - 1e-4);
      }
    }));

  describe('on a block that its LP says nothing about', () => {
    // Twice a sum of whole numbers is odd only with the last variable, which costs 1.
    const parity = (size: number) =>
      blockOf(
        times<Variable>(size, () => [0, 1, 1]),
        [[size / 2 + 1, times(size, (at) => (at < size - 1 ? 2 : 1)), size / 2 + 1]],
      );
    const queryOf = (block: Constraints): BlockQuery => ({
      ...block,
      costs: block.lower.map((_, at) => (at < block.lower.length - 1 ? 0 : 1)),
      below: 0.5,
      tolerance: 1e-9,
      hasPoint: () => false,
      shouldStop: () => false,
    });

    it('claims nothing if it is stopped, and else lets HiGHS finish', () => {
      const block = parity(60);
      const solver = usual(block);
      expect(solver.solve({ ...queryOf(block), shouldStop: () => true }).bound).toBeLessThan(1e-6);
      expect(solver.solve(queryOf(block))).toEqual({ points: [], bound: expect.closeTo(0.5, 6) });
      solver.dispose();
    });

    it('lists it once that pays', () => {
      const block = parity(16);
      const solver = usual(block);
      for (let round = 0; round < 100 && solver.name !== 'list'; round++) solver.solve(queryOf(block));
      expect([solver.name, solver.solve(queryOf(block))]).toEqual(['list', { points: [], bound: 1 }]);
      solver.dispose();
    });
  });

  it.each([1e6, 1e9, 1e12])('pays for a switch whose coefficient is %d', (huge) => {
    const variables: Variable[] = [
      [0, Infinity, 0],
      [0, Infinity, 0],
      [0, 1, 1],
      [0, 1, 1],
    ];
    const block = blockOf(variables, [
      [-Infinity, [1, 0, -huge, 0], 0],
      [-Infinity, [0, 1, 0, -huge], 0],
      [0.5, [1, 1, 0, 0], Infinity],
    ]);
    const solver = usual(block);
    const query = {
      ...block,
      below: Infinity,
      tolerance: 1e-9,
      hasPoint: () => false,
      shouldStop: () => false,
    };
    const { points, bound } = solver.solve({ ...query, costs: Float64Array.of(1, 2, 9, 3) });
    expect([points[0], bound]).toEqual([Float64Array.of(0, 0.5, 0, 1), expect.closeTo(4, 8)]);
    solver.dispose();
  });

  it('passes over a ray that gains less than the tolerance', () => {
    const block = blockOf(
      [
        [0, Infinity, 0],
        [0, Infinity, 0],
        [0, 1, 1],
      ],
      [[0, [1, -1, -2], 0]],
    );
    const solver = blockSolver(highs, block);
    const costs = Float64Array.of(1, -1 - 1e-7, -5);
    const query = {
      ...block,
      costs,
      below: Infinity,
      hasPoint: () => false,
      shouldStop: () => false,
    };
    expect(solver.solve({ ...query, tolerance: 1e-8 }).ray).toEqual(Float64Array.of(1, 1, 0));
    const { points, bound, ray } = solver.solve({ ...query, tolerance: 1e-6 });
    expect([points[0], ray]).toEqual([Float64Array.of(2, 0, 1), undefined]);
    expect(bound).toBeCloseTo(-3, 5);
    solver.dispose();
  });
});

describe('implied bounds', () => {
  it('hold for every point', () =>
    forSeeds(500, (seed: number) => {
      const block = integerBlock(createRandom(seed), 9);
      const tight = { ...block, ...impliedBounds(block) };
      expect(allPoints(tight)).toEqual(allPoints(block));
    }));

  it('reach integers that have no bounds of their own', () => {
    const block = blockOf(
      [
        [0, Infinity, 1],
        [-Infinity, Infinity, 1],
        [0, 1, 1],
      ],
      [
        [0, [-2, 1, 0], 1],
        [-Infinity, [3, 0, -10], 0],
      ],
    );
    expect(impliedBounds(block)).toEqual({
      lower: Float64Array.of(0, 0, 0),
      upper: Float64Array.of(3, 7, 1),
    });
  });
});
