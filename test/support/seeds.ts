import fc from 'fast-check';

/** The counts in tests are those of .ci/run, which sets MORE_CASES to this. */
const THOROUGH = 10;

const MORE_CASES = Number(process.env.MORE_CASES ?? 1);

/** Decides the cases of `forSeeds`. A failure prints it. */
const SEED = Number(process.env.SEED ?? 2);
if (!Number.isInteger(SEED)) throw new Error(`SEED must be a whole number, and is ${process.env.SEED}.`);

/** Whether to run the slow tests of what a quicker one checks too. */
export const isThorough = MORE_CASES > 1;

/** How many of so many seeded cases to try: a tenth of them, times MORE_CASES. */
export function casesOf(count: number): number {
  return Math.ceil((count * MORE_CASES) / THOROUGH);
}

/** Of slow variants of one check, the first few. With MORE_CASES, all of them. */
export function variantsOf<Variant>(variants: readonly Variant[], few = 1): Variant[] {
  return variants.slice(0, isThorough ? undefined : few);
}

function passes(check: () => void): boolean {
  try {
    check();
    return true;
  } catch {
    return false;
  }
}

/** `covered` asserts what the cases must have met among them. While it fails, more than the `least` are tried, up to `count`. */
type Cases = number | { count: number; least?: number; covered: () => void };

/** Checks an asynchronous property for `casesOf` so many seeds. */
export async function forSeeds(cases: Cases, property) {
  const {
    count,
    covered,
    least = casesOf(count),
  } = typeof cases === 'number' ? { count: cases, covered: () => {} } : cases;
  let tried = 0;
  await fc.assert(
    fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), async (seed) => {
      if (tried++ < least || !passes(covered)) await property(seed);
    }),
    { seed: SEED, numRuns: Math.max(least, count) },
  );
  covered();
}
