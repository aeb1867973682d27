import { join } from 'node:path';
import { number, runCells } from './format.js';
import { projectFolder } from './process.js';

/** A table of runs beside their known optima, with a note that names them and counts the proofs. */
export function knownOptimaTable(runs, subject, moreCells = () => ({})) {
  const proved = runs.filter((run) => run.status === 'optimal').length;
  return {
    rows: runs.map((run) => ({
      ...runCells(run),
      ...moreCells(run),
      known: number(run.instance.known.optimum),
    })),
    note: `${subject}: ${proved} of ${runs.length} proved.`,
  };
}

/** A suite that solves the data folder named after an example. `variant` is a flag of it, and a column of values.tsv. */
export function exampleSuite({ example, variant, seconds, title, order, source }) {
  const module = `examples/${example}/problem.js`;
  const flags = ['--problem', join(projectFolder, module)];
  return {
    title,
    order,
    method: (bench) =>
      `${source}, solved by [${module}](../${module}) with default options on two threads, for at most ` +
      `${bench.timeLimit(seconds)} s each.`,
    async run(bench) {
      const instances = variant
        ? bench.variants(example, variant, flags)
        : bench.instances(example, /./, flags);
      const runs = await bench.solveAll(instances, [], { timeLimit: bench.timeLimit(seconds) });
      return knownOptimaTable(runs, 'In all');
    },
  };
}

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
