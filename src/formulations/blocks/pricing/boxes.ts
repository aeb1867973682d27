import type { Awaitable } from '../../../model/control.js';
import type { Box } from '../../../model/decision.js';
import type { BlockAnswer } from '../../../pricing/oracles/blocks/solver.js';
import { isInBox, type Region } from '../restriction.js';

/** Solves a block within some bounds, for the points that cost less than `below`. */
export type RegionSolver = (region: Region, below: number) => Awaitable<BlockAnswer>;

/** What the master pays for a point within a box. */
export interface Bonus {
  readonly box: Box;
  readonly dual: number;
}

/**
 * The least of cost − Σ bonuses over a block, by splitting its bounds until each box holds all of a part or none of it. Before
 * that, a part's bound counts every bonus that it might get. `take` gets the points and says if one improves, which ends the search.
 */
export async function priceWithBoxes(
  region: Region,
  bonuses: readonly Bonus[],
  below: number,
  solve: RegionSolver,
  take: (answer: BlockAnswer) => boolean,
): Promise<number> {
  const { lower, upper } = region;
  const cuts = ([index, least]: Box[number]): boolean => lower[index] < least;
  const met = bonuses.filter(({ box }) => box.every(([index, least]) => upper[index] >= least));
  const open = met.filter(({ box }) => box.some(cuts));
  const most = met.reduce(
    (sum, bonus) => sum + (open.includes(bonus) ? Math.max(0, bonus.dual) : bonus.dual),
    0,
  );
  const answer = await solve(region, below + most);
  const [bound, [best]] = [answer.bound - most, answer.points];
  if (take(answer) || open.length === 0 || !best) return bound;

  const overrates = ({ box, dual }: Bonus): number => (isInBox(box, best) === dual > 0 ? 0 : Math.abs(dual));
  const worst = open.reduce((a, b) => (overrates(b) > overrates(a) ? b : a));
  const [index, least] = worst.box.find(cuts) as Box[number];
  let improved = false;
  let lowest = Infinity;
  for (const part of [
    { lower: lower.with(index, least), upper },
    { lower, upper: upper.with(index, least - 1) },
  ]) {
    if (improved) return bound;
    lowest = Math.min(
      lowest,
      await priceWithBoxes(part, met, below, solve, (found) => (improved = take(found) || improved)),
    );
  }
  return Math.max(bound, lowest);
}
