import { checkChain } from '../formulations/grouping/check/check-oracle.js';
import { within } from '../model/allowance.js';
import type { Plan } from '../run/open-search.js';
import { createControl } from '../tree/control.js';
import type { Journal } from '../tree/journal.js';
import type { TreeSearch } from '../tree/search.js';
import { Signals } from '../tree/signals.js';
import type { SolveOptions } from './options.js';

/** The short tests are counted work, but a limit or an interrupt ends them after the first of these times. */
const LEAST_SECONDS = 0.17;
/** So does this time beyond the solve's own, since a `cost` may be very slow, and an oracle may never answer a case. */
const MOST_SECONDS = 10;

/** Runs the tests of a solve's oracles that its options ask for, and counts their time. */
export class OracleTests {
  seconds = 0;

  constructor(
    private readonly options: SolveOptions,
    private readonly signals: Signals,
    private readonly journal: Journal,
  ) {}

  /** The long test of `checkOracles`. */
  async inFull({ problem, oracles }: Plan): Promise<void> {
    const { checkOracles, seed = 1 } = this.options;
    if (!checkOracles) return;
    const control = { ...createControl(this.signals, seed), warn: this.journal.warn };
    await this.timed(async () => {
      if (problem.kind !== 'model') return checkChain(problem, oracles, seed, control);
      const { checkBlockOracles } = await import('../formulations/blocks/pricing/check.js');
      return checkBlockOracles(problem, oracles, seed, control);
    });
  }

  /** The short test takes the place of the long one, and does not count against the time limit. */
  async before({ scrutiny }: TreeSearch): Promise<void> {
    const { signals } = this;
    if (scrutiny && this.options.checkOracles === undefined)
      signals.postpone(1000 * (await this.timed(() => scrutiny.before(createControl(signals, 0)))));
  }

  async after({ scrutiny }: TreeSearch, stopped: boolean): Promise<void> {
    if (!scrutiny || this.options.checkOracles === false) return;
    const { signals, journal } = this;
    const seconds = stopped ? 0 : journal.seconds;
    // A solve that was stopped reports its bound too, and must end within a second.
    const mustEnd = (): boolean => stopped || signals.interrupted || signals.secondsLeft() === 0;
    const endless = createControl(Signals.create(Infinity), 0);
    const control = within(LEAST_SECONDS, within(MOST_SECONDS + seconds, endless), mustEnd);
    await this.timed(() => scrutiny.after(seconds, control));
    if (!stopped && control.shouldStop())
      journal.warn(
        'The tests of the oracles ran out of time. checkOracles or --check-oracles runs longer ones.',
      );
  }

  private async timed(work: () => unknown): Promise<number> {
    const began = this.journal.seconds;
    await work();
    const seconds = this.journal.seconds - began;
    this.seconds += seconds;
    return seconds;
  }
}
