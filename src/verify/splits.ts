// The ways to split a region so that each of its solutions is in one of the two children.
import { entryAt, expectLength, type Fields, Malformed, Rejected } from './fields.js';
import { type CutGroup, isAmong, itemNamed, type Piece, type Region } from './region.js';
import type { Limits, Rules, Term } from './rules.js';
import { groupNamed } from './solution.js';

/** Either some group holds both pieces, or none does. If groups have an order: the second right after the first. */
export function splitOnPair(rules: Rules, region: Region, step: Fields): Region[] {
  const places = step.wholes('pieces');
  expectLength(places, 2, 'pieces');
  const [first, second] = places.map((place) => entryAt(region.pieces, place, 'piece'));
  if (first === second && first.copies < 2) throw new Rejected('it pairs a single piece with itself');
  return [
    withUsedPiece(rules, region, [first, second], []),
    { ...region, apart: [...region.apart, [first.id, second.id]] },
  ];
}

/** Either some group of a type holds the piece, or none does. Without a type, it is about all groups. */
export function splitOnPlace(rules: Rules, region: Region, step: Fields): Region[] {
  const piece = entryAt(region.pieces, step.whole('piece'), 'piece');
  const types = [...region.counts.keys()];
  const named = step.has('type') ? [entryAt(types, step.whole('type'), 'type')] : types;
  const others = types.filter((type) => !named.includes(type));
  const banned = { ...piece, barred: [...piece.barred, ...named] };
  return [
    withUsedPiece(rules, region, [piece], others),
    { ...region, pieces: region.pieces.map((other) => (other === piece ? banned : other)) },
  ];
}

export function splitOnCount(region: Region, step: Fields): Region[] {
  const type = step.whole('type');
  return halves(entryAt(region.counts, type, 'type'), step).map((half) => ({
    ...region,
    counts: region.counts.with(type, half),
  }));
}

export function splitOnValue(region: Region, step: Fields): Region[] {
  const master = step.whole('master');
  return halves(entryAt(region.ranges, master, 'master variable'), step).map((half) => ({
    ...region,
    ranges: region.ranges.with(master, half),
  }));
}

/** Where a single variable that is never negative sums to at most 0, no group has it. */
export function splitOnSum(rules: Rules, region: Region, step: Fields): Region[] {
  const terms = step.objects('terms').map((term) => termOf(rules, region, term));
  const single = terms.length === 1 && terms[0].weight > 0 ? terms[0].variable : undefined;
  return halves({ lower: -Infinity, upper: Infinity }, step).map((half) => ({
    ...region,
    rows: [...region.rows, { ...half, terms }],
    zeros: single !== undefined && half.upper <= 0 ? new Set([...region.zeros, single]) : region.zeros,
  }));
}

/** Either there are at least so many further groups of these pieces, with this type and data, and they are fixed; or there are fewer. */
export function splitOnGroup(rules: Rules, region: Region, step: Fields): (Region | null)[] {
  const [type, least] = [step.whole('type'), step.whole('least')];
  const { lower, upper } = entryAt(region.counts, type, 'type');
  if (least < 1) throw new Malformed('"least" must be at least 1');
  const parts = step.wholes('pieces').map((place) => entryAt(region.pieces, place, 'piece'));
  const items = parts.flatMap((part) => part.items);
  const allowed = groupNamed(rules, items, step);
  const group = allowed && { ...allowed, ids: parts.map(({ id }) => id) };
  const fewer = {
    ...region,
    limited: [...region.limited, { variants: group ? [group] : [], upper: least - 1 }],
  };
  const pieces = withoutCopies(region, parts, least);
  if (!group || pieces.some(({ copies }) => copies < 0)) return [null, fewer];
  const enough = {
    ...region,
    pieces,
    fixed: [...region.fixed, { ...group, count: BigInt(least) }],
    counts: region.counts.with(type, { lower: Math.max(0, lower - least), upper: upper - least }),
    limited: region.limited.map((each) =>
      isAmong(rules, each, group) ? { ...each, upper: each.upper - least } : each,
    ),
  };
  return [enough, fewer];
}

/** The pieces that are left once each part is used so often. */
function withoutCopies({ pieces }: Region, parts: readonly Piece[], times: number): Piece[] {
  return pieces.flatMap((piece) => {
    const copies = piece.copies - times * parts.filter((part) => part === piece).length;
    return copies === piece.copies ? piece : copies === 0 ? [] : { ...piece, copies };
  });
}

/** A whole number is either at least `least`, or at most one less. */
function halves({ lower, upper }: Limits, step: Fields): Limits[] {
  const least = step.whole('least');
  return [
    { lower: Math.max(lower, least), upper },
    { lower, upper: Math.min(upper, least - 1) },
  ];
}

/** A term that is whole in every solution. */
function termOf(rules: Rules, region: Region, term: Fields): Term {
  const weight = term.whole('weight');
  const [master, variable, item, type] = ['master', 'variable', 'item', 'type'].map((key) =>
    term.has(key) ? term.whole(key) : undefined,
  );
  if ([master, variable, item ?? type].filter((place) => place !== undefined).length > 1)
    throw new Malformed('a term counts two things');
  if (master !== undefined) entryAt(region.ranges, master, 'master variable');
  if (variable !== undefined) expectCount(rules, variable);
  return { weight, master, variable, type, item: item === undefined ? item : itemNamed(region, item) };
}

export function expectCount(rules: Rules, variable: number): void {
  if (!rules.isCount?.(variable)) throw new Rejected(`there is no integer variable ${variable}`);
}

/**
 * Some group holds one copy of each part. Those copies become a new piece at the end of the list. It is in use, and
 * so not optional, and whatever is forbidden to a part is forbidden to it.
 */
function withUsedPiece(
  { ordered }: Rules,
  region: Region,
  parts: readonly Piece[],
  barred: readonly number[],
): Region {
  // So an item of a sequence always tells its piece.
  if (ordered && parts.some(({ copies }) => copies > 1))
    throw new Rejected('where groups have an order, it cannot split on a piece with several copies');
  const id = region.nextId;
  const made = {
    id,
    items: parts.flatMap((part) => part.items),
    copies: 1,
    optional: false,
    barred: [...barred, ...parts.flatMap((part) => part.barred)],
  };
  const ids = parts.map((part) => part.id);
  const [firsts, lasts] = ordered ? [ids.slice(0, 1), ids.slice(-1)] : [ids, ids];
  const inherited = region.apart.flatMap(([a, b]) => [
    ...(firsts.includes(b) ? [[a, id] as const] : []),
    ...(lasts.includes(a) ? [[id, b] as const] : []),
  ]);
  // A group that holds the parts may be the one with the new piece, or another.
  const variantsOf = (group: CutGroup): CutGroup[] => {
    const joined = replaced(group.ids, ids, id, ordered);
    return joined ? [group, { ...group, ids: joined }] : [group];
  };
  return {
    ...region,
    pieces: [...withoutCopies(region, parts, 1), made],
    nextId: id + 1,
    apart: [...region.apart, ...inherited],
    kept: region.kept?.flatMap(variantsOf),
    limited: region.limited.map((each) => ({ ...each, variants: each.variants.flatMap(variantsOf) })),
  };
}

/** The ids with `made` in the place of the parts; null if they do not hold those. */
function replaced(
  ids: readonly number[],
  [first, second]: readonly number[],
  made: number,
  ordered?: boolean,
): number[] | null {
  const at = ids.indexOf(first);
  if (at < 0) return null;
  const result = ids.with(at, made);
  if (second === undefined) return result;
  const other = result.indexOf(second);
  return other < 0 || (ordered && other !== at + 1) ? null : result.toSpliced(other, 1);
}
