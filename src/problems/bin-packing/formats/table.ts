import type { InputColumn, InputSource } from '../../../plugin/api.js';
import { figures, plain } from '../../shared/columns.js';
import { unusedLabel } from '../../shared/reading.js';
import type { Remarks } from '../../shared/remarks.js';
import { MAX_ITEMS } from '../instance.js';
import { type Contents, sizeAt } from './contents.js';
import { keyOf, type Material, MATERIAL_COLUMNS, materialAt, nameOf, UNIT_COLUMN } from './materials.js';

interface Item {
  readonly name: string;
  readonly weight: number;
  readonly material: Material;
  demand: number;
  /** Of each of its rows. */
  readonly remarks: Remarks[];
}

export const QUANTITY_HEADINGS =
  'quantity|qty|(number|no) of \\w+|count|demand|copies|pieces|pcs|units|anzahl|menge|stück|quantité|cantidad';

const COLUMNS: readonly InputColumn[] = [
  plain(
    'item',
    '(item|product|article|part|piece|order|job|file)( (name|label|id|no|nr|number|code))?|name|label|id|nr|code|sku',
  ),
  {
    role: 'weight',
    holds: 'lengths',
    headings:
      /^((item|part|piece|unit|cut|cutting|net|gross|file|job|task) )?(weight|size|length|width|volume|mass|duration|gewicht|länge|poids|longueur|peso)s?( in)?( mm| cm| m| inch| inches| ft| feet| g| kg| t| lbs?| l| [kmgt]b| s| min| minutes| h| hours)?$/u,
    required: true,
  },
  figures('quantity', QUANTITY_HEADINGS),
  ...MATERIAL_COLUMNS,
  UNIT_COLUMN,
];

/** An item a row, with its label, its weight and perhaps a quantity. Rows of one label, weight and material add up. */
export function readTable(source: InputSource): Contents {
  const table = source.table().records(COLUMNS);
  const [hasLabels, , hasQuantities] = table.headings.map((heading) => heading !== null);
  const hasMaterials = MATERIAL_COLUMNS.some((_, at) => table.headings[3 + at] !== null);
  const items = new Map<string, Item>();
  const materials = new Map<string, { material: Material; line: number }>();
  let [count, hasFractions] = [0, false];
  for (const line of table.rows) {
    const weight = sizeAt(line, 1, 'the weight');
    const quantity = hasQuantities ? line.integer(2, 'the quantity', 0) : 1;
    if ((count += Math.max(1, quantity)) > MAX_ITEMS)
      line.fail(`there are more than ${MAX_ITEMS} items, which is the limit`);
    // A cutting list has no labels but its lengths.
    const name = hasLabels
      ? line.fields[0] || line.fail('the item is missing; if it is the one above, give --missing above')
      : String(hasQuantities ? weight : items.size + 1);
    const kind = hasMaterials ? keyOf(materialAt(line, 3)) : '';
    if (!materials.has(kind)) materials.set(kind, { material: materialAt(line, 3), line: line.number });
    const material = materials.get(kind)?.material ?? [];
    const key = `${weight} ${kind}\n${name}`;
    const item = items.get(key) ?? { name, weight, material, demand: 0, remarks: [] };
    items.set(key, item);
    item.demand += quantity;
    item.remarks.push(table.remarks(line));
    hasFractions ||= line.fields[1].includes('/');
  }
  if (items.size === 0) source.fail('there are no items in it');
  const unnamed = [...materials.values()].find(({ material }) => !nameOf(material));
  if (unnamed && materials.size > 1)
    source.fail('the material is missing, and other rows have one', unnamed.line);
  const all = [...items.values()];
  const demands = all.map(({ demand }) => demand);
  return {
    weights: all.map(({ weight }) => weight),
    labels: hasLabels || hasQuantities ? labelsOf(all) : null,
    remarks: all.map(({ remarks }) => (remarks.length > 1 ? joined(remarks) : remarks[0])),
    ...(demands.some((demand) => demand !== 1) && { demands }),
    table: {
      unit: table.units[1],
      writtenUnits: table.writtenUnits[1],
      hasFractions,
      names: hasLabels ? all.map(({ name }) => name) : null,
      materials: all.map(({ material }) => material),
    },
  };
}

/** Items of one name are told apart by their weights and their materials, as far as those differ. */
function labelsOf(items: readonly Item[]): string[] {
  const firsts = new Map<string, Item>();
  const [byWeight, byMaterial] = [new Set<string>(), new Set<string>()];
  for (const item of items) {
    const first = firsts.get(item.name) ?? item;
    firsts.set(item.name, first);
    if (first.weight !== item.weight) byWeight.add(item.name);
    if (first.material !== item.material) byMaterial.add(item.name);
  }
  return items.map((item) => {
    const { name, weight, material } = item;
    if (!byWeight.has(name) && !byMaterial.has(name)) return name;
    const more =
      (byWeight.has(name) ? ` ${weight}` : '') + (byMaterial.has(name) ? ` ${nameOf(material)}` : '');
    const label = unusedLabel(name + more, firsts);
    firsts.set(label, item);
    return label;
  });
}

/** The remarks of the rows that make one item. */
function joined(rows: readonly Remarks[]): Remarks {
  const textsOf = (heading: string): string[] => [...new Set(rows.flatMap((row) => row[heading] || []))];
  return Object.fromEntries(Object.keys(rows[0]).map((heading) => [heading, textsOf(heading).join('; ')]));
}
