import { runCells } from '../harness/format.js';

export default {
  title: 'Sizes 120 to 200',
  order: 75,
  method: (bench) =>
    'The public biclique instances of these sizes, with default options on two threads, for at most ' +
    `${bench.timeLimit(60)} s each. Their densities differ from what their names say.`,
  async run(bench) {
    const runs = await bench.solveAll(bench.instances('biclique', /^(120|150|200)-/));
    const proved = runs.filter(({ status }) => status === 'optimal').length;
    return { rows: runs.map(runCells), note: `${proved} of ${runs.length} proved.` };
  },
};
