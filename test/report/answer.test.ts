import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { adviceOn } from '../../src/cli/advice.js';
import {
  biclique,
  binPacking,
  check,
  coloring,
  defineProblem,
  routing,
  similarityGroups,
  solve,
} from '../../src/index.js';
import { binPackingProblem } from '../../src/problems/bin-packing/problem.js';
import { routingProblem } from '../../src/problems/routing/problem.js';
import { Answer } from '../../src/report/answer.js';
import { renderRecords } from '../../src/report/csv.js';
import { parseGroupsCsv } from '../../src/report/groups-csv.js';
import { renderReport } from '../../src/report/html/index.js';
import { renderSummary } from '../../src/report/summary.js';
import { stacked, tableOf } from '../../src/report/tables.js';
import { fingerprint } from '../../src/tree/checkpoint/fingerprint.js';
import { recorderOf, resultOf } from './html/runs.js';
import { sourceFromText } from '../support/source.js';

const summaryOf = async (problem) =>
  renderSummary(new Answer(problem, await solve(problem, { threads: 1 })), 100);
const csvOf = ({ columns, rows }) => renderRecords([columns, ...rows]);

/** The answer that has these groups, without a solve. */
const answerOf = (problem, groups) =>
  new Answer(problem, resultOf({ groups, objective: check(problem, groups).objective }));

const letters = (members) =>
  defineProblem({
    name: 'letters',
    sense: 'min',
    usage: 'exactly-once',
    items: () => ['a', 'b', 'c'],
    cost: () => 2,
    ...members,
  })(null);

describe('biclique completion', () => {
  it('lists exactly the edges that make each cluster a biclique, and they sum to the cost', () => {
    const service = fc.record({
      row: fc.array(fc.boolean(), { minLength: 5, maxLength: 5 }),
      cluster: fc.nat(2),
      weight: fc.nat(3),
    });
    const property = fc.property(fc.array(service, { minLength: 1, maxLength: 7 }), (services) => {
      const problem = biclique({
        k: 3,
        matrix: services.map(({ row }) => row),
        weights: services.map(({ weight }) => weight),
      });
      const groups = [0, 1, 2].map((each) =>
        services.flatMap(({ cluster }, index) => (cluster === each ? `${index + 1}` : [])),
      );
      const answer = answerOf(
        problem,
        groups.filter((group) => group.length > 0),
      );
      const expected = services.flatMap(({ row, cluster }, index) =>
        row.flatMap((wanted, client) =>
          !wanted && services.some((other) => other.cluster === cluster && other.row[client])
            ? `${index + 1}-${client + 1}`
            : [],
        ),
      );
      const { rows } = tableOf(answer, 'added-edges');
      expect(rows.map(([from, to]) => `${from}-${to}`).sort()).toEqual(expected.sort());
      expect(rows.reduce((sum, row) => sum + row[3], 0)).toBe(answer.result.objective);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('says why nothing is added where k is no less than the number of services', async () => {
    const summary = (k) =>
      summaryOf(
        biclique({
          k,
          matrix: [
            [1, 0],
            [0, 1],
          ],
        }),
      );
    expect(await summary(5)).toMatch(/^Optimal: 0 .*\nWith 2 services and at least as many clusters/);
    expect(await summary(1)).not.toContain('With 2 services');
  });

  it("gives each cluster's cost and clients", () => {
    const edges = [
      ['news', 'ann'],
      ['news', 'bob'],
      ['sport', 'bob'],
      ['film', 'cyd'],
    ];
    expect(csvOf(tableOf(answerOf(biclique({ edges, k: 2 }), [['news', 'sport'], ['film']]), 'groups'))).toBe(
      'group,size,added edges,number of clients,services,clients\n1,2,1,2,"news; sport","ann; bob"\n2,1,0,1,film,cyd\n',
    );
  });
});

describe('packing', () => {
  it("speaks in the file's labels and units, although equal weights were merged", async () => {
    const problem = binPackingProblem({
      capacity: 4,
      weights: [1, 2, 2, 2],
      labels: ['cup', 'jar', 'pot', 'tin'],
      scale: 10,
    });
    const answer = answerOf(problem, [
      ['cup', 'jar'],
      ['pot', 'tin'],
    ]);
    expect(await renderSummary(answer, 100)).toContain(
      'Bin 1 (2 items, load 0.3, waste 0.1): cup (0.1), jar (0.2)\n',
    );
    expect(await renderSummary(answer, 100)).toMatch(/\nIn all: load 0.7, waste 0.1.\n$/);
    expect(csvOf(tableOf(answer, 'items'))).toMatch(
      /^item,group,weight,bin load,bin waste\ncup,1,0.1,0.3,0.1\n/,
    );
    expect(await summaryOf(problem)).toMatch(
      /^Optimal: 2 bins is the proved minimum for a capacity of 0.4\.[^]*tin \(0.2\)/,
    );
  });

  it('does not count bins in a derived problem with another cost', async () => {
    const { definition, instance } = binPacking({ capacity: 9, weights: [4] });
    const derived = defineProblem({ ...definition, cost: () => 7, costRange: undefined })(instance);
    expect(await renderSummary(answerOf(derived, [['1']]), 100)).toMatch(
      /^Optimal: 7 is the proved minimum\./,
    );
  });
});

describe('routing', () => {
  const input = {
    depot: { x: 0, y: 0, window: [1, 100] },
    customers: [
      { label: 'mill', x: 3, y: 0, demand: 0.1, window: [10, 20], service: 2 },
      { label: 'farm', x: 3, y: 4, demand: 0.2 },
    ],
  };

  it('gives loads and times, with waiting', async () => {
    const answer = answerOf(routing(input), [['mill', 'farm']]);
    expect(csvOf(tableOf(answer, 'items'))).toBe(
      'item,group,demand,arrival,start,due,departure,load\nmill,1,0.1,4,10,20,12,0.2\nfarm,1,0.2,16,16,,16,0\n',
    );
    expect(await renderSummary(answer, 100)).toContain(
      'Route 1 (2 customers, distance 12, load 0.3, back at 21)',
    );
  });

  it('draws longitudes and latitudes to scale, and counts kilometres', async () => {
    const text = 'name,lon,lat\ndepot,179,60\nisle,-179,61\n';
    const answer = answerOf(
      routingProblem(routingProblem.definition.read(sourceFromText('a.csv', text, {}))),
      [['isle']],
    );
    expect(answer.presentation.picture.point(0)).toEqual({ x: expect.closeTo(1), y: 61 });
    expect(await renderSummary(answer, 100)).toMatch(/^Optimal: 312\.\d+ kilometres is/);
  });

  it('keeps what is only drawn out of the identity of a checkpoint', () => {
    const moved = {
      depot: { ...input.depot, x: 5 },
      customers: input.customers.map((site) => ({ ...site, x: site.x + 5 })),
    };
    expect(fingerprint(routing(moved).instance)).toBe(fingerprint(routing(input).instance));
  });
});

it.each([
  [() => coloring({ edges: [['a', 'b']] }), 'Optimal: 2 colours is the proved minimum.'],
  [
    () => binPacking({ capacity: 5, weights: [2, 6], items: ['cup', 'pot'] }),
    'Item "pot" takes 6, and a bin holds only 5.',
  ],
  [
    () =>
      routing({
        depot: { x: 0, y: 0 },
        capacity: 5,
        vehicles: 1,
        customers: [1, 2].map((x) => ({ x, y: 0, demand: 3 })),
      }),
    'for at most 1 vehicle.\nThe demands sum to 6, which takes at least 2 vehicles of capacity 5.',
  ],
  [
    () =>
      similarityGroups({
        sizes: [2, 2],
        pairs: [
          ['a', 'b', 1],
          ['b', 'c', 1],
        ],
      }),
    'have 4 places to fill, which is more than the 3 items.',
  ],
  [
    () => letters({ groupTypes: () => [{ maxCount: 1, maxSize: 2 }, { maxCount: 0 }] }),
    'have room for 2 items, and 3 must be placed.',
  ],
  [() => letters({ cost: () => null }), 'no solution exists.\n\n'],
])('the verdict has its unit, or a simple reason: %#', async (problem, sentence) => {
  expect(await summaryOf(problem())).toContain(sentence);
});

describe("a problem's own presentation", () => {
  const groups = [['a', 'b'], ['c']];

  it('is refused if a member is misspelt', () => {
    expect(() => answerOf(letters({ present: () => ({ units: 'van' }) }), groups)).toThrow(
      /unknown member units/,
    );
  });

  it('loses only the part that throws', async () => {
    const fail = () => {
      throw new RangeError('no way');
    };
    const picture = { kind: 'map', title: 'Places', point: fail };
    const problem = letters({ present: () => ({ group: ['bus', 'buses'], groupFacts: fail, picture }) });
    const answer = answerOf(problem, groups);
    expect(await renderSummary(answer, 100)).toContain('Bus 1 (2 items, cost 2): a, b');
    expect([...answer.faults]).toEqual([
      "The problem's groupFacts failed, and is left out: RangeError: no way",
    ]);
    const page = renderReport({
      title: '',
      problem,
      runs: [{ result: answer.result, recorder: recorderOf([]) }],
    });
    expect(page).toMatch(/picture failed[^]*Bus 2/);
  });

  it('cannot keep a table from being read back, also that of a series', () => {
    const problem = letters({
      present: () => ({ itemFacts: ({ items }) => items.map(() => ({ type: 'odd' })) }),
    });
    const parts = [[['a', 'b', 'c']], groups].map((each, index) => [
      [index + 1],
      tableOf(answerOf(problem, each), 'items'),
    ]);
    const fail = (cause) => {
      throw new Error(cause);
    };
    const file = { text: csvOf(stacked(['k'], parts)), fail };
    expect(parseGroupsCsv(file, { k: 2 })).toEqual({ groups });
    expect(() => parseGroupsCsv(file, { k: 3 })).toThrow('it holds several solutions');
  });
});

it.each([
  [{ stoppedBy: 'time' }, {}, /is valid.*longer --time-limit\. With --checkpoint FILE/],
  [{ stoppedBy: 'signal' }, { checkpoint: 'a.bnp' }, /--resume a\.bnp goes on from here\.$/],
  [{ stoppedBy: 'root' }, { output: ['a.csv'] }, /without --root-only\. --start a\.csv begins/],
  [
    { stoppedBy: 'nodes', status: 'unknown', objective: null },
    { output: ['a.csv'] },
    /^To search further.*--node-limit\. With/,
  ],
  [{ stoppedBy: 'time' }, { method: 'tabu' }, /--method tabu only seeks solutions/],
  [{ cutoff: 100 }, {}, /looser --cutoff/],
  [{}, {}, /More time would not close the gap/],
])('an open gap says what to do next: %j %j', (changes, flags, advice) => {
  expect(adviceOn(resultOf({ status: 'feasible', ...changes }), flags)).toMatch(advice);
  expect(adviceOn(resultOf(), flags)).toBeNull();
});
