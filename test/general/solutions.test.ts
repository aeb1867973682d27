import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, defineProblem, solve } from '../../src/index.js';
import { Answer } from '../../src/report/answer.js';
import { renderRecords } from '../../src/report/csv.js';
import { parseGroupsCsv } from '../../src/report/groups-csv.js';
import { tableOf } from '../../src/report/tables.js';
import { workspace } from '../cli/harness.js';
import { costOf, listsOf, choicesOf } from '../support/fixtures/mixed-problems.js';
import { lateStart } from '../support/late-start.js';
import { range, sum } from '../support/lists.js';
import { coefficientOf, drawMixed, expectMixedOptimum } from '../support/mixed.js';
import { casesOf, forSeeds } from '../support/seeds.js';
import { hasRedis } from '../tree/redis-server.js';
import { cluster, workHere } from '../tree/redis-support.js';
import { pathOf } from '../tree/support.js';

const { folder } = workspace();
const branching = { heuristics: false, enumeration: false };
const itemsOf = (labels) => labels.map((label) => Number(label) - 1);
const signOf = ({ sense }) => (sense === 'min' ? 1 : -1);
const provedBound = (result) => (result.sense === 'min' ? result.lowerBound : result.upperBound);

let files = 0;
const newFile = () => join(folder, `${files++}.bnp`);

/** The first problems that have a solution and need a small tree. */
async function branchingProblems(count: number) {
  const found = [];
  for (let seed = 0; found.length < count; seed++) {
    const drawn = drawMixed(seed);
    const { status, nodes } = await solve(drawn.problem, { ...branching, threads: 1, nodeLimit: 30 });
    if (status === 'optimal' && nodes >= 7) found.push(drawn);
  }
  return found;
}

describe('a solution with demands, order and data', () => {
  it('stands in the result so that the problem’s own cost gives the objective', () =>
    forSeeds(24, async (seed) => {
      const drawn = drawMixed(seed);
      const { groups, groupTypes, groupData, patterns, objective } = await expectMixedOptimum(drawn);
      if (!groups) return;
      const costs = groups.map((labels, index) =>
        costOf(drawn.instance, itemsOf(labels), groupTypes?.[index] ?? 0, groupData?.[index]),
      );
      expect(costs).not.toContain(null);
      expect(sum(costs)).toBeCloseTo(objective!, 9);
      expect(groupData !== undefined).toBe(drawn.instance.choices > 1);
      expect(patterns !== undefined).toBe(drawn.instance.demands.some((demand) => demand !== 1));
      if (patterns) expect(patterns.flatMap(({ items, count }) => Array(count).fill(items))).toEqual(groups);
    }));

  it('survives the groups CSV, and comes back from a solve that starts with it', () =>
    forSeeds(24, async (seed) => {
      const { problem } = drawMixed(seed);
      const result = await solve(problem, { threads: 1 });
      if (!result.groups?.length) return;
      const { columns, rows } = tableOf(new Answer(problem, result), 'items');
      const saved = parseGroupsCsv({ text: renderRecords([columns, ...rows]), fail: expect.fail });
      const { groups, groupTypes, groupData, objective } = result;
      expect(saved).toEqual({ groups, groupTypes, groupData });
      const start = { start: saved.groups, startTypes: saved.groupTypes, startData: saved.groupData };
      const again = await solve(problem, { ...start, threads: 1, signal: AbortSignal.abort() });
      expect(again.objective).toBeCloseTo(objective!, 9);
      expect(again.groups!.toSorted()).toEqual(groups.toSorted());
      expect(check(problem, again.groups!, again.groupTypes, again.groupData).feasible).toBe(true);
    }));

  it('is proved in steps of one node, each resumed from a checkpoint', async () => {
    let resumed = 0;
    const covered = () => expect(resumed).toBeGreaterThan(3);
    await forSeeds({ count: 24, covered }, async (seed) => {
      const drawn = drawMixed(seed);
      const checkpoint = newFile();
      const options = { heuristics: false, enumeration: seed % 2 === 0, checkpoint };
      for (let step = 0; step < 4; step++) {
        const resume = step > 0 ? checkpoint : undefined;
        const stopped = await expectMixedOptimum(
          drawn,
          { ...options, nodeLimit: 1, resume },
          { unproved: true },
        );
        if (stopped.stoppedBy === null) break;
        resumed++;
      }
      await expectMixedOptimum(drawn, { ...options, resume: checkpoint });
    });
  });

  it('is proved on two threads, also under a cutoff', async () => {
    for (const drawn of await branchingProblems(casesOf(2))) {
      const options = () => ({ ...branching, threads: 2, onProgress: lateStart() });
      expect(await expectMixedOptimum(drawn, { ...options(), cutoff: drawn.optimum })).toMatchObject({
        threads: 2,
      });
      await expectMissedCutoff(drawn, drawn.optimum - signOf(drawn.instance) * 0.2, options());
    }
  });

  it.skipIf(!hasRedis)('is proved over Redis, also under a cutoff', async () => {
    const { redis } = await cluster();
    workHere(redis, [pathOf('../support/fixtures/mixed-problems.js')]);
    for (const drawn of await branchingProblems(casesOf(2))) {
      const options = () => ({ ...branching, redis, onProgress: lateStart() });
      await expectMixedOptimum(drawn, options());
      await expectMissedCutoff(drawn, drawn.optimum - signOf(drawn.instance) * 0.2, options());
    }
  });
});

/** The bound must pass the cutoff and not the optimum, and any proof must be true. */
async function expectMissedCutoff(drawn, cutoff: number, options = {}) {
  const result = await expectMixedOptimum(drawn, { ...options, cutoff }, { unproved: true });
  expect(result).toMatchObject({ cutoff, stoppedBy: null });
  if (result.status !== 'infeasible')
    expect(signOf(result) * (provedBound(result) - cutoff)).toBeGreaterThan(0);
  return result;
}

describe.each([{}, { heuristics: false }, branching])('a cutoff, with %j', (options) => {
  it('that the optimum meets leaves the proof as it is', () =>
    forSeeds(20, async (seed) => {
      const drawn = drawMixed(seed);
      if (drawn.optimum === null) return;
      const cutoff = drawn.optimum + signOf(drawn.instance) * [0, 0, 0.5, 30][seed % 4];
      await expectMixedOptimum(drawn, { ...options, cutoff });
    }));

  it('that no solution meets gives a bound, from which a resumed solve finds the optimum', async () => {
    const statuses = new Set();
    const covered = () => expect(statuses).toContain('unknown');
    await forSeeds({ count: 24, covered }, async (seed) => {
      const drawn = drawMixed(seed);
      const cutoff = (drawn.optimum ?? 0) - signOf(drawn.instance) * [0.01, 1, 2.5, 30][seed % 4];
      const checkpoint = newFile();
      statuses.add((await expectMissedCutoff(drawn, cutoff, { ...options, checkpoint })).status);
      await expectMixedOptimum(drawn, { ...options, resume: checkpoint });
    });
  });

  it('may be dropped after any node', () =>
    forSeeds(15, async (seed) => {
      const drawn = drawMixed(seed);
      const checkpoint = newFile();
      const cutoff = (drawn.optimum ?? 0) - signOf(drawn.instance) * 0.3;
      const first = { ...options, cutoff, checkpoint, nodeLimit: 1 + (seed % 3) };
      await expectMixedOptimum(drawn, first, { unproved: true });
      await expectMixedOptimum(drawn, { ...options, resume: checkpoint });
    }));
});

it('a cutoff in a cost unit is met exactly, and missed by one unit', () =>
  forSeeds(30, async (seed) => {
    const { instance, problem, optimum } = drawMixed(seed);
    if (optimum === null || instance.unit === 1) return;
    const definition = { ...problem.definition, module: undefined, costUnit: () => instance.unit };
    const drawn = { problem: defineProblem(definition)(instance), optimum };
    await expectMixedOptimum(drawn, { cutoff: optimum });
    await expectMissedCutoff(drawn, optimum - signOf(instance) * instance.unit);
  }));

describe('the root’s solution', () => {
  const TOLERANCE = 1e-4;
  const relations = { 'exactly-once': '=', 'at-least-once': '>=', 'at-most-once': '<=' };
  const limitsOf = (relation, value) => ({
    lower: relation === '<=' ? -Infinity : value,
    upper: relation === '>=' ? Infinity : value,
  });

  /** Every row of the master, with its dual. */
  const rowsOf = ({ demands, usages, types, constraints }, { itemDuals, typeDuals, constraintDuals }) => [
    ...demands.map((demand, item) => ({
      terms: [[1, { item }]],
      dual: itemDuals[item],
      ...limitsOf(relations[usages[item]], demand),
    })),
    ...types.map(({ minCount = 0, maxCount = Infinity, minSize = 1 }, type) => ({
      terms: [[1, { type }]],
      dual: typeDuals[type],
      lower: minCount,
      upper: Math.min(maxCount, Math.floor(sum(demands) / minSize)),
    })),
    ...constraints.map(({ terms, relation, rightHandSide }, row) => ({
      terms,
      dual: constraintDuals[row],
      ...limitsOf(relation, rightHandSide),
    })),
  ];

  it('is feasible, and so are its duals, and both have the value of the relaxation', async () => {
    let checked = 0;
    const covered = () => expect(checked).toBeGreaterThan(casesOf(15));
    await forSeeds({ count: 50, covered }, async (seed) => {
      const { instance, problem, optimum } = drawMixed(seed);
      const { root } = await solve(problem, { threads: 1, rootSolution: true, rootOnly: seed % 2 === 0 });
      if (optimum === null) return;
      const sign = signOf(instance);
      const rows = rowsOf(instance, root.solution!);
      const columns = root.solution!.columns.map((column) => ({ ...column, items: itemsOf(column.items) }));
      expect(sum(columns.map(({ cost, value }) => cost * value))).toBeCloseTo(root.relaxation!, 3);
      for (const { terms, lower, upper } of rows) {
        const activity = sum(columns.map((column) => column.value * coefficientOf(instance, terms, column)));
        expect(activity).toBeGreaterThan(lower - TOLERANCE);
        expect(activity).toBeLessThan(upper + TOLERANCE);
      }
      const paid = rows.map(({ dual, lower, upper }) =>
        Math.abs(dual) < 1e-7 ? 0 : dual * (sign * dual > 0 ? lower : upper),
      );
      expect(sum(paid)).toBeCloseTo(root.relaxation!, 3);
      for (const items of listsOf(instance)) {
        for (const type of range(instance.types.length)) {
          const { minSize = 1, maxSize = Infinity } = instance.types[type];
          for (const data of items.length < minSize || items.length > maxSize ? [] : choicesOf(instance)) {
            const cost = costOf(instance, items, type, data);
            if (cost === null) continue;
            const group = { items, type, data };
            const price = sum(rows.map(({ terms, dual }) => dual * coefficientOf(instance, terms, group)));
            expect(sign * (cost - price)).toBeGreaterThan(-TOLERANCE);
          }
        }
      }
      checked++;
    });
  });

  it('is absent unless it is asked for', async () => {
    expect((await solve(drawMixed(1).problem, { threads: 1 })).root).not.toHaveProperty('solution');
  });
});
