import { describe, expect, it } from 'vitest';
import { checkOracle, searchOracle } from '../../src/index.js';
import { drawMixed, expectMixedOptimum } from '../support/mixed.js';
import { casesOf, forSeeds } from '../support/seeds.js';

const branching = { heuristics: false, enumeration: false };

describe('problems that mix demands, usages, types, order, data and side constraints equal brute force', () => {
  it.each([
    [{}, 100],
    [{ heuristics: false }, 100],
    [{ ...branching, stabilization: false, strongBranching: false }, 100],
    [{ ...branching, pricing: ['list'] }, 150],
    [{ heuristics: false, enumerationBytes: 3000, pricing: ['list'] }, 60],
  ])('with %j', (options, cases) => forSeeds(cases, (seed) => expectMixedOptimum(drawMixed(seed), options)));

  it('by every kind of decision', async () => {
    const decisions = new Set<string>();
    const statuses = new Set<string>();
    const onProgress = (event) =>
      event.type === 'node' && decisions.add(event.decision.replace(/\{.*|\d+(st|nd|rd)?/g, '#'));
    const covered = () => {
      expect(statuses).toEqual(new Set(['optimal', 'infeasible']));
      for (const decision of [
        '# and # apart',
        '# right after #',
        '# in a group',
        '# in no group (# type)',
        'at least # groups (# type)',
        'at most # of the group #',
      ]) {
        expect(decisions).toContain(decision);
      }
    };
    await forSeeds({ count: 400, covered }, async (seed) => {
      const options = { ...branching, pricing: ['exhaustive'], traceNodes: 100, onProgress };
      statuses.add((await expectMixedOptimum(drawMixed(seed + 1), options)).status);
    });
  });

  it.each([{}, branching])('with the knapsack oracle and %j', (options) =>
    forSeeds(150, (seed) =>
      expectMixedOptimum(drawMixed(seed, { additive: true }), { ...options, pricing: ['knapsack'] }),
    ),
  );

  it('with a pricing model, which cannot see a limit on one column', async () => {
    let proved = 0;
    const covered = () => expect(proved).toBeGreaterThan(casesOf(11));
    await forSeeds({ count: 15, covered }, async (seed) => {
      const drawn = drawMixed(seed, { additive: true });
      const { status } = await expectMixedOptimum(
        drawn,
        { pricing: ['local-search', 'mip'] },
        { unproved: true },
      );
      proved += Number(status === 'optimal' || status === 'infeasible');
    });
  });

  it('with an oracle that knows nothing of copies', () => {
    const subsets = searchOracle('subsets', function* ({ duals, sense, reducedCost, choices }, sink) {
      for (let bits = 1; bits < 2 ** duals.length; bits++) {
        const group = [...duals.keys()].filter((node) => (bits >> node) & 1);
        for (const data of choices(group)) {
          const value = reducedCost(group, data);
          if (value !== null) sink.take(group, sense === 'min' ? -value : value, data);
        }
      }
      yield Infinity;
      return true;
    });
    const pricing = [{ ...subsets, pricesVariables: true, pricesFeasibility: true }];
    return forSeeds(80, (seed) =>
      expectMixedOptimum(drawMixed(seed, { additive: true }), {
        heuristics: false,
        enumeration: seed % 2 === 0,
        pricing,
      }),
    );
  });
});

it.each(['local-search', 'exhaustive', 'list', 'knapsack', 'mip'])(
  'the oracle %s passes checkOracle',
  (oracle) =>
    forSeeds(oracle === 'mip' ? 5 : 25, async (seed) => {
      const { problem } = drawMixed(seed, { additive: oracle === 'knapsack' || oracle === 'mip' });
      expect(await checkOracle(problem, oracle, { seed, cases: 8 })).toMatchObject({ cases: 8 });
    }),
);
