// The table of --stock: a row for each kind of bar or offcut.
import type { InputColumn, InputLine, InputSource } from '../../../plugin/api.js';
import { figures, plain, prices } from '../../shared/columns.js';
import { counted, requireData, shown } from '../../shared/reading.js';
import { MAX_BARS } from '../instance.js';
import { sizeAt } from './contents.js';
import { folded, type Material, MATERIAL_COLUMNS, materialAt, nameOf, UNIT_COLUMN } from './materials.js';
import { QUANTITY_HEADINGS } from './table.js';

export interface StockRow {
  readonly name: string;
  readonly length: number;
  readonly cost: number | undefined;
  readonly quantity: number | undefined;
  /** The place of the pieces' material that it serves. */
  readonly material: number;
}

const [LENGTH, COST, QUANTITY, MATERIAL] = [1, 2, 3, 4];

const COLUMNS: readonly InputColumn[] = [
  plain(
    'name',
    '(item|product|article|bar|board)( (name|label|id|no|nr|number|code))?|name|label|id|nr|code|sku',
  ),
  {
    role: 'length',
    holds: 'lengths',
    headings:
      /^((stock|bar|board|bin) )?(length|size|capacity|länge|longueur)s?( in)?( mm| cm| m| inch| inches| ft| feet)?$/u,
    required: true,
  },
  prices(
    'cost',
    '((unit|bar|stock) )?(cost|price|preis|prix|precio)( each| per (bar|board|piece|length))?( eur| usd| gbp)?',
  ),
  figures('quantity', `${QUANTITY_HEADINGS}|((quantity|qty) )?(available|in stock|on hand)`),
  ...MATERIAL_COLUMNS,
  UNIT_COLUMN,
];

/** A row stands once for each of the pieces' `materials` that it serves. Equal rows are one. */
export function readStock(
  source: InputSource,
  materials: readonly Material[],
): { rows: StockRow[]; unit: string; hasCosts: boolean } {
  requireData(source);
  const table = source.table().records(COLUMNS);
  const costs = table.headings[COST];
  if (/(\/|\b(per|pro|je) ) ?(l?[cm]?m|met(er|re)|l?ft|foot|in|inch|kg|lb|t)\b/i.test(costs ?? ''))
    source.fail(`column ${shown(costs)} is not the cost of a whole bar; multiply it out, and call it "cost"`);
  const rows = new Map<string, StockRow>();
  const serves = matcher(materials);
  let unused = 0;
  for (const line of table.rows) {
    const length = sizeAt(line, LENGTH, 'the length') || line.fail('the length must be above 0');
    if (costs !== null && !line.fields[COST])
      line.fail('the cost is missing; for a bar that is free, give 0');
    const cost = costs === null ? undefined : sizeAt(line, COST, 'the cost');
    const isUnlimited = /^(|unlimited|no limit|any|inf|infinite|infinity|∞)$/i.test(line.fields[QUANTITY]);
    const quantity = isUnlimited ? undefined : line.integer(QUANTITY, 'the quantity', 0, 1e9);
    const served = serves(line);
    if (served.length === 0) unused++;
    if (served.length > 1 && quantity) {
      const [one, other] = served.map((place) => shown(nameOf(materials[place])));
      line.fail(
        `these bars have a quantity, and may be of ${one} or of ${other}; say which material they are`,
      );
    }
    for (const material of served) {
      const key = `${length} ${cost} ${material}`;
      const earlier = rows.get(key) ?? { name: '', quantity: 0 };
      const sum = (earlier.quantity ?? Infinity) + (quantity ?? Infinity);
      const name = [...new Set([earlier.name, line.fields[0]])].filter(Boolean).join(', ');
      rows.set(key, { name, length, cost, quantity: sum < Infinity ? sum : undefined, material });
      if (rows.size > MAX_BARS)
        line.fail(`the limit is ${counted(MAX_BARS, 'kind')} of bar in all materials together`);
    }
  }
  const all = [...rows.values()];
  const lacking = materials.find((_, place) => !all.some(({ material }) => material === place));
  if (lacking)
    source.fail(
      nameOf(lacking) ? `no row is of the material ${shown(nameOf(lacking))}` : 'there are no bars in it',
    );
  if (unused > 0) source.note(`${counted(unused, 'row')} of other materials left out`);
  return { rows: all, unit: table.units[LENGTH], hasCosts: costs !== null };
}

/** The places of the materials that agree with all that a row says. Where the pieces say nothing, the rows must not differ. */
function matcher(materials: readonly Material[]): (line: InputLine) => number[] {
  const wanted = materials.map((material) => material.map(folded));
  const seen = materials.map((): string[] => []);
  return (line) => {
    const words = materialAt(line, MATERIAL);
    const given = words.map(folded);
    const agrees = (own: Material): boolean =>
      given.every((word, at) => !word || !own[at] || word === own[at]);
    const places = [...wanted.keys()].filter((place) => agrees(wanted[place]));
    for (const place of places) {
      const at = given.findIndex(
        (word, each) => word && folded((seen[place][each] ||= words[each])) !== word,
      );
      if (at < 0) continue;
      const { role } = MATERIAL_COLUMNS[at];
      const pieces = nameOf(materials[place])
        ? `the pieces of ${shown(nameOf(materials[place]))}`
        : 'the pieces';
      line.fail(
        `${pieces} do not say whether their ${role} is ${shown(seen[place][at])} or ${shown(words[at])}; ` +
          `give them a column "${role}", or leave out that of the stock with --ignore if any will do`,
      );
    }
    return places;
  };
}
