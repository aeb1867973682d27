import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeSection } from '../../bench/harness/document.js';
import { measure } from '../../bench/harness/process.js';
import { loadSuites } from '../../bench/harness/suites.js';
import { contradiction } from '../../bench/harness/verify.js';
import { scratchFolder } from '../support/scratch.js';

const folder = scratchFolder();

function resultOf(sense, status, lowerBound, upperBound, root = {}) {
  const objective = sense === 'min' ? upperBound : lowerBound;
  const noRoot = { relaxation: null, lowerBound: null, upperBound: null };
  return { sense, status, objective, lowerBound, upperBound, root: { ...noRoot, ...root } };
}

describe('contradiction', () => {
  it.each([
    [resultOf('min', 'optimal', 10, 10, { relaxation: 9.333 }), { optimum: 10, root_relaxation: 9.33 }],
    [resultOf('min', 'feasible', 8, 9), { best_found: 10, published: 11, optimum: null }],
    [resultOf('max', 'feasible', 8, 12), { optimum: 10 }],
    [resultOf('max', 'unknown', null, null), { optimum: 10 }],
    [resultOf('min', 'infeasible', null, null), {}],
  ])('accepts sound result %#', (result, known) => {
    expect(contradiction(result, known)).toBeNull();
  });

  it.each([
    [resultOf('min', 'optimal', 11, 11), { optimum: 10 }, 'bound 11 excludes'],
    [resultOf('max', 'optimal', 9, 9), { optimum: 10 }, 'bound 9 excludes'],
    [resultOf('min', 'feasible', 11, 12), { published: 10 }, 'bound 11 excludes'],
    [resultOf('min', 'optimal', 10, 10, { lowerBound: 11 }), {}, 'bound 11 excludes'],
    [resultOf('min', 'feasible', 8, 9), { optimum: 10 }, 'beats the optimum'],
    [resultOf('max', 'feasible', 11, 12), { optimum: 10 }, 'beats the optimum'],
    [resultOf('min', 'optimal', 9, 10), {}, 'called optimal'],
    [resultOf('min', 'infeasible', null, null), { optimum: 10 }, 'called infeasible'],
    [resultOf('min', 'optimal', 10, 10, { relaxation: 9.4 }), { root_relaxation: 9.33 }, 'root relaxation'],
  ])('names the fault of result %#', (result, known, words) => {
    expect(contradiction(result, known)).toContain(words);
  });
});

it('writes a section at its place, and later replaces it alone', () => {
  const path = join(folder, 'benchmarks.md');
  const order = ['a', 'b', 'c'];
  for (const name of ['b', 'c', 'a']) writeSection(path, name, `## Old ${name}\n`, order);
  const before = readFileSync(path, 'utf8');
  expect(before.match(/Old ./g)).toEqual(['Old a', 'Old b', 'Old c']);
  writeSection(path, 'b', '## New b\n', order);
  expect(readFileSync(path, 'utf8')).toBe(before.replace('Old b', 'New b'));
});

it('measures the memory of a process, and rejects one that fails', async () => {
  const script = join(folder, 'fill.mjs');
  writeFileSync(script, 'console.log(Buffer.alloc(process.argv[2] * 1e6, 1).length);');
  const [small, large] = [await measure(script, [1]), await measure(script, [101])];
  expect(small.stdout).toBe('1000000\n');
  expect(large.megabytes - small.megabytes).toBeGreaterThan(80);
  await expect(measure(script, [-1])).rejects.toThrow('exit code 1');
});

it('finds only complete suites', async () => {
  const suites = await loadSuites();
  expect(suites[0].name).toBe('compact');
  for (const suite of suites) {
    expect(suite).toMatchObject({
      title: expect.any(String),
      method: expect.anything(),
      run: expect.any(Function),
    });
  }
});
