import type { Fields } from '../line.js';
import { isNumber } from '../numbers.js';

const vocabulary = new Set(
  `service client customer user member person subscriber household account buyer viewer receiver recipient student
  item product article movie film title channel programme program show book song track artist course topic tag page
  document term store shop order basket machine part job task gene sample sku source target src dst from to left right
  first second row column col node vertex id no number name label key code index weight similarity sim score value
  rating count category class type group dienst kunde benutzer nutzer produkt artikel gewicht produit utilisateur poids
  exam event meeting invoice transaction servicio cliente usuario producto peso`.split(/\s+/),
);

/** A first row this unlikely to be data is a header. */
const UNLIKELY = 0.01;

/** `userId` and `User ID` as `user`, `id`. */
export function wordsOf(cell: string): string[] {
  const spaced = cell.replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/\p{L}+/gu) ?? [];
}

/** Whether a cell is made of words that headers use: `movie`, `userId`, `Customer name`. */
export function isColumnName(cell: string): boolean {
  if (cell.length > 40 || /\d|^no$/i.test(cell)) return false;
  const words = wordsOf(cell);
  const isKnown = (word: string): boolean =>
    vocabulary.has(word) || vocabulary.has(word.replace(/(s|id)$/, ''));
  return words.length > 0 && words.every(isKnown);
}

/** Whether the names alone show a header: `movie, user` or `item A, item B` over the labels. */
export function namesColumns(first: Fields, labelColumns: readonly number[]): boolean {
  const [left, right] = labelColumns.map((column) => first.fields[column] ?? '');
  if (isColumnName(left) && isColumnName(right)) return true;
  const stem = left.replace(/[\W_]?[1aAi]$/, '');
  return (
    stem !== left &&
    stem === right.replace(/[\W_]?[2bBj]$/, '') &&
    isColumnName(stem) &&
    isColumnName(first.fields[2] ?? '')
  );
}

/**
 * Whether the first row of an edge list is a header; null if nothing tells.
 *
 * @param sample The first rows.
 * @param body All rows but the first.
 */
export function isHeader(
  sample: readonly Fields[],
  body: Iterable<Fields>,
  labelColumns: readonly number[],
): boolean | null {
  const [first, ...rest] = sample;
  const columns = first.fields.map((top, column) => ({
    top,
    below: rest.map(({ fields }) => fields[column]).filter(Boolean),
  }));
  const overNumbers = columns.filter(
    ({ top, below }) => top && !isNumber(top) && below.length > 0 && below.every(isNumber),
  );
  if (namesColumns(first, labelColumns) || overNumbers.some(({ top }) => isColumnName(top))) return true;

  const tallies = tally(body, labelColumns);
  const labels = labelColumns.map((column) => first.fields[column] ?? '');
  if (labels.some((label) => tallies.some((counts) => counts.has(label)))) return false;
  if (arePaired(labels, tallies)) return true;
  const isLikeBelow = columns.some(
    ({ top, below }) => isNumber(top) || (/\d/.test(top) && below.some((cell) => shape(cell) === shape(top))),
  );
  if (isLikeBelow) return false;
  const overCodes = columns.some(({ top, below }) => /^\D+$/.test(top) && areCodes(below));
  if (overNumbers.length > 0 || overCodes) return true;
  const chance = labels.reduce((product, label, side) => product * chanceOfLabel(label, tallies[side]), 1);
  return chance < UNLIKELY ? true : null;
}

/** Whether two labels are like `a, b` or `exam1, exam2`, and none below them is. */
function arePaired(labels: readonly string[], tallies: readonly ReadonlyMap<string, number>[]): boolean {
  const [left, right] = labels.map((label) => label.toLowerCase()).sort();
  const stem = left.slice(0, -1);
  const ends = left.slice(-1) + right.slice(-1);
  if (
    stem !== right.slice(0, -1) ||
    !(stem ? /^\D+(12|ab)$/.test(stem + ends) : /^(ab|ij|uv|xy)$/.test(ends))
  )
    return false;
  const isAlike = (label: string): boolean =>
    stem ? label.toLowerCase().startsWith(stem) : /^\p{L}$/u.test(label);
  return !tallies.some((counts) => [...counts.keys()].some(isAlike));
}

/** `u18` and `u7` have one shape. */
function shape(cell: string): string {
  return cell.replace(/\d+/g, '0');
}

/** Whether all cells have digits, and are too many or too alike for that to be chance. */
function areCodes(cells: readonly string[]): boolean {
  if (cells.length < 2 || !cells.every((cell) => /\d/.test(cell))) return false;
  return new Set(cells).size >= 10 || new Set(cells.map(shape)).size === 1;
}

function tally(rows: Iterable<Fields>, columns: readonly number[]): Map<string, number>[] {
  const tallies = columns.map(() => new Map<string, number>());
  for (const { fields } of rows) {
    tallies.forEach((counts, side) => {
      const label = fields[columns[side]];
      if (label) counts.set(label, (counts.get(label) ?? 0) + 1);
    });
    if (tallies.some((counts) => counts.size > 2_000_000)) break;
  }
  return tallies;
}

/**
 * The chance that a row of data has a label found nowhere else, which is about the share of such rows (Good and
 * Turing). It is less for a word that headers use, and for one whose capital sets it apart from all labels.
 */
function chanceOfLabel(label: string, counts: ReadonlyMap<string, number>): number {
  const isCapital = (text: string): boolean => /^\p{Lu}/u.test(text);
  let [rows, singles, alike] = [0, 0, false];
  for (const [other, count] of counts) {
    rows += count;
    if (count === 1) singles++;
    alike ||= isCapital(other) === isCapital(label);
  }
  return (
    ((singles + 1) / (rows + 1)) * (isColumnName(label) ? 0.03 : 1) * (alike ? 1 : 1 / (counts.size + 1))
  );
}
