import { existsSync, readFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createRandom, solve } from '../../src/index.js';
import { casesOf, variantsOf } from '../support/seeds.js';
import { scratch } from '../support/scratch.js';
import { randomGraph } from './fixtures/graph.js';
import { pathOf, startNode, until } from './support.js';

const KILLS = casesOf(20);

test.each(
  variantsOf([
    { enumeration: true, size: 45, kind: 'list' },
    { enumeration: false, size: 32, kind: 'together' },
  ]),
)(
  'a solve that is killed at seeded moments reaches the optimum, with enumeration $enumeration',
  { timeout: 600_000 },
  async ({ enumeration, size, kind }) => {
    const problem = randomGraph(size, 5, 1);
    const { objective } = await solve(problem, { threads: 1 });
    const checkpoint = scratch('search.bnp');
    const random = createRandom(size);
    const fresh = { lowerBound: null, upperBound: null };
    let before = fresh;
    let resumedKind = false;

    const start = (threads) =>
      startNode([
        pathOf('./fixtures/resumable.js'),
        checkpoint,
        size,
        JSON.stringify({ enumeration, threads }),
      ]);
    const expectProof = ({ stdout, text }) =>
      expect(JSON.parse(stdout.replace(/^\.*/, '')), text).toMatchObject({ status: 'optimal', objective });

    for (let kills = 0; kills < KILLS || (!resumedKind && kills < 20);) {
      const run = start(kills % 4 === 3 ? 2 : 1);
      const steps = 1 + random.below(5);
      await until(() => run.stdout.length >= steps || run.child.exitCode !== null);
      await sleep(random.below(40));
      run.child.kill('SIGKILL');
      if ((await run.exit) !== null) {
        // It was done before its moment came, so the remaining kills go to a new search.
        expectProof(run);
        rmSync(checkpoint);
        before = fresh;
        continue;
      }
      kills++;
      expect(existsSync(checkpoint)).toBe(true);
      resumedKind ||= readFileSync(checkpoint, 'utf8').includes(`"${kind}"`);
      const saved = await solve(problem, { enumeration, resume: checkpoint, timeLimit: 0 });
      expect(saved.lowerBound ?? -Infinity).toBeGreaterThanOrEqual(before.lowerBound ?? -Infinity);
      expect(saved.lowerBound ?? -Infinity).toBeLessThanOrEqual(objective);
      expect(saved.upperBound ?? Infinity).toBeLessThanOrEqual(before.upperBound ?? Infinity);
      before = saved;
    }
    const last = start(2);
    expect(await last.exit, last.text).toBe(0);
    expectProof(last);
    expect(resumedKind).toBe(true);
  },
);
