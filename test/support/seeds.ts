import fc from 'fast-check';

/** Checks an asynchronous property for so many seeds. MORE_CASES multiplies their number. */
export function forSeeds(count, property) {
  const numRuns = count * Number(process.env.MORE_CASES ?? 1);
  const seeds = fc.noShrink(fc.noBias(fc.nat()));
  return fc.assert(
    fc.asyncProperty(seeds, async (seed) => void (await property(seed))),
    { seed: 2, numRuns },
  );
}
