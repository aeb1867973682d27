import { isMissing } from '../cells.js';
import type { Fields } from '../line.js';
import { counted, quote } from '../messages.js';
import { LABELS } from '../table/columns.js';
import { describe, layoutOf, listRows } from '../table/list.js';
import type { Sheet } from '../table/sheet.js';
import type { GraphBuilder } from './builder.js';
import { checkEnds, valueColumn } from './choice.js';
import { listCellDoubt, splittersOf } from './list-cells.js';
import { profileOf } from './profile.js';
import { isEdge } from './values.js';

/** One edge a row. A row whose value makes no edge still adds its labels, as a cell of a matrix would. */
export function readEdgeList(sheet: Sheet, graph: GraphBuilder): void {
  const { source } = sheet;
  const { options } = source;
  const { nouns } = graph;
  const layout = layoutOf(sheet, options.columns ? [...nouns, 'value'] : nouns);
  const ends = layout.columns.slice(0, LABELS);
  const profile = profileOf(sheet, layout);
  const splitters = splittersOf(sheet, profile);
  const doubt = splitters.some(Boolean) ? null : listCellDoubt(sheet, profile);
  if (doubt) source.warn(doubt);
  const areNamed = profile.ends.every(({ heading }, end) => heading.toLowerCase() === nouns[end]);
  if (!options.columns && !areNamed && !doubt && !splitters.some(Boolean))
    checkEnds(sheet, layout, profile, nouns);
  const value = valueColumn(sheet, layout, profile);
  source.guesses.add(describe(sheet, { ...layout, columns: value === null ? ends : [...ends, value] }));

  const sides = [graph.left, graph.right];
  const numbersAt = (row: Fields, end: number): number[] => {
    const cell = row.fields[ends[end]] ?? '';
    if (cell && !isMissing(cell, options))
      return (
        splitters[end]?.(cell).map((label) => sides[end].add(label, row.number)) ?? [
          sides[end].add(cell, row.number),
        ]
      );
    if (options.missing === undefined || options.missing === 'none') refuseGap(sheet, row, cell, nouns[end]);
    return [];
  };
  let dropped = 0;
  for (const row of listRows(sheet, layout)) {
    const [lefts, rights] = [numbersAt(row, 0), numbersAt(row, 1)];
    if (value !== null && !isEdge(sheet.line(row, row.fields), value, 'the value', options)) dropped++;
    else for (const left of lefts) for (const right of rights) graph.join(left, right);
  }
  if (dropped > 0) source.guesses.add(`${counted(dropped, 'row')} without an edge`);
}

function refuseGap({ source, otherwise }: Sheet, { number }: Fields, cell: string, noun: string): never {
  if (!cell)
    source.fail(
      `the ${noun} is missing; if such a row is no edge, give --missing empty${otherwise()}`,
      number,
    );
  const mark = /^[\w/.]+$/.test(cell) ? cell : `'${cell}'`;
  return source.fail(
    `the ${noun} ${quote(cell)} may stand for no value; give --missing ${mark} if such a row is no edge, ` +
      'or --missing none if it is a label',
    number,
  );
}
