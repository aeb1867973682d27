import { InputError } from '../../../model/errors.js';
import { defineOracle } from '../../../plugin/define.js';
import type { ProblemDefinition } from '../../../plugin/definition.js';
import { isBuiltIn } from '../../../plugin/derive.js';
import { isModule, loadOracle } from '../../../plugin/load.js';
import { beatsLocalSearch, followedBy, follows } from '../../../pricing/described.js';
import type { Oracle } from '../../../pricing/oracle.js';
import { exhaustiveOracle, unlistedData } from '../../../pricing/oracles/exhaustive.js';
import { adaptiveLocalSearch } from '../../../pricing/oracles/local-search.js';
import { mipOracle } from '../../../pricing/oracles/mip.js';
import { oracleOf } from '../../../pricing/oracles/program/oracle.js';
import { PROGRAM_PREFIX, programFrom } from '../../../pricing/oracles/program/program.js';

/** The name of one of the problem's oracles, the path or URL of a module, `program:COMMAND`, or an oracle. */
export type OracleChoice<Instance> = string | Oracle<Instance>;

/** The chain of oracles for an instance: those chosen, or else the problem's default ones that fit it. */
export async function resolveOracles<Instance>(
  definition: ProblemDefinition<Instance>,
  instance: Instance,
  choices?: readonly OracleChoice<Instance>[],
): Promise<Oracle<Instance>[]> {
  const known = knownOracles(definition, instance);
  const fits = (oracle: Oracle<Instance>): boolean => !oracle.unfit?.(instance);
  const refuse = (cause: string): never => {
    const names = [...known.values()].filter(fits).map(({ name }) => name);
    throw new InputError(
      `${cause} Those that fit: ${names.join(', ')}; or the path of a module, as ./mine.js, or "program:COMMAND".`,
    );
  };
  const byName = (name: string): Oracle<Instance> =>
    known.get(name) ?? refuse(`The problem ${definition.name} has no oracle '${name}'.`);
  const find = async (choice: OracleChoice<Instance>): Promise<Oracle<Instance>> => {
    if (typeof choice !== 'string') return defineOracle(choice);
    if (choice.startsWith(PROGRAM_PREFIX)) return oracleOf(programFrom(choice.slice(PROGRAM_PREFIX.length)));
    if (/\.py$/.test(choice))
      refuse(
        `To run a program, write "${PROGRAM_PREFIX}${choice.includes(' ') ? '' : 'python3 '}${choice}".`,
      );
    return known.has(choice) || !isModule(choice) ? byName(choice) : defineOracle(await loadOracle(choice));
  };
  if (!choices) {
    const chain = (definition.pricing ?? defaultNames(definition, byName, fits)).map(byName).filter(fits);
    if (chain.length > 0) return chain;
    if (![...known.values()].some(fits)) {
      const reasons = [...known.values()].map((oracle) => `'${oracle.name}': ${oracle.unfit?.(instance)}`);
      throw new InputError(
        `No oracle can price this instance, so the problem needs one more in its oracles (${reasons.join('; ')}).`,
      );
    }
    return refuse('None of the default oracles can price this instance.');
  }
  if (choices.length === 0) refuse('Pricing needs at least one oracle.');
  const chain: Oracle<Instance>[] = [];
  for (const choice of choices) {
    const oracle = under(definition, await find(choice));
    const reason = oracle.unfit?.(instance)?.replace(/\.$/, '');
    if (reason) refuse(`The oracle '${oracle.name}' cannot price this instance: ${reason}.`);
    if (chain.some(({ name }) => name === oracle.name)) {
      throw new InputError(`Pricing has two oracles named '${oracle.name}'. Each needs a name of its own.`);
    }
    chain.push(oracle);
  }
  return chain;
}

/** The problem's exact oracles with which some others can be compared, its own first. None needs a session. */
export function otherExactOracles(
  definition: ProblemDefinition<unknown>,
  instance: unknown,
  tested: readonly Oracle<unknown>[],
): Oracle<unknown>[] {
  const isTested = ({ name }: Oracle<unknown>): boolean => tested.some((oracle) => oracle.name === name);
  return [...knownOracles(definition, instance).values()]
    .filter((oracle) => oracle.exact && !oracle.openSession && !isTested(oracle) && !oracle.unfit?.(instance))
    .sort((a, b) => Number(generic.has(a)) - Number(generic.has(b)));
}

/** Whether an oracle of a chain, or the description of groups that it searches, is the user's. */
export function isOutside(definition: ProblemDefinition<unknown>, oracle: Oracle<unknown>): boolean {
  if (generic.has(oracle)) return oracle.name === 'mip' && !isBuiltIn(definition);
  return !followedBy(oracle) && !(isBuiltIn(definition) && definition.oracles?.includes(oracle));
}

const generic = new WeakSet<object>();

/** Whether the framework has made it for one solve, from the problem's rules or its pricing model. */
export function isGeneric(oracle: object): boolean {
  return generic.has(oracle);
}

export const GENERIC_ORACLES: readonly string[] = ['local-search', 'exhaustive', 'mip'];

/** The generic oracles and the problem's own, which replace generic ones of the same name. */
function knownOracles<Instance>(
  definition: ProblemDefinition<Instance>,
  instance: Instance,
): Map<string, Oracle<Instance>> {
  const { pricingModel, oracles = [] } = definition;
  const all: Oracle<Instance>[] = [
    { ...adaptiveLocalSearch, unfit: () => unlistedData(definition) },
    exhaustiveOracle(definition, instance),
  ];
  if (pricingModel) all.push(mipOracle('mip', pricingModel));
  for (const oracle of all) generic.add(oracle);
  return new Map([...all, ...oracles].map((oracle) => [oracle.name, under(definition, oracle)]));
}

/** An oracle that was made for other rules than the problem's only suggests groups, which the problem's own rules then judge. */
function under<Instance>(
  definition: ProblemDefinition<Instance>,
  oracle: Oracle<Instance>,
): Oracle<Instance> {
  const followed = followedBy(oracle);
  const replaced = (['cost', 'measure'] as const).find(
    (rule) => followed && definition[rule] && definition[rule] !== followed[rule],
  );
  if (!replaced) return oracle;
  const warning =
    `The problem replaces the \`${replaced}\` of its pathModel, so the graph's oracles prove nothing. ` +
    `State all rules in the graph, and remove your \`${replaced}\`.`;
  const price: Oracle<Instance>['price'] = async (request) => {
    const { columns } = await oracle.price({ ...request, relaxes: false });
    const improving = columns.filter(({ group, data }) => request.improves(request.reducedCost(group, data)));
    return { columns: improving, warning };
  };
  Object.assign(price, follows(definition));
  return { ...oracle, exact: false, price, enumerate: undefined, eliminate: undefined };
}

function defaultNames<Instance>(
  { oracles = [], pricingModel, variables }: ProblemDefinition<Instance>,
  byName: (name: string) => Oracle<Instance>,
  fits: (oracle: Oracle<Instance>) => boolean,
): string[] {
  const own = oracles.map(({ name }) => byName(name)).filter(fits);
  const names = own.map(({ name }) => name);
  if (own.every(({ exact }) => exact) && !own.slice(0, 1).some(beatsLocalSearch))
    names.unshift('local-search');
  if (pricingModel) names.push('mip');
  else if (!own.some(({ exact, pricesVariables }) => exact && (pricesVariables || !variables)))
    names.push('exhaustive');
  return [...new Set(names)];
}
