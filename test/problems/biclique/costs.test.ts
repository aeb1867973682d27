// The tests of each part draw instances with costs too. These are of the input, and of whole solves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { biclique, readProblem, solve } from '../../../src/index.js';
import { bicliqueProblem } from '../../../src/problems/biclique/problem.js';
import { workspace } from '../../cli/harness.js';
import { bruteForce, costed, instanceOf, uniformInstance } from '../../support/biclique.js';
import { lateStart } from '../../support/late-start.js';
import { forSeeds } from '../../support/seeds.js';
import { certify, freshPath } from '../../verify/support.js';

const GRAPH = 'service,client\nnews,ann\nnews,bo\nsport,bo\nfilm,cy\n';
const NUMBERED = '3 3 2\n1 4\n1 5\n2 5\n3 6\n';
const edges = GRAPH.split('\n')
  .slice(1, -1)
  .map((line) => line.split(','));
/** Sport to Ann costs 9, and film to Bo 2.5. */
const COSTS = [0, 0, 1, 9, 0, 1, 1, 2.5, 0];

const read = async (graph, flags) => (await readProblem('biclique', graph, { k: 2, flags })).problem.instance;

describe('edge costs', () => {
  test.each([
    [GRAPH, 'service,client,cost\nsport,ann,9\nfilm,bo,2.5\n'],
    [GRAPH, 'sport,ann,9\nfilm,bo,2.5\nsport,ann,9\nnews,ann,7\n'],
    [GRAPH, 'cost;client;service\r\n9;ann;sport\r\n2,5;bo;film\r\n'],
    [GRAPH, ',ann,bo,cy\nfilm,1,2.5,\nsport,9,,\n'],
    [GRAPH, 'service,bo,ann\nsport,0,9\nfilm,2.5,1\n'],
    [NUMBERED, '2 4 9\n3 5 2.5\n'],
    [NUMBERED, 'service,4,5,6\n1,0,0,1\n2,9,0,1\n3,1,2.5,0\n'],
  ])('are read from %#', async (graph, edgeCosts) => {
    expect([...(await read(graph, { edgeCosts })).edgeCosts]).toEqual(COSTS);
  });

  test.each([
    [GRAPH, 'sport,ann,9\nfilm,al,2\n', /line 2: "al" is no client/],
    [GRAPH, 'ann,sport,9\n', /the service must come first/],
    [GRAPH, 'sport,ann,-9\n', /from 0 to 1e15, not -9/],
    [GRAPH, 'sport,ann,9\nsport,ann,8\n', /line 2: this pair already has the cost 9/],
    [GRAPH, 'service,client\nfilm,bo\n', /a service, a client and a cost/],
    [NUMBERED, '2 1 9\n', /numbered from 4 to 6/],
    ['5000 5000 2\n1 5001\n', '1 5002 3\n', /limit is 10,000,000 pairs/],
  ])('are refused in %#', (graph, edgeCosts, message) =>
    expect(read(graph, { edgeCosts })).rejects.toThrow(message),
  );

  test('and weights are refused where they could underflow, and solved just above', async () => {
    const tiny = [
      { weights: { sport: 1e-320 } },
      { clientWeights: { ann: 1e-200 } },
      { edgeCosts: [['sport', 'ann', 1e-31]] },
    ];
    for (const input of tiny)
      expect(() => biclique({ k: 2, edges, ...input })).toThrow(/0 or at least 1e-30/);
    const least = (labels) => Object.fromEntries(labels.map((label) => [label, 1e-30]));
    const [weights, clientWeights] = [0, 1].map((side) => least(edges.map((edge) => edge[side])));
    const { status, objective } = await solve(biclique({ k: 2, edges, weights, clientWeights }));
    const plain = await solve(biclique({ k: 2, edges }));
    expect([status, objective! / 1e-60]).toEqual(['optimal', expect.closeTo(plain.objective!, 9)]);
  });

  test('are multiplied by the weights of both ends, alike in files, JSON and the library', async () => {
    const input = { k: 2, edges, weights: { sport: 2 }, clientWeights: { ann: 3 } };
    const edgeCosts = [['sport', 'ann', 9], { service: 'film', client: 'bo', cost: 2.5 }];
    const { instance } = biclique({ ...input, edgeCosts });
    expect([...instance.edgeCosts!]).toEqual([0, 0, 1, 54, 0, 2, 3, 2.5, 0]);
    expect(await read(JSON.stringify({ ...input, edgeCosts }), {})).toEqual(instance);
    const flags = { edgeCosts: 'sport,ann,9\nfilm,bo,2.5\n', clientWeights: 'client,weight\nann,3\n' };
    expect(await read(JSON.stringify({ edges, weights: input.weights }), flags)).toEqual(instance);
    await expect(read(JSON.stringify({ edges, edge_costs: [] }), {})).rejects.toThrow(/is no key/);
    expect(() => biclique({ ...input, edgeCosts: [['sport', 'ann']] })).toThrow(/edgeCosts\[0\]: expected/);
    expect(() => biclique({ ...input, edgeCosts: [['sport', 'ann', 1e15]] })).toThrow(/more than the limit/);
  });

  test('that change nothing leave the plain instance', () => {
    const { instance } = biclique({
      k: 2,
      edges,
      edgeCosts: [['sport', 'ann', 1]],
      clientWeights: { bo: 1 },
    });
    expect(instance).toStrictEqual(biclique({ k: 2, edges }).instance);
  });
});

describe('the command', () => {
  const { folder, bnp } = workspace({
    'g.csv': GRAPH,
    'c.csv': 'sport,ann,9\n',
    'w.csv': 'cy,4\n',
    'm.lp': 'min\nx\nend\n',
  });

  test('solves, checks and verifies by the costs, without --problem', async () => {
    const flags = '-k 2 --edge-costs c.csv --client-weights w.csv';
    const solved = await bnp(
      `solve g.csv ${flags} --threads 1 --output r.json --certificate p.jsonl --table added-edges=a.csv`,
    );
    expect(solved.stderr).toMatch(/1 client weight.*--edge-costs \(1 cost/);
    expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toMatch(/sport,cy,\d,4\s+film,bo,\d,1/);
    const lines = [
      `check g.csv r.json ${flags}`,
      `verify g.csv p.jsonl ${flags}`,
      'check g.csv r.json -k 2',
      'solve m.lp --edge-costs c.csv',
    ];
    expect((await Promise.all(lines.map((line) => bnp(line)))).map(({ code }) => code)).toEqual([0, 0, 1, 2]);
  });
});

test('services with the same clients may belong to different clusters', async () => {
  const neighbors = [[0], [1], [], [], [], []].map((own) => Int32Array.from(own));
  const edgeCosts = Float64Array.of(0, 9, 9, 0, 1, 5, 5, 1, 1, 5, 5, 1);
  const instance = { ...instanceOf(neighbors, 2, 2), edgeCosts };
  expect((await solve(bicliqueProblem(instance), { threads: 1 })).objective).toBe(4);
});

test('sparse graphs, which are searched by shares, are proved and certified', () =>
  forSeeds(100, async (seed) => {
    const instance = costed(uniformInstance(9, 60, 2 + (seed % 3), 0.08, seed), seed, 5);
    const { result } = await certify(bicliqueProblem(instance), { heuristics: false });
    expect(result).toMatchObject({ status: 'optimal', objective: bruteForce(instance) });
  }));

test('beyond brute force, threads, thinned lists and a checkpoint reach the certified optimum', async () => {
  const instance = costed(uniformInstance(22, 20, 4, 0.35, 1), 1, 1);
  const problem = bicliqueProblem(instance);
  const { objective, status } = (await certify(problem)).result;
  expect(status).toBe('optimal');
  const checkpoint = freshPath();
  const bare = { threads: 1, heuristics: false };
  expect((await solve(problem, { ...bare, nodeLimit: 3, checkpoint })).stoppedBy).toBe('nodes');
  for (const options of [
    { resume: checkpoint },
    { threads: 2, onProgress: lateStart() },
    { enumerationBytes: 10_000 },
  ])
    expect(await solve(problem, { ...bare, ...options })).toMatchObject({ status, objective });
  const other = bicliqueProblem(costed(instance, 2, 1));
  await expect(solve(other, { resume: checkpoint })).rejects.toThrow(/instance/);
});
