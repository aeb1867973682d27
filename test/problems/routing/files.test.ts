import { describe, expect, test } from 'vitest';
import { check, readProblem, solve } from '../../../src/index.js';
import { routingProblem } from '../../../src/problems/routing/problem.js';
import { workspace } from '../../cli/harness.js';
import { sourceFromText } from '../../support/source.js';

const SOLOMON = `TINY

VEHICLE
NUMBER     CAPACITY
  2         30

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME
0 0 0 0 0 100 0
1 2 2 10 20 30 5
2 0 4 10 0 10 5
3 9 0 20 0 90 5
`;

const VRP = `NAME : T-n4-k1
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 30
NODE_COORD_SECTION
1 0 0
2 2 2
3 0 4
4 9 0
DEMAND_SECTION
1 0
2 10
3 10
4 20
DEPOT_SECTION
1
-1
EOF
`;

function read(text: string, flags = {}) {
  const source = sourceFromText('file', text);
  const problem = routingProblem(routingProblem.definition.read(source, flags));
  const costOf = (...routes) => check(problem, routes).objective;
  return { ...problem, costOf, said: source.notes.join('; ') };
}

const adding = (lines: string) => VRP.replace('DEPOT_SECTION', `${lines}\nDEPOT_SECTION`);
const TWO_DEPOTS = VRP.replace('1\n-1', '1\n2\n-1').replace('2 10', '2 0');
const BOTH_WAYS =
  'PICKUP_AND_DELIVERY_SECTION\n1 0 0 99 0 0 0\n2 0 0 99 0 25 10\n3 0 0 99 0 0 10\n4 0 0 99 0 0 20';
const explicit = (format: string, numbers: string) =>
  adding(`EDGE_WEIGHT_FORMAT: ${format}\nEDGE_WEIGHT_SECTION\n${numbers}`).replace('EUC_2D', 'EXPLICIT');

test.each([
  [undefined, 5.6],
  ['nearest', 6],
  ['down', 4],
  ['up', 6],
  ['none', 2 * Math.sqrt(8)],
])('the rounding %s gives %d', (rounding, cost) => {
  expect(read(SOLOMON, { customers: 1, rounding }).costOf([1])).toBe(cost);
});

test('a .vrp file rounds as it says', () => {
  const costs = ['EUC_2D', 'FLOOR_2D'].map((type) =>
    read(VRP.replace('EUC_2D', type), { customers: 1 }).costOf([2]),
  );
  expect(costs).toEqual([6, 4]);
});

test('the limit on vehicles is stated, and never taken from the name', () => {
  const cases = [read(SOLOMON), read(SOLOMON, { vehicles: 3 }), read(VRP), read(adding('VEHICLES:2'))];
  expect(cases.map(({ instance }) => instance.vehicles)).toEqual([2, 3, null, 2]);
  expect(cases[0].said).toContain('at most 2 vehicles');
  expect(cases[2].said).toContain("no limit on vehicles (for the name's k, give --vehicles 1)");
  expect(cases[0].costOf([1], [2], [3])).toBeUndefined();
  expect(cases[1].costOf([1], [2], [3])).toBeCloseTo(31.6, 9);
});

test.each([
  ['FULL_MATRIX', '9 1 2 3\n1 9 4 5\n2 4 9 6\n3 5 6 9'],
  ['LOWER_ROW', '1 2 4\n3 5 6'],
  ['UPPER_COL', '1 2 4 3 5 6'],
  ['UPPER_ROW', '1 2 3 4 5 6'],
  ['LOWER_COL', '1 2 3 4 5 6'],
  ['LOWER_DIAG_ROW', '0 1 0 2 4 0 3 5 6 0'],
  ['UPPER_DIAG_COL', '0 1 0 2 4 0 3 5 6 0'],
  ['UPPER_DIAG_ROW', '0 1 2 3 0 4 5 0 6 0'],
  ['LOWER_DIAG_COL', '0 1 2 3 0 4 5 0 6 0'],
])('%s is read', (format, numbers) => {
  expect(read(explicit(format, numbers)).instance.distances.join('')).toBe('0123104524063560');
});

test("--fleet replaces a file's vehicles, and keeps what it says of all routes", async () => {
  const flags = { fleet: 'vehicle,fixed cost\nVan,100\n' };
  const { problem } = await readProblem('routing', VRP.replace('CVRP', 'OVRP'), { flags });
  expect((await solve(problem, { threads: 1 })).objective).toBe(214);
});

test('a full matrix leads from row to column, around any depot', () => {
  const text = explicit('FULL_MATRIX', '0 1 2 3\n10 0 20 30\n100 200 0 300\n1000 2000 3000 0');
  const moved = text.replace('1 0\n2 10', '1 10\n2 0').replace('DEPOT_SECTION\n1', 'DEPOT_SECTION\n2');
  expect(read(text).costOf([2, 3], [4])).toBe(1 + 20 + 100 + 3 + 1000);
  expect(read(moved).costOf([1, 3], [4])).toBe(10 + 2 + 200 + 30 + 2000);
});

test.each(['SERVICE_TIME : 5', 'SERVICE_TIME_SECTION\n1 0\n2 5\n3 5\n4 5'])(
  'windows and %j hold',
  (service) => {
    const costOf = (due) =>
      read(adding(`TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 ${due}\n4 0 99\n${service}`)).costOf([2, 3], [4]);
    expect([costOf(11), costOf(10)]).toEqual([28, undefined]);
  },
);

/** The shortest routes are 1 2 4 1 and 1 3 1, of 19 and 8. Node 4 alone takes 18, and nodes 2 and 3 together 10. */
test.each([
  ['open routes', VRP.replace('CVRP', 'OVRP'), 14],
  ['a limit on distance', adding('DISTANCE : 18'), 28],
  ['no limit on distance', adding('DISTANCE : 0'), 27],
  ['a limit on distance with service', adding('DISTANCE : 20\nSERVICE_TIME : 1'), 28],
  ["PyVRP's limit on distance", adding('VEHICLES_MAX_DISTANCE : 19\nSERVICE_TIME : 1'), 27],
  ['a limit on duration', adding('VEHICLES_MAX_DURATION : 20\nSERVICE_TIME : 1'), 28],
  ['costs', adding('VEHICLES_FIXED_COST : 100\nVEHICLES_UNIT_DISTANCE_COST : 2'), 254],
  ['prizes', adding('PRIZE_SECTION\n1 0\n2 0\n3 50\n4 16'), 26],
  ['pickups', adding('BACKHAUL_SECTION\n1 0\n2 20\n3 0\n4 20'), 28],
  ["LKH-3's pickups", VRP.replace('CVRP', 'VRPSPD').replace(/DEMAND_SECTION[^D]*/, `${BOTH_WAYS}\n`), 27],
  ['two loads', VRP.replace(/(?<=DEMAND_SECTION)[^D]*/, '\n1 0 0\n2 10 20\n3 10 1\n4 20 20\n'), 28],
  [
    'a mixed fleet',
    VRP.replace(
      'CAPACITY : 30',
      'VEHICLES : 3\nCAPACITY_SECTION\n1 20\n2 40\n3 20\nVEHICLES_FIXED_COST_SECTION\n1 1\n2 9\n3 1',
    ),
    30,
  ],
  ['two depots', TWO_DEPOTS.replace('DEMAND', 'VEHICLES : 2\nVEHICLES_DEPOT_SECTION\n1 1\n2 2\nDEMAND'), 20],
])('a .vrp file with %s has its optimum, which a .sol file keeps', async (_, text, optimum) => {
  const { definition, instance } = read(text);
  const problem = routingProblem(instance);
  const result = await solve(problem, { threads: 1 });
  expect(result).toMatchObject({ status: 'optimal', objective: optimum });
  const { sol } = definition.solutionFormats;
  expect(
    check(problem, sol.read(instance, sourceFromText('sol', sol.write(instance, result)))).objective,
  ).toBe(optimum);
});

test.each([
  ['EUC_2D', '0 0', '3.3 4', 5],
  ['EXACT_2D', '0 0', '0.3 0.4', 0.5],
  ['MAN_2D', '0 0', '-3 4', 7],
  ['MAX_2D', '0 0', '3 -4', 4],
  ['CEIL_3D', '0 0 0', '2 3 7', 8],
  ['ATT', '0 0', '30 40', 16],
  ['GEO', '0 0', '1.30 0', 167],
])('a .tsp file measures by %s', (type, from, to, distance) => {
  const { costOf, instance } = read(
    `TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: ${type}\nNODE_COORD_SECTION\n1 ${from}\n2 ${to}\n`,
  );
  expect([costOf([2]), instance.vehicles]).toEqual([2 * distance, 1]);
});

test.each([
  [adding('SALESMEN : 2'), 'line 16: "SALESMEN" is not supported'],
  [`SCALE 20\n${VRP}`, 'line 1: "SCALE" is not supported'],
  [adding('BACKHAUL_SECTION\n2\n-1'), 'a row of BACKHAUL_SECTION must have 2 numbers'],
  [adding(BOTH_WAYS), 'needs the TYPE VRPSPD or VRPMPD'],
  [adding('VEHICLES_FIXED_COST_SECTION\n1 5'), 'there is no VEHICLES'],
  [adding('VEHICLES: 2\nVEHICLES_FIXED_COST_SECTION\n1 5'), 'lacks vehicle 2 of 2'],
  [adding('VEHICLES: 1\nVEHICLES_DEPOT_SECTION\n1 2'), 'node 2, which is not in the DEPOT_SECTION'],
  [adding('DISTANCE : 17'), 'customer 4: a route to it is longer than the limit of 17'],
  [`${VRP}VEHICLES : 1\n`, 'nothing may follow EOF'],
  [adding('CAPACITY : 40'), 'CAPACITY is on line 5 already'],
  [adding('EDGE_WEIGHT_SECTION\n1 2 3 4 5 6'), 'needs the EDGE_WEIGHT_TYPE EXPLICIT'],
  [adding('SERVICE_TIME_SECTION\n1 5\n2 5\n3 5\n4 5'), 'the service time of the depot must be 0'],
  [VRP.replace('CVRP', 'VRPB'), 'TYPE "VRPB" is not supported'],
  [VRP.replace('CVRP', 'VRPTW'), 'there is no TIME_WINDOW_SECTION'],
  [VRP.replace('EUC_2D', 'XRAY1'), 'EDGE_WEIGHT_TYPE "XRAY1" is not supported'],
  [VRP.replace(': 30', ': 30 40'), 'CAPACITY must be a number'],
  [TWO_DEPOTS, 'several depots'],
  [VRP.replace('3 0 4\n', ''), 'NODE_COORD_SECTION lacks node 3'],
  [VRP.replace('3 10', '2 10'), 'node 2 is on line 13 already'],
  [VRP.replace('3 10', '3 10 5'), 'line 14: a row of DEMAND_SECTION must have 2 numbers'],
  [VRP.replace('3 10', '3 -10'), 'the demand must be at least 0'],
  [VRP.replace(': 4', ': 3'), 'a node must be from 1 to 3, not 4'],
  [
    VRP.replace('4 20', '4 31'),
    'no vehicle can serve customer 4: its demand of 31 is above the capacity of 30',
  ],
  [explicit('LOWER_ROW', '1 2 3 4 5'), 'has 5 numbers, and LOWER_ROW needs 6'],
  [SOLOMON.replace('NUMBER     CAPACITY', 'NUMBER SPEED'), 'the headings must be VEHICLE'],
  [SOLOMON.replace('READY TIME  DUE DATE', 'DUE DATE READY TIME'), 'the headings must be CUSTOMER'],
  [SOLOMON.replace('0 0 0 0 0 100 0\n', ''), 'the first row is the depot'],
  [SOLOMON.replace('0 90 5', '0 90'), 'line 12: a row must have 7 numbers'],
  [SOLOMON.replace('3 9', '2 9'), 'the number 2 is on line 11 already'],
  [SOLOMON.replace('20 30', '30 20'), 'the due time 20 is before the ready time 30'],
  [SOLOMON.replace('0 90 5', '0 8 5'), 'customer 3: none can reach it by its due time of 8'],
  [SOLOMON.replace('0 90 5', '87 90 5'), 'customer 3: none that serves it can be back at the depot by 100'],
  ['1 2 3\n4\n', 'in no known format'],
])('bad file %# is refused', (text, message) => expect(() => read(text)).toThrow(message));

test.each([
  [{ customers: 4 }, '--customers must be from 1 to 3, not 4'],
  [{ customers: 0 }, '--customers must be from 1 to 3, not 0'],
  [{ vehicles: 0 }, '--vehicles must be at least 1'],
])('the flags %j are refused', (flags, message) => expect(() => read(SOLOMON, flags)).toThrow(message));

describe('the command', () => {
  const { bnp, read, write } = workspace({ 'tiny.txt': SOLOMON, 'tiny.vrp': VRP });

  test('checks a result with the flags of its problem', async () => {
    await bnp('solve tiny.txt --problem routing --customers 2 --threads 1 -o result.json');
    expect(JSON.parse(read('result.json'))).toMatchObject({ objective: 9.6, groups: [['2', '1']] });
    expect((await bnp('check tiny.txt result.json --customers 2')).stdout).toContain('objective 9.6');
    expect((await bnp('check tiny.txt result.json')).code).toBe(1);
  });

  test('writes a .sol file, checks it and starts from it', async () => {
    await bnp('solve tiny.vrp --problem routing --threads 1 -o best.sol');
    expect(read('best.sol')).toMatch(/^Route #1: .+\nRoute #2: .+\nCost 27\n$/);
    expect(read('best.sol')).toMatch(/: (1 3|3 1)\n/);
    expect((await bnp('check tiny.vrp best.sol --problem routing')).code).toBe(0);
    write('false.sol', read('best.sol').replace('27', '26'));
    expect((await bnp('check tiny.vrp false.sol --problem routing')).stdout).toContain(
      'claims the objective 26',
    );
    write('nodes.sol', 'Route #1: 2 3\nRoute #2: 4\n');
    const { stderr } = await bnp('solve tiny.vrp --problem routing --start nodes.sol');
    expect(stderr).toContain('nodes.sol, line 2: a customer must be from 1 to 3, not 4');
  });

  test('takes the cost of a .sol file as rounded to its decimals', async () => {
    const routes = 'Route #1: 1 3\nRoute #2: 2\n';
    write('rounded.sol', `${routes}Cost 27.11\n`);
    write('wrong.sol', `${routes}Cost 27.10\n`);
    const codeFor = async (name) =>
      (await bnp(`check tiny.vrp ${name} --problem routing --rounding none`)).code;
    expect([await codeFor('rounded.sol'), await codeFor('wrong.sol')]).toEqual([0, 1]);
  });

  test('refuses a .sol file for a series, and suggests a forgotten --problem', async () => {
    const series = await bnp('solve tiny.vrp tiny.txt --problem routing -o all.sol');
    expect(series.stderr).toContain('must end in .json or .csv.');
    expect((await bnp('solve tiny.vrp')).stderr).toContain('--problem routing');
  });
});
