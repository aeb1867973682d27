// The nodes of the tree, and the ways to split one so that each of its solutions is in one of the two children.
import { entryAt, expectLength, type Fields, Rejected, sum } from './fields.js';
import type { Rules } from './rules.js';

/** Items that stay together. */
export interface Piece {
  /** Never the same for two pieces of a region. */
  readonly id: number;
  readonly items: readonly number[];
  /** A solution uses it so often; at most so often if it is optional. At least 1. */
  readonly copies: number;
  readonly optional: boolean;
  /** The types whose groups may not hold it. */
  readonly barred: readonly number[];
}

/** The solutions whose groups can be cut into these pieces, under these limits. */
export interface Region {
  readonly pieces: readonly Piece[];
  readonly nextId: number;
  /** No group holds both of these pieces; two copies, if the ids are the same. */
  readonly apart: readonly (readonly [number, number])[];
  /** For each type, the fewest and the most groups. */
  readonly counts: readonly (readonly [number, number])[];
  /** How often each item stands in all pieces together, and the item that stands for each class. No split changes them. */
  readonly demands: readonly number[];
  readonly firsts: ReadonlyMap<number, number>;
}

/**
 * All solutions. Items of one class are alike, so any solution costs the same with the first of each class in the
 * place of the others, and that one takes over their demands. Without classes, each item is its own.
 */
export function rootOf(rules: Rules, classes: readonly number[]): Region {
  if (classes.length > 0) expectLength(classes, rules.demands.length, 'classes');
  const firsts = new Map<number, number>();
  const demands = rules.demands.map(() => 0);
  rules.demands.forEach((demand, item) => {
    const first = firsts.get(classes[item] ?? item) ?? item;
    if (first !== item && !rules.alike?.(first, item))
      throw new Rejected(`the items ${first} and ${item} are not alike`);
    firsts.set(classes[item] ?? item, first);
    demands[first] += demand;
  });
  const pieces = demands.flatMap((copies, id) =>
    copies > 0 ? { id, items: [id], copies, optional: rules.optional[id], barred: [] } : [],
  );
  const counts = rules.types.map(({ minCount, maxCount }) => [minCount, maxCount] as const);
  return { pieces, nextId: demands.length, apart: [], counts, demands, firsts };
}

/** The fewest and the most groups of a type. Each group takes a piece, and at least `minSize` items. */
export function countsOf(rules: Rules, { counts, pieces, demands }: Region, type: number): [number, number] {
  const bySize = Number(BigInt(sum(demands)) / BigInt(rules.types[type].minSize));
  return [counts[type][0], Math.min(counts[type][1], sum(pieces.map(({ copies }) => copies)), bySize)];
}

/** Either some group holds both pieces, or none does. */
export function splitOnPair(region: Region, step: Fields): Region[] {
  const places = step.wholes('pieces');
  expectLength(places, 2, 'pieces');
  const [first, second] = places.map((place) => entryAt(region.pieces, place, 'piece'));
  if (first === second && first.copies < 2) throw new Rejected('it pairs a single piece with itself');
  return [
    withUsedPiece(region, [first, second], []),
    { ...region, apart: [...region.apart, [first.id, second.id]] },
  ];
}

/** Either some group of a type holds the piece, or none does. Without a type, it is about all groups. */
export function splitOnPlace(region: Region, step: Fields): Region[] {
  const piece = entryAt(region.pieces, step.whole('piece'), 'piece');
  const types = [...region.counts.keys()];
  const named = step.has('type') ? [entryAt(types, step.whole('type'), 'type')] : types;
  const others = types.filter((type) => !named.includes(type));
  const banned = { ...piece, barred: [...piece.barred, ...named] };
  return [
    withUsedPiece(region, [piece], others),
    { ...region, pieces: region.pieces.map((other) => (other === piece ? banned : other)) },
  ];
}

/** The number of groups of a type is whole: either it is at least `least`, or it is at most one less. */
export function splitOnCount(region: Region, step: Fields): Region[] {
  const [type, least] = [step.whole('type'), step.whole('least')];
  const [fewest, most] = entryAt(region.counts, type, 'type');
  return [
    { ...region, counts: region.counts.with(type, [Math.max(fewest, least), most]) },
    { ...region, counts: region.counts.with(type, [fewest, Math.min(most, least - 1)]) },
  ];
}

/**
 * Some group holds one copy of each part. Those copies become a new piece at the end of the list. It is in use, and
 * so not optional, and whatever is forbidden to a part is forbidden to it.
 */
function withUsedPiece(region: Region, parts: readonly Piece[], barred: readonly number[]): Region {
  const id = region.nextId;
  const rest = region.pieces.flatMap((piece) => {
    const copies = piece.copies - parts.filter((part) => part === piece).length;
    return copies === piece.copies ? piece : copies > 0 ? { ...piece, copies } : [];
  });
  const made = {
    id,
    items: parts.flatMap((part) => part.items),
    copies: 1,
    optional: false,
    barred: [...barred, ...parts.flatMap((part) => part.barred)],
  };
  const isPart = (other: number): boolean => parts.some((part) => part.id === other);
  const rivals = new Set(
    region.apart.flatMap(([a, b]) => [...(isPart(a) ? [b] : []), ...(isPart(b) ? [a] : [])]),
  );
  const apart = [...region.apart, ...Array.from(rivals, (rival) => [id, rival] as const)];
  return { ...region, pieces: [...rest, made], nextId: id + 1, apart };
}
