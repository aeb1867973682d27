import { oncePer } from '../shared/once.js';
import type { SimilarityInstance } from './instance.js';

/** The range of the similarities, widened to hold 0, and whether all are whole numbers. */
interface Spread {
  readonly lowest: number;
  readonly highest: number;
  readonly whole: boolean;
}

/** A solve asks several times, and a table may have 25 million entries. */
export const spreadOf = oncePer(({ similarities }: SimilarityInstance): Spread => {
  let [lowest, highest, whole] = [0, 0, true];
  for (let index = 0; index < similarities.length; index++) {
    const similarity = similarities[index];
    if (similarity < lowest) lowest = similarity;
    if (similarity > highest) highest = similarity;
    whole &&= Number.isInteger(similarity);
  }
  return { lowest, highest, whole };
});

/** Limits on a group's value: all its pairs have the lowest, or the highest, similarity. */
export function valueRange(instance: SimilarityInstance): [number, number] {
  const largest = instance.sizes.reduce((a, b) => Math.max(a, b));
  const pairs = (largest * (largest - 1)) / 2;
  const { lowest, highest } = spreadOf(instance);
  return [pairs * lowest, pairs * highest];
}
