// An outside oracle's mistake must end in an error that names it, or do no harm. bench/suites/mistakes.js tries more seeds.
import { describe, expect, it, vi } from 'vitest';
import { checkOracle, defineProblem, PluginError, solve } from '../../src/index.js';
import { MISTAKES, optimumOf, oracleWith, teams } from './fixtures/planted.js';

const small = { size: 12, seed: 2 };
const solveWith = (mistake: string, instance, options = {}) =>
  solve(teams(instance), { threads: 1, pricing: [oracleWith(MISTAKES[mistake])], ...options });

/** As on a very busy machine, the tests' allowance of seconds is gone at once, and only their counted work is left. */
function hurryClock() {
  const began = performance.now();
  let readings = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => began + 500 * Math.log2(++readings));
  return () => clock.mockRestore();
}

const ONLY_AT_FULL_SIZE = [
  'looks only at its 16 best candidates',
  'gives up after 3,000 groups, and claims its best',
];

describe('by default', () => {
  it.for(Object.keys(MISTAKES).filter((mistake) => !ONLY_AT_FULL_SIZE.includes(mistake)))(
    'an oracle that %s is found out',
    async (mistake, { onTestFinished }) => {
      onTestFinished(hurryClock());
      const error = await solveWith(mistake, small).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(PluginError);
      expect(error.message).toMatch(/^Oracle "planted"/);
    },
  );

  it('a cap on candidates is found by the audit of its claims', async ({ onTestFinished }) => {
    onTestFinished(hurryClock());
    const capped = oracleWith({ candidates: ({ duals }) => [...duals.keys()].slice(0, 10) });
    const options = { threads: 1, pricing: [capped], heuristics: false, rootOnly: true };
    const problem = teams({ size: 11, seed: 1 });
    // Singletons cover the last item, and nothing in the solve itself shows the mistake.
    const start = Array.from({ length: 11 }, (_, item) => [item + 1]);
    await expect(solve(problem, { ...options, start, checkOracles: false })).resolves.toBeDefined();
    await expect(solve(problem, { ...options, start })).rejects.toThrow(
      /"planted" gave a bound that a known column contradicts/,
    );
  });

  it('a right oracle is tested once in a process, and proves the optimum', async ({ onTestFinished }) => {
    onTestFinished(hurryClock());
    const oracle = oracleWith();
    const price = vi.spyOn(oracle, 'price');
    const extraCalls = async () => {
      price.mockClear();
      const result = await solve(teams(small), { threads: 1, pricing: [oracle] });
      expect(result).toMatchObject({ status: 'optimal', objective: optimumOf(small) });
      return price.mock.calls.length - result.pricing[0].calls;
    };
    expect([await extraCalls(), await extraCalls()]).toEqual([40, 0]);
  });

  it('the test takes nothing from the time limit', async ({ onTestFinished }) => {
    let time = performance.now();
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => time);
    onTestFinished(() => clock.mockRestore());
    const right = oracleWith();
    const left: number[] = [];
    const price = (request) => {
      if (request.superNodes.length === small.size) left.push(request.secondsLeft());
      else time += 10;
      return right.price(request);
    };
    await solve(teams(small), { threads: 1, timeLimit: 1, pricing: [{ ...right, price }] });
    expect(left[0]).toBeCloseTo(1, 2);
  });
});

describe('where only the oracle can make the data of a group', () => {
  const problem = defineProblem({ ...teams.definition, data: true })(small);
  function withData(mistake?: string) {
    const { price, ...rest } = oracleWith(mistake && MISTAKES[mistake]);
    const addData = ({ columns, bound }) => ({
      bound,
      columns: columns.map(({ group }) => ({ group, data: 'any' })),
    });
    const withAnyData = ({ penalty, ...request }) => ({
      ...request,
      penalty: penalty && ((group) => penalty(group, 'any')),
    });
    return { ...rest, price: (request) => addData(price(withAnyData(request))) };
  }

  it.for([
    'leaves out one item of each apart pair',
    'prunes where the reduced cost rises',
    'claims its best when it is told to stop',
  ])('an oracle that %s is refuted by its own groups, in a case that replays', async (mistake, context) => {
    context.onTestFinished(hurryClock());
    const options = { threads: 1, pricing: [withData(mistake)], rootOnly: true, cuts: false };
    const { message } = await solve(problem, { ...options, heuristics: false }).catch((thrown) => thrown);
    const [, replay] = /gave the bound .*replay: (.*) \}\)$/s.exec(message);
    await expect(checkOracle(problem, withData(mistake), { replay: JSON.parse(replay) })).rejects.toThrow(
      /gave the bound/,
    );
  });

  it('checkOracle finds such groups without a solve', () =>
    expect(checkOracle(problem, withData('leaves out one item of each apart pair'))).rejects.toThrow(
      /gave the bound/,
    ));

  it('a right one passes', async ({ onTestFinished }) => {
    onTestFinished(hurryClock());
    const { objective } = await solve(problem, { threads: 1, pricing: [withData()] });
    expect(objective).toBe(optimumOf(small));
    expect((await checkOracle(problem, withData(), { cases: 10 })).improvable).toBeGreaterThan(3);
  });
});

it('checkOracles compares an oracle with another at full size', async () => {
  const capped = oracleWith({ candidates: ({ duals }) => [...duals.keys()].slice(0, 10) });
  const options = { threads: 1, pricing: [capped], checkOracles: true };
  await expect(solve(teams({ size: 13, seed: 1 }), options)).rejects.toThrow(/gave the bound .*\nReplay/s);
});

describe('without any test', () => {
  it('a later column refutes the claim of another node', async () => {
    const solving = solveWith(
      'drops its best group if that holds an apart pair',
      { size: 14, seed: 1 },
      { checkOracles: false, cuts: false },
    );
    await expect(solving).rejects.toThrow(/contradicts.*That request had apart pairs/);
  });

  it('a known column refutes a list', async () => {
    const solving = solveWith(
      'lists only groups that improve',
      { size: 14, seed: 1 },
      { checkOracles: false },
    );
    await expect(solving).rejects.toThrow(/complete, but left out the group/);
  });
});
