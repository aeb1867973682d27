import type { InputColumn, InputSource } from '../../../api.js';
import { shown, warnOfTwins } from '../../shared/reading.js';
import { MAX_ITEMS } from '../instance.js';
import { type Contents, sizeAt } from './contents.js';

const COLUMNS: readonly InputColumn[] = [
  {
    role: 'item',
    headings:
      /^((item|product|article|part|piece|order|job|file)( (name|label|id|no|nr|number|code))?|name|label|id|nr|code|sku)$/,
  },
  {
    role: 'weight',
    headings:
      /^(?!total|max|bin|stock)(\w+ )?(weight|size|length|width|volume|mass|duration|gewicht|länge|poids|peso)s?( in)?( \p{L}{1,3})?$/u,
    required: true,
  },
  {
    role: 'quantity',
    headings:
      /^(quantity|qty|(number|no) of \w+|count|demand|copies|pieces|pcs|units|anzahl|menge|stück|quantité|cantidad)$/,
  },
];

/** An item a row, with its label, its weight and perhaps a quantity. Rows of one label and weight add up. */
export function readTable(source: InputSource): Contents {
  const { headings, rows } = source.table().records(COLUMNS);
  const [hasLabels, , hasQuantities] = headings.map((heading) => heading !== null);
  const places = new Map<string, number>();
  const [weights, demands]: number[][] = [[], []];
  let count = 0;
  for (const line of rows) {
    const weight = sizeAt(line, 1, 'the weight');
    const quantity = hasQuantities ? line.integer(2, 'the quantity', 0) : 1;
    if ((count += Math.max(1, quantity)) > MAX_ITEMS)
      line.fail(`there are more than ${MAX_ITEMS} items, which is the limit`);
    // A cutting list has no labels but its lengths.
    const label = hasLabels
      ? line.fields[0] || line.fail('the item is missing')
      : String(hasQuantities ? weight : weights.length + 1);
    const item = places.get(label) ?? weights.push(weight) - 1;
    if (weights[item] !== weight) {
      const names = ['-', ...headings.slice(1).filter((heading) => heading !== null)].join(',');
      const advice = /^-(,\w+)+$/.test(names) ? `, or do without labels by --columns ${names}` : '';
      line.fail(
        `${shown(label)} weighs ${weight} here, but ${weights[item]} above; give each a label of its own${advice}`,
      );
    }
    places.set(label, item);
    demands[item] = (demands[item] ?? 0) + quantity;
  }
  if (weights.length === 0) source.fail('there are no items in it');
  const labels = hasLabels || hasQuantities ? [...places.keys()] : null;
  warnOfTwins(source, labels ?? [], 'items');
  const others = weights.slice(0, -1).reduce((sum, weight) => sum + weight, 0);
  if (weights.length > 3 && Math.abs(others - weights[weights.length - 1]) <= 1e-9 * others)
    source.warn(
      'the last weight is the sum of the others, and is read as an item; if it is a total, remove it',
    );
  return { weights, labels, ...(demands.some((demand) => demand !== 1) && { demands }) };
}
