import { Lookout, UNSTOPPED } from '../../shared/lookout.js';

/** About the steps that the dynamic program takes for one position. */
const POSITION_STEPS = 200;

/**
 * The cost of the interval from one position up to another. It must be Monge: for a ≤ b ≤ c ≤ d,
 * cost(a, c) + cost(b, d) ≤ cost(a, d) + cost(b, c). An empty interval costs 0.
 */
export type IntervalCost = (from: number, to: number) => number;

export interface Split {
  /** The borders of the intervals, from 0 to the length. */
  readonly cuts: readonly number[];
  /** No split into that many intervals costs less. */
  readonly bound: number;
  /** Whether a stop came first, so that the cuts need not be the best. */
  readonly stopped?: boolean;
}

/**
 * Cuts a sequence into at most `parts` intervals at least cost, in time that does not depend on `parts`: the
 * dynamic program is run with a toll on each interval instead, and the toll is found by bisection (Aggarwal,
 * Schieber and Tokuyama). With whole-number costs the split is exactly optimal.
 */
export function splitSequence(
  length: number,
  parts: number,
  cost: IntervalCost,
  integral: boolean,
  control = UNSTOPPED,
): Split {
  const each = new Array<number>(length + 1).fill(0).map((_, position) => position);
  if (length <= parts) return { cuts: each, bound: totalCost(each, cost) };
  const lookout = new Lookout(control);
  // Each of these splits is optimal at its toll. The first has too many intervals, and the second does not.
  let [many, few] = [each, [0, length]];
  let [low, high] = [0, cost(0, length)];
  const resolution = integral ? 0.25 : 1e-12 * high;
  while (high - low > Math.max(resolution, 1e-15 * high) && few.length - 1 < parts) {
    const toll = (low + high) / 2;
    const cuts = splitWithToll(length, cost, toll, lookout);
    if (!cuts) break;
    if (cuts.length - 1 > parts) [many, low] = [cuts, toll];
    else [few, high] = [cuts, toll];
  }
  const bound = totalCost(few, cost) - high * (parts - (few.length - 1));
  if (lookout.stopped) return { cuts: few, bound: Math.max(0, bound - 1e-9 * high * parts), stopped: true };
  return { cuts: splice(many, few, parts), bound };
}

export function totalCost(cuts: readonly number[], cost: IntervalCost): number {
  return cuts.reduce((sum, cut, index) => (index === 0 ? 0 : sum + cost(cuts[index - 1], cut)), 0);
}

/** The best split into any number of intervals, each of which pays the toll. Null after a stop. */
function splitWithToll(length: number, cost: IntervalCost, toll: number, lookout: Lookout): number[] | null {
  const least = new Float64Array(length + 1);
  const previous = new Int32Array(length + 1);
  const via = (from: number, to: number): number => least[from] + cost(from, to) + toll;
  // A later start that is once the better stays so. The queue holds the starts that are best for some end to
  // come, each with the first such end.
  const starts = [0];
  const firstEnds = [1];
  for (let end = 1, head = 0; end <= length; end++) {
    if (lookout.stopsAfter(POSITION_STEPS)) return null;
    while (head + 1 < starts.length && firstEnds[head + 1] <= end) head++;
    previous[end] = starts[head];
    least[end] = via(starts[head], end);
    const beatsLast = (at: number): boolean => via(end, at) < via(starts[starts.length - 1], at);
    while (starts.length > head + 1 && beatsLast(firstEnds[starts.length - 1])) {
      starts.pop();
      firstEnds.pop();
    }
    let [low, high] = [end + 1, length + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (beatsLast(middle)) high = middle;
      else low = middle + 1;
    }
    if (low > length) continue;
    starts.push(end);
    firstEnds.push(low);
  }
  const cuts = [length];
  for (let cut = length; cut > 0; cut = previous[cut]) cuts.push(previous[cut]);
  return cuts.reverse();
}

/**
 * Joins the head of one optimal split to the tail of another where an interval of the first lies within one
 * of the second. By the Monge property the result is optimal too, and it has exactly `parts` intervals.
 */
function splice(many: readonly number[], few: readonly number[], parts: number): readonly number[] {
  const lacking = parts - (few.length - 1);
  if (lacking === 0) return few;
  let interval = 0;
  while (many[interval + lacking + 1] > few[interval + 1]) interval++;
  return [...many.slice(0, interval + lacking + 1), ...few.slice(interval + 1)];
}
