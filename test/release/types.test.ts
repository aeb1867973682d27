import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const pathOf = (path: string) => fileURLToPath(new URL(path, import.meta.url));

test('code that names the released types compiles strictly', () => {
  const files = ['types/compatibility.ts', 'types/consumer.ts', 'examples/typescript/tables.ts'];
  // Declarations are checked too, since a name that is gone would otherwise pass as `any`.
  const flags =
    '--strict --noEmit --skipDefaultLibCheck --module nodenext --target es2023 --lib es2023 --types node';
  const { stdout, status } = spawnSync(
    process.execPath,
    [pathOf('../../node_modules/typescript/bin/tsc'), ...flags.split(' '), ...files],
    { cwd: pathOf('fixtures'), encoding: 'utf8' },
  );
  expect(stdout).toBe('');
  expect(status).toBe(0);
});
