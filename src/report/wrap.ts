import type { Measure } from './table.js';
import { printableLine } from './text.js';

export function wrapText(text: string, width: number): string[] {
  return wrap(printableLine(text).split(' '), width, ({ length }) => length);
}

export function wrap(words: readonly string[], width: number, widthOf: Measure): string[] {
  const rows = [words[0] ?? ''];
  let used = widthOf(rows[0]);
  for (const word of words.slice(1)) {
    const size = widthOf(word);
    const fits = used + 1 + size <= width;
    if (fits) rows[rows.length - 1] += ` ${word}`;
    else rows.push(word);
    used = fits ? used + 1 + size : size;
  }
  return rows;
}
