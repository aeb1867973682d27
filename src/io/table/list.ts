// A table with a pair of labels in each row, such as an edge list.
import type { InputLine } from '../../model/input.js';
import { isFlag, isMark, isMoment, isTotal, isWhole, mentionsTotal, mostly } from '../cells.js';
import type { Fields } from '../line.js';
import { listed, quote } from '../messages.js';
import { isNumber } from '../numbers.js';
import { speller } from '../spelling.js';
import { ABSENT, Choice, flag, hasRowNumbers, isHarmless } from './columns.js';
import { hasHeader as findHeader } from './header.js';
import { isKnownHeading, namesLabels, namesMeasure, wordsOf } from './headings.js';
import type { Sheet } from './sheet.js';

/** The first two roles are the labels of an edge's ends. */
export const LABELS = 2;

/** Where a list has what. */
export interface Layout {
  /** One for each role that the table has, from 0. */
  readonly columns: readonly number[];
  readonly hasHeader: boolean;
  /** The columns that have no role, and are not known to be harmless. */
  readonly others: readonly number[];
  readonly choice: Choice;
}

/** See `InputTable.list`. */
export function* listOf(sheet: Sheet, roles: readonly string[]): Generator<InputLine> {
  const { source } = sheet;
  const layout = layoutOf(sheet, roles);
  source.findings.add(describe(sheet, layout));
  const spelled = speller(source);
  const accented = speller(source, 'different');
  for (const row of listRows(sheet, layout)) {
    const cells = layout.columns.map((column, role) => {
      const cell = row.fields[column] ?? '';
      if (role >= LABELS) return accented(cell, row.number);
      if (!cell) source.fail(`the ${roles[role]} is missing`, row.number);
      if (!isMark(cell, source.options)) return spelled(cell, row.number);
      return source.fail(
        `the ${roles[role]} ${quote(cell)} may stand for no value; remove the row, or give --missing none if it is a label`,
        row.number,
      );
    });
    yield sheet.line(row, cells);
  }
}

/** The layout of a list that has a column for each role at most, and no other that may count. */
export function layoutOf(sheet: Sheet, roles: readonly string[]): Layout {
  const layout = labelLayout(sheet, roles, true);
  const { hasHeader, choice } = layout;
  const columns = [...layout.columns];
  let { others } = layout;
  for (let role = columns.length; role < roles.length && others.length > 0; role++) {
    if (choice.given[role] === ABSENT) break;
    const headed = others.find((column) => hasHeader && wordsOf(sheet.top[column] ?? '') === roles[role]);
    const column = headed ?? others[0];
    const rest = others.filter((other) => other !== column);
    if (headed === undefined && rest.length > roles.length - role - 1) {
      const advice = choice.alternatives(hasHeader, role, others);
      sheet.refuse(`the ${roles[role]} may be in one of several columns; give ${advice}`);
    }
    columns.push(column);
    others = rest;
  }
  if (others.length > 0) refuseColumn(sheet, layout, others[0]);
  // While a role has no column, no figures are harmless: a `note` may be a grade, and `1:30` a duration.
  const role = columns.length;
  if (role < roles.length && choice.given[role] === undefined && !choice.isComplete) {
    for (const column of choice.open(hasHeader)) {
      if (columns.includes(column) || (column === 0 && hasRowNumbers(sheet))) continue;
      if (!mostly(sheet.cellsOf(column, hasHeader), (cell) => isNumber(cell.replaceAll(':', '')))) continue;
      const use = choice.flags(hasHeader, { [role]: column });
      refuseColumn(sheet, layout, column, `, or ${use} if it is the ${roles[role]} as a plain number`);
    }
  }
  return { ...layout, columns, others };
}

/** `alternative` is another reading of the column, with its flag. */
export function refuseColumn(
  sheet: Sheet,
  { choice, hasHeader }: Layout,
  column: number,
  alternative = '',
): never {
  return sheet.refuse(
    `nothing says what column ${sheet.nameOf(column, hasHeader)} holds; give ${choice.flags(hasHeader, {}, [column])} ` +
      `if it does not count${alternative}`,
  );
}

/**
 * Finds the two columns of labels, and those of further roles that the user names. The labels are in the columns that
 * are headed by their roles, or else in the first two that hold no row numbers, dates, known measure, or yes and no.
 */
export function labelLayout(sheet: Sheet, roles: readonly string[], areAlike: boolean): Layout {
  const { top, source } = sheet;
  if (sheet.width < LABELS)
    sheet.refuseOneColumn(roles[0] === roles[1] ? 'the two ends of an edge' : `${roles[0]} and ${roles[1]}`);
  const choice = new Choice(sheet, roles);
  const { given } = choice;
  const headings = source.options.header === false ? [] : top;
  const isNumbered = headings.length > 0 && hasRowNumbers(sheet);
  const holdsMoments = (column: number): boolean =>
    mostly(sheet.cellsOf(column), isMoment) || /^(date|year|timestamp)$/i.test(headings[column] ?? '');
  const isMeasure = (column: number): boolean =>
    namesMeasure(headings[column] ?? '') && mostly(sheet.cellsOf(column), isNumber);
  const saysYesOrNo = (column: number): boolean =>
    mostly(sheet.cellsOf(column), (cell) => cell.length > 1 && isFlag(cell));

  const open = choice.open(false);
  const named = roles
    .slice(0, LABELS)
    .map((role) => open.find((column) => headings[column]?.toLowerCase() === role));
  const areNamed = !named.includes(undefined) && named[0] !== named[1];
  const candidates = open.filter(
    (column) =>
      !(column === 0 && isNumbered) &&
      !isMeasure(column) &&
      (open.length <= LABELS || !(holdsMoments(column) || saysYesOrNo(column))),
  );
  const ends = named.map((column, end) => {
    const found = given[end] ?? (choice.isComplete ? ABSENT : areNamed ? column : candidates.shift());
    if (found !== undefined && found !== ABSENT) return found;
    return choice.refuseUsage(`no column seems to hold the ${roles[end]}; `);
  });
  const hasHeader =
    source.options.header ?? (choice.usesHeadings || isNumbered || findHeader(sheet, ends, areAlike));
  // If the first row has too many cells, that is the likelier fault, and reading the row reports it.
  if (!hasHeader) sheet.rows(false).next();
  const further = given.slice(LABELS).filter((column = ABSENT) => column !== ABSENT) as number[];
  const others = (choice.isComplete ? [] : choice.open(hasHeader)).filter(
    (column) => !ends.includes(column) && !holdsMoments(column) && !(hasHeader && isHarmless(sheet, column)),
  );
  return { columns: [...ends, ...further], hasHeader, others, choice };
}

/** The rows of data, with all their cells: no header, be it repeated, and no totals. */
export function* listRows(sheet: Sheet, { columns, hasHeader }: Layout): Generator<Fields> {
  const { top, source } = sheet;
  const ends = columns.slice(0, LABELS);
  // Files joined end to end repeat their header.
  const mayRepeat =
    hasHeader && ends.every((column) => isKnownHeading(top[column] ?? '') || namesLabels(top[column] ?? ''));
  let count = 0;
  for (const row of sheet.rows(hasHeader)) {
    const { fields } = row;
    if (mayRepeat && columns.every((column) => fields[column] === top[column])) continue;
    const [left = '', right = ''] = [fields[ends[0]], fields[ends[1]]];
    // A row of totals has no second label, or in its place the number of rows above.
    if (!left || !right) {
      const lead = fields.find(Boolean) ?? '';
      if (mentionsTotal(lead) && (left || right || lead) === lead && fields.some(isNumber)) {
        source.findings.add('totals left out');
        continue;
      }
    } else if (isWhole(right) && !isWhole(left) && isTotal(left)) {
      if (right === String(count)) {
        source.findings.add('totals left out');
        continue;
      }
      if (!mostly(sheet.cellsOf(ends[1]), isWhole)) sheet.refuseTotal(left, row.number);
    }
    count++;
    yield row;
  }
}

/** For the line that says what was read. */
export function describe(
  sheet: Sheet,
  { columns, hasHeader }: Pick<Layout, 'columns' | 'hasHeader'>,
): string {
  const isPlain = columns.length === sheet.width && columns.every((column, role) => column === role);
  const names = columns.map(
    (column) => (hasHeader && sheet.top[column]) || String(column + 1 + sheet.margin),
  );
  return (
    (hasHeader ? `header: ${listed(sheet.top)}` : 'no header') +
    (isPlain ? '' : `; columns used: ${listed(names)}`)
  );
}

/** The flag that lists these columns, and no others. */
export function columnsFlag(sheet: Sheet, { hasHeader }: Layout, columns: readonly number[]): string {
  return flag(
    '--columns',
    columns.map((column) => sheet.argumentFor(column, hasHeader)),
  );
}
