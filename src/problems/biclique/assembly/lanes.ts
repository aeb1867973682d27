// AssemblyScript. A row of small whole numbers of type T, one for each candidate of a search, in SIMD lanes.
// Including a candidate subtracts a few rows of a table from it, which updates all the others at once.
import { allocate, allocateZeroed, intAt, setInt, spend } from './state';

/** The bytes of a row: a multiple of 32. */
export let rowBytes: i32 = 0;
export let table: usize = 0;
/** The addresses of the rows being subtracted. */
let taken: usize = 0;

export function layOutTable(rows: i32, bytes: i32): void {
  rowBytes = (bytes + 31) & ~31;
  table = allocateZeroed(rows * rowBytes);
  taken = allocate(rows << 2);
}

export function laneAt<T>(row: usize, index: i32): i32 {
  return <i32>load<T>(row + index * sizeof<T>());
}

export function setLane<T>(row: usize, index: i32, value: i32): void {
  store<T>(row + index * sizeof<T>(), <T>value);
}

/** The least value of T. Adding it to a lane turns the sign bit, which marks a candidate as passed over. */
export function signBit<T>(): i32 {
  return sizeof<T>() == 1 ? i8.MIN_VALUE : sizeof<T>() == 2 ? i16.MIN_VALUE : i32.MIN_VALUE;
}

/** Subtracts from `from` the table's rows that are in the bitset `had` and not in `kept`. */
export function subtractRows<T>(into: usize, from: usize, had: usize, kept: usize, bitBytes: i32): void {
  const bytes = rowBytes;
  const rows = taken;
  let count = 0;
  for (let at = 0; at < bitBytes; at += 8) {
    const first = <i32>table + (at << 3) * bytes;
    for (let word = load<u64>(had + at) & ~load<u64>(kept + at); word != 0; word &= word - 1) {
      inline.always(setInt(rows, count++, first + <i32>ctz(word) * bytes));
    }
  }
  let at = 0;
  for (; at + 128 <= bytes; at += 128) inline.always(subtractBlock<T>(into, from, at, count, 8));
  if (bytes - at == 96) inline.always(subtractBlock<T>(into, from, at, count, 6));
  else if (bytes - at == 64) inline.always(subtractBlock<T>(into, from, at, count, 4));
  else if (bytes - at == 32) inline.always(subtractBlock<T>(into, from, at, count, 2));
  inline.always(spend(200 + bitBytes + (count + 8) * (bytes >> 3)));
}

/** Up to eight vectors at a time, which stay in registers. Once inlined, the tests of `width` vanish. */
function subtractBlock<T>(into: usize, from: usize, at: i32, count: i32, width: i32): void {
  const rows = taken;
  const start = from + at;
  let a = v128.load(start);
  let b = v128.load(start, 16);
  let c = width > 2 ? v128.load(start, 32) : a;
  let d = width > 2 ? v128.load(start, 48) : a;
  let e = width > 4 ? v128.load(start, 64) : a;
  let f = width > 4 ? v128.load(start, 80) : a;
  let g = width > 6 ? v128.load(start, 96) : a;
  let h = width > 6 ? v128.load(start, 112) : a;
  for (let index = 0; index < count; index++) {
    const row = <usize>(inline.always(intAt(rows, index)) + at);
    a = v128.sub<T>(a, v128.load(row));
    b = v128.sub<T>(b, v128.load(row, 16));
    if (width > 2) c = v128.sub<T>(c, v128.load(row, 32));
    if (width > 2) d = v128.sub<T>(d, v128.load(row, 48));
    if (width > 4) e = v128.sub<T>(e, v128.load(row, 64));
    if (width > 4) f = v128.sub<T>(f, v128.load(row, 80));
    if (width > 6) g = v128.sub<T>(g, v128.load(row, 96));
    if (width > 6) h = v128.sub<T>(h, v128.load(row, 112));
  }
  const end = into + at;
  v128.store(end, a);
  v128.store(end, b, 16);
  if (width > 2) v128.store(end, c, 32);
  if (width > 2) v128.store(end, d, 48);
  if (width > 4) v128.store(end, e, 64);
  if (width > 4) v128.store(end, f, 80);
  if (width > 6) v128.store(end, g, 96);
  if (width > 6) v128.store(end, h, 112);
}

/** A bit for each lane of the 32 bytes at `at` that equals those of `value`. */
export function lanesEqual<T>(at: usize, value: v128): i32 {
  const upper = v128.bitmask<T>(v128.eq<T>(v128.load(at, 16), value));
  return v128.bitmask<T>(v128.eq<T>(v128.load(at), value)) | (upper << (16 / sizeof<T>()));
}

/** The same for the lanes that are greater. */
export function lanesAbove<T>(at: usize, value: v128): i32 {
  const upper = v128.bitmask<T>(v128.gt<T>(v128.load(at, 16), value));
  return v128.bitmask<T>(v128.gt<T>(v128.load(at), value)) | (upper << (16 / sizeof<T>()));
}
