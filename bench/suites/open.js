import { number, runCells } from '../harness/format.js';

const defaultLimit = 600;

export default {
  title: 'Sizes 80 and 100 at density 0.3',
  order: 70,
  method: (bench) =>
    'The hardest public biclique instances up to size 100, with default options on two threads, for at most ' +
    `${bench.timeLimit(defaultLimit)} s each.`,
  async run(bench) {
    const instances = bench.instances('biclique', /^(80|100)-.*-0\.3\./);
    const runs = await bench.solveAll(instances, [], { timeLimit: bench.timeLimit(defaultLimit) });
    return {
      rows: runs.map((run) => ({ ...runCells(run), published: number(run.instance.known.published) })),
    };
  },
};
