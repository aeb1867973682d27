import type { Column } from '../../../model/column.js';
import { InputError, PluginError, ProgramError } from '../../../model/errors.js';
import { Grouping } from '../grouping.js';
import { unlessOverdue } from '../../../model/overdue.js';
import { createRandom, type Random } from '../../../model/random.js';
import { anything, checkOptionsBy, count, members, whole } from '../../../model/schema.js';
import { openOracles } from '../../../pricing/open.js';
import type { Oracle } from '../../../pricing/oracle.js';
import { unlistedData } from '../../../pricing/oracles/exhaustive.js';
import type { Problem } from '../../../plugin/definition.js';
import { isOutside, type OracleChoice, otherExactOracles, resolveOracles } from '../pricing/oracles.js';
import { aimedAt, balanced, groupOf, type OracleCase, randomCase, smallerCases } from './oracle-case.js';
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

/** Where the problem does not list its data, a case gets its groups from so many calls of the oracle, and keeps so many columns for later ones. */
const [PROBES, MOST_KNOWN] = [4, 2000];

/** What the option `checkOracles` allows one call of an oracle at full size. */
const SECONDS_PER_CALL = 0.1;

const checkOptions = members(
  {},
  { seed: whole, cases: count(1, Number.MAX_SAFE_INTEGER), reference: anything, replay: anything },
);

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
  checkOptionsBy(checkOptions, options);
  const { seed = 1, cases = 100, replay } = options;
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

/**
 * What the option `checkOracles` does before a solve: 100 small cases for each oracle and, for an outside one, 20 at full
 * size against another exact oracle. It ends early if the solve must stop.
 */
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
    for (const [index, oracle] of oracles.entries()) {
      await unlessOverdue(new Checker(grouping, oracle, limits).run(seed, 100), null, limits);
      const [reference] = otherExactOracles(problem.definition, problem.instance, [oracle]);
      if (!reference || !oracle.exact || !isOutside(problem.definition, chain[index])) continue;
      const brief = { ...limits, secondsPerCall: SECONDS_PER_CALL };
      await unlessOverdue(new Checker(grouping, oracle, brief, reference).run(seed + 1, 40), null, limits);
    }
  } finally {
    await close?.();
  }
}

type Finding = Awaited<ReturnType<Trial['judge']>>;

/** Draws cases for one oracle. Its methods throw a PluginError that names the mistake. */
export class Checker {
  /** Allowed groups, of a problem that does not list its data. */
  private readonly known = new Map<string, Column>();

  constructor(
    private readonly grouping: Grouping,
    private readonly oracle: Oracle<unknown>,
    private readonly limits: Limits,
    private readonly reference?: Oracle<unknown>,
  ) {}

  learn(columns: readonly Column[]): void {
    for (const column of columns) {
      if (this.known.size >= MOST_KNOWN || this.grouping.isRelaxed(column)) continue;
      this.known.set(JSON.stringify([column.type, column.items, column.data]), column);
    }
  }

  async run(seed: number, cases: number): Promise<OracleCheck> {
    const random = createRandom(seed);
    const findings: Finding[] = [];
    for (let index = 0; index < cases && !this.limits.shouldStop(); index++) {
      const finding = await this.tryCase(index, random);
      if (finding) findings.push(finding);
    }
    return summaryOf(findings);
  }

  /** `index` chooses the kind of case. Null if there is nothing to try. */
  async tryCase(index: number, random: Random): Promise<Finding | null> {
    const { grouping, oracle, limits, reference } = this;
    if (grouping.copies === 0 || grouping.blocks.length === 0) return null;
    const both = (ability: keyof Oracle<unknown>): boolean =>
      Boolean(oracle[ability] && (reference ?? oracle)[ability]);
    const whole = reference !== undefined && index % 2 === 1;
    let given = randomCase(
      grouping,
      random,
      whole,
      !whole && index % 5 === 4 && oracle.pricesFeasibility === true,
      {
        pricesCopies: both('pricesCopies'),
        pricesVariables: both('pricesVariables'),
        pricesCuts: both('pricesCuts'),
      },
      [...this.known.values()],
      limits.shouldStop,
    );
    if (!whole && unlistedData(grouping.rules)) given = await this.withGroups(given, random);
    const first = new Trial(grouping, given, limits);
    // Without the groups there is nothing to hold a claim against.
    if (limits.proofsOnly && !first.isSmall) return null;
    let best = await first.best(reference);
    if (best && index % 3 !== 0) {
      given = aimedAt(grouping, given, best.group, random);
      best = await new Trial(grouping, given, limits, first).best(reference);
    }
    if (best) given = balanced(grouping, given, -grouping.sign * best.gain, random);
    if (index % 8 === 6) given = { ...given, polls: random.below(3) };
    const trial = new Trial(grouping, given, limits, first);
    if (limits.shouldStop()) return null;
    const finding = await trial.judge(oracle, reference).catch((error: unknown) => this.report(given, error));
    await limits.pause();
    return finding;
  }

  judge(given: OracleCase): Promise<Finding> {
    return new Trial(this.grouping, given, this.limits).judge(this.oracle, this.reference);
  }

  /**
   * The case with the known groups that fit it. Only the oracle can make more of them, so it is asked under other duals, and without
   * apart pairs and cuts. Whatever it returns then, no bound of its own may rule out.
   */
  private async withGroups(given: OracleCase, random: Random): Promise<OracleCase> {
    const { grouping, known, limits } = this;
    const found: Column[] = [];
    let size = Math.max(...given.duals.map(Math.abs)) || 1;
    for (let round = 0; round < PROBES && !limits.shouldStop(); round++) {
      // Duals that outweigh the costs make groups improve.
      size *= found.length > 0 || round === 0 ? 1 : 100;
      const duals = given.duals.map(() => grouping.sign * size * random.below(3) + 0);
      const probe: OracleCase = { ...given, duals, apart: [], cuts: [], feasibility: false, goal: 'columns' };
      const asking = new Trial(grouping, probe, limits).columnsOf(this.oracle);
      found.push(...(await asking.catch((error: unknown) => this.report(probe, error))));
    }
    const columns = [...known.values(), ...found.filter((column) => !grouping.isRelaxed(column))];
    this.learn(found);
    const groups = columns.flatMap((column) => {
      const group = column.type === given.type && groupOf(grouping, given, column);
      return group ? { group, data: column.data } : [];
    });
    return { ...given, groups };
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
