// AssemblyScript. High powers of a matrix's Gram matrix, in 32-bit floats. They only guide the semidefinite bound.
import { allocateZeroed, layOut } from './state';

/** By row: the matrix B, and after `raise` a multiple of B · (BᵀB)^q. */
export let matrix: usize = 0;
export let raised: usize = 0;
let rows: i32 = 0;
let columns: i32 = 0;
let power: usize = 0;
let spare: usize = 0;

/** Both numbers are multiples of 8. */
export function layOutGram(rowCount: i32, columnCount: i32): void {
  layOut(0, 0, false);
  rows = rowCount;
  columns = columnCount;
  matrix = allocateZeroed((rows * columns) << 2);
  raised = allocateZeroed((rows * columns) << 2);
  power = allocateZeroed((columns * columns) << 2);
  spare = allocateZeroed((columns * columns) << 2);
}

/** For q = 2^squarings. Returns the logarithm of what `raised` has been divided by. */
export function raise(squarings: i32): f64 {
  let logDivisor = gram(matrix, rows);
  for (let count = 0; count < squarings; count++) logDivisor = 2 * logDivisor + gram(power, columns);
  const width = columns << 2;
  for (let column = 0; column < width; column += 32) {
    for (let row = 0; row < rows * width; row += 4 * width)
      multiply(raised + row + column, matrix + row, width, 4, power + column, columns);
  }
  return logDivisor;
}

/** Sets `power` to AᵀA divided by its trace, and returns the logarithm of that. */
function gram(a: usize, length: i32): f64 {
  const into = spare;
  const width = columns << 2;
  for (let column = 0; column < columns; column += 8) {
    for (let row = 0; row < column + 8; row += 4)
      multiply(into + row * width + (column << 2), a + (row << 2), 4, width, a + (column << 2), length);
  }
  let trace: f32 = 0;
  for (let row = 0; row < columns; row++) trace += load<f32>(into + row * (width + 4));
  const factor = <f32>1 / trace;
  for (let row = 0; row < columns; row++) {
    for (let column = row; column < columns; column++) {
      const value = factor * load<f32>(into + row * width + (column << 2));
      store<f32>(into + row * width + (column << 2), value);
      store<f32>(into + column * width + (row << 2), value);
    }
  }
  spare = power;
  power = into;
  return Math.log(trace);
}

/** Four rows and eight columns of a product, each a sum of so many terms. The left factor's entries are `down` and `across` bytes apart. */
function multiply(into: usize, left: usize, down: i32, across: i32, right: usize, terms: i32): void {
  const width = columns << 2;
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  for (const end = right + terms * width; right < end; right += width, left += across) {
    const first = v128.load(right);
    const second = v128.load(right, 16);
    let factor = v128.load32_splat(left);
    a = f32x4.add(a, f32x4.mul(factor, first));
    b = f32x4.add(b, f32x4.mul(factor, second));
    factor = v128.load32_splat(left + down);
    c = f32x4.add(c, f32x4.mul(factor, first));
    d = f32x4.add(d, f32x4.mul(factor, second));
    factor = v128.load32_splat(left + 2 * down);
    e = f32x4.add(e, f32x4.mul(factor, first));
    f = f32x4.add(f, f32x4.mul(factor, second));
    factor = v128.load32_splat(left + 3 * down);
    g = f32x4.add(g, f32x4.mul(factor, first));
    h = f32x4.add(h, f32x4.mul(factor, second));
  }
  v128.store(into, a);
  v128.store(into, b, 16);
  v128.store(into + width, c);
  v128.store(into + width, d, 16);
  v128.store(into + 2 * width, e);
  v128.store(into + 2 * width, f, 16);
  v128.store(into + 3 * width, g);
  v128.store(into + 3 * width, h, 16);
}
