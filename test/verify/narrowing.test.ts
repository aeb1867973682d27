// Pricing, lists, the removal of variables and the search over a list, under random duals, against brute force.
import { expect, test } from 'vitest';
import { rulesOf } from '../../src/api/verify.js';
import { createRandom, defineProblem } from '../../src/index.js';
import { Duals } from '../../src/verify/bound.js';
import { ruleOutCounts } from '../../src/verify/counts.js';
import { Fields } from '../../src/verify/fields.js';
import { keep, remove, search } from '../../src/verify/finish.js';
import { definedRules } from '../../src/verify/problems/defined/rules.js';
import { rootOf } from '../../src/verify/region.js';
import { splitOnPair, splitOnPlace, splitOnSum } from '../../src/verify/splits.js';
import { outlineOf } from '../../src/pricing/described.js';
import { allRoutes, plansOf, problemOfDay, randomDay } from '../problems/routing/fleet-cases.js';
import { choicesOf, costOf, listsOf, valuesOf } from '../support/fixtures/mixed-problems.js';
import { listOf, range, sum } from '../support/lists.js';
import { bruteForceMixed } from '../support/mixed.js';
import { allWalks } from '../support/paths.js';
import { casesOf, forSeeds } from '../support/seeds.js';
import { drawColoring, drawDefined, drawPaths } from './support.js';

const tick = () => {};

/** Each gives rules and all their groups, in which `counts` has the integer variables. */
const families = {
  async routes(seed) {
    const day = randomDay(seed, 6);
    const problem = problemOfDay({
      ...day,
      fleet: day.fleet.map((kind) => ({ ...kind, costPerDistance: 2 })),
    });
    if (!problem) return null;
    const ends = range(day.customers.length + 1).map((item) => item - 1);
    const variableOf = (from, to) => (from + 1) * ends.length + to + 1;
    const arcs = day.fleet.flatMap((_, type) =>
      ends.flatMap((from) => ends.map((to) => [variableOf(from, to), type, from, to])),
    );
    const rules = await rulesOf(problem);
    rules.defineVariables(new Fields({ arcs }));
    const groups = allRoutes({
      ...day,
      fleet: day.fleet.map((kind) => ({ ...kind, costPerDistance: 2 })),
    }).map((route) => ({
      ...route,
      cost: route.cost / rules.unit,
      counts: [...route.items, -1].map((to, at) => variableOf(route.items[at - 1] ?? -1, to)),
    }));
    return { rules, groups };
  },
  async paths(seed) {
    const problem = drawPaths(seed, 10);
    if (!problem) return null;
    const { definition, instance } = problem;
    const rules = await rulesOf(defineProblem({ ...definition, constraints: undefined })(instance));
    const names = definition.variables(instance).map((each) => each.name);
    const groups = instance.flatMap((graph, type) =>
      allWalks(graph)!
        .filter(
          ({ items }) =>
            items.length >= rules.types[type].minSize && items.length <= rules.types[type].maxSize,
        )
        .map(({ items, arcs, cost }) => ({
          ...{ items, type, cost: rules.sign * cost, data: definition.data && arcs },
          counts: definition
            .measure(instance, items, type, arcs)
            .flatMap(([, name]) => (names.includes(name) ? names.indexOf(name) : [])),
        })),
    );
    return { rules, groups };
  },
  knapsacks: (seed) => outlined(seed, 0),
  lists: (seed) => outlined(seed, 1),
  async colours(seed) {
    const problem = drawColoring(seed);
    const vertices = range(problem.instance.neighbors.length);
    const groups = range(2 ** vertices.length - 1)
      .map((mask) => ({
        items: vertices.filter((at) => ((mask + 1) >> at) & 1),
        type: 0,
        cost: 1,
        counts: [],
      }))
      .filter(({ items }) => problem.definition.cost(problem.instance, items, 0) !== null);
    return { rules: await rulesOf(problem), groups };
  },
};

/** Data that is not listed leaves the checker only the outline of an oracle. */
function outlined(seed, oracle) {
  const { definition, instance } = drawDefined(seed, { additive: true });
  const outline = (type) => outlineOf(definition.oracles[oracle])(instance, type);
  const rules = definedRules({ ...definition, data: true, constraints: undefined }, instance, {
    unit: 1,
    identity: [],
    outline,
  });
  const groups = listsOf(instance).flatMap((items) =>
    rules.types.flatMap(({ minSize, maxSize }, type) =>
      choicesOf(instance).flatMap((data) => {
        const cost =
          items.length < minSize || items.length > maxSize ? null : costOf(instance, items, type, data);
        const [[hours]] = rules.isCount(0) ? valuesOf(instance, items, type, data) : [[0]];
        return cost === null
          ? []
          : { items, type, data, cost: rules.sign * cost, counts: Array(hours).fill(0) };
      }),
    ),
  );
  return { rules, groups };
}

/** All ways to cut some items into pieces, as their places. */
function cuttings(items, pieces, ordered, from = 0) {
  if (items.length === 0) return [[]];
  return pieces.flatMap((piece, place) => {
    const rest = [...items];
    const fits = ordered
      ? piece.items.every((item) => rest.shift() === item)
      : place >= from &&
        piece.items.every((item) => rest.includes(item) && rest.splice(rest.indexOf(item), 1));
    return fits ? cuttings(rest, pieces, ordered, place).map((others) => [place, ...others]) : [];
  });
}

/** A region below some random splits, with one group of one type; random duals for it; and the net cost of each group that it allows. */
function drawStep({ rules, groups }, seed) {
  const random = createRandom(seed);
  const pick = (list) => list[random.below(list.length)];
  const variables = [...new Set(groups.flatMap(({ counts }) => counts))];
  let region = rootOf(rules, []);
  for (let depth = random.below(5); depth > 0 && region.pieces.length > 1; depth--) {
    const [a, b] = random.shuffle([...region.pieces.keys()]);
    const child = Math.min(1, random.below(3));
    if (variables.length > 0 && random.below(3) === 0)
      region = splitOnSum(
        rules,
        region,
        new Fields({ terms: [{ weight: 1, variable: pick(variables) }], least: 1 }),
      )[child];
    else if (rules.ordered && region.pieces.some(({ copies }) => copies > 1)) continue;
    else if (random.below(5) === 0)
      region = splitOnPlace(rules, region, new Fields({ piece: a, type: 0 }))[child];
    else region = splitOnPair(rules, region, new Fields({ pieces: [a, b] }))[child];
  }
  const type = random.below(rules.types.length);
  const rows = region.rows.slice(rules.constraints.length);
  region = {
    ...region,
    rows,
    counts: rules.types.map((_, at) => ({ lower: Number(at === type), upper: Number(at === type) })),
  };
  const { pieces, apart, zeros, demands } = region;
  const scale = pick([0, 1, 3, 3]);
  const size = 2 + 2 * scale * Math.ceil(Math.abs(pick(groups).cost) / 2);
  const duals = pieces.map(() => random.below(size) - random.below(3));
  const constraints = rows.map(({ upper }) => (upper < Infinity ? -1 : 1) * random.below(size));
  const cuts = listOf(random.below(6), () => {
    const [items, divisor] = [
      random.shuffle([...demands.keys()]).slice(0, 1 + random.below(5)),
      2 + random.below(3),
    ];
    const memory = pick([undefined, [...demands.keys()].filter(() => random.below(2))]);
    const steps =
      memory && pick([[], listOf(12, () => [random.below(demands.length), random.below(demands.length)])]);
    return {
      items,
      weights: items.map(() => 1 + random.below(divisor - 1)),
      divisor,
      memory,
      steps,
      dual: -random.below(size),
    };
  });
  const allowed = groups.flatMap(({ items, cost, counts, data, type: own }) =>
    (own === type && !counts.some((variable) => zeros.has(variable))
      ? cuttings(items, pieces, rules.ordered)
      : []
    ).flatMap((places) => {
      const ids = places.map((place) => pieces[place].id);
      const isApart = ([a, b]) =>
        ids.some((x, i) => ids.some((y, j) => x === a && y === b && (rules.ordered ? j === i + 1 : i !== j)));
      const fits = ({ id, copies, barred }) =>
        ids.filter((other) => other === id).length <= (barred.includes(type) ? 0 : copies);
      if (apart.some(isApart) || !pieces.every(fits)) return [];
      const paid = [
        ...places.map((place) => duals[place]),
        ...rows.map(
          ({ terms }, at) => constraints[at] * counts.filter((each) => each === terms[0].variable).length,
        ),
        ...cuts.map(
          (cut) =>
            cut.dual *
            Math.floor(sum(items.map((item) => cut.weights[cut.items.indexOf(item)] ?? 0)) / cut.divisor),
        ),
      ];
      return { key: keyOf(rules, { ids, data }), counts, net: scale * cost - sum(paid) };
    }),
  );
  const dualsWith = (floor) =>
    new Duals(
      { ...rules, masterVariables: [] },
      { ...region, ranges: [] },
      new Fields({ duals, constraints, cuts, floors: rules.types.map(() => floor) }),
      { scale, tick },
    );
  return { region, allowed, variables, dualsWith, random };
}

const keyOf = ({ ordered }, { ids, data }) =>
  JSON.stringify([ordered ? ids : ids.toSorted((a, b) => a - b), data]);

test.each([
  ['routes', 300],
  ['paths', 600],
  ['knapsacks', 200],
  ['lists', 100],
  ['colours', 20],
])('on %s, a floor, a list and a removal hold just as far as brute force says', (family, count) => {
  let removals = 0;
  const covered = () =>
    expect(removals).toBeGreaterThanOrEqual(family === 'colours' ? 0 : casesOf(count / 20));
  return forSeeds({ count, covered }, async (seed) => {
    const drawn = await families[family](seed);
    if (!drawn?.groups.length) return;
    const { rules } = drawn;
    const { region, allowed, variables, dualsWith, random } = drawStep(drawn, seed);
    if (allowed.length === 0) return;
    const nets = allowed.map(({ net }) => net).sort((a, b) => a - b);
    const [least, most] = [nets[0], nets[random.below(Math.min(30, nets.length))]];
    const slack = BigInt(most - least);
    expect(() => dualsWith(least).eachWithin(-1n, tick)).not.toThrow();
    for (const each of [-1n, slack])
      expect(() => dualsWith(least + 1).eachWithin(each, tick)).toThrow(/below the floor/);

    const within = allowed.filter(({ net }) => net <= most);
    const kept = keep(region, dualsWith(least), slack).kept.map((group) => keyOf(rules, group));
    expect(kept.sort()).toEqual(within.map(({ key }) => key).sort());

    const used = within.flatMap(({ counts }) => counts);
    const idle = variables.filter((variable) => !used.includes(variable));
    const removing =
      (given, floor = least) =>
      () =>
        remove(rules, region, dualsWith(floor), slack, new Fields({ variables: given }));
    expect(removing(idle)).not.toThrow();
    expect(removing([], least + 1)).toThrow(/below the floor/);
    if (used.length === 0) return;
    removals++;
    expect(removing([...idle, used[random.below(used.length)]])).toThrow(/within the slack/);
  });
});

test('under any duals, a search proves the optimum and no more', () =>
  forSeeds(200, async (seed) => {
    const random = createRandom(seed);
    const problem = drawDefined(seed);
    const [rules, best] = [await rulesOf(problem), bruteForceMixed(problem.instance)];
    const region = rootOf(rules, []);
    const duals = region.pieces.map(() => random.below(24) - 10);
    const constraints = region.rows.map(({ upper }) => (upper < Infinity ? -1 : 1) * random.below(3));
    const dualsWith = (floors) =>
      new Duals(rules, region, new Fields({ duals, constraints, floors }), { scale: 2, tick });
    const floors = rules.types.map(() => -1000);
    const excesses = floors.map(() => 1000);
    dualsWith(floors).eachWithin(
      1000n,
      ({ type }, excess) => (excesses[type] = Math.min(excesses[type], excess)),
    );
    const given = dualsWith(floors.map((floor, type) => floor + excesses[type]));
    const searching = (goal) => () => search(region, given, given.slack(BigInt(2 * (goal - 1))), goal, tick);
    const optimum = best ? rules.sign * best.value : 500;
    expect(searching(optimum)).not.toThrow();
    if (best) expect(searching(optimum + 1)).toThrow(/beats the claim/);
  }));

test('counts are ruled out just if none meet all rows', () => {
  const verdicts = new Set();
  return forSeeds({ count: 2000, covered: () => expect(verdicts.size).toBe(2) }, (seed) => {
    const random = createRandom(seed);
    const counts = listOf(1 + random.below(3), () => ({
      lower: random.below(3),
      upper: 1 + random.below(7),
    }));
    const rows = listOf(1 + random.below(4), () => ({
      weights: counts.map(() => random.below(19) - 9),
      most: random.below(41) - 20,
    }));
    const points = counts.reduce(
      (all, { lower, upper }) =>
        all.flatMap((point) =>
          range(upper + 1)
            .slice(lower)
            .map((count) => [...point, count]),
        ),
      [[]],
    );
    const isMet = points.some((point) =>
      rows.every(({ weights, most }) => sum(weights.map((weight, at) => weight * point[at])) <= most),
    );
    const whole = rows.map(({ weights, most }) => ({ weights: weights.map(BigInt), most: BigInt(most) }));
    verdicts.add(isMet);
    const ruling = expect(() => ruleOutCounts(whole, counts, tick));
    if (isMet) ruling.toThrow(/allow the counts/);
    else ruling.not.toThrow();
  });
});

test('no cut that the checker derives removes a plan', () => {
  const kinds = new Set();
  const covered = () => expect([...kinds].sort()).toEqual(['border', 'fleet', 'two visits', 'within']);
  return forSeeds({ count: 300, covered }, async (seed) => {
    const [day, random] = [randomDay(seed, 4), createRandom(seed)];
    const problem = problemOfDay(day);
    if (!problem) return;
    const rules = await rulesOf(problem);
    const plans = [...plansOf(day, allRoutes(day))].map(({ plan }) => plan);
    for (const { length } of plans)
      expect(length).toBeGreaterThanOrEqual(sum(rules.types.map(({ minCount }) => minCount)));
    for (let tries = 0; tries < 12; tries++) {
      const items = range(day.customers.length).filter(() => random.below(3) > 0);
      const cut = {
        ...{ kind: ['within', 'border', 'fleet'][tries % 3], items, visits: 1 + random.below(3) },
        ...{ cargo: 0, divisor: 1 + random.below(20), dual: 1 + random.below(9) },
      };
      let row;
      try {
        ({ row } = rules.derive(new Fields(cut)));
      } catch (error) {
        expect(error.message).toContain('is not valid');
        continue;
      }
      const hasRoom = day.fleet.some(({ capacity }) => capacity.kg === Infinity && !capacity.pallets);
      kinds.add(cut.kind !== 'fleet' && cut.visits === 2 && hasRoom ? 'two visits' : cut.kind);
      const amountOf = ({ variable, item, type }, route) => {
        if (variable === undefined)
          return Number(item === undefined ? route.type === type : route.items.includes(item));
        const [from, to] = [Math.floor(variable / day.customers.length), variable % day.customers.length];
        return Number(route.items.includes(from) && route.items[route.items.indexOf(from) + 1] === to);
      };
      const totals = plans.map((plan) =>
        sum(plan.flatMap((route) => row.terms.map((term) => term.weight * amountOf(term, route)))),
      );
      expect(totals.filter((total) => total < row.lower || total > row.upper)).toEqual([]);
    }
  });
});
