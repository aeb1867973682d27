import { isMissing, isTotal, isWhole } from '../cells.js';
import type { Fields } from '../line.js';
import { listed, quote } from '../messages.js';
import { isColumnName, isHeader } from '../table/header.js';
import type { Sheet } from '../table/sheet.js';
import { filled } from '../table/title.js';
import { warnOfTotals } from '../table/totals.js';
import type { GraphBuilder } from './builder.js';

/** A row for each label on the left, with its neighbours. Baskets have the neighbours only, and are numbered. */
export function readLists(sheet: Sheet, graph: GraphBuilder, format: 'lists' | 'baskets'): void {
  const { source } = sheet;
  const hasHeader = source.options.header ?? decideHeader(sheet);
  const above = hasHeader ? [] : rowsTakenForTitle(sheet);
  source.guesses.add(format === 'lists' ? `a ${graph.nouns[0]} and its list a row` : 'a basket a row');
  source.guesses.add(hasHeader ? `header: ${listed(sheet.sample[0].fields, 3)}` : 'no header');
  const hasColons = format === 'lists' && headsEndInColon(sheet.sample.slice(Number(hasHeader)));
  for (const rows of [above, sheet.rows(hasHeader, Infinity)]) {
    for (const row of rows) {
      const { number } = row;
      const cells = hasColons ? splitAtColon(row) : [...row.fields];
      if (!cells)
        return source.fail('this row lacks the colon that the others have after their label', number);
      if (
        isTotal(cells[0]) &&
        cells.slice(1).every((cell) => !cell || isWhole(cell)) &&
        cells.some(isWhole)
      ) {
        warnOfTotals(sheet, 'row', cells[0]);
        continue;
      }
      const left =
        format === 'baskets'
          ? graph.left.next(number)
          : graph.left.add(cells.shift() || source.fail(`the ${graph.nouns[0]} is missing`, number), number);
      for (const cell of cells.filter(Boolean)) {
        if (!isMissing(cell, source.options)) graph.join(left, graph.right.add(cell, number));
        else source.warn(`${quote(cell)} is read as an empty cell; if it is a label, give --missing none`);
      }
    }
  }
}

/** Whether all rows are like `News: Ann, Bob`, each with a label of its own. */
export function headsEndInColon(rows: readonly Fields[]): boolean {
  const heads = new Set(rows.map((row) => splitAtColon(row)?.[0]));
  return rows.length > 1 && heads.size === rows.length && !heads.has(undefined);
}

/** A label with spaces is in several cells where spaces separate. */
function splitAtColon({ fields }: Fields): string[] | null {
  const place = fields.findIndex((cell) => /:( |$)/.test(cell));
  if (place < 0 || (place > 0 && !fields[place].endsWith(':'))) return null;
  const [, head, first] = /^(.*):(?: +(.*))?$/s.exec(fields[place]) ?? [];
  return [[...fields.slice(0, place), head].join(' ').trim(), first ?? '', ...fields.slice(place + 1)];
}

function recursBelow(sheet: Sheet, row: Fields): boolean {
  const cells = new Set(filled(row));
  for (const { number, fields } of sheet.rows(false, Infinity)) {
    if (number > row.number && fields.some((cell) => cells.has(cell))) return true;
  }
  return false;
}

function decideHeader(sheet: Sheet): boolean {
  const [first] = sheet.sample;
  if (recursBelow(sheet, first) || headsEndInColon(sheet.sample)) return false;
  const stems = (row: Fields): string[] => filled(row).map((cell) => cell.replace(/[\W_]*\d+$/, ''));
  const below = new Set(sheet.sample.slice(1).flatMap(stems));
  if (stems(first).every((stem) => isColumnName(stem) && !below.has(stem))) return true;
  // A header would be as wide as the longest list, and a title has few cells.
  const { length } = filled(first);
  if (
    length > 2 &&
    !stems(first).some(isColumnName) &&
    sheet.sample.some((row) => filled(row).length > length) &&
    !sheet.isSpaced
  )
    return false;
  return (
    isHeader(sheet.sample, sheet.rows(true, Infinity), [0, 1]) ??
    sheet.refuse(
      `"${listed(first.fields, 4)}" may be a header or the first list; give --header or --no-header`,
    )
  );
}

/** A short list at the top looks like a title. */
function rowsTakenForTitle(sheet: Sheet): Fields[] {
  const { titleRows, title, source } = sheet;
  if (!title) return [];
  const rows = titleRows.map((row) => ({ number: row.number, fields: filled(row) }));
  const isData = (row: Fields): boolean =>
    row.fields.every(isWhole) || row.fields[0].endsWith(':') || recursBelow(sheet, row);
  if (!isData(rows[0])) {
    source.fail(
      `this may be a title or the first list; give --skip ${rows[rows.length - 1].number} or --skip 0`,
      rows[0].number,
    );
  }
  source.guesses.delete(title);
  return rows;
}
