import { isFlag, isMissing, isValue, share } from '../cells.js';
import { listed, quote, shorten } from '../messages.js';
import { isColumnName } from './header.js';
import type { Sheet } from './sheet.js';

/** The first two roles are the labels of an edge's ends. */
export const LABELS = 2;

/** Names of columns that hold no labels. */
const MEASURE =
  /^(similarity|sim|corr|correlation|weight|score|value|rating|stars|count|quantity|qty|amount|price)$/;
const MOMENT = /^(date|year|time|timestamp)$/;

export const isMeasure = (heading: string): boolean => MEASURE.test(heading.toLowerCase());

/** The columns from 0, and whether they were found by name, which shows a header. */
export function chooseColumns(sheet: Sheet, roles: readonly string[]): { columns: number[]; named: boolean } {
  const { columns: wanted } = sheet.source.options;
  if (wanted) {
    if (wanted.length < LABELS || wanted.length > roles.length) {
      sheet.source.fail(`--columns takes the columns of ${roles.join(', ')}, separated by commas`);
    }
    const columns = wanted.map((column) => findColumn(sheet, column.trim()));
    if (new Set(columns).size < columns.length) sheet.source.fail('--columns names one column twice');
    return { columns, named: wanted.some((column) => !/^\d+$/.test(column.trim())) };
  }
  return usualColumns(sheet, roles);
}

function usualColumns(sheet: Sheet, roles: readonly string[]): { columns: number[]; named: boolean } {
  const mayHaveHeader = sheet.source.options.header !== false;
  const names = mayHaveHeader ? sheet.sample[0].fields.map((name) => name.toLowerCase()) : [];
  const isNumbered = mayHaveHeader && hasRowNumbers(sheet);
  const all = Array.from({ length: sheet.width }, (_, column) => column).slice(Number(isNumbered));
  const isNamed = (column: number, pattern: RegExp): boolean =>
    pattern.test(names[column] ?? '') && holdsNumbers(sheet, column);

  const byName = roles.slice(0, LABELS).map((role) => names.indexOf(role));
  const named = byName.every((column) => column >= 0) && byName[0] !== byName[1];
  const unnamed = all.slice(0, 10).filter((column) => !isNamed(column, MEASURE) && !isNamed(column, MOMENT));
  const hasWords = unnamed.filter((column) => share(cellsOf(sheet, column), isValue) < 0.5).length >= LABELS;
  const labels = unnamed.filter((column) => !hasWords || !saysYesOrNo(sheet, column));
  const columns = named ? byName : (labels.length >= LABELS ? labels : all).slice(0, LABELS);
  for (const role of roles.slice(LABELS)) {
    const free = all.filter((column) => !columns.includes(column) && !isNamed(column, MOMENT));
    const headed =
      free.find((other) => names[other] === role) ?? free.find((other) => isNamed(other, MEASURE));
    const column = headed ?? free.at(0);
    if (column === undefined) continue;
    columns.push(column);
    if (headed === undefined && free.some((other) => other !== column && holdsNumbers(sheet, other))) {
      sheet.source.warn(
        `column ${column + 1 + sheet.margin} is taken for the ${role}, though others hold numbers too; see --columns`,
      );
    }
  }
  return { columns, named: named || isNumbered };
}

function cellsOf({ sample, source }: Sheet, column: number): string[] {
  const cells = sample.slice(1).map(({ fields }) => fields[column] ?? '');
  return cells.filter((cell) => cell && !isMissing(cell, source.options));
}

/** Labels may be 0 and 1, or x and y, too. So the heading must not be that of labels, or the cells be words. */
function saysYesOrNo(sheet: Sheet, column: number): boolean {
  const [heading, cells] = [sheet.sample[0].fields[column] ?? '', cellsOf(sheet, column)];
  const isHeaded = !isValue(heading) && !isColumnName(heading) && heading.length > 1;
  return share(cells, isFlag) === 1 && (isHeaded || cells.every((cell) => /^\p{L}{2,}$/u.test(cell)));
}

function holdsNumbers({ sample }: Sheet, column: number): boolean {
  return sample.slice(1).every(({ fields }) => /^$|\d/.test(fields[column] ?? ''));
}

/** Whether the first column only counts the rows, as in exports of pandas, R and databases. */
export function hasRowNumbers({ sample: [first, ...rest], width }: Sheet): boolean {
  if (
    width <= LABELS ||
    rest.length === 0 ||
    !/^(|#|id|index|unnamed: 0|no\.?|nr\.?)$/i.test(first.fields[0])
  )
    return false;
  const labels = rest.map(({ fields }) => fields[0]);
  return labels.every((label) => /^\d+$/.test(label)) && new Set(labels).size === labels.length;
}

export function findColumn(sheet: Sheet, column: string): number {
  const { source, margin, width } = sheet;
  const [{ fields: names, number }] = sheet.sample;
  if (/^\d+$/.test(column)) {
    const index = Number(column) - 1 - margin;
    if (index >= 0 && index < width) return index;
    source.fail(
      `--columns: there is no column ${shorten(column)}; they run from ${margin + 1} to ${margin + width}`,
    );
  }
  if (source.options.header === false) source.fail('with --no-header, give --columns by number');
  const fold = (name: string): string => (names.includes(column) ? name : name.normalize().toLowerCase());
  const matches = [...names.keys()].filter((index) => fold(names[index]) === fold(column));
  if (matches.length === 1) return matches[0];
  const cause = matches.length === 0 ? 'no column is' : 'several columns are';
  return source.fail(`--columns: ${cause} named ${quote(column)} among ${listed(names)}`, number);
}
