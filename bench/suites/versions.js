import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import { createRandom } from '../../dist/index.js';
import { megabytes, proofTime, ratio } from '../harness/format.js';

const defaultLimit = 600;

/** A table of edges in which `services` repeat `rows` random rows, and `clients` repeat `columns` random columns. */
function repetitive(bench, name, { services, rows, clients, columns }) {
  const random = createRandom(1);
  const pattern = Array.from({ length: rows }, () =>
    Array.from({ length: columns }, () => random.real() < 0.3),
  );
  const lines = ['service,client'];
  for (let service = 0; service < services; service++) {
    for (let client = 0; client < clients; client++) {
      if (pattern[service % rows][client % columns]) lines.push(`s${service},c${client}`);
    }
  }
  const file = join(bench.scratch, `${name}.csv`);
  writeFileSync(file, lines.join('\n'));
  return { name, file, flags: ['-k', 5], known: {} };
}

const shapes = {
  '200 services, 12 distinct': { services: 200, rows: 12, clients: 60, columns: 60 },
  '200,000 clients, 300 distinct': { services: 20, rows: 20, clients: 200_000, columns: 300 },
};

export default {
  title: 'Against release 0.1.0',
  order: 45,
  needsOther: true,
  method: (bench) =>
    'Biclique completion by this version and by the checkout in FOLDER, in turn, with default options on two threads, ' +
    `for at most ${bench.timeLimit(defaultLimit)} s. Times are solve times. The generated graphs have density 0.3 and k = 5.`,
  async run(bench) {
    const folder = bench.against;
    const instances = [
      ...Object.entries(shapes).flatMap(([name, shape]) =>
        bench.selects(name) ? repetitive(bench, name, shape) : [],
      ),
      ...bench.instances('movielens', /^rare-60\./, ['-k', 8]),
      ...bench.instances('biclique', /^(50-50-5|80-80-10)-0\.3\./),
    ];
    const timeLimit = bench.timeLimit(defaultLimit);
    const rows = [];
    for (const instance of instances) {
      const other = await bench.solve(instance, [], { timeLimit, folder });
      const ours = await bench.solve(instance, [], { timeLimit });
      rows.push({
        instance: instance.name,
        'release s': proofTime(other),
        's now': proofTime(ours),
        'speed-up':
          other.status === 'optimal' && ours.status === 'optimal' ? ratio(other.seconds / ours.seconds) : '',
        'release MB': megabytes(other.megabytes),
        'MB now': megabytes(ours.megabytes),
      });
    }
    return { rows };
  },
};
