import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { createRandom } from '../../../src/model/random.js';
import { bicliqueProblem } from '../../../src/problems/biclique/problem.js';
import {
  bruteForce,
  costOf,
  fractionalInstance,
  instanceOf,
  randomInstance,
  uniformInstance,
} from '../../support/biclique.js';
import { lateStart } from '../../support/late-start.js';
import { range, subsetsOf } from '../../support/lists.js';
import { casesOf, forSeeds, variantsOf } from '../../support/seeds.js';

/** Solves, expects a proof of `optimum`, and returns the events. */
async function prove(instance, optimum, options) {
  const events = [];
  const onProgress = (event) => void (events.push(event), options.onProgress?.(event));
  const result = await solve(bicliqueProblem(instance), {
    threads: 1,
    traceNodes: 1000,
    ...options,
    onProgress,
  });
  const close = (value) => expect(Math.abs(value - optimum)).toBeLessThanOrEqual(1e-7 * optimum);
  expect(events.filter(({ type }) => type === 'warning')).toEqual([]);
  expect(result.status).toBe('optimal');
  close(result.objective);
  close(
    costOf(
      instance,
      result.groups!.map((group) => ({ items: group.map((label) => +label - 1) })),
    ),
  );
  expect(result.groups).toHaveLength(Math.min(instance.k, instance.neighbors.length));
  expect(result.groups!.flat()).toHaveLength(instance.neighbors.length);
  for (const { lowerBound } of [result.root, ...events])
    expect(lowerBound ?? 0).toBeLessThanOrEqual(optimum * (1 + 1e-7));
  return events;
}

const decisionsOf = (events) => events.filter(({ type }) => type === 'node').map(({ decision }) => decision);

describe('equals brute force', () => {
  const bare = { heuristics: false };
  test.each([
    [500, {}],
    [100, { threads: 2 }],
    [500, { ...bare, pricing: ['closure'] }],
    [100, { ...bare, pricing: ['exhaustive'], enumeration: false }],
    [40, { ...bare, pricing: ['mip'], enumeration: false }],
  ])('on %i instances with edge cases, with %j', (count, options) =>
    forSeeds(count, (seed) => {
      const instance = randomInstance(seed, { most: options.pricing?.[0] === 'mip' ? 6 : 8 });
      return prove(instance, bruteForce(instance), options);
    }),
  );

  test.each([
    [/or better/, bare],
    [/together/, { ...bare, enumeration: false }],
    [
      /apart/,
      { ...bare, enumeration: false, pricing: ['closure'], stabilization: false, strongBranching: false },
    ],
    [/apart/, { enumeration: false, nodeOrder: 'depth-first' }],
    [/list too long/, { ...bare, enumerationBytes: 40 }],
  ])('in trees that have nodes like %s, with %j', async (decision, options) => {
    let grown = 0;
    const covered = () => expect(grown).toBeGreaterThanOrEqual(casesOf(4));
    await forSeeds({ count: 100, covered }, async (seed) => {
      const instance = fractionalInstance(seed);
      const events = await prove(instance, bruteForce(instance), options);
      if (decisionsOf(events).some((label) => decision.test(label))) grown++;
    });
  });
});

test('an oracle that returns its first improving group, however poor, still leads to the proof', () => {
  const first = {
    name: 'first',
    exact: true,
    price({ duals, improves, reducedCost }) {
      const group = subsetsOf(range(duals.length)).find((some) => improves(reducedCost(some)));
      return group ? { columns: [{ group }] } : { columns: [], bound: 0 };
    },
  };
  return forSeeds(20, (seed) => {
    const instance = fractionalInstance(seed, 8);
    return prove(instance, bruteForce(instance), { pricing: [first], heuristics: false, enumeration: false });
  });
});

describe('beyond brute force, the default search agrees with', () => {
  const instances = [
    uniformInstance(22, 22, 4, 0.3, 1),
    uniformInstance(24, 20, 5, 0.5, 2),
    uniformInstance(32, 24, 6, 0.4, 3),
    uniformInstance(34, 30, 4, 0.6, 4),
    uniformInstance(66, 14, 5, 0.6, 5),
  ].map((instance, index) => ({
    ...instance,
    weights: instance.weights.map((_, service) => [1, 1 + (service % 3), 1 + 1 / (service + 2)][index % 3]),
  }));
  const optima = new Map();
  async function optimumOf(instance) {
    if (!optima.has(instance)) {
      const result = await solve(bicliqueProblem(instance), { threads: 1 });
      expect(result.status).toBe('optimal');
      optima.set(instance, result.objective);
    }
    return optima.get(instance);
  }

  test.each([
    { enumeration: false },
    { heuristics: false },
    { enumerationBytes: 20_000 },
    { threads: 2, heuristics: false },
    { threads: 2, enumeration: false },
    { threads: 2, enumerationBytes: 20_000 },
  ])('%j', async (options) => {
    for (const instance of variantsOf(instances, 2)) {
      await prove(instance, await optimumOf(instance), {
        ...options,
        onProgress: options.threads && lateStart(),
      });
    }
  });
});

test('one thread and one seed give the same search each time', async () => {
  const problem = bicliqueProblem(uniformInstance(22, 20, 4, 0.35, 1));
  const run = async () => {
    const { groups, nodes, pricing } = await solve(problem, { threads: 1, seed: 7, enumeration: false });
    return { groups, nodes, calls: pricing.map(({ calls, columns }) => [calls, columns]) };
  };
  const first = await run();
  expect(first.nodes).toBeGreaterThan(1);
  expect(await run()).toEqual(first);
});

test.each(variantsOf([{}, { enumerationBytes: 20_000 }, { enumeration: false }], 2))(
  'a node limit holds with %j',
  async (options) => {
    const problem = bicliqueProblem(uniformInstance(32, 24, 6, 0.4, 3));
    const { nodes, objective } = await solve(problem, { threads: 1, ...options });
    expect(nodes).toBeGreaterThan(4);
    for (const nodeLimit of [1, 3, nodes >> 1]) {
      const result = await solve(problem, { threads: 1, nodeLimit, ...options });
      expect(result).toMatchObject({ nodes: nodeLimit, stoppedBy: 'nodes' });
      expect(result.lowerBound).toBeLessThanOrEqual(objective!);
    }
  },
);

test('the root relaxation is the same from any chain, stabilised or not', async () => {
  const problem = bicliqueProblem(uniformInstance(32, 24, 6, 0.4, 3));
  const relaxation = async (options) =>
    (await solve(problem, { threads: 1, rootOnly: true, ...options })).root.relaxation;
  const plain = await relaxation({ stabilization: false, pricing: ['closure'] });
  expect(plain).toBeGreaterThan(0);
  expect(await relaxation({})).toBeCloseTo(plain!, 4);
});

test('where exact pricing cannot end, shrunken duals still give a bound above the presolve', async () => {
  const instance = uniformInstance(160, 160, 8, 0.3, 1);
  const { bound } = bicliqueProblem.definition.presolve(instance);
  const stop = new AbortController();
  const onProgress = (event) => event.type === 'bounds' && event.lowerBound > bound && stop.abort();
  const result = await solve(bicliqueProblem(instance), {
    threads: 1,
    heuristics: false,
    signal: stop.signal,
    onProgress,
  });
  expect(result.stoppedBy).toBe('signal');
  expect(result.lowerBound).toBeGreaterThan(bound);
  const { objective } = await solve(bicliqueProblem(instance), { threads: 1, method: 'descent' });
  expect(result.lowerBound).toBeLessThan(objective!);
});

describe('equal services and clients', () => {
  /** Up to nine services with four distinct rows, whose clients come in copies. */
  function repetitive(seed) {
    const random = createRandom(seed);
    const rows = uniformInstance(4, 5, 1, 0.5, seed).neighbors;
    const originals = range(12).map(() => random.below(5));
    const neighbors = range(5 + random.below(5)).map(() => {
      const row = rows[random.below(4)];
      return Int32Array.from(range(12).filter((client) => row.includes(originals[client])));
    });
    const weights = Float64Array.from(neighbors, () => (seed % 2 ? 1 : random.below(4)));
    return instanceOf(neighbors, 12, 2 + random.below(4), weights);
  }

  test('are merged without a change of the optimum or of the labels', () =>
    forSeeds(200, (seed) => {
      const instance = repetitive(seed);
      return prove(instance, bruteForce(instance), { heuristics: seed % 3 > 0 });
    }));

  test('take a start that splits them, and never make it worse', () =>
    forSeeds(100, async (seed) => {
      const instance = repetitive(seed);
      const groups = range(2).map((side) =>
        range(instance.neighbors.length).filter((one) => one % 2 === side),
      );
      const start = groups.map((items) => items.map((service) => String(service + 1)));
      const result = await solve(bicliqueProblem(instance), {
        start,
        threads: 1,
        signal: AbortSignal.abort(),
      });
      const found = result.groups!.map((group) => ({ items: group.map((label) => +label - 1) }));
      expect(result.objective).toBe(costOf(instance, found));
      expect(result.objective).toBeLessThanOrEqual(
        costOf(
          instance,
          groups.map((items) => ({ items })),
        ),
      );
    }));
});
