// A `list` step: the sets of clients that the clusters of a solution below the goal can reach.
import { exactly, expectLength, type Fields, Malformed, quotient, Rejected, sum } from '../../fields.js';
import type { Listed, ListTerms, Pricing } from '../../rules.js';
import { searchClusters } from './clusters.js';
import { SetList, type Thinning } from './k-median.js';
import type { Tariff } from './tariff.js';

/** A child's name has one digit for its number of strays. */
const MOST_STRAYS = 9;

/**
 * The floor is checked without the cuts. Then no cluster is worth more than `highest`, also the one that is left without some member. So
 * a member of a cluster worth `least` gains at least the difference.
 */
export function listSets(
  tariffOf: (request: Pricing) => Tariff,
  request: Pricing,
  { goal, most, least, step }: ListTerms,
): (Listed | null)[] {
  const { pieces, scale, tick } = request;
  const tariff = tariffOf(request);
  const { refunds } = tariff;
  const highest = Math.max(0, request.threshold);
  const leastGain = Math.min(least - highest, 1);
  const limit = goal + sum(refunds);
  pieces.forEach((_, place) => request.visit([place]));
  if (!step.has('strays')) {
    const list = new SetList(tariff, tick);
    collect(list, tariff, request, { least, highest, leastGains: pieces.map(() => leastGain) });
    return list.tops(most, 0, limit);
  }

  tariff.search({ threshold: highest, leastGains: pieces.map(() => 1), tick }, (set) =>
    searchClusters(request, set, highest, refuteFloor),
  );
  const thinning = thinningOf(step.object('strays'), pieces.length);
  const [own, other] = [BigInt(scale), BigInt(thinning.scale)];
  /** What each piece's dual would pay for, times the scale. */
  const worths = pieces.map(({ profit }, piece) => BigInt(profit) + own * BigInt(refunds[piece]));
  // Under prices that are no lower, a stray is worth at most its profit. So each takes so much of what the clusters may lack of the highest.
  const lack = other * BigInt(highest) - own * BigInt(thinning.profit);
  if (lack <= 0n || worths.some((worth, piece) => own * BigInt(thinning.prices[piece]) < other * worth))
    throw new Rejected('the prices of its strays are too low, or their profit is too high');
  const mostStrays = Math.max(0, Math.min(most, Number((other * BigInt(highest - least)) / lack)));
  if (mostStrays > MOST_STRAYS) throw new Rejected(`it leaves room for more than ${MOST_STRAYS} strays`);
  const raised = {
    ...request,
    scale: thinning.scale,
    threshold: thinning.profit,
    pieces: pieces.map((piece, at) => ({
      ...piece,
      profit: exactly(thinning.prices[at] - exactly(thinning.scale * refunds[at])),
    })),
  };
  // A member pays no more than leaves it the least gain under the duals.
  const leastGains = worths.map((worth, piece) => {
    const spare = exactly(worth) - leastGain;
    return spare < 0 ? Infinity : exactly(thinning.prices[piece] - thinning.scale * quotient(spare, scale));
  });
  const list = new SetList(tariff, tick, thinning);
  collect(list, tariffOf(raised), raised, { least: thinning.profit + 1, highest: Infinity, leastGains });
  // A single node would keep its parent's name.
  return [...list.tops(most, mostStrays, limit), null];
}

function refuteFloor(): never {
  throw new Rejected('a cluster has a net cost below the floor');
}

function thinningOf(given: Fields, pieces: number): Thinning {
  const [scale, prices, profit] = [given.whole('scale'), given.wholes('prices'), given.whole('profit')];
  if (scale < 1) throw new Malformed('"scale" must be at least 1');
  expectLength(prices, pieces, 'prices of strays');
  return { scale, prices, profit };
}

/** Lists the sets of the clusters that are worth at least `least`, and whose members have their least gains. */
function collect(
  list: SetList,
  { graph, search }: Tariff,
  request: Pricing,
  { least, highest, leastGains }: { least: number; highest: number; leastGains: readonly number[] },
): void {
  const hasRivals = request.pieces.some(({ rivals }) => rivals.length > 0);
  search({ threshold: Math.min(least - 1, highest), leastGains, tick: request.tick }, (set) => {
    const { members, spared, gain } = set;
    let { worth } = set;
    const budget = worth - least;
    if (hasRivals) {
      worth = 0;
      searchClusters(request, set, 0, (_, better) => (worth = better));
    }
    if (worth > highest) refuteFloor();
    if (worth < least) return;
    // A cluster with a member that loses is worth at most `worth` less that loss.
    const possible = members.filter((piece) => worth + Math.min(0, gain(piece)) >= least);
    // A cluster that spares further clients belongs to another set. So those that lose must reach what the others do not.
    const gaining = members.filter((piece) => gain(piece) >= 0);
    if (graph.countSpared(possible) === spared && graph.canComplete(gaining, possible, gain, budget))
      list.add(possible, graph.clients - spared);
  });
}
