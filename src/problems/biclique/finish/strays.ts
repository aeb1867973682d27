import type { Control, FinishNode, ListRequest, Solution } from '../../../plugin/api.js';
import { sharedWords } from '../lists.js';
import { type Context, type KMedian, searchFor, type Step } from './k-median.js';
import { LastCluster, type Remainder } from './last-cluster.js';
import type { SetList } from './set-list.js';

/** Work is counted in units of so many nanoseconds, so that half an hour of it fits a word. */
const UNIT = 2 ** 11;
const MOST_UNITS = 2 ** 30;
/** In nanoseconds: the work after which a search is worth threads, and the work between two pauses. */
const QUICK_WORK = 3e7;
const PAUSE_WORK = 1e7;
/** What a node takes besides its work in the kernel. */
const NODE_WORK = 1e4;
/** A last cluster that takes this share of the budget has many more like it. */
const LAST_CLUSTER_SHARE = 0.03;

const [NEXT, SPENT, DONE, PARTS] = [0, 1, 2, 3];

/**
 * A **stray** is a cluster whose set of clients a list lacks. All that is known of it is that its profit at `prices` is at
 * most `profit`. So a solution with j strays pays at least what it would if each service could pay its price in the place
 * of any set, less j · `profit`. That is a k-median problem over the list, with k − j sets.
 */
export interface Strays {
  readonly list: SetList;
  readonly prices: Float64Array;
  readonly profit: number;
  /** No solution below the cutoff has more strays. */
  readonly most: number;
  readonly cutoff: number;
  /** The search gives up after this work, in about nanoseconds. */
  readonly budget: number;
  /** Whether its steps are kept for a certificate. */
  readonly certified?: boolean;
}

/** A search that threads share. Its parts are the nodes that choose a first set. */
export interface StrayTask extends Strays {
  /** The next part, the units of work so far, how many parts are done, and how many there are once that is known. */
  readonly counters: Int32Array;
}

/** A solution below the cutoff. */
interface Find {
  readonly solution: Solution;
  readonly paid: number;
  readonly part: number;
}

/** What one thread has found, and its steps as JSON, each with its part. */
interface Share {
  readonly best: Find | null;
  /** The sets that it has banned at the top, in turn. */
  readonly bans: readonly number[];
  readonly steps: readonly (readonly [part: number, step: string])[];
}

const unitsOf = (budget: number): number => Math.min(MOST_UNITS, Math.floor(budget / UNIT));

/** One thread's share. What a part finds and spends does not depend on the thread, nor on any other part. */
class StraySearch {
  best: Find | null = null;
  readonly bans: number[] = [];
  readonly steps: [number, string][] = [];
  private readonly search: KMedian;
  /** The part in hand. */
  private part = 0;

  constructor(
    private readonly task: StrayTask,
    private readonly control: Control,
  ) {
    this.search = searchFor(task.list);
  }

  /** Takes parts until none is left, and then returns true; or until it has done this much work. */
  async run(work: number): Promise<boolean> {
    const { task, search } = this;
    const end = search.work + work;
    let mine = Atomics.add(task.counters, NEXT, 1);
    let pause = search.work + PAUSE_WORK;
    for (let count = task.most; count > 0; count--) {
      // Two strays would be as hard to find as a whole solution.
      const context = this.contextFor(
        count,
        (remainder, homes) => (count > 1 ? this.giveUp() : this.complete(remainder, homes)),
        (step) => this.steps.push([this.part, JSON.stringify({ ...step, path: count + step.path })]),
      );
      const aside = this.contextFor(
        count,
        () => {},
        () => {},
      );
      // Each thread follows the whole run of bans at the top.
      for (
        let top: FinishNode<Step | null> | undefined = { bound: -Infinity, step: null };
        top;
        this.part++
      ) {
        const isMine = this.part === mine;
        const open: FinishNode<Step>[] = isMine ? this.expand(top, context) : search.expand(top, aside);
        top = open.pop();
        this.bans.push(top?.step?.banned.at(-1) ?? -1);
        while (isMine && open.length > 0 && this.spend(0)) {
          open.push(...this.expand(open.pop() as FinishNode<Step>, context).reverse());
          if (search.work < pause) continue;
          pause = search.work + PAUSE_WORK;
          await this.control.pause();
        }
        if (!this.spend(0)) return true;
        if (!isMine) continue;
        Atomics.add(task.counters, DONE, 1);
        if (search.work > end) return false;
        mine = Atomics.add(task.counters, NEXT, 1);
      }
    }
    Atomics.store(task.counters, PARTS, this.part);
    return true;
  }

  private expand(node: FinishNode<Step | null>, context: Context): FinishNode<Step>[] {
    const before = this.search.work;
    const children = this.search.expand(node, context);
    this.spend(this.search.work - before + NODE_WORK);
    return children;
  }

  private contextFor(
    count: number,
    complete: (remainder: Remainder, homes: Int32Array) => void,
    record: Context['certify'],
  ): Context {
    const { prices, profit, cutoff, certified } = this.task;
    return {
      cutoff: () => cutoff + count * profit,
      offer: () => {},
      certify: certified ? record : undefined,
      strays: { count, prices, complete },
    };
  }

  /** Finds the best stray beside some sets. */
  private complete(remainder: Remainder, homes: Int32Array): void {
    const { list, cutoff, budget } = this.task;
    let left = LAST_CLUSTER_SHARE * budget;
    const last = new LastCluster(list.instance, remainder, cutoff - this.search.offset, (work) => {
      if ((left -= work) < 0) this.giveUp();
      return this.spend(work);
    });
    last.run();
    const { members, limit: paid } = last;
    if (!members || paid >= (this.best?.paid ?? Infinity)) return;
    const clusters = homes.map((home, service) => (members.includes(service) ? -1 : home));
    const solution = Array.from(new Set(clusters), (cluster) => ({
      items: [...clusters.keys()].filter((service) => clusters[service] === cluster),
    }));
    this.best = { solution, paid, part: this.part };
  }

  /** Returns whether to go on. */
  private spend(work: number): boolean {
    const { counters, budget } = this.task;
    if (this.control.shouldStop()) this.giveUp();
    const units = Math.ceil(work / UNIT);
    return Atomics.add(counters, SPENT, units) + units <= unitsOf(budget);
  }

  private giveUp(): void {
    Atomics.store(this.task.counters, SPENT, MOST_UNITS + 1);
  }
}

/**
 * Searches the solutions below the cutoff that have strays. Returns the best of them, if there is one, and the
 * steps. Null if that takes a longer list or time has run out.
 */
export async function findStray(
  strays: Strays,
  request: ListRequest<unknown>,
): Promise<{ solution?: Solution; steps: string[] } | null> {
  const counters = sharedWords(4).fill(-1, PARTS);
  const task: StrayTask = { ...strays, counters };
  const first = new StraySearch(task, request);
  const isDone = await first.run(QUICK_WORK);
  const others = isDone
    ? []
    : await request.parallel<Share>(Array.from({ length: request.threads }, () => task));
  if (counters[DONE] !== counters[PARTS] || counters[SPENT] > unitsOf(strays.budget)) return null;
  const shares: Share[] = [first, ...others];
  // The parts cover all solutions only if every thread has cut them alike.
  const { bans } = shares.reduce((most, share) => (share.bans.length > most.bans.length ? share : most));
  if (shares.some((share) => share.bans.some((set, part) => set !== bans[part]))) return null;
  const finds = shares.flatMap(({ best }) => best ?? []).sort((a, b) => a.paid - b.paid || a.part - b.part);
  const steps = shares.flatMap((share) => share.steps).sort((a, b) => a[0] - b[0]);
  return { solution: finds[0]?.solution, steps: steps.map(([, step]) => step) };
}

export async function strayShare(task: StrayTask, control: Control): Promise<Share> {
  const search = new StraySearch(task, control);
  await search.run(Infinity);
  return { best: search.best, bans: search.bans, steps: search.steps };
}
