import { expect } from 'vitest';
import { createRandom } from '../../src/index.js';
import { builtInProblems } from '../../src/problems/index.js';
import { forSeeds } from './seeds.js';
import { sourceFromText } from './source.js';

/** Ways to draw a weight: ordinary, real, full of ties, sparse, one-signed, with penalties, and minute. */
const styles = [
  (random) => random.below(201) - 100,
  (random) => random.real() * 2 - 1,
  (random) => random.below(3) - 1,
  (random) => (random.below(4) === 0 ? random.below(41) - 20 : 0),
  (random) => -random.below(9),
  (random) => (1 + random.real()) * 1e-7,
  (random) => (random.below(5) === 0 ? -1e9 : random.below(20)),
  (random) => (random.real() - 0.5) * 1e-162,
  () => 0.1,
];

/** Runs `trial(random, weight)` on seeded cases, in every style of weights. */
export function forRandomCases(cases, trial) {
  return forSeeds(cases, async (seed) => {
    const random = createRandom(seed);
    const style = styles[random.below(styles.length)];
    await trial(random, () => style(random) + 0);
  });
}

export function expectClose(found, wanted) {
  expect(Math.abs(found - wanted)).toBeLessThanOrEqual(1e-8 * Math.abs(wanted));
}

/** A goal that keeps the best of what is found, valued by the test's own means. */
export function keeper(valueOf, random, best = -Infinity) {
  const goal = {
    best,
    random,
    shouldStop: () => false,
    floor: () => (goal.best === -Infinity ? -Infinity : goal.best + 1e-9 * Math.abs(goal.best)),
    found: (chosen) => void (goal.best = Math.max(goal.best, valueOf(chosen))),
  };
  return goal;
}

/** Runs a generator to its end, and returns its result. */
export function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

export async function readProblem(name, text) {
  const factory = await builtInProblems[name]();
  return factory(factory.definition.read!(sourceFromText('a.dat', text, {})));
}

export async function generatedProblem(name, options, seed = 1) {
  const { generators } = (await builtInProblems[name]()).definition;
  return readProblem(name, generators![name].generate(options, createRandom(seed)));
}
