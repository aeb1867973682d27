import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { lengthOf, readProblem, solve } from '../../../src/index.js';
import { Answer } from '../../../src/report/answer.js';
import { renderSummary } from '../../../src/report/summary.js';
import { workspace } from '../../cli/harness.js';

/** A file on one line, with `|` between its rows. */
const rows = (text: string) => `${text.replaceAll('|', '\n')}\n`;
const read = (pieces: string, { stock, ...flags }: Record<string, unknown> = {}) =>
  readProblem('bin-packing', rows(pieces), { flags: { ...flags, stock: stock && rows(`${stock}|`) } });

it.each([
  ['2400 mm', 2400, 'mm'],
  ['2,4m', 2.4, 'm'],
  ['3 Metres', 3, 'm'],
  ['28 1/2', 28.5, ''],
  ['28-1/2"', 28.5, 'inches'],
  ['28½ in', 28.5, 'inches'],
  ['1/8in', 0.125, 'inches'],
  ["8'", 8, 'ft'],
  [`8' 6"`, 102, 'inches'],
  [`8'-6 3/16''`, 102.1875, 'inches'],
  ['8’6”', 102, 'inches'],
  ['8 ft 0.1 in', 96.1, 'inches'],
  ["1'200", 1200, ''],
])('reads the length %s', (text, value, unit) => expect(lengthOf(text)).toEqual({ value, unit }));

it.each(['', 'mm', '1,200', '1/3', '2 x 4', '8 ft 6 mm', '1 m 20'])('takes %j for no length', (text) =>
  expect(lengthOf(text)).toBeNull(),
);

describe('a job', () => {
  it.each([
    ['length,qty|1000,3', { capacity: 3006, kerf: 3 }, 1],
    ['length,qty|1000,3', { capacity: 3005, kerf: 3 }, 2],
    ['length,qty|1000,3', { capacity: 3019, trim: 10 }, 2],
    ['length (m)|0.1|0.2', { capacity: '303mm', kerf: '3 mm' }, 1],
    ['length (m)|0.1|0.2', { capacity: 0.303, kerf: '3.0001 mm' }, 2],
    [`part,length|A,8' 6"|B,1 ft|C,5 3/4"`, { capacity: "10'", kerf: '1/8"' }, 1],
    [`part,length|A,8' 6"|B,1 ft|C,5 49/64"`, { capacity: "10'", kerf: '1/8"' }, 2],
    ['part,length|A,1 in|B,25.4 mm', { capacity: '2in' }, 1],
    ['part,length|A,1 in|B,25.41 mm', { capacity: '2in' }, 2],
    ['part,length|A,1200 mm|B,1.8 m|Total,3 m', { capacity: 3000, unit: 'mm' }, 1],
    ['length|28 1/2|19 3/4|48', { capacity: 96 }, 2],
    [`8' 6"|1' 7"`, { stock: 'Length|10 ft|12 ft', unit: 'in' }, 144],
    ['length|1200|1800', { capacity: '3m', unit: 'mm' }, 1],
    ['length,material,profile|1,Steel,40x40|1,steel,40 × 40|1,Steel,50x50', { capacity: 9 }, 2],
    ['length,material|5,Oak|5,Oak.|5,Ash', { stock: 'length,material|10,ｏａｋ|12,Oak|6,A\u200bsh' }, 16],
    ['length,qty|1000,3', { stock: 'length|2000|1000' }, 3000],
    ['length (mm),qty|1000,3', { stock: 'Length (m);Price|2,5;$4,10|1;$2,20' }, 6.3],
    ['length,qty|1000,3', { stock: 'length,cost,quantity|3000,9,unlimited|1000,0,1|1000,0,1|1000,5,' }, 5],
    ['length,material|5,Oak|5,Ash', { stock: 'length|10|6' }, 12],
    ['length,material|5,Oak|5,Ash', { stock: 'length,material|10,Oak|6,Ash|5,Elm' }, 16],
    ['length,qty|1000,3', { stock: 'length,quantity|2000,1' }, null],
    ['3|10|4|4|7', { stock: 'length|8' }, 16],
  ])('%s with %j costs %s', async (pieces, flags, cost) =>
    expect((await solve((await read(pieces, flags)).problem, { threads: 1 })).objective).toBe(cost),
  );

  it.each([
    ['length|1.2', { capacity: 6, kerf: '3mm' }, /pieces have no unit; give theirs, as in --unit mm/],
    ['length (m)|1.2', { capacity: 6, kerf: 3 }, /would be in m.*--kerf 3mm/],
    ['length|1 m|20 cm', { stock: 'length|600' }, /several units, and the stock has none/],
    ['length (m)|1.2', { stock: 'length|6000' }, /6000 has no unit, and would be in m/],
    ['weight (kg)|1', { capacity: '1m' }, /cannot be compared with kg/],
    ['length|1 m|2 kg', { capacity: 1 }, /line 3: .* mixes the units m and kg/],
    ['length (mm),unit|1,m', { capacity: 1 }, /line 2: .* the row's unit is m/],
    ['length,unit|1,m|2,rod', { capacity: 1 }, /line 3: the unit "rod"/],
    ['length|1', { capacity: 9, kerf: -1 }, /--kerf must be at least 0/],
    ['length|1', { capacity: 9, kerf: 'thin' }, /kerf/],
    ['length|1', { capacity: 9, trim: 4.5 }, /leaves nothing/],
    ['length|1', { capacity: 9, stock: 'length|9' }, /not both/],
    ['length|1.00000000001', { capacity: 9, kerf: 0 }, /more than 11 digits/],
    ['length,material|1,Oak|2,', { capacity: 9 }, /line 3: the material is missing/],
    ['length,material|1,Oak|2,Ash', { stock: 'length,material|9,Oak' }, /stock: no row .* "Ash"/],
    ['length,material|1,Oak|2,Ash', { stock: 'length,qty|9,1' }, /stock, line 2: .* say which material/],
    ['length|1', { stock: 'length,material|9,Oak|9,Ash' }, /line 3: .* "Oak" or "Ash".* --stock-ignore/],
    ['length|1', { stock: 'length,cost|9,2|8,' }, /line 3: the cost is missing/],
    ['length|1', { stock: 'length,cost|9,$2|8,2 €' }, /line 3: .* mixes/],
    ['length|1', { stock: 'length,price (per m)|9,2' }, /not the cost of a whole bar/],
    ['length|1', { stock: 'length,cost|0,2' }, /line 2: the length must be above 0/],
    ['length|1', { stock: 'length,cost,discount|9,2,1|8,2,0.5' }, /--stock-ignore discount/],
    [
      'length|1',
      { stock: `length|${Array.from(Array(1001), (_, at) => at + 1).join('|')}` },
      /limit is 1,000/,
    ],
  ])('%s is refused (%#)', (pieces, flags, message) => expect(read(pieces, flags)).rejects.toThrow(message));

  it.each([
    [`part,length|A,8' 6 1/2"|B,3"`, { capacity: "10'" }, /10' +1' 2 1\/2" +A \(8' 6 1\/2"\), B \(3"\)/],
    [
      'part,length (mm)|Rail,995',
      { capacity: 1000, trim: 5 },
      /"Rail" is 995 mm long.* 990 mm between its trims/,
    ],
    ['length,qty,material|6,3,Oak', { stock: 'length,qty|8,2' }, /stock of "Oak" is at least 2 too short/],
  ])('%s is summed up in its own terms', async (pieces, flags, text) => {
    const { problem } = await read(pieces, flags);
    expect(await renderSummary(new Answer(problem, await solve(problem, { threads: 1 })), 100)).toMatch(text);
  });
});

it("gives the tutorial's answer for the tutorial's files", async () => {
  const fileAt = (path: string) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
  const [pieces, stock] = ['pieces', 'stock'].map((name) => fileAt(`examples/cutting/${name}.csv`));
  const { problem } = await readProblem('bin-packing', pieces, {
    flags: { stock, kerf: '3mm', trim: '10mm' },
  });
  const summary = await renderSummary(new Answer(problem, await solve(problem, { threads: 1 })), 100);
  for (const text of [pieces, stock, summary.split('\n')[0]])
    expect(fileAt('docs/tutorials/cutting.md')).toContain(text);
});

it('writes a plan that the command checks and starts from, and offcuts that it takes as stock', async () => {
  const { bnp, read } = workspace({
    'p.csv': rows('part,length (mm),qty,material,note|Leg,700,3,Oak,front|Leg,700,1,Ash,|Rail,450,2,Oak,'),
    's.csv': rows('material,length (m),price|Oak,2.4,20|Oak,1,9.5|Ash,1.2,7'),
    'next.csv': rows('length (mm),material|400,Ash'),
  });
  const job = '--problem bin-packing --stock s.csv --kerf 3';
  const outputs = '-o plan.csv --table patterns=cuts.csv --table offcuts=left.csv --report r.html';
  expect((await bnp(`solve p.csv ${job} ${outputs}`)).stdout).toContain('Optimal: 36.5 ');
  expect(read('cuts.csv')).toMatch(/1,1,Oak,,2400,291,Leg,700,3/);
  expect(read('plan.csv')).toMatch(/Leg Oak,\d,0,700,Oak,2400,291,front/);
  expect(read('r.html').match(/class="sheet page"/g)).toHaveLength(2);
  const [checked, wider, started, next] = await Promise.all([
    bnp(`check p.csv plan.csv ${job}`),
    bnp(`check p.csv plan.csv ${job}00`),
    bnp(`solve p.csv ${job} --start plan.csv --json`),
    bnp('solve next.csv --problem bin-packing --stock left.csv'),
  ]);
  expect([checked.stdout, wider.code]).toEqual(['Feasible, with the objective 36.5.\n', 1]);
  expect(JSON.parse(started.stdout).details.totals).toMatchObject({ bars: 3, waste: 900 });
  expect(next.stdout).toContain('Optimal: 497 ');
});
