import { InputError, PluginError, ProgramError } from '../../model/errors.js';
import { Grouping } from '../../model/grouping.js';
import { unlessOverdue } from '../../model/overdue.js';
import { createRandom } from '../../model/random.js';
import { openOracles } from '../../pricing/open.js';
import type { Oracle } from '../../pricing/oracle.js';
import type { Problem } from '../definition.js';
import { type OracleChoice, resolveOracles } from '../oracles.js';
import { balanced, type OracleCase, randomCase, smallerCases } from './oracle-case.js';
import { type Limits, Trial } from './oracle-trial.js';

export interface OracleCheckOptions<Instance> {
  /** Default 1. */
  readonly seed?: number;
  /** How many pricing problems to draw. Default 100. */
  readonly cases?: number;
  /** An exact oracle. With it, every other case holds the whole instance, and is compared with its answer. */
  readonly reference?: OracleChoice<Instance>;
  /** Tries just this case, as a failed check printed it. */
  readonly replay?: OracleCase;
}

/** What a check that passed has seen. */
export interface OracleCheck {
  readonly cases: number;
  /** The cases that had an improving group, and in how many of them the oracle found none. */
  readonly improvable: number;
  readonly missed: number;
}

/** The most cases that are tried in making a failing one smaller. */
const SHRINKING_ATTEMPTS = 300;

const UNLIMITED: Limits = { shouldStop: () => false, secondsLeft: () => Infinity, pause: () => undefined };

/**
 * Tests an oracle on seeded duals and branching decisions. Each case keeps a few super-nodes of the instance, so
 * that every group can be tried. Rejects with a PluginError that names the mistake and gives a small case.
 */
export async function checkOracle<Instance>(
  problem: Problem<Instance>,
  oracle: OracleChoice<NoInfer<Instance>>,
  options: OracleCheckOptions<NoInfer<Instance>> = {},
): Promise<OracleCheck> {
  if (problem?.kind !== 'grouping') {
    throw new InputError(
      'checkOracle needs a grouping problem with its instance, as in checkOracle(problem(instance), oracle).',
    );
  }
  const { seed = 1, cases = 100, replay } = options;
  if (!Number.isSafeInteger(seed)) throw new InputError(`seed must be a whole number, not ${seed}.`);
  if (!Number.isInteger(cases) || cases < 1)
    throw new InputError(`cases must be a whole number of at least 1, not ${cases}.`);
  const { definition, instance } = problem;
  const find = async (choice: OracleChoice<Instance>): Promise<Oracle<unknown>> =>
    (await resolveOracles(definition, instance, [choice]))[0];
  const choices = options.reference === undefined ? [oracle] : [oracle, options.reference];
  const grouping = new Grouping(definition, instance) as Grouping;
  const { oracles, close } = openOracles(await Promise.all(choices.map(find)), instance);
  try {
    const checker = new Checker(grouping, oracles[0], UNLIMITED, oracles[1]);
    return replay ? summaryOf([await checker.judge(replay)]) : await checker.run(seed, cases);
  } finally {
    await close?.();
  }
}

/** What the option `checkOracles` does before a solve. It ends early if the solve must stop. */
export async function checkChain(
  problem: Problem,
  chain: readonly Oracle<unknown>[],
  seed: number,
  limits: Limits,
): Promise<void> {
  if (problem.kind !== 'grouping') return;
  const grouping = new Grouping(problem.definition, problem.instance);
  const { oracles, close } = openOracles(chain, problem.instance);
  try {
    for (const oracle of oracles) {
      await unlessOverdue(new Checker(grouping, oracle, limits).run(seed, 100), null, limits);
    }
  } finally {
    await close?.();
  }
}

type Finding = Awaited<ReturnType<Trial['judge']>>;

class Checker {
  constructor(
    private readonly grouping: Grouping,
    private readonly oracle: Oracle<unknown>,
    private readonly limits: Limits,
    private readonly reference?: Oracle<unknown>,
  ) {}

  async run(seed: number, cases: number): Promise<OracleCheck> {
    const { grouping, oracle, limits, reference } = this;
    const random = createRandom(seed);
    const findings: Finding[] = [];
    const both = (ability: keyof Oracle<unknown>): boolean =>
      Boolean(oracle[ability] && (reference ?? oracle)[ability]);
    const hasGroups = grouping.copies > 0 && grouping.types.length > 0;
    for (let index = 0; index < cases && hasGroups && !limits.shouldStop(); index++) {
      const whole = reference !== undefined && index % 2 === 1;
      const drawn = randomCase(
        grouping,
        random,
        whole,
        !whole && index % 5 === 4 && oracle.pricesFeasibility === true,
        {
          pricesCopies: both('pricesCopies'),
          pricesVariables: both('pricesVariables'),
          pricesCuts: both('pricesCuts'),
        },
      );
      const best = await new Trial(grouping, drawn, limits).best(reference);
      const given = best ? balanced(grouping, drawn, -grouping.sign * best.gain, random) : drawn;
      findings.push(await this.judge(given).catch((error: unknown) => this.report(given, error)));
      await limits.pause();
    }
    return summaryOf(findings);
  }

  judge(given: OracleCase): Promise<Finding> {
    return new Trial(this.grouping, given, this.limits).judge(this.oracle, this.reference);
  }

  /** Makes the case smaller for as long as it shows the same mistake, and throws. */
  private async report(given: OracleCase, error: unknown): Promise<never> {
    if (!(error instanceof PluginError) || error instanceof ProgramError) throw error;
    let smallest = { given, error };
    let candidates = smallerCases(given);
    for (let attempt = 0; attempt < SHRINKING_ATTEMPTS && !this.limits.shouldStop(); attempt++) {
      const next = candidates.next();
      if (next.done) break;
      const outcome = await this.judge(next.value).catch((thrown: unknown) => thrown);
      if (!(outcome instanceof PluginError) || kindOf(outcome) !== kindOf(error)) continue;
      smallest = { given: next.value, error: outcome };
      candidates = smallerCases(next.value);
    }
    const replay = `checkOracle(problem, oracle, { replay: ${JSON.stringify(smallest.given)} })`;
    throw new PluginError(`${smallest.error.message}\nReplay it with: ${replay}`, { cause: smallest.error });
  }
}

/** The first line of a message, without its groups and numbers. */
function kindOf({ message }: PluginError): string {
  return message.split('\n')[0].replace(/\{.*?\}|\[.*?\]|-?\d[\d.e+-]*/g, '');
}

function summaryOf(findings: readonly Finding[]): OracleCheck {
  const improvable = findings.filter(({ exists }) => exists);
  return {
    cases: findings.length,
    improvable: improvable.length,
    missed: improvable.filter(({ found }) => !found).length,
  };
}
