import type { Solution } from '../../api.js';
import { type BinPackingInstance, heaviestFirst } from './instance.js';

/** Best fit decreasing: each item, the heaviest first, goes into the fullest bin that has room for it. */
export function bestFit(instance: BinPackingInstance): Solution {
  const bins: number[][] = [];
  const rooms: number[] = [];
  for (const item of heaviestFirst(instance)) {
    const weight = instance.weights[item];
    let best = -1;
    for (let bin = 0; bin < rooms.length; bin++) {
      if (rooms[bin] >= weight && (best < 0 || rooms[bin] < rooms[best])) best = bin;
    }
    if (best < 0) best = bins.push([]) - 1;
    bins[best].push(item);
    rooms[best] = (rooms[best] ?? instance.capacity) - weight;
  }
  return bins.map((items) => ({ items }));
}

/**
 * Martello and Toth's bound L2. Each item above half the capacity needs a bin of its own. For any small
 * weight w, the small items of at least w can use only those of these bins that have room for w, and further
 * ones.
 */
export function fewestBins({ capacity, weights }: BinPackingInstance): number {
  const falling = weights.toSorted((a, b) => b - a);
  const rooms = falling.filter((weight) => 2 * weight > capacity).map((weight) => capacity - weight);
  const large = rooms.length;
  let excess = 0;
  let bound = Math.max(large, Math.min(1, weights.length));
  for (const weight of falling.slice(large)) {
    while (rooms.length > 0 && rooms[rooms.length - 1] >= weight) excess -= rooms.pop() ?? 0;
    excess += weight;
    bound = Math.max(bound, large + Math.ceil(excess / capacity));
  }
  return bound;
}
