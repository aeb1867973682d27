import { describe, expect, it } from 'vitest';
import { loadHighs } from '../../../src/highs/runtime.js';
import { checkOracle, createRandom, InputError, solve } from '../../../src/index.js';
import { exportModel } from '../../../src/run/export.js';
import { generators } from '../../../src/problems/biclique/generators.js';
import { bicliqueProblem } from '../../../src/problems/biclique/problem.js';
import { bruteForce, randomInstance, uniformInstance } from '../../support/biclique.js';
import { casesOf } from '../../support/seeds.js';
import { sourceFromText } from '../../support/source.js';

/** Without presolve, which would answer many small instances before the method under test. */
const plain = (instance) => ({
  ...bicliqueProblem(instance),
  definition: { ...bicliqueProblem.definition, presolve: undefined },
});

function smallInstance(seed) {
  const instance = randomInstance(seed, { most: 6 });
  return { ...instance, neighbors: instance.neighbors.map((own) => own.filter((client) => client < 6)) };
}

describe.each(['assignment', 'pairs', 'representative'])('the compact model %s', (model) => {
  it('equals brute force', async () => {
    for (let seed = 0; seed < casesOf(30); seed++) {
      const instance = smallInstance(seed);
      const result = await solve(plain(instance), { method: 'compact', model, threads: 1 });
      expect(result.status).toBe('optimal');
      expect(result.objective).toBeCloseTo(bruteForce(instance), 7);
    }
  });

  it.each(['lp', 'mps'])('is read back from %s', async (format) => {
    const highs = await loadHighs();
    for (let seed = 30; seed < 30 + casesOf(8); seed++) {
      const instance = smallInstance(seed);
      highs.withModel({ format, data: exportModel(plain(instance), model, format) }, (read) => {
        read.options.set({ output_flag: false, mip_rel_gap: 0 });
        read.run();
        expect(read.getObjectiveValue()).toBeCloseTo(bruteForce(instance), 4);
      });
    }
  });
});

describe('the compact method', () => {
  const problem = bicliqueProblem(uniformInstance(5, 4, 2, 0.5, 1));

  it('exports the quadratic model as LP only, with the right objective', async () => {
    const highs = await loadHighs();
    const read = highs.withModel({ format: 'lp', data: exportModel(problem, 'quadratic', 'lp') }, (model) =>
      model.getModel(),
    );
    const { hessian, matrix, rowLower, rowUpper } = read;
    const entries = ({ starts, indices, values }) =>
      [...indices].map((row, at) => [row, starts.findLastIndex((start) => start <= at), values[at]]);
    const [products, coefficients] = [entries(hessian), entries(matrix)];
    let least = Infinity;
    for (let mask = 0; mask < 2 ** read.numCols; mask++) {
      const activity = new Float64Array(read.numRows);
      for (const [row, column, value] of coefficients) activity[row] += value * ((mask >> column) & 1);
      if (activity.some((value, row) => value < rowLower[row] || value > rowUpper[row])) continue;
      least = Math.min(
        least,
        products.reduce((sum, [a, b, value]) => sum + value * ((mask >> a) & (mask >> b) & 1), 0),
      );
    }
    expect(least).toBe(bruteForce(problem.instance));
    expect(() => exportModel(problem, 'quadratic', 'mps')).toThrow(/only as LP/);
    await expect(solve(problem, { method: 'compact', model: 'quadratic' })).rejects.toThrow(InputError);
  });

  it('lists the models for an unknown one, and refuses one that is too large', async () => {
    expect(() => exportModel(problem, 'star', 'lp')).toThrow(/assignment, pairs, representative, quadratic/);
    const large = bicliqueProblem(uniformInstance(300, 300, 15, 0.5, 1));
    await expect(solve(large, { method: 'compact', model: 'pairs' })).rejects.toThrow(/too large/);
  });

  it('stops at a node limit, with valid bounds', async () => {
    const instance = uniformInstance(13, 13, 4, 0.5, 2);
    const result = await solve(bicliqueProblem(instance), { method: 'compact', nodeLimit: 1 });
    expect(result).toMatchObject({ stoppedBy: 'nodes', nodes: 1 });
    expect(result.lowerBound).toBeLessThanOrEqual(bruteForce(instance));
    expect(result.upperBound ?? Infinity).toBeGreaterThanOrEqual(bruteForce(instance));
  });

  it("does not take a wrong model's word", async () => {
    const wrong = (cost) => (model) => {
      model.binary({ cost, lower: 1 });
      return () => [{ items: [0, 1, 2, 3, 4] }];
    };
    const definition = {
      ...plain(problem.instance).definition,
      compactModels: { low: wrong(0), high: wrong(1e3) },
    };
    const run = (model) => solve({ ...problem, definition }, { method: 'compact', model, threads: 1 });
    expect((await run('low')).status).toBe('feasible');
    await expect(run('high')).rejects.toThrow(/not valid/);
  });
});

describe.each([
  ['mip', 12],
  ['mip-pairs', 12],
  ['propagation', 150],
])('the oracle %s', (oracle, count) => {
  const instances = casesOf(count);

  it('misses no improving cluster, with super-nodes and apart pairs', async () => {
    let improvable = 0;
    for (let seed = 0; seed < instances; seed++) {
      const instance = oracle === 'propagation' ? randomInstance(seed) : smallInstance(seed);
      const report = await checkOracle(plain(instance), oracle, { seed, cases: 8 });
      expect(report.missed).toBe(0);
      improvable += report.improvable;
    }
    expect(improvable).toBeGreaterThan(instances);
  });

  it('proves the optimum alone', async () => {
    for (let seed = 0; seed < instances; seed++) {
      const instance = oracle === 'propagation' ? randomInstance(seed, { most: 9 }) : smallInstance(seed);
      const options = { pricing: [oracle], heuristics: false, enumeration: false, threads: 1 };
      const result = await solve(plain(instance), options);
      expect(result.status).toBe('optimal');
      expect(result.objective).toBeCloseTo(bruteForce(instance), 7);
    }
  });
});

describe('generators', () => {
  const generate = (kind, options, seed = 1) => generators[kind].generate(options, createRandom(seed));
  const read = (text) => bicliqueProblem.definition.read(sourceFromText('generated.dat', text, {}));
  const shape = { services: 60, clients: 50, k: 4 };

  it.each([0, 0.3, 1])('random draws edges with probability %d', (density) => {
    const text = generate('random', { ...shape, density });
    const { neighbors, clients, k } = read(text);
    expect({ services: neighbors.length, clients, k }).toEqual(shape);
    expect(neighbors.reduce((sum, own) => sum + own.length, 0) / 3000).toBeCloseTo(density, 1);
    expect(generate('random', { ...shape, density })).toBe(text);
  });

  it('planted states a cost that a solution reaches', async () => {
    const text = generate('planted', { ...shape, density: 0.9, noise: 0 });
    const { objective } = await solve(bicliqueProblem(read(text)), { method: 'vnus', threads: 1 });
    expect(text).toMatch(`# planted cost ${objective}:`);
  });

  it.each([{ k: 0 }, { services: 1.5 }, { density: 2 }, { k: 51 }, { services: 1e6, clients: 1e6 }])(
    'refuses %o',
    (change) => {
      expect(() => generate('planted', { ...shape, density: 0.5, noise: 0, ...change })).toThrow(InputError);
    },
  );
});
