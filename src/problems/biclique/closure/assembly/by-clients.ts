// AssemblyScript. Finds the closed sets that spare exactly t clients, for a small t, by
// sparing one at a time.
import {
  allocate,
  allocateZeroed,
  clients,
  gain,
  intAt,
  intersect,
  isSubset,
  members,
  needs,
  read,
  realAt,
  release,
  report,
  serviceBytes,
  services,
  setBit,
  setInt,
  setReal,
  sparing,
  spend,
  threshold,
} from './state';
import { sortByProfit } from './sort';

/**
 * For each byte of a bitset of services and each of its 256 values, the sum of those services'
 * positive gains.
 */
let gainTable: usize = 0;
let target: i32 = 0;
/** At the top, only clients from `firstTask` up to `endTask` are branched on. */
let firstTask: i32 = 0;
let endTask: i32 = 0;

/** Searches the closed sets that spare exactly `spared` clients and whose first client is in a range. */
export function searchByClients(spared: i32, from: i32, to: i32): void {
  target = spared;
  firstTask = from;
  endTask = to;
  const eligible = allocateZeroed(serviceBytes);
  for (let service = 0; service < services; service++) {
    if (intAt(needs, service) <= target) setBit(eligible, service);
  }
  fillGainTable();
  const everyone = allocate(clients << 2);
  for (let client = 0; client < clients; client++) setInt(everyone, client, client);
  read((clients << 2) + (services << 8));
  const profit = commonProfit(eligible, eligible);
  if (profit > threshold) expand(eligible, profit, everyone, clients, true);
  release(eligible);
}

function fillGainTable(): void {
  const bytes = ((services + 31) >> 5) << 2;
  gainTable = allocate(bytes << 11);
  for (let byte = 0; byte < bytes; byte++) {
    const row = gainTable + (byte << 11);
    setReal(row, 0, 0);
    for (let bit = 0; bit < 8; bit++) {
      const service = (byte << 3) + bit;
      const added = service < services ? max(0, gain(service, target)) : 0;
      for (let rest = 0; rest < 1 << bit; rest++) setReal(row, (1 << bit) + rest, realAt(row, rest) + added);
    }
  }
}

/** The profit of the services that are in both bitsets. */
function commonProfit(a: usize, b: usize): f64 {
  let profit = 0.0;
  let row = gainTable;
  for (let at = 0; at << 3 < services; at += 4, row += 8192) {
    const word = load<u32>(a + at) & load<u32>(b + at);
    const lower = load<f64>(row + ((word & 255) << 3)) + load<f64>(row + ((word >> 5) & 2040), 2048);
    profit +=
      lower + (load<f64>(row + ((word >> 13) & 2040), 4096) + load<f64>(row + ((word >> 21) & 2040), 6144));
  }
  return profit;
}

/**
 * Searches below the cluster `cluster`. Sparing a client drops the services that have it, so profits only
 * fall. Candidates are tried by rising profit, and a child inherits only the later ones.
 */
function expand(cluster: usize, profit: f64, candidates: usize, count: i32, isTop: bool): void {
  const bytes = serviceBytes;
  const list = allocate(count << 2);
  const profits = allocate(count << 3);
  let length = 0;
  let allowedLosses = count - target;
  for (let index = 0; index < count && allowedLosses >= 0; index++) {
    const client = intAt(candidates, index);
    const left = inline.always(commonProfit(cluster, sparing + client * bytes));
    setInt(list, length, client);
    setReal(profits, length, left);
    const stays = <i32>(left > threshold);
    length += stays;
    allowedLosses -= 1 - stays;
  }
  read((count * bytes) << 2);
  spend(count << 1);
  if (allowedLosses >= 0) branch(cluster, profit, list, profits, length, isTop);
  release(list);
}

function branch(cluster: usize, profit: f64, list: usize, profits: usize, length: i32, isTop: bool): void {
  const bytes = serviceBytes;
  let spared = 0;
  for (let index = 0; index < length; index++) {
    if (!inline.always(isSubset(cluster, sparing + intAt(list, index) * bytes, bytes))) continue;
    setReal(profits, index, Infinity);
    spared++;
  }
  read(clients * bytes);
  // A spared client that was passed over has these sets in its own branch.
  if (spared > target || countSpared(cluster) > spared) return;
  if (spared == target) {
    if (isTop && firstTask > 0) return;
    memory.copy(members, cluster, bytes);
    report(target, profit);
    return;
  }
  sortByProfit(list, profits, length);
  const child = allocate(bytes);
  for (let index = 0; index <= length - target; index++) {
    const client = intAt(list, index);
    if (realAt(profits, index) <= threshold || (isTop && (client < firstTask || client >= endTask))) continue;
    inline.always(intersect(child, cluster, sparing + client * bytes, bytes));
    expand(child, realAt(profits, index), list + (index << 2), length - index, false);
  }
}

function countSpared(cluster: usize): i32 {
  const bytes = serviceBytes;
  let count = 0;
  for (let client = 0, row = sparing; client < clients; client++, row += bytes) {
    count += <i32>inline.always(isSubset(cluster, row, bytes));
  }
  return count;
}
