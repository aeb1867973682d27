const exceeds = (a, b) => a !== null && b !== null && a > b + 1e-6 * Math.max(1, Math.abs(b));

/** values.tsv gives relaxations to two decimals. */
const relaxationTolerance = 0.011;

/**
 * Says how a result contradicts itself or the known values of its instance, or returns null.
 * `known` may hold `optimum`, `root_relaxation`, and the objectives of solutions: `best_found`, `published`.
 */
export function contradiction(result, known) {
  const { status, objective, root } = result;
  const optimum = known.optimum ?? null;
  const solutions = [objective, optimum, known.best_found ?? null, known.published ?? null];
  if (status === 'infeasible' && solutions.some((value) => value !== null)) {
    return 'it is called infeasible, but has a solution';
  }
  const beats = result.sense === 'min' ? (a, b) => exceeds(b, a) : exceeds;
  const side = result.sense === 'min' ? 'lowerBound' : 'upperBound';
  for (const bound of [result[side], root[side]]) {
    const better = solutions.find((value) => beats(value, bound));
    if (better !== undefined) return `the bound ${bound} excludes a solution of value ${better}`;
  }
  if (beats(objective, optimum)) return `the solution of value ${objective} beats the optimum ${optimum}`;
  if (
    status === 'optimal' &&
    (objective === null || result[side] === null || beats(result[side], objective))
  ) {
    return `${objective} is called optimal with the bound ${result[side]}`;
  }
  const comparable = root.relaxation !== null && typeof known.root_relaxation === 'number';
  if (comparable && Math.abs(root.relaxation - known.root_relaxation) > relaxationTolerance) {
    return `the root relaxation is ${root.relaxation}, not ${known.root_relaxation}`;
  }
  return null;
}
