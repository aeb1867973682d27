// Copies HiGHS from the package `highs`, in a form that loads wherever this package is bundled. Its own loader reads
// files and imports from Node, and bundlers carry no WebAssembly file along.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { transform } from 'esbuild';

const source = 'node_modules/highs';
const bindings = 'dist/highs/bindings.js';
const binary = 'dist/platform/highs.wasm';
const embedded = 'dist/platform/highs-base64.js';

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const inputs = [`${source}/package.json`, 'package.json', 'scripts/build-highs.js'];

if (Math.min(...[bindings, binary, embedded].map(changed)) <= Math.max(...inputs.map(changed))) {
  const notice = `/*! From the package highs.\n\n${readFileSync(`${source}/LICENSE`, 'utf8')}*/`;
  const loader = readFileSync(`${source}/build/highs.mjs`, 'utf8');
  const { code } = await transform(loader.replace(/var ENVIRONMENT_IS_NODE=[^;]+;/, ''), {
    define: { ENVIRONMENT_IS_NODE: 'false', 'import.meta.url': '""' },
    minifySyntax: true,
    minifyWhitespace: true,
  });
  if (code.includes('"node:'))
    throw new Error('The loader of HiGHS has changed, and still imports from Node.');
  const bytes = readFileSync(`${source}/build/highs.wasm`);
  writeFileSync(bindings, `${notice}\n${code}`);
  writeFileSync(binary, bytes);
  writeFileSync(embedded, `${notice}\nexport default '${bytes.toString('base64')}';\n`);
}
