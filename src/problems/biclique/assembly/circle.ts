// AssemblyScript. Proves that no cluster's profit passes the threshold, or raises the threshold to the highest profit.
//
// The services stand in a circle, and each place is charged an equal part of the threshold. By the cycle lemma, a cluster
// whose gains pass the whole charge has a member from which, going round, its gains never fall behind the charges. So each
// member follows closely on the last, or else the cluster must spare many clients. Most sets of services are never tried.
//
// Service i gains weight[i] · (t − floor[i]) in a cluster that spares t clients. All weights are positive.
import { allocate, allocateZeroed, realAt, setReal, setThreshold, spend, threshold } from './state';
import { clientBytes, clients, hasBit, services, setBit, sparedBy, weights } from './state';

/** A search that gets deeper gives up. */
const MOST_DEPTH = 256;
/** The bytes of lanes that are computed at once. */
const BLOCK = 64;
/** Far more than the rounding error of a number of clients. */
const MARGIN = 1e-6;
/** The work of a node, beside one unit for each row of each block. */
const NODE_WORK = 24;

/** Some services, of which the one at `last` is the furthest from `start`. Places run up to twice round the circle. */
@unmanaged
class Frame {
  parent: Frame;
  child: usize;
  depth: i32;
  last: i32;
  /** The clients spared, and their number. */
  spared: usize;
  size: i32;
  /** By place, after `last` and before `known`: how many of those the service has. */
  lanes: usize;
  known: i32;
  /** The rows of `table` for the clients that the last service has added. */
  rows: usize;
  rowsEnd: usize;
  /** The gains at t are weight · t − debt. */
  weight: f64;
  debt: f64;
  /** The least t at which the gains have kept up. It is set by the members up to `binding` and so many places, or with none by that one's floor. */
  need: f64;
  binding: Frame;
  charged: i32;
}

/** By service, f64. */
export let floors: usize = 0;
/** After a sample: the work of the nodes, each times how fast its need rises with a service's debt (f64), and with the threshold. */
export let debtEffects: usize = 0;
export let thresholdEffect: f64 = 0;
/** The work since `beginCircle`, or an estimate of it. */
export let circleWork: f64 = 0;

/** By client and place: 1 if the service has the client. */
let table: usize = 0;
let rowBytes: i32 = 0;
let isWide = false;
let root: usize = 0;
let start: i32 = 0;
/** About how many nodes of each depth a sample visits, or 0 to visit all. By depth: the nodes that it has estimated. */
let breadth: f64 = 0;
let counts: usize = 0;
let mostWork: f64 = 0;
let seed: u32 = 1;

/** Once `sparedBy` and `weights` are filled. Every degree must be below 255, or below 65,535 if `wide`. */
export function layOutCircle(wide: bool): void {
  isWide = wide;
  const shift = <i32>wide;
  rowBytes = ((2 * services) << shift) + BLOCK;
  table = allocateZeroed(clients * rowBytes);
  floors = allocate(services << 3);
  debtEffects = allocate(services << 3);
  counts = allocateZeroed((MOST_DEPTH + 1) << 3);
  const frame = changetype<Frame>((root = newFrame()));
  frame.size = clients;
  frame.known = i32.MAX_VALUE;
  for (let client = 0; client < clients; client++) setBit(frame.spared, client);
  for (let place = 0; place < 2 * services; place++) {
    let degree = 0;
    for (let client = 0; client < clients; client++) {
      if (hasBit(sparedBy + (place % services) * clientBytes, client)) continue;
      store<u8>(table + client * rowBytes + (place << shift), 1);
      degree++;
    }
    store<u16>(frame.lanes + (place << shift), <u16>degree);
  }
}

function newFrame(): usize {
  const frame = changetype<Frame>(allocateZeroed(offsetof<Frame>()));
  frame.spared = allocateZeroed(clientBytes);
  frame.lanes = allocateZeroed(rowBytes);
  frame.rows = allocate((clients + 6) << 2);
  return changetype<usize>(frame);
}

/**
 * With a `sampled` breadth, the search only estimates its work and proves nothing. It starts from a `carried` share of the
 * last counts. Past `limit` the threshold becomes Infinity.
 */
export function beginCircle(sampled: f64, carried: f64, limit: f64): void {
  breadth = sampled;
  mostWork = limit;
  circleWork = 0;
  for (let depth = 0; depth <= MOST_DEPTH; depth++) setReal(counts, depth, carried * realAt(counts, depth));
  memory.fill(debtEffects, 0, services << 3);
  thresholdEffect = 0;
}

/** Searches the clusters that keep up from a place in this range. Returns the threshold. */
export function searchCircle(from: i32, to: i32): f64 {
  const frame = changetype<Frame>(root);
  for (start = from; start < to && threshold < Infinity; start++) {
    if (isWide) join<u16>(frame, start, -Infinity, 1);
    else join<u8>(frame, start, -Infinity, 1);
  }
  return threshold;
}

/** Adds the service at `place`, for which the gains so far must keep up at t = `behind`. A sample's node stands for `copies`. */
function join<T>(parent: Frame, place: i32, behind: f64, copies: f64): void {
  const service = place < services ? place : place - services;
  const size = parent.size - <i32>load<T>(parent.lanes + place * sizeof<T>());
  const floor = load<f64>(floors + (service << 3));
  if (<f64>size + MARGIN < floor) return;
  const weight = load<f64>(weights + (service << 3));
  const profit = (parent.weight + weight) * <f64>size - (parent.debt + weight * floor);
  if (profit > threshold) setThreshold(profit);
  if (breadth > 0 && (copies = draw(parent.depth, copies)) == 0) return;
  if (parent.child == 0) {
    if (parent.depth == MOST_DEPTH) return setThreshold(Infinity);
    parent.child = newFrame();
  }
  const frame = changetype<Frame>(parent.child);
  frame.parent = parent;
  frame.depth = parent.depth + 1;
  frame.last = place;
  frame.known = place + 1;
  frame.size = size;
  frame.weight = parent.weight + weight;
  frame.debt = parent.debt + weight * floor;
  // The scalar max of WebAssembly needs branches.
  const own = f64x2.pmax(f64x2.splat(behind), f64x2.splat(floor - MARGIN));
  frame.need = f64x2.extract_lane(f64x2.pmax(own, f64x2.splat(parent.need)), 0);
  if (breadth > 0) noteBinding(frame, behind);

  const kept = sparedBy + service * clientBytes;
  const stride = rowBytes;
  let end = frame.rows;
  for (let at = 0; at << 3 < clients; at += 8) {
    const had = load<u64>(parent.spared + at);
    const keep = load<u64>(kept + at);
    store<u64>(frame.spared + at, had & keep);
    const first = <i32>table + (at << 3) * stride;
    let word = had & ~keep;
    let into = end;
    end += (<i32>popcnt(word)) << 2;
    // Six at a time, also past the last: a loop over each would mostly be mispredicted.
    do {
      word = inline.always(listThree(into, word, first, stride));
      word = inline.always(listThree(into + 12, word, first, stride));
      into += 24;
    } while (word != 0);
  }
  frame.rowsEnd = end;
  inline.always(expand<T>(frame, copies));
}

function listThree(into: usize, word: u64, first: i32, stride: i32): u64 {
  store<i32>(into, first + <i32>ctz(word) * stride);
  word &= word - 1;
  store<i32>(into, first + <i32>ctz(word) * stride, 4);
  word &= word - 1;
  store<i32>(into, first + <i32>ctz(word) * stride, 8);
  return word & (word - 1);
}

/** Tries each service that may come next. */
function expand<T>(frame: Frame, copies: f64): void {
  const lanes = 16 / sizeof<T>();
  const size = <f64>frame.size;
  // The gains keep up as far as a place only if t ≥ base + slope · place.
  const inverse = 1 / (frame.weight * <f64>services);
  const slope = threshold * inverse;
  const base = frame.debt * <f64>services * inverse - MARGIN;
  const spare = i32x4.trunc_sat_f32x4_s(f32x4.splat(<f32>(size - frame.need + 1)));
  let work = NODE_WORK;
  for (let from = frame.last + 1; from < start + services; from += 4 * lanes) {
    const room = size - base - slope * <f64>(from - start);
    if (!(room >= 0)) break;
    if (frame.known == from) inline.always(addBlock<T>(frame));
    work += (<i32>(frame.rowsEnd - frame.rows)) >> 2;
    const at = frame.lanes + from * sizeof<T>();
    // For each vector, a little more than the clients that its first service may add.
    const falls = f32x4.mul(f32x4.splat(<f32>(slope * <f64>lanes)), f32x4(0, 1, 2, 3));
    const rooms = f32x4.sub(f32x4.splat(<f32>room + 1.1), falls);
    const limits = i32x4.min_s(i32x4.trunc_sat_f32x4_s(rooms), spare);
    let bits =
      inline.always(below<T>(at, v128.shuffle<i32>(limits, limits, 0, 0, 0, 0))) |
      (inline.always(below<T>(at + 16, v128.shuffle<i32>(limits, limits, 1, 1, 1, 1))) << lanes) |
      (inline.always(below<T>(at + 32, v128.shuffle<i32>(limits, limits, 2, 2, 2, 2))) << (2 * lanes)) |
      (inline.always(below<T>(at + 48, v128.shuffle<i32>(limits, limits, 3, 3, 3, 3))) << (3 * lanes));
    for (; bits != 0; bits &= bits - 1) {
      const place = from + <i32>ctz(bits);
      const added = <i32>load<T>(frame.lanes + place * sizeof<T>());
      const behind = base + slope * <f64>(place - start);
      if (size - <f64>added < behind || place >= start + services) continue;
      join<T>(frame, place, behind, copies);
      // A service that adds no client and cannot lose is in a best cluster.
      if (threshold == Infinity || (added == 0 && realAt(floors, place % services) <= frame.need)) {
        from = start + services;
        break;
      }
    }
  }
  if (breadth > 0) attribute(frame, copies * <f64>work);
  circleWork += copies * <f64>work;
  if (circleWork > mostWork) setThreshold(Infinity);
  if (threshold < Infinity) inline.always(spend(work << 3));
}

/** A bit for each lane of a vector that is below a limit, which is given four times as i32. */
function below<T>(at: usize, limit: v128): u64 {
  const halves = sizeof<T>() == 1 ? i16x8.narrow_i32x4_s(limit, limit) : i16x8.narrow_i32x4_u(limit, limit);
  const limits = sizeof<T>() == 1 ? i8x16.narrow_i16x8_u(halves, halves) : halves;
  return <u64>v128.bitmask<T>(v128.lt<T>(v128.load(at), limits));
}

/** Makes the lanes known up to a place, or to the end of the circle. */
function extend<T>(frame: Frame, to: i32): void {
  while (frame.known < min(to, start + services)) inline.always(addBlock<T>(frame));
}

function addBlock<T>(frame: Frame): void {
  const parent = frame.parent;
  const offset = frame.known * sizeof<T>();
  frame.known += BLOCK / sizeof<T>();
  if (parent.known < frame.known) extend<T>(parent, frame.known);
  const from = parent.lanes + offset;
  let a = v128.load(from);
  let b = v128.load(from, 16);
  let c = v128.load(from, 32);
  let d = v128.load(from, 48);
  for (let at = frame.rows, last = frame.rowsEnd; at < last; at += 4) {
    const row = load<usize>(at) + offset;
    a = v128.sub<T>(a, v128.load(row));
    b = v128.sub<T>(b, v128.load(row, 16));
    c = v128.sub<T>(c, v128.load(row, 32));
    d = v128.sub<T>(d, v128.load(row, 48));
  }
  const into = frame.lanes + offset;
  v128.store(into, a);
  v128.store(into, b, 16);
  v128.store(into, c, 32);
  v128.store(into, d, 48);
}

/** Russian roulette: returns how many nodes this one stands for from now on, or 0 to drop it. The mean is `copies`. */
function draw(depth: i32, copies: f64): f64 {
  const count = realAt(counts, depth) + copies;
  setReal(counts, depth, count);
  const least = count / breadth;
  if (copies >= least) return copies;
  seed = seed * 1664525 + 1013904223;
  return <f64>seed * least < copies * 4294967296.0 ? least : 0;
}

function noteBinding(frame: Frame, behind: f64): void {
  const parent = frame.parent;
  const isOld = frame.need == parent.need && frame.depth > 1;
  const isBehind = frame.need == behind;
  frame.binding = isOld ? parent.binding : isBehind ? parent : frame;
  frame.charged = isOld ? parent.charged : isBehind ? frame.last - start : 0;
}

function attribute(frame: Frame, work: f64): void {
  let member = frame.binding;
  if (frame.charged == 0) {
    const service = member.last % services;
    return add(debtEffects, service, work / realAt(weights, service));
  }
  const effect = work / member.weight;
  for (; member.depth > 0; member = member.parent) add(debtEffects, member.last % services, effect);
  thresholdEffect += (effect * <f64>frame.charged) / <f64>services;
}

function add(array: usize, index: i32, value: f64): void {
  setReal(array, index, realAt(array, index) + value);
}
