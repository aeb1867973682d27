// Loaded before a measured program: writes the process's peak resident kibibytes to descriptor 3 at exit.
import { readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function peakKibibytes() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  // On Linux maxRSS starts from the parent's size, and VmHWM does not.
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
}

if (isMainThread) process.on('exit', () => writeSync(3, String(peakKibibytes())));
