// Whether the whole file supports the choice of an edge list's columns.
import { isFlag, isMissing } from '../cells.js';
import { listed, quote } from '../messages.js';
import { isMeasure, LABELS } from '../table/columns.js';
import { isColumnName, wordsOf } from '../table/header.js';
import { type Layout, listRows } from '../table/list.js';
import type { Sheet } from '../table/sheet.js';
import type { Nouns } from './builder.js';
import type { Column, Profile } from './profile.js';
import { adviceFor, allowsLists } from './shape.js';

/** Headings of what numbers the records, and is seldom what the user wants grouped. */
const RECORD =
  /^(order|invoice|transaction|receipt|ticket|booking|record|row|line|event|entry)( ?(id|no|nr|number))?$/;

const DENIAL =
  /^(not?\b.*|never|none|off|absent|inactive|unsubscribed|cancell?ed|expired|rejected|declined|deleted|disabled|returned)$/i;

/** Refuses two guessed columns that are unlikely to be the ends, and warns where others could be as well. */
export function checkEnds(sheet: Sheet, layout: Layout, profile: Profile, nouns: Nouns): void {
  const { ends, others, isKey, rows } = profile;
  const { source } = sheet;
  if (others.length === 0) return;
  const name = ({ index }: Column): string => sheet.nameOf(index, layout.hasHeader);
  const flag = (columns: readonly Column[]): string =>
    sheet.columnsFlag(
      columns.map(({ index }) => index),
      layout.hasHeader,
    );
  const [left, right] = ends;
  const seconds = [...right.cells.keys()];
  const isGap = (cell: string): boolean => !cell || isMissing(cell, source.options);
  if (seconds.every((cell) => isGap(cell) || isFlag(cell)) && !left.recurs) {
    sheet.refuse(
      `as an edge list, its ${nouns[1]} labels would be just ${listed(seconds, 4)}` +
        (adviceFor(sheet, ['table'], nouns) || '; give --columns with the two columns of labels'),
    );
  }
  // In a graph on one kind of vertex, a path or a cycle has each label once in each column.
  if (nouns[0] === nouns[1] && seconds.some((cell) => left.cells.has(cell))) return;
  const flags = others.filter(({ holdsFlags }) => holdsFlags);
  if (
    flags.length > 1 &&
    ends.some(({ recurs }) => !recurs) &&
    !flags.some(({ heading }) => isMeasure(heading))
  ) {
    sheet.refuse(
      `columns ${name(flags[0])} and ${name(flags[1])} say yes or no; if each is a ${nouns[1]}, remove all columns of ` +
        'labels but one, and if not, name the columns of an edge list with --columns',
    );
  }
  const rivals = others.filter(holdsLabels);
  const key = ends.find(
    (column, end) =>
      (isKey[end] && rows > 2 && (end === 0 || !column.recurs)) ||
      column.holdsMoments ||
      (column.holdsFigures && rivals.some(({ holdsValues, recurs }) => recurs && !holdsValues)) ||
      RECORD.test(wordsOf(column.heading).join(' ')),
  );
  const areNamed = ends.every(({ heading }) => isColumnName(heading));
  if (key && rivals.length > 0 && (key === left || rivals[0].recurs)) {
    const better = [...ends.filter((column) => column !== key), rivals[0]].sort((a, b) => a.index - b.index);
    sheet.refuse(
      `column ${name(key)} seems to describe the rows rather than hold the ${nouns[ends.indexOf(key)]}; ` +
        `name the two columns of labels, as in ${flag(better)}${adviceFor(sheet, ['lists', 'baskets'], nouns)}`,
    );
  }
  if (rows > (right.holdsValues ? 1 : 2) && !left.recurs && !areNamed) {
    const next = right.recurs && others[0].recurs && others.length < 3 && !others[0].holdsFlags;
    const advice =
      (next ? `; if column ${name(left)} only numbers the rows, give ${flag([right, others[0]])}` : '') +
      adviceFor(sheet, ['table', 'lists', 'baskets'], nouns);
    sheet.refuse(`as an edge list, it would give every ${nouns[0]} one edge${advice || '; give --columns'}`);
  }
  const rival = rivals.find(({ heading, recurs }) => recurs && (!areNamed || isColumnName(heading)));
  const twin = others.find(({ heading }) => heading && heading === left.heading);
  const unheaded = layout.hasHeader ? [] : others;
  const ignored =
    rival ??
    twin ??
    unheaded.find((column) => !(column.holdsValues || column.holdsMoments) || allowsLists(sheet));
  if (!ignored) return;
  source.warn(
    `columns ${name(left)} and ${name(right)} are taken for ${nouns.join(' and ')}, and column ${name(ignored)} ` +
      `is ignored; confirm that with ${flag(ends)}, or name others${adviceFor(sheet, ['lists', 'baskets'], nouns)}`,
  );
}

function holdsLabels(column: Column): boolean {
  const { heading, cells } = column;
  if (column.holdsMoments || cells.size < 2 || cells.has('') || isMeasure(heading)) return false;
  return !column.holdsValues || (isColumnName(heading) && !column.holdsFlags);
}

/** The column that says which rows are edges, or null if all are. */
export function valueColumn(sheet: Sheet, layout: Layout, profile: Profile): number | null {
  const { source } = sheet;
  const { columns: given, minValue } = source.options;
  if (layout.columns.length > LABELS && given?.length !== LABELS) return layout.columns[LABELS];
  const ends = layout.columns.slice(0, LABELS);
  const name = ({ index }: Column): string => sheet.nameOf(index, layout.hasHeader);
  const flag = (...value: Column[]): string =>
    sheet.columnsFlag([...ends, ...value.map(({ index }) => index)], layout.hasHeader);
  const values = profile.others.filter((column) => column.holdsValues);
  const measures = values.filter(({ heading }) => isMeasure(heading));

  if (minValue !== undefined) {
    const [only, other] = measures.length > 0 ? measures : values;
    if (!only) sheet.refuse('--min-value needs a column of values, and this edge list has none');
    if (other)
      sheet.refuse(
        `--min-value may be about column ${name(only)} or ${name(other)}; give ${flag(only)} or ${flag(other)}`,
      );
    return only.index;
  }
  for (const column of profile.others) {
    const denial = denialIn(column);
    if (denial)
      source.warn(
        `rows that say ${quote(denial)} in column ${name(column)} are read as edges too; remove them if they are none`,
      );
  }
  const doubtful = values.filter((column) => column.saysNo);
  const column =
    doubtful.find(({ holdsFlags }) => holdsFlags) ??
    doubtful.find((each) => measures.includes(each)) ??
    doubtful[0];
  if (!column) return null;
  const others = doubtful.filter((each) => each !== column);
  const like = others.length > 0 ? `, like column ${name(others[0])},` : '';
  const cause = `column ${name(column)}${like} ${column.holdsFlags ? 'says yes or no' : 'is 0 or less, or has no value, in some rows'}`;
  if (given) {
    if (column.holdsFlags || values.length === 1)
      source.warn(`${cause}, but every row is read as an edge; to leave such rows out, give ${flag(column)}`);
    return null;
  }
  if (doubtful.length === 1 && column.holdsFlags && listsEveryPair(sheet, layout, profile)) {
    source.warn(`every pair is listed, so only the rows that say yes in column ${name(column)} are edges`);
    return column.index;
  }
  return sheet.refuse(
    `${cause}; give ${flag(column)} if only the rows with ${column.holdsFlags ? 'a yes' : 'a value above 0'} are edges, ` +
      `or ${flag()} if all are`,
  );
}

/** A cell that seems to say no, in a column that cannot be read as values: `cancelled`, `0%`, or `N` beside `J`. */
function denialIn(column: Column): string | undefined {
  const cells = [...column.cells.keys()].filter(Boolean);
  const isNo = (cell: string): boolean =>
    /^\p{Sc}? ?0([.,]0+)? ?(%|\p{Sc}|\p{L}{1,4})?$/u.test(cell) ||
    (cells.length < 10 && DENIAL.test(cell)) ||
    (cells.length === 2 && /^n$/i.test(cell));
  return column.saysNo || cells.length < 2 ? undefined : cells.find(isNo);
}

/** If every pair were an edge, there would be nothing to solve. */
function listsEveryPair(sheet: Sheet, layout: Layout, { ends, rows }: Profile): boolean {
  const [left, right] = ends.map(({ cells }) => cells.size);
  if (left < 2 || right < 2 || left * right !== rows || rows > 10_000_000) return false;
  const pairs = new Set<string>();
  for (const { fields } of listRows(sheet, layout))
    pairs.add(ends.map(({ index }) => fields[index]).join('\0'));
  return pairs.size === rows;
}
