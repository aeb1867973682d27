import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { solve } from '../../../src/index.js';
import { createRandom } from '../../../src/model/random.js';
import { Candidates } from '../../../src/problems/biclique/finish/candidates.js';
import { strideFor } from '../../../src/problems/biclique/finish/set-list.js';
import { bicliqueProblem } from '../../../src/problems/biclique/problem.js';
import { sum } from '../../../src/problems/shared/arrays.js';
import { bruteForce, fractionalInstance, instanceOf } from '../../support/biclique.js';
import { range } from '../../support/lists.js';
import { forSeeds } from '../../support/seeds.js';
import { certify, drawBiclique, drawThinned } from '../../verify/support.js';

const { screenedFrom } = Candidates;
beforeAll(() => void (Candidates.screenedFrom = 0));
afterAll(() => void (Candidates.screenedFrom = screenedFrom));

/** Counts the pricings that have left the candidates whole, and those that have ended that. */
function watchPricing() {
  const seen = { stayed: 0, listed: 0 };
  const { price } = Candidates.prototype;
  const spy = vi.spyOn(Candidates.prototype, 'price').mockImplementation(function (...terms) {
    const wasWhole = this.isWhole;
    const paid = price.apply(this, terms);
    if (wasWhole) seen[this.isWhole ? 'stayed' : 'listed']++;
    return paid;
  });
  onTestFinished(() => spy.mockRestore());
  return () => expect(Math.min(seen.stayed, seen.listed), JSON.stringify(seen)).toBeGreaterThan(10);
}

test('a screened list gives the bound of all its sets, and keeps those that can stay below the limit', () =>
  forSeeds({ count: 300, covered: watchPricing() }, (seed) => {
    const random = createRandom(seed);
    const services = range(1 + random.below(seed % 10 ? 70 : 600));
    const scale = [1, 1e-9, 1e9][random.below(3)];
    const weights = Float64Array.from(services, () => scale * [1, 0, random.real()][random.below(3)]);
    const density = random.real();
    const sets = range(1 + random.below(400))
      .map(() => ({ reach: random.below(12), members: services.filter(() => random.real() < density) }))
      .sort((a, b) => a.reach - b.reach);
    const stride = strideFor(services.length);
    const records = new Int32Array(stride * sets.length);
    sets.forEach(({ reach, members }, set) => {
      records[set * stride] = reach;
      for (const one of members) records[set * stride + 1 + (one >> 5)] |= 1 << one;
    });
    const prices = weights.map(() => scale * (14 * random.real() - 2));
    const profits = sets.map(({ reach, members }) =>
      sum(members.map((one) => Math.max(0, prices[one] - weights[one] * reach))),
    );
    const [wanted, banned] = [1 + random.below(6), range(sets.length).filter(() => random.real() < 0.1)];
    const allowed = range(sets.length).filter((set) => !banned.includes(set));
    const falling = allowed.map((set) => profits[set]).sort((a, b) => b - a);
    const bound = sum(prices) - sum(falling.slice(0, wanted));
    const room = (random.real() ** 3 - 0.01) * (falling[0] ?? 0);

    const candidates = new Candidates({ instance: instanceOf([], 12, 1, weights), records, stride });
    candidates.load(null, banned);
    const paid = candidates.price(prices, wanted, bound + room, seed % 2 ? 1 : undefined);
    expect(paid / scale).toBeCloseTo(bound / scale, 7);
    const held = [...candidates.sets];
    expect(allowed).toEqual(expect.arrayContaining(held));
    if (seed % 2) expect(candidates.isWhole).toBe(false);
    const needed = allowed.filter((set) => profits[set] > (falling[wanted - 1] ?? 0) - room + 1e-9 * scale);
    if (!candidates.isWhole) expect(held).toEqual(expect.arrayContaining(needed));
  }));

test('solves over screened lists reach the optimum', () =>
  forSeeds({ count: 80, covered: watchPricing() }, async (seed) => {
    const instance = fractionalInstance(seed);
    const { status, objective } = await solve(bicliqueProblem(instance), { threads: 1, heuristics: false });
    const optimum = bruteForce(instance);
    expect(status).toBe('optimal');
    expect(Math.abs(objective - optimum)).toBeLessThanOrEqual(1e-8 * optimum);
  }));

test.each([
  ['whole', (seed) => drawBiclique(seed, 18)],
  ['thinned', drawThinned],
])('proofs over %s lists verify when those are screened', (_, draw) =>
  forSeeds({ count: 40, covered: watchPricing() }, async (seed) => {
    const { result } = await certify(draw(seed), { heuristics: false });
    expect(result.status).toBe('optimal');
  }),
);
