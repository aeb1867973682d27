// Each kind of inference that the checker makes, against brute force.
import { expect, test } from 'vitest';
import { createRandom } from '../../src/index.js';
import { bicliqueProblem } from '../../src/problems/biclique/problem.js';
import { rulesOf } from '../../src/api/verify.js';
import { Duals } from '../../src/verify/bound.js';
import { Fields } from '../../src/verify/fields.js';
import { searchDenseGraph } from '../../src/verify/problems/biclique/closed-sets.js';
import { Graph } from '../../src/verify/problems/biclique/graph.js';
import { SetList } from '../../src/verify/problems/biclique/k-median.js';
import { searchByShares } from '../../src/verify/problems/biclique/shares.js';
import { rootOf } from '../../src/verify/region.js';
import { splitOnPair } from '../../src/verify/splits.js';
import { bruteForce, randomInstance, uniformInstance } from '../support/biclique.js';
import { listOf, range } from '../support/lists.js';
import { forSeeds } from '../support/seeds.js';
import { drawBiclique, drawColoring, drawPacking, verifySteps } from './support.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const tick = () => {};

/** All lists of pieces within their copies and of at most `room` items, the empty one too. */
function multisets([piece, ...rest], room) {
  if (!piece) return [[]];
  const counts = range(piece.copies + 1).filter((count) => count * piece.items.length <= room);
  return counts.flatMap((count) =>
    multisets(rest, room - count * piece.items.length).map((others) => [
      ...Array(count).fill(piece),
      ...others,
    ]),
  );
}

test.each([
  ['biclique', (seed) => drawBiclique(seed, 9), 9],
  ['colouring', drawColoring, 7],
  ['bin packing', (seed) => drawPacking(seed), 5],
])('pricing for %s accepts the least net cost as a floor, and nothing above it', (_, draw, mostItems) =>
  forSeeds(15, async (seed) => {
    const random = createRandom(seed);
    const problem = draw(seed);
    const rules = await rulesOf(problem);
    let region = rootOf(rules, []);
    for (let depth = random.below(7); depth > 0 && region.pieces.length > 1; depth--) {
      const pieces = listOf(2, () => random.below(region.pieces.length));
      if (pieces[0] !== pieces[1] || region.pieces[pieces[0]].copies > 1)
        region = splitOnPair(rules, region, new Fields({ pieces }))[Math.min(1, random.below(3))];
    }
    // With just one group, the bound is the duals' value plus the floor, of either sign.
    region = { ...region, counts: [{ lower: 1, upper: 1 }] };
    const scale = [0, 1, 8, 8][random.below(4)];
    const size = 1 + Math.min(1e6, scale * (problem.definition.cost(problem.instance, [0, 1, 2], 0) ?? 1));
    const duals = region.pieces.map(() => random.below(size + 2) - random.below(3));
    const singles = range(region.demands.length).filter((item) => region.demands[item] === 1);
    const cuts = listOf(singles.length < 3 ? 0 : random.below(4), () => [
      ...random.shuffle([...singles]).slice(0, 3),
      -random.below(size),
    ]);
    const isApart = (group, [a, b]) =>
      group.some((x, i) => group.some((y, j) => i !== j && x.id === a && y.id === b));
    let least = Infinity;
    for (const group of multisets(region.pieces, mostItems).filter(({ length }) => length > 0)) {
      const items = group.flatMap((piece) => piece.items);
      const cost = problem.definition.cost(problem.instance, items, 0);
      if (cost === null || region.apart.some((pair) => isApart(group, pair))) continue;
      const met = cuts.filter((cut) => cut.slice(0, 3).filter((item) => items.includes(item)).length > 1);
      const paid =
        sum(group.map((piece) => duals[region.pieces.indexOf(piece)])) + sum(met.map((cut) => cut[3]));
      least = Math.min(least, scale * cost - paid);
    }
    if (least === Infinity) return;
    const prove = (floor) => () =>
      new Duals(rules, region, new Fields({ duals, cuts, floors: [floor] }), { scale, tick }).proveAbove(
        -(2n ** 60n),
      );
    expect(prove(least)).not.toThrow();
    expect(prove(least + 1)).toThrow(/below the floor/);
  }),
);

test('the search for dense graphs reports each closed set above the threshold once', () =>
  forSeeds(80, (seed) => {
    const random = createRandom(seed);
    // Brute force tries all sets of the smaller side.
    const [size, clients] = [
      [40, 9],
      [70, 7],
      [8, 70],
      [8, 8],
    ][random.below(4)];
    const neighbors = uniformInstance(size, clients, 1, 0.1 + 0.8 * random.real(), seed).neighbors.map(
      (own) => new Set<number>(own),
    );
    const slopes = listOf(size, () => random.below(4));
    const bases = slopes.map((slope) => random.below(12) - slope * random.below(clients));
    const leastGain = 1 - random.below(8);
    const sparedBy = (pieces) =>
      range(clients).filter((client) => pieces.every((piece) => !neighbors[piece].has(client)));
    const subsets = (count) =>
      range(2 ** count).map((mask) => range(count).filter((bit) => (mask >> bit) & 1));
    const closed = new Map<string, number>();
    for (const spared of size > clients ? subsets(clients) : subsets(size).map(sparedBy)) {
      const gain = (piece) => bases[piece] + slopes[piece] * spared.length;
      const members = range(size).filter(
        (piece) => gain(piece) >= leastGain && spared.every((client) => !neighbors[piece].has(client)),
      );
      if (members.length > 0 && sparedBy(members).length === spared.length)
        closed.set(`${spared.length}: ${members}`, sum(members.map((piece) => Math.max(0, gain(piece)))));
    }
    const threshold = ([...closed.values()][random.below(closed.size + 1)] ?? 0) - random.below(2);
    const found: [string, number][] = [];
    searchDenseGraph(
      new Graph(clients, neighbors, bases, slopes),
      { threshold, leastGains: slopes.map(() => leastGain), tick },
      (members, spared, worth) => found.push([`${spared}: ${members.toSorted((a, b) => a - b)}`, worth]),
    );
    expect(found.sort()).toEqual([...closed].filter(([, worth]) => worth > threshold).sort());
  }));

test('the search by shares reports the set of each cluster above the threshold once', () =>
  forSeeds(100, (seed) => {
    const random = createRandom(seed);
    const clients = 4 + random.below(40);
    const { neighbors } = uniformInstance(8, clients, 1, 0.05 + 0.3 * random.real(), seed);
    const slope = [() => 3, () => random.below(4), () => 100 + random.below(300)][random.below(3)];
    const slopes = listOf(8, slope).with(0, 3);
    const bases = slopes.map((own) => random.below(5) - own * random.below(clients));
    const graph = new Graph(
      clients,
      neighbors.map((own) => new Set(own)),
      bases,
      slopes,
    );
    const leastGain = 1 - random.below(4 * slopes[1] + 1);
    const reachOf = (pieces) =>
      range(clients).filter((client) => pieces.some((piece) => neighbors[piece].includes(client)));
    const clusters = range(255).flatMap((mask) => {
      const pieces = range(8).filter((piece) => ((mask + 1) >> piece) & 1);
      const reach = reachOf(pieces);
      const gains = pieces.map((piece) => bases[piece] + slopes[piece] * (clients - reach.length));
      return Math.min(...gains) >= leastGain ? { set: `${reach}`, worth: sum(gains) } : [];
    });
    const threshold = (clusters[random.below(clusters.length + 1)]?.worth ?? 0) - 1;
    const found: string[] = [];
    searchByShares(graph, { threshold, leastGains: slopes.map(() => leastGain), tick }, (members) =>
      found.push(`${reachOf(members)}`),
    );
    expect(new Set(found).size).toBe(found.length);
    expect(clusters.filter(({ set, worth }) => worth > threshold && !found.includes(set))).toEqual([]);
  }));

test('under any duals, a list searched in full proves no more than the optimum, and just that unless it is too thin', () => {
  let thinned = 0;
  const covered = () => expect(thinned).toBeGreaterThan(3);
  return forSeeds({ count: 300, covered }, async (seed) => {
    const random = createRandom(seed);
    const instance = { ...randomInstance(seed, { most: 5, weights: 'whole' }), k: 1 + random.below(3) };
    const services = [...instance.neighbors.keys()];
    const problem = bicliqueProblem(instance);
    const clusters = range(2 ** services.length).map((mask) =>
      services.filter((service) => (mask >> service) & 1),
    );
    const duals = services.map(() => random.below(2 * instance.clients));
    const floor = Math.min(
      ...clusters.map(
        (items) => problem.definition.cost(instance, items, 0) - sum(items.map((item) => duals[item])),
      ),
    );
    /** Splits on each cluster's set in turn, with random prices on the way. */
    const search = (node, first, left) => {
      const step = {
        step: 'prices',
        node,
        scale: 2,
        prices: [services.map(() => random.below(6 * instance.clients))],
      };
      if (left < 2) return [];
      if (first === clusters.length) return [step];
      return [
        { ...step, set: clusters[first] },
        ...search(`${node}0`, first + 1, left - 1),
        ...search(`${node}1`, first + 1, left),
      ];
    };
    const header = {
      format: 'branch-and-price certificate',
      version: 1,
      problem: 'biclique',
      items: services.length,
    };
    const list = { step: 'list', node: '', scale: 1, duals, floors: [floor] };
    const optimum = bruteForce(instance);
    const proves = async (steps, bound) =>
      (await verifySteps(problem, [header, ...steps, { step: 'claim', bound }])).verified;
    const whole = [list, ...search('', 1, instance.k)];
    expect([await proves(whole, optimum), await proves(whole, optimum + 1)]).toEqual([true, false]);

    const refund = (service) =>
      instance.edgeCosts ? 0 : instance.weights[service] * instance.neighbors[service].length;
    const prices = duals.map((dual, service) => 2 * (dual + refund(service)) + random.below(3));
    const strays = {
      scale: 2,
      prices,
      profit: -2 * floor - 1 - random.below(2 * (2 + optimum - sum(duals) - instance.k * floor)),
    };
    const thin = [
      { ...list, strays },
      ...range(instance.k + 1).flatMap((count) => search(`${count}`, 1, instance.k - count)),
    ];
    expect(await proves(thin, optimum + 1)).toBe(false);
    if (await proves(thin, optimum)) thinned++;
    // A search that is begun again starts from all the node's solutions.
    expect(await proves([...whole.slice(0, 2), ...whole], optimum)).toBe(true);
    expect(await proves([...whole.slice(0, 2), ...thin], optimum + 1)).toBe(false);
  });
});

test('the tables of a long list give each set the profit that its members do', () =>
  forSeeds(30, (seed) => {
    const random = createRandom(seed);
    const weights = range(1 + random.below(100)).map(() => random.below(4));
    const list = new SetList(
      { weights, highest: weights, graph: { size: weights.length, clients: 9 } },
      () => {},
    );
    const sets = range(50).map(() => [range(weights.length).filter(() => random.below(2)), random.below(10)]);
    for (const [members, reach] of sets) list.add(members, reach);
    list.tops(2, 0, 1);
    const prices = Float64Array.from(weights, () => random.below(100) - 10);
    list.sumByTables(Int32Array.from(sets.keys()), prices, 3, weights);
    expect([...list.profits]).toEqual(
      sets.map(([members, reach]) =>
        members.reduce((total, one) => total + Math.max(0, prices[one] - 3 * weights[one] * reach), 0),
      ),
    );
  }));
