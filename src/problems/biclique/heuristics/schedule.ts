import { sum } from '../../shared/arrays.js';
import type { Graph } from './graph.js';
import type { Round, RoundReport } from './round.js';

// Work is counted in steps of a few nanoseconds, so that a run without a time limit is repeatable.
const NODE_EFFORT = 200_000;
const START_EFFORT = [50_000, 50_000_000];
const LARGE_EFFORT = [200_000_000, 1_500_000_000];
const SHORT_ROUND = 15_000_000;
const LONG_ROUND = 400_000_000;

/**
 * The services up to which a proof is always quick, a proof is likely, a bound gains from all the time
 * that it gets, and there is a bound to speak of.
 */
const QUICK_SERVICES = 64;
export const PROVABLE_SERVICES = 128;
const [SEARCHED_SERVICES, BOUNDABLE_SERVICES] = [1000, 50_000];

/** For annealing, `vnus` and rebuilding. */
const USUAL_SHARES = [0.45, 0.1, 0.45];
const ANNEALING_ONLY = [1, 0, 0];

/** How many times longer each run of annealing alone is than the one before. */
const ANNEALING_GROWTH = 4;

export function isLarge({ services }: Graph): boolean {
  return services > PROVABLE_SERVICES;
}

/**
 * The work for one call. It rises steeply with the size, as the effort of a proof does. The start is brief,
 * for a quick proof needs no better. Where the root still asks for a solution, the proof is going to be slow.
 */
export function effortOf(graph: Graph, stage: string): number {
  const { services, clientsOf } = graph;
  if (stage === 'node') return NODE_EFFORT;
  if (isLarge(graph)) return clamp(10_000 * clientsOf.entries.length, LARGE_EFFORT);
  const start = clamp(50 * services ** 3 * Math.min(1, services / 60) ** 2, START_EFFORT);
  if (stage !== 'root') return start;
  return start * (services > QUICK_SERVICES ? 8 : 2);
}

/** The most of the remaining time that one call takes. */
export function timeShareOf(services: number, stage: string): number {
  if (stage !== 'start') return 0.15;
  return services > BOUNDABLE_SERVICES ? 0.95 : services > SEARCHED_SERVICES ? 0.85 : 0.6;
}

function clamp(value: number, [least, most]: readonly number[]): number {
  return Math.min(Math.max(value, least), most);
}

/** Decides how long the next round is, and which searches get it. */
export interface Schedule {
  /** The next round, or null to end. `affordable` is the work that the time limit is likely to allow. */
  next(affordable: number): Pick<Round, 'work' | 'shares'> | null;
  record(reports: readonly RoundReport[], improved: boolean): void;
}

/** Short rounds of all searches, for the given effort, and for up to twice that while they improve. */
export class ShortSchedule implements Schedule {
  private spent = 0;
  private wanted: number;

  constructor(private readonly effort: number) {
    this.wanted = effort;
  }

  next(): Pick<Round, 'work' | 'shares'> | null {
    if (this.spent >= this.wanted) return null;
    const work = Math.min(this.effort / 3, Math.max(SHORT_ROUND, this.effort / 30));
    this.spent += work;
    return { work, shares: USUAL_SHARES };
  }

  record(_: readonly RoundReport[], improved: boolean): void {
    if (improved) this.wanted = Math.min(Math.max(this.wanted, 1.5 * this.spent), 2 * this.effort);
  }
}

/**
 * For large instances, where one search is often far ahead of the others. After a first round of all,
 * annealing gets ever longer runs while they improve, since it gains little in short ones. Then the work goes
 * to whichever searches gain most. It ends when two thirds of the work have brought nothing, or at `most`.
 */
export class LongSchedule implements Schedule {
  private spent = 0;
  private wanted: number;
  private work = 0;
  private shares = USUAL_SHARES;

  constructor(
    private readonly effort: number,
    private readonly most: number,
  ) {
    this.wanted = effort;
  }

  next(affordable: number): Pick<Round, 'work' | 'shares'> | null {
    const left = Math.min(this.most - this.spent, affordable);
    if (this.spent >= this.wanted || this.spent >= this.most) return null;
    if (this.shares === ANNEALING_ONLY && left < 2 * this.work) this.shares = USUAL_SHARES;
    const mixed = Math.min(Math.max(SHORT_ROUND, this.effort / 30, this.spent / 8), LONG_ROUND);
    const longer = ANNEALING_GROWTH * this.work;
    // A run that would leave too little for a longer one takes most of what is left.
    const annealing = left < 3 * longer ? 0.75 * left : longer;
    this.work = this.shares === ANNEALING_ONLY ? annealing : mixed;
    this.spent += this.work;
    return { work: this.work, shares: this.shares };
  }

  record(reports: readonly RoundReport[], improved: boolean): void {
    if (improved) this.wanted = Math.max(this.wanted, 3 * this.spent);
    if (this.spent === this.work) this.shares = ANNEALING_ONLY;
    else if (this.shares !== ANNEALING_ONLY) this.shares = reshare(this.shares, reports);
    else if (reports.every(({ gains }) => gains[0] === 0)) this.shares = USUAL_SHARES;
  }
}

/** Gives most of the work to the searches that gained most for theirs. */
function reshare(shares: readonly number[], reports: readonly RoundReport[]): number[] {
  const rates = shares.map(
    (share, index) => reports.reduce((sum, { gains }) => sum + gains[index], 0) / share,
  );
  const total = sum(rates);
  return USUAL_SHARES.map((usual, index) =>
    total === 0 ? (usual + shares[index]) / 2 : 0.2 * usual + (0.8 * rates[index]) / total,
  );
}
