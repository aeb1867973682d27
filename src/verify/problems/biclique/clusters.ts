import { sum } from '../../fields.js';
import type { Pricing } from '../../rules.js';
import type { ClosedSet } from './tariff.js';

/**
 * Hands on the clusters of gaining members, without two rivals, whose gains sum to more than the threshold. `take`
 * returns the threshold from then on.
 */
export function searchClusters(
  { pieces, tick }: Pricing,
  { members, gain }: ClosedSet,
  threshold: number,
  take: (cluster: readonly number[], worth: number) => number,
): void {
  const cluster: number[] = [];
  function extend(worth: number, candidates: readonly number[]): void {
    tick();
    if (worth + sum(candidates.map(gain)) <= threshold) return;
    if (candidates.length === 0) return void (threshold = take(cluster, worth));
    const [piece, ...rest] = candidates;
    cluster.push(piece);
    extend(
      worth + gain(piece),
      rest.filter((other) => !pieces[piece].rivals.includes(other)),
    );
    cluster.pop();
    extend(worth, rest);
  }
  // With rivals first, the sum of the remaining gains is soon exact.
  const gaining = members.filter((piece) => gain(piece) > 0);
  extend(
    0,
    gaining.sort((a, b) => pieces[b].rivals.length - pieces[a].rivals.length),
  );
}
