import { describe, expect, it } from 'vitest';
import { fixture, TINY, workspace } from './harness.js';

const { bnp, write } = workspace({ 'tiny.dat': TINY, 'solve.json': '{}' });

function check(solution: unknown, flags = '') {
  write('solution', typeof solution === 'string' ? solution : JSON.stringify(solution));
  return bnp(`check tiny.dat solution --quiet ${flags}`);
}

const best = [
  [1, 2],
  [3, 4],
];

describe('bnp check', () => {
  it('accepts a stored result of version 1', async () => {
    const { code, stdout } = await bnp('check tiny.dat --json', fixture('result-version-1.json'));
    expect([code, JSON.parse(stdout)]).toEqual([0, { accepted: true, feasible: true, objective: 2 }]);
  });

  it('costs the groups as given, though fewer than k could be split', async () => {
    expect(await check([[1, 2, 3, 4]])).toMatchObject({
      code: 0,
      stdout: 'Feasible, with the objective 10.\n',
    });
  });

  it('accepts CSV without a row for an empty last group', async () => {
    write('chosen.csv', 'item,group\nb,1\n');
    const { stdout } = await bnp('check solve.json chosen.csv --problem', fixture('scripted.js'));
    expect(stdout).toBe('Feasible, with the objective 2.\n');
  });

  it.each([
    [
      [
        [1, 2],
        [3, 4, 5],
      ],
      /Group 2 holds 5, which is no item/,
    ],
    [
      [
        [1, 2],
        [2, 3, 4],
      ],
      /Groups 1 and 2 both hold 2/,
    ],
    ['item,group\n1,1\n2,1\n3,2\n', /No group holds \{4\}/],
    [[[1], [2], [3, 4]], /3 groups, and at most 2/],
    [{ groups: best, objective: 1 }, /claims the objective 1, but the groups give 2/],
    [{ groups: best, objective: 2, lowerBound: 3 }, /claims the bound 3/],
    [{ groups: null }, /holds no solution/],
  ])('rejects %j', async (solution, reason) => {
    const { code, stdout } = await check(solution);
    expect(stdout).toMatch(reason);
    expect(code).toBe(1);
  });

  it.each([
    [{ formatVersion: 2, groups: best }, /formatVersion is 2/],
    [{ groups: [1, 2] }, /groups\[0\] must be a list, not 1/],
    [{ problem: './code.js', groups: best }, /result of \.\/code\.js, not of biclique/],
    ['{\n"groups": [[1, 2] [3]]}', /line 2: this is not valid JSON/],
    ['item,group\n1,1\n2\n', /line 3: this is not valid CSV/],
  ])('cannot read %j', async (solution, cause) => {
    const { code, stderr } = await check(solution);
    expect(stderr).toMatch(cause);
    expect(code).toBe(2);
  });
});
