import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { workspace } from '../cli/harness.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A user's project: a copy of the examples outside the checkout, with the package installed. */
export function project(files: Record<string, string> = {}) {
  const place = workspace({ 'package.json': '{ "type": "module" }', ...files });
  const { folder, bnp } = place;
  cpSync(join(root, 'examples'), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/branch-and-price'), 'junction');

  const node = async (...args: string[]) =>
    (await promisify(execFile)(process.execPath, args, { cwd: folder })).stdout;

  async function solved(line: string) {
    const { stdout, stderr, code } = await bnp(`solve ${line} --threads 2 --json`);
    expect(code, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  return { ...place, node, solved };
}
