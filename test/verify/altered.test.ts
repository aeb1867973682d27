// For each kind of step: a true proof, in which one number after another is altered.
import { expect, test } from 'vitest';
import { createRandom, InputError } from '../../src/index.js';
import { problemOfDay, randomDay } from '../problems/routing/fleet-cases.js';
import { casesOf, forSeeds } from '../support/seeds.js';
import {
  altered,
  certify,
  drawColoring,
  drawChoices,
  drawRoutes,
  drawStock,
  drawThinned,
  drawWithMasterVariables,
  verifySteps,
} from './support.js';

const holds = (problem, steps) =>
  verifySteps(problem, steps).catch((error) => {
    expect(error).toBeInstanceOf(InputError);
    return { verified: false };
  });

const routes = (seed) => drawRoutes(seed, 9);
const hasCut = (test) => (step) => step.cuts?.some(test);
const is = (kind) => (step) => step.step === kind;

test.each([
  ['the arcs of a header', (step) => step.arcs, routes, {}],
  ['remove', is('remove'), routes, {}],
  ['keep', is('keep'), routes, {}],
  ['search', is('search'), drawColoring, {}],
  ['sum', is('sum'), routes, { enumeration: false, cuts: false }],
  ['value', is('value'), drawWithMasterVariables, { enumeration: false }],
  ['a thinned list', (step) => step.strays, drawThinned, {}],
  ['counts', is('counts'), drawStock, { disable: ['splitting'] }],
  ['group', is('group'), drawChoices, { enumeration: false }],
  ['the dual of a limit', (step) => step.limits, drawChoices, { enumeration: false }],
  ['the values of a claim', (step) => step.values, drawWithMasterVariables, {}],
  ['a rank-1 cut', hasCut(({ memory }) => memory), routes, { enumeration: false }],
  ['a cut within a set', hasCut(({ kind }) => kind === 'within'), routes, {}],
  ['a cut on a border', hasCut(({ kind }) => kind === 'border'), routes, {}],
  ['a cut on the fleet', hasCut(({ kind }) => kind === 'fleet'), (seed) => problemOfDay(randomDay(seed)), {}],
])(
  '%s proves nothing false, however its numbers are altered',
  { timeout: 300_000 },
  (_, isWanted, draw, options) => {
    let [proofs, rejected] = [0, 0];
    const covered = () => expect(Math.min(proofs, rejected)).toBeGreaterThanOrEqual(casesOf(3));
    return forSeeds({ count: 300, least: 1, covered }, async (seed) => {
      const problem = draw(seed);
      if (!problem) return;
      const { result, steps } = await certify(problem, {
        heuristics: false,
        checkOracles: false,
        ...options,
      });
      const place = steps.findLastIndex(isWanted);
      if (place < 0 || result.status !== 'optimal') return;
      proofs++;
      // All steps are bent so that the checker takes them for one unit more than the optimum.
      const goal = steps.at(-1).cost + 1;
      const bent = (step) =>
        step.step === 'claim'
          ? { step: 'claim', bound: goal }
          : {
              ...step,
              ...(step.bound === goal - 1 && { bound: goal }),
              ...(step.target === goal - 2 && { target: goal - 1 }),
            };
      expect(await holds(problem, steps.map(bent))).toMatchObject({ verified: false });
      const random = createRandom(seed);
      const changes = [
        (value) => value + 1,
        (value) => value - 1,
        (value) => 2 * value + 3,
        (value) => -value,
        () => 2 ** 52,
      ];
      const variants = changes.flatMap((change) => [...altered(steps[place], change)]);
      for (const variant of random.shuffle(variants).slice(0, casesOf(200))) {
        const changed = steps.with(place, variant);
        expect(await holds(problem, changed.map(bent))).toMatchObject({ verified: false });
        const verdict = await holds(problem, changed);
        if (!verdict.verified) rejected++;
        else expect(verdict.objective).toBe(result.objective);
      }
    });
  },
);
