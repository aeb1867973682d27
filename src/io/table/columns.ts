// What --columns and --ignore say about a table, and how a message advises them.
import { areDistinct, isFlag, isWhole } from '../cells.js';
import { listed, quote, shorten } from '../messages.js';
import { namesRemark } from './headings.js';
import type { Sheet } from './sheet.js';

/** The column of a role that the table lacks. */
export const ABSENT = -1;

/** A role's name in `role=heading`: `ready` for `ready time`. */
const keyOf = (role: string): string => role.split(' ')[0].toLowerCase();

export class Choice {
  /** For each role its column from 0, ABSENT, or undefined where the user has said nothing. */
  readonly given: (number | undefined)[];
  readonly ignored: ReadonlySet<number>;
  /** Whether --columns lists columns in order. No others count then. */
  readonly isComplete: boolean;
  /** Whether a column is named by its heading, which shows that there is a header. */
  readonly usesHeadings: boolean;
  /** The two ends of an edge may have one noun, and are then `from` and `to`. */
  private readonly keys: readonly string[];

  constructor(
    private readonly sheet: Sheet,
    readonly roles: readonly string[],
  ) {
    const { columns = [], ignore = [] } = sheet.source.options;
    const words = roles.map(keyOf);
    this.keys = roles.map((role, at) => {
      if (roles[0] === roles[1] && at < 2) return ['from', 'to'][at];
      return words.indexOf(words[at]) === words.lastIndexOf(words[at])
        ? words[at]
        : keyOf(role.replaceAll(' ', '-'));
    });
    this.given = roles.map(() => undefined);
    const names = [...ignore];
    let place = 0;
    for (const entry of columns.map((each) => each.trim())) {
      const [, key, heading] = (!sheet.top.includes(entry) && /^([^=]+)=(.+)$/s.exec(entry)) || [];
      const role = key ? this.keys.indexOf(keyOf(key.trim())) : place++;
      if (role < 0 || role >= roles.length) this.refuseUsage();
      const name = heading?.trim() ?? entry;
      this.given[role] = name === '-' ? ABSENT : findColumn(sheet, name, '--columns');
      names.push(name);
    }
    this.isComplete = place > 0;
    this.usesHeadings = names.some((name) => name !== '-' && !isWhole(name));
    this.ignored = ignoredColumns(sheet);
    const used = this.given.filter((column = ABSENT) => column !== ABSENT) as number[];
    if (new Set([...used, ...this.ignored]).size < used.length + this.ignored.size)
      sheet.source.fail(`--columns${ignore.length > 0 ? ' and --ignore name' : ' names'} one column twice`);
  }

  /** The columns that have cells, and of which the user has said nothing. */
  open(hasHeader: boolean): number[] {
    const { sheet, given, ignored } = this;
    const filled = sheet.filledColumns(hasHeader);
    return filled.filter((column) => !given.includes(column) && !ignored.has(column));
  }

  refuseUsage(cause = ''): never {
    return this.sheet.source.fail(
      `${cause}--columns takes ROLE=HEADING, or the columns in this order with - for none: ${this.keys.join(', ')}`,
    );
  }

  /** The flags that give a role to a column and ignore others. They repeat what the user has given, so that none is lost. */
  flags(
    hasHeader: boolean,
    assigned: Readonly<Record<number, number>>,
    ignored: readonly number[] = [],
  ): string {
    const { sheet } = this;
    const entries = Object.entries(assigned).map(
      ([role, column]) => `${this.keys[Number(role)]}=${sheet.argumentFor(column, hasHeader)}`,
    );
    const { columns = [], ignore = [] } = sheet.source.options;
    const names = ignored.map((column) => sheet.argumentFor(column, hasHeader));
    return [
      ...(entries.length > 0 ? [flag('--columns', [...columns, ...entries])] : []),
      ...(names.length > 0 ? [flag('--ignore', [...ignore, ...names])] : []),
    ].join(' ');
  }

  /** For a role that one of several columns has: the flags that choose each of the first few, and ignore the others. */
  alternatives(hasHeader: boolean, role: number, columns: readonly number[]): string {
    const others = (one: number): number[] => columns.filter((other) => other !== one);
    const advice = columns.slice(0, 3).map((one) => this.flags(hasHeader, { [role]: one }, others(one)));
    return advice.join(' or ');
  }
}

/** Fit to be typed into a shell. */
export function flag(name: string, values: readonly string[]): string {
  const list = values.join();
  if (/^[\p{L}\w.,=/-]+$/u.test(list)) return `${name} ${list}`;
  return /["$`\\!]/.test(list) ? `${name} '${list}'` : `${name} "${list}"`;
}

export function ignoredColumns(sheet: Sheet): Set<number> {
  return new Set(sheet.source.options.ignore?.map((name) => findColumn(sheet, name.trim(), '--ignore')));
}

/** Whether the first column only numbers the rows, as in exports of pandas, R and databases. */
export function hasRowNumbers(sheet: Sheet): boolean {
  const cells = sheet.cellsOf(0);
  return (
    sheet.width > 2 &&
    /^(|#|id|index|row|unnamed: 0|no\.?|nr\.?|pos\.?)$/i.test(sheet.top[0]) &&
    cells.length > 0 &&
    cells.every(isWhole) &&
    areDistinct(cells)
  );
}

/** Whether a column has one word in all its rows, and so cannot tell them apart. */
export function isUniform(sheet: Sheet, column: number): boolean {
  const word = sheet.sample[1]?.fields[column] ?? '';
  if (/\d/.test(word) || isFlag(word)) return false;
  // Files joined end to end repeat their header.
  const heading = sheet.top[column] || null;
  for (const { fields } of sheet.rows(true)) {
    if (fields[column]?.toLowerCase() !== word.toLowerCase() && fields[column] !== heading) return false;
  }
  return true;
}

/** Whether a column below a header changes no instance of any problem. */
export function isHarmless(sheet: Sheet, column: number): boolean {
  return (
    namesRemark(sheet.top[column] ?? '') || (column === 0 && hasRowNumbers(sheet)) || isUniform(sheet, column)
  );
}

function findColumn(sheet: Sheet, column: string, option: string): number {
  const { source, margin, width, top } = sheet;
  if (isWhole(column)) {
    const index = Number(column) - 1 - margin;
    if (index >= 0 && index < width) return index;
    source.fail(
      `${option}: there is no column ${shorten(column)}; they run from ${margin + 1} to ${margin + width}`,
    );
  }
  if (source.options.header === false) source.fail(`with --no-header, give ${option} by number`);
  const isExact = top.includes(column);
  const fold = (name: string): string => (isExact ? name : name.normalize().toLowerCase());
  const matches = [...top.keys()].filter((index) => fold(top[index]) === fold(column));
  if (matches.length === 1) return matches[0];
  const cause = matches.length === 0 ? 'no column is' : 'several columns are';
  return sheet.refuse(`${option}: ${cause} named ${quote(column)} among ${listed(top)}`);
}
