// AssemblyScript. Finds the closed sets that spare many clients, by adding one service at a time.
import {
  allocate,
  allocateZeroed,
  bases,
  breakEvens,
  clientBytes,
  clients,
  countCommon,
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
  sparedBy,
  spend,
  threshold,
  weights,
} from './state';

/**
 * By t: how the summed bases and weights of the gaining candidates change on the way down to t.
 * All 0 between calls.
 */
let baseSteps: usize = 0;
let weightSteps: usize = 0;
/** By t: the profit if every candidate that spares t of the clients could join. */
let profits: usize = 0;
/** By t: where the candidates that spare t clients start in the sorted list. */
let offsets: usize = 0;
/** The candidates that the last `screen` kept, and how many clients each spares. */
let kept: usize = 0;
let keptSpared: usize = 0;
let keptCount: i32 = 0;
/** By service: whether it is a member of the node being checked. All 0 between calls. */
let isMember: usize = 0;
/** At the top, only services from `firstTask` up to `endTask` are branched on. */
let firstTask: i32 = 0;
let endTask: i32 = 0;

/** Searches the closed sets that spare at least `low` clients and whose first service is in a range. */
export function searchByServices(low: i32, from: i32, to: i32): void {
  const start = allocateZeroed(clientBytes);
  baseSteps = allocateZeroed((clients + 1) << 3);
  weightSteps = allocateZeroed((clients + 1) << 3);
  profits = allocate((clients + 1) << 3);
  offsets = allocate((clients + 2) << 2);
  kept = allocate(services << 2);
  keptSpared = allocate(services << 2);
  isMember = allocateZeroed(services);
  firstTask = from;
  endTask = to;
  const everyone = allocate(services << 2);
  for (let service = 0; service < services; service++) setInt(everyone, service, service);
  for (let client = 0; client < clients; client++) setBit(start, client);
  low = screen(start, clients, everyone, services, low);
  if (low <= clients) expand(start, clients, low, clients, true);
  release(start);
}

/**
 * Keeps the candidates that can still join a cluster sparing at least `low` of the `size` clients in
 * `spared`, and fills `profits`. Returns the least t whose profit passes the threshold; above `size` if there
 * is none.
 */
function screen(spared: usize, size: i32, candidates: usize, count: i32, low: i32): i32 {
  const bytes = clientBytes;
  const rows = sparedBy;
  const list = kept;
  const listSpared = keptSpared;
  let length = 0;
  for (let index = 0; index < count; index++) {
    const service = intAt(candidates, index);
    const common = inline.always(countCommon(spared, rows + service * bytes, bytes));
    setInt(list, length, service);
    setInt(listSpared, length, common);
    length += <i32>(common >= max(low, intAt(needs, service)));
  }
  keptCount = length;
  for (let index = 0; index < length; index++) {
    const service = intAt(list, index);
    const breakEven = intAt(breakEvens, service);
    inline.always(step(intAt(listSpared, index), realAt(bases, service), realAt(weights, service)));
    if (breakEven < low) continue;
    inline.always(
      step(min(breakEven, intAt(listSpared, index)), -realAt(bases, service), -realAt(weights, service)),
    );
  }
  let least = size + 1;
  let base = 0.0;
  let weight = 0.0;
  for (let t = size; t >= low; t--) {
    base += realAt(baseSteps, t);
    weight += realAt(weightSteps, t);
    setReal(baseSteps, t, 0);
    setReal(weightSteps, t, 0);
    const profit = base + weight * <f64>t;
    setReal(profits, t, profit);
    least = select(t, least, profit > threshold);
  }
  read(count * bytes + (size << 4));
  spend(count);
  return least;
}

function step(t: i32, base: f64, weight: f64): void {
  setReal(baseSteps, t, realAt(baseSteps, t) + base);
  setReal(weightSteps, t, realAt(weightSteps, t) + weight);
}

/**
 * Searches the node that `screen` has just passed, for sets that spare from `low` to `high` clients.
 * Candidates that spare all of `spared` are its members. The others are tried by rising count of spared
 * clients, and a child inherits only the later ones. Those spare at least as many as the one tried, so the
 * child's profit is at most theirs at that count.
 */
function expand(spared: usize, size: i32, low: i32, high: i32, isTop: bool): void {
  high = highestNew(spared, size, high);
  if (high < low) return;
  const child = allocate(clientBytes);
  const list = allocate(keptCount << 2);
  const listSpared = allocate(keptCount << 2);
  const bounds = allocate(keptCount << 3);
  const count = sortKept(size, low, list, listSpared, bounds);
  let open = count;
  while (open > 0 && intAt(listSpared, open - 1) == size) open--;

  if (size <= high && open < count && realAt(profits, size) > threshold && !(isTop && firstTask > 0)) {
    memory.fill(members, 0, serviceBytes);
    for (let index = open; index < count; index++) setBit(members, intAt(list, index));
    report(size, realAt(profits, size));
  }
  for (let index = 0; index < open; index++) {
    const service = intAt(list, index);
    if (realAt(bounds, index) <= threshold || (isTop && (service < firstTask || service >= endTask)))
      continue;
    const childSize = intAt(listSpared, index);
    inline.always(intersect(child, spared, sparedBy + service * clientBytes, clientBytes));
    const childLow = screen(
      child,
      childSize,
      list + (index << 2),
      count - index,
      max(low, intAt(needs, service)),
    );
    if (childLow <= min(childSize, high)) expand(child, childSize, childLow, high, false);
  }
  release(child);
}

/**
 * Lowers `high` so that each closed set is found once. A service that spares all of `spared` but was passed
 * over belongs to every set below that it may join, and those sets are found in that service's own branch.
 */
function highestNew(spared: usize, size: i32, high: i32): i32 {
  const bytes = clientBytes;
  for (let index = 0; index < keptCount; index++) store<u8>(isMember + intAt(kept, index), 1);
  for (let service = 0, row = sparedBy; service < services; service++, row += bytes) {
    if (!inline.always(isSubset(spared, row, bytes)) || load<u8>(isMember + service) != 0) continue;
    high = min(high, intAt(needs, service) - 1);
  }
  memory.fill(isMember, 0, services);
  read(services * bytes);
  return min(high, size);
}

/** Counting sort of the kept candidates that spare at least `low` clients, each with its child's bound. */
function sortKept(size: i32, low: i32, list: usize, listSpared: usize, bounds: usize): i32 {
  for (let t = low; t <= size + 1; t++) setInt(offsets, t, 0);
  for (let index = 0; index < keptCount; index++) {
    const t = intAt(keptSpared, index);
    if (t >= low) setInt(offsets, t + 1, intAt(offsets, t + 1) + 1);
  }
  for (let t = low; t <= size; t++) setInt(offsets, t + 1, intAt(offsets, t + 1) + intAt(offsets, t));
  const count = intAt(offsets, size + 1);
  for (let index = 0; index < keptCount; index++) {
    const t = intAt(keptSpared, index);
    if (t < low) continue;
    const service = intAt(kept, index);
    const place = intAt(offsets, t);
    setInt(offsets, t, place + 1);
    setInt(list, place, service);
    setInt(listSpared, place, t);
    setReal(bounds, place, realAt(profits, t));
    // The next candidate with this count does not inherit this one.
    if (t < size) setReal(profits, t, realAt(profits, t) - max(0, gain(service, t)));
  }
  return count;
}
