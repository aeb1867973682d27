import { type Control, defineOracle, type PricingAnswer, type PricingRequest } from '../../../plugin/api.js';
import { rivalsOf } from '../../shared/rivals.js';
import { BestClusters } from '../closure/best-clusters.js';
import { type Cluster, heaviestCompatible } from '../closure/cluster.js';
import {
  giveUpAfter,
  isComplete,
  pollsSoFar,
  type Schedule,
  searchInParallel,
  searchQuickly,
  searchScheduled,
  type Share,
} from '../closure/pieces.js';
import { fitsKernel } from '../closure/plan.js';
import { pricesOf, roundoffOf } from '../closure/query.js';
import type { BicliqueInstance } from '../instance.js';

type Request = PricingRequest<BicliqueInstance>;

/** The most columns of one answer. */
const COLUMNS = 20;
/**
 * In polls of the kernel: the length of a probe, and the least that a search goes on after its
 * first column.
 */
const PROBE_POLLS = 1500;
const GLEANING_POLLS = 500;

/** One thread's part of a long search. */
interface Task {
  readonly schedule: Schedule;
  readonly threshold: number;
  readonly goal: Request['goal'];
}

const limitFor = (goal: Request['goal']): number => (goal === 'bound' ? 1 : COLUMNS);

async function work({ schedule, threshold, goal }: Task, control: Control): Promise<Share<Cluster[]>> {
  const glean = (): void => giveUpAfter(schedule, GLEANING_POLLS + 2 * pollsSoFar(schedule));
  const best = new BestClusters(
    schedule.query,
    threshold,
    limitFor(goal),
    goal === 'bound' ? undefined : glean,
  );
  await searchScheduled(schedule, best, control);
  return { found: best.clusters, counters: schedule.counters };
}

async function price(request: Request): Promise<PricingAnswer> {
  const { instance, apart, duals, groupDual, tolerance, goal } = request;
  if (request.feasibility) return priceFeasibility(request);
  const query = { instance, apart, prices: pricesOf(instance, duals), slack: 0 };
  const best = new BestClusters(query, tolerance - groupDual, limitFor(goal));
  // The search sees only clusters whose members all gain. Where there is none, a lone service is best.
  duals.forEach((dual, service) =>
    best.add({ services: [service], profit: dual - instance.innerCosts[service] }),
  );
  if (!fitsKernel(instance)) return answer(best.clusters, null);

  const schedule = searchQuickly(query, best, request);
  if (schedule) {
    if (request.shouldStop()) return answer(best.clusters, null);
    if (goal === 'probe') giveUpAfter(schedule, PROBE_POLLS);
    if (goal !== 'bound' && best.clusters.length > 0) giveUpAfter(schedule, GLEANING_POLLS);
    await searchInParallel<Cluster[]>(
      schedule,
      request,
      (part): Task => ({ schedule: part, threshold: best.threshold, goal }),
      (found) => found.forEach((cluster) => best.add(cluster)),
    );
    if (!isComplete(schedule)) return answer(best.clusters, null);
  }
  const least = best.clusters.length > 0 ? -best.clusters[0].profit - groupDual : 0;
  return answer(best.clusters, least - roundoffOf(instance));
}

/** Without costs, only the apart pairs keep services out of the best cluster. */
function priceFeasibility({ apart, duals, groupDual, improves }: Request): PricingAnswer {
  const services = [...duals.keys()];
  let best = heaviestCompatible(services, (service) => duals[service], rivalsOf(duals.length, apart));
  if (best.services.length === 0) {
    const lone = services.reduce((a, b) => (duals[b] > duals[a] ? b : a));
    best = { services: [lone], profit: duals[lone] };
  }
  const bound = -best.profit - groupDual;
  return answer(improves(bound) ? [best] : [], bound);
}

function answer(clusters: readonly Cluster[], bound: number | null): PricingAnswer {
  return { columns: clusters.map(({ services }) => ({ group: services })), bound };
}

/**
 * Exact pricing without a MIP. Once a cluster's clients are fixed, its best services follow, so it searches
 * the closed sets of clients.
 */
export const closureOracle = defineOracle<BicliqueInstance>({
  name: 'closure',
  exact: true,
  pricesFeasibility: true,
  price,
  work,
});
