import { createRequire } from 'node:module';
import type { Options } from 'csv-parse/sync';
import { commentMarks, eachLine, type Fields, type Reading, type TextLine } from '../line.js';
import { DECLARATION, type Dialect, SPACE, splitCells, withoutQuotes } from './delimiter.js';

/** Text is parsed in batches of about this many characters, so that memory does not grow with the file. */
const BATCH = 65_536;

/** The rows of a table with their cells trimmed, without blank rows and comments. */
export function* records(source: Reading, dialect: Dialect): Generator<Fields> {
  const marks = commentMarks(source);
  for (const batch of batches(source, dialect, marks)) {
    for (const row of parseBatch(source, batch, dialect.delimiter)) {
      const filled = row.fields.filter(Boolean);
      const isQuotedComment = filled.length === 1 && marks.some((mark) => filled[0].startsWith(`${mark} `));
      if (filled.length > 0 && !isQuotedComment) yield row;
    }
  }
}

/** Runs of lines that end outside quotes. Comments are emptied, as they may hold stray quotes. */
function* batches(source: Reading, dialect: Dialect, marks: readonly string[]): Generator<TextLine[]> {
  let batch: TextLine[] = [];
  let size = 0;
  let inQuotes = false;
  for (const line of eachLine(source)) {
    const dropped =
      !/[^\s,;]/.test(line.text) ||
      DECLARATION.test(line.text) ||
      isComment(source, line.text.trimStart(), dialect, marks);
    const text = dropped ? '' : line.text;
    batch.push({ number: line.number, text });
    size += text.length + 1;
    for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) inQuotes = !inQuotes;
    if (size < (inQuotes ? 16 * BATCH : BATCH)) continue;
    yield batch;
    [batch, size, inQuotes] = [[], 0, false];
  }
  yield batch;
}

/** A label may start with a comment mark too (`#1 Hits`), and then its line has the shape of a row. */
function isComment(source: Reading, text: string, dialect: Dialect, marks: readonly string[]): boolean {
  const mark = marks.find((candidate) => text.startsWith(candidate));
  if (!mark) return false;
  if (source.options.comment !== undefined) return true;
  const { delimiter, width, spaced } = dialect;
  const bare = withoutQuotes(text);
  const cells = splitCells(bare, delimiter);
  if (cells.length !== width || !cells.slice(1).some((cell) => cell.trim())) return true;
  const isProse = !spaced && delimiter !== SPACE && bare.includes(`${delimiter} `);
  if (!isProse && !/^( |[#%/])/.test(text.slice(mark.length))) return false;
  source.guesses.add(`lines that start with "${mark} " skipped as comments (see --comment)`);
  return true;
}

function parseBatch(source: Reading, batch: readonly TextLine[], delimiter: string): Fields[] {
  if (!batch.some(({ text }) => text.includes('"'))) {
    return batch.map(({ number, text }) => ({ number, fields: splitCells(text, delimiter).map(trim) }));
  }
  const texts = batch.map(({ text }) => tidyQuotes(text, delimiter));
  const strict = parseCsv(`${texts.join('\n')}\n`, { delimiter });
  if (strict) return numbered(strict, batch[0].number);
  // Some label has bare quotes, as in `12" Single`. Line by line, no open quote can swallow the rows below.
  return batch.map(({ number }, index) => {
    const text = texts[index];
    const rows = text.includes('"')
      ? parseCsv(text, { delimiter, relax_quotes: true })
      : [splitCells(text, delimiter)];
    return { number, fields: (rows ?? source.fail('a quote is opened and not closed', number))[0].map(trim) };
  });
}

function trim(cell: string): string {
  return cell.trim();
}

/** Drops the spaces around quoted cells, which would make the quotes part of the label. */
function tidyQuotes(text: string, delimiter: string): string {
  if (delimiter === SPACE)
    return text.trim().replace(/("[^"]*")|\s+/g, (_, quoted?: string) => quoted ?? SPACE);
  if (!/[^\S\t]"|"[^\S\t]/.test(text)) return text;
  const parts = text.split('"');
  const outside = (part: string): string => part.split(delimiter).map(trim).join(delimiter);
  const isEdge = (part: string, index: number): boolean =>
    (index === 0 || outside(part) === '' || outside(part).startsWith(delimiter)) &&
    (index === parts.length - 1 || outside(part) === '' || outside(part).endsWith(delimiter));
  return parts
    .map((part, index) => (index % 2 === 0 && isEdge(part, index) ? outside(part) : part))
    .join('"');
}

/** A cell may span lines, so rows are numbered by counting the line ends within them. */
function numbered(rows: readonly string[][], firstLine: number): Fields[] {
  let next = firstLine;
  return rows.map((cells) => {
    const number = next++;
    for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    return { number, fields: cells.map(trim) };
  });
}

let library: typeof import('csv-parse/sync') | undefined;

/** Null if the quotes are wrong. The library is loaded only for a file that has quotes. */
function parseCsv(text: string, options: Options): string[][] | null {
  library ??= createRequire(import.meta.url)('csv-parse/sync') as typeof import('csv-parse/sync');
  try {
    return library.parse(text, { ...options, record_delimiter: '\n', relax_column_count: true });
  } catch (error) {
    if (error instanceof library.CsvError) return null;
    throw error;
  }
}
