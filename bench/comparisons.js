// The suites that solve some instances with some configurations. bench/README.md explains their members.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readKnownValues } from './harness/bench.js';
import { createRandom } from '../dist/index.js';
import { cuttingLists, monaciInstances } from './harness/cutting.js';
import { fleetInstances } from './harness/fleets.js';
import { networkText, rosterText } from './harness/generators.js';
import { projectFolder } from './harness/process.js';

const biclique = (pattern) => (bench) => bench.instances('biclique', pattern);
export const problem = (name) => ['--problem', name];
export const example = (name) => problem(join(projectFolder, 'examples', name, 'problem.js'));
const byExample = (name) => `solved by [examples/${name}/problem.js](../examples/${name}/problem.js)`;
export const inSet = (set, instances, timeLimit) =>
  instances.map((instance) => ({ ...instance, set, timeLimit }));
const each = (flag, values) =>
  Object.fromEntries(values.map((value) => [value, { flags: `${flag} ${value}` }]));

const PUBLISHED =
  '"Published" is the best heuristic value of Hifi, Moussa, Saadi and Saleh, from about 1,000 s a run.';

export const provable = biclique(/^(50-|(80|100)-.*-0\.[57]\.|120-120-(5|10)-0\.7\.)/);

export const extracts = (bench) =>
  bench
    .instances('movielens', /-\d+\.csv$/)
    .map((extract) => ({ ...extract, flags: ['-k', extract.known.k ?? 8] }));

/** Proofs of several seconds on one thread, with and without the finish. */
export const longProofs = (bench) =>
  [
    [/^80-80-10-0\.3\./, 14, []],
    [/^50-50-10-0\.3\./, 7, ['--no-enumeration']],
  ].flatMap(([pattern, k, solveFlags]) =>
    bench.instances('biclique', pattern, ['-k', k]).map((instance) => {
      return { ...instance, name: [instance.name, '-k', k, ...solveFlags].join(' '), known: {}, solveFlags };
    }),
  );

/** The recipe of Gonçalves and Lourenço: a weight in (0, 1) on each edge of a k-cluster graph, and nine lists of sizes. */
function similarityInstances(bench) {
  return bench.instances('k-cluster', /^kcluster40_\d+_10_/).flatMap((graph) => {
    const random = createRandom(1);
    const [header, ...edges] = readFileSync(graph.file, 'utf8').trim().split(/\s*\n/);
    const lines = edges.map((edge) => `${edge} ${(1 + random.below(9999)) / 10_000}`);
    const written = bench.write(`${graph.name}.txt`, [header, ...lines].join('\n'));
    return ['10', '20', '30', '5,5', '2,8', '10,10', '4,16', '15,15', '24,6'].map((sizes) => {
      return {
        ...written,
        name: `${graph.name} ${sizes}`,
        flags: [...problem('similarity-groups'), '--sizes', sizes],
        known: {},
      };
    });
  });
}

function cuttingStockInstances(bench) {
  const flags = problem('bin-packing');
  const orders = [
    ['order-textbook', '4\n100\n45 97\n36 610\n31 395\n14 211\n', 453],
    ['order-one-length', '1\n6000\n1340 25000\n', 6250],
    ['order-two-lengths', '2\n6000\n1340 500\n910 200\n', 150],
  ].map(([name, text, optimum]) => ({ ...bench.write(`${name}.txt`, text, flags), known: { optimum } }));
  const bpplib = (pattern) => bench.instances('cutting-stock', pattern, flags);
  return [
    ...inSet(
      'the orders',
      orders.filter(({ name }) => bench.selects(name)),
    ),
    ...inSet('BPPLIB without the two hard classes', bpplib(/^(?!Hard28|201_).*\.txt$/), 30),
    ...inSet("Schoenfield's Hard28", bpplib(/^Hard28/), 20),
    ...inSet('the class 201_2500 by Delorme, Iori and Martello', bpplib(/^201_/)),
  ];
}

function masterVariableInstances(bench) {
  const seeded = (name, textOf, flags) =>
    [1, 2, 3, 4]
      .filter((seed) => bench.selects(`${name}-${seed}`))
      .map((seed) => bench.write(`${name}-${seed}.txt`, textOf(seed), flags));
  const network = example('network-design');
  return [
    ...inSet(
      'flows with all arcs open',
      seeded('flow-50-300-200', (seed) => networkText(50, 300, 200, seed), [...network, '--all-open']),
    ),
    ...inSet(
      'network design',
      seeded('design-10-35-12', (seed) => networkText(10, 35, 12, seed, 0.3), network),
    ),
    ...inSet(
      'rosters',
      seeded('roster-20-14', (seed) => rosterText(20, 14, seed), example('rostering')),
    ),
  ];
}

export function routingInstances(bench) {
  const all = bench.variants('routing', 'customers', problem('routing'), [25, 50]);
  return [25, 50].flatMap((customers) =>
    inSet(
      `${customers} customers`,
      all.filter(({ known }) => known.customers === customers),
    ),
  );
}

/** The files of routing at their full size, with the optima of peers.tsv. That of F-n135-k7 may not hold for a free fleet. */
export const wholeFiles = (pattern) => (bench) =>
  bench.instances('routing', pattern, problem('routing')).map((instance) => {
    const { optimum } = readKnownValues(join(dirname(instance.file), 'peers.tsv')).find(
      ({ file }) => file === basename(instance.file),
    );
    return { ...instance, known: instance.name === 'F-n135-k7' ? { best_found: optimum } : { optimum } };
  });

function tourInstances(bench) {
  const withValues = (folder, pattern, flags, column) =>
    bench.instances(`routing/variants/${folder}`, pattern, flags).map((instance) => {
      const { value } = readKnownValues(join(dirname(instance.file), '../values.tsv')).find(({ file }) =>
        instance.file.endsWith(file),
      );
      return { ...instance, known: { [column]: column === 'optimum' ? value : value + 0.05 } };
    });
  return [
    ...inSet('the tours', withValues('tsp', /\.tsp$/, problem('routing'), 'optimum'), 30),
    ...inSet(
      'pickup and delivery',
      withValues('pickup-delivery', /^[A-D]{2}\d+/, example('pickup-delivery'), 'best_found'),
    ),
  ];
}

const choiceClique = (bench, name) => {
  const [type, vertices, size] = name.split('-');
  const args = `choice-clique --type ${type} --vertices ${vertices} --class-size ${size} --seed 1`;
  return bench.generate(`${name}.dat`, args, problem('choice-clique'));
};

const bipartiteQp = (bench, rows, columns, seed) =>
  bench.generate(
    `${rows}x${columns}-${seed}.txt`,
    `bipartite-qp --rows ${rows} --columns ${columns} --seed ${seed}`,
    problem('bipartite-qp'),
  );

const randomGraph = (bench, ...shape) => {
  const [services, clients, k, density] = shape;
  const args = `random --services ${services} --clients ${clients} -k ${k} --density ${density} --seed 1`;
  return bench.generate(`random-${shape.join('-')}.dat`, args);
};

export default {
  compact: {
    title: 'Against HiGHS on the compact model',
    order: 10,
    source:
      'Biclique completion with 15 services, 15 clients and k = 5, by branch-and-price and by the same WebAssembly build of ' +
      'HiGHS on the `assignment` model. Instances named `random` are generated, where the public ones are not found.',
    timeLimit: 300,
    threads: 1,
    configs: each('--method', ['exact', 'compact']),
    instances: (bench) =>
      bench.hasData('biclique')
        ? bench.instances('biclique', /^15-15-5-/)
        : [0.3, 0.5, 0.7].flatMap((density) => randomGraph(bench, 15, 15, 5, density)),
  },
  small: {
    title: 'Small instances',
    order: 20,
    source: 'The public biclique instances up to size 25.',
    instances: biclique(/^(15|18|20|25)-/),
  },
  root: {
    title: 'The root node',
    order: 30,
    source:
      'The public biclique instances up to size 50 whose relaxation is known from an independent program.',
    configs: { root: { flags: '--root-only' } },
    instances: (bench) =>
      bench.instances('biclique', /^(15|18|20|25|50)-/).filter(({ known }) => known.root_relaxation),
  },
  proofs: {
    title: 'Proofs at sizes 50 to 120',
    order: 50,
    source: `Public biclique instances. ${PUBLISHED} HiGHS then gets the \`assignment\` model, one thread, and the time that the whole process of branch-and-price took.`,
    timeLimit: 120,
    configs: {
      exact: {},
      compact: { flags: '--method compact', threads: 1, timeLimit: (first) => first.processSeconds },
    },
    instances: provable,
  },
  'ten-seconds': {
    title: 'Solutions under a short time limit',
    order: 60,
    source: `The public biclique instances of sizes 50 to 100. ${PUBLISHED}`,
    timeLimit: 10,
    instances: biclique(/^(50|80|100)-/),
  },
  open: {
    title: 'Long proofs',
    order: 70,
    source: 'The hardest public biclique instances up to size 100, and a larger one.',
    timeLimit: 1800,
    instances: biclique(/^(80-80-(5|10)-0\.3|100-100-(5|10)-0\.3|200-200-15-0\.7)\./),
  },
  'mid-size': {
    title: 'Sizes 120 to 200',
    order: 75,
    source: 'The public biclique instances of these sizes. Their densities differ from what their names say.',
    instances: biclique(/^(120|150|200)-/),
  },
  movielens: {
    title: 'MovieLens extracts',
    order: 80,
    source:
      'The most rated movies of a genre or of all, and seldom rated ones, clustered by who rated them: sparse graphs with ' +
      'hundreds of clients, from MovieLens ml-latest-small by GroupLens Research (Harper and Konstan 2015).',
    timeLimit: 300,
    instances: extracts,
  },
  large: {
    title: 'Instances too large to prove',
    order: 90,
    source:
      'Public biclique instances of size 300, a generated graph, and all of MovieLens ml-latest-small (9,724 movies, 610 users, k = 10), which gets two minutes.',
    timeLimit: 20,
    instances: (bench) => [
      ...bench.instances('biclique', /^300-300-(5-0\.7|10-0\.5|15-0\.3)\./),
      ...randomGraph(bench, 10_000, 600, 50, 0.02),
      ...inSet(
        undefined,
        bench.instances('movielens', /^ratings\.csv$/, ['--columns', 'movieId,userId', '-k', 10]),
        120,
      ),
    ],
  },
  threads: {
    title: 'One thread against two',
    order: 92,
    source: 'Two proofs of public biclique instances, which are then repeated on one thread.',
    timeLimit: 180,
    configs: { 'two threads': {}, 'one thread': { threads: 1 } },
    instances: longProofs,
  },
  heuristics: {
    title: 'Biclique heuristics at equal time',
    order: 110,
    source:
      'Each `--method` on five public instances. `greedy`, `descent` and `vnd` end by themselves. `exact` spends a part of ' +
      `its time on its own heuristic. ${PUBLISHED}`,
    timeLimit: 1,
    threads: 1,
    configs: each('--method', [
      ...'greedy descent vnd grasp tabu vns gvns vnds vnus ans exact'.split(' '),
      ...['vnus --improvement best', 'vnds --part similar'],
    ]),
    instances: biclique(/^(50-50-10-0\.3|100-100-5-0\.5|100-100-10-0\.[37]|300-300-10-0\.5)\./),
  },
  oracles: {
    title: 'Biclique oracles at the root',
    order: 120,
    source: '`--root-only` with each chain on three public instances.',
    timeLimit: 10,
    threads: 1,
    configs: each('--root-only --pricing', [
      'closure',
      ...['closure', 'propagation', 'bipartite-qp', 'mip', 'mip-pairs'].map((name) => `local-search,${name}`),
    ]),
    instances: biclique(/^(18-18-5|20-20-5|50-50-10)-0\.5/),
  },
  models: {
    title: 'Biclique compact models',
    order: 130,
    source: 'Each linear model on HiGHS, with three public instances of sizes 15 and 20.',
    timeLimit: 10,
    threads: 1,
    configs: each('--method compact --model', ['assignment', 'pairs', 'representative']),
    instances: biclique(/^(15-15-5-0\.[37]|20-20-5-0\.5)/),
  },
  similarity: {
    title: 'Similarity groups',
    order: 200,
    source:
      'The 135 instances of the recipe of Gonçalves and Lourenço: the 15 k-cluster graphs of size 40, with weights of our ' +
      'own drawn uniformly from (0, 1), and nine lists of sizes.',
    timeLimit: 20,
    instances: similarityInstances,
  },
  'k-cluster': {
    title: 'Densest k-subgraph',
    order: 210,
    source:
      'The k-cluster instances of the CEDRIC library, as similarity groups with one group. A name holds the vertices, the ' +
      'density in percent, and k.',
    timeLimit: 15,
    instances: (bench) =>
      [40, 80].flatMap((size) =>
        inSet(
          `${size} vertices`,
          bench.instances('k-cluster', RegExp(`^kcluster${size}_`), problem('similarity-groups')),
        ),
      ),
  },
  coloring: {
    title: 'Graph colouring',
    order: 220,
    source: 'DIMACS graphs by Trick, Johnson and Knuth.',
    instances: (bench) => bench.instances('coloring', /\.col$/, problem('coloring')),
  },
  routing: {
    title: 'Vehicle routing',
    order: 225,
    source: "Solomon's 56 instances with their first 25 and 50 customers.",
    instances: routingInstances,
  },
  solomon: {
    title: 'Time windows with 100 customers',
    order: 225.1,
    source: "Solomon's 56 instances.",
    instances: wholeFiles(/^R?C?\d{3}\.txt$/),
  },
  cvrplib: {
    title: 'Capacitated routing up to 80 nodes',
    order: 225.2,
    source: 'The sets A, B, E and P of CVRPLIB, by Augerat and by Christofides and Eilon.',
    timeLimit: 30,
    instances: wholeFiles(/^[ABEP]-n\d\d-/),
  },
  'large-routing': {
    title: 'Routing with up to 200 customers',
    order: 225.3,
    source:
      'Further files of CVRPLIB, by Christofides and others, by Fisher, and by Uchoa and others; and eight with time windows by Gehring and Homberger.',
    timeLimit: 120,
    instances: wholeFiles(/^([FMX]-n|[EP]-n\d{3}|R?C?\d_2_)/),
  },
  tours: {
    title: 'One van, and pickup and delivery',
    order: 225.4,
    source: `Tours of Reinelt's TSPLIB, which get 30 s; and the files of Ropke and Cordeau, ${byExample('pickup-delivery')}.`,
    instances: tourInstances,
  },
  fleets: {
    title: 'Fleets',
    order: 226,
    source:
      'Generated days of 50 stops with clock times and two kinds of vehicle, which get 10 s; and published variants with at most 60 customers: ' +
      'mixed fleets by Golden and by Taillard, several depots by Cordeau, Gendreau and Laporte, open routes, and a limit on distance by Christofides, Mingozzi and Toth.',
    timeLimit: 120,
    instances: fleetInstances,
  },
  'bin-packing': {
    title: 'Bin packing',
    order: 230,
    source: 'BPPLIB instances by Falkenauer, by Scholl, Klein and Jürgens, and by Schoenfield.',
    instances: (bench) => bench.instances('bin-packing', /\.txt$/, problem('bin-packing')),
  },
  'choice-clique': {
    title: 'Choice clique',
    order: 230,
    source: "Melzani's files, and generated graphs named type-vertices-class size. `tabu` gets 1 s.",
    timeLimit: 120,
    configs: { exact: {}, tabu: { flags: '--method tabu', timeLimit: () => 1 } },
    instances: (bench) => [
      ...(bench.hasData('choice-clique')
        ? bench.instances('choice-clique', /\.dat$/, problem('choice-clique'))
        : []),
      ...['A', 'B', 'C'].flatMap((type) =>
        [2, 5, 10].flatMap((size) => choiceClique(bench, `${type}-100-${size}`)),
      ),
      ...['A-300-10', 'B-150-2', 'C-120-3', 'C-300-30'].flatMap((name) => choiceClique(bench, name)),
    ],
  },
  'cutting-stock': {
    title: 'Cutting stock',
    order: 232,
    source:
      'Three small orders with large demands, and BPPLIB instances in their cutting stock form, as `bin-packing`. The usual limit is 20 s on Hard28, and 30 s on the easier classes.',
    instances: cuttingStockInstances,
  },
  'cutting-lists': {
    title: 'Cutting lists from several stock lengths',
    order: 233,
    source:
      "Generated lists of 60 lengths and 2,000 pieces, with a kerf of 3 mm and a trim of 10 mm, and Monaci's instances with three sizes of bin. No optima are published for them.",
    timeLimit: 10,
    instances: (bench) => [
      ...inSet(
        'the lists with three stock lengths',
        cuttingLists(bench, ['round', 'odd', 'priced', 'limited']),
      ),
      ...inSet('those with seven lengths or twelve offcuts', cuttingLists(bench, ['seven', 'offcuts'])),
      ...inSet("Monaci's", monaciInstances(bench)),
    ],
  },
  assignment: {
    title: 'Generalised assignment',
    order: 234,
    source: `Instances by Chu and Beasley, by Laguna and others, and by Yagiura and others, ${byExample('assignment')}.`,
    instances: (bench) => bench.instances('assignment', /./, example('assignment')),
  },
  'p-median': {
    title: 'Capacitated p-median',
    order: 235,
    source: `OR-Library instances by Osman and Christofides, ${byExample('p-median')}.`,
    timeLimit: 10,
    instances: (bench) => bench.variants('p-median', 'instance', example('p-median')),
  },
  crew: {
    title: 'Airline crew under a budget',
    order: 236,
    source: `Instances by Hoffman and Padberg, with a second cost by Gandibleux and others, ${byExample('crew')}.`,
    timeLimit: 10,
    instances: (bench) => bench.variants('crew', 'budget', example('crew')),
  },
  'master-variables': {
    title: 'Network design and rostering',
    order: 237,
    source:
      `Generated networks, named by their nodes, arcs, commodities and seed, and ${byExample('network-design')}. ` +
      `Generated wards with three shifts a day, named by their nurses, days and seed, and ${byExample('rostering')}.`,
    timeLimit: 20,
    instances: masterVariableInstances,
  },
  'bipartite-qp': {
    title: 'Bipartite quadratic programming',
    order: 240,
    source:
      'Generated matrices named rows x columns-seed, of which the last is far too large to prove. `ils` gets 1 s. On the last it gets 5 s, and `exact` usually 15 s.',
    timeLimit: 120,
    configs: {
      exact: {},
      ils: { flags: '--method ils', timeLimit: (first) => (first.instance.timeLimit ? 5 : 1) },
    },
    instances: (bench) => [
      ...inSet(
        'sizes up to 60 × 60',
        [
          [30, 50],
          [40, 50],
          [60, 60],
        ].flatMap((shape) => [1, 2, 3].flatMap((seed) => bipartiteQp(bench, ...shape, seed))),
      ),
      ...inSet('1,000 × 5,000', bipartiteQp(bench, 1000, 5000, 1), 15),
    ],
  },
};
