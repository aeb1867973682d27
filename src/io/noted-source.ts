// What a problem's reader gets: a file's text, and the ways to read it.
import { InputError } from '../model/errors.js';
import type { InputGraph, InputLine, InputSource, InputTable, InstanceOptions } from '../model/input.js';
import { OWN_OPTIONS } from '../model/side-files.js';
import { isWhole } from './cells.js';
import type { Contents } from './contents.js';
import { graphOf } from './graph/graph.js';
import { readItemValues } from './item-values.js';
import { parseJson } from './json.js';
import { asTable } from './json-table.js';
import type { Reading } from './line.js';
import { listed, printable, quote } from './messages.js';
import { plainLines } from './plain-lines.js';
import { gridOf } from './table/grid.js';
import { isGrid } from './table/grid-layout.js';
import { layoutOf, listOf } from './table/list.js';
import { recordsOf } from './table/named-columns.js';
import { Sheet } from './table/sheet.js';

/** A source, with what its reader has said about it so far. */
export interface NotedSource extends InputSource {
  readonly notes: string[];
  /** Whole sentences that name the file. */
  readonly warnings: string[];
  /** The names of the file's instances, if its reader has picked one of them. */
  readonly instances: readonly string[];
  readonly picked: string | undefined;
  /** The same input with another k. No file is read again: it may have been a pipe. */
  withK(k: number): NotedSource;
  /** Likewise, for another of `instances`. */
  withInstance(instance: string): NotedSource;
}

const MOST_WARNINGS = 20;

/** Advice about the file of a problem's flag names that file's own flags. */
export function withOwnFlags(cause: string, prefix: string | undefined): string {
  const flags = new RegExp(`(?<=^|[\\s(])(--(?:no-)?)(?=(?:${OWN_OPTIONS.join('|')})\\b)`, 'g');
  return prefix ? cause.replace(flags, `$1${prefix}-`) : cause;
}

export function failAt(name: string, cause: string, line?: number): never {
  throw new InputError(printable(`${name}${line === undefined ? '' : `, line ${line}`}: ${cause}`));
}

/** The lines that Markdown and database consoles put around a table. */
const FRAME = /^(```\w*|[ |+:]*---[ |+:-]*|\(\d+ rows?\))$/gm;

/** One kind of line end, no marks that editors add unseen, no frame, and the skipped lines emptied but still counted. */
function normalize(text: string, skip = 0): string {
  const clean = text
    .replace(/\r\r?\n?/g, (end) => (end === '\r\r' ? '\n\n' : '\n'))
    .replaceAll('\ufeff', '')
    .replace(FRAME, '');
  const body = clean.trimEnd().endsWith('\x1a') ? clean.trimEnd().slice(0, -1) : clean;
  let start = 0;
  for (let line = 0; line < skip; line++) {
    start = body.indexOf('\n', start) + 1;
    if (start === 0) return '';
  }
  return '\n'.repeat(skip) + body.slice(start);
}

export class Source implements NotedSource, Reading {
  readonly text: string;
  readonly options: InstanceOptions;
  readonly findings = new Set<string>();
  instances: readonly string[] = [];
  picked: string | undefined;
  private readonly said: string[] = [];
  private readonly doubts = new Set<string>();
  private sheet: Sheet | undefined;

  constructor(
    readonly name: string,
    private readonly contents: Contents,
    options: InstanceOptions,
    private readonly sideFiles = new Map<string, Source>(),
    /** Of the problem's flag that names this file. */
    private readonly flag?: string,
  ) {
    this.options = { ...options, ...contents.options };
    this.text = normalize(contents.text, options.skip);
  }

  get notes(): string[] {
    const further = [...this.sideFiles.values()].flatMap(({ flag, notes }) =>
      flag && notes.length > 0 ? `--${flag} (${notes.join('; ')})` : [],
    );
    return [...this.said, ...this.findings, ...(this.contents.notes ?? []), ...further].map(printable);
  }

  get warnings(): string[] {
    const own = [...this.doubts].map((text) => printable(`${this.name}: ${text}.`));
    return [...own, ...[...this.sideFiles.values()].flatMap(({ warnings }) => warnings)];
  }

  withK(k: number): NotedSource {
    return new Source(this.name, this.contents, { ...this.options, k }, this.sideFiles);
  }

  withInstance(instance: string): NotedSource {
    return new Source(this.name, this.contents, { ...this.options, instance }, this.sideFiles);
  }

  lines(start?: RegExp): Iterable<InputLine> {
    return plainLines(this, start);
  }

  table(): InputTable {
    const sheet = this.openSheet();
    return {
      get isGrid() {
        return isGrid(sheet);
      },
      list: (roles) => listOf(sheet, roles),
      headings(roles) {
        const { columns, hasHeader } = layoutOf(sheet, roles);
        return hasHeader ? columns.map((column) => sheet.top[column] ?? '') : null;
      },
      grid(advice) {
        if (advice) sheet.otherwise = () => `; ${advice}`;
        return gridOf(sheet);
      },
      records: (columns, claims) => recordsOf(sheet, columns, claims),
    };
  }

  graph(nouns: readonly [string, string], most: number): InputGraph {
    return graphOf(this, () => this.openSheet(), nouns, most);
  }

  pick(names: readonly string[]): number {
    const { instance = names[0] } = this.options;
    this.instances = names;
    const index =
      names.includes(instance) || !isWhole(instance) ? names.indexOf(instance) : Number(instance) - 1;
    this.picked = names[index];
    if (this.picked !== undefined) return index;
    return this.fail(`--instance: there is no instance ${quote(instance)} among ${listed(names)}`);
  }

  json(): unknown {
    return parseJson(this);
  }

  itemValues(option: string, labels: readonly string[]): (InputLine | undefined)[] | null {
    const side = this.sideFiles.get(option);
    if (!side) return null;
    const role = option === 'categories' ? 'category' : 'weight';
    const values = readItemValues(asTable(side), role, labels, this.name);
    if (!side.flag) for (const note of side.notes) this.findings.add(`${option}: ${note}`);
    return values;
  }

  sideFile(flag: string): InputSource | null {
    return this.sideFiles.get(flag) ?? null;
  }

  note(text: string): void {
    this.said.push(text);
  }

  warn(text: string): void {
    if (this.doubts.size < MOST_WARNINGS) this.doubts.add(text);
  }

  fail(cause: string, line?: number): never {
    return failAt(this.name, withOwnFlags(cause, this.flag), line);
  }

  private openSheet(): Sheet {
    const sheet = (this.sheet ??= new Sheet(asTable(this)));
    this.findings.clear();
    if (sheet.title) this.findings.add(sheet.title);
    return sheet;
  }
}
