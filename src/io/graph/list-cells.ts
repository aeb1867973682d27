// Cells that hold several labels, such as "Ann, Bob".
import { quote } from '../messages.js';
import type { Sheet } from '../table/sheet.js';
import type { Column, Profile } from './profile.js';

type Splitter = (cell: string) => string[];

const SEPARATORS = [',', ';', '|', '\n', '/', ' '];
const NAMES: Readonly<Record<string, string>> = { space: ' ', newline: '\n' };

/** A list as Python or JSON writes it. */
const BRACKETED = /^\[(\s*('[^']*'|"[^"]*"|\d+)\s*,?)*\]$/;

const partsOf = (cell: string, separator: string): string[] =>
  cell.split(separator).flatMap((part) => part.trim() || []);

const inBrackets: Splitter = (cell) =>
  Array.from(cell.matchAll(/'([^']*)'|"([^"]*)"|\d+/g), (match) => match[1] ?? match[2] ?? match[0]);

/** For each end, how to split its cells, or null. `--split` goes to the end in which its text occurs most. */
export function splittersOf({ source }: Sheet, { ends }: Profile): (Splitter | null)[] {
  const { split = 'none' } = source.options;
  const separator = Object.hasOwn(NAMES, split) ? NAMES[split] : split;
  const counts = ends.map(
    ({ cells }) => [...cells.keys()].filter((cell) => cell.includes(separator)).length / cells.size,
  );
  return ends.map(({ cells }, end) => {
    if (source.options.split !== 'none' && [...cells.keys()].every((cell) => BRACKETED.test(cell)))
      return inBrackets;
    if (split === 'none' || end !== Number(counts[1] >= counts[0])) return null;
    return (cell) => partsOf(cell, separator);
  });
}

/** A warning if the cells of an end seem to be lists, and nothing splits them. */
export function listCellDoubt({ source }: Sheet, { ends }: Profile): string | null {
  if (source.options.split !== undefined) return null;
  for (const [end, column] of ends.entries()) {
    for (const separator of SEPARATORS) {
      const cell = listAmong(column, separator, !ends[1 - end].recurs);
      if (cell === undefined) continue;
      const flag = Object.keys(NAMES).find((name) => NAMES[name] === separator) ?? `'${separator}'`;
      return `${quote(cell.replaceAll('\n', ' '))} is read as one label; if such cells are lists, give --split ${flag}, or else --split none`;
    }
  }
  return null;
}

/**
 * Titles and names have commas too. But the parts of a list are labels of their own, or come first in one cell
 * and later in another; and the label beside a list has no further row.
 */
function listAmong({ cells }: Column, separator: string, oneRowEach: boolean): string | undefined {
  const lists = [...cells.keys()].filter((cell) => cell.includes(separator));
  const isPlain = separator === ' ' || separator === '/';
  if (lists.length === 0 || (isPlain && !oneRowEach)) return undefined;
  if (oneRowEach && !isPlain) return lists[0];
  const leading = new Set([...cells.keys()].map((cell) => partsOf(cell, separator)[0]));
  const mixed = lists.filter((cell) =>
    partsOf(cell, separator).some((part, place) => (place > 0 ? leading : cells).has(part)),
  );
  return mixed.length >= 0.3 * lists.length ? mixed[0] : undefined;
}
