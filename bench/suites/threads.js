import { proofTime, ratio } from '../harness/format.js';

const defaultLimit = 180;

/** Long proofs: by the default method, and by pair branching alone. */
const cases = [
  { pattern: /^100-100-(5|10)-0\.5\./, flags: [] },
  { pattern: /^50-50-5-0\.5\./, flags: ['--no-enumeration'] },
];

export default {
  title: 'One thread against two',
  order: 92,
  method: (bench) =>
    `Seconds to prove public biclique instances, with a limit of ${bench.timeLimit(defaultLimit)} s.`,
  async run(bench) {
    const timeLimit = bench.timeLimit(defaultLimit);
    const rows = [];
    for (const { pattern, flags } of cases) {
      for (const instance of bench.instances('biclique', pattern)) {
        const one = await bench.solve(instance, flags, { timeLimit, threads: 1 });
        const two = await bench.solve(instance, flags, { timeLimit, threads: 2 });
        const bothProved = one.status === 'optimal' && two.status === 'optimal';
        rows.push({
          instance: [instance.name, ...flags.map((flag) => `\`${flag}\``)].join(' '),
          'one thread': proofTime(one),
          'two threads': proofTime(two),
          'speed-up': bothProved ? ratio(one.seconds / two.seconds) : '',
        });
      }
    }
    return { rows };
  },
};
