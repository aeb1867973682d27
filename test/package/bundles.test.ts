import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions } from 'esbuild';
import { expect, test } from 'vitest';
import { workspace } from '../cli/harness.js';
import { variantsOf } from '../support/seeds.js';
import { outcomes } from './fixtures/application.js';

const { folder } = workspace();
const resolveDir = fileURLToPath(new URL('fixtures', import.meta.url));

const bundle = (contents: string, options: BuildOptions) =>
  build({ stdin: { contents, resolveDir }, bundle: true, logLevel: 'silent', ...options });

const MAIN = `
  import { outcomes } from './application.js';
  outcomes(JSON.parse(process.argv[2])).then(JSON.stringify, String).then(console.log);`;

test.each(
  variantsOf([
    ['esm', 'application.mjs', false],
    ['cjs', 'application.cjs', true],
  ] as const),
)('a bundle for Node as %s runs far from node_modules', async (format, name, minify) => {
  const outfile = join(folder, name);
  await bundle(MAIN, { platform: 'node', format, minify, outfile });
  const run = (options: object, ...flags: string[]) =>
    spawnSync(process.execPath, [...flags, outfile, JSON.stringify(options)], { encoding: 'utf8' }).stdout;

  const { results, warnings } = JSON.parse(run({ threads: 2 }));
  expect(results).toEqual((await outcomes({ threads: 1 })).results);
  expect(results.map(([status]: string[]) => status)).toEqual(Array(4).fill('optimal'));
  expect(warnings).toEqual([expect.stringMatching(/part of a bundle.*one thread/)]);
  expect(run({ redis: 'redis://127.0.0.1:1' })).toMatch(/^InputError: .*part of a bundle/);
  expect(run({}, '--no-expose-wasm')).toMatch(/^SolverFault: HiGHS .*without WebAssembly/);
});

test('a bundle of the whole API for a browser imports nothing from Node', async () => {
  const options = { platform: 'browser', format: 'esm', write: false, metafile: true } as const;
  const { warnings, metafile } = await bundle("export * from 'branch-and-price';", options);
  expect(warnings).toEqual([]);
  expect(Object.values(metafile!.outputs).flatMap(({ imports }) => imports)).toEqual([]);
});

test('the platform of a browser exports what that of Node does', async () => {
  const [node, browser] = [
    await import('../../src/platform/index.js'),
    await import('../../src/platform/browser.js'),
  ];
  expect(Object.keys(browser)).toEqual(Object.keys(node));
});
