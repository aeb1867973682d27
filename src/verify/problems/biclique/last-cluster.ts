import { sum } from '../../fields.js';
import type { Tariff } from './tariff.js';

/**
 * Whether some cluster brings the payments below the limit, if each piece outside it pays its cap. Those with an infinite cap must
 * join. Payments only rise as a cluster grows, which bounds what further members can gain.
 */
export function hasLastCluster(
  { payments }: Tariff,
  caps: readonly number[],
  limit: number,
  tick: () => void,
): boolean {
  /** Tries the clusters of `members` and some of `open`. `outside` is the sum of the caps of all but the members. */
  function extend(members: readonly number[], open: readonly number[], outside: number): boolean {
    tick();
    const own = sum(payments(members));
    if (outside + own < limit) return true;
    const options = open.flatMap((piece) => {
      const paid = payments([piece, ...members]);
      const gain = caps[piece] - paid[0];
      return gain > 0 ? { piece, gain, others: sum(paid) - paid[0] } : [];
    });
    options.sort((a, b) => a.others - b.others);
    // Each option in turn is the last that joins.
    let gains = 0;
    return options.some(({ piece, gain, others }, at) => {
      gains += gain;
      const earlier = (): number[] => options.slice(0, at).map((option) => option.piece);
      return (
        outside + others - gains < limit && extend([...members, piece], earlier(), outside - caps[piece])
      );
    });
  }
  const [forced, open] = [true, false].map((must) =>
    [...caps.keys()].filter((piece) => (caps[piece] === Infinity) === must),
  );
  return extend(forced, open, sum(open.map((piece) => caps[piece])));
}
