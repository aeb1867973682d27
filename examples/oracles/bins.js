import { searchOracle } from 'branch-and-price';

// Branch and bound for bin packing. A bin's gain is Σ duals + groupDual − 1.
function* search({ duals, groupDual, cost }, sink) {
  const rest = Array(duals.length + 1).fill(0);
  for (let node = duals.length - 1; node >= 0; node--) rest[node] = rest[node + 1] + Math.max(0, duals[node]);
  function extend(group, gain) {
    if (cost(group) === null) return; // Too heavy, or it holds an apart pair.
    sink.take(group, gain);
    for (let node = group.at(-1) + 1; node < duals.length && gain + rest[node] > sink.threshold; node++) {
      extend([...group, node], gain + duals[node]);
    }
  }
  for (const first of duals.keys()) {
    yield groupDual - 1 + rest[first]; // No bin that is still to come gains more.
    extend([first], groupDual - 1 + duals[first]);
  }
  return true;
}

export default { ...searchOracle('bins', search), module: import.meta.url };
