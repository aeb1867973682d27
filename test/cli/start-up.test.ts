import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const { bnp } = project({
  'refusing.js': `
    import { defineOracle, InputError } from 'branch-and-price';
    export default defineOracle({ name: 'refusing', price() { throw new InputError('Not this one.'); } });`,
});

test('V8 accepts the bytecode that the build has saved', async () => {
  const loader = fileURLToPath(new URL('../../dist/cli/from-bundle.cjs', import.meta.url));
  const code = `process.exit(require(${JSON.stringify(loader)}).script.cachedDataRejected === false ? 7 : 8)`;
  const workerData = { args: ['--version'], flags: new Int32Array(2), columns: null };
  const worker = new Worker(code, { eval: true, workerData });
  expect(await once(worker, 'exit')).toEqual([7]);
});

test('the command knows the errors of the copy of the library that a module imports', async () => {
  const { code, stderr } = await bnp('solve data/small.dat -q --threads 1 --pricing ./refusing.js');
  expect([code, stderr]).toEqual([2, 'bnp: Not this one.\n']);
});
