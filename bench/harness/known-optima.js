import { number, runCells } from './format.js';

/** A suite that solves each instance of the folder named after a problem, and shows its known optimum. */
export function knownOptimaSuite({ problem, pattern, title, order, source }) {
  return {
    title,
    order,
    method: (bench) =>
      `${source}, with default options on two threads, for at most ${bench.timeLimit(60)} s each.`,
    async run(bench) {
      const runs = await bench.solveAll(bench.instances(problem, pattern, ['--problem', problem]));
      return { rows: runs.map((run) => ({ ...runCells(run), known: number(run.instance.known.optimum) })) };
    },
  };
}
