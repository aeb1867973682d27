import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs once, before all tests. What it returns runs after them. */
export default function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'bnp-'));
  provide('scratch', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
