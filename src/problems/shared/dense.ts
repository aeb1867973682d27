// Dense linear algebra on flat arrays, row after row.

/** The inner product of `length` entries of two arrays. */
export function dot(a: Float64Array, aAt: number, b: Float64Array, bAt: number, length: number): number {
  let even = 0;
  let odd = 0;
  let index = 1;
  for (; index < length; index += 2) {
    even += a[aAt + index - 1] * b[bAt + index - 1];
    odd += a[aAt + index] * b[bAt + index];
  }
  return index === length ? even + odd + a[aAt + index - 1] * b[bAt + index - 1] : even + odd;
}

/** Adds `factor` times `length` entries of `source` to those of `target`. */
export function addScaled(
  target: Float64Array,
  targetAt: number,
  factor: number,
  source: Float64Array,
  sourceAt: number,
  length: number,
): void {
  for (let index = 0; index < length; index++) target[targetAt + index] += factor * source[sourceAt + index];
}

/** Writes Σ weights[j] · vector j, over `count` vectors of `rank` entries. `rank` is a multiple of 4. */
export function combine(
  target: Float64Array,
  targetAt: number,
  weights: Float64Array,
  weightsAt: number,
  count: number,
  vectors: Float64Array,
  rank: number,
): void {
  const end = weightsAt + count;
  for (let block = 0; block < rank; block += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let index = weightsAt, at = block; index < end; index++, at = (at + rank) | 0) {
      const weight = weights[index];
      first += weight * vectors[at];
      second += weight * vectors[(at + 1) | 0];
      third += weight * vectors[(at + 2) | 0];
      fourth += weight * vectors[(at + 3) | 0];
    }
    target[targetAt + block] = first;
    target[targetAt + block + 1] = second;
    target[targetAt + block + 2] = third;
    target[targetAt + block + 3] = fourth;
  }
}

/**
 * A bound on b·z − ½ zᵀHz over |z_i| ≤ 1, or Infinity unless H is positive definite. `matrix` has `size` + 1
 * rows of `size` entries, the lower triangle of H and then b, and is overwritten.
 *
 * With H = LLᵀ the maximum over all real z is ½ |L⁻¹b|². A Cholesky factorisation that succeeds in floating
 * point is exact for a matrix whose entries differ by at most (size + 1) ε √(H_ii H_jj); the last term pays
 * for that, so rounding cannot make the bound too low.
 */
export function concaveMaximum(matrix: Float64Array, size: number, shouldStop: () => boolean): number {
  let trace = 0;
  for (let row = 0; row <= size; row++) {
    const at = row * size;
    for (let column = 0; column < row; column++) {
      const known = dot(matrix, at, matrix, column * size, column);
      matrix[at + column] = (matrix[at + column] - known) / matrix[column * size + column];
    }
    if (row === size) break;
    const pivot = matrix[at + row] - dot(matrix, at, matrix, at, row);
    if (!(pivot > 0) || (row > 100 && shouldStop())) return Infinity;
    trace += matrix[at + row];
    matrix[at + row] = Math.sqrt(pivot);
  }
  const square = dot(matrix, size * size, matrix, size * size, size);
  const maximum = square / 2 + (size + 2) ** 2 * Number.EPSILON * (trace + square);
  return Number.isNaN(maximum) ? Infinity : maximum;
}

/** How many rows are transposed side by side, so that reads and writes both stay in the cache. */
const BAND = 16;

/** The transpose of a matrix of `rows` rows. */
export function transpose(matrix: Float64Array, rows: number, columns: number): Float64Array {
  const result = new Float64Array(matrix.length);
  for (let first = 0; first < rows; first += BAND) {
    const end = Math.min(rows, first + BAND);
    for (let column = 0; column < columns; column++) {
      for (let row = first; row < end; row++) result[column * rows + row] = matrix[row * columns + column];
    }
  }
  return result;
}
