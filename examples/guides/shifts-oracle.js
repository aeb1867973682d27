import { searchOracle } from 'branch-and-price';

// Tries every shift that fits. `reducedCost` includes the price of overtime.
function* search({ duals, reducedCost }, sink) {
  function* extend(group) {
    for (let node = (group.at(-1) ?? -1) + 1; node < duals.length; node++) {
      const grown = [...group, node];
      const value = reducedCost(grown);
      if (value === null) continue;
      sink.take(grown, -value);
      yield* extend(grown);
    }
    if (group.length === 1) yield Infinity;
  }
  yield* extend([]);
  return true;
}

export default {
  ...searchOracle('all-shifts', search),
  module: import.meta.url,
  pricesVariables: true,
  pricesFeasibility: true,
};
