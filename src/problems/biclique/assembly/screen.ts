// AssemblyScript. Finds the sets of a long list that may reach some profit, sixteen at a time. A table lookup in a vector gives
// the gains of four services, rounded up to seven bits. It is only for instances without a cost for each edge.
import { candidates, listPrices, listServices, listWeights, recordOf } from './candidates';
import { allocate, allocateZeroed, realAt, setInt } from './state';

let sets: i32 = 0;
/** The bytes of a bitset of services. Sums have 16 bits, so they must be at most 258. */
let width: i32 = 0;
/** For each block of 16 sets, and each byte of their bitsets: a vector of those bytes, with set j + 8 next to set j. */
let blocks: usize = 0;
/** For each four services and each of their subsets: their gains at one reach (f64), and the same in units (a byte). */
let gains: usize = 0;
let table: usize = 0;

/** Once the list's records are filled. */
export function layOutScreen(count: i32): void {
  sets = count;
  width = (listServices + 7) >> 3;
  gains = allocateZeroed(width << 8);
  table = allocate(width << 5);
  blocks = allocateZeroed((sets + 15) * width);
  for (let set = 0; set < sets; set++) {
    const lane = blocks + (set & ~15) * width + ((set & 7) << 1) + ((set >> 3) & 1);
    const bits = inline.always(recordOf(set)) + 4;
    for (let byte = 0; byte < width; byte++) store<u8>(lane + (byte << 4), load<u8>(bits + byte));
  }
}

/** Returns the unit. */
function fillTable(reach: i32): f64 {
  let most = 0.0;
  for (let service = 0; service < width << 3; service++) {
    const isService = service < listServices;
    const gain = isService ? realAt(listPrices, service) - realAt(listWeights, service) * <f64>reach : 0;
    const row = gains + ((service >> 2) << 7);
    const half = 8 << (service & 3);
    for (let at = row; at < row + half; at += 8) store<f64>(at + half, load<f64>(at) + max(0, gain));
    most = max(most, load<f64>(row + 2 * half - 8));
  }
  const unit = max(most / 126.9, f64.MIN_NORMAL_VALUE);
  for (let at = 0; at < width << 5; at++) store<u8>(table + at, <u8>ceil(realAt(gains, at) / unit));
  return unit;
}

/** Makes candidates of all sets with a profit of at least `least` at `listPrices`, and of some others. Returns how many. */
export function screen(least: f64): i32 {
  let count = 0;
  for (let first = 0; first < sets;) {
    // Reaches rise along the list, so no set of a block gains more than at the reach of its first.
    const reach = load<i32>(recordOf(first));
    let end = first + 16;
    for (let step = 1 << 28; step >= 16; step >>= 1)
      if (end + step - 16 < sets && load<i32>(recordOf(end + step - 16)) == reach) end += step;
    // A whole unit lies between this and what a set that fails it can have, which covers all rounding errors.
    const units = <i32>max(0, min(65535, floor(least / fillTable(reach))));
    count = screenBlocks(first, end, i16x8.splat(<i16>units), count);
    first = end;
  }
  return count;
}

function screenBlocks(first: i32, end: i32, least: v128, count: i32): i32 {
  const nibble = i8x16.splat(15);
  const rows = table;
  const last = rows + (width << 5);
  for (let at = blocks + first * width; first < end; first += 16) {
    let both = i16x8.splat(0);
    let upper = both;
    for (let row = rows; row < last; row += 32, at += 16) {
      const bytes = v128.load(at);
      const sum = i8x16.add(
        i8x16.swizzle(v128.load(row), v128.and(bytes, nibble)),
        i8x16.swizzle(v128.load(row, 16), v128.and(i16x8.shr_u(bytes, 4), nibble)),
      );
      both = i16x8.add(both, sum);
      upper = i16x8.add(upper, i16x8.shr_u(sum, 8));
    }
    const lower = i16x8.sub(both, i16x8.shl(upper, 8));
    let bits = i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.ge_u(lower, least), i16x8.ge_u(upper, least)));
    for (; bits != 0 && first + ctz(bits) < sets; bits &= bits - 1)
      inline.always(setInt(candidates, count++, first + ctz(bits)));
  }
  return count;
}
