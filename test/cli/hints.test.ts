import { describe, expect, it } from 'vitest';
import { TINY, workspace } from './harness.js';

const { bnp } = workspace({
  'tiny.dat': TINY,
  'coloring.txt': 'c a path\np edge 3 2\ne 1 2\ne 2 3\n',
  'bin-packing.txt': '3\n10\n7\n5\n3\n',
  'choice-clique.txt':
    'param n := 2;\nparam m := 2;\nparam V := [1,1] 1 [2,2] 1;\nparam W := [1,2] 4;\nend;\n',
  'cycle.col': 'p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n',
  'liar.mjs': "export default { name: 'liar', price: () => ({ columns: [], bound: 0 }) };",
});

describe('hints', () => {
  it.each(['coloring', 'bin-packing', 'choice-clique'])('suggests a forgotten --problem %s', async (name) => {
    const { code, stderr } = await bnp(`solve ${name}.txt`);
    expect(code).toBe(2);
    expect(stderr).toContain(`Did you mean --problem ${name}?`);
  });

  it('says why a search ended without a proof', async () => {
    const { code, stderr } = await bnp('solve cycle.col --problem coloring --pricing local-search -q');
    expect(code).toBe(0);
    expect(stderr).toMatch(/without a proof.*exact oracle/);
  });

  it("gives a failed check of an oracle once, without the package's stack", async () => {
    const { code, stderr } = await bnp('solve tiny.dat --pricing ./liar.mjs --check-oracles -q');
    expect(code).toBe(1);
    expect(stderr).toMatch(/^bnp: Oracle "liar" gave the bound.*\nReplay it with: .*\n$/);
  });
});
