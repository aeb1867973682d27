// AssemblyScript.
import { allocate, intAt, read, realAt, release, setInt, setReal } from './state';

/** Up to this length, insertion is quicker than merging. */
const SHORT = 128;

/** A stable sort by rising profit, so that every thread sees the same order whatever its threshold has removed. */
export function sortByProfit(list: usize, profits: usize, length: i32): void {
  if (length <= SHORT) {
    insertEach(list, profits, length);
    return;
  }
  const half = length >> 1;
  sortByProfit(list, profits, half);
  sortByProfit(list + (half << 2), profits + (half << 3), length - half);
  merge(list, profits, half, length);
  read(length << 6);
}

function insertEach(list: usize, profits: usize, length: i32): void {
  for (let next = 1; next < length; next++) {
    const client = intAt(list, next);
    const profit = realAt(profits, next);
    let place = next;
    for (; place > 0 && realAt(profits, place - 1) > profit; place--) {
      setInt(list, place, intAt(list, place - 1));
      setReal(profits, place, realAt(profits, place - 1));
    }
    setInt(list, place, client);
    setReal(profits, place, profit);
  }
}

/** Merges the sorted entries before `half` with those from there on. The first go to scratch space. */
function merge(list: usize, profits: usize, half: i32, length: i32): void {
  const firstList = allocate(half << 2);
  const firstProfits = allocate(half << 3);
  memory.copy(firstList, list, half << 2);
  memory.copy(firstProfits, profits, half << 3);
  for (let place = 0, first = 0, second = half; first < half; place++) {
    if (second < length && realAt(profits, second) < realAt(firstProfits, first)) {
      setInt(list, place, intAt(list, second));
      setReal(profits, place, realAt(profits, second++));
    } else {
      setInt(list, place, intAt(firstList, first));
      setReal(profits, place, realAt(firstProfits, first++));
    }
  }
  release(firstList);
}
