// The cutting list in the summary, the tables and the report.
import type { Facts, Group, Presentation, Sheet, Solution } from '../../plugin/api.js';
import { counted, shown } from '../shared/reading.js';
import { withRemarks } from '../shared/remarks.js';
import { type CuttingList, Workshop } from './cutting-list.js';
import { barOf, type BinPackingInstance, oversized, type Wording, wordings } from './instance.js';

type Format = (length: number) => string;

const PATTERN_COLUMNS = ['pattern', 'bars', 'material', 'stock', 'bar length', 'offcut'];

const times = (count: number, text: string): string => (count > 1 ? `${count} × ${text}` : text);
const rounded = (value: number): string => String(Number(value.toFixed(6)));

/** Writes a length as those of the input are written. */
function formatFor({ style, unit }: Wording): Format {
  const fraction: Format = (length) => {
    const of = [2, 4, 8, 16, 32, 64].find((parts) => Number.isInteger(length * parts));
    if (!of || Number.isInteger(length)) return rounded(length);
    return `${Math.floor(length) || ''} ${(length % 1) * of}/${of}`.trim();
  };
  const inches: Format = (length) => `${fraction(length)}"`;
  if (style !== 'feet') return !style ? rounded : unit ? inches : fraction;
  return (length) =>
    length < 12
      ? inches(length)
      : `${Math.floor(length / 12)}'${length % 12 ? ` ${inches(length % 12)}` : ''}`;
}

export function presentJob(instance: BinPackingInstance): Presentation {
  const wording = wordings.get(instance) ?? {};
  const { unit = '', style, objective, remarks } = wording;
  const { scale = 1, saw = { kerf: 0, trim: 0 } } = instance;
  const shop = new Workshop(instance);
  const format = formatFor(wording);
  const withUnit: Format = (length) => format(length) + (unit && !style ? ` ${unit}` : '');
  const lengthHeading = unit ? `length (${unit})` : 'length';
  const pieceName = (name: string | null, length: number): string =>
    name === null ? format(length) : `${name} (${format(length)})`;
  const piecesOf = ({ pieces }: CuttingList['patterns'][number]): string[] =>
    pieces.map(({ name, length, count }) => times(count, pieceName(name, length)));
  const [kerf, trim] = [saw.kerf, saw.trim].map((whole) => (whole > 0 ? withUnit(whole / scale) : null));
  const scope = [
    ...(objective ? [] : [`bars of ${withUnit(shop.barOf({}).length)}`]),
    ...(kerf ? [`a kerf of ${kerf}`] : []),
    ...(trim ? [`a trim of ${trim}`] : []),
  ];

  function barFacts(group: Group): Facts {
    const { material, length } = shop.barOf(group);
    return { ...(material && { material }), 'bar length': length };
  }

  function sheets(groups: Solution): Sheet[] {
    const { buy, patterns, offcuts } = shop.listOf(groups);
    const drawn = shop.patternsOf(groups).map(({ thing }) => thing);
    const materials = [...new Set(buy.map(({ material }) => material))];
    const facts = { 'lengths in': (!style && unit) || null };
    const inCents = buy.some(({ cost }) => !Number.isInteger(cost));
    const money = (cost: number): string =>
      inCents && Number(cost.toFixed(2)) === cost ? cost.toFixed(2) : rounded(cost);
    const toBuy = buy.map(({ material, name, length, count, cost }) => ({
      material,
      stock: name,
      length: format(length),
      bars: count,
      cost: objective === 'cost' ? money(cost) : null,
    }));
    const leftOver = materials.flatMap((material): Facts[] => {
      const own = offcuts.filter((offcut) => offcut.material === material);
      return own.length > 0
        ? [{ material, lengths: own.map(({ count, length }) => times(count, format(length))) }]
        : [];
    });
    const noted = (remarks ?? []).flatMap((own, item) => {
      const piece = { piece: shop.nameOf(item), length: format(shop.lengthOf(item)) };
      return Object.values(own).some(Boolean) && instance.demands?.[item] !== 0
        ? [withRemarks(piece, own)]
        : [];
    });
    const toCut = materials.map((material): Sheet => {
      const places = [...patterns.keys()].filter((place) => patterns[place].bar.material === material);
      return {
        title: material === null ? 'How to cut' : `How to cut ${material}`,
        facts: { ...facts, kerf, trim },
        newPage: materials.length > 1,
        groups: places.map((place) => drawn[place]),
        rows: places.map((place) => {
          const { bar, count, offcut } = patterns[place];
          const sizes = { length: format(bar.length), offcut: format(offcut) };
          return {
            pattern: place + 1,
            bars: count,
            stock: bar.name,
            ...sizes,
            pieces: piecesOf(patterns[place]),
          };
        }),
      };
    });
    return [
      { title: 'What to buy', facts, rows: toBuy },
      ...(leftOver.length > 0 ? [{ title: 'Offcuts', facts, rows: leftOver }] : []),
      ...(noted.length > 0 ? [{ title: 'Notes on pieces', facts, rows: noted }] : []),
      ...toCut,
    ];
  }

  return {
    item: 'piece',
    group: 'bar',
    ...(objective ? { objective } : { unit: 'bar' }),
    ...(scope.length > 0 && { scope: scope.join(', ').replace(/, (?!.*, )/, ' and ') }),
    itemName: (item) => pieceName(shop.nameOf(item), shop.lengthOf(item)),
    groupFacts: (group) => ({ ...barFacts(group), offcut: shop.offcutOf(group) }),
    itemFacts(group) {
      const ofBar = { ...barFacts(group), 'bar offcut': shop.offcutOf(group) };
      return group.items.map((item) =>
        withRemarks({ [lengthHeading]: shop.lengthOf(item), ...ofBar }, remarks?.[item]),
      );
    },
    totals(groups) {
      const { bars, barLength, waste } = shop.listOf(groups).totals;
      const share = barLength > 0 ? ` (${((100 * waste) / barLength).toFixed(1)}%)` : '';
      return { bars: objective ? bars : null, waste: withUnit(waste) + share };
    },
    sheets,
    tables: {
      buy: {
        columns: ['material', 'stock', lengthHeading, 'bars', 'cost'],
        rows: (groups) =>
          shop.listOf(groups).buy.map((bar) => [bar.material, bar.name, bar.length, bar.count, bar.cost]),
      },
      patterns: {
        columns: [...PATTERN_COLUMNS, 'piece', lengthHeading, 'pieces per bar'],
        rows: (groups) =>
          shop.listOf(groups).patterns.flatMap(({ bar, count, offcut, pieces }, place) => {
            const pattern = [place + 1, count, bar.material, bar.name, bar.length, offcut];
            return pieces.map((piece) => [...pattern, piece.name, piece.length, piece.count]);
          }),
      },
      // With these headings it is a table for --stock.
      offcuts: {
        columns: ['material', lengthHeading, 'quantity'],
        rows: (groups) =>
          shop.listOf(groups).offcuts.map(({ material, length, count }) => [material, length, count]),
      },
    },
    picture: {
      kind: 'bars',
      title: 'The bars',
      capacity: (group) => shop.barOf(group).length,
      size: (item) => instance.weights[item] / scale,
      shortName: (item) => format(shop.lengthOf(item)),
    },
    whyInfeasible: () => whyInfeasible(instance, shop, withUnit),
  };
}

function whyInfeasible(instance: BinPackingInstance, shop: Workshop, format: Format): string | null {
  const { weights, demands, materials, bars = [barOf(instance)], scale = 1, saw } = instance;
  const names = wordings.get(instance)?.materials ?? [];
  const ofMaterial = (material: number): string => (names[material] ? ` of ${shown(names[material])}` : '');
  const barsOf = (material: number): typeof bars =>
    bars.filter((bar) => bar.material === material && bar.quantity !== 0 && bar.capacity >= 0);
  const item = oversized(instance);
  if (item >= 0) {
    const material = materials?.[item] ?? 0;
    const room = Math.max(...barsOf(material).map(({ capacity }) => capacity)) - (saw?.kerf ?? 0);
    if (room < 0) return `There is no bar${ofMaterial(material)} to cut from.`;
    const name = shop.nameOf(item);
    return (
      `${name === null ? 'A piece' : `The piece ${shown(name)}`} is ${format(shop.lengthOf(item))} long, and the longest ` +
      `bar${ofMaterial(material)} has ${format(room / scale)}${saw?.trim ? ' between its trims' : ''}.`
    );
  }
  const needed: number[] = [];
  weights.forEach((weight, each) => {
    const material = materials?.[each] ?? 0;
    needed[material] = (needed[material] ?? 0) + weight * (demands?.[each] ?? 1);
  });
  for (const [material, need = 0] of needed.entries()) {
    const own = barsOf(material);
    const count = own.reduce((sum, { quantity = Infinity }) => sum + quantity, 0);
    const room = own.reduce((sum, { capacity, quantity = Infinity }) => sum + capacity * quantity, 0);
    if (need > room)
      return `The stock${ofMaterial(material)} is at least ${format((need - room) / scale)} too short: it has only ${counted(count, 'bar')}.`;
  }
  return null;
}
