import type { Control, Heuristic, HeuristicRequest, Solution } from '../../../plugin/api.js';
import type { BicliqueInstance } from '../instance.js';
import { splitByDegree } from '../presolve/degree-order.js';
import { assignmentOf } from './clustering.js';
import { byFallingDegree, greedily, place } from './construct.js';
import { descend, QUICK_DESCENT } from './descent.js';
import { graphOf } from './graph.js';
import { Portfolio } from './portfolio.js';
import type { Round, RoundReport } from './round.js';
import { effortOf, isLarge, LongSchedule, type Schedule, ShortSchedule, timeShareOf } from './schedule.js';
import { vns, vnus } from './vns.js';
import { Walk, withWalk } from './walk.js';

type Request = HeuristicRequest<BicliqueInstance>;

/** A round for another thread. */
interface Task {
  readonly instance: BicliqueInstance;
  readonly start: Int32Array;
  readonly round: Round;
  /** The seconds of the time limit that are left to the proof. */
  readonly reserve: number;
}

/** With less work than this, `vnus` runs alone. */
const PORTFOLIO_WORK = 2_000_000;

/** With less work than this, starting threads costs more than they give. */
const PARALLEL_WORK = 60_000_000;

/** With more services than this, copying the instance for each round takes too long, and no stop can end it. */
const PARALLEL_SERVICES = 50_000;

/** The most sets that one round hands on to the next. */
const MOST_ELITE_SETS = 3000;

/** The primal heuristic of the exact method. */
export const primalHeuristic: Heuristic<BicliqueInstance> = {
  name: 'portfolio',
  run(whole) {
    const share = timeShareOf(whole.instance.neighbors.length, whole.stage);
    const reserve = whole.secondsLeft() < Infinity ? (1 - share) * whole.secondsLeft() : 0;
    const request = { ...whole, ...leaving(reserve, whole) };
    return withWalk(request, async (walk) => {
      await begin(walk, request);
      if (walk.graph.k < 2 || walk.mustStop()) return;
      const effort = effortOf(walk.graph, request.stage);
      if (effort >= PORTFOLIO_WORK) return playRounds(walk, request, reserve);
      walk.allow(effort);
      await (request.stage === 'node' ? vns : vnus)(walk, QUICK_DESCENT);
    });
  },
  work({ instance, start, round, reserve }: Task, control) {
    const walk = new Walk(graphOf(instance), leaving(reserve, control));
    walk.clustering.assign(start);
    walk.keep();
    return new Portfolio(walk, instance).play(round);
  },
};

/** The same control, with a time limit that is `reserve` seconds earlier. */
function leaving(reserve: number, { shouldStop, secondsLeft, pause, random }: Control): Control {
  return {
    shouldStop: () => shouldStop() || secondsLeft() < reserve,
    secondsLeft: () => secondsLeft() - reserve,
    pause,
    random,
  };
}

/** Starts from the best known solution, or the master's heaviest columns, or else from nothing. */
async function begin(walk: Walk, { instance, best, relaxation }: Request): Promise<void> {
  const { clustering, graph } = walk;
  const complete = async (groups: Solution, order: Int32Array): Promise<void> => {
    clustering.assign(assignmentOf(groups, graph.services));
    await place(walk, order, greedily);
    walk.keep();
    walk.flush();
    await descend(walk, QUICK_DESCENT);
    walk.keep();
  };
  const known = best ?? relaxation?.columns.slice(0, graph.k);
  // On a large instance the start matters, and which is best varies. The first gives a solution at once.
  if (!known && isLarge(graph)) {
    await complete(splitByDegree(instance).solution, walk.services);
    if (walk.mustStop()) return;
    await complete([], byFallingDegree(walk));
    if (walk.mustStop()) return;
  }
  await complete(known ?? [], walk.random.shuffle(walk.services));
}

function scheduleFor({ graph }: Walk, { stage, secondsLeft }: Request): Schedule {
  const effort = effortOf(graph, stage);
  if (!isLarge(graph) || stage !== 'start') return new ShortSchedule(effort);
  return new LongSchedule(effort, secondsLeft() < Infinity ? Infinity : 2 * effort);
}

/** Each thread plays a round from the best solution. Then the sets that they found useful are recombined. */
async function playRounds(walk: Walk, request: Request, reserve: number): Promise<void> {
  const { instance, relaxation } = request;
  const effort = effortOf(walk.graph, request.stage);
  const threads = effort >= PARALLEL_WORK && walk.graph.services <= PARALLEL_SERVICES ? request.threads : 1;
  const portfolio = new Portfolio(walk, instance);
  const schedule = scheduleFor(walk, request);
  let elite = relaxation ? await portfolio.exploit(relaxation, effort / 4) : [];
  for (let plan = schedule.next(Infinity); plan && !walk.mustStop();) {
    walk.flush();
    const [before, secondsBefore] = [walk.bestCost, request.secondsLeft()];
    const round = { ...plan, elite };
    const tasks = Array<Task>(threads).fill({ instance, start: walk.best, round, reserve });
    const reports = threads > 1 ? await request.parallel<RoundReport>(tasks) : [await portfolio.play(round)];
    for (const { best } of reports) {
      walk.clustering.assign(best);
      walk.keep();
    }
    if (walk.mustStop()) return;
    portfolio.pool.reset([...elite, ...reports.flatMap((report) => report.elite)].slice(-MOST_ELITE_SETS));
    elite = portfolio.pool.sets();
    await portfolio.recombine(Math.min(plan.work, effort) / 30);
    await walk.rest();
    schedule.record(reports, walk.bestCost < before);
    const seconds = request.secondsLeft();
    plan = schedule.next(
      seconds < Infinity ? (plan.work * seconds) / (secondsBefore - seconds + 1e-3) : Infinity,
    );
  }
}
