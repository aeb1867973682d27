import { runCells } from '../harness/format.js';

const defaultLimit = 10;

export default {
  title: 'Biclique compact models',
  order: 130,
  method: (bench) =>
    `Each linear model on HiGHS, on one thread, for at most ${bench.timeLimit(defaultLimit)} s.`,
  async run(bench) {
    const options = { timeLimit: bench.timeLimit(defaultLimit), threads: 1 };
    const rows = [];
    for (const instance of bench.instances('biclique', /^(15-15-5-0\.[37]|20-20-5-0\.5)/)) {
      for (const model of ['assignment', 'pairs', 'representative']) {
        const run = await bench.solve(instance, ['--method', 'compact', '--model', model], options);
        rows.push({ instance: instance.name, model: `\`${model}\``, ...runCells(run) });
      }
    }
    return { rows };
  },
};
