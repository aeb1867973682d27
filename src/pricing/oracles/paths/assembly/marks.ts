// AssemblyScript. The bits that a label carries: first the items that it remembers, and then a field for each cut.
//
// A cut with divisor d has d − 1 bits within one word, of which a count of c sets the lowest c. So one label has a higher count than
// another if it has a bit of the field that the other lacks. The rules read the same from either end of a path.
import { Bits, Ints, listOf, NONE, Reals, zeroed } from './memory';
import { arcs, item, states } from './network';

export let words = 0;
export let itemWords = 0;
/** By state, the items that dominance compares. A relaxed pass forgets the others there. */
export let remembered = changetype<Bits>(0);

/** By state and by arc, the cuts' bits that survive it. The latter is null unless a cut remembers arcs. */
let kept = changetype<Bits>(0);
let keptOver = changetype<Bits>(0);
/** By state, the cuts of one bit that hold its item. */
let flipped = changetype<Bits>(0);
/** By state, the longer fields that hold its item. */
let fields = changetype<Ints>(0);
/** The bits of the longer fields, and all but the lowest of each. */
let long = changetype<Bits>(0);
let upper = changetype<Bits>(0);
/** By bit, its cut's penalty, and its place when its field is reversed. */
let penalties = changetype<Reals>(0);
let opposite = changetype<Ints>(0);
let cutBit = 0;
let cutWidth = 0;

@final
@unmanaged
class Field {
  next: Field;
  word: i32;
  width: u64;
  weight: u64;
  shift: u64;
  penalty: f64;
}

export function setMarks(wordsOfItems: i32, wordsOfCuts: i32, neighbors: Bits, hasArcMemory: bool): void {
  itemWords = wordsOfItems;
  words = wordsOfItems + wordsOfCuts;
  remembered = neighbors;
  kept = listOf<u64>(states * words, 0);
  for (let state = 0; state < states; state++)
    if (item[state] == NONE) for (let word = 0; word < words; word++) kept[state * words + word] = ~0;
  keptOver = hasArcMemory ? zeroed<Bits>(8 * arcs * words) : changetype<Bits>(0);
  flipped = listOf<u64>(states * words, 0);
  fields = listOf<i32>(states, 0);
  long = listOf<u64>(words, 0);
  upper = listOf<u64>(words, 0);
  penalties = listOf<f64>(64 * words, 0);
  opposite = listOf<i32>(64 * words, 0);
}

/** Begins a cut whose field starts so many bits after the items, and which the next three functions describe. */
export function addCut(field: i32, divisor: i32, penalty: f64): void {
  cutWidth = divisor - 1;
  cutBit = 64 * itemWords + field;
  const nextBit = cutBit + cutWidth;
  for (let bit = cutBit; bit < nextBit; bit++) {
    penalties[bit] = penalty;
    opposite[bit] = cutBit + nextBit - 1 - bit;
    if (cutWidth > 1) long[bit >> 6] |= (<u64>1) << bit;
    if (bit > cutBit) upper[bit >> 6] |= (<u64>1) << bit;
  }
}

export function countAt(state: i32, weight: i32): void {
  if (cutWidth == 1) return mark(flipped, state);
  const field = zeroed<Field>(offsetof<Field>());
  field.next = changetype<Field>(fields[state]);
  field.word = cutBit >> 6;
  field.shift = cutBit & 63;
  field.width = cutWidth;
  field.weight = weight;
  field.penalty = penalties[cutBit];
  fields[state] = changetype<i32>(field);
}

export function keepAt(state: i32): void {
  mark(kept, state);
}

/** NONE stands for all arcs. */
export function keepOver(arc: i32): void {
  if (arc != NONE) mark(keptOver, arc);
  else if (changetype<usize>(keptOver)) for (let each = 0; each < arcs; each++) mark(keptOver, each);
}

function mark(masks: Bits, index: i32): void {
  masks[index * words + (cutBit >> 6)] |= (((<u64>1) << cutWidth) - 1) << cutBit;
}

/** The sum of the penalties of the cuts that have some of these bits, which stand next to each other in each field. */
export function penaltyOf(word: i32, bits: u64): f64 {
  const ofWord = penalties.startingAt(64 * word);
  let sum: f64 = 0;
  for (bits &= ~((bits << 1) & upper[word]); bits != 0; bits &= bits - 1) sum += ofWord[<i32>ctz(bits)];
  return sum;
}

export function repeatsAt(state: i32, bits: Bits): bool {
  const own = item[state];
  return own != NONE && ((bits[own >> 6] >> own) & 1) != 0;
}

/** Writes a label's bits after an arc into a state whose item it does not remember. Returns the penalties that fall due. */
export function enter(arc: i32, state: i32, bits: Bits, into: Bits, isRelaxed: bool): f64 {
  for (let word = 0; word < itemWords; word++)
    into[word] = isRelaxed ? bits[word] & remembered[state * itemWords + word] : bits[word];
  const own = item[state];
  if (own != NONE) into[own >> 6] |= (<u64>1) << own;
  let due: f64 = 0;
  for (let word = itemWords; word < words; word++) {
    let counts = bits[word] & kept[state * words + word];
    if (changetype<usize>(keptOver)) counts &= keptOver[arc * words + word];
    const flip = flipped[state * words + word];
    for (let full = counts & flip; full != 0; full &= full - 1) due += penalties[64 * word + <i32>ctz(full)];
    into[word] = counts ^ flip;
  }
  for (let field = changetype<Field>(fields[state]); changetype<usize>(field); field = field.next) {
    const old = into[field.word] & ((((<u64>1) << field.width) - 1) << field.shift);
    const sum = popcnt(old) + field.weight;
    const isFull = sum > field.width;
    due += select<f64>(field.penalty, 0, isFull);
    into[field.word] ^=
      old ^ ((((<u64>1) << select<u64>(sum - field.width - 1, sum, isFull)) - 1) << field.shift);
  }
  return due;
}

/**
 * Writes a label's bits as they face one from the other end, across an arc. Fields are reversed, so the two share a bit of a field
 * just if their counts add up to its divisor.
 */
export function face(arc: i32, bits: Bits, into: Bits): void {
  for (let word = 0; word < itemWords; word++) into[word] = bits[word];
  for (let word = itemWords; word < words; word++) {
    const counts = changetype<usize>(keptOver) ? bits[word] & keptOver[arc * words + word] : bits[word];
    let facing = counts & ~long[word];
    for (let rest = counts & long[word]; rest != 0; rest &= rest - 1)
      facing |= (<u64>1) << opposite[64 * word + <i32>ctz(rest)];
    into[word] = facing;
  }
}

/** The items that dominance compares at a state, folded into 32 bits. A subset's signature is a subset. */
export function signatureOf(state: i32, bits: Bits): i32 {
  let folded: u64 = 0;
  for (let word = 0; word < itemWords; word++) folded |= bits[word] & remembered[state * itemWords + word];
  return <i32>(folded | (folded >> 32));
}

export function unsharedAt(state: i32): i32 {
  let once = 0;
  let twice = 0;
  for (let half = 0; half < 2 * itemWords; half++) {
    const bits = changetype<Ints>(remembered)[2 * state * itemWords + half];
    twice |= once & bits;
    once |= bits;
  }
  return ~twice;
}

/** How much cheaper a label must be to dominate any other at its state: Infinity if it remembers an earlier item. */
export function handicapOf(state: i32, bits: Bits): f64 {
  let earlier = item[state] == NONE ? 0 : -1;
  for (let word = 0; word < itemWords; word++)
    earlier += <i32>popcnt(bits[word] & remembered[state * itemWords + word]);
  if (earlier > 0) return Infinity;
  let sum: f64 = 0;
  for (let word = itemWords; word < words; word++) sum += penaltyOf(word, bits[word]);
  return sum;
}
