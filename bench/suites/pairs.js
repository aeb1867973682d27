import { runCells } from '../harness/format.js';

export default {
  title: 'Pair branching alone',
  order: 40,
  method: (bench) => `\`--no-enumeration\` on two threads, for at most ${bench.timeLimit(60)} s.`,
  async run(bench) {
    const runs = await bench.solveAll(bench.instances('biclique', /^50-50-10-/), ['--no-enumeration']);
    return { rows: runs.map(runCells) };
  },
};
