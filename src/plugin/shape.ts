// What the objects of a plug-in must look like.
import * as v from 'valibot';
import {
  anything,
  finite,
  flag,
  listOf,
  members,
  method,
  oneOf,
  plugin,
  recordOf,
  text,
} from '../model/schema.js';

const moduleUrl = v.custom((value) => typeof value === 'string' && URL.canParse(value), 'import.meta.url');
const words = v.string('a string');
const setting = v.union([finite, words], 'a number or a string');

export const oracleShape = plugin(
  { name: text, price: method },
  {
    module: moduleUrl,
    exact: flag,
    quick: flag,
    pricesFeasibility: flag,
    pricesCuts: flag,
    pricesCopies: flag,
    pricesVariables: flag,
    unfit: method,
    openSession: method,
    enumerate: method,
    eliminate: method,
    work: method,
  },
);

const heuristics = listOf(
  plugin({ name: text, run: method }, { options: recordOf(listOf(words)), work: method }),
);

const commandFlag = members(
  { description: text, type: oneOf('integer', 'number', 'string', 'boolean', 'file', 'length') },
  { default: anything, choices: listOf(words) },
);

const generator = plugin({
  description: words,
  options: recordOf(members({ description: words, default: setting })),
  generate: method,
});

const required = { name: text, sense: oneOf('min', 'max') };
const ofFiles = {
  module: moduleUrl,
  read: method,
  present: method,
  instanceOptions: listOf(text),
  flags: recordOf(commandFlag),
  solutionFormats: recordOf(plugin({ write: method }, { read: method })),
  generators: recordOf(generator),
};
const common = {
  ...ofFiles,
  presolve: method,
  specialCase: method,
  heuristics,
  methods: heuristics,
  compactModels: recordOf(method),
};

export const problemShape = plugin(
  { ...required, items: method, cost: method },
  {
    ...common,
    usage: oneOf('exactly-once', 'at-least-once', 'at-most-once'),
    demands: method,
    usages: method,
    ordered: flag,
    data: v.union([v.literal(true), method], 'true or a function'),
    variables: method,
    measure: method,
    constraints: method,
    masterVariables: method,
    merge: method,
    repeats: v.union([flag, method], 'true, false or a function'),
    costUnit: method,
    separate: method,
    branchOn: method,
    groupTypes: method,
    integerCosts: v.union([flag, method], 'true, false or a function'),
    costRange: method,
    contract: method,
    oracles: listOf(oracleShape),
    pricingModel: method,
    pricing: listOf(text),
    finish: plugin(
      { list: method, explore: method },
      { bytes: method, effort: method, thins: method, portable: flag, work: method },
    ),
    split: method,
    tidy: method,
    details: method,
    guessDuals: method,
    bounder: plugin({ run: method }, { work: method }),
    verifyPricing: method,
  },
);

export const searchProblemShape = plugin(
  { ...required, evaluate: method, labels: method, search: method },
  common,
);

export const blockOracleShape = plugin(
  { name: text, price: method },
  // What `programOracle` makes suits both kinds of problem, and so has the last two.
  { module: moduleUrl, openSession: method, exact: flag, unfit: method },
);
export const modelShape = plugin(
  { ...required, build: method },
  { ...ofFiles, oracles: listOf(blockOracleShape) },
);

export const presolvedShape = members(
  { bound: v.number('a number') },
  { solution: anything, duals: anything },
);

export const branchingSumShape = members({ terms: anything }, { name: words });

const noun = v.union([text, v.strictTuple([text, text])], 'a noun, or [singular, plural]');
const titled = { kind: oneOf('bars', 'map', 'matrix'), title: text };
const pictures = new Map([
  ['bars', plugin({ ...titled, capacity: method, size: method }, { caption: words, shortName: method })],
  ['map', plugin({ ...titled, point: method }, { caption: words, hub: method, end: method })],
  [
    'matrix',
    plugin({ ...titled, columns: anything, row: method, legend: listOf(words) }, { caption: words }),
  ],
]);
const picture = v.lazy((value) => pictures.get((Object(value) as { kind: string }).kind) ?? members(titled));

export const presentationShape = plugin(
  {},
  {
    item: noun,
    group: noun,
    unit: noun,
    objective: text,
    scope: text,
    remark: text,
    groupName: method,
    itemName: method,
    groupFacts: method,
    itemFacts: method,
    totals: method,
    sheets: method,
    tables: recordOf(plugin({ columns: listOf(words), rows: method })),
    picture,
    whyInfeasible: method,
  },
);
