/** Proofs of 20 s or more on one thread. At its own k, each public instance takes far less or far more. */
const cases = [
  { pattern: /^80-80-10-0\.3\./, k: 14, flags: [] },
  { pattern: /^50-50-10-0\.3\./, k: 7, flags: ['--no-enumeration'] },
];

/** Each with the flags of its solve and a name for tables. The known values are for another k, and are dropped. */
export function longProofs(bench) {
  return cases.flatMap(({ pattern, k, flags }) =>
    bench.instances('biclique', pattern, ['-k', k]).map((instance) => ({
      instance: { ...instance, known: {} },
      flags,
      name: `${instance.name} \`${['-k', k, ...flags].join(' ')}\``,
    })),
  );
}
