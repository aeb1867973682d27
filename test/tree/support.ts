import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { defineSearchProblem, solve } from '../../src/index.js';

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
export const BNP = pathOf('../../dist/cli/bin.js');
export const KNAPSACK = pathOf('./fixtures/knapsack.js');

/** A root this slow makes the manager hand the rest of the tree to other threads or machines. */
export const SHARED = { rootSleep: 320 };

export async function until(condition) {
  while (!(await condition())) await sleep(20);
}

/** Starts Node, which is killed after the test. `text` gathers both of its outputs. */
export function startNode(args) {
  const child: ChildProcess = spawn(process.execPath, args);
  const run = { child, stdout: '', text: '', exit: once(child, 'close').then(([code]) => code) };
  child.stdout!.on('data', (chunk) => ((run.stdout += chunk), (run.text += chunk)));
  child.stderr!.on('data', (chunk) => (run.text += chunk));
  onTestFinished(() => void child.kill('SIGKILL'));
  return run;
}

export async function solveLogged(problem, options = {}) {
  const events = [];
  const result = await solve(problem, { threads: 1, ...options, onProgress: (event) => events.push(event) });
  const of = (type) => events.filter((event) => event.type === type);
  return { result, bounds: of('bounds'), nodes: of('node'), warnings: of('warning').map((e) => e.message) };
}

/** The solution of a scripted problem that has this cost. */
export const costing = (cost) => [{ items: [cost] }];

/** A problem whose nodes do what the test says. Its solutions are the numbers below 200, each its own cost. */
export function scripted(process, { search = {}, ...definition } = {}) {
  return defineSearchProblem({
    name: 'scripted',
    sense: 'min',
    labels: () => [Array.from({ length: 200 }, (_, item) => String(item))],
    evaluate: (_, [{ items }]) => items[0],
    search: () => ({ integral: true, root: () => ({ bound: 0, state: 'root' }), process, ...search }),
    ...definition,
  })(null);
}
