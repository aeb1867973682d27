// The default tests of an oracle leave a right one alone, and keep to their time.
import { check, checkOracle, createRandom, defineProblem, solve } from 'branch-and-price';
import { beforeEach, expect, test, vi } from 'vitest';

/** The clock moves only where a test moves it. */
let time = 0;
beforeEach(() => {
  time = performance.now();
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => time);
  return () => clock.mockRestore();
});

const SIZE = 9;
const rules = {
  name: 'teams',
  sense: 'min',
  usage: 'exactly-once',
  items: () => SIZE,
  cost: (_, items) =>
    items.length > 3 ? null : 20 + (items.reduce((product, item) => product * (item + 2), 1) % 13),
};
const teams = defineProblem(rules);

/** All allowed groups of a request with their reduced costs, the best first. */
function groupsOf({ duals, reducedCost }) {
  const from = (group) =>
    [...duals.keys()].slice((group.at(-1) ?? -1) + 1).flatMap((node) => {
      const grown = [...group, node];
      const value = reducedCost(grown);
      return value === null ? [] : [{ group: grown, value }, ...from(grown)];
    });
  return from([]).sort((a, b) => a.value - b.value);
}

/** An exact `price` that returns the improving group which `pick` chooses. */
const priceBy = (pick) => (request) => {
  const groups = groupsOf(request);
  const improving = groups.filter(({ value }) => request.improves(value));
  const columns = improving.length > 0 ? [{ group: improving[pick(improving.length)].group }] : [];
  return { columns, bound: groups[0]?.value ?? 0 };
};
const price = priceBy(() => 0);
const randomPrice = () => {
  const random = createRandom(1);
  return priceBy((count) => random.below(count));
};

const solveBy = (oracle, options = {}, problem = teams({})) =>
  solve(problem, { threads: 1, pricing: [oracle], ...options });

test.each([
  ['itself', () => ({ price: randomPrice() })],
  ['its session', () => ({ price, openSession: () => ({ price: randomPrice(), close() {} }) })],
])('the search is not changed through state that an oracle keeps in %s', async (_, make) => {
  const run = (options) => solveBy({ name: 'stateful', exact: true, ...make() }, options);
  const [tested, untested] = [await run({}), await run({ checkOracles: false })];
  expect(tested.status).toBe('optimal');
  expect([tested.groups, tested.pricing]).toEqual([untested.groups, untested.pricing]);
});

test('a crash on a case that the solve never met leaves the result, and checkOracle names it', async () => {
  const oracle = {
    name: 'whole',
    exact: true,
    price(request) {
      if (request.superNodes.flat().length < SIZE) throw new RangeError('An item is missing.');
      return price(request);
    },
  };
  expect(await solveBy(oracle, { heuristics: false })).toMatchObject({ status: 'optimal' });
  await expect(checkOracle(teams({}), oracle)).rejects.toThrow(/An item is missing/);
});

test('an interrupted solve tests its oracle too', async () => {
  const controller = new AbortController();
  const oracle = {
    name: 'deaf',
    exact: true,
    price(request) {
      controller.abort();
      return request.apart.length > 0 ? { columns: [], bound: 0 } : price(request);
    },
  };
  await expect(solveBy(oracle, { signal: controller.signal })).rejects.toThrow(/"deaf" gave the bound 0/);
});

test('an oracle is tested again in a derived problem with the same cost', async () => {
  const oracle = { name: 'exact', exact: true, price: vi.fn(price) };
  await solveBy(oracle);
  oracle.price.mockClear();
  const pairs = defineProblem({ ...teams.definition, groupTypes: () => [{ maxSize: 2 }] });
  const { pricing } = await solveBy(oracle, {}, pairs({}));
  expect(oracle.price.mock.calls.length - pricing[0].calls).toBe(40);
});

test('a slow cost does not keep the tests beyond their time, and the solve says so', async () => {
  const cost = (_, items) => {
    time += 5;
    return 20 + items.length ** 2;
  };
  const problem = defineProblem({ ...rules, cost })({});
  const timeOf = async (options) => {
    const began = time;
    await solveBy({ name: 'idle', price: () => ({ columns: [] }) }, options, problem);
    return time - began;
  };
  const untested = await timeOf({ checkOracles: false });
  const onProgress = vi.fn();
  expect((await timeOf({ onProgress })) - untested).toBeLessThanOrEqual(10_100 + untested);
  expect(JSON.stringify(onProgress.mock.calls)).toMatch(/tests of the oracles ran out of time/);
  expect(await timeOf({ timeLimit: 0.1 })).toBeLessThanOrEqual(1100);
});

test('a super-node of an ordered case holds only direct successors of an allowed group', async () => {
  const isChain = (items) =>
    items.every((item, place) => place === 0 || [1, 2].includes(item - items[place - 1]));
  const cost = (_, items) => (isChain(items) ? 5 : null);
  const joined: number[][] = [];
  const watch = ({ superNodes }) => {
    joined.push(...superNodes.filter(({ length }) => length > 1));
    return { columns: [] };
  };
  await checkOracle(defineProblem({ ...rules, ordered: true, cost })({}), { name: 'watch', price: watch });
  expect(joined.length).toBeGreaterThan(0);
  expect(joined.filter((items) => !isChain(items))).toEqual([]);
});

test('an oracle with a session may have private members', async () => {
  class Lister {
    name = 'lister';
    #groupsOf = groupsOf;
    price = price;
    openSession() {
      return { price, close() {} };
    }
    enumerate(request) {
      for (const { group, value } of this.#groupsOf(request)) if (value <= request.slack) request.add(group);
      return true;
    }
  }
  expect(await checkOracle(teams({}), new Lister(), { cases: 5 })).toMatchObject({ cases: 5 });
});

test('check takes a definition that is an instance of a class', () => {
  class Pairs {
    name = 'pairs';
    sense = 'min';
    usage = 'at-least-once';
    items() {
      return 2;
    }
    cost() {
      return 3;
    }
  }
  expect(check(defineProblem(new Pairs())({}), [[1], [2]])).toEqual({ feasible: true, objective: 6 });
});
