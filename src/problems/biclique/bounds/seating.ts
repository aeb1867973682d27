import type { Control } from '../../../plugin/api.js';
import { flatten, lengthOf, transpose } from '../lists.js';
import type { Linear } from './linear.js';

/** About how many services a node of the circle's search has. */
const DEPTH = 6;
const MOST_SERVICES = 2000;
/** The first and the last temperature, as shares of what a swap usually changes. */
const [HOT, COLD] = [0.15, 0.02];

/**
 * The same instance with services that share few clients near each other in the circle. The search combines near ones, and
 * ends the sooner the more clients they reach. Any order is valid. It anneals by swaps, for about `work` steps.
 */
export function seated(linear: Linear, work: number, { random, shouldStop }: Control): Linear {
  const { clientsOf, clients, weights, own, k } = linear;
  const { length } = weights;
  if (length > MOST_SERVICES) return linear;
  const servicesOf = transpose(clientsOf, clients);
  const overlaps = new Float32Array(length * length);
  for (let client = 0; client < clients && !shouldStop(); client++) {
    // A client counts as often as the other services of a node spare it.
    const weight = (1 - lengthOf(servicesOf, client) / length) ** (DEPTH - 2);
    const services = servicesOf.entries.subarray(servicesOf.starts[client], servicesOf.starts[client + 1]);
    for (const one of services)
      for (let at = 0; at < services.length; at++) overlaps[one * length + services[at]] += weight;
  }
  const span = Math.min(DEPTH * k, (length - 1) >> 1);
  const order = Int32Array.from(weights.keys());
  /** What it adds if the service at `place` gives way to the one at `other`. */
  const change = (place: number, other: number): number => {
    const [going, coming] = [order[place] * length, order[other] * length];
    let total = 0;
    for (let step = -span; step <= span; step++) {
      let near = place + step;
      near += near < 0 ? length : near >= length ? -length : 0;
      if (step !== 0 && near !== other)
        total +=
          (span + 1 - Math.abs(step)) * (overlaps[coming + order[near]] - overlaps[going + order[near]]);
    }
    return total;
  };
  const swaps = work / (4 * span + 1);
  for (let swap = 0, usual = 0; swap < swaps && (swap % 1000 > 0 || !shouldStop()); swap++) {
    const [a, b] = [random.below(length), random.below(length)];
    const added = change(a, b) + change(b, a);
    usual += (Math.abs(added) - usual) / 100;
    if (added < -usual * HOT * (COLD / HOT) ** (swap / swaps) * Math.log(random.real()))
      [order[a], order[b]] = [order[b], order[a]];
  }
  return {
    ...linear,
    clientsOf: flatten(
      Array.from(order, (one) =>
        clientsOf.entries.subarray(clientsOf.starts[one], clientsOf.starts[one + 1]),
      ),
    ),
    weights: Float64Array.from(order, (one) => weights[one]),
    own: Float64Array.from(order, (one) => own[one]),
  };
}
