import { checkChain } from '../formulations/grouping/check/check-oracle.js';
import type { Plan } from '../run/open-search.js';
import { createControl } from '../tree/control.js';
import type { Journal } from '../tree/journal.js';
import type { TreeSearch } from '../tree/search.js';
import { Signals } from '../tree/signals.js';
import type { SolveOptions } from './options.js';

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
    const control = createControl(Signals.create(Infinity, this.signals.memory.interrupt), 0);
    // A solve that has reached its limit must end within a second.
    await this.timed(() => scrutiny.after(stopped ? 0 : this.journal.seconds, control));
  }

  private async timed(work: () => unknown): Promise<number> {
    const began = this.journal.seconds;
    await work();
    const seconds = this.journal.seconds - began;
    this.seconds += seconds;
    return seconds;
  }
}
