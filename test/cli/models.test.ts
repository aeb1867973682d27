import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import {
  createRandom,
  defineModel,
  programOracle,
  readProblem,
  runWorker,
  solve,
  solveWithReport,
} from '../../src/index.js';
import { project, root } from '../support/project.js';
import { variantsOf } from '../support/seeds.js';
import { hasRedis } from '../tree/redis-server.js';
import { cluster } from '../tree/redis-support.js';
import { fixture, jsonLines } from './harness.js';

/** Two trucks of different sizes, and parcels whose worth depends on the truck. Its optimum is by brute force. */
function fleet(seed) {
  const random = createRandom(seed);
  const draw = () => Array.from({ length: 8 }, () => 4 + random.below(9));
  const trucks = [0, 1].map((truck) => ({ weights: draw(), worths: draw(), capacity: 25 + truck }));
  const terms = (factors, truck) => factors.map((factor, at) => `+ ${factor} x_${truck}_${at}`).join(' ');
  const text = [
    'Maximize',
    ...trucks.map(({ worths }, truck) => ` ${terms(worths, truck)}`),
    'Subject To',
    ...trucks.map(
      ({ weights, capacity }, truck) => ` load_${truck}: ${terms(weights, truck)} <= ${capacity}`,
    ),
    ...trucks[0].weights.map((_, at) => ` once_${at}: x_0_${at} + x_1_${at} <= 1`),
    ` budget: ${terms(draw().fill(2), 0)} ${terms(draw().fill(2), 1)} <= 11`,
    'Binaries',
    ...trucks.map(({ weights }, truck) => weights.map((_, at) => ` x_${truck}_${at}`).join('')),
    'End',
  ].join('\n');
  let optimum = 0;
  for (let code = 0; code < 3 ** 8; code++) {
    const places = [...code.toString(3).padStart(8, '0')].map(Number);
    const sum = (factors, truck) =>
      factors.reduce((total, factor, at) => total + factor * +(places[at] === truck), 0);
    if (places.filter((place) => place < 2).length > 5) continue;
    if (trucks.every(({ weights, capacity }, truck) => sum(weights, truck) <= capacity))
      optimum = Math.max(optimum, sum(trucks[0].worths, 0) + sum(trucks[1].worths, 1));
  }
  return { text, optimum };
}

const tree = fleet(1);
const MASTER = ['once_*', 'budget'];
const PROGRAM = `"${process.execPath}" "${fixture('block-program.js')}"`;
const { bnp, read, write, solved, folder, node } = project({
  'tree.lp': tree.text,
  'lp.txt': tree.text,
  'mps.txt': 'NAME\nROWS\n N cost\nCOLUMNS\n x cost 1\nENDATA\n',
  'open.lp': 'Maximize\n x + y\nSubject To\n x - y <= 1\nGenerals\n x\nEnd\n',
  'none.lp': 'Minimize\n x\nSubject To\n 2 x = 1\nGenerals\n x\nEnd\n',
  'rowless.lp': 'Maximize\n 2 x\nSubject To\nBounds\n x <= 2\nEnd\n',
  'range.lp': 'Maximize\n x + 2 y + 3\nSubject To\n r: 2 <= x + y <= 5\nBounds\n y <= 1\nEnd\n',
});
const TRUCKS = { status: 'optimal', sense: 'max', objective: 113, groups: [] };
const BLOCKS = 'data/trucks.lp --decomposition data/trucks.dec';

describe('bnp solve', () => {
  it('tells a model by its extension, also when it and its blocks are packed', async () => {
    for (const kind of ['lp', 'dec'])
      writeFileSync(join(folder, `t.${kind}.gz`), gzipSync(read(`data/trucks.${kind}`)));
    expect(await solved('t.lp.gz --decomposition t.dec.gz')).toMatchObject({ problem: 'model', ...TRUCKS });
  });

  it.each(
    variantsOf([
      'data/trucks.lp --master once_*',
      'data/trucks.lp',
      'blocks/parcels.json --problem ./blocks/trucks.js',
    ]),
  )('solves %s', async (line) => expect(await solved(line)).toMatchObject(TRUCKS));

  it('writes a solution that check and --start read', async () => {
    const { stdout } = await bnp(`solve ${BLOCKS} -o best.sol -o best.csv -o best.json --report best.html`);
    expect(stdout).toMatch(/^Optimal: 113 is the proved maximum/);
    expect(stdout + read('best.html').replace(/<style>.*<\/style>/s, '')).not.toMatch(/group/i);
    expect(read('best.sol')).toMatch(/^=obj= 113\n(x_\d_\d 1\n)+$/);
    for (const kind of variantsOf(['sol', 'json', 'csv']))
      expect((await bnp(`check data/trucks.lp best.${kind}`)).stdout).toBe(
        'Feasible, with the objective 113.\n',
      );
    expect(await solved('data/trucks.lp --start best.sol --time-limit 0')).toMatchObject({ objective: 113 });
    write('bad.sol', 'x_1_1 1\nx_2_1 1\n');
    const rejected = { code: 1, stdout: expect.stringMatching(/The row once_1 is broken/) };
    expect(await bnp('check data/trucks.lp bad.sol')).toMatchObject(rejected);
  });

  it('reports an unbounded model as proved', async () => {
    const { stdout, stderr, code } = await bnp('solve open.lp -o open.sol --report open.html');
    expect([code, stdout.split('\n')[0]]).toEqual([0, expect.stringMatching(/^Unbounded: .* no maximum/)]);
    expect(stdout).not.toMatch(/run again|More time|^Time:/m);
    expect(stderr).toMatch(/no best solution, so open\.sol is not written/);
    expect(read('open.html')).toMatch(/improve without end/);
  });

  it('solves a series of either sense', async () => {
    const { stdout } = await bnp('solve none.lp rowless.lp --json');
    expect(jsonLines(stdout)).toMatchObject([{ status: 'infeasible' }, { status: 'optimal', objective: 4 }]);
  });

  it('goes on from a checkpoint', async () => {
    const line = 'tree.lp --master once_* --master budget --no-heuristics --no-cuts';
    expect(await solved(`${line} --node-limit 1 --checkpoint tree.bnp`)).toMatchObject({
      stoppedBy: 'nodes',
    });
    expect((await bnp('solve tree.lp --resume tree.bnp')).stderr).toMatch(/cannot resume.*--decomposition/);
    expect(await solved(`${line} --resume tree.bnp`)).toMatchObject({
      status: 'optimal',
      objective: tree.optimum,
    });
  });

  it.each([
    [`${BLOCKS} --master once_*`, /--decomposition or --master, not both/],
    ['data/trucks.lp --certificate proof.jsonl', /certificates cover only groupings/],
    ['data/trucks.lp --pricing knapsack', /has no oracle 'knapsack'/],
    ['data/channels.csv -k 2 --master a', /--master does not apply to the problem biclique/],
    ['data/trucks.lp data/trucks.dec', /trucks\.dec: .*give it after --decomposition/],
    ['lp.txt', /Did you mean --problem model/],
    ['mps.txt', /Did you mean --problem model/],
  ])('refuses %s', async (line, message) =>
    expect(await bnp(`solve ${line}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) }),
  );
});

it('compares configurations on a model', async () => {
  const configs = ['--config', 'blocks=--master once_*', '--config', 'whole=--method compact'];
  const compare = () => bnp('compare data/trucks.lp --json --runs runs.jsonl', ...configs);
  expect(jsonLines((await compare()).stdout)).toMatchObject([TRUCKS, TRUCKS]);
  // Only the first run, which has a decomposition, now claims another optimum.
  const [first, second] = jsonLines(read('runs.jsonl'));
  const changed = { ...first, objective: 112, lowerBound: 112, upperBound: 112 };
  write('runs.jsonl', `${JSON.stringify(changed)}\n${JSON.stringify(second)}\n`);
  expect(await compare()).toMatchObject({ code: 1, stderr: expect.stringMatching(/contradict/) });
});

it('exports a model with its ranges and its constant', async () => {
  await bnp('export range.lp -o again.lp');
  const { problem } = await readProblem('model', read('again.lp'));
  expect(await solve(problem, { threads: 1 })).toMatchObject({ status: 'optimal', objective: 9 });
});

it('exports the names of rows, so that a decomposition still fits', async () => {
  write(
    'names.lp',
    'Minimize\n x\nSubject To\n objective: x >= 1\n a: 1 <= x + y <= 5\n a_upper: y <= 3\nEnd\n',
  );
  await bnp('export names.lp -o named.lp -o named.mps');
  await bnp('export blocks/parcels.json --problem ./blocks/trucks.js -o built.lp -o built.mps');
  for (const kind of ['lp', 'mps']) {
    const named = await readProblem('model', read(`named.${kind}`));
    expect(named.problem.instance).toMatchObject({ model: { rowNames: ['_1', 'a', 'a_upper', '_4'] } });
    const built = await readProblem('model', read(`built.${kind}`), {
      decomposition: read('data/trucks.dec'),
    });
    expect(built.problem.instance).toMatchObject({ decomposition: [[0], [1], [2]] });
  }
});

describe('bnp decompose', () => {
  it("lists each candidate's bound beside the LP's, and writes one", async () => {
    const { stdout } = await bnp('decompose data/trucks.lp --json -o found.dec');
    const { lp, candidates } = JSON.parse(stdout);
    expect(candidates[0]).toMatchObject({ candidate: 1, blocks: 3, classes: 1, masterRows: 8, remark: null });
    expect(candidates[0].bound).toBeGreaterThan(113 - 1e-6);
    expect(candidates[0].bound).toBeLessThan(lp.bound - 0.1);
    const { problem } = await readProblem('model', read('data/trucks.lp'), {
      decomposition: read('found.dec'),
    });
    expect(problem.instance).toMatchObject({ decomposition: [[8], [9], [10]] });
  });

  it('keeps a decomposition that it did not write, and says when it has none', async () => {
    expect((await bnp('decompose data/trucks.lp -o data/trucks.dec')).stderr).toMatch(/give --force/);
    expect((await bnp('decompose range.lp')).stdout).toBe(
      'The plain LP gives the bound 9.\n\nNo blocks were found.\n',
    );
    expect((await bnp('decompose range.lp -o range.dec')).stderr).toMatch(/There is no candidate 1/);
  });
});

describe('the library', () => {
  const model = readFileSync(join(root, 'examples/data/trucks.lp'));

  it('takes blocks as content, and never as a path', async () => {
    const blk = new File(['NBLOCKS 1\nBLOCK 1\nx_1_1\nx_2_1\nx_3_1\n'], 'first.blk');
    const { problem } = await readProblem('model', model, { decomposition: blk });
    expect(problem.instance).toMatchObject({ decomposition: [[0]] });
    await expect(readProblem('model', model, { decomposition: 'trucks.dec' })).rejects.toThrow(/not a path/);
  });

  it("draws the master's rows above the blocks", async () => {
    const { problem } = await readProblem('model', model, { master: ['once_*'] });
    const { html } = await solveWithReport(problem, { threads: 1 });
    const { width, height, data } = decode(Buffer.from(/png;base64,([^"]+)/.exec(html)![1], 'base64'));
    const sign = (at) => (data[4 * at + 3] === 0 ? '.' : data[4 * at] > data[4 * at + 2] ? 'm' : 'b');
    const rows = Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => sign(y * width + x)).join(''),
    );
    expect([rows.length, rows[1], rows[9]]).toEqual([11, '.m......'.repeat(3), '........bbbbbbbb........']);
  });

  it('refuses a build that it would not wait for, and a number that is text', async () => {
    const modelOf = (build) => defineModel({ name: 'm', sense: 'min', build })({});
    const late = [async () => {}, () => Promise.reject(new Error('late')), () => ({ then() {} })];
    for (const build of late)
      await expect(solve(modelOf(build), { threads: 1 })).rejects.toThrow("A model's build cannot be async");
    const withRule = defineModel({
      name: 'm',
      sense: 'max',
      build(model) {
        const block = model.block({ allows: (async () => false) as never });
        block.constrain([[1, block.binary({ cost: 1 })]], '<=', 1);
      },
      oracles: [{ name: 'one', price: () => ({ points: [[1]] }) }],
    });
    await expect(solve(withRule({}), { threads: 1 })).rejects.toThrow("A block's `allows` cannot be async");
    const problem = modelOf((model) => model.constrain([[1, model.binary()]], '<=', '4'));
    await expect(solve(problem, { threads: 1 })).rejects.toThrow("is '4', not a finite number");
  });

  it('runs the example of the guide', async () =>
    expect(await node('blocks/solve.js')).toMatch(/^optimal 113 /));
});

describe("a block's oracle", () => {
  const BARE = { heuristics: false, cuts: false, strongBranching: false };
  const proved = { status: 'optimal', objective: tree.optimum };
  const problemOf = async () => (await readProblem('model', tree.text, { master: MASTER })).problem;

  it('may be a module, which passes the thorough test', async () => {
    const result = await solved(
      'tree.lp --master once_* --master budget --pricing ./blocks/loads.js --check-oracles',
    );
    expect(result).toMatchObject({ ...proved, pricing: [{ name: 'loads' }] });
  });

  it('may be a program', async () => {
    const oracle = programOracle('tries-all', [process.execPath, fixture('block-program.js')]);
    const result = await solve(await problemOf(), { ...BARE, threads: 1, pricing: [oracle] });
    expect(result).toMatchObject({ ...proved, pricing: [{ name: 'tries-all' }] });
    expect(result.nodes).toBeGreaterThan(1);
    await expect(solve(await problemOf(), { pricing: [`program:${PROGRAM} columns`] })).rejects.toThrow(
      /the keys are "id", "points" and "bound"/,
    );
  });

  /** An oracle that passes, and holds the calling thread back until another has been asked. */
  function witness(name) {
    write(
      `${name}.js`,
      `import { existsSync, writeFileSync } from 'node:fs';
      import { setTimeout } from 'node:timers/promises';
      import { isMainThread } from 'node:worker_threads';
      const mark = new URL('${name}.seen', import.meta.url);
      const price = () => isMainThread ? (existsSync(mark) ? null : setTimeout(50, null)) : (writeFileSync(mark, 'seen'), null);
      export default { name: 'witness', price };`,
    );
    return { module: join(folder, `${name}.js`), said: () => read(`${name}.seen`) };
  }
  const choices = { program: `program:${PROGRAM}`, module: join(folder, 'blocks/loads.js') };

  it.each(variantsOf(['program', 'module']))('runs on threads as a %s', async (kind) => {
    const { module, said } = witness(`threads-${kind}`);
    const result = await solve(await problemOf(), { ...BARE, threads: 2, pricing: [module, choices[kind]] });
    expect([result, said()]).toMatchObject([proved, 'seen']);
  });

  it.skipIf(!hasRedis).each(variantsOf(['module', 'program']))('runs on a worker as a %s', async (kind) => {
    const [{ redis }, stop, { module, said }] = [
      await cluster(),
      new AbortController(),
      witness(`worker-${kind}`),
    ];
    const known = { modules: [module, choices.module], programs: [PROGRAM] };
    const worker = runWorker({ redis, ...known, threads: 1, signal: stop.signal });
    const options = { ...BARE, threads: 1, redis, pricing: [module, choices[kind], 'mip'] };
    const result = await solve(await problemOf(), options).finally(() => stop.abort());
    await worker;
    expect([result, said()]).toMatchObject([proved, 'seen']);
  });
});
