import { sum } from '../../fields.js';
import type { Tariff } from './tariff.js';

/**
 * Whether some cluster brings the payments below the limit, if each piece outside it pays its cap. It tries the strays, which leave
 * out pieces whose `excesses` sum to at most `room`. A stray with a member that would pay no more outside can lose it, and is then a stray
 * again or has a listed set. Payments only rise as a cluster grows, which bounds what further members can gain.
 */
export function hasLastCluster(
  { payments }: Tariff,
  { caps, excesses, room }: { caps: readonly number[]; excesses: readonly number[]; room: number },
  limit: number,
  tick: () => void,
): boolean {
  /** Tries the clusters of `members` and some of `open`. `outside` is the sum of the caps of all but the members. */
  function extend(members: number[], open: number[], outside: number, left: number): boolean {
    tick();
    const own = sum(payments(members));
    if (outside + own < limit) return true;
    const options = open.flatMap((piece) => {
      const paid = payments([piece, ...members]);
      const gain = caps[piece] - paid[0];
      if (gain <= 0) left -= excesses[piece];
      return gain > 0 ? { piece, gain, others: sum(paid) - paid[0] } : [];
    });
    options.sort((a, b) => excesses[a.piece] - excesses[b.piece] || a.others - b.others);
    // Each option in turn is the last that joins.
    let gains = sum(options.map(({ gain }) => gain));
    for (let at = options.length - 1; at >= 0 && left >= 0; at--) {
      const { piece, gain, others } = options[at];
      if (outside + others - gains < limit) {
        const earlier = options.slice(0, at).map((option) => option.piece);
        if (extend([...members, piece], earlier, outside - caps[piece], left)) return true;
      }
      gains -= gain;
      left -= excesses[piece];
    }
    return false;
  }
  const [forced, open] = [true, false].map((must) =>
    [...caps.keys()].filter((piece) => excesses[piece] > room === must),
  );
  return extend(forced, open, sum(open.map((piece) => caps[piece])), room);
}
