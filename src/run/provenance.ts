import { hashOf } from '../model/hash.js';
import type { Provenance } from '../model/provenance.js';
import { HIGHS_VERSION, VERSION } from '../model/version.js';
import { machine } from '../platform/index.js';
import type { Problem } from '../plugin/definition.js';
import type { Plan } from './open-search.js';

/** The options that the plan's settings do not hold. Undefined means that there is no default. */
const DEFAULTS = {
  checkOracles: undefined,
  cutoff: undefined,
  timeLimit: undefined,
  gap: 0,
  nodeLimit: undefined,
  threads: undefined,
  seed: 1,
  nodeOrder: 'best-bound',
  maxOpenNodes: 100_000,
};

/** These name a file or a server, so only their use is recorded. */
const PRIVATE = ['checkpoint', 'resume', 'certificate', 'redis'] as const;

type Options = Partial<
  Record<keyof typeof DEFAULTS | (typeof PRIVATE)[number] | 'start' | 'startTypes' | 'startData', unknown>
>;

/** Call it before the search, whose plug-ins may keep notes in the instance. `problem` is the one that was given. */
export function provenanceOf(
  problem: Problem,
  plan: Plan,
  options: Options,
  defaultThreads: number,
  shouldStop: () => boolean,
): Provenance {
  return {
    version: VERSION,
    highs: HIGHS_VERSION,
    options: resolvedOptions(plan, { ...options, threads: options.threads ?? defaultThreads }),
    instance: instanceHash(problem, shouldStop),
    machine: machine(),
  };
}

export function resolvedOptions(
  { problem, settings, oracles }: Plan,
  options: Options,
): Provenance['options'] {
  const [firstModel] = Object.keys(problem.definition.compactModels ?? {});
  const { start, startTypes, startData } = options;
  const all = {
    ...settings,
    model: settings.method === 'compact' ? (settings.model ?? firstModel) : undefined,
    certified: undefined,
    certifiesTypeCosts: undefined,
    pricing: oracles.length > 0 ? oracles.map(({ name }) => name) : undefined,
    ...Object.fromEntries(
      Object.entries(DEFAULTS).map(([key, value]) => [key, options[key as keyof Options] ?? value]),
    ),
    start: start && hashOf([start, startTypes, startData]),
    ...Object.fromEntries(PRIVATE.map((key) => [key, options[key] ? true : undefined])),
  };
  // A result is plain data. JSON has no infinite limit, and no function of the user's.
  return JSON.parse(
    JSON.stringify(all, (_, value: unknown) =>
      typeof value === 'function' ? 'custom' : value === Infinity ? undefined : value,
    ),
  ) as Provenance['options'];
}

export function instanceHash({ definition, instance }: Problem, shouldStop = () => false): string | null {
  try {
    return hashOf([definition.name, definition.sense, instance], () => {
      if (shouldStop()) throw new Error('The solve has been stopped.');
    });
  } catch {
    // A getter of the instance may throw too, and that must not cost the solve.
    return null;
  }
}
