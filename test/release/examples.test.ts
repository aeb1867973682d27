// The examples of release 0.1.0, in a user's project. Unlike those in examples/, they are never edited.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { workspace } from '../cli/harness.js';
import { variantsOf } from '../support/seeds.js';
import { fixture } from './support.js';

const { folder, bnp, read, write } = workspace({
  'package.json': '{ "type": "module" }',
  'items.txt': '6\n10\n5\n4\n4\n3\n2\n2\n',
});
cpSync(fixture('examples'), folder, { recursive: true });
mkdirSync(join(folder, 'node_modules'));
const root = fileURLToPath(new URL('../..', import.meta.url));
symlinkSync(root, join(folder, 'node_modules/branch-and-price'), 'junction');
write('typescript/tables.js', ts.transpile(read('typescript/tables.ts'), { target: ts.ScriptTarget.ES2023 }));

test.each(
  variantsOf([
    ['bin-packing/first.js', /^optimal 3 /],
    ['bin-packing/solve.js', /^optimal: 30 bins, on 2 threads\n$/],
    ['oracles/check.js', /^100 cases passed/],
  ]),
)('node %s', async (script, printed) => {
  const { stdout } = await promisify(execFile)(process.execPath, [script], { cwd: folder });
  expect(stdout).toMatch(printed);
});

test.each(
  variantsOf(
    [
      ['data/channels.csv -k 5', { objective: 211 }],
      [
        'typescript/party.json --problem ./typescript/tables.js',
        { objective: 19, groupTypes: expect.any(Array) },
      ],
      ['bin-packing/items.json --problem ./bin-packing/problem.js --check-oracles', { objective: 30 }],
    ],
    2,
  ),
)('bnp solve %s', async (line, expected) => {
  const { stdout, stderr } = await bnp(`solve ${line} --threads 2 --json -q`);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject({ status: 'optimal', ...expected });
});

test.each(
  variantsOf([
    ['greedy', './oracles/greedy.js,mip'],
    ['bins', './oracles/bins.js'],
    ['external', './oracles/external.js'],
  ]),
)('the oracle %s prices a bin packing with equal weights', async (name, chain) => {
  const { stdout, stderr } = await bnp(`solve items.txt --problem bin-packing --pricing ${chain} --json -q`);
  expect(stderr).toBe('');
  const { status, objective, pricing } = JSON.parse(stdout);
  expect({ status, objective }).toEqual({ status: 'optimal', objective: 2 });
  expect(pricing.find((oracle) => oracle.name === name).columns).toBeGreaterThan(0);
});
