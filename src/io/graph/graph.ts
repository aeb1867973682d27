// A graph from a table of any shape. A guess is acted on only if the whole file supports it. Otherwise the file is
// refused with the flags that settle it, or, where one reading is much the likeliest, read with a warning.
import type { InputGraph } from '../../model/input.js';
import { isFlag, isMissing, isTotal, isWhole } from '../cells.js';
import type { Reading } from '../line.js';
import { listed, quote } from '../messages.js';
import { gridOf } from '../table/grid.js';
import { looksLikeGrid } from '../table/grid-guesses.js';
import type { Sheet } from '../table/sheet.js';
import { GraphBuilder, type Nouns } from './builder.js';
import { readEdgeList } from './edge-list.js';
import { headsEndInColon, readLists } from './lists.js';
import { readMatrix } from './matrix.js';
import { adviceFor, type Format, suggestsLists } from './shape.js';
import { readSized, refuseSizes } from './sizes.js';

const FORMATS: readonly Format[] = ['edges', 'table', 'lists', 'baskets'];

/** See `InputSource.graph`. */
export function graphOf(source: Reading, openSheet: () => Sheet, nouns: Nouns, most: number): InputGraph {
  const graph = new GraphBuilder(source, nouns, most);
  if (readSized(source, graph)) return graph.finish();
  const sheet = openSheet();
  refuseSizes(sheet);
  const format = FORMATS.find((name) => name === source.options.format) ?? guessFormat(sheet, nouns);
  refuseIdleFlags(sheet, format);
  const others = source.options.format ? [] : FORMATS.filter((other) => other !== format);
  sheet.otherwise = () => adviceFor(sheet, format === 'edges' ? others.slice(1) : others, nouns);
  if (format === 'edges') readEdgeList(sheet, graph);
  else if (format === 'table') readMatrix(sheet.source, gridOf(sheet), graph, sheet.otherwise);
  else readLists(sheet, graph, format);
  warnOfLabels(source, graph, format);
  return graph.finish();
}

function guessFormat(sheet: Sheet, nouns: Nouns): Format {
  const { columns, minValue, split } = sheet.source.options;
  // Columns chosen by name show an edge list; chosen by number they settle nothing against a grid.
  if (split !== undefined || columns?.some((column) => !isWhole(column))) return 'edges';
  if (!columns && minValue === undefined) {
    if (headsEndInColon(sheet.sample)) return 'lists';
    const isHeaded = nouns.every((noun) =>
      sheet.sample[0].fields.some((cell) => cell.toLowerCase() === noun),
    );
    if (!isHeaded && suggestsLists(sheet))
      sheet.refuse(
        `its rows seem to be lists${adviceFor(sheet, ['lists', 'baskets', 'edges', 'table'], nouns)}`,
      );
  }
  return looksLikeGrid(sheet) ? 'table' : 'edges';
}

function refuseIdleFlags(sheet: Sheet, format: Format): void {
  const { columns, split, minValue } = sheet.source.options;
  if (format !== 'edges' && (columns || split !== undefined)) {
    const flag = columns ? '--columns' : '--split';
    sheet.refuse(
      `${flag} needs an edge list, and this has the format "${format}"; if it is one, give --format edges`,
    );
  }
  if (minValue !== undefined && (format === 'lists' || format === 'baskets'))
    sheet.refuse(`--min-value needs values, and the format "${format}" has none`);
}

function warnOfLabels(source: Reading, { left, right, nouns }: GraphBuilder, format: Format): void {
  for (const [end, { labels, isNumbered }] of [left, right].entries()) {
    if (isNumbered) continue;
    const total = labels.find(isTotal);
    if (total) source.warn(`${quote(total)} is read as a ${nouns[end]}; if it holds totals, remove them`);
    const last = labels.at(-1) ?? '';
    if (
      format === 'edges' &&
      labels.length > 2 &&
      isWhole(last) &&
      labels.findIndex((label) => /\d/.test(label)) === labels.length - 1
    )
      source.warn(
        `${quote(last)} is read as a ${nouns[end]}, though all others are words; if its row is a total, remove it`,
      );
    const gap = labels.find((label) => isMissing(label, source.options));
    if (gap) source.warn(`${quote(gap)} is read as a ${nouns[end]}; if it stands for no value, remove it`);
    if (format !== 'table' && labels.length > 1 && labels.every(isFlag))
      source.warn(
        `the ${nouns[end]} labels are just ${listed(labels, 4)}, which look like the values of a table`,
      );
  }
}
