import { describe, expect, it } from 'vitest';
import { MipBuilder } from '../../src/highs/mip-builder.js';
import { solveMip } from '../../src/highs/solve-mip.js';
import { InputError, PluginError } from '../../src/model/errors.js';
import { createRandom } from '../../src/model/random.js';

const unlimited = { shouldStop: () => false, secondsLeft: () => Infinity };

/** A knapsack with a constant, and its optimum by enumeration. */
function knapsack(seed, unit = 1) {
  const random = createRandom(seed);
  const items = Array.from({ length: 10 }, () => ({
    value: unit * (1 + random.below(30)),
    size: 1 + random.below(20),
  }));
  const model = new MipBuilder();
  const terms = items.map(({ value, size }) => [size, model.binary({ cost: value })]);
  model.constrain(terms, '<=', 40);
  model.addToObjective([], 7 * unit);
  let optimum = 0;
  for (let mask = 0; mask < 1024; mask++) {
    const total = (key) => items.reduce((sum, item, index) => sum + ((mask >> index) & 1) * item[key], 0);
    if (total('size') <= 40) optimum = Math.max(optimum, total('value'));
  }
  return { model, optimum: optimum + 7 * unit };
}

describe('solveMip', () => {
  it.each([1, 0.37, 1e-10, 1e13])('equals enumeration with costs in units of %d', async (unit) => {
    for (let seed = 0; seed < 8; seed++) {
      const { model, optimum } = knapsack(seed, unit);
      const bounds = [];
      const result = await solveMip(model, 'max', unlimited, { onBound: (bound) => bounds.push(bound) });
      expect(result.status).toBe('optimal');
      expect(result.objective / optimum).toBeCloseTo(1, 10);
      expect(result.bound / optimum).toBeCloseTo(1, 7);
      expect(Math.min(result.bound, ...bounds)).toBeGreaterThanOrEqual(optimum);
    }
  });

  it('proves no more than the cutoff', async () => {
    for (let seed = 0; seed < 8; seed++) {
      const { model, optimum } = knapsack(seed);
      const beyond = await solveMip(model, 'max', unlimited, { cutoff: optimum + 3.5 });
      expect(beyond).toMatchObject({ status: 'infeasible', values: null });
      expect(beyond.bound).toBeCloseTo(optimum + 3.5, 4);
      expect((await solveMip(model, 'max', unlimited, { cutoff: optimum - 0.5 })).objective).toBe(optimum);
    }
  });

  it('proves nothing false when it is stopped', async () => {
    for (const allowed of [0, 1, 2]) {
      const { model, optimum } = knapsack(3);
      let calls = 0;
      const result = await solveMip(model, 'max', { ...unlimited, shouldStop: () => calls++ >= allowed });
      if (allowed === 0) expect(result.status).toBe('stopped');
      expect(result.bound).toBeGreaterThanOrEqual(optimum);
    }
  });

  it('solves models without integers or variables, and sums repeated terms', async () => {
    const model = new MipBuilder();
    model.addToObjective([], 2);
    expect((await solveMip(model, 'min', unlimited)).objective).toBe(2);
    const x = model.continuous({ cost: 1 });
    model.constrain(
      [1, 3].map((coefficient) => [coefficient, x]),
      '>=',
      1,
    );
    expect((await solveMip(model, 'min', unlimited)).bound).toBeCloseTo(2.25, 5);
    await expect(solveMip(model, 'max', unlimited)).rejects.toThrow(/unbounded/);
    model.constrain([[1, x]], '<=', 0);
    expect(await solveMip(model, 'min', unlimited)).toMatchObject({ status: 'infeasible', bound: Infinity });
  });

  it("passes on a callback's own exception", async () => {
    const onSolution = () => {
      throw new RangeError('mine');
    };
    await expect(solveMip(knapsack(1).model, 'max', unlimited, { onSolution })).rejects.toThrow(RangeError);
  });
});

describe('MipBuilder', () => {
  it('refuses unknown variables and numbers that are not finite', () => {
    const model = new MipBuilder();
    expect(() => model.constrain([[1, 0]], '<=', 1)).toThrow(PluginError);
    expect(() => model.binary({ cost: NaN })).toThrow(/cost is NaN/);
  });

  it('refuses to outgrow its limit', () => {
    const model = new MipBuilder();
    const row = Array.from({ length: 1000 }, () => [1, model.binary()]);
    expect(() => {
      for (let size = 0; size <= 8_000_000; size += row.length) model.constrain(row, '<=', 1);
    }).toThrow(InputError);
  });
});
