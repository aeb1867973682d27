import type { Network } from './network.js';
import { SINK, SOURCE } from './unfold.js';

/** The arcs at the two ends, and those among the `degree` of least reduced cost into or out of some state. */
export function promisingArcs(network: Network, reducedCosts: Float64Array, degree: number): Int32Array {
  const { tail, head, states } = network;
  const limitsAt = (end: Int32Array): Float64Array => {
    // By state, its least reduced costs in falling order.
    const least = new Float64Array(states * degree).fill(Infinity);
    for (let arc = 0; arc < end.length; arc++) {
      const cost = reducedCosts[arc];
      let place = end[arc] * degree;
      if (cost >= least[place]) continue;
      for (const last = place + degree - 1; place < last && least[place + 1] > cost; place++)
        least[place] = least[place + 1];
      least[place] = cost;
    }
    return least;
  };
  const [leaving, entering] = [limitsAt(tail), limitsAt(head)];
  const kept = new Int32Array(tail.length);
  let count = 0;
  for (let arc = 0; arc < tail.length; arc++) {
    const limit = Math.max(leaving[tail[arc] * degree], entering[head[arc] * degree]);
    if (reducedCosts[arc] <= limit || tail[arc] === SOURCE || head[arc] === SINK) kept[count++] = arc;
  }
  return kept.subarray(0, count);
}
