// AssemblyScript. The list of the k-median search, and the sets that one of its nodes may still choose.
import { allocate, allocateZeroed, intAt, layOut, realAt, setInt, setReal } from './state';

/** The kernel numbers the sets of a core in ten bits. */
export const MOST_CORE_SETS = 1024;
const BUCKETS = 256;
/** From this many sets of one reach, it pays to tabulate their members' gains. */
const TABLE_FROM = 40;

export let listServices: i32 = 0;
/** The sets as in ../finish/set-list.ts, and the bytes of each. */
export let records: usize = 0;
export let recordBytes: i32 = 0;
/** By service, f64 each. Caps are what services pay in the chosen sets. */
export let listWeights: usize = 0;
export let listPrices: usize = 0;
export let caps: usize = 0;
/** With a cost for each edge: what each member of each set pays in it (f64), or else 0; and by set where its own start. */
export let listPayments: usize = 0;
export let paymentStarts: usize = 0;
/** By set, a byte: whether `dropBanned` drops it. */
export let banned: usize = 0;
/** The node's sets in rising order, and their profits (f32) at the last prices. */
export let candidates: usize = 0;
export let profits: usize = 0;
/** The sets with the few highest positive profits at the last prices, in falling order. */
export let leaders: usize = 0;
export let leaderCount: i32 = 0;
let leaderProfits: usize = 0;
let wanted: i32 = 0;
/** A profit must pass this to be entered: the last leader's, or 0 while there are too few. */
export let entry: f64 = 0;
/** After `price`: Σ prices − the leaders' profits. */
export let paid: f64 = 0;
/** No candidate's profit is below this. */
let lowest: f32 = 0;
/** Some sets, for steps on the prices. */
export let core: usize = 0;
/** For each byte of a bitset of services and each of its values: those services' gains at one reach. */
let table: usize = 0;
let histogram: usize = 0;

export function layOutList(services: i32, sets: i32, payments: i32): void {
  layOut(0, 0, false);
  listServices = services;
  recordBytes = 4 + (((services + 31) >> 5) << 2);
  listWeights = allocate(services << 3);
  listPrices = allocate(services << 3);
  caps = allocate(services << 3);
  leaders = allocate(services << 2);
  leaderProfits = allocate(services << 3);
  core = allocate(MOST_CORE_SETS << 2);
  table = allocateZeroed(recordBytes << 11);
  histogram = allocate((BUCKETS + 1) << 2);
  banned = allocate(sets);
  candidates = allocate(sets << 2);
  profits = allocate(sets << 2);
  records = allocate(sets * recordBytes);
  paymentStarts = payments > 0 ? allocate(sets << 2) : 0;
  listPayments = payments > 0 ? allocate(payments << 3) : 0;
}

export function paymentsOf(set: i32): usize {
  return listPayments + ((<usize>intAt(paymentStarts, set)) << 3);
}

export function recordOf(set: i32): usize {
  return records + set * recordBytes;
}

/** Drops the banned ones from the first `count` candidates, or from all sets. Returns how many are left. */
export function dropBanned(count: i32, fromAll: bool): i32 {
  const sets = candidates;
  const flags = banned;
  let kept = 0;
  for (let place = 0; place < count; place++) {
    const set = select(place, intAt(sets, place), fromAll);
    setInt(sets, kept, set);
    kept += 1 - <i32>load<u8>(flags + set);
  }
  return kept;
}

/**
 * Finds the `most` leaders and sets `paid`, a lower bound on what the services pay. Then drops each set that would
 * lift the bound to `limit` by taking the last leader's place, and returns how many are left.
 */
export function price(count: i32, most: i32, limit: f64): i32 {
  wanted = most;
  leaderCount = 0;
  entry = 0;
  if (listPayments != 0) priceByPayments(count);
  else
    for (let place = 0; place < count;) {
      const reach = load<i32>(recordOf(intAt(candidates, place)));
      const many =
        place + TABLE_FROM < count && load<i32>(recordOf(intAt(candidates, place + TABLE_FROM))) == reach;
      place = many ? priceByTable(place, count, reach) : priceByMembers(place, count, reach);
    }
  paid = 0;
  for (let service = 0; service < listServices; service++) paid += realAt(listPrices, service);
  for (let rank = 0; rank < leaderCount; rank++) paid -= realAt(leaderProfits, rank);
  // Rounding to 32 bits is monotone, so comparing rounded values drops no set that exact ones would keep.
  const least = <f32>(entry - (limit - paid));
  lowest = max<f32>(0, least);
  const sets = candidates;
  const values = profits;
  let kept = 0;
  for (let at = 0; at < count << 2; at += 4) {
    const profit = load<f32>(values + at);
    store<i32>(sets + kept, load<i32>(sets + at));
    store<f32>(values + kept, profit);
    kept += (<i32>(profit >= least)) << 2;
  }
  return kept >> 2;
}

function priceByPayments(count: i32): void {
  const bytes = recordBytes;
  const prices = listPrices;
  for (let place = 0; place < count; place++) {
    const set = intAt(candidates, place);
    const record = inline.always(recordOf(set));
    let payment = inline.always(paymentsOf(set));
    let twice = 0.0;
    for (let at = 4; at < bytes; at += 4) {
      for (let bits = load<i32>(record + at); bits != 0; bits &= bits - 1, payment += 8) {
        const gain = realAt(prices, ((at - 4) << 3) + ctz(bits)) - load<f64>(payment);
        twice += gain + abs(gain);
      }
    }
    store<f32>(profits + (place << 2), <f32>(0.5 * twice));
    if (0.5 * twice > entry) enter(0.5 * twice, place);
  }
}

/** Prices the sets of one reach, which start at `place`, and returns where they end. */
function priceByMembers(place: i32, count: i32, reach: i32): i32 {
  const bytes = recordBytes;
  const prices = listPrices;
  const weights = listWeights;
  for (; place < count; place++) {
    const record = inline.always(recordOf(intAt(candidates, place)));
    if (load<i32>(record) != reach) break;
    let twice = 0.0;
    for (let at = 4; at < bytes; at += 4) {
      for (let bits = load<i32>(record + at); bits != 0; bits &= bits - 1) {
        const service = ((at - 4) << 3) + ctz(bits);
        const gain = realAt(prices, service) - realAt(weights, service) * <f64>reach;
        twice += gain + abs(gain);
      }
    }
    store<f32>(profits + (place << 2), <f32>(0.5 * twice));
    if (0.5 * twice > entry) enter(0.5 * twice, place);
  }
  return place;
}

/** The same, eight services at a time. */
function priceByTable(place: i32, count: i32, reach: i32): i32 {
  fillTable(reach);
  const bytes = recordBytes;
  const first = records;
  const sums = table;
  const sets = candidates;
  const values = profits;
  const used = 4 + ((listServices + 7) >> 3);
  for (let least = entry; place < count; place++) {
    const record = first + intAt(sets, place) * bytes;
    if (load<i32>(record) != reach) break;
    let profit = 0.0;
    for (let at = record + 4, row = sums; at < record + used; at += 4, row += 8192) {
      const lower =
        load<f64>(row + ((<usize>load<u8>(at)) << 3)) +
        load<f64>(row + ((<usize>load<u8>(at, 1)) << 3), 2048);
      profit +=
        lower +
        (load<f64>(row + ((<usize>load<u8>(at, 2)) << 3), 4096) +
          load<f64>(row + ((<usize>load<u8>(at, 3)) << 3), 6144));
    }
    store<f32>(values + (place << 2), <f32>profit);
    if (profit > least) least = enter(profit, place);
  }
  return place;
}

function fillTable(reach: i32): void {
  for (let service = 0; service < listServices; service++) {
    const gain = realAt(listPrices, service) - realAt(listWeights, service) * <f64>reach;
    const added = f64x2.splat(0.5 * (gain + abs(gain)));
    const row = table + ((service >> 3) << 11);
    const half = 8 << (service & 7);
    if (half == 8) v128.store64_lane(row + 8, added, 0);
    else for (let at = row; at < row + half; at += 16) v128.store(at + half, f64x2.add(v128.load(at), added));
  }
}

/** Returns the new `entry`. */
function enter(profit: f64, place: i32): f64 {
  let rank = leaderCount < wanted ? leaderCount++ : leaderCount - 1;
  for (; rank > 0 && realAt(leaderProfits, rank - 1) < profit; rank--) {
    setReal(leaderProfits, rank, realAt(leaderProfits, rank - 1));
    setInt(leaders, rank, intAt(leaders, rank - 1));
  }
  setReal(leaderProfits, rank, profit);
  setInt(leaders, rank, intAt(candidates, place));
  if (leaderCount == wanted) entry = realAt(leaderProfits, wanted - 1);
  return entry;
}

/** Puts about the `size` most profitable of `count` candidates into `core`, and returns how many. */
export function chooseCore(count: i32, size: i32): i32 {
  if (2 * count <= 3 * size) {
    memory.copy(core, candidates, count << 2);
    return count;
  }
  const highest = leaderCount > 0 ? <f32>realAt(leaderProfits, 0) : 0;
  const scale = <f32>BUCKETS / (highest - lowest);
  const counts = histogram;
  const values = profits;
  memory.fill(counts, 0, (BUCKETS + 1) << 2);
  for (let at = 0; at < count << 2; at += 4) {
    const bucket = inline.always(bucketOf(load<f32>(values + at), highest, scale));
    setInt(counts, bucket, intAt(counts, bucket) + 1);
  }
  let last = 0;
  let tied = 0;
  while (tied + intAt(counts, last) < size) tied += intAt(counts, last++);
  for (let place = 0, sure = 0; place < count; place++) {
    const bucket = inline.always(bucketOf(load<f32>(values + (place << 2)), highest, scale));
    if (bucket < last) setInt(core, sure++, intAt(candidates, place));
    else if (bucket == last && tied < size) setInt(core, tied++, intAt(candidates, place));
  }
  return size;
}

/** From 0 to BUCKETS, whatever the numbers are: adding 2²³ leaves a small float's whole part in its low bits. */
function bucketOf(profit: f32, highest: f32, scale: f32): i32 {
  return <i32>min<u32>(BUCKETS, reinterpret<u32>((highest - profit) * scale + 8388608) - 0x4b000000);
}
