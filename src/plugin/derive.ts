// A definition that is spread into another, as in `{ ...base.definition, cost }`, keeps only what still holds.
import { PluginError } from '../model/errors.js';

type Members = Readonly<Record<string | symbol, unknown>>;

/** Each definition holds itself under this key. A spread copies that, and so tells where its members came from. */
const ORIGIN = Symbol.for('branch-and-price.origin');
const BUILT_IN = Symbol.for('branch-and-price.builtIn');

/** The rules that say what one group costs and measures, which groups there are, and all rules. */
const COSTS = [
  'sense',
  'items',
  'cost',
  'ordered',
  'data',
  'evaluate',
  'labels',
  'variables',
  'measure',
  'build',
];
const GROUPS = [...COSTS, 'groupTypes', 'demands', 'repeats'];
const RULES = [...GROUPS, 'usage', 'usages', 'constraints', 'masterVariables'];

/** The rules on which each member rests. */
const RESTS_ON: Readonly<Record<string, readonly string[]>> = {
  presolve: RULES,
  specialCase: RULES,
  merge: RULES,
  split: RULES,
  tidy: RULES,
  details: GROUPS,
  finish: RULES,
  separate: RULES,
  branchOn: RULES,
  guessDuals: RULES,
  bounder: RULES,
  heuristics: RULES,
  compactModels: RULES,
  costRange: GROUPS,
  verifyPricing: GROUPS,
  pricingModel: COSTS,
  oracles: COSTS,
  present: ['cost', 'evaluate'],
};

const NOT_ON_THREADS = [
  'presolve',
  'specialCase',
  'present',
  'details',
  'read',
  'flags',
  'instanceOptions',
  'solutionFormats',
  'generators',
];

/** Whether it is a built-in problem with its own rules and oracles. */
export function isBuiltIn(definition: object): boolean {
  return (definition as Members)[BUILT_IN] === true;
}

/** The definition without the members that it has taken over unchanged, but whose rules it has changed. */
export function withWhatHolds<Definition extends object>(definition: Definition): Definition {
  const given = definition as Members;
  const origin = given[ORIGIN] as Members | undefined;
  if (origin === given) return definition;
  const dropped = origin ? droppedFrom(given, origin) : null;
  const own: Definition =
    dropped || !Object.isExtensible(given)
      ? Object.assign(Object.create(Object.getPrototypeOf(given)), given, dropped)
      : definition;
  return Object.assign(own, { [ORIGIN]: own });
}

function droppedFrom(given: Members, origin: Members): Members {
  const kept = (member: string): boolean => given[member] === origin[member];
  const changed = (rules: readonly string[]): boolean => !rules.every(kept);
  if (given.search && kept('search') && changed(RULES)) {
    throw new PluginError(
      `The problem '${given.name}' changes the rules of '${origin.name}', but keeps its search, whose bounds ` +
        'rest on them. Give it a search of its own.',
    );
  }
  const lost = Object.keys(RESTS_ON).filter((member) => changed(RESTS_ON[member]));
  // Threads would find the original under that name.
  const all = Object.keys({ ...origin, ...given }).filter((member) => !NOT_ON_THREADS.includes(member));
  if (kept('name') && changed(all)) lost.push('module');
  const gone = lost.filter((member) => given[member] !== undefined && kept(member));
  if (kept('pricing') && (gone.includes('oracles') || gone.includes('pricingModel'))) gone.push('pricing');
  return {
    ...Object.fromEntries(gone.map((member) => [member, undefined])),
    [BUILT_IN]: isBuiltIn(origin) && !changed([...RULES, 'oracles', 'pricingModel', 'contract', 'module']),
  };
}
