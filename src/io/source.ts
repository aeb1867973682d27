import { InputError } from '../model/errors.js';
import type { InputGraph, InputLine, InputSource, InputTable, InstanceOptions } from '../model/input.js';
import { readBytes } from '../platform/index.js';
import { isWhole } from './cells.js';
import { graphOf } from './graph/graph.js';
import { readItemValues } from './item-values.js';
import { parseJson } from './json.js';
import { asTable } from './json-table.js';
import type { Reading } from './line.js';
import { listed, printable, quote } from './messages.js';
import { plainLines } from './plain-lines.js';
import { gridOf } from './table/grid.js';
import { looksLikeGrid } from './table/grid-guesses.js';
import { layoutOf, listOf } from './table/list.js';
import { recordsOf } from './table/named-columns.js';
import { Sheet } from './table/sheet.js';
import { type Contents, type Fail, plainContents, unpack } from './unpack.js';

/** A source, with what its reader has said about it so far. */
export interface NotedSource extends InputSource {
  readonly notes: string[];
  /** Whole sentences that name the file. */
  readonly warnings: string[];
  /** After a refusal of one of a table's lines: how its first rows were read. */
  readonly preview: readonly string[];
  /** The names of the file's instances, if its reader has picked one of them. */
  readonly instances: readonly string[];
  readonly picked: string | undefined;
  /** The same input with another k. No file is read again: it may have been a pipe. */
  withK(k: number): NotedSource;
  /** Likewise, for another of `instances`. */
  withInstance(instance: string): NotedSource;
}

const MOST_WARNINGS = 20;
const SIDE_FILES = ['weights', 'categories'] as const;

/** Reads, unpacks and decodes a file, or standard input for `-`, and the tables that the options name. */
export async function readSource(path: string, options: InstanceOptions = {}): Promise<NotedSource> {
  return sourceFromBytes(nameOf(path), readBytes(path, failIn(path)), options);
}

/** Likewise, for a file's content. */
export async function sourceFromBytes(
  name: string,
  bytes: Uint8Array,
  options: InstanceOptions,
): Promise<NotedSource> {
  const contents = await unpack(bytes, options, (cause, line) => failAt(name, cause, line));
  const sideFiles = new Map<string, Source>();
  for (const option of SIDE_FILES) {
    const side = options[option];
    if (side === undefined) continue;
    const shared = sideOptions(options);
    sideFiles.set(option, new Source(nameOf(side), await readContents(side, shared, option), shared));
  }
  return new Source(name, contents, options, sideFiles);
}

function readContents(path: string, options: InstanceOptions, usualSheet: string): Promise<Contents> {
  return unpack(readBytes(path, failIn(path)), options, failIn(path), usualSheet);
}

/** A source for text that is already in memory. */
export function sourceFromText(name: string, text: string, options: InstanceOptions = {}): NotedSource {
  return new Source(name, { text, notes: [] }, options);
}

const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);

export function failIn(path: string): Fail {
  return (cause, line) => failAt(nameOf(path), cause, line);
}

function sideOptions({ encoding, decimal, comment }: InstanceOptions): InstanceOptions {
  return { encoding, decimal, comment };
}

function failAt(name: string, cause: string, line?: number): never {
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

class Source implements NotedSource, Reading {
  readonly text: string;
  readonly options: InstanceOptions;
  readonly guesses = new Set<string>();
  preview: readonly string[] = [];
  instances: readonly string[] = [];
  picked: string | undefined;
  private readonly said: string[] = [];
  private readonly doubts: Set<string>;
  private sheet: Sheet | undefined;
  /** Whether the last reading was of `sheet`. */
  private isTable = false;

  constructor(
    readonly name: string,
    private readonly contents: Contents,
    options: InstanceOptions,
    private readonly sideFiles = new Map<string, Source>(),
  ) {
    this.options = { ...options, ...contents.options };
    this.text = normalize(contents.text, options.skip);
    this.doubts = new Set(contents.warnings);
  }

  get notes(): string[] {
    return [...this.said, ...this.guesses, ...this.contents.notes].map(printable);
  }

  get warnings(): string[] {
    const own = [...this.doubts].map((text) => printable(`${this.name}: ${text}.`));
    return [...own, ...[...this.sideFiles.values()].flatMap((side) => side.warnings)];
  }

  withK(k: number): NotedSource {
    return new Source(this.name, this.contents, { ...this.options, k }, this.sideFiles);
  }

  withInstance(instance: string): NotedSource {
    return new Source(this.name, this.contents, { ...this.options, instance }, this.sideFiles);
  }

  lines(start?: RegExp): Iterable<InputLine> {
    this.isTable = false;
    return plainLines(this, start);
  }

  table(): InputTable {
    const sheet = this.openSheet();
    return {
      isGrid: looksLikeGrid(sheet),
      list: (roles) => listOf(sheet, roles),
      headings(roles) {
        const { columns, hasHeader } = layoutOf(sheet, roles);
        return hasHeader ? columns.map((column) => sheet.sample[0].fields[column] ?? '') : null;
      },
      grid: () => gridOf(sheet),
      records: (columns) => recordsOf(sheet, columns),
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

  itemValues(option: 'weights' | 'categories', labels: readonly string[]): (InputLine | undefined)[] | null {
    const path = this.options[option];
    if (path === undefined) return null;
    const side = this.sideFiles.get(option) ?? this.openSideFile(path);
    this.sideFiles.set(option, side);
    const role = option === 'weights' ? 'weight' : 'category';
    const values = readItemValues(asTable(side), role, labels, this.name);
    for (const guess of side.notes) this.guesses.add(`${option}: ${guess}`);
    return values;
  }

  note(text: string): void {
    this.said.push(text);
  }

  warn(text: string): void {
    if (this.doubts.size < MOST_WARNINGS) this.doubts.add(text);
  }

  fail(cause: string, line?: number): never {
    this.preview = this.isTable && line !== undefined ? (this.sheet?.preview() ?? []) : [];
    return failAt(this.name, cause, line);
  }

  private openSheet(): Sheet {
    const sheet = (this.sheet ??= new Sheet(asTable(this)));
    this.isTable = true;
    this.guesses.clear();
    if (sheet.title) this.guesses.add(sheet.title);
    return sheet;
  }

  /** A source from text in memory has not read its side files ahead, and cannot wait for them to be unpacked. */
  private openSideFile(path: string): Source {
    const options = sideOptions(this.options);
    const fail = failIn(path);
    return new Source(nameOf(path), plainContents(readBytes(path, fail), options, fail), options);
  }
}
