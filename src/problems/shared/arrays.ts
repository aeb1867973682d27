/** The first index below `count` with the highest score. */
export function argMax(count: number, score: (index: number) => number): number {
  let best = 0;
  let highest = -Infinity;
  for (let index = 0; index < count; index++) {
    const value = score(index);
    if (value <= highest) continue;
    best = index;
    highest = value;
  }
  return best;
}

/** The indices at which a list holds a value. */
export function indicesOf(list: ArrayLike<number>, value: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < list.length; index++) if (list[index] === value) indices.push(index);
  return indices;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function innerProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}
