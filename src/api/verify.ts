import { groupingOf } from '../formulations/evaluator.js';
import { InputError } from '../model/errors.js';
import { hashOf } from '../model/hash.js';
import { isValid } from '../model/features.js';
import { checkOptionsBy, members, method } from '../model/schema.js';
import { isNode } from '../platform/index.js';
import type { Problem, ProblemDefinition } from '../plugin/definition.js';
import { withWhatHolds } from '../plugin/derive.js';
import { outlineOf } from '../pricing/described.js';
import { builtInProblems } from '../problems/index.js';
import { type CertificateSource, checkCertificate, type Verification } from '../verify/checker.js';
import { Malformed, Unfit } from '../verify/fields.js';
import { bicliqueRules } from '../verify/problems/biclique/rules.js';
import { binPackingRules } from '../verify/problems/bin-packing.js';
import { coloringRules } from '../verify/problems/coloring.js';
import type { Outline } from '../verify/problems/defined/outline.js';
import { definedRules } from '../verify/problems/defined/rules.js';
import { routingRules } from '../verify/problems/routing/rules.js';
import type { Rules } from '../verify/rules.js';
import { checkProblem } from './options.js';

/** The options of `verify`. */
export interface VerifyOptions {
  /** Called about once a second, with the line that is being checked and the number of all. */
  readonly onProgress?: (progress: { readonly line: number; readonly lines: number }) => void;
}

const optionsShape = members({}, { onProgress: method });

/** The problems of which the checker takes nothing but the instance. */
const ownRules = new Map<string, (instance: never, unit: number) => Rules>([
  ['biclique', bicliqueRules],
  ['bin-packing', binPackingRules],
  ['coloring', coloringRules],
  ['routing', routingRules],
]);

/**
 * Checks a certificate with none of the solver's code. `certificate` is the path of a file, or a function that gives its
 * text. It rejects with an InputError if that is no certificate, or if the checker cannot take the problem.
 */
export async function verify<Instance>(
  problem: Problem<Instance>,
  certificate: string | CertificateSource,
  options: VerifyOptions = {},
): Promise<Verification> {
  checkProblem(problem);
  checkOptionsBy(optionsShape, options);
  const isPath = typeof certificate === 'string';
  if (isPath ? !isNode : typeof certificate !== 'function')
    throw new InputError(
      'A certificate must be a function that gives its text or, in Node, the path of a file.',
    );
  const rules = await rulesOf(problem as Problem);
  const source = isPath ? (await import('../io/stream-text.js')).textSource(certificate) : certificate;
  try {
    return await checkCertificate(rules, source, throttled(options.onProgress));
  } catch (error) {
    if (error instanceof Malformed)
      throw new InputError(`${isPath ? certificate : 'The certificate'}, ${error.message}.`);
    throw refusal(rules.name, error);
  }
}

/** A problem as the checker sees it. Throws an InputError that says why if it cannot be certified. */
export async function rulesOf(problem: Problem): Promise<Rules> {
  const { kind, definition, instance } = problem;
  const { name } = definition;
  try {
    if (kind === 'search') throw new Unfit('it has a search of its own, without duals');
    if (kind === 'model') throw new Unfit('it is a linear model, and certificates cover only groupings');
    const grouping = groupingOf(problem);
    if (!isValid('certifying', grouping)) throw new Unfit('it has a fractional type');
    const { costUnit: unit, masterVariables, constraints } = grouping;
    const real = masterVariables.find(({ integer }) => !integer);
    if (real) throw new Unfit(`its master variable ${real.name} is not integer`);
    // A definition that is derived from a built-in one may have other costs under the same name.
    const isBuiltIn = ownRules.has(name) && (await builtInProblems[name]()).definition === definition;
    // Where there is no unit, these rules may name the cause.
    const own = isBuiltIn ? ownRules.get(name)?.(instance as never, unit || 1) : undefined;
    if (unit === 0)
      throw new Unfit(
        `it has no unit of cost${own ? '' : ': declare whole costs with integerCosts, or a costUnit'}`,
      );
    if (own) return own;
    if (constraints.some(({ derivation }) => derivation))
      throw new Unfit('it has constraints that only a built-in problem can derive');
    const held = withWhatHolds(definition) as typeof definition;
    return definedRules(held, instance, {
      unit,
      identity: [hashOf(instance)],
      outline: outlineFor(held, instance),
    });
  } catch (error) {
    throw refusal(name, error);
  }
}

/** The graphs from which an ordered problem's rules follow, or else what one of its default oracles was told. */
function outlineFor(
  { ordered, cost, measure, oracles = [], pricing }: ProblemDefinition<unknown>,
  instance: unknown,
): ((type: number) => Outline) | undefined {
  const defaults = oracles.filter(
    ({ name, unfit }) => (pricing?.includes(name) ?? true) && !unfit?.(instance),
  );
  const outline = ordered
    ? outlineOf(cost) === outlineOf(measure) && outlineOf(cost)
    : defaults.map(outlineOf).find(Boolean);
  return outline ? (type) => outline(instance as never, type) : undefined;
}

function refusal(name: string, error: unknown): unknown {
  return error instanceof Unfit
    ? new InputError(`The problem ${name} cannot be certified: ${error.message}.`)
    : error;
}

function throttled(listener: VerifyOptions['onProgress']): (line: number, lines: number) => void {
  let [calls, lastLine, next] = [0, 0, performance.now() + 1000];
  return (line, lines) => {
    if (!listener || (line === lastLine && ++calls % 1024 !== 0)) return;
    lastLine = line;
    if (performance.now() < next) return;
    next = performance.now() + 1000;
    listener({ line, lines });
  };
}
