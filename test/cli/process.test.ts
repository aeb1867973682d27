import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as wait } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { variantsOf } from '../support/seeds.js';
import { fixture, jsonLines, TINY, workspace } from './harness.js';

const acts = ['busy', 'deaf', 'fail', 'print', 'linger', 'solve'];
const { bnp, start, read, folder } = workspace(
  Object.fromEntries(acts.map((act) => [`${act}.json`, JSON.stringify({ act })])),
);
const scripted = ['--problem', fixture('scripted.js')];
const INCUMBENT = /^\*.* 3 /m;

describe('signals', () => {
  it.each(variantsOf(['SIGINT', 'SIGTERM'] as const))(
    '%s during a busy kernel gives a result and its files',
    async (signal) => {
      const run = start(
        `solve busy.json --json --output ${signal}.json --checkpoint ${signal}.bnp`,
        ...scripted,
      );
      await run.said(INCUMBENT);
      run.child.kill(signal);
      const { code, stdout } = await run.ended;
      expect(code).toBe(0);
      const result = JSON.parse(stdout);
      expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'signal', objective: 3, lowerBound: 1 });
      expect(JSON.parse(read(`${signal}.json`))).toEqual(result);
      expect(existsSync(join(folder, `${signal}.bnp`))).toBe(true);
    },
  );

  it('takes two signals at once for one, and ends a series there', async () => {
    const run = start('solve solve.json busy.json print.json --json', ...scripted);
    await run.said(/busy\.json[^]*\n\*/);
    run.child.kill('SIGINT');
    run.child.kill('SIGTERM');
    const { code, stdout } = await run.ended;
    expect(code).toBe(0);
    expect(jsonLines(stdout).map((row) => row.stoppedBy)).toEqual([null, 'signal']);
  });

  it('ends at once on a later second signal, though the kernel never looks', async () => {
    const run = start('solve deaf.json', ...scripted);
    await run.said(INCUMBENT);
    run.child.kill('SIGINT');
    await run.said(/Ctrl-C again/);
    await wait(700);
    run.child.kill('SIGINT');
    expect(await run.ended).toMatchObject({ signal: 'SIGINT', stdout: '' });
  });
});

describe('streams', () => {
  it('reads standard input', async () => {
    const run = start('solve - --json');
    run.child.stdin.end(TINY);
    const { stdout, stderr } = await run.ended;
    expect(JSON.parse(stdout).objective).toBe(2);
    expect(stderr).toMatch(/^Read standard input: 4 services/);
  });

  it('delivers long output in full to a slow reader', async () => {
    const line = 'generate random --services 400 --clients 400';
    const run = start(line);
    run.child.stdout.pause();
    await bnp(`${line} --output long.dat`);
    run.child.stdout.resume();
    expect((await run.ended).stdout === read('long.dat')).toBe(true);
    expect(read('long.dat').length).toBeGreaterThan(2 ** 17);
  });

  it('still writes --output when nobody reads', async () => {
    const run = start('solve solve.json --output unread.json', ...scripted);
    run.child.stdout.destroy();
    run.child.stderr.destroy();
    expect((await run.ended).code).toBe(0);
    expect(JSON.parse(read('unread.json')).objective).toBe(1);
  });

  it("keeps a plug-in's console.log out of the result", async () => {
    const { stdout, stderr } = await bnp('solve print.json --json --quiet', ...scripted);
    expect(JSON.parse(stdout).status).toBe('optimal');
    expect(stderr).toBe('chatter\nmore\n');
  });
});

describe('the end of the process', () => {
  it('comes at the time limit', async () => {
    const { code, stdout } = await bnp('solve busy.json --time-limit 0.5', ...scripted);
    expect(code).toBe(0);
    expect(stdout).toContain('Stopped at the time limit.');
  });

  it('comes though a plug-in leaves a timer running', async () => {
    expect((await bnp('solve linger.json', ...scripted)).code).toBe(0);
  });

  it('loses no earlier row to a fault, and shows where the fault lies', async () => {
    const { code, stdout, stderr } = await bnp('solve solve.json fail.json --output kept.json', ...scripted);
    expect(code).toBe(1);
    expect(stdout).toMatch(/solve\.json +optimal/);
    expect(JSON.parse(read('kept.json'))).toHaveLength(1);
    expect(stderr).toMatch(/scripted failure[^]*scripted\.js:\d+/);
  });
});
