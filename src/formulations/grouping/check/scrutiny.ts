// An outside oracle is tested on small cases, and its claims are audited, before a result rests on them.
import { within } from '../../../model/allowance.js';
import type { Control } from '../../../model/control.js';
import type { Grouping } from '../grouping.js';
import { unlessOverdue } from '../../../model/overdue.js';
import { createRandom } from '../../../model/random.js';
import type { Claims } from '../pricing/claims.js';
import { isReady } from '../../../pricing/described.js';
import type { Oracle } from '../../../pricing/oracle.js';
import { localSearchOracle } from '../../../pricing/oracles/local-search.js';
import { programOf } from '../../../pricing/oracles/program/oracle.js';
import type { ProblemDefinition } from '../../../plugin/definition.js';
import { isGeneric, otherExactOracles } from '../pricing/oracles.js';
import { audit } from './audit.js';
import { Checker } from './check-oracle.js';
import { SMALL } from './oracle-case.js';

const CASES = 40;
/** The time for small cases before a solve. The rest follow after it. */
const EARLY_SECONDS = 0.04;
/** The audit asks for the costs of so many groups, and then has what is left of so many seconds and this share of the solve's time. */
const [EVALUATIONS, SECONDS, SHARE] = [200_000, 0.05, 0.04];
const POLL_MILLISECONDS = 5;

/** What this process has seen of one oracle in one problem. */
interface History {
  /** The small cases that it has passed, and how many items they could draw on. */
  cases: number;
  items: number;
  solves: number;
}

const histories = new WeakMap<object, WeakMap<object, History>>();
const programs = new Map<string, object>();

function historyOf(oracle: Oracle<unknown>, definition: ProblemDefinition<unknown>): History {
  // The oracle of a command line is made anew for each solve, and so is that of a pricing model.
  const program = JSON.stringify(programOf(oracle));
  if (program && !programs.has(program)) programs.set(program, {});
  const key = programs.get(program) ?? (isGeneric(oracle) ? definition : oracle);
  const byProblem = histories.get(key) ?? new WeakMap<object, History>();
  const history = byProblem.get(definition) ?? { cases: 0, items: 0, solves: 0 };
  histories.set(key, byProblem.set(definition, history));
  return history;
}

/** An oracle as the user gave it, and the session with which this solve prices. */
export interface Suspect {
  readonly given: Oracle<unknown>;
  readonly opened: Oracle<unknown>;
}

/** The default tests of one solve's outside oracles. Each throws a PluginError that names the oracle's mistake. */
export class Scrutiny {
  private readonly suspects: (Suspect & { readonly history: History })[];

  constructor(
    private readonly definition: ProblemDefinition<unknown>,
    private readonly grouping: Grouping,
    suspects: readonly Suspect[],
    private readonly claims: Claims,
  ) {
    this.suspects = suspects
      .map((suspect) => ({ ...suspect, history: historyOf(suspect.given, definition) }))
      .sort((a, b) => Number(b.given.exact ?? false) - Number(a.given.exact ?? false));
    const items = Math.min(SMALL, grouping.copies);
    for (const { history } of this.suspects) {
      // A tiny instance shows little.
      if (history.items < items) Object.assign(history, { cases: 0, items, solves: 0 });
      history.solves++;
    }
  }

  /**
   * Tests the ready oracles. Any other may hold state, such as a cache or random numbers of its own, through which cases
   * that end by the clock would change the search. So it is tested only afterwards.
   */
  async before(control: Control): Promise<void> {
    const ready = this.suspects.filter(({ given }) => isReady(given));
    await this.trySmallCases(ready, within(EARLY_SECONDS, control));
  }

  /** `seconds` is the time of the solve. */
  async after(seconds: number, control: Control): Promise<void> {
    await this.trySmallCases(this.suspects, control);
    await unlessOverdue(this.auditClaims(seconds, control), undefined, control);
  }

  private async trySmallCases(suspects: Scrutiny['suspects'], control: Control): Promise<void> {
    for (const { given, opened, history } of suspects) {
      const isUnlisted = this.definition.data === true;
      // Its description is then all that tells the groups.
      if (isUnlisted && isReady(given)) continue;
      const checker = new Checker(this.grouping, opened, { ...control, proofsOnly: true });
      if (isUnlisted) checker.learn(this.claims.all.flatMap(({ support }) => support()));
      while (history.cases < CASES && !control.shouldStop()) {
        const trying = checker.tryCase(history.cases, createRandom(history.cases));
        // A ready oracle stops when it is told to, and may hold a thread until then.
        await (isReady(given) ? unlessOverdue(trying, null, control) : untilStop(trying, control));
        if (!control.shouldStop()) history.cases++;
      }
    }
  }

  /** Small cases cannot show what goes wrong only at full size, such as a cap on candidates. */
  private async auditClaims(seconds: number, control: Control): Promise<void> {
    const { definition, grouping, suspects } = this;
    const suspectOf = (name: string): Suspect | undefined =>
      suspects.find(({ given }) => given.name === name);
    const claims = this.claims.all.filter(({ oracle }) => suspectOf(oracle));
    const searched = suspects.filter(({ given }) => !isReady(given)).map(({ given }) => given);
    const exact = searched.length > 0 ? otherExactOracles(definition, grouping.instance, searched) : [];
    const auditors = [...(definition.data === true ? [] : [localSearchOracle]), ...exact.slice(0, 2)];
    // A program that makes many small solves must not pay the whole allowance for each.
    const solves = Math.min(...suspects.map(({ history }) => history.solves));
    for (const auditor of auditors) {
      const enough = grouping.evaluations + (auditor === localSearchOracle ? EVALUATIONS / solves : 0);
      const time = (SECONDS / solves + SHARE * seconds) / auditors.length;
      const share = within(time, control, () => grouping.evaluations >= enough);
      for (const claim of claims) if (!share.shouldStop()) await audit(grouping, claim, auditor, share);
    }
  }
}

/** Waits for the work, but no longer than the control allows. */
async function untilStop(work: Promise<unknown>, { shouldStop }: Control): Promise<void> {
  let timer: ReturnType<typeof setInterval> | undefined;
  const stop = new Promise((resolve) => {
    timer = setInterval(() => shouldStop() && resolve(null), POLL_MILLISECONDS);
  });
  await Promise.race([work, stop]).finally(() => clearInterval(timer));
}
