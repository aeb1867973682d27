// Compiles the AssemblyScript kernels of biclique completion, unless it is newer than its source.
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const source = 'src/problems/biclique/assembly';
const target = 'dist/problems/biclique/kernel-base64.js';

const changed = Math.max(...readdirSync(source).map((file) => statSync(join(source, file)).mtimeMs));
if (!(statSync(target, { throwIfNoEntry: false })?.mtimeMs > changed)) {
  const { main } = await import('assemblyscript/asc');
  const flags = [
    '-O3',
    '--shrinkLevel',
    '0',
    '--runtime',
    'stub',
    '--noAssert',
    '--enable',
    'simd',
    '--use',
    'abort=',
  ];
  const writeFile = (_, bytes) =>
    writeFileSync(target, `export default '${Buffer.from(bytes).toString('base64')}';\n`);
  const { error, stderr } = await main([join(source, 'index.ts'), '--outFile', 'kernel.wasm', ...flags], {
    writeFile,
  });
  if (error) {
    console.error(stderr.toString() || error.message);
    process.exitCode = 1;
  }
}
