import fc from 'fast-check';
import { Subproblem } from '../../src/branching/subproblem.js';
import { Grouping } from '../../src/model/grouping.js';
import { createRandom } from '../../src/model/random.js';
import { bicliqueProblem } from '../../src/problems/biclique/problem.js';
import { instanceOf, uniformInstance } from '../biclique-methods/support.js';

export const range = (count) => [...Array(count).keys()];

export const subsetsOf = (list) =>
  range(2 ** list.length - 1).map((bits) => list.filter((_, place) => ((bits + 1) >> place) & 1));

/** Checks an asynchronous property for so many seeds. MORE_CASES multiplies their number. */
export function forSeeds(count, property) {
  const numRuns = count * Number(process.env.MORE_CASES ?? 1);
  const seeds = fc.noShrink(fc.noBias(fc.nat()));
  return fc.assert(
    fc.asyncProperty(seeds, async (seed) => void (await property(seed))),
    { seed: 2, numRuns },
  );
}

/** Large enough that the root LP is often fractional, with weights of any scale, empty rows and equal rows. */
export function fractionalInstance(seed, most = 11) {
  const random = createRandom(seed);
  const services = most - random.below(3);
  const clients = [6, 10, 16, 24, 70, 140][random.below(6)];
  const { neighbors } = uniformInstance(services, clients, 1, 0.15 + 0.7 * random.real(), seed);
  if (random.below(5) === 0) neighbors[0] = new Int32Array(0);
  if (random.below(5) === 0) neighbors[1] = neighbors[2];
  const weight = [
    () => 1,
    () => 1,
    () => random.below(4),
    () => 1e6 + random.below(1000),
    () => 0.5 + random.real(),
    () => 1e-6 * (1 + random.real()),
  ][random.below(6)];
  return instanceOf(neighbors, clients, 2 + random.below(3), Float64Array.from(neighbors, weight));
}

/** A node some random pair decisions deep, each ancestor's instance contracted on the way. */
export function randomNode(instance, random, depth) {
  let node = Subproblem.root(new Grouping(bicliqueProblem.definition, instance));
  for (let level = 0; level < depth && node.superNodes.length > 1; level++) {
    const [a, b] = random.shuffle(range(node.superNodes.length));
    if (node.apart.some((pair) => pair.includes(a) && pair.includes(b))) continue;
    const pair = [node.superNodes[a][0], node.superNodes[b].at(-1)];
    node = node.apply({ kind: random.below(2) === 0 ? 'together' : 'apart', pair });
    if (random.below(2) === 0) void node.instance;
  }
  return node;
}
