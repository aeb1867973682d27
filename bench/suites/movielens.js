import { runCells } from '../harness/format.js';

export default {
  title: 'MovieLens extracts',
  order: 80,
  method: (bench) =>
    'The most rated movies of a genre or of all, and seldom rated ones, clustered by who rated them: sparse graphs with hundreds of clients, ' +
    'from MovieLens ml-latest-small by GroupLens Research (Harper and Konstan 2015). Default options on two ' +
    `threads, for at most ${bench.timeLimit(120)} s.`,
  async run(bench) {
    const extracts = bench
      .instances('movielens', /-\d+\.csv$/)
      .map((extract) => ({ ...extract, known: { k: 8, ...extract.known } }));
    const runs = await bench.solveAll(
      extracts.map((extract) => ({ ...extract, flags: ['-k', extract.known.k] })),
      [],
      { timeLimit: bench.timeLimit(120) },
    );
    return {
      rows: runs.map((run) => ({ instance: run.instance.name, k: run.instance.known.k, ...runCells(run) })),
    };
  },
};
