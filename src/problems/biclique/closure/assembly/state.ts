// AssemblyScript. The graph and the prices of one search, and what its two sides share.
//
// A cluster is described by the clients that it spares, that is, that none of its services has. If it spares
// t clients, service i adds gain(i, t) = base[i] + weight[i] · t to its profit, and may be a member only if
// t ≥ need[i]. A set of spared clients is closed if no further client is spared by all its possible members.

/** Takes a closed set: its members are the bits at `members`. Returns the threshold from now on. */
declare function found(spared: i32, profit: f64): f64;
/** Returns the threshold from now on; Infinity ends the search. */
declare function poll(): f64;
/** The same, but only asks whether the solve must stop. */
declare function watch(): f64;

/** Candidates looked at between two polls. */
const POLL_WORK = 65536;
/** Bytes read between two calls of `watch`: about a millisecond. */
const WATCH_BYTES = 1 << 22;

export let services: i32 = 0;
export let clients: i32 = 0;
/** Bytes of a bitset of clients, and of one of services. Both are multiples of 16. */
export let clientBytes: i32 = 0;
export let serviceBytes: i32 = 0;
/**
 * For each service the clients that it does not have, and for each client the services that do
 * not have it.
 */
export let sparedBy: usize = 0;
export let sparing: usize = 0;
/** For each service: f64, f64, i32, and the largest t (i32) at which its gain is not positive. */
export let bases: usize = 0;
export let weights: usize = 0;
export let needs: usize = 0;
export let breakEvens: usize = 0;
export let members: usize = 0;
/** Only sets with a higher profit matter. */
export let threshold: f64 = 0;
/** The first free byte: the searches use memory as a stack. */
export let top: usize = 0;

let core: usize = 0;
let work: i32 = 0;
let bytesRead: i32 = 0;

export function layOut(serviceCount: i32, clientCount: i32): void {
  services = serviceCount;
  clients = clientCount;
  clientBytes = ((clients >> 7) + 1) << 4;
  serviceBytes = ((services >> 7) + 1) << 4;
  top = (__heap_base + 15) & ~15;
  sparedBy = allocateZeroed(services * clientBytes);
  sparing = allocateZeroed(clients * serviceBytes);
  bases = allocate(services << 3);
  weights = allocate(services << 3);
  needs = allocate(services << 2);
  breakEvens = allocate(services << 2);
  members = allocate(serviceBytes);
  core = allocate(clientBytes);
}

export function allocate(bytes: i32): usize {
  const start = top;
  top += (bytes + 15) & ~15;
  const missing = <i32>(top >> 16) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return start;
}

export function allocateZeroed(bytes: i32): usize {
  const start = allocate(bytes);
  memory.fill(start, 0, bytes);
  return start;
}

export function release(start: usize): void {
  top = start;
}

export function setThreshold(value: f64): void {
  threshold = value;
}

export function spend(amount: i32): void {
  work += amount;
  if (work < POLL_WORK) return;
  work = 0;
  threshold = poll();
}

/**
 * Counts work by its size. Polls count candidates, whatever each costs, and budgets and the order of lists
 * rest on them. On a wide or tall graph they are seconds apart.
 */
export function read(bytes: i32): void {
  bytesRead += bytes;
  if (bytesRead < WATCH_BYTES) return;
  bytesRead = 0;
  threshold = watch();
}

export function resetWork(): void {
  work = bytesRead = 0;
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function realAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function setReal(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function gain(service: i32, spared: i32): f64 {
  return realAt(bases, service) + realAt(weights, service) * <f64>spared;
}

export function setBit(bits: usize, index: i32): void {
  const address = bits + (index >> 3);
  store<u8>(address, (<i32>load<u8>(address)) | (1 << (index & 7)));
}

export function countCommon(a: usize, b: usize, bytes: i32): i32 {
  let count = popcnt(load<u64>(a) & load<u64>(b)) + popcnt(load<u64>(a, 8) & load<u64>(b, 8));
  for (let at = 16; at < bytes; at += 8) count += popcnt(load<u64>(a + at) & load<u64>(b + at));
  return <i32>count;
}

export function isSubset(a: usize, b: usize, bytes: i32): bool {
  let outside = (load<u64>(a) & ~load<u64>(b)) | (load<u64>(a, 8) & ~load<u64>(b, 8));
  for (let at = 16; at < bytes && outside == 0; at += 8) outside = load<u64>(a + at) & ~load<u64>(b + at);
  return outside == 0;
}

export function intersect(into: usize, a: usize, b: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at += 8) store<u64>(into + at, load<u64>(a + at) & load<u64>(b + at));
}

/**
 * Hands on the closed set whose members are at `members`, unless no cluster above the threshold spares just
 * these clients. Such a cluster has no member that loses more than the profit has to spare.
 */
export function report(spared: i32, profit: f64): void {
  memory.fill(core, 0xff, clientBytes);
  for (let at = 0; at < serviceBytes; at += 8) {
    for (let word = load<u64>(members + at); word != 0; word &= word - 1) {
      const service = (at << 3) + <i32>ctz(word);
      if (profit + min(0, gain(service, spared)) <= threshold) continue;
      intersect(core, core, sparedBy + service * clientBytes, clientBytes);
    }
  }
  if (countCommon(core, core, clientBytes) == spared) threshold = found(spared, profit);
  read(services * (clientBytes + 64));
}
