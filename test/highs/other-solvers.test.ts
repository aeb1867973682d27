// What we export, as CBC, GLPK and HiGHS read it.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { MipBuilder } from '../../src/highs/mip-builder.js';
import { loadHighs } from '../../src/highs/runtime.js';
import { writeLp } from '../../src/highs/write-lp.js';
import { writeMps } from '../../src/highs/write-mps.js';
import * as library from '../../src/index.js';
import { exportModel } from '../../src/run/export.js';
import { workspace } from '../cli/harness.js';

const { folder, read, write, bnp } = workspace({ 'pairs.csv': 'a,b,300\nc,d,31\na,c,181\n' });
const isInstalled = (program: string) => !spawnSync(program, ['--version'], { input: '' }).error;

let highs;
beforeAll(async () => void (highs = await loadHighs()));

function run(program: string, line: string) {
  rmSync(join(folder, 'answer'), { force: true });
  const { stdout } = spawnSync(program, line.split(' '), { cwd: folder, encoding: 'utf8', input: '' });
  expect(stdout).not.toMatch(/###|[1-9]\d* errors|processing error|incorrect bounds|non-integer/);
  return stdout;
}

/** Each gives the optimum of a file, or null if it is infeasible. */
const solvers = {
  cbc(format: string) {
    const log = run('cbc', `model.${format} solve solution answer`);
    const [, status, value] = /^(.*) - objective value (\S+)/.exec(read('answer'))!;
    expect(status, log).toMatch(/^Optimal$|nfeasible$/);
    return status === 'Optimal' ? Number(value) : null;
  },
  glpsol(format: string) {
    const log = run('glpsol', `${format === 'lp' ? '--lp' : '--freemps'} model.${format} --write answer`);
    if (/HAS NO .*FEASIBLE SOLUTION/.test(log)) return null;
    return Number(/^s (?:mip \d+ \d+ o|bas \d+ \d+ f f) (\S+)/m.exec(read('answer'))![1]);
  },
  highs: (format: string) =>
    highs.withModel({ format, data: read(`model.${format}`) }, (model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0 });
      model.run();
      return model.getModelStatus() === highs.constants.modelStatus.infeasible
        ? null
        : model.getObjectiveValue();
    }),
};

const NAMES = `x X e E1 ee free inf Infinity st bounds end max RHS RANGES BOUNDS MARKER objective r1 NAME FREE
  name OBJSENSE OBJNAME ROWS COLUMNS ENDATA QUADOBJ QMATRIX QCMATRIX QSECTION CSECTION INDICATORS SETS S1 UP
  MAXa min_x st1 bound1 endx bin1 gen1 sos1 free1 subject1 gen general integer bin semi sos subject to such that s.t. a-b 1st é abcdefgh _constant ${'n'.repeat(100)}`.split(
  /\s+/,
);

/** The name of a model, how it is built, and its least and greatest objective. */
const MODELS: [string, (model: MipBuilder) => void, number | null, number | null][] = [
  [
    'a constant',
    (model) => {
      model.constrain([[1, model.integer({ cost: 2, upper: 9 })]], '>=', 1);
      model.addToObjective([], -5.5);
    },
    -3.5,
    12.5,
  ],
  ['no variables', (model) => model.addToObjective([], 7), 7, 7],
  ['no rows', (model) => model.continuous({ cost: 2, upper: 4 }), 0, 8],
  ['fractional bounds', (model) => model.integer({ cost: 1, lower: -2.5, upper: 3.5 }), -2, 3],
  ['negative bounds', (model) => model.integer({ cost: 1, lower: -5, upper: -2 }), -5, -2],
  ['a fixed binary', (model) => model.binary({ cost: 3, lower: 1 }), 3, 3],
  ['crossed bounds', (model) => model.continuous({ cost: 1, upper: -1 }), null, null],
  ['no whole number between the bounds', (model) => model.integer({ lower: 0.2, upper: 0.8 }), null, null],
  ['an empty row that fails', (model) => model.constrain([[0, model.binary()]], '>=', 1), null, null],
  [
    'small and large numbers',
    (model) => {
      model.constrain([[2.5e-7, model.continuous({ cost: 1e-3 })]], '<=', 0.5);
      model.binary({ cost: -123456.789 });
    },
    -123456.789,
    2000,
  ],
  [
    'infinite bounds',
    (model) => {
      const bounds = [{}, { lower: -Infinity }, { lower: -Infinity, upper: -2 }, { lower: -3 }];
      for (const options of bounds.map((bound) => ({ ...bound, cost: 1 }))) {
        for (const variable of [model.integer(options), model.continuous(options)]) {
          model.constrain([[2, variable]], '<=', 15);
          model.constrain([[2, variable]], '>=', -9);
        }
      }
    },
    -23,
    39.5,
  ],
  [
    'names that are words of a format',
    (model) => {
      const variables = NAMES.map((name) => model.integer({ name, cost: 1, lower: 1, upper: 3 }));
      for (const variable of variables) model.constrain([[1, variable]], '<=', 2);
    },
    NAMES.length,
    2 * NAMES.length,
  ],
];

const PROBLEMS = [
  library.biclique({
    k: 2,
    matrix: [
      [1, 1, 0],
      [1, 0, 0],
      [0, 1, 1],
      [0, 0, 1],
    ],
    weights: [1, 2.5, 1, 3],
  }),
  library.binPacking({ capacity: 10, weights: [5, 4, 4, 3, 2, 2, 0] }),
  library.coloring({ edges: [1, 2, 3, 4, 5].map((vertex) => [vertex, (vertex % 5) + 1]) }),
  library.similarityGroups({
    sizes: [3, 2],
    pairs: [
      [1, 2, 5],
      [2, 3, -2],
      [3, 4, 7],
      [4, 5, 1],
      [1, 6, 3],
    ],
  }),
  library.choiceClique({
    classes: ['x', 'x', 'y'],
    weights: [
      [1, 0, 2],
      [0, 3, -1],
      [2, -1, 4],
    ],
  }),
  library.bipartiteQp({
    matrix: [
      [3, -1],
      [-4, 2],
    ],
    rowWeights: [1, -1],
  }),
];

describe.each(Object.keys(solvers))('%s', (solver) => {
  describe.skipIf(solver !== 'highs' && !isInstalled(solver)).each(['lp', 'mps'])(
    'reads from %s',
    (format) => {
      function expectOptimum(text: string, sense: string, optimum: number | null) {
        write(`model.${format}`, text);
        const sign = format === 'mps' && sense === 'max' ? -1 : 1;
        expect(solvers[solver](format), text).toEqual(
          optimum === null ? null : expect.closeTo(sign * optimum, 4),
        );
      }

      it.each(MODELS)('a model with %s', (_, build, least, greatest) => {
        const model = new MipBuilder();
        build(model);
        const writer = format === 'lp' ? writeLp : writeMps;
        expectOptimum(writer(model.build(), 'min', 't'), 'min', least);
        expectOptimum(writer(model.build(), 'max', 'title'.repeat(60)), 'max', greatest);
      });

      it.each(PROBLEMS)('the linear models of $definition.name', async (problem) => {
        const { sense, objective } = await library.solve(problem, { threads: 1 });
        const models = Object.keys(problem.definition.compactModels).filter((name) => name !== 'quadratic');
        expect(models).not.toEqual([]);
        for (const name of models) expectOptimum(exportModel(problem, name, format), sense, objective);
      });
    },
  );
});

it('bnp export says where it turns the sign, and only there', async () => {
  const line = 'export pairs.csv --problem similarity-groups --sizes 2,2 --quiet --output';
  expect((await bnp(`${line} model.mps`)).stderr).toMatch(/^Warning: .*sign of the objective is turned/);
  expect(read('model.mps')).toMatch(/^\* .*sign of the objective is turned/);
  expect((await bnp(`${line} model.lp`)).stderr).toBe('');
  expect(['mps', 'lp'].map(solvers.highs)).toEqual([-331, 331]);
});
