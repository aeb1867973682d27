// A plan reaches other machines as names and data. A worker looks the names up in what it was started with,
// so nothing in the queue can make it load a file or start a program.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as v from 'valibot';
import { InputError } from '../model/errors.js';
import type { SearchSettings } from '../model/options.js';
import { TECHNIQUE_NAMES } from '../model/techniques.js';
import { moduleUrl } from '../platform/index.js';
import type { ProblemFactory } from '../plugin/definition.js';
import { fingerprintOf } from '../formulations/fingerprint.js';
import { GENERIC_ORACLES } from '../formulations/grouping/pricing/oracles.js';
import { programOf } from '../pricing/oracles/program/oracle.js';
import { type Program, PROGRAM_PREFIX, SCRIPT } from '../pricing/oracles/program/program.js';
import { VERSION } from '../tree/checkpoint/file.js';
import { checksum, fingerprint } from '../tree/checkpoint/fingerprint.js';
import { guard } from '../tree/shapes.js';
import type { SearchAddress } from '../tree/source.js';
import { codeIn, codeOfModule } from './code.js';
import type { Plan } from './open-search.js';
import { type Export, portableAddress, type PortableOracle, type PortablePlan } from './portable-plan.js';
import { settingsOf } from './settings.js';

/** A problem or an oracle, by its name and the checksum of its module's or its program's code. */
interface Code {
  readonly name: string;
  readonly checksum: string;
}

interface RemotePlan {
  readonly release: string;
  readonly problem: Code;
  readonly instance: unknown;
  readonly rules: string;
  readonly settings: SearchSettings;
  readonly pricing?: readonly (string | Code)[];
}

/** The code that a worker may run. */
export interface Catalog {
  /** Those of that name. */
  problems(name: string): Promise<{ readonly module: string; readonly factory: ProblemFactory<unknown> }[]>;
  readonly oracles: readonly (Export | Program)[];
}

const code = v.object({ name: v.string(), checksum: v.string() });
const isRemotePlan = guard<RemotePlan>(
  v.object({
    release: v.string(),
    problem: code,
    rules: v.optional(v.string()),
    pricing: v.nullish(v.array(v.union([v.string(), code]))),
    settings: v.object({
      method: v.string(),
      model: v.nullish(v.string()),
      methodOptions: v.object({}),
      enumerationBytes: v.number(),
      rootOnly: v.boolean(),
      disable: v.array(v.picklist(TECHNIQUE_NAMES)),
    }),
  }),
);

export function describePlan({ oracles }: Plan, address: SearchAddress): RemotePlan {
  const { problem, instance, rules, settings, pricing } = address.data as PortablePlan;
  const describe = (choice: PortableOracle, index: number): string | Code => {
    if (typeof choice !== 'string') return codeOf(choice);
    // A model's chain may end in `mip`, which stands for no oracle.
    const name = oracles[index]?.name ?? choice;
    if (choice === name) return name;
    return codeOf(
      choice.startsWith(PROGRAM_PREFIX)
        ? (programOf(oracles[index]) as Program)
        : { name, module: moduleUrl(choice) },
    );
  };
  return {
    release: release(),
    problem: codeOf(problem),
    instance,
    rules,
    settings,
    pricing: pricing?.map(describe),
  };
}

/** The search that a description asks for. Throws an InputError that says why this worker cannot run it. */
export async function acceptPlan(
  description: unknown,
  catalog: Catalog,
): Promise<{ name: string; address: SearchAddress }> {
  if (!isRemotePlan(description)) throw new InputError("The run's description is malformed.");
  if (description.release !== release()) {
    throw new InputError(`The run needs release ${description.release}, and the worker has ${release()}.`);
  }
  const { instance, rules } = description;
  const { name } = description.problem;
  const candidates = (await catalog.problems(name)).map((entry) => ({ ...entry, name }));
  const { module, factory } = choose('problem', description.problem, candidates);
  const problem = factory(instance);
  if (fingerprintOf(problem) !== rules) {
    throw new InputError(
      `The worker's problem ${name} gives other answers than the coordinator's. Compare the packages and the data that its module loads.`,
    );
  }
  const own = problem.kind === 'search' ? [] : (problem.definition.oracles ?? []);
  const known = [...GENERIC_ORACLES, ...own.map((oracle) => oracle.name)];
  const pricing = description.pricing?.map((choice) => {
    if (typeof choice !== 'string') return choose('oracle', choice, catalog.oracles);
    if (known.includes(choice)) return choice;
    throw new InputError(`${name} has no oracle ${JSON.stringify(choice)}.`);
  });
  const settings = settingsOf(problem, description.settings);
  return {
    name,
    address: portableAddress({ problem: { module, name }, instance, rules, settings, pricing }),
  };
}

/** Machines that ran different code under one name could prove a wrong optimum. */
function choose<Entry extends Export | Program>(
  kind: string,
  wanted: Code,
  entries: readonly Entry[],
): Entry {
  const named = entries.filter(({ name }) => name === wanted.name);
  const same = named.find((entry) => codeOf(entry).checksum === wanted.checksum);
  if (same) return same;
  throw new InputError(
    named.length > 0
      ? `The worker's ${'command' in named[0] ? 'program' : 'module'} of the ${kind} ${wanted.name} differs from the coordinator's, in its own text or in a file that it imports.`
      : `The worker does not have the ${kind} ${wanted.name}. Name its module or program when you start the worker.`,
  );
}

function codeOf(code: Export | Program): Code {
  const text = 'command' in code ? programText(code) : codeOfModule(code.module);
  return { name: code.name, checksum: checksum(text) };
}

/** The command, its options and the scripts that it names. A compiled file or a log differs between machines. */
function programText(program: Program): string {
  const scripts = program.command
    .filter((word, index) => index === 0 || SCRIPT.test(word))
    .map((word) => codeIn(resolve(program.cwd ?? '', word)));
  return [fingerprint(program), ...scripts].join('\0');
}

function release(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  // Builds between two releases share a version, and must not misread each other's nodes.
  return `${(JSON.parse(manifest) as { version: string }).version} (nodes of format ${VERSION})`;
}
