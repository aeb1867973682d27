// Pricing by trying every group, and a test of a problem's own pricing against that.
import { sum, Unfit } from '../fields.js';
import type { Pricing, Rules, VerifyRequest } from '../rules.js';
import { groupOf } from '../solution.js';

type Pieces = VerifyRequest['pieces'];

/** The most groups of a type that are tried one by one, at each leaf. */
export const MOST_GROUPS = 2 ** 20;
/** Groups of more items are too many to try, and would exhaust the stack. */
const LARGEST_GROUP = 1000;

/** So many samples are drawn from a request. Each has at most so many groups, and so many copies of a piece. */
const SAMPLES = 8;
const SAMPLE_GROUPS = 512;
const SAMPLE_COPIES = 3;
/** Where all groups are asked for, so many of the best must be found. */
const SAMPLE_BEST = 16;

/** A problem's own pricing, and the search that it is tested against. */
interface Rivals {
  readonly name: string;
  price(request: Pricing): void;
  tryAll(request: Pricing): void;
}

/**
 * Unless all groups are asked for, a piece without profit adds nothing to a group, and is left out. Each piece is visited by itself
 * then, as a group may have no other.
 */
export function piecesToTry<Piece extends { readonly place: number; readonly profit: number }>(
  pieces: readonly Piece[],
  { all, visit }: Pricing,
  data?: unknown,
): Piece[] {
  if (!all) for (const { place } of pieces) visit([place], data);
  return pieces.filter(({ profit }) => all || profit > 0);
}

/** Whether the pieces make at most `limit` multisets of at most `maxSize` items. */
export function hasFewGroups(pieces: Pieces, maxSize: number, limit: number): boolean {
  const largest = Math.min(maxSize, sum(pieces.map(({ items, copies }) => items.length * copies)));
  if (largest > LARGEST_GROUP) return false;
  // For each size, the multisets of the pieces so far. The empty one is no group.
  const ways = [1, ...Array<number>(largest).fill(0)];
  for (const { items, copies } of pieces) {
    for (let size = largest; size > 0; size--) {
      for (let taken = 1; taken <= copies && taken * items.length <= size; taken++)
        ways[size] += ways[size - taken * items.length];
    }
    if (sum(ways) - 1 > limit) return false;
  }
  return true;
}

/** Visits each multiset of pieces of at most `maxSize` items, unless it holds two rivals. */
export function tryAllGroups(
  { pieces, visit, tick }: Pick<Pricing, 'pieces' | 'visit' | 'tick'>,
  maxSize: number,
): void {
  const group: number[] = [];
  /** `held` is the number of copies of the piece `first` in the group. */
  function extend(first: number, held: number, room: number): void {
    tick();
    for (let place = first; place < pieces.length; place++, held = 0) {
      const { items, copies, rivals } = pieces[place];
      if (held >= copies || items.length > room || rivals.some((rival) => group.includes(rival))) continue;
      group.push(place);
      visit(group);
      extend(place, held + 1, room - items.length);
      group.pop();
    }
  }
  extend(0, 0, maxSize);
}

/**
 * Throws an Unfit if `price` misses one of the best groups among a few of the request's pieces. That shows a faulty function
 * also on an instance whose own groups are too many to try, though it cannot show that a function is right.
 */
export function testOnSamples(rules: Rules, request: Pricing, { name, price, tryAll }: Rivals): void {
  const { maxSize } = rules.types[request.type];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const pieces = sampleOf(request.pieces, maxSize, sample);
    const small = { ...request, pieces, all: true, penalty: () => 0 };
    const worthOf = valuation(rules, small);
    const nameOf = (group: readonly number[], data: unknown): string =>
      JSON.stringify([group.toSorted((a, b) => a - b), data]);
    const found: { worth: number; group: readonly number[]; data: unknown }[] = [];
    tryAll({
      ...small,
      visit: (group, data) => found.push({ worth: worthOf(group, data), group: [...group], data }),
    });
    const best = found
      .filter(({ worth }) => worth > -Infinity)
      .sort((a, b) => b.worth - a.worth)
      .slice(0, request.all ? SAMPLE_BEST : 1);
    if (best.length === 0) continue;
    // Where only the best counts, any other that is worth as much will do.
    const due = new Map(best.map(({ group, data }) => [nameOf(group, data), group]));
    const visit = (group: readonly number[], data?: unknown): void => {
      if (request.all) due.delete(nameOf(group, data));
      else if (worthOf(group, data) === best[0].worth) due.clear();
    };
    price({ ...small, threshold: best[best.length - 1].worth - 1, visit });
    for (const group of due.values())
      throw new Unfit(
        `in a test on a few pieces, its ${name} missed the group of the items ${itemsOf(pieces, group).join(', ')}`,
      );
  }
}

/** Pieces from all over the list, and other ones for each `sample`, for as long as their groups are few. */
function sampleOf(pieces: Pieces, maxSize: number, sample: number): Pieces {
  const rank = (place: number): number => (((place + 1) * (sample + 1) * (Math.sqrt(5) - 1)) / 2) % 1;
  const places = [...pieces.keys()].sort((a, b) => rank(a) - rank(b));
  const capped = places.map((at) => ({ ...pieces[at], copies: Math.min(pieces[at].copies, SAMPLE_COPIES) }));
  let count = 0;
  while (count < places.length && hasFewGroups(capped.slice(0, count + 1), maxSize, SAMPLE_GROUPS)) count++;
  const taken = places.slice(0, count);
  return capped.slice(0, count).map((piece) => ({
    ...piece,
    rivals: piece.rivals.map((rival) => taken.indexOf(rival)).filter((place) => place >= 0),
  }));
}

/** What a group is worth in a request, or −∞ if it is not allowed. */
function valuation(
  rules: Rules,
  { type, pieces, prices, scale }: VerifyRequest,
): (group: readonly number[], data: unknown) => number {
  return (group, data) => {
    const fits = (place: number): boolean =>
      group.filter((other) => other === place).length <= pieces[place].copies &&
      !pieces[place].rivals.some((rival) => group.includes(rival));
    const allowed = group.every(fits) && groupOf(rules, itemsOf(pieces, group), type, data);
    if (!allowed) return -Infinity;
    const terms = [-scale * allowed.cost, ...group.map((place) => pieces[place].profit)];
    for (const [value, variable] of allowed.values) terms.push(value * (prices[variable] ?? 0));
    // A group whose worth a number cannot hold exactly is left out of the test.
    return sum(terms.map(Math.abs)) <= 2 ** 50 ? sum(terms) : -Infinity;
  };
}

function itemsOf(pieces: Pieces, group: readonly number[]): number[] {
  return group.flatMap((place) => pieces[place].items).sort((a, b) => a - b);
}
