// AssemblyScript.
import { spend } from './state';

/** Up to this length, selection is quicker than partitioning. */
const SHORT = 32;

/**
 * Brings the `wanted` least of some distinct 64-bit keys to the front, in rising order. Each is a value in the
 * upper half and an index in the lower, so every thread sees the same order whatever its threshold has removed.
 */
export function sortByKey(keys: usize, length: i32, wanted: i32): void {
  if (wanted <= 0) return;
  spend(length << 4);
  if (length > SHORT) {
    const split = partition(keys, length);
    sortByKey(keys, split, min(split, wanted));
    sortByKey(keys + (split << 3), length - split, wanted - split);
    return;
  }
  const end = keys + (length << 3);
  for (let place = keys; place < keys + (min(wanted, length) << 3); place += 8) {
    let least = load<i64>(place);
    for (let other = place + 8; other < end; other += 8) {
      const key = load<i64>(other);
      store<i64>(other, max(key, least));
      least = min(key, least);
    }
    store<i64>(place, least);
  }
}

/** Returns how many keys, now at the front, are at most the mean of two of them: some, but not all. */
function partition(keys: usize, length: i32): i32 {
  const pivot = (load<u64>(keys + ((length / 3) << 3)) + load<u64>(keys + ((length >> 1) << 3))) >> 1;
  let split = 0;
  for (let index = 0; index < length; index++) {
    const key = load<u64>(keys + (index << 3));
    store<u64>(keys + (index << 3), load<u64>(keys + (split << 3)));
    store<u64>(keys + (split << 3), key);
    split += <i32>(key <= pivot);
  }
  return split;
}
