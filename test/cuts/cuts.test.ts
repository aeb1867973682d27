import { describe, expect, it } from 'vitest';
import { Subproblem } from '../../src/formulations/grouping/subproblem.js';
import { CutPool } from '../../src/cuts/pool.js';
import { separateSubsetRows } from '../../src/cuts/subset-rows.js';
import { createRandom, searchOracle, solve } from '../../src/index.js';
import { rowOfCut } from '../../src/model/cut.js';
import { Grouping } from '../../src/formulations/grouping/grouping.js';
import { CutTable } from '../../src/master/cut-table.js';
import { Prices } from '../../src/model/prices.js';
import { decode, encode } from '../../src/tree/codec.js';
import { bruteForce, expectOptimum } from '../support/grouping.js';
import { listOf, range, subsetsOf } from '../support/lists.js';
import { scratch } from '../support/scratch.js';
import { casesOf, forSeeds } from '../support/seeds.js';
import teams, { drawTeams, teamCost } from './fixtures/teams.js';

function coefficientOf({ items: members, weights, divisor = 2, memory, steps, directed }, items) {
  const isStep = (from, to) =>
    steps.some(([a, b]) => (a === from && b === to) || (!directed && a === to && b === from));
  let [whole, count] = [0, 0];
  items.forEach((item, place) => {
    if ((memory && !memory.includes(item)) || (steps && !isStep(items[place - 1], item))) count = 0;
    if (members.includes(item)) count += weights?.[members.indexOf(item)] ?? 1;
    whole += Math.floor(count / divisor);
    count %= divisor;
  });
  return whole;
}

function draw(seed, extras = {}, count = extras.count ?? 10) {
  const instance = drawTeams(seed, count, extras);
  return {
    problem: teams(instance),
    optimum: bruteForce({ count, sense: 'min', cost: (items) => teamCost(instance, items) })!,
  };
}

const routes = new Grouping(
  { sense: 'min', usage: 'exactly-once', ordered: true, repeats: true, items: () => 7, cost: () => 1 },
  null,
);

/** Random routes, some of which visit an item twice, with random values. */
function randomSupport(random) {
  return listOf(12, () => ({
    column: routes.column(
      [
        ...random.shuffle(range(7)).slice(0, 1 + random.below(5)),
        ...listOf(random.below(2), () => random.below(7)),
      ],
      0,
    )!,
    value: 0.05 + 0.4 * random.real(),
  }));
}

describe('subset-row cuts', () => {
  const MEMORIES = [null, 'items', 'steps', 'directed steps'] as const;
  const search = (seed, memory, present = []) => ({
    most: 30,
    memory,
    present,
    kinds: seed % 3 ? 'all' : 'triples',
  });

  it.each(MEMORIES)('are broken by the LP and met by every solution, with the memory %s', async (memory) => {
    let found = 0;
    const covered = () => expect(found).toBeGreaterThan(casesOf(100));
    await forSeeds({ count: 12, covered }, (seed) => {
      const random = createRandom(seed);
      const support = randomSupport(random);
      for (const cut of separateSubsetRows(routes, support, search(seed, memory))) {
        const { coefficient, upper } = rowOfCut(cut, routes);
        found++;
        expect(
          support.reduce((sum, { column, value }) => sum + value * coefficient(column), 0),
        ).toBeGreaterThan(upper);
        for (const ends of subsetsOf(range(6))) {
          const order = random.shuffle(range(7));
          const cuts = [0, ...ends.map((end) => end + 1), 7];
          const solution = cuts
            .slice(1)
            .map((end, place) => routes.column(order.slice(cuts[place], end), 0)!);
          expect(solution.reduce((sum, column) => sum + coefficient(column), 0)).toBeLessThanOrEqual(upper);
        }
      }
    });
  });

  it('replace a cut only by one with the same limit and no lower coefficient', async () => {
    let replaced = 0;
    const covered = () => expect(replaced).toBeGreaterThan(casesOf(30));
    await forSeeds({ count: 60, covered }, (seed) => {
      const random = createRandom(seed);
      const separate = (memory, present?) =>
        separateSubsetRows(routes, randomSupport(random), search(1, memory, present));
      const present = separate(MEMORIES[1 + random.below(3)]);
      for (const cut of separate(MEMORIES[random.below(4)], present).filter(({ replaces }) => replaces)) {
        const [row, old] = [cut, present.find(({ key }) => key === cut.replaces)].map((each) =>
          rowOfCut(each, routes),
        );
        const columns = [...randomSupport(random), ...randomSupport(random)].map(({ column }) => column);
        expect(row.upper).toBe(old.upper);
        expect(columns.filter((column) => row.coefficient(column) < old.coefficient(column))).toEqual([]);
        replaced++;
      }
    });
  });

  it('over items with demands are met by every solution', async () => {
    let found = 0;
    const covered = () => expect(found).toBeGreaterThan(casesOf(50));
    await forSeeds({ count: 30, covered }, (seed) => {
      const random = createRandom(seed);
      const demands = listOf(6, () => 1 + random.below(3));
      const bins = new Grouping(
        { sense: 'min', usage: 'exactly-once', items: () => 6, demands: () => demands, cost: () => 1 },
        null,
      );
      const copies = () => random.shuffle(demands.flatMap((demand, item) => listOf(demand, () => item)));
      const support = listOf(8, () => ({
        column: bins.column(copies().slice(0, 4), 0)!,
        value: 0.8 * random.real(),
      }));
      for (const cut of separateSubsetRows(bins, support, search(1, null))) {
        const { coefficient, upper } = rowOfCut(cut, bins);
        // No split of the copies has a higher sum than one group of them all.
        expect(coefficient(bins.column(copies(), 0)!)).toBe(upper);
        found++;
      }
    });
  });

  it.each(MEMORIES)('are stored and sent whole, with the memory %s', (memory) => {
    const random = createRandom(1);
    const present = separateSubsetRows(routes, randomSupport(random), search(1, memory));
    const cuts = separateSubsetRows(routes, randomSupport(random), search(1, memory, present));
    expect(cuts.some(({ subset }) => subset.divisor > 2)).toBe(true);
    expect(decode(encode({ cuts }))).toEqual({ cuts });
  });

  it('are counted and priced as they are defined', () =>
    forSeeds(60, (seed) => {
      const random = createRandom(seed);
      const cuts = separateSubsetRows(routes, randomSupport(random), search(seed, MEMORIES[seed % 4]));
      const node = Subproblem.root(routes).tightened({ cuts });
      const duals = node.lower.map(() => -random.real());
      const prices = new Prices(routes, node, duals);
      const netOf = CutTable.over(node.extraRows).pricer(prices, node.extraRows);
      const columns = randomSupport(random).map(({ column }) => column);
      for (const column of [...columns, ...columns]) {
        const counts = cuts.map(({ subset }) => coefficientOf(subset, column.items));
        const paid = counts.reduce((sum, count, place) => sum + duals[7 + place] * count, 0);
        expect(node.extraRows.map((row) => row.coefficient(column))).toEqual(counts);
        expect(prices.penalty(column)).toBeCloseTo(-paid, 12);
        expect(netOf(column)).toBeCloseTo(prices.net(column), 12);
      }
    }));

  it('raise the root bound, never past the optimum, and can be turned off', async () => {
    let raised = 0;
    const covered = () => expect(raised).toBeGreaterThan(casesOf(10));
    await forSeeds({ count: 25, covered }, async (seed) => {
      const { problem, optimum } = draw(seed);
      const options = { threads: 1, rootOnly: true, heuristics: false };
      const [{ root }, plain] = [
        await solve(problem, options),
        await solve(problem, { ...options, cuts: false }),
      ];
      expect(plain.root).not.toHaveProperty('cuts');
      expect(root.relaxation).toBeCloseTo(plain.root.relaxation!, 5);
      expect(root.cuts?.bound ?? 0).toBeLessThanOrEqual(optimum + 1e-6);
      raised += Number(root.lowerBound! > plain.root.lowerBound!);
    });
  });

  it('are taken back where they make pricing too slow', async () => {
    let slowed = 0;
    const slow = searchOracle('slow', function* ({ duals, reducedCost, penalty }, sink) {
      slowed += Number(penalty !== null);
      for (let step = 0; penalty && step < 3000; step++) yield Infinity;
      for (const group of subsetsOf(range(duals.length))) {
        const value = reducedCost(group);
        if (value !== null) sink.take(group, -value);
      }
      return true;
    });
    const pricing = [{ ...slow, pricesVariables: true }];
    const covered = () => expect(slowed).toBeGreaterThan(0);
    await forSeeds({ count: 6, covered }, (seed) => {
      const { problem, optimum } = draw(seed, {}, 8);
      return expectOptimum(problem, optimum, { pricing, enumeration: false, heuristics: false });
    });
  });
});

describe('equals brute force', () => {
  const tree = { enumeration: false, heuristics: false };
  it.each([
    [{ count: 9 }, tree],
    [{ count: 9, real: true, unit: 0.37 }, tree],
    [{ unit: 0.1, separates: true }, { heuristics: false }],
    [{ unit: 0.1, separates: true, integer: true }, tree],
    [
      { count: 8, unit: 25, integer: true, priority: -1 },
      { ...tree, cuts: false },
    ],
    [
      { proposes: true, integer: true, priority: 1 },
      { ...tree, stabilization: false },
    ],
    [{ separates: true }, { heuristics: false, enumerationBytes: 20_000 }],
  ])('on %j with %j', (extras, options) =>
    forSeeds(15, (seed) => {
      const { problem, optimum } = draw(seed, extras);
      return expectOptimum(problem, optimum, options);
    }),
  );

  it('when it is stopped and resumed after every few nodes', async () => {
    const checkpoint = scratch('cuts.bnp');
    let resumed = 0;
    for (let seed = 0; seed < casesOf(8) || (resumed === 0 && seed < 8); seed++) {
      const { problem, optimum } = draw(seed, { separates: true, integer: true }, 13);
      const options = { ...tree, threads: 1, checkpoint: `${checkpoint}${seed}`, nodeLimit: 1 };
      let result = await solve(problem, options);
      for (; result.stoppedBy; resumed++)
        result = await solve(problem, { ...options, resume: options.checkpoint });
      expect(result).toMatchObject({ status: 'optimal', objective: optimum });
    }
    expect(resumed).toBeGreaterThan(0);
  });
});

it('two threads with cuts agree with one without', async () => {
  const problem = teams(drawTeams(5, 23, { separates: true, integer: true }));
  const { objective } = await solve(problem, { threads: 1, cuts: false, enumeration: false });
  const result = await expectOptimum(problem, objective, {
    threads: 2,
    enumeration: false,
    heuristics: false,
  });
  expect(result.root.cuts!.count).toBeGreaterThan(0);
});

describe('branching', () => {
  async function firstDecisions(extras) {
    const decisions = new Set<string>();
    const onProgress = (event) =>
      event.type === 'node' && event.depth === 1 && decisions.add(event.decision.replace(/ at .*/, ''));
    const options = {
      cuts: false,
      enumeration: false,
      heuristics: false,
      strongBranching: false,
      traceNodes: 99,
      onProgress,
    };
    for (const seed of range(8)) await solve(teams(drawTeams(seed, 10, extras)), { ...options, threads: 1 });
    return decisions;
  }

  it('takes the fractional variable of the highest priority', async () => {
    expect(await firstDecisions({ integer: true, priority: 1 })).toContain('teams of 3');
  });

  it("takes a problem's own sums", async () => {
    const decisions = [...(await firstDecisions({ proposes: true }))];
    expect(
      decisions.filter((decision) => decision === 'teams' || decision.includes('groups of type')),
    ).not.toEqual([]);
  });
});

it.each([
  [{ separates: 'falsely' }, /The cut "thirds" is not valid: a known solution has the sum/],
  [{ proposes: 'falsely' }, /branchOn, with "teams", is not valid/],
  [{ unit: NaN }, /costUnit must be a number/],
])('refuses %j', async (extras, message) => {
  const options = { threads: 1, enumeration: false, cuts: !('proposes' in extras) };
  await expect(solve(teams(drawTeams(1, 13, extras)), options)).rejects.toThrow(message);
});

it('the pool offers a cut again while it is young, and then forgets it', () => {
  const pool = new CutPool(routes);
  const cut = { key: 'few', constraint: { terms: [[1, {}]], relation: '<=', rightHandSide: 2 } };
  const offered = (value) =>
    pool.violated(Subproblem.root(routes), {
      support: [{ column: routes.column([0], 0), value }],
      variables: [],
    });
  pool.add([cut]);
  expect([offered(1), offered(3)]).toEqual([[], [cut]]);
  for (let round = 0; round < 100; round++) offered(1);
  expect(offered(3)).toEqual([]);
});
