// AssemblyScript. Lists the groups whose reduced cost is below a limit, by growing paths from the source one arc at a time.
//
// A path is grown only while a label from the sink completes it within the limit. Those labels obey fewer rules than groups do, so no
// group is lost. The pass must be complete from the sink up to the limit.
import { enter, itemWords, repeatsAt, words } from './marks';
import { Bits, Ints, isDue, List, listOf, moved, NONE, Reals, spend, zeroed } from './memory';
import {
  arcs,
  groupBy,
  head,
  high,
  low,
  offsets,
  raised,
  raisedBy,
  reducedCosts,
  resources,
  reverse,
  SINK,
  SOURCE,
  states,
  tail,
  take,
  ties,
  use,
} from './network';
import { completions } from './pass';

/** A state's window for the first resource is cut into so many slices. */
const SLICES = 32;
/** At its widest, a listing has one or two waiting prefixes for each path that it will find. */
const PREFIXES_PER_PATH = 3;

/** Its levels and its marks follow it. */
@final
@unmanaged
class Prefix {
  reducedCost: f64;
  cost: f64;
  /** NONE once it is beaten. */
  state: i32;
  arc: i32;
  parent: i32;
  /** The one before it with the same hash. */
  next: i32;

  @inline
  get levels(): Reals {
    return changetype<Reals>(changetype<usize>(this) + offsetof<Prefix>());
  }

  @inline
  get bits(): Bits {
    return changetype<Bits>(this.levels.startingAt(resources));
  }
}

let prefixes: usize = 0;
let prefixBytes = 0;
let count = 0;
let room = 0;
let grown = 0;
/** The most paths that are wanted, how many have reached the sink, and the next prefix to hand over. */
let most: f64 = 0;
let finished = 0;
let handed = 0;
/** By hash of a state and a set of items, the last prefix. */
let table = changetype<Ints>(0);
let exits = changetype<Ints>(0);
let firstExit = changetype<Ints>(0);
/** By state and slice, once it is needed: for each exit, the least that a way on over it adds to a path. */
let outlooks = changetype<List<Reals>>(0);
let path = changetype<Ints>(0);
let pathRoom = 0;
let limit: f64 = 0;
/** The arcs' own costs if only the cheapest order of some items is wanted, and a difference that rounding cannot explain. */
let costs: Reals | null = null;
let margin: f64 = 0;

function prefixAt(index: i32): Prefix {
  return changetype<Prefix>(prefixes + index * prefixBytes);
}

export function startListing(
  allArcs: Ints,
  below: f64,
  ownCosts: Reals | null,
  leastDifference: f64,
  mostPaths: f64,
): void {
  most = mostPaths;
  limit = below;
  costs = ownCosts;
  margin = leastDifference;
  exits = listOf<i32>(arcs, 0);
  firstExit = groupBy(allArcs, arcs, tail, exits);
  outlooks = zeroed<List<Reals>>(4 * states * SLICES);
  prefixBytes = <i32>offsetof<Prefix>() + 8 * (resources + words);
  prefixes = zeroed<usize>(prefixBytes);
  count = room = 1;
  grown = finished = handed = pathRoom = 0;
  for (let resource = 0; resource < resources; resource++)
    prefixAt(0).levels[resource] = low[resource * states + SOURCE];
}

/**
 * Hands each path to `take`, until that has had enough. That takes longer than finding them, so with a limit on their number it waits until
 * they are known to fit. Returns false if it must be called again.
 */
export function list(): bool {
  while (handed < count) {
    if (isDue()) return false;
    if (grown == count || (most == Infinity && handed < grown)) {
      if (prefixAt(handed).state == SINK && !handOver(handed)) return true;
      handed++;
    } else if (<f64>finished > most || <f64>(count - grown) > PREFIXES_PER_PATH * most) return true;
    else extendAll(grown++);
  }
  return true;
}

function extendAll(index: i32): void {
  const state = prefixAt(index).state;
  if (state == SINK) finished++;
  if (state == NONE) return;
  const leaving = exits.startingAt(firstExit[state]);
  const degree = firstExit[state + 1] - firstExit[state];
  const outlook = outlookOf(state, prefixAt(index).levels[0], leaving, degree);
  const spare = limit - prefixAt(index).reducedCost;
  for (let exit = 0; exit < degree; exit++) if (outlook[exit] < spare) extend(index, leaving[exit]);
  spend(degree >> 1);
}

export function hasListedAll(): bool {
  return handed == count;
}

/** It is made for a level just below the slice, which fits all labels that a higher one does. */
function outlookOf(state: i32, level: f64, leaving: Ints, degree: i32): Reals {
  const width = (high[state] - low[state]) / SLICES;
  const slice = width > 0 ? min(SLICES - 1, <i32>((level - low[state]) / width)) : 0;
  let outlook = outlooks[state * SLICES + slice];
  if (changetype<usize>(outlook)) return outlook;
  outlooks[state * SLICES + slice] = outlook = listOf<f64>(degree, Infinity);
  const least = low[state] + max(0, <f64>slice - 0.01) * width;
  for (let exit = 0; exit < degree; exit++) {
    const arc = leaving[exit];
    const front = completions[head[arc]];
    const rows = front.fitting(least + use[arc]);
    if (rows > 0) outlook[exit] = reducedCosts[arc] + front.first.after(rows - 1).cheapest;
  }
  return outlook;
}

function extend(index: i32, arc: i32): void {
  const state = head[arc];
  const reducedCost = prefixAt(index).reducedCost + reducedCosts[arc];
  spend(6);
  if (repeatsAt(state, prefixAt(index).bits)) return;
  if (count == room) grow();
  const prefix = prefixAt(index);
  const next = prefixAt(count);
  const levels = next.levels;
  for (let resource = 0; resource < resources; resource++) {
    const at = resource * states + state;
    levels[resource] = max(prefix.levels[resource] + use[resource * arcs + arc], low[at]);
    if (levels[resource] > high[at]) return;
  }
  for (let tie = 0; tie < ties; tie++) {
    levels[raised[tie]] = max(levels[raised[tie]], levels[raisedBy[tie]] + offsets[tie * states + state]);
    if (levels[raised[tie]] > high[raised[tie] * states + state]) return;
  }
  if (completions[state].join(arc, levels, prefix.bits, limit - reducedCost, true) == Infinity) return;
  next.reducedCost = reducedCost + enter(arc, state, prefix.bits, next.bits, false);
  next.state = state;
  next.arc = arc;
  next.parent = index;
  spend(40);
  const own = costs;
  if (own) next.cost = prefix.cost + own[arc];
  if (!own || survives(count)) count++;
}

/** Compares a new prefix with those of the same state and items, and enters it in the table unless one beats it. */
function survives(index: i32): bool {
  const prefix = prefixAt(index);
  const hash = hashOf(prefix);
  for (let other = table[hash]; other != NONE; other = prefixAt(other).next) {
    const rival = prefixAt(other);
    spend(8);
    if (!areAlike(prefix, rival)) continue;
    if (beats(rival, prefix)) return false;
    if (beats(prefix, rival)) rival.state = NONE;
  }
  prefix.next = table[hash];
  table[hash] = index;
  return true;
}

function areAlike(prefix: Prefix, rival: Prefix): bool {
  for (let word = 0; word < itemWords; word++) if (prefix.bits[word] != rival.bits[word]) return false;
  return prefix.state == rival.state;
}

/** Whether every group that grows from the rival has a strictly cheaper twin that grows from the prefix. */
function beats(prefix: Prefix, rival: Prefix): bool {
  if (prefix.cost + margin >= rival.cost) return false;
  if (prefix.state == SINK) return true;
  for (let resource = 0; resource < resources; resource++)
    if (prefix.levels[resource] > rival.levels[resource]) return false;
  return true;
}

function hashOf(prefix: Prefix): i32 {
  let hash = <u64>prefix.state;
  for (let word = 0; word < itemWords; word++) {
    hash = (hash * 0x85ebca6b + (prefix.bits[word] ^ (prefix.bits[word] >> 32))) * 0x9e3779b1;
    hash ^= hash >> 29;
  }
  return (<i32>hash) & (room - 1);
}

function grow(): void {
  room *= 2;
  prefixes = moved(prefixes, count * prefixBytes, room * prefixBytes);
  if (!costs) return;
  table = listOf<i32>(room, NONE);
  for (let index = 0; index < count; index++) {
    const prefix = prefixAt(index);
    if (prefix.state == NONE) continue;
    const hash = hashOf(prefix);
    prefix.next = table[hash];
    table[hash] = index;
  }
}

function handOver(last: i32): bool {
  let length = 0;
  for (let index = last; index > 0; index = prefixAt(index).parent) length++;
  if (length > pathRoom) path = listOf<i32>((pathRoom = 2 * length), 0);
  for (let index = last, step = 0; index > 0; index = prefixAt(index).parent)
    path[step++] = prefixAt(index).arc;
  reverse(path, length);
  spend(2000);
  return take(path, length, prefixAt(last).reducedCost);
}
