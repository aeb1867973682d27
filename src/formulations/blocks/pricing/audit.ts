// The user's oracles are compared with each block's own rows before a result rests on them.
import type { Highs } from 'highs';
import { within } from '../../../model/allowance.js';
import type { Control } from '../../../model/control.js';
import { createRandom } from '../../../model/random.js';
import { FEASIBILITY } from '../../../model/rows.js';
import { costOf } from '../../../pricing/oracles/blocks/points.js';
import { blockSolver, type BlockSolver } from '../../../pricing/oracles/blocks/solver.js';
import type { BlockMaster } from '../master.js';
import { BlockCases } from './cases.js';
import { withScaledRows } from '../scaling.js';
import { type BlockClaim, confront, type Question, refute } from './claims.js';
import type { BlockOracles } from './oracles.js';

/** Each of three tests does this much of the `Auditor`'s work. They then have what is left of so many seconds, plus this share of the solve's time. */
const [WORK, SECONDS, SHARE] = [1000, 0.17, 0.04];
/** The work of asking an oracle. */
const CALL = 25;
const CASES = 200;
/** The thorough test has so many cases, and so many seconds for one and for all. */
const [THOROUGH_CASES, SECONDS_PER_CASE, THOROUGH_SECONDS] = [1000, 2, 20];
/** In a block with `allows`, the search for a point that refutes one claim solves the rows at most so often. */
const MOST_SPLITS = 100;

const largest = (costs: Float64Array): number =>
  costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);

/** Tests the claims of a solve that took `seconds`, and then random cases. Throws a PluginError if a point refutes one. */
export async function auditOracles(
  master: BlockMaster,
  oracles: BlockOracles,
  highs: Highs,
  seconds: number,
  given: Control,
): Promise<void> {
  const auditor = new Auditor(master, oracles, highs, 1);
  const share = (part: number): Control => {
    const enough = auditor.work + WORK;
    return within(part * (SECONDS + SHARE * seconds), given, () => auditor.work >= enough);
  };
  // A bound that ended a node's generation matters most.
  const ends = ({ bound, below }: BlockClaim): number =>
    Number(bound >= below - FEASIBILITY * Math.abs(below));
  const claims = auditor.random.shuffle([...oracles.claims]).sort((a, b) => ends(b) - ends(a));
  try {
    const first = share(0.2);
    for (const claim of claims.slice(0, CASES)) if (!first.shouldStop()) await auditor.askAgain(claim, first);
    const second = share(0.5);
    for (const claim of claims) if (!second.shouldStop()) auditor.search(claim, second);
    const third = share(0.3);
    for (let round = 0; round < CASES && !third.shouldStop(); round++)
      await auditor.tryCase(round, third, claims[round % claims.length]);
  } finally {
    auditor.dispose();
  }
}

/** The thorough test, which needs no solve. */
export async function testThoroughly(
  master: BlockMaster,
  oracles: BlockOracles,
  highs: Highs,
  seed: number,
  given: Control,
): Promise<void> {
  const auditor = new Auditor(master, oracles, highs, seed);
  const whole = within(THOROUGH_SECONDS, given);
  try {
    for (let round = 0; round < THOROUGH_CASES && !whole.shouldStop(); round++) {
      await auditor.tryCase(round, within(SECONDS_PER_CASE, whole));
      await given.pause();
    }
  } finally {
    auditor.dispose();
  }
}

class Auditor {
  readonly random;
  /** Counts the calls of oracles, and the steps of the blocks' own solvers. */
  work = 0;
  private readonly solvers: BlockSolver[] = [];
  private readonly cases: BlockCases[] = [];

  constructor(
    private readonly master: BlockMaster,
    private readonly oracles: BlockOracles,
    private readonly highs: Highs,
    seed: number,
  ) {
    this.random = createRandom(seed);
  }

  /** Under narrower bounds an oracle may itself find what it missed. This takes no MIP, which may be slow. */
  async askAgain(claim: BlockClaim, control: Control): Promise<void> {
    const question = this.casesOf(claim.block).narrowed(claim);
    this.work += CALL;
    const { points } = await this.oracles.askOne(claim.oracle, claim.block, question, control);
    for (const point of points) confront(this.master, claim, point);
  }

  /** A random case for each oracle, of the block and with the size of prices of `like`, or else of the blocks in turn. */
  async tryCase(round: number, control: Control, like?: BlockClaim): Promise<void> {
    if (this.master.priced.length === 0) return;
    const block = like?.block ?? round % this.master.priced.length;
    const question = this.casesOf(block).drawn(like && largest(like.costs));
    for (const oracle of this.oracles.oracles) {
      this.work += CALL;
      const { bound } = await this.oracles.askOne(oracle, block, question, control);
      if (bound > -Infinity) this.search({ ...question, oracle, block, bound }, control);
    }
  }

  /** Looks in the block's rows for a point that beats the claim. One that `allows` refuses is cut off by splitting the bounds. */
  search(claim: BlockClaim, control: Control): void {
    const { master } = this;
    const shouldStop = (): boolean => {
      this.work++;
      return control.shouldStop();
    };
    const { constraints, options } = master.priced[claim.block];
    const solver = (this.solvers[claim.block] ??= blockSolver(this.highs, withScaledRows(constraints)));
    const { costs, bound } = claim;
    const common = { tolerance: FEASIBILITY * largest(costs), hasPoint: () => false, shouldStop };
    const open: Pick<Question, 'lower' | 'upper'>[] = [claim];
    for (let splits = 0; splits < Math.min(open.length, MOST_SPLITS) && !shouldStop(); splits++) {
      const { lower, upper } = open[splits];
      const { points, ray } = solver.solve({ ...common, costs, lower, upper, below: bound });
      if (ray && !options.allows && costOf(costs, ray) < -common.tolerance) {
        const any = solver.solve({ ...common, costs: costs.map(() => 0), lower, upper, below: Infinity });
        if (any.points.length > 0)
          refute(master, claim, ray, 'is a direction in which points improve without end');
      }
      const refused = points.filter((point) => options.allows && !options.allows(point));
      for (const point of points) if (!refused.includes(point)) confront(master, claim, point);
      if (refused.length === 0) continue;
      const [from, to] = [lower.slice(), upper.slice()];
      refused[0].forEach((value, index) => {
        if (!constraints.integrality[index]) return;
        if (value - 1 >= from[index]) open.push({ lower: from.slice(), upper: to.with(index, value - 1) });
        if (value + 1 <= to[index]) open.push({ lower: from.with(index, value + 1), upper: to.slice() });
        from[index] = to[index] = value;
      });
      open.length = Math.min(open.length, MOST_SPLITS);
    }
  }

  dispose(): void {
    this.solvers.forEach((solver) => solver.dispose());
  }

  private casesOf(block: number): BlockCases {
    return (this.cases[block] ??= new BlockCases(this.master, block, this.random));
  }
}
