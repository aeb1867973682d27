import type { InputColumn, InputLine, InputRecords } from '../../model/input.js';
import { firstSpelling, isFlag, isMissing, isTotal, mentionsTotal, share } from '../cells.js';
import { quote } from '../messages.js';
import { isNumber } from '../numbers.js';
import { findColumn, hasRowNumbers } from './columns.js';
import { wordsOf } from './header.js';
import { describe } from './list.js';
import type { Sheet } from './sheet.js';
import { warnOfTotals } from './totals.js';

const ABSENT = -1;

/** Headings of figures that are no part of any instance. */
const UNRELATED =
  /\b(id|index|sku|code|date|year|price|cost|value|zip|postcode|phone|address|street|notes?)\b/;

/** See `InputTable.records`. */
export function recordsOf(sheet: Sheet, roles: readonly InputColumn[]): InputRecords {
  const { source } = sheet;
  const [{ fields: top }] = sheet.sample;
  const { columns: wanted, header } = source.options;
  const hasHeader = header ?? !top.some((cell) => isNumber(cell));
  const columns = wanted ? givenColumns(sheet, roles, wanted) : guessColumns(sheet, roles, hasHeader);
  source.guesses.add(describe(sheet, { columns: columns.filter((column) => column !== ABSENT), hasHeader }));
  return {
    headings: columns.map((column) => (column === ABSENT ? null : hasHeader ? (top[column] ?? '') : '')),
    rows: recordRows(sheet, columns, hasHeader),
  };
}

function givenColumns(sheet: Sheet, roles: readonly InputColumn[], wanted: readonly string[]): number[] {
  const names = roles.map((_, role) => wanted[role]?.trim() ?? '-');
  if (wanted.length > roles.length || roles.some(({ required }, role) => required && names[role] === '-'))
    sheet.source.fail(
      `${usage(roles)}; it needs ${roles.flatMap(({ role, required }) => (required ? role : [])).join(' and ')}`,
    );
  const columns = names.map((name) => (name === '-' ? ABSENT : findColumn(sheet, name)));
  if (columns.some((column, role) => column !== ABSENT && columns.indexOf(column) < role))
    sheet.source.fail('--columns names one column twice');
  return columns;
}

function usage(roles: readonly InputColumn[]): string {
  return `--columns takes, in this order and with - for none: ${roles.map(({ role }) => role).join(', ')}`;
}

/** Each role gets the one column that is headed so. No column of figures that could fill a role is passed over. */
function guessColumns(sheet: Sheet, roles: readonly InputColumn[], hasHeader: boolean): number[] {
  const body = sheet.sample.slice(Number(hasHeader));
  const headingOf = (column: number): string =>
    hasHeader ? wordsOf((sheet.sample[0].fields[column] ?? '').replace(/[([].*/, '')).join(' ') : '';
  const cellsOf = (column: number): string[] => body.flatMap(({ fields }) => fields[column] || []);
  const holdsFigures = (column: number): boolean =>
    share(cellsOf(column), (cell) => /^[^\p{L}]*\d/u.test(cell)) > 0.5;
  const nameOf = (column: number): string => sheet.nameOf(column, hasHeader);
  const all = Array.from({ length: sheet.width }, (_, column) => column);
  const columns = roles.map(() => ABSENT);
  const free = (): number[] =>
    all.filter((column) => !columns.includes(column) && cellsOf(column).length > 0);
  const flag = (role = 0, column = columns[0]): string =>
    sheet.columnsFlag(columns.with(role, column), hasHeader);

  const matches = roles.map(({ headings }) => all.filter((column) => headings.test(headingOf(column))));
  for (let role = 1; role < roles.length; role++) columns[role] = matches[role][0] ?? ABSENT;
  const isCounter = (column: number): boolean => column === 0 && hasHeader && hasRowNumbers(sheet);
  const labels = [...matches[0], ...all.filter((column) => !holdsFigures(column))];
  const unclaimed = labels.filter((column) => free().includes(column));
  columns[0] = unclaimed.find((column) => !isCounter(column)) ?? unclaimed[0] ?? ABSENT;

  const twice = matches.findIndex((found, role) => role > 0 && found.length > 1);
  if (twice >= 0) {
    const [one, other] = matches[twice];
    sheet.refuse(
      `the ${roles[twice].role} may be in column ${nameOf(one)} or ${nameOf(other)}; ` +
        `give ${flag(twice, one)} or ${flag(twice, other)}`,
    );
  }
  const figures = free().filter((column) => holdsFigures(column) && !isCounter(column));
  const spare = figures.filter((column) => !UNRELATED.test(headingOf(column)));
  const [lacking, ...more] = [...roles.keys()].filter(
    (role) => roles[role].required && columns[role] === ABSENT,
  );
  if (lacking !== undefined) {
    const { role } = roles[lacking];
    if (more.length > 0 || spare.length !== 1 || mentionsTotal(headingOf(spare[0])))
      sheet.refuse(`no column is headed ${quote(role)}; ${usage(roles)}`);
    columns[lacking] = spare.shift() ?? ABSENT;
    if (hasHeader)
      sheet.source.warn(
        `column ${nameOf(columns[lacking])} is taken for the ${role}; confirm that with ${flag()}`,
      );
  }
  const flags = free().filter(
    (column) => cellsOf(column).every(isFlag) && !figures.includes(column) && !isCounter(column),
  );
  const open = columns.indexOf(ABSENT, 1);
  if (spare.length > 0 && open >= 0) {
    sheet.refuse(
      `nothing says what column ${nameOf(spare[0])} holds; give ${flag()} to ignore it, ` +
        `or ${flag(open, spare[0])} if it is the ${roles[open].role}; ${usage(roles)}`,
    );
  }
  for (const column of [...spare, ...flags].filter((each) => !mentionsTotal(headingOf(each))))
    sheet.source.warn(`column ${nameOf(column)} is ignored; confirm that with ${flag()}`);
  return columns;
}

function* recordRows(sheet: Sheet, columns: readonly number[], hasHeader: boolean): Generator<InputLine> {
  const spelled = firstSpelling();
  const header = sheet.sample[0].fields.join();
  for (const row of sheet.rows(hasHeader)) {
    if (hasHeader && row.fields.join() === header) continue;
    const [label, ...values] = columns.map((column) => row.fields[column] ?? '');
    const lead = row.fields.find(Boolean) ?? '';
    if (isTotal(label || lead)) {
      warnOfTotals(sheet, 'row', label || lead);
      continue;
    }
    if (mentionsTotal(label)) sheet.source.warn(`${quote(label)} is read as a label, not as a total`);
    const figures = values.map((cell) => (isMissing(cell, sheet.source.options) ? '' : cell));
    yield sheet.line(row, [spelled(label), ...figures]);
  }
}
