import { spawn, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../support/scratch.js';

const BIN = fileURLToPath(new URL('../../dist/cli/bin.js', import.meta.url));

export const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

/** Four services with the clients {5, 6}, {5}, {7, 8} and {8}. The optima for k = 1 to 4 are 10, 2, 1 and 0. */
export const TINY = '4 4 2\n1 5\n1 6\n2 5\n3 7\n3 8\n4 8\n';

/** A folder outside the checkout, in which the real command runs. */
export function workspace(files: Record<string, string> = {}) {
  const folder = scratchFolder();
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  for (const [name, text] of Object.entries(files)) write(name, text);

  /** A line is split at spaces. */
  function start(line: string, ...more: string[]) {
    const child = spawn(process.execPath, [BIN, ...line.split(' ').filter(Boolean), ...more], {
      cwd: folder,
    });
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const ended = new Promise<typeof output & { code: number | null; signal: string | null }>((resolve) =>
      child.on('close', (code, signal) => resolve({ ...output, code, signal })),
    );
    const said = (pattern: RegExp) =>
      new Promise<void>((resolve, reject) => {
        const look = () => pattern.test(output.stderr) && resolve();
        child.stderr.on('data', look);
        look();
        void ended.then(() => reject(new Error(`It ended without ${pattern}:\n${output.stderr}`)));
      });
    return { child, ended, said };
  }

  function bnp(line: string, ...more: string[]) {
    const { child, ended } = start(line, ...more);
    child.stdin.end();
    return ended;
  }

  /** Runs a line of the shell, in which `bnp` is the command. */
  function shell(line: string) {
    const script = `bnp() { "$NODE" "$BIN" "$@"; }; ${line}`;
    const env = { ...process.env, NODE: process.execPath, BIN };
    const { stdout, stderr, status } = spawnSync('sh', ['-c', script], {
      cwd: folder,
      env,
      encoding: 'utf8',
    });
    return { stdout, stderr, code: status };
  }

  return { folder, write, read, start, bnp, shell };
}

export const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
