import { InputError } from '../../plugin/api.js';
import { sum } from '../shared/arrays.js';

/** The similarities are held as a full table, which takes 200 MB at this size. */
export const MAX_ITEMS = 5000;

/** Items with pairwise similarities, and the sizes of the groups to choose. Items are numbered from 0. */
export interface SimilarityInstance {
  readonly count: number;
  /** Null where the items are just numbered. */
  readonly labels: readonly string[] | null;
  /** The number of original items in each group to choose. */
  readonly sizes: readonly number[];
  /**
   * The symmetric table, row by row. The diagonal is 0 in an original instance, and the similarity among its
   * members for a super-node.
   */
  readonly similarities: Float64Array;
  /**
   * If not null, every group takes one item of each category, and every size is the number of categories.
   * For each item its categories, from 0: one for an original item, and its members' for a super-node.
   */
  readonly categories: readonly (readonly number[])[] | null;
}

/** What a reader has found and checked. */
export interface SimilarityData {
  /** The number of items, or their labels. */
  readonly items: number | readonly string[];
  readonly sizes: readonly number[];
  /** Items from 0. Pairs not listed have similarity 0; of a pair listed twice, the last value counts. */
  readonly pairs: Iterable<readonly [first: number, second: number, similarity: number]>;
  /** The name of each item's category. */
  readonly categories?: readonly string[];
}

/** Checks the sizes. Those that sum above the number of items are valid, and infeasible. */
export function createSimilarityInstance(data: SimilarityData): SimilarityInstance {
  const { items, sizes } = data;
  const count = typeof items === 'number' ? items : items.length;
  if (count > MAX_ITEMS) throw new InputError(`There are ${count} items, and the limit is ${MAX_ITEMS}.`);
  checkSizes(sizes);
  return {
    count,
    labels: typeof items === 'number' ? null : [...items],
    sizes: [...sizes],
    similarities: tableOf(count, data.pairs),
    categories: data.categories ? numberCategories(data.categories, sizes) : null,
  };
}

function checkSizes(sizes: readonly number[]): void {
  if (!Array.isArray(sizes) || sizes.length === 0)
    throw new InputError('Give the size of at least one group.');
  for (const size of sizes) {
    if (!Number.isInteger(size) || size < 1) {
      throw new InputError(`A group's size must be a whole number of at least 1, not ${size}.`);
    }
  }
}

function tableOf(count: number, pairs: SimilarityData['pairs']): Float64Array {
  const table = new Float64Array(count * count);
  for (const [first, second, similarity] of pairs)
    table[first * count + second] = table[second * count + first] = similarity;
  return table;
}

function numberCategories(names: readonly string[], sizes: readonly number[]): number[][] {
  const distinct = [...new Set(names)];
  const wrong = sizes.find((size) => size !== distinct.length);
  if (wrong !== undefined) {
    throw new InputError(
      `A group takes one item of each of the ${distinct.length} categories, so its size cannot be ${wrong}.`,
    );
  }
  return names.map((name) => [distinct.indexOf(name)]);
}

/** The distinct sizes, largest first, each with its number of groups. The index is the group type. */
export function sizeClasses(instance: SimilarityInstance): { size: number; count: number }[] {
  const counts = new Map<number, number>();
  for (const size of instance.sizes) counts.set(size, (counts.get(size) ?? 0) + 1);
  return Array.from(counts, ([size, count]) => ({ size, count })).sort((a, b) => b.size - a.size);
}

/** The similarity of all pairs among the items, those inside super-nodes included. */
function similarityWithin(instance: SimilarityInstance, items: readonly number[]): number {
  const { count, similarities } = instance;
  let sum = 0;
  for (let last = 0; last < items.length; last++) {
    const row = items[last] * count;
    for (let other = 0; other <= last; other++) sum += similarities[row + items[other]];
  }
  return sum;
}

/**
 * The value of a group; null if it holds a category twice.
 * Its fixed size sees to it that none is missing.
 */
export function groupValue(instance: SimilarityInstance, items: readonly number[]): number | null {
  const { categories } = instance;
  if (categories) {
    const taken = items.flatMap((item) => categories[item]);
    if (new Set(taken).size < taken.length) return null;
  }
  return similarityWithin(instance, items);
}

/** Replaces each set of items by one whose similarities are the sums of its members'. */
export function contractItems(
  instance: SimilarityInstance,
  superNodes: readonly (readonly number[])[],
): SimilarityInstance {
  const count = superNodes.length;
  const similarities = new Float64Array(count * count);
  superNodes.forEach((members, node) => {
    similarities[node * count + node] = similarityWithin(instance, members);
    for (let other = 0; other < node; other++) {
      let sum = 0;
      for (const first of members) {
        for (const second of superNodes[other]) sum += instance.similarities[first * instance.count + second];
      }
      similarities[node * count + other] = similarities[other * count + node] = sum;
    }
  });
  const { sizes, categories } = instance;
  return {
    count,
    labels: null,
    sizes,
    similarities,
    categories: categories && superNodes.map((members) => members.flatMap((item) => categories[item])),
  };
}

/** The items of each category; no lists if there are no categories. */
export function categoryMembers({ categories, sizes }: SimilarityInstance): number[][] {
  if (!categories) return [];
  const members = Array.from({ length: sizes[0] }, (): number[] => []);
  categories.forEach((own, node) => own.forEach((category) => members[category].push(node)));
  return members;
}

/**
 * The lists from which every group takes equally many items: the categories, or one list of all items. Null if
 * one is too short, so that there is no solution.
 */
export function poolsOf(instance: SimilarityInstance): number[][] | null {
  const pools = instance.categories ? categoryMembers(instance) : [[...Array(instance.count).keys()]];
  const taken = sum(instance.sizes) / pools.length;
  return pools.every((pool) => pool.length >= taken) ? pools : null;
}

/** The group type of each entry of `sizes`. */
export function groupTypesOf(instance: SimilarityInstance): number[] {
  const distinct = sizeClasses(instance).map(({ size }) => size);
  return instance.sizes.map((size) => distinct.indexOf(size));
}
