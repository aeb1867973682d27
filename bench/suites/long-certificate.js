import { certifiedRow } from './certificates.js';
import { most } from '../harness/summary.js';

const defaultLimit = 1800;

export default {
  title: 'The certificates of long proofs',
  order: 86,
  method: 'As for the other certificates, on sparse public biclique instances, whose lists are thinned.',
  summary: (rows) =>
    rows
      .map(
        (row) =>
          `${row.instance} = ${row.verified} is solved in ${row['certified s']} s, which is ${row.slowdown} the plain time, and checked in ` +
          `${row['check s']} s and ${row['check MB']} MB.`,
      )
      .join(' ') + ` The largest file has ${most(rows, 'gzip kB')} kB as gzip.`,
  async run(bench) {
    const rows = [];
    for (const instance of bench.instances('biclique', /^(80-80|100-100)-(5|10)-0\.3\./))
      rows.push(await certifiedRow(bench, instance, bench.timeLimit(defaultLimit)));
    return { rows };
  },
};
