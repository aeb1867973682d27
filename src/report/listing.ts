// A solution in a terminal.
import { counted, grouped } from '../io/messages.js';
import type { Answer } from './answer.js';
import { factText, phrasesOf } from './phrases.js';
import { firstRows, type LaidOutSheet, sheetsOf } from './sheets.js';
import { type Measure, measureFor, renderTable } from './table.js';
import { plural } from './terms.js';
import { formatValue, printableLine } from './text.js';
import { wrap } from './wrap.js';

/** A solution with more items than this is shown in part, one line a group. */
const MOST_ITEMS_IN_FULL = 1000;
const MOST_GROUPS_IN_PART = 100;
const MOST_VALUES = 40;
const MOST_SHEET_ROWS = 300;
/** The room that a list in a table gets, however narrow the terminal is. */
const LEAST_LIST_WIDTH = 30;
/** The lines that a list beside a group's items may take. */
const MOST_LIST_LINES = 2;

interface Page {
  readonly width: number;
  readonly widthOf: Measure;
}

/** The problem's sheets or else the groups, and then the values. */
export async function renderSolution(answer: Answer, width: number): Promise<string[]> {
  const sections: string[] = [];
  const sheets = sheetsOf(answer);
  if (sheets.length > 0) sections.push(await renderSheets(answer, sheets, width));
  else if (answer.result.groups?.length) sections.push(await renderGroups(answer, width));
  const { values } = answer;
  if (values.length > 0) sections.push(await renderValues(values));
  return sections;
}

async function renderGroups(answer: Answer, width: number): Promise<string> {
  const { entries, terms } = answer;
  let labels = 0;
  const inFull = entries.every(
    (entry) =>
      (labels += answer.countedNames(entry, String, MOST_ITEMS_IN_FULL + 1).length) <= MOST_ITEMS_IN_FULL,
  );
  const shown = (inFull ? entries : entries.slice(0, MOST_GROUPS_IN_PART)).map((entry) => {
    const { facts, lists } = phrasesOf(answer, entry, formatValue);
    const title = printableLine(`${answer.title(entry)} (${facts.join(', ')}):`);
    return { title, lists, items: answer.countedNames(entry, quote, MOST_ITEMS_IN_FULL) };
  });
  const unused = answer.unused();
  const texts = shown.flatMap(({ title, items, lists }) => [title, items, lists].flat(3));
  const widthOf = await measureFor([...texts, ...unused]);
  const page = { width, widthOf };
  const widest = Math.max(...shown.map(({ title }) => widthOf(title)));
  // Items stand beside their title where that leaves them half the line, and otherwise below it.
  const beside = widest < width / 2 && shown.every(({ lists }) => lists.length === 0);
  const lines = shown.flatMap(({ title, items, lists }) => [
    ...(beside ? [] : [title]),
    ...listLines(
      beside ? title + ' '.repeat(widest - widthOf(title)) : ' ',
      items,
      page,
      inFull ? Infinity : 1,
    ),
    ...lists.flatMap(([name, list]) => namedList(`  ${name}`, list, page, inFull ? MOST_LIST_LINES : 1)),
  ]);
  const left = entries.length - shown.length;
  if (left > 0)
    lines.push(`… and ${grouped(left)} more ${answer.counted ? `kinds of ` : ''}${plural(terms.group)}`);
  if (unused.length > 0) lines.push(...namedList('Left out', unused, page, MOST_LIST_LINES));
  lines.push(...totalsLine(answer));
  if (!inFull) lines.push('--output and --json give every group in full.');
  return `${lines.join('\n')}\n`;
}

function totalsLine(answer: Answer): string[] {
  const totals = answer.totals().map(([name, value]) => `${name} ${factText(value, formatValue)}`);
  return totals.length > 0 ? [printableLine(`In all: ${totals.join(', ')}.`)] : [];
}

/** A list in the last column wraps below its own start. */
async function renderSheets(answer: Answer, sheets: readonly LaidOutSheet[], width: number): Promise<string> {
  const parts: string[] = [];
  for (const { title, facts, columns, rows, omitted } of firstRows(sheets, MOST_SHEET_ROWS)) {
    const last = columns.length - 1;
    const wraps = last > 0 && rows.every((row) => Array.isArray(row[last]));
    const table = await renderTable<(typeof rows)[number]>(
      columns.slice(0, wraps ? last : undefined).map(({ heading, holdsFigures }, column) => ({
        heading: printableLine(heading),
        format: holdsFigures ? 'value' : undefined,
        cell: (row) => factText(row[column], formatValue),
      })),
      rows,
    );
    let lines = rows.length > 0 ? table.split('\n').slice(0, -1) : [];
    if (wraps && rows.length > 0) {
      const lists = [[columns[last].heading], ...rows.map((row) => row[last] as string[])];
      const widthOf = await measureFor([...lines, ...lists.flat()]);
      const widest = Math.max(...lines.map((line) => widthOf(line)));
      const page = { width: Math.max(width, widest + LEAST_LIST_WIDTH), widthOf };
      lines = lines.flatMap((line, row) =>
        listLines(line + ' '.repeat(widest + 1 - widthOf(line)), lists[row].map(quote), page, Infinity),
      );
    }
    const said = facts.map(([name, value]) => `${name} ${factText(value, formatValue)}`).join(', ');
    const rest =
      omitted > 0 ? [`… and ${counted(omitted, 'more row')}. --output and --json give them all.`] : [];
    parts.push([printableLine(said ? `${title} (${said})` : title), ...lines, ...rest].join('\n'));
  }
  const unused = answer.unused();
  const page = { width, widthOf: await measureFor(unused) };
  const end = [
    ...(unused.length > 0 ? namedList('Left out', unused, page, MOST_LIST_LINES) : []),
    ...totalsLine(answer),
  ];
  return `${[...parts, ...(end.length > 0 ? [end.join('\n')] : [])].join('\n\n')}\n`;
}

async function renderValues(values: Answer['values']): Promise<string> {
  const table = await renderTable<(typeof values)[number]>(
    [
      { heading: 'variable', cell: ([name]) => name },
      { heading: 'value', format: 'value', cell: ([, value]) => value },
    ],
    values.slice(0, MOST_VALUES),
  );
  const left = values.length - MOST_VALUES;
  return left > 0
    ? `${table}… and ${grouped(left)} more that are not 0. --output and --json give them all.\n`
    : table;
}

function namedList(name: string, labels: readonly string[], page: Page, mostLines: number): string[] {
  const head = printableLine(`${name} (${grouped(labels.length)}):`);
  return listLines(head, labels.slice(0, page.width * mostLines).map(quote), page, mostLines);
}

/** The labels with commas between them, beside `head`. */
function listLines(
  head: string,
  labels: readonly string[],
  { width, widthOf }: Page,
  mostLines: number,
): string[] {
  const words = labels.map((label, index) => (index < labels.length - 1 ? `${label},` : label));
  const indent = widthOf(head);
  const rows = wrap(words, width - indent - 3, widthOf);
  if (rows.length > mostLines) rows.splice(mostLines - 1, Infinity, `${rows[mostLines - 1]} …`);
  return rows.map((row, index) => `${index === 0 ? head : ' '.repeat(indent)} ${row}`.trimEnd());
}

/** Quotes a label where the commas of the list would not show its ends. */
function quote(label: string): string {
  return /^$|^[\s"]|\s$|,/.test(label) ? printableLine(JSON.stringify(label)) : printableLine(label);
}
