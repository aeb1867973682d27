import type { InputSource } from '../../api.js';
import { counted, firstLines } from '../shared/reading.js';
import { type BinPackingInstance, MAX_ITEMS, MAX_WEIGHT, MAX_WEIGHTS } from './instance.js';

/**
 * Reads BPPLIB's formats: the number of further lines, the capacity, then a weight on each line. In the cutting
 * stock form, each weight is followed by how many items have it.
 */
export function readBpplib(source: InputSource): BinPackingInstance {
  // One line past the limit is enough to refuse the file.
  const [first, second, ...rows] = firstLines(source, MAX_ITEMS + 3);
  if (!second)
    source.fail('the file must start with the number of items and, on the next line, the capacity');
  if (first.fields.length > 1) first.fail('this line must hold the number of items, and nothing more');
  const count = first.integer(0, 'the number of items', 0, MAX_ITEMS);
  if (second.fields.length > 1) second.fail('this line must hold the capacity, and nothing more');
  const capacity = second.integer(0, 'the capacity', 1, MAX_WEIGHT);
  const weights: number[] = [];
  const withDemands = rows[0]?.fields.length === 2;
  for (const row of rows) {
    if (row.fields.length !== (withDemands ? 2 : 1)) {
      row.fail(
        `this line must hold ${withDemands ? 'a weight and a demand, as the first weight has one' : 'one weight'}`,
      );
    }
    const weight = row.integer(0, 'a weight', 0, MAX_WEIGHT);
    const demand = withDemands ? row.integer(1, 'a demand', 0) : 1;
    if (weights.length + demand > MAX_ITEMS)
      row.fail(`there are more than ${MAX_ITEMS} items, which is the limit`);
    for (let copy = 0; copy < demand; copy++) weights.push(weight);
  }
  if (rows.length !== count) first.fail(`${count} weights are announced, but the file has ${rows.length}`);
  const { size } = new Set(weights);
  if (size > MAX_WEIGHTS) source.fail(`there are ${size} different weights, and the limit is ${MAX_WEIGHTS}`);
  const kinds = size < weights.length ? ` of ${counted(size, 'weight')}` : '';
  source.note(`${counted(weights.length, 'item')}${kinds}, capacity ${capacity}`);
  const oversized = weights.findIndex((weight) => weight > capacity);
  if (oversized >= 0) source.note(`item ${oversized + 1} is larger than a bin`);
  return { capacity, weights, labels: null };
}
