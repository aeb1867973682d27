import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectFolder = fileURLToPath(new URL('../..', import.meta.url));

/** The script that the package installs as `bnp`. */
export function bnpScript(folder = projectFolder) {
  const { bin } = JSON.parse(readFileSync(resolve(folder, 'package.json'), 'utf8'));
  return resolve(folder, bin.bnp);
}

/** The milliseconds of one Node process, with no probe in it. Throws unless it exits with 0. */
export function timeNode(args) {
  const start = performance.now();
  execFileSync(process.execPath, args, { stdio: 'ignore' });
  return performance.now() - start;
}

/** All that a stream gives. Others may listen to it too. */
async function textOf(stream) {
  let text = '';
  await once(
    stream.setEncoding('utf8').on('data', (chunk) => (text += chunk)),
    'close',
  );
  return text;
}

/**
 * Runs a Node script in a process of its own and measures it. Throws unless it exits with 0. `onStart` gets
 * the child process.
 */
export async function measure(script, args, { killAfterSeconds, onStart } = {}) {
  const probe = new URL('peak-memory.js', import.meta.url).href;
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', probe, script, ...args.map(String)], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    timeout: killAfterSeconds && Math.ceil(1000 * killAfterSeconds),
    killSignal: 'SIGKILL',
  });
  onStart?.(child);
  const [[code, signal], stdout, stderr, kibibytes] = await Promise.all([
    once(child, 'close'),
    ...child.stdio.slice(1).map(textOf),
  ]);
  const processSeconds = (performance.now() - start) / 1000;
  if (code !== 0) {
    const end = `ended with ${signal ?? `exit code ${code}`} after ${processSeconds.toFixed(1)} s`;
    throw new Error(`${script} ${args.join(' ')} ${end}\n${stderr}${stdout.slice(0, 2000)}`);
  }
  return { stdout, processSeconds, megabytes: (Number(kibibytes) * 1024) / 1e6 };
}
