import { statSync } from 'node:fs';
import { join } from 'node:path';
import { group, mean } from 'd3-array';
import { example, extracts, inSet, problem, provable, routingInstances, wholeFiles } from '../comparisons.js';
import { cuttingLists } from '../harness/cutting.js';
import { megabytes, number, ratio, seconds } from '../harness/format.js';
import { most, range } from '../harness/summary.js';

const defaultLimit = 60;

/** Solves without a certificate and with one, and has that verified. */
export async function certifiedRow(bench, instance, timeLimit) {
  const certificate = join(bench.scratch, 'proof.jsonl.gz');
  const plain = await bench.solve(instance, [], { timeLimit });
  const certified = await bench.solve(instance, ['--certificate', certificate], { timeLimit });
  const check = await bench.bnp([
    'verify',
    instance.file,
    certificate,
    ...instance.flags,
    '--json',
    '--quiet',
  ]);
  const verdict = JSON.parse(check.stdout);
  for (const key of ['status', 'lowerBound', 'upperBound']) {
    if (verdict[key] !== certified[key])
      throw new Error(`The certificate of ${instance.name} proves another ${key}.`);
  }
  return {
    instance: instance.name,
    verified: verdict.status === 'optimal' ? number(verdict.objective) : `≥ ${number(verdict.lowerBound)}`,
    'plain s': seconds(plain.processSeconds),
    'certified s': seconds(certified.processSeconds),
    slowdown: ratio(certified.processSeconds / plain.processSeconds),
    'gzip kB': number(Math.ceil(statSync(certificate).size / 1000)),
    'check s': seconds(check.processSeconds),
    'check / solve': ratio(check.processSeconds / certified.processSeconds),
    'check MB': megabytes(check.megabytes),
  };
}

const geometricMean = (rows, column) =>
  ratio(Math.exp(mean(rows, (row) => Math.log(parseFloat(row[column])))));

export default {
  title: 'Certificates',
  order: 85,
  method: (bench) =>
    `Each instance is solved on two threads for at most ${bench.timeLimit(defaultLimit)} s, without and with ` +
    '`--certificate`, and `bnp verify` then checks the file on one thread. Times are those of whole processes, and means are ' +
    'geometric. The instances are from the suites of those problems.',
  summary: (rows) =>
    Array.from(
      group(rows, ({ set }) => set),
      ([set, own]) =>
        `On ${set}, ${own.filter(({ verified }) => !verified.startsWith('≥')).length} of ${own.length} optima are verified; the solve takes ` +
        `${geometricMean(own, 'slowdown')} as long, and the check ${geometricMean(own, 'check / solve')} as long as that, or ${most(own, 'check / solve')} at most.`,
    ).join(' ') + ` The files have ${range(rows, 'gzip kB')} kB as gzip.`,
  async run(bench) {
    const instances = [
      ...inSet('biclique completion', [
        ...provable(bench),
        ...extracts(bench).filter(({ known }) => typeof known.optimum === 'number'),
      ]),
      ...inSet('colouring', bench.instances('coloring', /\.col$/, problem('coloring'))),
      ...inSet('bin packing', bench.instances('bin-packing', /\.txt$/, problem('bin-packing'))),
      ...inSet(
        'three stock lengths',
        cuttingLists(bench, ['round', 'odd', 'priced']).filter(({ name }) => /-1/.test(name)),
      ),
      ...routingInstances(bench).map((instance) => ({
        ...instance,
        set: `Solomon's files with ${instance.set}`,
      })),
      ...inSet('CVRPLIB up to 60 nodes', wholeFiles(/^[ABEP]-n([1-5]\d|60)-/)(bench)),
      ...inSet('the examples', [
        ...bench.instances('assignment', /^c\d\d100$/, example('assignment')),
        ...bench.variants('p-median', 'instance', example('p-median')).slice(0, 5),
        ...bench.variants('crew', 'budget', example('crew')).filter(({ known }) => known.budget),
      ]),
    ];
    const rows = [];
    for (const instance of instances)
      rows.push({
        set: instance.set,
        ...(await certifiedRow(bench, instance, bench.timeLimit(defaultLimit))),
      });
    return { rows };
  },
};
